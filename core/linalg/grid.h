/* Weighted products of a table whose columns lie on evenly spaced grids, as ratings, counts and
 * genotypes do. Whole numbers multiply exactly, and four times as fast as doubles. */
#pragma once

#include "linalg/dense.h"

/* Prepared once and shared by threads. */
typedef struct PcsGrid PcsGrid;

/* NULL if the table is not of that kind, or the kernels in use would gain nothing. */
PcsGrid *pcs_grid_new(PcsMatrix table);
void pcs_grid_free(PcsGrid *grid);

/* Doubles of scratch that one thread needs. */
gsize pcs_grid_scratch(const PcsGrid *grid);
/* Writes the sums of w x, and the upper triangle of those of w x x'. FALSE, with nothing written,
 * unless the weights are small whole numbers. */
gboolean pcs_grid_compute(const PcsGrid *grid, const double *weights, double *sums,
                          PcsMatrix square, double *scratch);
