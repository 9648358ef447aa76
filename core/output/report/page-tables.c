/* The page's tables: the headlines, then each sheet that a person would read, folded away. */
#include "output/report/listing.h"
#include "output/report/lookup.h"
#include "output/report/page.h"
#include "output/report/words.h"

#define MOST_ROWS 300
#define FEWEST_ROWS 20
#define MOST_CELLS 4000

static const struct {
    const char *sheet, *title;
    const char *statistic; /* if not NULL, only its rows */
} SHEETS[] = {
    {"eigenvalues", "Eigenvalues"},
    {"points", "Points"},
    {"coordinates", "Coordinates with their intervals"},
    {"regions", "Regions"},
    {"axes", "Stability of the axes"},
    {"intervals", "Intervals for eigenvalues", "eigenvalue"},
    {"intervals", "Intervals for shares", "share"},
    {"intervals", "Intervals for cumulative shares", "cumulative"},
    {"dimension", "Axes against noise"},
    {"spectrum", "Corrected spectrum"},
    {"distances", "Distances between spectra"},
    {"sweep", "Global variance"},
    {"coverage", "Coverage of each point"},
    {"bias", "Bias of the sample spectrum"},
    {"scores", "Scores"},
};

static void append_cell(GString *out, const PcsListing *table, gsize row, gsize column)
{
    g_autofree char *text = pcs_listing_cell(table, row, column);
    if (pcs_sheet_is_text(table->sheet, column))
        pcs_markup(out, "<td class=\"text\" dir=\"auto\">%s", text);
    else
        g_string_append_printf(out, "<td>%s%s", *text == '-' ? "−" : "", text + (*text == '-'));
}

static void append_table(GString *out, const PcsListing *table)
{
    gsize columns = pcs_sheet_columns(table->sheet);
    g_string_append(out, "<div class=\"scroller\"><table>\n<thead><tr>");
    for (gsize column = 0; column < columns; column++) {
        g_autofree char *heading = pcs_listing_heading(table, column);
        g_string_append(out,
                        pcs_sheet_is_text(table->sheet, column) ? "<th class=\"text\">" : "<th>");
        pcs_markup(out, "%s", heading);
    }
    g_string_append(out, "</thead>\n<tbody>");
    for (gsize row = 0; row < table->rows->len; row++) {
        g_string_append(out, "\n<tr>");
        for (gsize column = 0; column < columns; column++)
            append_cell(out, table, row, column);
    }
    g_string_append(out, "</tbody></table></div>\n");
}

static void append_headlines(GString *out, const PcsResults *results)
{
    g_autoptr(PcsResults) headlines = pcs_headlines(results);
    g_string_append(out, "<div class=\"headlines\">\n");
    for (guint i = 0; i < headlines->sections->len; i++) {
        const PcsSection *headline = headlines->sections->pdata[i];
        g_autoptr(PcsListing) table = pcs_listing_new(headline->sheets->pdata[0], NULL, G_MAXSIZE);
        double total = pcs_find_figure(headline, "total");
        pcs_markup(out, "<div class=\"headline\"><h3>%s", headline->name);
        if (total > table->rows->len)
            g_string_append_printf(out, " <span class=\"hint\">%u of %s</span>", table->rows->len,
                                   pcs_counted(total).text);
        g_string_append(out, "</h3>\n");
        append_table(out, table);
        g_string_append(out, "</div>\n");
    }
    g_string_append(out, "</div>\n");
}

static int by_row(gconstpointer a, gconstpointer b)
{
    gsize left = *(const gsize *)a, right = *(const gsize *)b;
    return (left > right) - (left < right);
}

static int by_rank(gconstpointer a, gconstpointer b, gpointer data)
{
    const guint *ranks = data;
    guint left = ranks[*(const gsize *)a], right = ranks[*(const gsize *)b];
    return (left > right) - (left < right);
}

/* Cuts the rows to those of the leading points, in the sheet's order. */
static void keep_leading_points(GArray *rows, guint most, const PcsAtlas *atlas,
                                const PcsSheet *sheet)
{
    g_autofree guint *ranks = g_new(guint, pcs_sheet_rows(sheet));
    for (gsize row = 0; row < pcs_sheet_rows(sheet); row++) {
        gssize point = pcs_atlas_find(atlas, pcs_cell_text(sheet, row, "set"),
                                      pcs_cell_text(sheet, row, "label"));
        ranks[row] = point < 0 ? G_MAXUINT : atlas->rank_of[point];
    }
    g_array_sort_with_data(rows, by_rank, ranks);
    g_array_sort(g_array_set_size(rows, most), by_row);
}

static void append_sheet(GString *out, const PcsAtlas *atlas, const PcsSection *section, gsize kind)
{
    const PcsSheet *sheet = pcs_find_sheet(section, SHEETS[kind].sheet);
    g_autoptr(GArray) rows = g_array_new(FALSE, FALSE, sizeof(gsize));
    for (gsize row = 0; row < pcs_find_rows(sheet); row++)
        if (!SHEETS[kind].statistic || pcs_cell_is(sheet, row, "statistic", SHEETS[kind].statistic))
            g_array_append_val(rows, row);
    guint total = rows->len;
    if (total == 0)
        return;
    guint most = CLAMP(MOST_CELLS / pcs_sheet_columns(sheet), FEWEST_ROWS, MOST_ROWS);
    gboolean of_points = pcs_sheet_find(sheet, "label") >= 0;
    if (total > most && of_points)
        keep_leading_points(rows, most, atlas, sheet);
    g_array_set_size(rows, MIN(total, most));

    const char *step = section->name;
    pcs_markup(out, "<details><summary>%s%s%s <span class=\"hint\">%s%s%s.csv</span></summary>\n",
               SHEETS[kind].title, *step ? ", step " : "", step, step, *step ? "/" : "",
               SHEETS[kind].sheet);
    if (total > most)
        g_string_append_printf(out, "<p class=\"hint\">%u of the file's %s rows: %s.</p>\n", most,
                               pcs_counted(total).text,
                               of_points ? "those of the points that contribute most"
                                         : "the first");
    g_autoptr(PcsListing) table = pcs_listing_new(sheet, g_steal_pointer(&rows), 0);
    append_table(out, table);
    g_string_append(out, "</details>\n");
}

void pcs_page_tables(GString *out, const PcsPage *page)
{
    append_headlines(out, page->results);
    g_string_append(out, "<div class=\"sheets\">\n");
    for (guint i = 0; i < page->results->sections->len; i++)
        for (gsize kind = 0; kind < G_N_ELEMENTS(SHEETS); kind++)
            append_sheet(out, page->atlas, page->results->sections->pdata[i], kind);
    g_string_append(out, "</div>");
}
