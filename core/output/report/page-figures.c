/* The page's figures, a section for each topic, and the links to its sections. */
#include "output/report/charts.h"
#include "output/report/page.h"

static const char *const TOPICS[] = {PCS_TOPIC_MAP, PCS_TOPIC_COORDINATES, PCS_TOPIC_EIGENVALUES,
                                     PCS_TOPIC_SIMULATIONS};

static gboolean has_topic(const PcsPage *page, const char *topic)
{
    for (guint i = 0; i < page->drawings->len; i++)
        if (g_str_equal(((const PcsDrawing *)page->drawings->pdata[i])->topic, topic))
            return TRUE;
    return FALSE;
}

static void append_link(GString *out, const char *heading)
{
    g_autofree char *id = g_ascii_strdown(heading, -1);
    g_string_append_printf(out, "<a href=\"#%s\">%s</a>\n", id, heading);
}

void pcs_page_contents(GString *out, const PcsPage *page)
{
    append_link(out, "Verdict");
    for (gsize i = 0; i < G_N_ELEMENTS(TOPICS); i++)
        if (has_topic(page, TOPICS[i]))
            append_link(out, TOPICS[i]);
    append_link(out, "Tables");
    append_link(out, "Methods");
    append_link(out, "Pipeline");
}

/* `map` is NULL for a chart. */
static void append_figure(GString *out, const PcsDrawing *drawing, const PcsMap *map)
{
    pcs_markup(out, "<figure data-name=\"%s\" style=\"--width: %.0fpx\"", drawing->name,
               drawing->width);
    if (map)
        g_string_append_printf(out, " data-view=\"%u\" data-plane=\"%u\" data-step=\"%d\"",
                               map->view, map->plane, map->step);
    if (drawing->width >= PCS_WIDTH_WIDE)
        g_string_append(out, " class=\"wide\"");
    g_string_append(out, "><div class=\"canvas\">");
    pcs_drawing_print(drawing, out);
    pcs_markup(out, "</div><figcaption><b>%s.</b> %s</figcaption></figure>\n", drawing->title,
               drawing->caption->str);
}

static void append_plane(GString *out, const PcsPage *page, guint plane)
{
    g_string_append(out, "<div class=\"gallery\">\n");
    for (guint i = 0; i < page->maps->len; i++) {
        const PcsMap *map = &g_array_index(page->maps, PcsMap, i);
        if (map->plane == plane)
            append_figure(out, map->drawing, map);
    }
    g_string_append(out, "</div>\n");
}

/* As a reader without script sees them: the first plane, and the others folded away. */
static void append_maps(GString *out, const PcsPage *page)
{
    const PcsAtlas *atlas = page->atlas;
    double possible = atlas->axes * (atlas->axes - 1.0) / 2;
    if (atlas->planes->len < possible)
        g_string_append_printf(out,
                               "<p class=\"hint\">The first %u of the %.0f planes are drawn; the "
                               "CSV files hold them all.</p>\n",
                               atlas->planes->len, possible);
    append_plane(out, page, 0);
    for (guint plane = 1; plane < atlas->planes->len; plane++) {
        PcsPlane axes = g_array_index(atlas->planes, PcsPlane, plane);
        g_string_append_printf(out, "<details><summary>Axes %d and %d</summary>\n", axes.x, axes.y);
        append_plane(out, page, plane);
        g_string_append(out, "</details>\n");
    }
}

static void append_charts(GString *out, const PcsPage *page, const char *topic)
{
    g_string_append(out, "<div class=\"gallery\">\n");
    for (guint i = 0; i < page->drawings->len; i++) {
        const PcsDrawing *drawing = page->drawings->pdata[i];
        if (g_str_equal(drawing->topic, topic))
            append_figure(out, drawing, NULL);
    }
    g_string_append(out, "</div>\n");
}

void pcs_page_figures(GString *out, const PcsPage *page)
{
    for (gsize i = 0; i < G_N_ELEMENTS(TOPICS); i++) {
        if (!has_topic(page, TOPICS[i]))
            continue;
        g_autofree char *id = g_ascii_strdown(TOPICS[i], -1);
        g_string_append_printf(out, "<section id=\"%s\">\n<h2>%s</h2>\n", id, TOPICS[i]);
        if (g_str_equal(TOPICS[i], PCS_TOPIC_MAP))
            append_maps(out, page);
        else
            append_charts(out, page, TOPICS[i]);
        g_string_append(out, "</section>\n");
    }
}
