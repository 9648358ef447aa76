/* The population that a [comparison] draws from: a named set-up or a spectrum file. */
#pragma once

#include "steps/step.h"

/* Reads `population`, and fills in the defaults of `variables` and `observations`. Returns
 * `variables` eigenvalues, largest first, to free with g_free. */
double *pcs_population_load(const PcsStudy *study, PcsSettings *settings, GError **error);
