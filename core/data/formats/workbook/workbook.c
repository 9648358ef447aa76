/* Choosing a workbook's sheet, and finding the table on it. */
#include "base/suggest.h"
#include "base/value.h"
#include "data/formats/formats.h"
#include "data/formats/workbook/book.h"

static const PcsWorksheet *sheet_at(const PcsBook *book, guint index)
{
    return &g_array_index(book->sheets, PcsWorksheet, index);
}

/* A name comes before a number: a sheet may be called 2024, or 1. */
static const PcsWorksheet *find_given(const PcsBook *book, GError **error)
{
    const PcsSettings *data = book->reading->data;
    const char *given = pcs_settings_text(data, "sheet");
    const guint count = book->sheets->len;
    g_autofree const char **names = g_new0(const char *, count + 1);
    for (guint k = 0; k < count; k++) {
        names[k] = sheet_at(book, k)->name;
        g_autofree char *bare = g_strstrip(g_strdup(names[k]));
        if (strcmp(names[k], given) == 0 || g_ascii_strcasecmp(bare, given) == 0)
            return sheet_at(book, k);
    }
    guint64 number;
    if (g_ascii_string_to_unsigned(given, 10, 1, count, &number, NULL))
        return sheet_at(book, number - 1);
    g_autofree char *remedy = pcs_suggest(given, names);
    pcs_settings_set_error(data, "sheet", error, "the workbook has no sheet '%s'; %s", given,
                           remedy);
    return NULL;
}

/* The first visible sheet with rows and columns, which passes over a cover of notes. Failing that,
 * the one with most rows. */
static const PcsWorksheet *read_likeliest(const PcsBook *book, PcsCells *cells, GError **error)
{
    const PcsWorksheet *chosen = sheet_at(book, 0);
    const gboolean one_column_will_do =
        book->reading->layout == PCS_LAYOUT_SPECTRUM || book->reading->layout == PCS_LAYOUT_TEXT;
    for (guint k = 0; k < book->sheets->len; k++) {
        PcsCells own;
        if (sheet_at(book, k)->hidden && book->sheets->len > 1)
            continue;
        if (!pcs_book_read_cells(book, sheet_at(book, k), &own, error))
            return NULL;
        const gboolean is_table =
            own.grid.count > 1 && (own.last_column > own.first_column || one_column_will_do);
        if (!is_table && own.grid.count <= cells->grid.count) {
            pcs_grid_clear(&own.grid);
            continue;
        }
        pcs_grid_clear(&cells->grid);
        *cells = own;
        chosen = sheet_at(book, k);
        if (is_table)
            break;
    }
    return chosen;
}

static void announce_sheet(PcsReading *reading, const PcsBook *book, const PcsWorksheet *sheet)
{
    const PcsExcerpt name = pcs_excerpt(sheet->name, -1);
    g_autofree char *quoted = pcs_value_quote(sheet->name);
    PcsMention others = {0};
    for (guint k = 0; k < book->sheets->len; k++)
        if (sheet_at(book, k) != sheet)
            pcs_mention(&others, sheet_at(book, k)->name);
    pcs_reading_detected(reading, "sheet '%s'", name.text);
    if (others.count > 0 && !pcs_settings_given(reading->data, "sheet"))
        pcs_results_warn(reading->results,
                         "The sheet '%s' was read, and the workbook also has %s. Set 'sheet' to "
                         "choose.",
                         name.text, others.text);
    pcs_settings_fill(reading->data, "sheet", "%s", quoted);
    if (others.count > 0) {
        g_autofree char *file = reading->name;
        reading->name = g_strdup_printf("%s[%s]", file, name.text);
    }
}

static void warn_of_unseen(const PcsBook *book, const PcsCells *cells)
{
    PcsResults *results = book->reading->results;
    if (cells->hidden_rows + cells->hidden_columns > 0)
        pcs_results_warn(results,
                         "The sheet hides %zu row%s and %zu column%s, which were read like the "
                         "rest. Delete any that should not count.",
                         cells->hidden_rows, pcs_plural(cells->hidden_rows), cells->hidden_columns,
                         pcs_plural(cells->hidden_columns));
    if (book->stale && cells->zero_formulas > 0)
        pcs_results_warn(results,
                         "The stored result of %zu formula%s is 0, and may never have been worked "
                         "out. Open the workbook in a spreadsheet and save it.",
                         cells->zero_formulas, pcs_plural(cells->zero_formulas));
}

/* Takes off the rows that `skip-rows` counts, and the empty columns to the left. */
static void crop(PcsCells *cells, gsize skipped)
{
    PcsGrid *grid = &cells->grid;
    gsize kept = 0;
    for (gsize i = 0; i < grid->count; i++) {
        const PcsRecord own = grid->records[i];
        const gsize margin = cells->first_column - 1;
        if (own.line > skipped)
            grid->records[kept++] = (PcsRecord){own.text + margin, own.length - margin, own.line};
    }
    grid->count = kept;
}

PcsTable *pcs_read_workbook(PcsReading *reading, GBytes *bytes, GError **error)
{
    g_auto(PcsBook) book = {0};
    if (!pcs_book_open(&book, reading, bytes, error))
        return NULL;
    PcsCells cells = {0};
    const gboolean is_given = pcs_settings_given(reading->data, "sheet");
    const PcsWorksheet *sheet =
        is_given ? find_given(&book, error) : read_likeliest(&book, &cells, error);
    PcsTable *table = NULL;
    if (sheet && (!is_given || pcs_book_read_cells(&book, sheet, &cells, error))) {
        announce_sheet(reading, &book, sheet);
        warn_of_unseen(&book, &cells);
        crop(&cells, pcs_settings_integer(reading->data, "skip-rows"));
        table = pcs_table_from_grid(&cells.grid, NULL, reading, error);
    }
    pcs_grid_clear(&cells.grid);
    return table;
}
