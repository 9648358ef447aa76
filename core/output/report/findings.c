/* The verdict as a whole, and its opening: what was analysed and how much the axes carry. */
#include "output/report/findings.h"

#include "output/report.h"
#include "output/report/lookup.h"
#include "output/report/words.h"

#include <math.h>

static void finding_free(gpointer data)
{
    PcsFinding *finding = data;
    g_string_free(finding->text, TRUE);
    g_free(finding);
}

PcsFinding *pcs_findings_add(GPtrArray *findings, const char *topic, PcsTone tone)
{
    PcsFinding *finding = g_new(PcsFinding, 1);
    *finding = (PcsFinding){topic, tone, g_string_new("")};
    g_ptr_array_add(findings, finding);
    return finding;
}

void pcs_finding_cite(PcsFinding *finding, const PcsSection *step)
{
    g_autofree char *name = pcs_words_isolated(step->name);
    g_string_append_printf(finding->text, " (step %s)", name);
}

static void describe_data(GString *out, const PcsSection *data)
{
    g_autofree char *file = pcs_words_file(data);
    g_string_append_printf(out, "Read %s", file);
    if (pcs_find_figure(data, "rows") > 0 && pcs_find_figure(data, "columns") > 0) {
        g_string_append(out, ": ");
        pcs_words_count(out, pcs_find_figure(data, "rows"), "row", "rows");
        g_string_append(out, " and ");
        pcs_words_count(out, pcs_find_figure(data, "columns"), "column", "columns");
    }
    if (pcs_find_figure(data, "dropped_rows") > 0) {
        g_string_append(out, ", with ");
        pcs_words_count(out, pcs_find_figure(data, "dropped_rows"), "row", "rows");
        g_string_append(out, " left out");
    }
    g_autofree char *detected = pcs_words_plain(pcs_find_text(data, "detected"));
    if (*detected)
        g_string_append_printf(out, " (%s)", detected);
    g_string_append(out, ".\n");
    if (pcs_find_figure(data, "tokens") > 0 && pcs_find_figure(data, "kept_tokens") > 0)
        g_string_append_printf(
            out, "The text has %s tokens of %s types; %s tokens of %s types are kept.\n",
            pcs_counted(pcs_find_figure(data, "tokens")).text,
            pcs_counted(pcs_find_figure(data, "types")).text,
            pcs_counted(pcs_find_figure(data, "kept_tokens")).text,
            pcs_counted(pcs_find_figure(data, "kept_types")).text);
}

static void count_set(GString *out, const PcsSection *analysis, const char *figure, const char *set)
{
    pcs_words_count(out, pcs_find_figure(analysis, figure), pcs_words_set(analysis, set, FALSE),
                    pcs_words_set(analysis, set, TRUE));
}

void pcs_findings_describe_analysis(GString *out, const PcsSection *analysis)
{
    gboolean pca = pcs_figure_is(analysis, "method", "pca");
    gboolean graph = pcs_figure_is(analysis, "layout", "edges");
    gboolean counted = pcs_find_figure(analysis, "observations") > 0;
    const char *rows = pca && counted ? "observations" : "rows";
    g_string_append(out, pcs_words_method(analysis));
    if (pcs_find_figure(analysis, rows) > 0 && pcs_find_figure(analysis, "columns") > 0) {
        g_string_append(out, graph ? " of a graph of " : " of ");
        count_set(out, analysis, rows, "row");
        if (!graph) {
            g_string_append(out, " by ");
            count_set(out, analysis, "columns", "column");
        }
    }
    if (pca && !pcs_figure_is(analysis, "layout", "spectrum"))
        g_string_append_printf(out, ", on their %s",
                               pcs_find_figure(analysis, "scale") > 0 ? "correlations"
                                                                      : "covariances");
    if (pcs_figure_is(analysis, "method", "ca") && counted && !graph)
        g_string_append_printf(out, ", with a total of %s",
                               pcs_counted(round(pcs_find_figure(analysis, "observations"))).text);
}

char *pcs_findings_subject(const PcsResults *results)
{
    const PcsSection *data = pcs_results_section(results, "data");
    const PcsSection *analysis = pcs_results_section(results, "analysis");
    GString *out = g_string_new("");
    if (data)
        describe_data(out, data);
    if (analysis) {
        pcs_findings_describe_analysis(out, analysis);
        g_string_append_c(out, '.');
    }
    if (!data && !analysis)
        g_string_append(out, "A study on simulated data.");
    return g_strchomp(g_string_free(out, FALSE));
}

