/* Trials of a metric. The host itself checks that a distance is finite and not negative. */
#include "base/format.h"
#include "verify/trial.h"

#include <math.h>
#include <string.h>

enum { SLOPE, FLAT, HUGE_UNITS, TINY_UNITS };

static const PcsTrial trials[] = {
    {"two slopes", PCS_TRIAL_PLAIN, 200, 500, SLOPE},
    {"a flat spectrum", PCS_TRIAL_PLAIN, 30, 100, FLAT},
    {"a spectrum that ends in zeros", PCS_TRIAL_WIDE, 60, 11, SLOPE},
    {"one variable", PCS_TRIAL_AWKWARD, 1, 10, SLOPE},
    {"huge units", PCS_TRIAL_AWKWARD, 10, 50, HUGE_UNITS},
    {"tiny units", PCS_TRIAL_AWKWARD, 10, 50, TINY_UNITS},
};

static void make_spectra(const PcsTrial *trial, double *reference, double *other)
{
    double unit = trial->variant == HUGE_UNITS ? 1e30 : trial->variant == TINY_UNITS ? 1e-30 : 1;
    for (gsize i = 0; i < trial->variables; i++) {
        double place = (double)i / trial->variables;
        reference[i] = unit * (trial->variant == FLAT ? 1 : 2 - place);
        other[i] = i + 1 < trial->observations ? unit * 3 * exp(-2 * place) : 0;
    }
}

static gboolean ask(const PcsSubject *subject, const PcsTrial *trial, double unit, GArray *answer,
                    GError **error)
{
    gsize p = trial->variables, bytes = 2 * p * sizeof(double);
    g_autofree double *spectra = g_malloc(bytes);
    make_spectra(trial, spectra, spectra + p);
    g_autofree double *original = g_memdup2(spectra, bytes);
    PcsMetricInput apart = {sizeof apart, p, spectra, spectra + p, subject->options};
    PcsMetricInput equal = {sizeof equal, p, spectra, original, subject->options};
    double distance, none;
    if (!pcs_host_measure(subject->host, subject->plugin->name, &apart, &distance, error) ||
        !pcs_host_measure(subject->host, subject->plugin->name, &equal, &none, error))
        return FALSE;
    if (memcmp(spectra, original, bytes) != 0)
        return pcs_breach(error, "it wrote to its input; work on a copy");
    if (none > 1e-7 * distance)
        return pcs_breach(error, "the distance between equal spectra is %s and not 0",
                          pcs_rounded(none, 3).text);
    g_array_append_val(answer, distance);
    return TRUE;
}

const PcsTrialKind pcs_metric_trials = {trials, G_N_ELEMENTS(trials), FALSE, ask};
