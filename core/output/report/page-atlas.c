/* The points and regions that the page's script needs; assets/atlas.js unpacks them. Written by
 * hand, since JSON-GLib gives every number 17 digits and leaves "</script>" as it is. */
#include "output/report/lookup.h"
#include "output/report/page.h"
#include "output/report/words.h"

/* Past this size, only the points that have a marker are added. */
#define BYTE_BUDGET 2900000
#define PLACE_DIGITS 5
#define FIGURE_DIGITS 3

static void put_text(GString *out, const char *text)
{
    g_autofree char *plain = pcs_words_plain(text);
    g_string_append_c(out, '"');
    for (const char *at = plain; *at; at++)
        if (*at == '"' || *at == '\\' || *at == '<')
            g_string_append_printf(out, "\\u%04x", *at);
        else
            g_string_append_c(out, *at);
    g_string_append(out, "\",");
}

static void put_number(GString *out, double value, int digits)
{
    char text[PCS_NUMBER_SIZE] = "null,";
    if (isfinite(value))
        g_snprintf(text, sizeof text, "%.*g,", digits, value);
    g_string_append(out, text);
}

/* Every value is followed by a comma, which the closing bracket takes back. */
static void close_with(GString *out, const char *bracket)
{
    g_string_truncate(out, out->len - (out->str[out->len - 1] == ','));
    g_string_append(out, bracket);
}

static void put_ellipse(GString *out, const PcsAtlas *atlas, guint step, guint plane, guint point)
{
    PcsEllipse ellipse;
    if (!pcs_atlas_ellipse(atlas, step, plane, point, &ellipse)) {
        g_string_append(out, "0,");
        return;
    }
    g_string_append_c(out, '[');
    put_number(out, ellipse.x, PLACE_DIGITS);
    put_number(out, ellipse.y, PLACE_DIGITS);
    put_number(out, ellipse.major, PLACE_DIGITS - 1);
    put_number(out, ellipse.minor, PLACE_DIGITS - 1);
    put_number(out, ellipse.degrees, PLACE_DIGITS - 1);
    g_string_append(out, ellipse.holds_origin ? "1]," : "0],");
}

static void put_hull(GString *out, const PcsAtlas *atlas, guint step, guint plane, guint point)
{
    const PcsSheet *hulls = pcs_find_sheet(atlas->steps->pdata[step], "hulls");
    gsize row = pcs_row_of(atlas->hulls->pdata[step * atlas->planes->len + plane], point);
    if (row == G_MAXSIZE) {
        g_string_append(out, "0,");
        return;
    }
    g_string_append_c(out, '[');
    do {
        g_string_append_c(out, '[');
        put_number(out, pcs_cell(hulls, row, "x"), PLACE_DIGITS - 1);
        put_number(out, pcs_cell(hulls, row, "y"), PLACE_DIGITS - 1);
        close_with(out, "],");
        row++;
    } while (pcs_cell(hulls, row, "vertex") > pcs_cell(hulls, row - 1, "vertex"));
    close_with(out, "],");
}

typedef void (*PutRegion)(GString *out, const PcsAtlas *atlas, guint step, guint plane,
                          guint point);

static void put_regions(GString *out, const PcsAtlas *atlas, guint point, PutRegion put)
{
    g_string_append_c(out, '[');
    for (guint step = 0; step < atlas->steps->len; step++)
        for (guint plane = 0; plane < atlas->planes->len; plane++)
            put(out, atlas, step, plane, point);
    close_with(out, "],");
}

static void put_point(GString *out, const PcsAtlas *atlas, PcsRanked ranked)
{
    guint point = ranked.point;
    g_string_append_printf(out, "\n[%u,%u,", point, ranked.group);
    put_text(out, pcs_atlas_label(atlas, point));
    gboolean weighted = !pcs_figure_is(atlas->analysis, "method", "pca");
    put_number(out, weighted ? pcs_cell(atlas->points, point, "mass") : NAN, FIGURE_DIGITS);
    g_string_append_c(out, '[');
    for (int axis = 1; axis <= g_array_index(atlas->planes, PcsPlane, atlas->planes->len - 1).y;
         axis++) {
        put_number(out, pcs_atlas_value(atlas, point, PCS_COORDINATE, axis), PLACE_DIGITS);
        put_number(out, 100 * pcs_atlas_value(atlas, point, PCS_CONTRIBUTION, axis), FIGURE_DIGITS);
        put_number(out, round(100 * pcs_atlas_value(atlas, point, PCS_COS2, axis)) / 100, 3);
    }
    close_with(out, "],");
    put_regions(out, atlas, point, put_ellipse);
    put_regions(out, atlas, point, put_hull);
    close_with(out, "],");
}

static void put_groups(GString *out, const PcsAtlas *atlas)
{
    for (guint i = 0; i < atlas->groups->len; i++) {
        const PcsGroup *group = &g_array_index(atlas->groups, PcsGroup, i);
        PcsStyle style = group->style;
        g_string_append_printf(out,
                               "{\"name\":\"%s%s\",\"view\":%u,\"count\":%u,\"colour\":\"%s\","
                               "\"outline\":\"%s\",\"hollow\":%d,\"dash\":\"%s\"},",
                               group->supplementary ? "supplementary " : "", group->one,
                               group->view, group->points->len, style.colour,
                               pcs_shape_outline(style.shape), style.hollow,
                               style.dash ? style.dash : "none");
    }
}

static void put_choices(GString *out, const PcsAtlas *atlas)
{
    g_string_append(out, "\"views\":[");
    for (guint i = 0; i < atlas->views->len; i++)
        put_text(out, g_array_index(atlas->views, PcsView, i).title);
    close_with(out, "],\"planes\":[");
    for (guint i = 0; i < atlas->planes->len; i++) {
        PcsPlane plane = g_array_index(atlas->planes, PcsPlane, i);
        g_string_append_printf(out, "[%d,%d],", plane.x, plane.y);
    }
    close_with(out, "],\"steps\":[");
    for (guint i = 0; i < atlas->steps->len; i++) {
        const PcsSection *step = atlas->steps->pdata[i];
        g_string_append(out, "{\"name\":");
        put_text(out, step->name);
        g_string_append_printf(out, "\"level\":\"%s\"},",
                               pcs_words_level(pcs_find_figure(step, "level")).text);
    }
    close_with(out, "],");
}

void pcs_page_atlas(GString *out, const PcsPage *page)
{
    const PcsAtlas *atlas = page->atlas;
    gsize start = out->len;
    g_string_append_c(out, '{');
    put_choices(out, atlas);
    g_string_append(out, "\"groups\":[");
    put_groups(out, atlas);
    close_with(out, "],\"points\":[");
    for (guint i = 0; i < atlas->ranking->len && page->maps->len > 0; i++) {
        PcsRanked ranked = g_array_index(atlas->ranking, PcsRanked, i);
        if (page->marked[ranked.point] || out->len - start < BYTE_BUDGET)
            put_point(out, atlas, ranked);
    }
    close_with(out, "]}");
}
