/* Reading results by name, where any section, sheet, column or figure may be absent. */
#pragma once

#include "base/results.h"

/* The sections of a kind, borrowed, in the pipeline's order. */
GPtrArray *pcs_find_sections(const PcsResults *results, const char *kind);

/* Each takes NULL, and gives NULL, 0, NAN or "" for what is not there. */
const PcsSheet *pcs_find_sheet(const PcsSection *section, const char *name);
double pcs_find_figure(const PcsSection *section, const char *figure);
const char *pcs_find_text(const PcsSection *section, const char *figure);
gsize pcs_find_rows(const PcsSheet *sheet);
double pcs_cell(const PcsSheet *sheet, gsize row, const char *column);
const char *pcs_cell_text(const PcsSheet *sheet, gsize row, const char *column);

static inline gboolean pcs_figure_is(const PcsSection *section, const char *figure,
                                     const char *text)
{
    return g_str_equal(pcs_find_text(section, figure), text);
}

static inline gboolean pcs_cell_is(const PcsSheet *sheet, gsize row, const char *column,
                                   const char *text)
{
    return g_str_equal(pcs_cell_text(sheet, row, column), text);
}

/* The different texts of a column, borrowed, in order of first appearance. */
GPtrArray *pcs_find_distinct(const PcsSheet *sheet, const char *column);
