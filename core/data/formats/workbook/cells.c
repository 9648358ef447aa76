/* A worksheet's cells, written out as a grid. */
#include "base/format.h"
#include "data/formats/date.h"
#include "data/formats/workbook/book.h"
#include "data/table/number.h"

#include <float.h>

enum { MOST_COLUMNS = 16384, MOST_ROWS = 1 << 30 };

typedef enum { NUMBER, SHARED, BOOLEAN, TEXT } Type;

typedef struct {
    const PcsBook *book;
    PcsCells *cells;
    PcsGridWriter writer;
    guint8 hidden[MOST_COLUMNS + 1]; /* for each column, until it is counted */
    gsize row, column;               /* from 1 */
    gboolean in_data, row_hidden;
    /* Of the open cell: */
    Type type;
    PcsStyle style;
    gboolean has_formula;
    PcsRichText value;
} Sheet;

static gboolean refuse_damage(const Sheet *sheet, const char *cause, GError **error)
{
    return pcs_refuse(sheet->book->reading, sheet->row, error,
                      "the sheet is damaged: %s; open it in a spreadsheet and save it again",
                      cause);
}

static guint64 count_of(const PcsXmlElement *element, const char *key)
{
    return g_ascii_strtoull(pcs_xml_attribute(element, key), NULL, 10);
}

static gboolean open_row(Sheet *sheet, const PcsXmlElement *element, GError **error)
{
    const guint64 row = *pcs_xml_attribute(element, "r") ? count_of(element, "r") : sheet->row + 1;
    if (row <= sheet->row || row > MOST_ROWS || sheet->writer.text.size > sheet->writer.start)
        return refuse_damage(sheet, "its rows are out of order", error);
    sheet->row = row;
    sheet->column = 0;
    sheet->row_hidden = pcs_xml_flag(element, "hidden");
    return TRUE;
}

static gboolean open_cell(Sheet *sheet, const PcsXmlElement *element, GError **error)
{
    const PcsBuffer *styles = &sheet->book->styles;
    const char *type = pcs_xml_attribute(element, "t"), *at = pcs_xml_attribute(element, "r");
    const guint64 style = count_of(element, "s");
    gsize column = *at ? 0 : sheet->column + 1;
    for (; g_ascii_isalpha(*at) && column <= MOST_COLUMNS; at++)
        column = 26 * column + g_ascii_toupper(*at) - 'A' + 1;
    if (column <= sheet->column || column > MOST_COLUMNS ||
        (*at && g_ascii_strtoull(at, NULL, 10) != sheet->row))
        return refuse_damage(sheet, "a cell is out of its place", error);
    sheet->column = column;
    sheet->type = !*type || strcmp(type, "n") == 0 ? NUMBER
                  : strcmp(type, "s") == 0         ? SHARED
                  : strcmp(type, "b") == 0         ? BOOLEAN
                                                   : TEXT;
    sheet->style = style < styles->size ? (PcsStyle)styles->data[style] : PCS_STYLE_NUMBER;
    sheet->has_formula = FALSE;
    g_string_truncate(sheet->value.text, 0);
    return TRUE;
}

static void hide_columns(Sheet *sheet, const PcsXmlElement *element)
{
    const guint64 first = count_of(element, "min"), last = count_of(element, "max");
    if (pcs_xml_flag(element, "hidden") && first <= last && last <= MOST_COLUMNS)
        memset(sheet->hidden + first, TRUE, last - first + 1);
}

static gboolean open_element(gpointer data, const PcsXmlElement *element, GError **error)
{
    Sheet *sheet = data;
    if (sheet->in_data && strcmp(element->name, "c") == 0)
        return open_cell(sheet, element, error);
    if (sheet->in_data && strcmp(element->name, "row") == 0)
        return open_row(sheet, element, error);
    if (strcmp(element->name, "col") == 0)
        hide_columns(sheet, element);
    sheet->in_data |= strcmp(element->name, "sheetData") == 0;
    pcs_rich_text_open(&sheet->value, element->name);
    return TRUE;
}

static PcsDateText date_of(const Sheet *sheet, double days)
{
    if (sheet->style == PCS_STYLE_TIME)
        return pcs_duration_text(days * PCS_SECONDS_A_DAY);
    if (sheet->book->from_1904)
        return pcs_date_text(1904, days * PCS_SECONDS_A_DAY);
    /* Day 1 is the first of January 1900, and day 60 a leap day that never was. */
    return pcs_date_text(1900, (days - (days > 60 ? 2 : 1)) * PCS_SECONDS_A_DAY);
}

