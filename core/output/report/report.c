/* Draws every figure that the results allow, and hands them and the page to the sink. */
#include "output/report.h"

#include "output/report/charts.h"
#include "output/report/lookup.h"
#include "output/report/page.h"

#include <locale.h>

static void draw_charts(GPtrArray *drawings, const PcsResults *results, const PcsAtlas *atlas)
{
    pcs_chart_coordinates(drawings, atlas);
    pcs_chart_scree(drawings, results);
    for (guint i = 0; i < results->sections->len; i++) {
        const PcsSection *step = results->sections->pdata[i];
        if (g_str_equal(step->kind, "intervals"))
            pcs_chart_shares(drawings, step);
        else if (g_str_equal(step->kind, "correction"))
            pcs_chart_correction(drawings, step);
        else if (g_str_equal(step->kind, "sweep"))
            pcs_chart_sweep(drawings, step);
        else if (g_str_equal(step->kind, "coverage"))
            pcs_chart_coverage(drawings, step, atlas->analysis);
        else if (g_str_equal(step->kind, "comparison"))
            pcs_chart_comparison(drawings, step);
    }
}

static gboolean write_files(const PcsResults *results, PcsJob *job, PcsFileSink sink, gpointer data,
                            GError **error)
{
    g_autoptr(PcsAtlas) atlas = pcs_atlas_new(results);
    g_autoptr(GPtrArray) drawings = pcs_drawings_new();
    g_autofree gboolean *marked = g_new0(gboolean, pcs_find_rows(atlas->points));
    g_autoptr(GArray) maps = pcs_maps_draw(drawings, atlas, marked);
    draw_charts(drawings, results, atlas);

    g_autoptr(GString) text = g_string_new("");
    for (guint i = 0; i < drawings->len; i++) {
        const PcsDrawing *drawing = drawings->pdata[i];
        g_autofree char *file = g_strconcat(drawing->name, ".svg", NULL);
        pcs_drawing_print(drawing, g_string_truncate(text, 0));
        if (!pcs_job_proceed(job, error) || !sink(data, file, text->str, text->len, error))
            return FALSE;
    }
    pcs_page_print(g_string_truncate(text, 0), &(PcsPage){results, atlas, drawings, maps, marked});
    return sink(data, "report.html", text->str, text->len, error);
}

gboolean pcs_report_write(const PcsResults *results, PcsJob *job, PcsFileSink sink, gpointer data,
                          GError **error)
{
    /* SVG and JSON want decimal points, whatever the calling program's locale. */
    locale_t plain = newlocale(LC_ALL_MASK, "C", (locale_t)0), callers = uselocale(plain);
    gboolean written = write_files(results, job, sink, data, error);
    uselocale(callers);
    freelocale(plain);
    return written;
}
