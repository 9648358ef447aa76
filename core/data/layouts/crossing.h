/* Tables of counts that are built rather than read: from cases, edges or words. */
#pragma once

#include "data/layouts/selection.h"

typedef struct {
    guint32 row, column, unit;
    double count;
} PcsTally;

typedef struct {
    char *const *row_names, *const *column_names;
    gsize rows, columns;
    const PcsTally *tallies; /* in any order; those of one cell add up */
    gsize count;
    gsize units;                /* 0 if tallies belong to none */
    const char *sheet, *corner; /* the table is written out under these names, unless NULL */
} PcsCrossing;

/* Makes the dataset, with the supplementary rows and columns that [analysis] names. */
gboolean pcs_crossing_finish(const PcsCrossing *crossing, const PcsReading *reading,
                             PcsDataset *dataset, GError **error);

/* The rows that have a value in each of `count` columns, some of which may be PCS_NO_COLUMN. Others
 * are dropped or refused, as `missing` says. The column `amount`, if any, must hold numbers that
 * are not negative. Free with g_free; NULL on failure. */
gsize *pcs_complete_rows(PcsSelection *selection, const gsize *columns, gsize count, gsize amount,
                         GError **error);
/* Reads a column's levels in the rows that pcs_complete_rows kept. */
gboolean pcs_complete_factor(PcsFactor *factor, const PcsSelection *selection, const gsize *rows,
                             gsize column, GError **error);
/* Leaves out what `ignore` names, and an unnamed index. */
gboolean pcs_ignore_columns(PcsSelection *selection, GError **error);
/* The column that a key of [data] names, if given. It is no longer active afterwards. */
gboolean pcs_claim_column(PcsSelection *selection, const char *key, gsize *column, GError **error);
/* Claims the first active column; PCS_NO_COLUMN if there is none. */
gsize pcs_claim_next(PcsSelection *selection);
