/* The scree plot, with all that the steps found about the eigenvalues laid over it. */
#include "output/report/charts.h"
#include "output/report/lookup.h"
#include "output/report/words.h"

#define MOST_BARS 20
#define MOST_SHARES 10
#define BAR_WIDTH 0.72

typedef struct {
    const PcsSection *step;
    const PcsSheet *sheet;
    const char *x, *y; /* a curve's columns; NULL for intervals */
    PcsStyle style;
    gboolean alone; /* no other step is of its kind */
} Overlay;

static GArray *find_overlays(const PcsResults *results)
{
    static const char *const kinds[][4] = {{"intervals", "intervals"},
                                           {"dimension", "dimension", "axis", "threshold"},
                                           {"correction", "spectrum", "rank", "corrected"}};
    GArray *overlays = g_array_new(FALSE, FALSE, sizeof(Overlay));
    for (gsize k = 0; k < G_N_ELEMENTS(kinds); k++) {
        g_autoptr(GPtrArray) steps = pcs_find_sections(results, kinds[k][0]);
        for (guint i = 0; i < steps->len; i++) {
            Overlay overlay = {steps->pdata[i],
                               pcs_find_sheet(steps->pdata[i], kinds[k][1]),
                               kinds[k][2],
                               kinds[k][3],
                               pcs_style_series(overlays->len),
                               steps->len == 1};
            overlay.style.dash = overlay.x ? overlay.style.dash : NULL;
            if (pcs_find_rows(overlay.sheet) > 0)
                g_array_append_val(overlays, overlay);
        }
    }
    return overlays;
}

static gboolean is_shown_interval(const PcsSheet *sheet, gsize row, gsize bars)
{
    return pcs_cell_is(sheet, row, "statistic", "eigenvalue") &&
           pcs_cell(sheet, row, "axis") <= bars;
}

static void announce(const Overlay *overlay, gsize bars, PcsLegend *legend, PcsRange *range)
{
    const PcsSection *step = overlay->step;
    PcsNumberText level = pcs_words_level(pcs_find_figure(step, "level"));
    const char *method = pcs_find_text(step, overlay->y ? "corrector" : "method");
    const char *which = overlay->alone ? method : step->name;
    g_autofree char *aside = *which ? g_strdup_printf(" (%s)", which) : g_strdup("");
    if (overlay->y) {
        pcs_range_add_column(range, overlay->sheet, overlay->y, bars);
        if (g_str_equal(step->kind, "dimension"))
            pcs_legend_add(legend, overlay->style, "%s noise threshold%s", level.text, aside);
        else
            pcs_legend_add(legend, overlay->style, "Corrected%s", aside);
        return;
    }
    pcs_legend_add(legend, overlay->style, "%s interval%s", level.text, aside);
    for (gsize row = 0; row < pcs_find_rows(overlay->sheet); row++)
        if (is_shown_interval(overlay->sheet, row, bars)) {
            pcs_range_add(range, pcs_cell(overlay->sheet, row, "lower"));
            pcs_range_add(range, pcs_cell(overlay->sheet, row, "upper"));
        }
}

static void draw_intervals(const PcsPlot *plot, const Overlay *overlay, gsize bars, double shift)
{
    const PcsSheet *sheet = overlay->sheet;
    double cap = 3 / (pcs_scale_place(&plot->x, 1) - pcs_scale_place(&plot->x, 0));
    for (gsize row = 0; row < pcs_find_rows(sheet); row++) {
        if (!is_shown_interval(sheet, row, bars))
            continue;
        double x = pcs_cell(sheet, row, "axis") + shift;
        double lower = pcs_cell(sheet, row, "lower"), upper = pcs_cell(sheet, row, "upper");
        pcs_plot_segment(plot, x, lower, x, upper, overlay->style);
        pcs_plot_segment(plot, x - cap, lower, x + cap, lower, overlay->style);
        pcs_plot_segment(plot, x - cap, upper, x + cap, upper, overlay->style);
        pcs_plot_marker(plot, x, pcs_cell(sheet, row, "estimate"), overlay->style);
    }
}

