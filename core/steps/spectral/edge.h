/* Quantiles of the extreme eigenvalues of a sample covariance matrix, without simulation. */
#pragma once

#include <glib.h>

/* `count` equal population eigenvalues. */
typedef struct {
    double value, count;
} PcsAtom;

typedef enum { PCS_SMALLEST = -1, PCS_LARGEST = 1 } PcsEnd;

/* One tail of one extreme eigenvalue: the high tail of the largest or the low of the smallest. */
typedef struct {
    PcsEnd end;
    double degrees;
    double crowded, lone; /* the quantile in standard units, in a bulk and for a single variable */
} PcsEdge;

/* The tail lies beyond `z` standard deviations of a normal variable. */
PcsEdge pcs_edge(PcsEnd end, double degrees, double z);

/* The quantile for Gaussian rows. The atoms are positive and start with the extreme one, whose
 * count is 1. For the smallest, their counts add up to at most degrees - 1/2. */
double pcs_edge_quantile(const PcsEdge *edge, const PcsAtom *atoms, gsize count);

/* The quantile of chi-square / degrees at the normal deviate `z`. */
double pcs_variance_quantile(double degrees, double z);
