#include "data/table/spelling.h"

#include "base/format.h"

const char *pcs_spell_level(const PcsTable *table, double value, GString *text)
{
    char digits[PCS_NUMBER_SIZE];
    if (!g_str_is_ascii(text->str)) {
        g_autofree char *composed = g_utf8_normalize(text->str, -1, G_NORMALIZE_NFC);
        return g_string_assign(text, composed)->str;
    }
    /* Codes such as 007 or 12E3 stay as typed, and so does a value label. */
    if (value != floor(value) || fabs(value) >= 1e15 ||
        (!strchr(text->str, table->notation.decimal) && !strchr(text->str, '+')) ||
        pcs_cell_value(text->str, text->len, table->notation) != value)
        return text->str;
    pcs_format_exact(value, digits);
    return g_string_assign(text, digits)->str;
}

static char *essence_of(const char *level)
{
    g_autofree char *plain =
        g_str_is_ascii(level) ? NULL : g_utf8_normalize(level, -1, G_NORMALIZE_NFKC);
    char *folded = plain ? g_utf8_casefold(plain, -1) : g_ascii_strdown(level, -1), *out = folded;
    for (const char *at = folded; *at; at++)
        if (!g_ascii_isspace(*at) && (*at != '.' || at[1]))
            *out++ = *at;
    *out = '\0';
    return folded;
}

static void warn_of_twins(const PcsReading *reading, const char *name, char *const *levels,
                          gsize count)
{
    g_autoptr(GHashTable) seen = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    for (gsize k = 0; k < count; k++) {
        g_autofree char *essence = essence_of(levels[k]);
        const char *twin = g_hash_table_lookup(seen, essence);
        if (twin) {
            pcs_results_warn(reading->results,
                             "'%s' and '%s' in column '%s' were kept apart. If they mean the same, "
                             "spell them alike.",
                             pcs_excerpt(twin, -1).text, pcs_excerpt(levels[k], -1).text, name);
            return;
        }
        g_hash_table_insert(seen, g_steal_pointer(&essence), levels[k]);
    }
}

static void warn_of_strays(const PcsTable *table, gsize column, const char *name)
{
    enum { RARE = 20, FEW = 2 };
    const gsize *cells = table->columns[column].cells, words = cells[PCS_CELL_TEXT];
    if (words == 0 || words > FEW || RARE * words > cells[PCS_CELL_NUMBER])
        return;
    gsize row = 0;
    while (pcs_cell_kind(pcs_table_value(table, row, column)) != PCS_CELL_TEXT)
        row++;
    pcs_results_warn(table->reading->results,
                     "Column '%s' holds numbers, yet has '%s' on line %zu, which counts as a "
                     "category of its own. Correct it if it is a slip.",
                     name, pcs_table_excerpt(table, row, column).text,
                     pcs_table_line(table, row, column));
}

void pcs_warn_of_spellings(const PcsTable *table, gsize column, char *const *levels, gsize count)
{
    enum { MOST_WARNINGS = 20, MOST_COMPARED = 100000 };
    const PcsExcerpt name = pcs_excerpt(table->columns[column].name, -1);
    if (table->reading->results->warnings->len >= MOST_WARNINGS)
        return;
    warn_of_twins(table->reading, name.text, levels, MIN(count, MOST_COMPARED));
    warn_of_strays(table, column, name.text);
}
