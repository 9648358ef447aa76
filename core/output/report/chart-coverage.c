/* How often each step's regions held the truth, against the level that they claim. */
#include "output/report/charts.h"
#include "output/report/lookup.h"
#include "output/report/words.h"

#define ROW_HEIGHT 34
#define LABEL_ROOM 170
#define MOST_DOTS 200

static gboolean same_group(const PcsSheet *points, gsize point, const PcsSheet *summary, gsize row)
{
    return pcs_cell_is(points, point, "set", pcs_cell_text(summary, row, "set")) &&
           pcs_cell_is(points, point, "step", pcs_cell_text(summary, row, "step"));
}

static void draw_points(const PcsPlot *plot, const PcsSheet *points, const PcsSheet *summary,
                        gsize row)
{
    gsize count = 0, seen = 0;
    for (gsize point = 0; point < pcs_find_rows(points); point++)
        count += same_group(points, point, summary, row);
    for (gsize point = 0; point < pcs_find_rows(points); point++) {
        double x = pcs_scale_place(&plot->x, pcs_cell(points, point, "coverage"));
        if (!same_group(points, point, summary, row) || seen++ % (count / MOST_DOTS + 1) ||
            isnan(x))
            continue;
        /* Steps of the golden ratio spread the dots evenly over their band. */
        double jitter = 0.56 * (fmod(seen * 0.618034, 1) - 0.5);
        g_string_append_printf(
            plot->out, "<circle cx=\"%.1f\" cy=\"%.1f\" r=\"1.8\" fill=\"" PCS_INK_FAINT "\"/>\n",
            x, pcs_scale_place(&plot->y, -(row + jitter)));
    }
}

static void draw_row(const PcsPlot *plot, const PcsSheet *summary, gsize row,
                     const PcsSection *analysis)
{
    double y = -(double)row, level = pcs_cell(summary, row, "level");
    double coverage = pcs_cell(summary, row, "coverage");
    double reach = 2 * pcs_cell(summary, row, "std_error");
    g_autofree char *label =
        g_strdup_printf("%s: %s", pcs_cell_text(summary, row, "step"),
                        pcs_words_set(analysis, pcs_cell_text(summary, row, "set"), TRUE));
    pcs_svg_text_within(plot->out, plot->box.left - 8, pcs_scale_place(&plot->y, y) + 4,
                        PCS_ANCHOR_END, label, LABEL_ROOM - 12);
    pcs_plot_segment(plot, level, y - 0.5, level, y + 0.5, PCS_STYLE_GUIDE);
    if (!isnan(coverage + reach))
        pcs_plot_segment(plot, fmax(0, coverage - reach), y, fmin(1, coverage + reach), y,
                         pcs_style_series(0));
    pcs_plot_marker(plot, coverage, y, pcs_style_series(0));
}

void pcs_chart_coverage(GPtrArray *drawings, const PcsSection *coverage, const PcsSection *analysis)
{
    const PcsSheet *summary = pcs_find_sheet(coverage, "summary");
    const PcsSheet *points = pcs_find_sheet(coverage, "coverage");
    gsize rows = pcs_find_rows(summary);
    if (rows == 0)
        return;
    PcsDrawing *drawing = pcs_drawings_add(drawings, PCS_TOPIC_SIMULATIONS, "coverage", "Coverage",
                                           coverage->name, PCS_WIDTH_NARROW);
    g_string_assign(drawing->caption, "How often the regions and intervals held the truth, in "
                                      "samples simulated from the fitted model.");
    PcsScale x = {"Coverage", {0.8, 1}, PCS_TICKS_PERCENT};
    pcs_range_add_column(&x.range, points, "coverage", G_MAXSIZE);
    pcs_range_add_column(&x.range, summary, "level", G_MAXSIZE);
    for (gsize row = 0; row < rows; row++)
        pcs_range_add(&x.range, pcs_cell(summary, row, "coverage") -
                                    fmax(0, 2 * pcs_cell(summary, row, "std_error")));

    PcsLegend legend = pcs_legend_start(drawing, PCS_MARGIN_LEFT);
    pcs_legend_add(&legend, pcs_style_series(0), "Mean ± 2 standard errors");
    pcs_legend_add(&legend, (PcsStyle){PCS_INK_FAINT, PCS_SHAPE_CIRCLE}, "Single points");
    pcs_legend_add(&legend, PCS_STYLE_GUIDE, "Nominal level");
    PcsBox box = pcs_box_below(drawing, pcs_legend_bottom(&legend), rows * ROW_HEIGHT);
    box.left = LABEL_ROOM;
    PcsPlot plot =
        pcs_plot_start(drawing, box, x, (PcsScale){NULL, {0.5 - rows, 0.5}, PCS_TICKS_NONE, TRUE});
    for (gsize row = 0; row < rows; row++) {
        draw_points(&plot, points, summary, row);
        draw_row(&plot, summary, row, analysis);
    }
}
