/* The figures of a comparison of correctors, after Hendrikse et al.: the sample's bias, the
 * spectra as distribution functions, and histograms of the scores. */
#include "output/report/charts.h"
#include "output/report/lookup.h"

#define BINS 24

static PcsDrawing *add_panelled(GPtrArray *drawings, const char *name, const char *title,
                                const PcsSection *step, guint columns)
{
    return pcs_drawings_add(drawings, PCS_TOPIC_SIMULATIONS, name, title, step->name,
                            columns < 3 ? PCS_WIDTH_NARROW : PCS_WIDTH_WIDE);
}

static guint columns_for(guint panels)
{
    return panels == 4 ? 2 : MIN(panels, 3);
}

static void draw_bias(GPtrArray *drawings, const PcsSection *step)
{
    const PcsSheet *bias = pcs_find_sheet(step, "bias");
    gsize rows = pcs_find_rows(bias);
    if (rows == 0)
        return;
    PcsDrawing *drawing = add_panelled(drawings, "bias", "Bias of the sample spectrum", step, 1);
    g_string_assign(drawing->caption, "Sample eigenvalues spread wider than the population's.");
    PcsRange sizes = PCS_RANGE_EMPTY;
    pcs_range_add_column(&sizes, bias, "population", rows);
    pcs_range_add_column(&sizes, bias, "mean_sample", rows);
    PcsStyle population = pcs_style_series(0), sample = pcs_style_series(1);
    if (rows > 40)
        population.shape = sample.shape = PCS_SHAPE_NONE;
    PcsLegend legend = pcs_legend_start(drawing, PCS_MARGIN_LEFT);
    pcs_legend_add(&legend, population, "Population");
    pcs_legend_add(&legend, sample, "Mean of the samples");
    PcsPlot plot = pcs_plot_start(drawing, pcs_box_below(drawing, pcs_legend_bottom(&legend), 282),
                                  (PcsScale){"Rank", {1, rows}, PCS_TICKS_WHOLE},
                                  pcs_scale_of_sizes("Eigenvalue", sizes));
    pcs_plot_columns(&plot, bias, "rank", "population", rows, population);
    pcs_plot_columns(&plot, bias, "rank", "mean_sample", rows, sample);
}

static int by_value(gconstpointer a, gconstpointer b)
{
    double left = *(const double *)a, right = *(const double *)b;
    return (left > right) - (left < right);
}

static void draw_staircase(const PcsPlot *plot, GArray *values, PcsStyle style)
{
    g_array_sort(values, by_value);
    g_autoptr(GArray) pairs = pcs_pairs_new();
    pcs_pairs_add(pairs, plot->x.range.low, 0);
    for (guint i = 0; i < values->len; i++) {
        pcs_pairs_add(pairs, g_array_index(values, double, i), (double)i / values->len);
        pcs_pairs_add(pairs, g_array_index(values, double, i), (i + 1.0) / values->len);
    }
    pcs_pairs_add(pairs, plot->x.range.high, 1);
    pcs_plot_curve(plot, pairs, style);
}

/* One staircase for each repetition. */
static void draw_series(const PcsPlot *plot, const PcsSheet *spectra, const char *series,
                        PcsStyle style, guint most)
{
    g_autoptr(GArray) values = g_array_new(FALSE, FALSE, sizeof(double));
    double repetition = NAN;
    for (gsize row = 0; row < pcs_find_rows(spectra); row++) {
        double value = pcs_cell(spectra, row, "eigenvalue");
        if (!pcs_cell_is(spectra, row, "series", series) || isnan(value))
            continue;
        if (islessgreater(pcs_cell(spectra, row, "repetition"), repetition)) {
            if (--most == 0)
                break;
            draw_staircase(plot, values, style);
            g_array_set_size(values, 0);
        }
        repetition = pcs_cell(spectra, row, "repetition");
        g_array_append_val(values, value);
    }
    if (values->len > 0)
        draw_staircase(plot, values, style);
}

