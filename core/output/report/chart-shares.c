/* Histograms of the replicates' shares, after Holmes. */
#include "output/report/charts.h"
#include "output/report/lookup.h"
#include "output/report/words.h"

#define MOST_AXES 5

typedef struct {
    const char *statistic;
    int axis;
} Panel;

static gboolean belongs(const PcsSheet *sheet, gsize row, Panel panel)
{
    return pcs_cell(sheet, row, "axis") == panel.axis &&
           pcs_cell_is(sheet, row, "statistic", panel.statistic);
}

/* The first such row, or one past the last. */
static gsize find_row(const PcsSheet *sheet, Panel panel)
{
    gsize row = 0;
    while (row < pcs_find_rows(sheet) && !belongs(sheet, row, panel))
        row++;
    return row;
}

static void draw_panel(PcsDrawing *drawing, PcsBox box, const PcsSection *step, Panel panel)
{
    const PcsSheet *bins = pcs_find_sheet(step, "histogram");
    const PcsSheet *intervals = pcs_find_sheet(step, "intervals");
    gsize interval = find_row(intervals, panel);
    double estimate = pcs_cell(intervals, interval, "estimate");
    double lower = pcs_cell(intervals, interval, "lower");
    double upper = pcs_cell(intervals, interval, "upper");
    PcsScale x = {"Share", PCS_RANGE_EMPTY, PCS_TICKS_PERCENT};
    PcsScale y = {"Replicates", {0, 1}, PCS_TICKS_WHOLE};
    pcs_range_add(&x.range, estimate);
    pcs_range_add(&x.range, lower);
    pcs_range_add(&x.range, upper);
    for (gsize row = 0; row < pcs_find_rows(bins); row++)
        if (belongs(bins, row, panel)) {
            pcs_range_add(&x.range, pcs_cell(bins, row, "lower"));
            pcs_range_add(&x.range, pcs_cell(bins, row, "upper"));
            pcs_range_add(&y.range, pcs_cell(bins, row, "count"));
        }
    PcsPlot plot = pcs_plot_start(drawing, box, x, y);
    for (gsize row = 0; row < pcs_find_rows(bins); row++)
        if (belongs(bins, row, panel))
            pcs_plot_bar(&plot, pcs_cell(bins, row, "lower"), pcs_cell(bins, row, "upper"),
                         pcs_cell(bins, row, "count"));
    pcs_plot_rule(&plot, estimate, pcs_style_series(0));
    pcs_plot_rule(&plot, lower, pcs_style_series(1));
    pcs_plot_rule(&plot, upper, pcs_style_series(1));
}

static double draw_legend(PcsDrawing *drawing, const PcsSection *step)
{
    PcsStyle estimate = pcs_style_series(0), bounds = pcs_style_series(1);
    estimate.shape = bounds.shape = PCS_SHAPE_NONE;
    PcsLegend legend = pcs_legend_start(drawing, PCS_MARGIN_LEFT);
    pcs_legend_add(&legend, estimate, "Sample");
    pcs_legend_add(&legend, bounds, "%s interval (%s)",
                   pcs_words_level(pcs_find_figure(step, "level")).text,
                   pcs_find_text(step, "method"));
    return pcs_legend_bottom(&legend);
}

void pcs_chart_shares(GPtrArray *drawings, const PcsSection *intervals)
{
    const PcsSheet *bins = pcs_find_sheet(intervals, "histogram");
    Panel panels[2 * MOST_AXES];
    guint count = 0;
    /* The first cumulative share is the first share. */
    for (int i = 0; i < 2 * MOST_AXES - 1; i++) {
        panels[count] =
            i < MOST_AXES ? (Panel){"share", i + 1} : (Panel){"cumulative", i - MOST_AXES + 2};
        count += find_row(bins, panels[count]) < pcs_find_rows(bins);
    }
    if (count == 0)
        return;
    PcsDrawing *drawing =
        pcs_drawings_add(drawings, PCS_TOPIC_EIGENVALUES, "shares", "Replicated shares",
                         intervals->name, count < 3 ? PCS_WIDTH_NARROW : PCS_WIDTH_WIDE);
    g_string_printf(drawing->caption, "How the axes' shares vary over replicates (draw: %s).",
                    pcs_find_text(intervals, "draw"));
    double top = draw_legend(drawing, intervals);
    for (guint i = 0; i < count; i++) {
        gboolean alone = g_str_equal(panels[i].statistic, "share");
        g_autofree char *heading =
            g_strdup_printf(alone ? "Axis %d" : "First %d axes together", panels[i].axis);
        draw_panel(drawing, pcs_box_panel(drawing, top, i, MIN(count, 3), heading), intervals,
                   panels[i]);
    }
}
