/* Which axes and points the stability steps bear out. */
#include "output/report/findings.h"
#include "output/report/lookup.h"
#include "output/report/words.h"

#include <math.h>

#define NAMED_POINTS 6

static void name_axes(GString *out, int first, int last)
{
    if (first == last)
        g_string_append_printf(out, "Axis %d is", first);
    else
        g_string_append_printf(out, "Axes %d %s %d are", first, last == first + 1 ? "and" : "to",
                               last);
}

static gboolean share_verdict(const PcsSheet *axes, gsize row, gsize other)
{
    if (!pcs_cell_is(axes, other, "verdict", pcs_cell_text(axes, row, "verdict")))
        return FALSE;
    gboolean apart = islessgreater(pcs_cell(axes, row, "group"), pcs_cell(axes, other, "group"));
    return !(apart && pcs_cell_is(axes, row, "verdict", "subspace"));
}

/* A subspace may reach past the last axis of the sheet. */
static void judge_subspace(GString *out, int first, int last, double end)
{
    last = end > last ? (int)end : last;
    name_axes(out, first, last);
    if (first == last)
        g_string_append(out, " stable only together with a neighbouring axis.");
    else
        g_string_append_printf(out, " stable only together, as a %s: do not read them one by one.",
                               last == first + 1 ? "plane" : "subspace");
}

static char *judge_axes(const PcsSheet *axes, PcsTone *tone)
{
    GString *out = g_string_new("");
    *tone = PCS_TONE_GOOD;
    for (gsize row = 0, next; row < pcs_find_rows(axes); row = next) {
        for (next = row + 1; next < pcs_find_rows(axes) && share_verdict(axes, row, next);)
            next++;
        int first = (int)row + 1, last = (int)next;
        if (pcs_cell_is(axes, row, "verdict", ""))
            continue;
        g_string_append(out, out->len ? " " : "");
        if (pcs_cell_is(axes, row, "verdict", "stable")) {
            name_axes(out, first, last);
            g_string_append(out, first == last ? " stable on its own." : " each stable alone.");
            continue;
        }
        *tone = PCS_TONE_CAUTION;
        if (pcs_cell_is(axes, row, "verdict", "subspace")) {
            judge_subspace(out, first, last, pcs_cell(axes, row, "group"));
            continue;
        }
        name_axes(out, first, last);
        g_string_append_printf(out, " unstable: another sample would give %s.",
                               first == last ? "a different one" : "different ones");
    }
    return g_string_free(out, FALSE);
}

typedef struct {
    char *text;
    PcsTone tone;
    GPtrArray *steps; /* the names of those that agree on it */
} Opinion;

static void opinion_clear(gpointer data)
{
    Opinion *opinion = data;
    g_free(opinion->text);
    g_ptr_array_unref(opinion->steps);
}

static void add_opinion(GArray *opinions, const PcsSection *step)
{
    PcsTone tone;
    g_autofree char *text = judge_axes(pcs_find_sheet(step, "axes"), &tone);
    if (!*text)
        return;
    guint i = 0;
    while (i < opinions->len && !g_str_equal(g_array_index(opinions, Opinion, i).text, text))
        i++;
    if (i == opinions->len) {
        Opinion opinion = {g_steal_pointer(&text), tone, g_ptr_array_new()};
        g_array_append_val(opinions, opinion);
    }
    g_ptr_array_add(g_array_index(opinions, Opinion, i).steps, step->name);
}

void pcs_findings_on_axes(GPtrArray *findings, const PcsResults *results)
{
    g_autoptr(GPtrArray) steps = pcs_find_sections(results, "stability");
    g_autoptr(GArray) opinions = g_array_new(FALSE, FALSE, sizeof(Opinion));
    g_array_set_clear_func(opinions, opinion_clear);
    for (guint i = 0; i < steps->len; i++)
        add_opinion(opinions, steps->pdata[i]);
    for (guint i = 0; i < opinions->len; i++) {
        const Opinion *opinion = &g_array_index(opinions, Opinion, i);
        GString *text = pcs_findings_add(findings, "Axes", opinion->tone)->text;
        if (opinions->len > 1) {
            g_string_append(text, opinion->steps->len > 1 ? "Steps " : "Step ");
            pcs_words_list(text, opinion->steps, NAMED_POINTS);
            g_string_append(text, ": ");
        }
        g_string_append(text, opinion->text);
    }
    if (opinions->len == 0 && pcs_find_sheet(pcs_results_section(results, "analysis"), "points"))
        g_string_append(pcs_findings_add(findings, "Axes", PCS_TONE_NEUTRAL)->text,
                        "The stability of the axes was not tested; that takes a [stability] step "
                        "with a total resampler.");
}

