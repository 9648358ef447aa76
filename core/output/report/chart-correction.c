/* A corrected spectrum, and how well it accounts for the sample's. */
#include "output/report/charts.h"
#include "output/report/lookup.h"
#include "output/report/words.h"

/* The ranks that the sample can show; past them its eigenvalues are zero. */
static gsize count_nonzero(const PcsSheet *spectrum)
{
    gsize rows = 0;
    while (pcs_cell(spectrum, rows, "sample") > 0)
        rows++;
    return rows;
}

static void draw_spectrum(GPtrArray *drawings, const PcsSection *step, const PcsSheet *spectrum)
{
    PcsDrawing *drawing = pcs_drawings_add(drawings, PCS_TOPIC_EIGENVALUES, "spectrum",
                                           "Corrected spectrum", step->name, PCS_WIDTH_NARROW);
    g_string_assign(drawing->caption,
                    "The sample's eigenvalues, and the estimate of the population's.");
    gsize rows = pcs_find_rows(spectrum), nonzero = count_nonzero(spectrum);
    PcsRange sizes = PCS_RANGE_EMPTY;
    pcs_range_add_column(&sizes, spectrum, "sample", nonzero);
    pcs_range_add_column(&sizes, spectrum, "corrected", rows);
    PcsScale x = {"Rank", {1, rows}, rows > 10 * nonzero ? PCS_TICKS_LOG : PCS_TICKS_WHOLE};
    PcsScale y = pcs_scale_of_sizes("Eigenvalue", sizes);
    if (nonzero < rows)
        g_string_append_printf(drawing->caption, " Past rank %s the sample's are zero.",
                               pcs_counted(nonzero).text);

    PcsStyle sample = pcs_style_series(1), corrected = pcs_style_series(0);
    if (rows > 40)
        sample.shape = corrected.shape = PCS_SHAPE_NONE;
    PcsLegend legend = pcs_legend_start(drawing, PCS_MARGIN_LEFT);
    pcs_legend_add(&legend, sample, "Sample");
    pcs_legend_add(&legend, corrected, "Corrected (%s)", pcs_find_text(step, "corrector"));
    PcsPlot plot =
        pcs_plot_start(drawing, pcs_box_below(drawing, pcs_legend_bottom(&legend), 282), x, y);
    pcs_plot_columns(&plot, spectrum, "rank", "sample", rows, sample);
    pcs_plot_columns(&plot, spectrum, "rank", "corrected", rows, corrected);
}

static void draw_fit(GPtrArray *drawings, const PcsSection *step, const PcsSheet *spectrum)
{
    gsize rows = count_nonzero(spectrum);
    PcsRange sizes = PCS_RANGE_EMPTY;
    pcs_range_add_column(&sizes, spectrum, "predicted_sample", rows);
    if (sizes.low > sizes.high)
        return;
    pcs_range_add_column(&sizes, spectrum, "sample", rows);
    PcsDrawing *drawing =
        pcs_drawings_add(drawings, PCS_TOPIC_EIGENVALUES, "fit",
                         "Observed against predicted spectrum", step->name, PCS_WIDTH_NARROW);
    g_string_assign(drawing->caption,
                    "If the corrected spectrum is right, the sample's eigenvalues "
                    "lie near the line.");
    PcsStyle dot = pcs_style_series(0);
    dot.line = 0;
    dot.hollow = TRUE;
    PcsLegend legend = pcs_legend_start(drawing, PCS_MARGIN_LEFT);
    pcs_legend_add(&legend, dot, "Eigenvalues");
    pcs_legend_add(&legend, PCS_STYLE_GUIDE, "Perfect fit");
    PcsPlot plot = pcs_plot_start(drawing, pcs_box_below(drawing, pcs_legend_bottom(&legend), 282),
                                  pcs_scale_of_sizes("Predicted sample eigenvalue", sizes),
                                  pcs_scale_of_sizes("Observed sample eigenvalue", sizes));
    double last = INFINITY;
    for (gsize row = 0; row < rows; row++) {
        double x = pcs_cell(spectrum, row, "predicted_sample"),
               y = pcs_cell(spectrum, row, "sample");
        double along = pcs_scale_place(&plot.x, x) - pcs_scale_place(&plot.y, y);
        if (fabs(along - last) >= 1) {
            pcs_plot_marker(&plot, x, y, dot);
            last = along;
        }
    }
    PcsRange ends = plot.x.range;
    pcs_plot_segment(&plot, ends.low, ends.low, ends.high, ends.high, PCS_STYLE_GUIDE);
}

void pcs_chart_correction(GPtrArray *drawings, const PcsSection *correction)
{
    const PcsSheet *spectrum = pcs_find_sheet(correction, "spectrum");
    if (pcs_find_rows(spectrum) == 0)
        return;
    draw_spectrum(drawings, correction, spectrum);
    draw_fit(drawings, correction, spectrum);
}
