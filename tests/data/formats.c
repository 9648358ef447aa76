/* Formats other than text, mostly on files that make-files.py had other programs write. */
#include "data/cases.h"
#include "data/zip.h"
#include "support/support.h"

#include <string.h>

#define TABLE "a b c | x: 1.5 20 0.1 | Zoë: 3 7 0.25 | z: -2 1000 4"
#define ARRAY "V1 V2 V3 | 1: 1.5 -2 3 | 2: 4 0.25 -6"
#define WHOLE "V1 V2 V3 | 1: 6 -8 12 | 2: 16 1 -24"

static const PcsTestCase arrays[] = {
    {"doubles", "@doubles.npy", "", ARRAY, "a NumPy array"},
    {"fortran", "@fortran.npy", "", ARRAY},
    {"big-singles", "@big-singles.npy", "", ARRAY},
    {"halves", "@halves.npy", "", ARRAY},
    {"shorts", "@shorts.npy", "", WHOLE},
    {"longs", "@longs.npy", "", WHOLE},
    {"bytes", "@bytes.npy", "", "V1 V2 | 1: 200 1 | 2: 0 255"},
    {"flags", "@flags.npy", "", "V1 V2 V3 | 1: 1 0 1 | 2: 1 0 0"},
    {"transposed", "@doubles.npy", "transpose=true", "V1 V2 | 1: 1.5 4 | 2: -2 0.25 | 3: 3 -6"},
    {"transposed-fortran", "@fortran.npy", "transpose=true",
     "V1 V2 | 1: 1.5 4 | 2: -2 0.25 | 3: 3 -6"},
    {"gaps", "@gaps.npy", "missing=mean", "V1 V2 | 1: 1 4 | 2: 2 3 | 3: 4 5"},
    {"infinite", "@infinite.npy", "missing=mean", "!f:2: 'Inf' in column 'V1'"},
    {"vector", "@vector.npy", "layout=spectrum,observations=9", "3 2 1"},
    {"cube", "@cube.npy", "", "!3 dimensions"},
    {"complex", "@complex.npy", "", "!real numbers"},
    {0}};

static const PcsTestCase others[] = {
    {"gzip", "@table.csv.gz", "", TABLE, "gzip, UTF-8, commas"},
    {"xls", "\xd0\xcf\x11\xe0\xa1\xb1", "", "!.xls workbook...save it as .xlsx"},
    {"parquet", "PAR1\x15\x04", "", "!Parquet...CSV"},
    {"web-page", "<!DOCTYPE html>\n<html>\n", "", "!a web page"},
    {"json", "[{\"a\":1,\"b\":2},\n{\"a\":3,\"b\":4}]\n", "", "!JSON"},
    {0}};

#ifdef PCS_HAVE_READSTAT
static const PcsTestCase statistics[] = {
    {"spss", "@table.sav", "", TABLE, "an SPSS file"},
    {"spss-compressed", "@table.zsav", "", TABLE},
    {"spss-labels", "@labels.sav", "method=mca,missing=category,ignore=w",
     "| mood: glad sad NA NA | town: North South North NA", "declares 2 of its...'weights = w'"},
    {"spss-codes", "@labels.sav", "missing=drop-rows,weights=w,supplementary-columns=town",
     "mood | 1999-12-31: 2 x 1 | 2024-02-29: 1 x 2 | (town): North South"},
    {"spss-missing", "@labels.sav", "ignore=town", "!f:3: ...'mood' is missing"},
    {"stata-114", "@table-114.dta", "", TABLE, "a Stata file"},
    {"stata-118", "@table-118.dta", "", TABLE},
    {"stata-labels", "@labels.dta", "method=mca,missing=category,labels=none",
     "| day: 1999-12-31 2024-02-29 2024-03-01 14:30:00 | mood: glad sad NA | town: North South "
     "North"},
    {"transposed", "@table.sav", "transpose=true",
     "x Zoë z | a: 1.5 3 -2 | b: 20 7 1000 | c: 0.1 0.25 4"},
    {0}};
