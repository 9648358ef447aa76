#include "data/table/factor.h"

#include "base/tasks.h"
#include "data/table/spelling.h"

enum { SMALL_CODES = 256, ROWS_BETWEEN_CHECKS = 1 << 14 };

guint32 pcs_vocabulary_find(const PcsVocabulary *vocabulary, const char *text)
{
    return vocabulary->codes ? GPOINTER_TO_UINT(g_hash_table_lookup(vocabulary->codes, text)) - 1
                             : PCS_NO_LEVEL;
}

guint32 pcs_vocabulary_add(PcsVocabulary *vocabulary, const char *text)
{
    if (!vocabulary->codes)
        *vocabulary = (PcsVocabulary){g_hash_table_new(g_str_hash, g_str_equal),
                                      g_ptr_array_new_with_free_func(g_free)};
    const guint32 code = pcs_vocabulary_find(vocabulary, text);
    if (code != PCS_NO_LEVEL)
        return code;
    char *copy = g_strdup(text);
    g_ptr_array_add(vocabulary->texts, copy);
    g_hash_table_insert(vocabulary->codes, copy, GUINT_TO_POINTER(vocabulary->texts->len));
    return vocabulary->texts->len - 1;
}

guint pcs_vocabulary_size(const PcsVocabulary *vocabulary)
{
    return vocabulary->texts ? vocabulary->texts->len : 0;
}

char *const *pcs_vocabulary_texts(const PcsVocabulary *vocabulary)
{
    return vocabulary->texts ? (char *const *)vocabulary->texts->pdata : NULL;
}

char **pcs_vocabulary_finish(PcsVocabulary *vocabulary)
{
    if (!vocabulary->texts)
        return g_new0(char *, 1);
    g_ptr_array_add(vocabulary->texts, NULL);
    char **texts = (char **)g_ptr_array_steal(vocabulary->texts, NULL);
    pcs_vocabulary_clear(vocabulary);
    return texts;
}

void pcs_vocabulary_clear(PcsVocabulary *vocabulary)
{
    g_clear_pointer(&vocabulary->codes, g_hash_table_unref);
    g_clear_pointer(&vocabulary->texts, g_ptr_array_unref);
}

const char *pcs_table_level(const PcsTable *table, gsize row, gsize column, GString *text)
{
    pcs_table_text(table, row, column, text);
    return pcs_spell_level(table, pcs_table_value(table, row, column), text);
}

typedef struct {
    double value;
    guint32 code;
} Level;

/* One column on its way to becoming a factor. */
typedef struct {
    PcsVocabulary vocabulary;
    GArray *levels;             /* Level */
    guint32 small[SMALL_CODES]; /* the code + 1 of each small whole number, to spare its text */
} Coding;

/* A band of neighbouring columns, read row by row so that each record is parted once. */
typedef struct {
    PcsFactor *factors;
    const PcsTable *table;
    const gsize *columns;
    gsize count, band;
    PcsFactorRows rows;
} Reader;

static guint32 code_of(const Reader *reader, Coding *coding, PcsRowCursor *row, gsize column,
                       gboolean may_add)
{
    const double value = pcs_table_value(reader->table, row->row, column);
    const gboolean is_small = value >= 0 && value < SMALL_CODES && value == (int)value;
    if (is_small && coding->small[(int)value])
        return coding->small[(int)value] - 1;
    const gboolean is_missing = pcs_lacks_level(value);
    if (is_missing && !reader->rows.missing_is_level)
        return PCS_NO_LEVEL;
    if (!is_missing)
        pcs_row_text(row, column);
    const char *text = is_missing ? "NA" : pcs_spell_level(reader->table, value, row->text);
    const guint32 code = may_add ? pcs_vocabulary_add(&coding->vocabulary, text)
                                 : pcs_vocabulary_find(&coding->vocabulary, text);
    const Level level = {is_missing ? INFINITY : value, code};
    if (code == coding->levels->len)
        g_array_append_val(coding->levels, level);
    if (is_small)
        coding->small[(int)value] = code + 1;
    return code;
}

static int compare_levels(const void *a, const void *b)
{
    const Level *first = a, *second = b;
    if (first->value != second->value)
        return first->value < second->value ? -1 : 1;
    return first->code < second->code ? -1 : 1;
}

static void finish_factor(PcsFactor *factor, Coding *coding, gsize rows)
{
    g_autoptr(GArray) levels = coding->levels;
    factor->n_levels = levels->len;
    factor->levels = pcs_vocabulary_finish(&coding->vocabulary);
    for (guint k = 0; k < levels->len; k++)
        if (isnan(g_array_index(levels, Level, k).value))
            return;
    g_array_sort(levels, compare_levels);
    g_autofree char **texts = g_memdup2(factor->levels, (levels->len + 1) * sizeof *texts);
    g_autofree guint32 *rank = g_new(guint32, levels->len + 1);
    for (guint k = 0; k < levels->len; k++) {
        const guint32 code = g_array_index(levels, Level, k).code;
        factor->levels[k] = texts[code];
        rank[code] = k;
    }
    for (gsize i = 0; i < rows; i++)
        if (factor->codes[i] != PCS_NO_LEVEL)
            factor->codes[i] = rank[factor->codes[i]];
}

static void read_band(gpointer data, gsize band)
{
    const Reader *reader = data;
    const gsize first = band * reader->band, count = MIN(reader->band, reader->count - first);
    PcsFactor *factors = reader->factors + first;
    g_autofree Coding *codings = g_new0(Coding, count);
    for (gsize k = 0; k < count; k++)
        codings[k].levels = g_array_new(FALSE, FALSE, sizeof(Level));
    g_autoptr(GString) text = g_string_new(NULL);
    gsize i = 0;
    for (; i < reader->rows.count; i++) {
        if (i % ROWS_BETWEEN_CHECKS == 0 && !pcs_job_proceed(reader->table->reading->job, NULL))
            break;
        PcsRowCursor row = {reader->table, reader->rows.rows[i], text};
        for (gsize k = 0; k < count; k++)
            factors[k].codes[i] = code_of(reader, &codings[k], &row, reader->columns[first + k],
                                          i < reader->rows.active);
    }
    for (gsize k = 0; k < count; k++)
        finish_factor(&factors[k], &codings[k], i);
}

gboolean pcs_factors_read(PcsFactor *factors, const PcsTable *table, const gsize *columns,
                          gsize count, PcsFactorRows rows, GError **error)
{
    enum { NARROWEST_BAND = 16, MOST_BANDS = 8 };
    const PcsReading *reading = table->reading;
    if (!pcs_reading_afford(reading, (double)count * ((double)rows.count * 4 + sizeof(Coding)),
                            error))
        return FALSE;
    for (gsize k = 0; k < count; k++)
        factors[k] = (PcsFactor){.name = g_strdup(table->columns[columns[k]].name),
                                 .codes = g_new(guint32, rows.count + 1),
                                 .position = columns[k]};
    Reader reader = {factors, table, columns, count, MAX(NARROWEST_BAND, count / MOST_BANDS), rows};
    if (!pcs_parallel_for(reading->job, (count + reader.band - 1) / reader.band, read_band, &reader,
                          error) ||
        !pcs_job_proceed(reading->job, error))
        return FALSE;
    for (gsize k = 0; k < count; k++)
        pcs_warn_of_spellings(table, columns[k], factors[k].levels, factors[k].n_levels);
    return TRUE;
}

void pcs_factor_clear(PcsFactor *factor)
{
    g_free(factor->name);
    g_strfreev(factor->levels);
    g_free(factor->codes);
    *factor = (PcsFactor){0};
}
