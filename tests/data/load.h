/* Reading bytes as a data file, with no pipeline. */
#pragma once

#include "data/dataset.h"

typedef struct {
    PcsSettings *data, *analysis;
    PcsResults *results;
    PcsDataset *dataset; /* or else `error` */
    GError *error;
} PcsTestLoad;

/* `keys` are those of [data] and [analysis], as in "method=ca,labels=none". The file's name is
 * "f". It fails the test if a dataset breaks the promises of dataset.h. Use g_autoptr. */
PcsTestLoad *pcs_test_load(const void *bytes, gsize size, const char *keys);
void pcs_test_load_free(PcsTestLoad *load);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PcsTestLoad, pcs_test_load_free)

/* All that was read, as "columns | row: values | ...", or the error. Supplementary names are in
 * brackets, and each factor follows as "| name: levels by row". Free with g_free. */
char *pcs_test_describe(const PcsTestLoad *load);