static gboolean is_judged(const PcsSheet *regions, gsize row)
{
    return pcs_cell(regions, row, "axis_x") == 1 && !(pcs_cell(regions, row, "axis_y") > 2) &&
           !isnan(pcs_cell(regions, row, "holds_origin"));
}

typedef struct {
    const PcsSection *step;
    gsize judged, central;
} Tally;

static Tally tally_origin(const PcsSection *step)
{
    const PcsSheet *regions = pcs_find_sheet(step, "regions");
    Tally tally = {step};
    for (gsize row = 0; row < pcs_find_rows(regions); row++)
        if (is_judged(regions, row)) {
            tally.judged++;
            tally.central += pcs_cell(regions, row, "holds_origin") > 0;
        }
    return tally;
}

/* A calibrated step promises its level. Among equals, the most cautious one speaks. */
static gboolean speaks_before(Tally one, Tally other)
{
    if (one.judged == 0 || other.judged == 0)
        return one.judged > 0;
    gboolean calibrated = pcs_find_figure(one.step, "calibrated") > 0;
    if (calibrated != (pcs_find_figure(other.step, "calibrated") > 0))
        return calibrated;
    return one.central > other.central;
}

static void name_central_points(GString *out, const PcsSection *analysis, const PcsSheet *regions)
{
    g_autoptr(GPtrArray) sets = pcs_find_distinct(regions, "set");
    const char *separator = ": ";
    for (guint i = 0; i < sets->len; i++) {
        g_autoptr(GPtrArray) labels = g_ptr_array_new();
        for (gsize row = 0; row < pcs_find_rows(regions); row++)
            if (pcs_cell(regions, row, "holds_origin") > 0 && is_judged(regions, row) &&
                pcs_cell_is(regions, row, "set", sets->pdata[i]))
                g_ptr_array_add(labels, (gpointer)pcs_cell_text(regions, row, "label"));
        if (labels->len == 0)
            continue;
        g_string_append_printf(out, "%s%s ", separator,
                               pcs_words_set(analysis, sets->pdata[i], labels->len > 1));
        pcs_words_list(out, labels, NAMED_POINTS);
        separator = "; ";
    }
}

void pcs_findings_on_points(GPtrArray *findings, const PcsResults *results)
{
    g_autoptr(GPtrArray) steps = pcs_find_sections(results, "stability");
    Tally best = {0};
    for (guint i = 0; i < steps->len; i++) {
        Tally tally = tally_origin(steps->pdata[i]);
        best = speaks_before(tally, best) ? tally : best;
    }
    if (best.judged == 0)
        return;
    const PcsSheet *regions = pcs_find_sheet(best.step, "regions");
    PcsFinding *finding =
        pcs_findings_add(findings, "Points", best.central ? PCS_TONE_CAUTION : PCS_TONE_GOOD);
    g_string_append(finding->text,
                    isnan(pcs_cell(regions, 0, "axis_y")) ? "On axis 1, " : "On axes 1 and 2, ");
    if (best.central)
        g_string_append_printf(finding->text, "%s of %s points %s not",
                               pcs_counted(best.central).text, pcs_counted(best.judged).text,
                               best.central == 1 ? "is" : "are");
    else
        g_string_append(finding->text, "every point with a region is");
    g_string_append_printf(finding->text, " distinct from the origin at the %s level",
                           pcs_words_level(pcs_find_figure(best.step, "level")).text);
    pcs_finding_cite(finding, best.step);
    name_central_points(finding->text, pcs_results_section(results, "analysis"), regions);
    g_string_append(finding->text, ".");
}
