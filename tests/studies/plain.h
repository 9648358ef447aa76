/* PCA and CA the slow way, by one singular value decomposition of the table as it is written. */
#pragma once

#include "studies/studies.h"

typedef struct {
    double *values;
    PcsMatrix rows, columns; /* principal coordinates, axes x points; 0 for an empty point */
    double *row_masses, *column_masses;
    PcsMatrix residuals; /* PCA: the centred table. CA: the table */
} Plain;

/* `weights` may be NULL. */
Plain plain_pca(PcsMatrix table, const double *weights, gboolean scaled, gsize axes, PcsPool *pool);
Plain plain_ca(PcsMatrix table, gsize axes, PcsPool *pool);

/* How `resampler` mixes a replicate's axes into the reference's, given their points and masses:
 * axes x axes. */
PcsMatrix plain_alignment(const char *resampler, PcsMatrix reference, PcsMatrix own,
                          const double *masses, PcsPool *pool);
PcsMatrix plain_product(PcsMatrix a, PcsMatrix b, PcsPool *pool);
PcsMatrix plain_transpose(PcsMatrix a, PcsPool *pool);