static void on_shares(GPtrArray *findings, const PcsSection *analysis)
{
    const PcsSheet *sheet = pcs_find_sheet(analysis, "eigenvalues");
    gsize rank = pcs_find_rows(sheet);
    double asked = pcs_find_figure(analysis, "axes");
    gsize axes = MIN(rank, asked >= 1 ? (gsize)asked : 2);
    if (axes == 0 || isnan(pcs_cell(sheet, axes - 1, "cumulative")))
        return;
    GString *text = pcs_findings_add(findings, "Summary", PCS_TONE_NEUTRAL)->text;
    if (rank == 1)
        g_string_append(text, "The only axis carries");
    else if (axes == 1)
        g_string_append_printf(text, "The first of %s axes carries", pcs_counted(rank).text);
    else if (axes == rank)
        g_string_append_printf(text, "The %zu axes carry", axes);
    else
        g_string_append_printf(text, "The first %zu of %s axes carry", axes,
                               pcs_counted(rank).text);
    g_string_append_printf(
        text, " %s of the %s",
        axes == rank ? "all" : pcs_words_percent(pcs_cell(sheet, axes - 1, "cumulative")).text,
        pcs_words_spread(analysis));
    if (pcs_figure_is(analysis, "method", "mca"))
        g_string_append(text, "; such raw shares understate what an MCA's axes show");
    else if (pcs_figure_is(analysis, "layout", "edges"))
        g_string_append(text, "; such raw shares understate what a graph's axes show");
    g_string_append(text, ".");
}

static void on_independence(GPtrArray *findings, const PcsSection *analysis)
{
    double p = pcs_find_figure(analysis, "p_value");
    if (isnan(p) || pcs_figure_is(analysis, "layout", "edges"))
        return;
    gboolean linked = p < 0.05;
    g_string_append_printf(
        pcs_findings_add(findings, "Association", linked ? PCS_TONE_GOOD : PCS_TONE_CAUTION)->text,
        "The %s and %s %s (chi-square %s, %s d.f., p %s %s).", pcs_words_set(analysis, "row", TRUE),
        pcs_words_set(analysis, "column", TRUE),
        linked ? "are associated" : "show no clear association",
        pcs_words_fixed(pcs_find_figure(analysis, "chi_square"), 1).text,
        pcs_counted(pcs_find_figure(analysis, "degrees_of_freedom")).text, p < 0.001 ? "<" : "=",
        pcs_words_fixed(MAX(p, 0.001), 3).text);
}

static void on_dimension(GPtrArray *findings, const PcsSection *step)
{
    double axes = pcs_find_figure(step, "axes");
    if (isnan(axes))
        return;
    PcsFinding *finding =
        pcs_findings_add(findings, "Dimension", axes > 0 ? PCS_TONE_GOOD : PCS_TONE_CAUTION);
    if (axes > 0)
        pcs_words_count(finding->text, axes, "axis stands", "axes stand");
    else
        g_string_append(finding->text, "No axis stands");
    g_string_append_printf(finding->text, " out from noise at the %s level",
                           pcs_words_level(pcs_find_figure(step, "level")).text);
    pcs_finding_cite(finding, step);
    g_string_append(finding->text, ".");
}

GPtrArray *pcs_findings(const PcsResults *results)
{
    GPtrArray *findings = g_ptr_array_new_with_free_func(finding_free);
    const PcsSection *analysis = pcs_results_section(results, "analysis");
    on_shares(findings, analysis);
    on_independence(findings, analysis);
    g_autoptr(GPtrArray) tests = pcs_find_sections(results, "dimension");
    for (guint i = 0; i < tests->len; i++)
        on_dimension(findings, tests->pdata[i]);
    pcs_findings_on_axes(findings, results);
    pcs_findings_on_points(findings, results);
    pcs_findings_on_bias(findings, results);
    pcs_findings_on_simulations(findings, results);
    return findings;
}

char **pcs_results_verdict(const PcsResults *results)
{
    g_autoptr(GPtrArray) findings = pcs_findings(results);
    char **sentences = g_new0(char *, findings->len + 1);
    for (guint i = 0; i < findings->len; i++)
        sentences[i] = g_strdup(((PcsFinding *)findings->pdata[i])->text->str);
    return sentences;
}