#endif

#ifdef PCS_HAVE_LIBARCHIVE
#define DATED "share | 1999-12-31: 0.5 | 2024-02-29: 0.25 | 2024-03-01 14:30:00: 1"

static const PcsTestCase workbooks[] = {
    {"openpyxl", "@openpyxl.xlsx", "", TABLE, "an Excel workbook, sheet 'Sheet1'"},
    {"past-the-cover", "@sheets.xlsx", "", TABLE,
     "sheet 'Scores' was read...1 line above...1 line below"},
    {"by-name", "@sheets.xlsx", "sheet=scores,skip-rows=3", TABLE},
    {"by-number", "@sheets.xlsx", "sheet=2", TABLE},
    {"named-by-a-number", "@sheets.xlsx", "sheet=1,transpose=true", TABLE},
    {"no-such-sheet", "@sheets.xlsx", "sheet=Score", "!no sheet 'Score'...Scores"},
    {"place", "@sheets.xlsx", "method=ca", "!f[Scores]:7: the count -2"},
    {"dates-1900", "@dates-1900.xlsx", "", DATED},
    {"dates-1904", "@dates-1904.xlsx", "", DATED},
    {"dates-are-no-numbers", "@dates-1900.xlsx", "labels=none", "!f:2: '1999-12-31'"},
    {"formulas", "@formulas.xlsx", "", "!f:2: the formula in column 2 has no stored result"},
    {"zipped-text", "@table.csv.zip", "", TABLE, "zip, UTF-8"},
    {"zipped-array", "@doubles.npz", "", ARRAY},
    {0}};

static void expect_zip(GBytes *taken, const char *expected, const char *said)
{
    g_autoptr(GBytes) zip = taken;
    g_autoptr(PcsTestLoad) load =
        pcs_test_load(g_bytes_get_data(zip, NULL), g_bytes_get_size(zip), "");
    pcs_test_expect(load, expected, said);
}

/* A sheet with the columns n and a, the row `row`, and then the row "y: 2". */
static void expect_row(const char *row, const char *expected, const char *said)
{
    g_autofree char *sheet = g_strconcat(
        "\ufeff<x:worksheet><x:sheetData><row><c t='s'><v>0</v></c><c t='s'><v>1</v></c></row>",
        row, "<row><c t='str'><v>y</v></c><c><v>2</v></c></row></x:sheetData></x:worksheet>", NULL);
    const PcsTestWorkbook parts = {
        sheet, "<sst><si><t>n</t></si><si><r><t>a</t></r><rPh><t>guide</t></rPh></si></sst>",
        "<s><numFmts><numFmt numFmtId='164' formatCode='[Red]0.0 mm'/></numFmts><cellXfs><xf/>"
        "<xf numFmtId='164'/><xf numFmtId='14'/><xf numFmtId='20'/></cellXfs></s>",
        "<w><sheet name='S' r:id='a'/><calcPr fullCalcOnLoad='1'/></w>"};
    expect_zip(pcs_test_workbook(parts), expected, said);
}

#define ROW(label, cell) "<row>" label cell "</row>"
#define X "<c t='str'><v>x</v></c>"
#define ONE "<c><v>1</v></c>"

