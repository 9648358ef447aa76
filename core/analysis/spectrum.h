/* A fitted PCA as the eigenvalue correctors see it. */
#pragma once

#include <pcastab/base.h>

typedef struct PcsModel PcsModel;

typedef struct {
    gsize variables;
    gsize degrees_of_freedom; /* n - 1, with Kish's effective n under row weights */
    gsize rank;
    const double *eigenvalues; /* `variables` of them, largest first, exactly 0 past the rank */
    const double *centred;     /* rows x variables, scaled if asked; NULL if weighted or absent */
    gsize rows;
    gboolean scaled;
} PcsSpectrum;

PcsSpectrum pcs_model_spectrum(const PcsModel *model);

/* The unit axes, rank x variables, to free with g_free. Not for `layout = spectrum`. */
double *pcs_model_all_axes(const PcsModel *model, PcsJob *job, GError **error);
/* Each variable's standard deviation if the PCA is scaled; else NULL. */
const double *pcs_model_deviations(const PcsModel *model);
