/* Columns as categories. */
#pragma once

#include "data/table/table.h"

/* Gives each distinct text a code, in order of first appearance. Starts as {0}. */
typedef struct {
    GHashTable *codes; /* from a text to its code + 1 */
    GPtrArray *texts;
} PcsVocabulary;

guint32 pcs_vocabulary_add(PcsVocabulary *vocabulary, const char *text);
/* PCS_NO_LEVEL if it has no such text. */
guint32 pcs_vocabulary_find(const PcsVocabulary *vocabulary, const char *text);
guint pcs_vocabulary_size(const PcsVocabulary *vocabulary);
/* By code; NULL if it is empty. */
char *const *pcs_vocabulary_texts(const PcsVocabulary *vocabulary);
/* Hands over the texts, NULL-terminated, and leaves it empty. */
char **pcs_vocabulary_finish(PcsVocabulary *vocabulary);
void pcs_vocabulary_clear(PcsVocabulary *vocabulary);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(PcsVocabulary, pcs_vocabulary_clear)

/* Is this cell of a categorical column missing? */
static inline gboolean pcs_lacks_level(double value)
{
    return pcs_cell_kind(value) == PCS_CELL_BLANK || pcs_cell_kind(value) == PCS_CELL_MISSING;
}

/* A cell's text as a level; see spelling.h. */
const char *pcs_table_level(const PcsTable *table, gsize row, gsize column, GString *text);

typedef struct {
    const gsize *rows;
    gsize active, count;       /* only the first `active` of the rows add levels */
    gboolean missing_is_level; /* named NA */
} PcsFactorRows;

/* Fills a factor for each of `columns`, on the job's threads. Levels that are all numbers or codes
 * are put in order of value; others stay in order of first appearance. */
gboolean pcs_factors_read(PcsFactor *factors, const PcsTable *table, const gsize *columns,
                          gsize count, PcsFactorRows rows, GError **error);
void pcs_factor_clear(PcsFactor *factor);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(PcsFactor, pcs_factor_clear)