static void test_cells(void)
{
    expect_row(
        ROW("<c t='inlineStr'><is><r><t>p &amp;</t></r><r><t> \"q_x0021_</t></r></is></c>", ONE),
        "a | p & \"q!: 1 | y: 2", NULL);
    expect_row(ROW("<c t='b'><v>1</v></c>", "<c s='1'><v>1E-3</v></c>"), "a | TRUE: 0.001 | y: 2",
               NULL);
    expect_row(ROW("<c s='3'><v>0.75</v></c>", ONE), "a | 18:00:00: 1 | y: 2", NULL);
    expect_row(ROW(X, "<c s='2'><v>45352</v></c>"), "!f:2: '2024-03-01' in column 'a'", NULL);
    expect_row(ROW(X, "<c t='e'><v>#DIV/0!</v></c>"), "!f:2: '#DIV/0!'", NULL);
    expect_row(ROW(X, "<c t='e'><v>#N/A</v></c>"), "!f:2: ...missing", NULL);
    expect_row(ROW(X, "<c><f>A1</f><v>0</v></c>"), "a | x: 0 | y: 2", "1 formula is 0");
    expect_row("<row hidden='1'>" X ONE "</row>", "a | x: 1 | y: 2", "hides 1 row");
    expect_row(ROW(X, "<c r='A2'><v>1</v></c>"), "!f:2: the sheet is damaged", NULL);
    expect_row(ROW("<c t='s'><v>2</v></c>", ONE), "!f:2: the sheet is damaged", NULL);
    expect_row("<row>", "!is damaged", NULL);
    expect_row(ROW(X, "<c><v>1<![CDATA[5]]></v></c>"), "a | x: 15 | y: 2", NULL);
    expect_row(ROW(X, "<c><v>1<![CDATA[5\xff]]></v></c>"), "!is damaged", NULL);
}

static void test_other_archives(void)
{
    expect_zip(pcs_test_zip((const char *[]){"mimetype", "", "content.xml", "", NULL}),
               "!OpenDocument", NULL);
    expect_zip(pcs_test_zip((const char *[]){"a.csv", "a\n1\n2\n", "b.csv", "b\n1\n2\n", NULL}),
               "!no .xlsx workbook", NULL);
}
#endif

/* A download that stopped early must never pass for a smaller table. */
static void test_cut_short(void)
{
    static const char *const files[] = {"table.csv.gz", "doubles.npy", "openpyxl.xlsx",
                                        "table.sav",    "table.zsav",  "table-114.dta",
                                        "table-118.dta"};
    for (gsize k = 0; k < G_N_ELEMENTS(files); k++) {
        g_autoptr(GBytes) bytes = pcs_test_data_file(files[k]);
        gsize size;
        const char *data = g_bytes_get_data(bytes, &size);
        g_autoptr(PcsTestLoad) whole = pcs_test_load(data, size, "");
        g_autofree char *expected = pcs_test_describe(whole);
        for (gsize lost = 1; lost < size - 12; lost += 1 + lost / 20) {
            g_autoptr(PcsTestLoad) load = pcs_test_load(data, size - lost, "");
            pcs_test_expect(load, load->error ? "!f: " : expected, NULL);
        }
    }
}

static void test_standard_input(void)
{
    g_autoptr(PcsTestFolder) folder = pcs_test_folder_new();
    pcs_test_write(folder, "t.csv", "n,a,b\nx,1,2\ny,3,5\nz,4,4.5\n");
    pcs_test_write(folder, "s.ini", "[run]\nreport = false\n[data]\nfile = -\n");
    g_autoptr(PcsTestOutcome) outcome = pcs_test_shell(
        folder, "$PCASTAB run s.ini --set data.file=t.csv -o file && "
                "(head -n 2 t.csv | gzip; tail -n 2 t.csv | gzip) | $PCASTAB run s.ini -o piped && "
                "cmp file/points.csv piped/points.csv");
    pcs_test_assert_status(outcome, 0);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    pcs_test_add_cases("npy", arrays);
    pcs_test_add_cases("others", others);
#ifdef PCS_HAVE_READSTAT
    pcs_test_add_cases("statistics", statistics);
#endif
#ifdef PCS_HAVE_LIBARCHIVE
    pcs_test_add_cases("xlsx", workbooks);
    g_test_add_func("/xlsx/cells", test_cells);
    g_test_add_func("/xlsx/other-archives", test_other_archives);
#endif
    g_test_add_func("/cut-short", test_cut_short);
    g_test_add_func("/standard-input", test_standard_input);
    return g_test_run();
}