static void draw_distributions(GPtrArray *drawings, const PcsSection *step)
{
    const PcsSheet *spectra = pcs_find_sheet(step, "spectra");
    g_autoptr(GPtrArray) series = pcs_find_distinct(spectra, "series");
    guint population;
    if (g_ptr_array_find_with_equal_func(series, "population", g_str_equal, &population))
        g_ptr_array_remove_index(series, population);
    if (series->len == 0)
        return;
    guint columns = columns_for(series->len);
    PcsDrawing *drawing =
        add_panelled(drawings, "distributions", "Distribution functions", step, columns);
    g_string_printf(drawing->caption,
                    "The spectra of the first few repetitions%s against the population's.",
                    series->len > 1 ? ", before and after each correction," : "");
    PcsRange sizes = PCS_RANGE_EMPTY;
    pcs_range_add_column(&sizes, spectra, "eigenvalue", G_MAXSIZE);
    PcsStyle truth = {PCS_INK, PCS_SHAPE_NONE, 1.3, "4 2"};
    PcsStyle estimate = {"#4a90c9", PCS_SHAPE_NONE, 1};
    PcsLegend legend = pcs_legend_start(drawing, PCS_MARGIN_LEFT);
    pcs_legend_add(&legend, truth, "Population");
    pcs_legend_add(&legend, estimate, "Estimates");
    for (guint i = 0; i < series->len; i++) {
        PcsBox box =
            pcs_box_panel(drawing, pcs_legend_bottom(&legend), i, columns, series->pdata[i]);
        PcsPlot plot = pcs_plot_start(drawing, box, pcs_scale_of_sizes("Eigenvalue", sizes),
                                      (PcsScale){"Fraction below", {-0.001, 1}});
        draw_series(&plot, spectra, series->pdata[i], estimate, 5);
        draw_series(&plot, spectra, "population", truth, 1);
    }
}

static void draw_histogram(PcsDrawing *drawing, PcsBox box, const PcsSheet *scores,
                           const char *metric, const char *corrector)
{
    PcsRange range = {0.8, 2};
    for (gsize row = 0; row < pcs_find_rows(scores); row++)
        if (pcs_cell_is(scores, row, "metric", metric) && pcs_cell(scores, row, "score") > 0)
            pcs_range_add(&range, pcs_cell(scores, row, "score"));
    double counts[BINS] = {0}, width = log(range.high / range.low) / BINS;
    PcsScale y = {"Repetitions", {0, 1}, PCS_TICKS_WHOLE};
    for (gsize row = 0; row < pcs_find_rows(scores); row++) {
        double score = pcs_cell(scores, row, "score");
        if (score > 0 && pcs_cell_is(scores, row, "metric", metric) &&
            pcs_cell_is(scores, row, "corrector", corrector))
            pcs_range_add(&y.range, ++counts[(int)fmin(BINS - 1, log(score / range.low) / width)]);
    }
    g_autofree char *title = g_strdup_printf("Score (%s)", metric);
    PcsPlot plot = pcs_plot_start(drawing, box, (PcsScale){title, range, PCS_TICKS_LOG}, y);
    for (int bin = 0; bin < BINS; bin++)
        pcs_plot_bar(&plot, range.low * exp(bin * width), range.low * exp((bin + 1) * width),
                     counts[bin]);
    pcs_plot_rule(&plot, 1, PCS_STYLE_GUIDE);
}

static void draw_scores(GPtrArray *drawings, const PcsSection *step)
{
    const PcsSheet *scores = pcs_find_sheet(step, "scores");
    g_autoptr(GPtrArray) correctors = pcs_find_distinct(scores, "corrector");
    g_autoptr(GPtrArray) metrics = pcs_find_distinct(scores, "metric");
    if (correctors->len == 0)
        return;
    guint columns = columns_for(correctors->len);
    PcsDrawing *drawing = add_panelled(drawings, "scores", "Scores", step, columns);
    g_string_assign(drawing->caption,
                    "How many times closer to the population each correction came than the sample "
                    "was, on a logarithmic scale. Right of the dashed line, it helped.");
    guint per_metric = (correctors->len + columns - 1) / columns * columns;
    for (guint m = 0; m < metrics->len; m++)
        for (guint c = 0; c < correctors->len; c++)
            draw_histogram(
                drawing,
                pcs_box_panel(drawing, 6, m * per_metric + c, columns, correctors->pdata[c]),
                scores, metrics->pdata[m], correctors->pdata[c]);
}

void pcs_chart_comparison(GPtrArray *drawings, const PcsSection *comparison)
{
    draw_bias(drawings, comparison);
    draw_distributions(drawings, comparison);
    draw_scores(drawings, comparison);
}
