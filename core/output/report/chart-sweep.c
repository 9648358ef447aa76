/* Global variance against the number of aligned axes, after Lebart. */
#include "output/report/charts.h"
#include "output/report/lookup.h"

static void draw_curve(const PcsPlot *plot, const PcsSheet *sheet, const char *resampler,
                       PcsStyle style)
{
    g_autoptr(GArray) pairs = pcs_pairs_new();
    for (gsize row = 0; row < pcs_find_rows(sheet); row++)
        if (pcs_cell_is(sheet, row, "resampler", resampler))
            pcs_pairs_add(pairs, pcs_cell(sheet, row, "align_axes"),
                          pcs_cell(sheet, row, "global_variance"));
    pcs_plot_curve(plot, pairs, style);
}

void pcs_chart_sweep(GPtrArray *drawings, const PcsSection *sweep)
{
    const PcsSheet *sheet = pcs_find_sheet(sweep, "sweep");
    if (pcs_find_rows(sheet) == 0)
        return;
    PcsDrawing *drawing = pcs_drawings_add(drawings, PCS_TOPIC_SIMULATIONS, "sweep", "Sweep",
                                           sweep->name, PCS_WIDTH_NARROW);
    g_string_assign(drawing->caption, "The summed variance of the points on the first plane, as "
                                      "more axes take part in aligning each replicate.");
    PcsScale x = {"Aligned axes", PCS_RANGE_EMPTY, PCS_TICKS_WHOLE},
             y = {"Global variance", {0, 0}};
    pcs_range_add_column(&x.range, sheet, "align_axes", G_MAXSIZE);
    pcs_range_add_column(&y.range, sheet, "global_variance", G_MAXSIZE);

    g_autoptr(GPtrArray) resamplers = pcs_find_distinct(sheet, "resampler");
    PcsLegend legend = pcs_legend_start(drawing, PCS_MARGIN_LEFT);
    for (guint i = 0; i < resamplers->len; i++)
        pcs_legend_add(&legend, pcs_style_series(i), "%s", (const char *)resamplers->pdata[i]);
    PcsPlot plot =
        pcs_plot_start(drawing, pcs_box_below(drawing, pcs_legend_bottom(&legend), 282), x, y);
    for (guint i = 0; i < resamplers->len; i++)
        draw_curve(&plot, sheet, resamplers->pdata[i], pcs_style_series(i));
}
