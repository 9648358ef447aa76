#include "output/csv.h"

#include "base/format.h"
#include "base/tasks.h"

#include <math.h>
#include <string.h>

/* Threads format a round of blocks, which are then written in order. */
enum { BLOCK_CELLS = 8192, ROUND_BLOCKS = 32 };

typedef struct {
    const PcsSheet *sheet;
    gsize first_row, block_rows;
    GString *blocks[ROUND_BLOCKS];
} Round;

gboolean pcs_csv_is_formula(const char *text)
{
    if (*text == '\t' || *text == '\r')
        return TRUE;
    text += strspn(text, " \t\r\n");
    if (*text == '=' || *text == '@')
        return TRUE;
    if (*text != '+' && *text != '-')
        return FALSE;
    /* A label such as -3 is only a number. */
    char *end;
    g_ascii_strtod(text, &end);
    return *end || text[strspn(text, "+-.0123456789")];
}

static void append_text(GString *out, const char *text)
{
    /* Spreadsheets in much of Europe part cells at a semicolon too. */
    const gboolean quoted = strpbrk(text, ",;\t\"\r\n") || *text == ' ';
    if (quoted)
        g_string_append_c(out, '"');
    if (pcs_csv_is_formula(text))
        g_string_append_c(out, '\'');
    for (; *text; text++) {
        if (*text == '"')
            g_string_append_c(out, '"');
        g_string_append_c(out, *text);
    }
    if (quoted)
        g_string_append_c(out, '"');
}

static void append_number(GString *out, double value)
{
    char digits[PCS_NUMBER_SIZE];
    if (isfinite(value))
        g_string_append_len(out, digits, (gssize)pcs_format_exact(value, digits));
}

static void format_block(gpointer data, gsize index)
{
    const Round *round = data;
    const PcsSheet *sheet = round->sheet;
    const gsize first = round->first_row + index * round->block_rows;
    const gsize end = MIN(first + round->block_rows, pcs_sheet_rows(sheet));
    const gssize columns = (gssize)pcs_sheet_columns(sheet);
    /* The strings' headers lie side by side, so threads would fight over their cache line. */
    GString out = *g_string_truncate(round->blocks[index], 0);
    for (gsize row = first; row < end; row++)
        for (gssize column = 0; column < columns; column++) {
            if (pcs_sheet_is_text(sheet, column))
                append_text(&out, pcs_sheet_text(sheet, row, column));
            else
                append_number(&out, pcs_sheet_number(sheet, row, column));
            g_string_append_c(&out, column + 1 < columns ? ',' : '\n');
        }
    *round->blocks[index] = out;
}

static gboolean write_header(const PcsSheet *sheet, PcsByteSink sink, gpointer data, GError **error)
{
    g_autoptr(GString) header = g_string_new(NULL);
    const gsize columns = pcs_sheet_columns(sheet);
    for (gsize column = 0; column < columns; column++) {
        append_text(header, pcs_sheet_column_name(sheet, column));
        g_string_append_c(header, column + 1 < columns ? ',' : '\n');
    }
    return sink(data, header->str, header->len, error);
}

gboolean pcs_csv_write(const PcsSheet *sheet, PcsJob *job, PcsByteSink sink, gpointer data,
                       GError **error)
{
    const gsize rows = pcs_sheet_rows(sheet);
    Round round = {sheet, 0, BLOCK_CELLS / (pcs_sheet_columns(sheet) + 1) + 1};
    for (gsize i = 0; i < ROUND_BLOCKS; i++)
        round.blocks[i] = g_string_new(NULL);
    gboolean written = write_header(sheet, sink, data, error);
    for (; written && round.first_row < rows; round.first_row += ROUND_BLOCKS * round.block_rows) {
        const gsize blocks = MIN(ROUND_BLOCKS, (rows - round.first_row - 1) / round.block_rows + 1);
        written = pcs_parallel_for(job, blocks, format_block, &round, error);
        for (gsize i = 0; written && i < blocks; i++)
            written = sink(data, round.blocks[i]->str, round.blocks[i]->len, error);
    }
    for (gsize i = 0; i < ROUND_BLOCKS; i++)
        g_string_free(round.blocks[i], TRUE);
    return written;
}
