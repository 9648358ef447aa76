/* How far the eigenvalues can be trusted. */
#include "output/report/findings.h"
#include "output/report/lookup.h"
#include "output/report/words.h"

#include <math.h>

/* A relative bias from which a reader should take care. */
#define NOTABLE_BIAS 0.1

static void describe_correction(PcsFinding *finding, const char *which, const PcsSheet *spectrum,
                                gsize row)
{
    double sample = pcs_cell(spectrum, row, "sample");
    double corrected = pcs_cell(spectrum, row, "corrected");
    g_string_append_printf(finding->text, "the %s from %s to %s", which,
                           pcs_rounded(sample, 3).text, pcs_rounded(corrected, 3).text);
    if (!(sample > 0))
        return;
    double change = corrected / sample - 1;
    if (fabs(change) < 1)
        g_string_append_printf(finding->text, " (%s%s)", change < 0 ? "" : "+",
                               pcs_words_percent(change).text);
    if (fabs(change) >= NOTABLE_BIAS)
        finding->tone = PCS_TONE_CAUTION;
}

static void on_correction(GPtrArray *findings, const PcsSection *step)
{
    const PcsSheet *spectrum = pcs_find_sheet(step, "spectrum");
    gsize count = pcs_find_rows(spectrum);
    if (isnan(pcs_cell(spectrum, 0, "corrected")))
        return;
    PcsFinding *finding = pcs_findings_add(findings, "Bias", PCS_TONE_GOOD);
    g_string_append(finding->text, "Correcting for sampling bias moves ");
    describe_correction(finding, "largest eigenvalue", spectrum, 0);
    if (count > 1) {
        g_string_append(finding->text, " and ");
        describe_correction(finding, "smallest", spectrum, count - 1);
    }
    pcs_finding_cite(finding, step);
    g_string_append(finding->text, ".");
    gboolean unsettled = pcs_find_figure(step, "converged") == 0;
    if (unsettled || pcs_find_figure(step, "poor_fit") > 0) {
        g_string_append_printf(finding->text, " The correction %s, so treat it with care.",
                               unsettled ? "did not converge" : "fits the sample poorly");
        finding->tone = PCS_TONE_CAUTION;
    }
}

static void name_noise_axes(PcsFinding *finding, const PcsSheet *sheet)
{
    g_autoptr(GPtrArray) axes = g_ptr_array_new_with_free_func(g_free);
    for (gsize row = 0; row < pcs_find_rows(sheet); row++)
        if (pcs_cell_is(sheet, row, "statistic", "eigenvalue") &&
            pcs_cell(sheet, row, "in_noise") > 0)
            g_ptr_array_add(axes, g_strdup(pcs_counted(pcs_cell(sheet, row, "axis")).text));
    if (axes->len == 0)
        return;
    g_string_append(finding->text, axes->len > 1 ? " Eigenvalues " : " Eigenvalue ");
    pcs_words_list(finding->text, axes, 8);
    g_string_append(finding->text, " cannot be told from the noise.");
    finding->tone = PCS_TONE_CAUTION;
}

static void on_intervals(GPtrArray *findings, const PcsSection *step)
{
    const PcsSheet *sheet = pcs_find_sheet(step, "intervals");
    gsize row = 0;
    while (row < pcs_find_rows(sheet) && !pcs_cell_is(sheet, row, "statistic", "eigenvalue"))
        row++;
    double lower = pcs_cell(sheet, row, "lower"), upper = pcs_cell(sheet, row, "upper");
    if (isnan(lower) || isnan(upper))
        return;
    PcsFinding *finding = pcs_findings_add(findings, "Eigenvalues", PCS_TONE_NEUTRAL);
    double estimate = pcs_cell(sheet, row, "estimate"), bias = pcs_cell(sheet, row, "bias");
    gboolean corrected = pcs_figure_is(step, "method", "corrected");
    g_string_append_printf(finding->text,
                           "The first eigenvalue, %s%s, has a %s interval of %s to %s",
                           pcs_rounded(estimate, 3).text, corrected ? " once corrected" : "",
                           pcs_words_level(pcs_find_figure(step, "level")).text,
                           pcs_rounded(lower, 3).text, pcs_rounded(upper, 3).text);
    if (estimate > 0 && fabs(bias / estimate) >= 0.0005) {
        g_string_append_printf(finding->text, "; the sample's has a bias of about %s%s",
                               bias < 0 ? "" : "+", pcs_words_percent(bias / estimate).text);
        if (fabs(bias / estimate) >= NOTABLE_BIAS)
            finding->tone = PCS_TONE_CAUTION;
    }
    pcs_finding_cite(finding, step);
    g_string_append(finding->text, ".");
    name_noise_axes(finding, sheet);
}

void pcs_findings_on_bias(GPtrArray *findings, const PcsResults *results)
{
    g_autoptr(GPtrArray) intervals = pcs_find_sections(results, "intervals");
    g_autoptr(GPtrArray) corrections = pcs_find_sections(results, "correction");
    for (guint i = 0; i < intervals->len; i++)
        on_intervals(findings, intervals->pdata[i]);
    for (guint i = 0; i < corrections->len; i++)
        on_correction(findings, corrections->pdata[i]);

    const PcsSection *analysis = pcs_results_section(results, "analysis");
    if (intervals->len + corrections->len == 0 && pcs_figure_is(analysis, "method", "pca"))
        g_string_append(pcs_findings_add(findings, "Bias", PCS_TONE_NEUTRAL)->text,
                        "The bias of the eigenvalues was not measured; that takes a [correction] "
                        "step.");
}
