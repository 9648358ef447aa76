/* Whether the rows have heavier tails than the correctors assume.
 *
 * Heavy tails spread the sample eigenvalues just as a wider population would, so a corrector can
 * fit them well and still be wrong. Only the rows can show it. */
#pragma once

#include "analysis/spectrum.h"

typedef struct {
    double ratio;   /* variance of the rows' squared lengths over the Gaussian one; or NAN */
    gboolean heavy; /* beyond chance, and enough to distort the spectrum */
} PcsTails;

/* `spectrum->centred` is not NULL, and `axes` is rank x variables. Also fills `kurtosis`, 3 for a
 * Gaussian, for the first `leading` axes. */
PcsTails pcs_tails_of(const PcsSpectrum *spectrum, const double *axes, gsize leading,
                      double *kurtosis);

/* The same for a model. Where it has no rows, the tails are taken to be Gaussian. */
gboolean pcs_model_tails(const PcsModel *model, PcsJob *job, gsize leading, double *kurtosis,
                         PcsTails *tails, GError **error);
