/* What the coverage checks, sweeps and comparisons of correctors found. */
#include "output/report/findings.h"
#include "output/report/lookup.h"
#include "output/report/words.h"

#include <math.h>

/* Beyond simulation error, and by enough to matter. */
static gboolean falls_short(const PcsSheet *summary, gsize row)
{
    double shortfall = pcs_cell(summary, row, "level") - pcs_cell(summary, row, "coverage");
    return shortfall > fmax(0.02, 2 * pcs_cell(summary, row, "std_error"));
}

static void on_checked_step(GPtrArray *findings, const PcsSection *analysis,
                            const PcsSheet *summary, const char *step)
{
    g_autoptr(GPtrArray) parts = g_ptr_array_new_with_free_func(g_free);
    gboolean short_of_level = FALSE;
    double level = NAN;
    for (gsize row = 0; row < pcs_find_rows(summary); row++) {
        double coverage = pcs_cell(summary, row, "coverage");
        if (!pcs_cell_is(summary, row, "step", step) || isnan(coverage))
            continue;
        const char *set = pcs_words_set(analysis, pcs_cell_text(summary, row, "set"), TRUE);
        g_ptr_array_add(parts, g_strdup_printf("%s for %s", pcs_words_percent(coverage).text, set));
        short_of_level |= falls_short(summary, row);
        level = pcs_cell(summary, row, "level");
    }
    if (parts->len == 0)
        return;
    PcsTone tone = short_of_level ? PCS_TONE_CAUTION : PCS_TONE_GOOD;
    GString *text = pcs_findings_add(findings, "Coverage", tone)->text;
    g_autofree char *name = pcs_words_isolated(step);
    g_string_append_printf(
        text, "On simulated data like these, step %s %s its %s level: it covers ", name,
        short_of_level ? "falls short of" : "is not clearly short of", pcs_words_level(level).text);
    pcs_words_list(text, parts, 8);
    g_string_append(text, ".");
}

static void on_coverage(GPtrArray *findings, const PcsSection *analysis, const PcsSection *step)
{
    const PcsSheet *summary = pcs_find_sheet(step, "summary");
    g_autoptr(GPtrArray) checked = pcs_find_distinct(summary, "step");
    for (guint i = 0; i < checked->len; i++)
        on_checked_step(findings, analysis, summary, checked->pdata[i]);
}

static char *describe_curve(const PcsSheet *sweep, const char *resampler)
{
    gsize first = G_MAXSIZE, last = G_MAXSIZE;
    for (gsize row = 0; row < pcs_find_rows(sweep); row++)
        if (pcs_cell_is(sweep, row, "resampler", resampler) &&
            !isnan(pcs_cell(sweep, row, "global_variance"))) {
            first = MIN(first, row);
            last = row;
        }
    if (first == G_MAXSIZE)
        return NULL;
    PcsNumberText from = pcs_rounded(pcs_cell(sweep, first, "global_variance"), 3);
    PcsNumberText to = pcs_rounded(pcs_cell(sweep, last, "global_variance"), 3);
    return g_str_equal(from.text, to.text)
               ? g_strdup_printf("stays at %s for %s", from.text, resampler)
               : g_strdup_printf("goes from %s to %s for %s", from.text, to.text, resampler);
}

static void on_sweep(GPtrArray *findings, const PcsSection *step)
{
    const PcsSheet *sweep = pcs_find_sheet(step, "sweep");
    g_autoptr(GPtrArray) resamplers = pcs_find_distinct(sweep, "resampler");
    g_autoptr(GPtrArray) parts = g_ptr_array_new_with_free_func(g_free);
    for (guint i = 0; i < resamplers->len; i++) {
        char *part = describe_curve(sweep, resamplers->pdata[i]);
        if (part)
            g_ptr_array_add(parts, part);
    }
    if (parts->len == 0)
        return;
    PcsFinding *finding = pcs_findings_add(findings, "Sweep", PCS_TONE_NEUTRAL);
    g_string_append(finding->text, "As more axes are aligned, the global variance ");
    pcs_words_list(finding->text, parts, 8);
    pcs_finding_cite(finding, step);
    g_string_append(finding->text, ".");
}

static void on_sample_bias(GPtrArray *findings, const PcsSection *step)
{
    const PcsSheet *bias = pcs_find_sheet(step, "bias");
    gsize last = pcs_find_rows(bias) - 1;
    if (pcs_find_rows(bias) == 0)
        return;
    PcsFinding *finding = pcs_findings_add(findings, "Bias", PCS_TONE_NEUTRAL);
    g_string_append_printf(finding->text,
                           "The population's eigenvalues run from %s to %s, and a sample's on "
                           "average from %s to %s",
                           pcs_rounded(pcs_cell(bias, 0, "population"), 3).text,
                           pcs_rounded(pcs_cell(bias, last, "population"), 3).text,
                           pcs_rounded(pcs_cell(bias, 0, "mean_sample"), 3).text,
                           pcs_rounded(pcs_cell(bias, last, "mean_sample"), 3).text);
    pcs_finding_cite(finding, step);
    g_string_append(finding->text, ".");
}

static void on_comparison(GPtrArray *findings, const PcsSection *step)
{
    const PcsSheet *summary = pcs_find_sheet(step, "summary");
    const char *metric = pcs_cell_text(summary, 0, "metric");
    gsize best = 0, rivals = 0;
    for (gsize row = 0; row < pcs_find_rows(summary); row++) {
        double score = pcs_cell(summary, row, "median_score");
        if (!pcs_cell_is(summary, row, "metric", metric) || isnan(score))
            continue;
        if (rivals++ == 0 || score > pcs_cell(summary, best, "median_score"))
            best = row;
    }
    if (rivals == 0) {
        on_sample_bias(findings, step);
        return;
    }
    double score = pcs_cell(summary, best, "median_score");
    PcsFinding *finding =
        pcs_findings_add(findings, "Correctors", score > 1 ? PCS_TONE_NEUTRAL : PCS_TONE_CAUTION);
    PcsNumberText figure = pcs_rounded(score, 3);
    g_autofree char *claim =
        score > 1
            ? g_strdup_printf("Corrector %s has %s median %s score%s %s",
                              pcs_cell_text(summary, best, "corrector"),
                              rivals > 1 ? "the best" : "a", metric, rivals > 1 ? "," : " of",
                              figure.text)
            : g_strdup_printf("No corrector improves on the sample: the best median %s score is %s",
                              metric, figure.text);
    g_autofree char *plain = pcs_words_plain(claim);
    g_string_append(finding->text, plain);
    pcs_finding_cite(finding, step);
    g_string_append(finding->text, ".");
}

void pcs_findings_on_simulations(GPtrArray *findings, const PcsResults *results)
{
    for (guint i = 0; i < results->sections->len; i++) {
        const PcsSection *step = results->sections->pdata[i];
        if (g_str_equal(step->kind, "coverage"))
            on_coverage(findings, pcs_results_section(results, "analysis"), step);
        else if (g_str_equal(step->kind, "sweep"))
            on_sweep(findings, step);
        else if (g_str_equal(step->kind, "comparison"))
            on_comparison(findings, step);
    }
}
