/* Parting a record into cells. */
#include "data/table/grid.h"

#include <string.h>

static gboolean is_blank(char c, char separator)
{
    return c == ' ' || (c == '\t' && separator != '\t');
}

static gboolean parts_by_spaces(char separator)
{
    return separator == ' ' || separator == PCS_SEPARATOR_GAP;
}

static const char *skip_blanks(const char *at, const char *end, char separator)
{
    while (at < end && is_blank(*at, separator))
        at++;
    return at;
}

static gboolean ends_cell(const char *at, const char *end, char separator)
{
    if (at < end && parts_by_spaces(separator) && is_blank(*at, separator))
        return TRUE;
    at = skip_blanks(at, end, separator);
    return at == end || *at == separator || *at == '\n';
}

/* R writes a quote inside a cell as \" unless told otherwise; everything else doubles it. */
const char *pcs_closing_quote(const char *open, const char *end, char separator)
{
    for (const char *at = open + 1; at < end && (at = memchr(at, '"', end - at)); at++) {
        const gboolean is_doubled = at + 1 < end && at[1] == '"';
        if (at[-1] == '\\' &&
            (is_doubled ? ends_cell(at + 2, end, separator) : !ends_cell(at + 1, end, separator)))
            continue;
        if (!is_doubled)
            return at;
        at++;
    }
    return NULL;
}

static const char *find_separator(const char *at, const char *end, char separator)
{
    if (!parts_by_spaces(separator)) {
        const char *found =
            separator == PCS_SEPARATOR_NONE ? NULL : memchr(at, separator, end - at);
        return found ? found : end;
    }
    for (; at < end; at++)
        if (*at == '\t' || (*at == ' ' && (separator == ' ' || is_blank(at[1], separator))))
            break;
    return at;
}

static gboolean is_hard_space(const char *at)
{
    return at[0] == '\xc2' && at[1] == '\xa0';
}

static PcsCell trimmed(const char *at, const char *end, gboolean quoted)
{
    while (at < end && (g_ascii_isspace(*at) || is_hard_space(at)))
        at += 1 + is_hard_space(at);
    while (at < end && (g_ascii_isspace(end[-1]) || (end - at >= 2 && is_hard_space(end - 2))))
        end -= g_ascii_isspace(end[-1]) ? 1 : 2;
    return (PcsCell){at, end - at, quoted};
}

PcsCursor pcs_grid_cursor(const PcsGrid *grid, gsize record)
{
    const PcsRecord *own = &grid->records[record];
    PcsCursor cursor = {own->text, own->text + own->length, grid->separator};
    while (parts_by_spaces(grid->separator) && is_blank(cursor.end[-1], ' '))
        cursor.end--;
    return cursor;
}

gboolean pcs_cursor_next(PcsCursor *cursor, PcsCell *cell)
{
    const char *end = cursor->end;
    if (cursor->at > end) {
        *cell = (PcsCell){end};
        return FALSE;
    }
    const char separator = cursor->separator;
    const char *at = skip_blanks(cursor->at, end, separator);
    const char *close = at < end && *at == '"' ? pcs_closing_quote(at, end, separator) : NULL;
    const char *stop = find_separator(close ? close + 1 : at, end, separator);
    if (close && skip_blanks(close + 1, stop, separator) == stop)
        *cell = trimmed(at + 1, close, TRUE);
    else
        *cell = trimmed(at, stop, FALSE);
    cursor->at = stop + 1;
    return TRUE;
}

const char *pcs_cell_unquote(PcsCell cell, GString *text)
{
    g_string_append_len(g_string_truncate(text, 0), cell.text, (gssize)cell.length);
    if (!cell.quoted || !memchr(cell.text, '"', cell.length))
        return text->str;
    gsize kept = 0;
    for (const char *at = text->str; *at; at++) {
        at += at[1] == '"' && (at[0] == '"' || (at[0] == '\\' && at[2] != '"'));
        text->str[kept++] = *at;
    }
    return g_string_truncate(text, kept)->str;
}

gboolean pcs_cell_equal(PcsCell a, PcsCell b)
{
    return a.length == b.length && memcmp(a.text, b.text, a.length) == 0;
}