static void draw_bars(const PcsPlot *plot, const PcsSheet *eigenvalues, gsize bars)
{
    for (gsize row = 0; row < bars; row++) {
        double axis = row + 1, x = pcs_scale_place(&plot->x, axis);
        double share = pcs_cell(eigenvalues, row, "share");
        pcs_plot_bar(plot, axis - BAR_WIDTH / 2, axis + BAR_WIDTH / 2,
                     pcs_cell(eigenvalues, row, "eigenvalue"));
        g_string_append(plot->out, "<g font-size=\"11\">");
        pcs_svg_text(plot->out, x, plot->box.bottom + 15, PCS_ANCHOR_MIDDLE,
                     pcs_counted(axis).text);
        if (bars <= MOST_SHARES && !isnan(share))
            pcs_svg_text(plot->out, x, plot->box.bottom + 29, PCS_ANCHOR_MIDDLE,
                         pcs_words_percent(share).text);
        g_string_append(plot->out, "</g>\n");
    }
}

static void draw_overlays(const PcsPlot *plot, const GArray *overlays, gsize bars)
{
    guint whiskers = 0;
    for (guint i = 0; i < overlays->len; i++)
        whiskers += !g_array_index(overlays, Overlay, i).y;
    for (guint i = 0; i < overlays->len; i++) {
        const Overlay *overlay = &g_array_index(overlays, Overlay, i);
        if (overlay->y)
            pcs_plot_columns(plot, overlay->sheet, overlay->x, overlay->y, bars, overlay->style);
        else
            draw_intervals(plot, overlay, bars, BAR_WIDTH * ((i + 0.5) / whiskers - 0.5));
    }
}

void pcs_chart_scree(GPtrArray *drawings, const PcsResults *results)
{
    const PcsSection *analysis = pcs_results_section(results, "analysis");
    const PcsSheet *eigenvalues = pcs_find_sheet(analysis, "eigenvalues");
    gsize rank = pcs_find_rows(eigenvalues), bars = MIN(rank, MOST_BARS);
    if (bars == 0)
        return;
    PcsDrawing *drawing = pcs_drawings_add(drawings, PCS_TOPIC_EIGENVALUES, "scree", "Scree plot",
                                           NULL, PCS_WIDTH_NARROW);
    if (bars < rank)
        g_string_printf(drawing->caption, "The first %zu of %s eigenvalues.", bars,
                        pcs_counted(rank).text);
    else
        g_string_printf(drawing->caption, "The %s along each axis.", pcs_words_spread(analysis));

    g_autoptr(GArray) overlays = find_overlays(results);
    PcsRange range = {0, 0};
    pcs_range_add_column(&range, eigenvalues, "eigenvalue", bars);
    PcsLegend legend = pcs_legend_start(drawing, PCS_MARGIN_LEFT);
    if (overlays->len > 0)
        pcs_legend_add(&legend, PCS_STYLE_BARS, "Sample");
    for (guint i = 0; i < overlays->len; i++)
        announce(&g_array_index(overlays, Overlay, i), bars, &legend, &range);

    double spare = bars < 3 ? 1 : 0.6;
    PcsPlot plot = pcs_plot_start(drawing, pcs_box_below(drawing, pcs_legend_bottom(&legend), 270),
                                  (PcsScale){NULL, {1 - spare, bars + spare}, PCS_TICKS_NONE, TRUE},
                                  (PcsScale){"Eigenvalue", range});
    draw_bars(&plot, eigenvalues, bars);
    draw_overlays(&plot, overlays, bars);
    gboolean shares = bars <= MOST_SHARES;
    g_autofree char *title =
        g_strdup_printf("Axis and its share of the %s", pcs_words_spread(analysis));
    drawing->height += shares ? 12 : 0;
    pcs_svg_text(plot.out, (plot.box.left + plot.box.right) / 2, drawing->height - 10,
                 PCS_ANCHOR_MIDDLE, shares ? title : "Axis");
}
