/* An .xlsx workbook (ECMA-376): its sheets, and the strings and styles that their cells share. */
#pragma once

#include "data/formats/workbook/xml.h"
#include "data/table/grid.h"

typedef struct {
    char *name, *member;
    gboolean hidden;
} PcsWorksheet;

/* What a style makes of a number. */
typedef enum { PCS_STYLE_NUMBER, PCS_STYLE_DATE, PCS_STYLE_TIME } PcsStyle;

typedef struct {
    const PcsReading *reading;
    GBytes *zip;
    GArray *sheets;    /* PcsWorksheet, charts aside */
    PcsBuffer strings; /* one after another, each with its NUL */
    PcsBuffer starts;  /* gsize: where each of them starts */
    PcsBuffer styles;  /* a PcsStyle in a byte, for each style */
    gboolean from_1904;
    gboolean stale; /* its writer asks for all formulas to be worked out again */
} PcsBook;

/* Clear the book whether or not this fails. It borrows `zip`. */
gboolean pcs_book_open(PcsBook *book, const PcsReading *reading, GBytes *zip, GError **error);
void pcs_book_clear(PcsBook *book);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(PcsBook, pcs_book_clear)

gboolean pcs_book_read_styles(PcsBook *book, const char *member, GError **error);

/* A sheet's cells, and what a glance at it in a spreadsheet would not show. */
typedef struct {
    PcsGrid grid;
    gsize first_column, last_column; /* that hold something */
    gsize hidden_rows, hidden_columns;
    gsize zero_formulas;
} PcsCells;

gboolean pcs_book_read_cells(const PcsBook *book, const PcsWorksheet *sheet, PcsCells *cells,
                             GError **error);
