/* White Gaussian data, in the smallest form that has the right sample covariance. */
#pragma once

#include "common/problem.h"

/* A matrix X of `rows` x rank, for which X' diag(t) X has the non-zero sample eigenvalues of data
 * with variances t. The first `singles` rows are variables. When p is far above N, the other
 * variables form pools, each of one variance and with `rank` rows however large it is. */
typedef struct {
    const PcsProblem *problem;
    gsize singles, pools, rows;
    double *matrix;
    double *quantiles; /* the Marchenko-Pastur spectrum that X' X is given, or NULL */
} PcsWhite;

PcsWhite *pcs_white_new(const PcsProblem *problem, gboolean exact_spectrum, GError **error);
void pcs_white_free(PcsWhite *white);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PcsWhite, pcs_white_free)

/* The variables, from `*first` up to `*end`, that a row belongs to. */
void pcs_white_variables(const PcsWhite *white, gsize row, gsize *first, gsize *end);

/* `scratch` holds (rows + 2 rank + 1) x rank values. */
gboolean pcs_white_draw(PcsWhite *white, guint64 index, double *scratch, GError **error);
