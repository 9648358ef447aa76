/* How well a population explains the sample spectrum, as independent standard normal residuals. */
#pragma once

#include "common/problem.h"

enum { PCS_MOST_NODES = 400, PCS_MOST_PROBES = 40, PCS_MOST_RESIDUALS = 2 * PCS_MOST_PROBES };

/* A population: weight[i] eigenvalues equal to value[i]. */
typedef struct {
    gsize count;
    double value[PCS_MOST_NODES];
    double weight[PCS_MOST_NODES];
} PcsNodes;

/* Vectors hold the real parts at every probe, then the imaginary parts. */
typedef struct {
    gsize probes;
    gsize residuals; /* twice as many */
    gboolean coarse; /* the sample resolves more detail than the probes can hold */
    double u[PCS_MOST_RESIDUALS];
    double target[PCS_MOST_RESIDUALS];
    double whitener[PCS_MOST_RESIDUALS * PCS_MOST_RESIDUALS];
} PcsLikelihood;

/* The noise is that of data from `guide`, which need only be roughly right. `blur` adds that
 * share of each variance as independent noise, which smooths the way for a fit from far off. */
void pcs_likelihood_init(PcsLikelihood *likelihood, const PcsProblem *problem,
                         const PcsNodes *guide, double blur);

/* Multiplies the noise's variance. */
void pcs_likelihood_widen(PcsLikelihood *likelihood, double factor);

/* `terms` takes each node's t / (u - t), a row of `residuals` values for each. */
void pcs_likelihood_residuals(const PcsLikelihood *likelihood, const PcsNodes *nodes, double *terms,
                              double *residuals);

/* The derivatives of those terms in log t. */
void pcs_likelihood_term_slopes(const PcsLikelihood *likelihood, gsize nodes, const double *terms,
                                double *slopes);

/* What a change in the weighted sum of terms does to the residuals. */
void pcs_likelihood_whiten(const PcsLikelihood *likelihood, const double *change,
                           double *residuals);
