/* Parts of a spectrum that a clear gap divides hardly affect each other, and can be corrected
 * apart. That keeps each part within the range and the detail that a model can hold. */
#pragma once

#include "common/problem.h"

/* The number of eigenvalues above the best gap to cut at, or 0 if no gap is clear. Only gaps whose
 * two sides differ by more than the factor `least` count. */
gsize pcs_split_choose(const PcsProblem *problem, double least);

/* Runs `solver` on the first `cut` eigenvalues and on the rest. */
gboolean pcs_split_solve(PcsSolver solver, const PcsProblem *problem, gsize cut,
                         PcsCorrectorOutput *output, GError **error);
