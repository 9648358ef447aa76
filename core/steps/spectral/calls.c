#include "steps/spectral/calls.h"

gboolean pcs_call_corrector(const PcsStudy *study, const PcsSettings *settings, const char *name,
                            const PcsSpectrum *spectrum, guint64 seed, PcsCorrectorOutput *output,
                            GError **error)
{
    PcsCorrectorInput input = {
        .size = sizeof input,
        .variables = spectrum->variables,
        .degrees_of_freedom = spectrum->degrees_of_freedom,
        .sample = spectrum->eigenvalues,
        .data = spectrum->centred,
        .observations = spectrum->centred ? spectrum->rows : 0,
        .options = pcs_settings_of_plugin(settings, name),
        .seed = seed,
        .job = study->job,
    };
    *output = (PcsCorrectorOutput){sizeof *output, output->population, .converged = TRUE};
    return pcs_host_correct(study->host, name, &input, output, error);
}

gboolean pcs_call_metric(const PcsStudy *study, const PcsSettings *settings, const char *name,
                         const double *reference, const double *other, gsize count,
                         double *distance, GError **error)
{
    PcsMetricInput input = {sizeof input, count, reference, other,
                            pcs_settings_of_plugin(settings, name)};
    return pcs_host_measure(study->host, name, &input, distance, error);
}
