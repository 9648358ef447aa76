/* A quick first estimate, for methods that need somewhere to start. */
#pragma once

#include "common/problem.h"

#include <complex.h>

/* The sum of l / (z - l) over the sample, and u = -1 / v(z) for the companion transform v. */
double complex pcs_sample_transform(const PcsProblem *problem, double complex z, double complex *u);

/* The variance that the population is expected to have along each of the p sample axes, made to
 * fall with rank. It is less spread than the population's eigenvalues. Costs O(rank^2). */
void pcs_shrink(const PcsProblem *problem, double *estimate);