static gboolean write_cell(Sheet *sheet, const char *text, gboolean quoted, GError **error)
{
    PcsCells *cells = sheet->cells;
    if (!*text)
        return TRUE;
    if (sheet->column == 0 || (sheet->writer.filled && sheet->column <= sheet->writer.fields))
        return refuse_damage(sheet, "a cell is out of its place", error);
    cells->first_column = MIN(cells->first_column, sheet->column);
    cells->last_column = MAX(cells->last_column, sheet->column);
    cells->hidden_columns += sheet->hidden[sheet->column];
    sheet->hidden[sheet->column] = FALSE;
    return pcs_grid_write(&sheet->writer, sheet->column - 1, text, quoted, error);
}

static gboolean write_number(Sheet *sheet, const char *text, GError **error)
{
    const gsize length = strlen(text);
    const double value = pcs_cell_value(text, length, (PcsNotation){'.'});
    if (isnan(value))
        return write_cell(sheet, text, TRUE, error);
    sheet->cells->zero_formulas += sheet->has_formula && value == 0;
    if (sheet->style != PCS_STYLE_NUMBER)
        return write_cell(sheet, date_of(sheet, value).text, TRUE, error);
    /* As a name or a label, the 0.1 that was typed must not be 0.10000000000000001. */
    char shorter[PCS_NUMBER_SIZE];
    if (length > DBL_DIG && (strstr(text, "00000") || strstr(text, "99999")))
        text = pcs_format_exact(value, shorter) < length ? shorter : text;
    return write_cell(sheet, text, FALSE, error);
}

static gboolean close_cell(Sheet *sheet, GError **error)
{
    const PcsBook *book = sheet->book;
    const char *text = sheet->value.text->str;
    guint64 index;
    if (!*text && sheet->has_formula && sheet->type != TEXT)
        return pcs_refuse(book->reading, sheet->row, error,
                          "the formula in column %zu has no stored result; open the workbook in a "
                          "spreadsheet and save it, so that formulas are worked out",
                          sheet->column);
    if (!*text || sheet->type == TEXT)
        return write_cell(sheet, text, TRUE, error);
    if (sheet->type == BOOLEAN)
        return write_cell(sheet, strchr("0f", *text) ? "FALSE" : "TRUE", TRUE, error);
    if (sheet->type == NUMBER)
        return write_number(sheet, text, error);
    if (!g_ascii_string_to_unsigned(text, 10, 0, G_MAXUINT64, &index, NULL) ||
        index >= book->starts.size / sizeof(gsize))
        return refuse_damage(sheet, "a cell's text is missing", error);
    return write_cell(sheet, book->strings.data + ((const gsize *)book->starts.data)[index], TRUE,
                      error);
}

static gboolean close_element(gpointer data, const char *name, const char *text, GError **error)
{
    Sheet *sheet = data;
    if (!sheet->in_data)
        return TRUE;
    if (strcmp(name, "c") == 0)
        return close_cell(sheet, error);
    if (strcmp(name, "v") == 0)
        pcs_rich_text_append(&sheet->value, text);
    if (strcmp(name, "row") == 0) {
        sheet->cells->hidden_rows += sheet->row_hidden && sheet->writer.filled;
        return pcs_grid_end_record(&sheet->writer, sheet->row, error);
    }
    sheet->has_formula |= strcmp(name, "f") == 0;
    sheet->in_data = strcmp(name, "sheetData") != 0;
    pcs_rich_text_close(&sheet->value, name, text);
    return TRUE;
}

gboolean pcs_book_read_cells(const PcsBook *book, const PcsWorksheet *worksheet, PcsCells *cells,
                             GError **error)
{
    g_autoptr(GString) text = g_string_new(NULL);
    g_autofree Sheet *sheet = g_new(Sheet, 1);
    *cells = (PcsCells){.first_column = MOST_COLUMNS};
    *sheet = (Sheet){book, cells, {book->reading}, .value = {text}};
    const gboolean parsed =
        pcs_xml_parse(book->reading, book->zip, worksheet->member,
                      &(PcsXmlHandler){open_element, close_element}, sheet, error);
    if (parsed)
        pcs_grid_finish(&sheet->writer, &cells->grid);
    pcs_grid_writer_clear(&sheet->writer);
    return parsed;
}
