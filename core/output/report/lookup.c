#include "output/report/lookup.h"

#include <math.h>

GPtrArray *pcs_find_sections(const PcsResults *results, const char *kind)
{
    GPtrArray *found = g_ptr_array_new();
    for (guint i = 0; i < results->sections->len; i++) {
        PcsSection *section = results->sections->pdata[i];
        if (g_str_equal(section->kind, kind))
            g_ptr_array_add(found, section);
    }
    return found;
}

const PcsSheet *pcs_find_sheet(const PcsSection *section, const char *name)
{
    return section ? pcs_section_sheet(section, name) : NULL;
}

double pcs_find_figure(const PcsSection *section, const char *figure)
{
    return section ? pcs_section_number(section, figure) : NAN;
}

const char *pcs_find_text(const PcsSection *section, const char *figure)
{
    const char *text = section ? pcs_section_text(section, figure) : NULL;
    return text ? text : "";
}

gsize pcs_find_rows(const PcsSheet *sheet)
{
    return sheet ? pcs_sheet_rows(sheet) : 0;
}

double pcs_cell(const PcsSheet *sheet, gsize row, const char *column)
{
    gssize index = row < pcs_find_rows(sheet) ? pcs_sheet_find(sheet, column) : -1;
    if (index < 0 || pcs_sheet_is_text(sheet, index))
        return NAN;
    double value = pcs_sheet_number(sheet, row, index);
    return isfinite(value) ? value : NAN;
}

const char *pcs_cell_text(const PcsSheet *sheet, gsize row, const char *column)
{
    gssize index = row < pcs_find_rows(sheet) ? pcs_sheet_find(sheet, column) : -1;
    if (index < 0 || !pcs_sheet_is_text(sheet, index))
        return "";
    const char *text = pcs_sheet_text(sheet, row, index);
    return text ? text : "";
}

GPtrArray *pcs_find_distinct(const PcsSheet *sheet, const char *column)
{
    GPtrArray *texts = g_ptr_array_new();
    for (gsize row = 0; row < pcs_find_rows(sheet); row++) {
        const char *text = pcs_cell_text(sheet, row, column);
        if (!g_ptr_array_find_with_equal_func(texts, text, g_str_equal, NULL))
            g_ptr_array_add(texts, (gpointer)text);
    }
    return texts;
}
