/* Finding the models that explain a sample. */
#pragma once

#include "adaptive/fit.h"

/* The family that can take any shape. */
extern const PcsFamily *const pcs_free_family;

/* Fitted models of every family, with the numbers of spikes and dips that suit each. */
GPtrArray *pcs_search_models(PcsFitter *fitter, const PcsGuide *guide, GError **error);
