/* A start for fits that a wide table has led astray. */
#pragma once

#include "common/problem.h"

/* The mixture of values on a fixed grid that best explains the sample, as p falling eigenvalues.
 * It is rougher than a population should be, but the fit is convex and has no local minimum. */
void pcs_mixture_fit(const PcsProblem *problem, double *estimate);
