/* Tests as tables of files and what must come of them. */
#pragma once

#include "data/load.h"

typedef struct {
    const char *name;
    const char *content; /* or "@NAME" for a file of tests/data/files */
    const char *keys;    /* as for pcs_test_load */
    /* What pcs_test_describe must give; or "!" and parts of the error, with "..." between. */
    const char *expected;
    const char *said; /* parts of what was detected, noted and warned of; or NULL */
} PcsTestCase;

/* Adds a test for each case, up to {0}. */
void pcs_test_add_cases(const char *group, const PcsTestCase *cases);
void pcs_test_expect(const PcsTestLoad *load, const char *expected, const char *said);
GBytes *pcs_test_data_file(const char *name);
