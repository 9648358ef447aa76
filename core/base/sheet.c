#include "base/results.h"

#include <math.h>
#include <string.h>

typedef union {
    double number;
    const char *text;
} Cell;

typedef struct {
    const char *name;
    gboolean is_text;
} Column;

struct PcsSheet {
    const char *name;
    GStringChunk *texts; /* each distinct text once */
    GArray *columns;     /* Column */
    Cell *cells;         /* by rows */
    gsize filled, capacity;
};

PcsSheet *pcs_sheet_new(const char *name, const char *header)
{
    PcsSheet *sheet = g_new0(PcsSheet, 1);
    sheet->texts = g_string_chunk_new(1024);
    sheet->name = g_string_chunk_insert(sheet->texts, name);
    sheet->columns = g_array_new(FALSE, FALSE, sizeof(Column));
    g_auto(GStrv) names = g_strsplit(header ? header : "", ",", 0);
    for (char **column = names; *column; column++) {
        const gboolean is_text = **column == '$';
        pcs_sheet_add_column(sheet, *column + is_text, is_text);
    }
    return sheet;
}

void pcs_sheet_free(PcsSheet *sheet)
{
    g_string_chunk_free(sheet->texts);
    g_array_unref(sheet->columns);
    g_free(sheet->cells);
    g_free(sheet);
}

void pcs_sheet_add_column(PcsSheet *sheet, const char *name, gboolean is_text)
{
    const Column column = {g_string_chunk_insert(sheet->texts, name), is_text};
    g_array_append_val(sheet->columns, column);
}

static Cell *next_cells(PcsSheet *sheet, gsize count)
{
    if (sheet->filled + count > sheet->capacity) {
        sheet->capacity = MAX(sheet->filled + count, sheet->capacity + sheet->capacity / 4 + 256);
        sheet->cells = g_renew(Cell, sheet->cells, sheet->capacity);
    }
    sheet->filled += count;
    return sheet->cells + sheet->filled - count;
}

void pcs_sheet_put(PcsSheet *sheet, double value)
{
    next_cells(sheet, 1)->number = value;
}

void pcs_sheet_put_many(PcsSheet *sheet, const double *values, gsize count)
{
    if (count > 0)
        memcpy(next_cells(sheet, count), values, count * sizeof(Cell));
}

void pcs_sheet_put_text(PcsSheet *sheet, const char *text)
{
    const gsize columns = sheet->columns->len;
    Cell *cell = next_cells(sheet, 1);
    if (!text)
        text = "";
    /* Most texts repeat the cell above, which is quicker to try than the hash table. */
    const char *above = sheet->filled > columns ? (cell - columns)->text : NULL;
    cell->text =
        above && strcmp(above, text) == 0 ? above : g_string_chunk_insert_const(sheet->texts, text);
}

const char *pcs_sheet_name(const PcsSheet *sheet)
{
    return sheet->name;
}

gsize pcs_sheet_rows(const PcsSheet *sheet)
{
    return sheet->columns->len ? sheet->filled / sheet->columns->len : 0;
}

gsize pcs_sheet_columns(const PcsSheet *sheet)
{
    return sheet->columns->len;
}

const char *pcs_sheet_column_name(const PcsSheet *sheet, gsize column)
{
    return column < sheet->columns->len ? g_array_index(sheet->columns, Column, column).name : NULL;
}

gboolean pcs_sheet_is_text(const PcsSheet *sheet, gsize column)
{
    return column < sheet->columns->len && g_array_index(sheet->columns, Column, column).is_text;
}

gssize pcs_sheet_find(const PcsSheet *sheet, const char *column)
{
    for (guint i = 0; i < sheet->columns->len; i++)
        if (strcmp(g_array_index(sheet->columns, Column, i).name, column) == 0)
            return i;
    return -1;
}

static const Cell *cell_at(const PcsSheet *sheet, gsize row, gssize column, gboolean is_text)
{
    const gsize columns = sheet->columns->len, index = row * columns + column;
    if ((gsize)column >= columns || row >= sheet->filled || index >= sheet->filled ||
        !g_array_index(sheet->columns, Column, column).is_text != !is_text)
        return NULL;
    return &sheet->cells[index];
}

double pcs_sheet_number(const PcsSheet *sheet, gsize row, gssize column)
{
    const Cell *cell = cell_at(sheet, row, column, FALSE);
    return cell ? cell->number : NAN;
}

const char *pcs_sheet_text(const PcsSheet *sheet, gsize row, gssize column)
{
    const Cell *cell = cell_at(sheet, row, column, TRUE);
    return cell ? cell->text : NULL;
}
