/* [intervals] with method = corrected: gathers the evidence, and says when it is not enough. */
#include "base/format.h"
#include "steps/spectral/bounds.h"
#include "steps/spectral/calls.h"
#include "steps/spectral/tails.h"

static void warn_of_doubts(PcsResults *results, const char *corrector, gboolean converged,
                           PcsTails tails)
{
    if (!converged)
        pcs_results_warn(results,
                         "The corrector '%s' did not converge, so the corrected intervals rest on "
                         "an inexact spectrum. Compare them with another corrector's.",
                         corrector);
    if (tails.heavy)
        pcs_results_warn(results,
                         "The rows have heavy tails (their squared lengths vary %s times as much "
                         "as Gaussian rows' would). The corrected intervals are widened for that, "
                         "but can still lie too high for weak axes and mistake noise for an axis. "
                         "Look for outlying rows, or transform the variables.",
                         pcs_rounded(tails.ratio, 2).text);
}

gboolean pcs_corrected_bounds(const PcsStudy *study, const PcsSettings *settings, guint axes,
                              PcsBound *eigenvalue, PcsBound *share, PcsBound *cumulative,
                              GError **error)
{
    PcsSpectrum spectrum = pcs_model_spectrum(study->model);
    const char *corrector = pcs_settings_text(settings, "corrector");
    g_autofree double *corrected = g_new(double, spectrum.variables);
    g_autofree double *kurtosis = g_new(double, spectrum.rank);
    PcsCorrectorOutput output = {.population = corrected};
    PcsTails tails;
    if (!pcs_call_corrector(study, settings, corrector, &spectrum, study->seed, &output, error) ||
        !pcs_model_tails(study->model, study->job, spectrum.rank, kurtosis, &tails, error))
        return FALSE;
    if (study->results)
        warn_of_doubts(study->results, corrector, output.converged, tails);
    PcsEvidence evidence = {spectrum, corrected, kurtosis, pcs_settings_real(settings, "level")};
    return pcs_bounds_from(&evidence, axes, study->job, eigenvalue, share, cumulative, error);
}
