/* Populations with a sample spectrum from each, for the correctors' tests and their benchmark. */
#pragma once

#include <pcastab/plugin.h>

typedef struct {
    gsize variables, freedom;
    double *population, *sample; /* largest first */
} PcsCase;

PcsCase *pcs_case_new(gsize variables, gsize freedom);
void pcs_case_free(PcsCase *one);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PcsCase, pcs_case_free)

void pcs_case_sort(double *values, gsize count);
/* Fills the sample spectrum from a table of freedom x variables whose mean is known to be zero. */
void pcs_case_measure(PcsCase *one, const double *table);
/* Sorts the population and draws its sample spectrum from Gaussian data. */
void pcs_case_draw(PcsCase *one, PcsRandom *random);
/* The root mean square difference from the population, over the population's mean. */
double pcs_case_error(const PcsCase *one, const double *estimate);

/* Kinds of random population. Those of the broad family come first, with p from 40 to 300 and
 * p / n from 0.1 to 5. The rest are situations that ordinary analyses meet. */
enum { PCS_BROAD_KINDS = 5, PCS_KINDS = 11 };

const char *pcs_case_kind_name(guint kind);
PcsCase *pcs_kind_draw(guint kind, guint64 seed, guint64 index);
