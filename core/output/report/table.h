/* Sheets as people read them: a choice of rows, with worded headings and rounded cells. */
#pragma once

#include "base/results.h"

typedef struct {
    const PcsSheet *sheet;
    GArray *rows;  /* gsize: the sheet's rows that are shown, in order */
    int *decimals; /* for each column, so that its digits line up */
} PcsTable;

/* Takes `rows`; NULL stands for the first `limit`. */
PcsTable *pcs_table_new(const PcsSheet *sheet, GArray *rows, gsize limit);
void pcs_table_free(PcsTable *table);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PcsTable, pcs_table_free)

char *pcs_table_heading(const PcsTable *table, gsize column);
/* Plain text; "" for an undefined number. `row` counts the rows that are shown. */
char *pcs_table_cell(const PcsTable *table, gsize row, gsize column);

/* The tables that sum a study up, each gathered from all steps of a kind. In the result, a
 * section's name is the title of its only sheet, and its figure "total" counts the rows before any
 * cut. */
PcsResults *pcs_headlines(const PcsResults *results);
