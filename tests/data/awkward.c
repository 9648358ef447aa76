/* Kinds of data that have broken other programs for PCA and CA, each through a whole study. */
#include "support/support.h"

#include <math.h>
#include <string.h>

#define CA "[analysis]\nmethod = ca\n"
#define SCALED "[analysis]\nscale = true\n"
#define STABILITY "[stability s]\nresampler = total-3\nreplicates = 1000\n"

static const char hair_eye[] = "eye,black,brown,red,blond\nblack,68,119,26,7\nhazel,15,54,14,10\n"
                               "green,5,29,14,16\nblue,20,84,17,94\n";

static PcsResults *attempt(const char *data, const char *rest, GError **error)
{
    g_autoptr(PcsTestFolder) folder = pcs_test_folder_new();
    g_autofree char *text = g_strconcat("[data]\nfile = t.csv\n", rest, NULL);
    pcs_test_write(folder, "t.csv", data);
    return pcs_test_try(folder, text, error);
}

static PcsResults *study(const char *data, const char *rest)
{
    g_autoptr(GError) error = NULL;
    PcsResults *results = attempt(data, rest, &error);
    g_assert_no_error(error);
    return results;
}

/* The command exits with 2 on an error of this code. */
static void expect_refusal(const char *data, const char *rest, const char *cause, const char *cure)
{
    g_autoptr(GError) error = NULL;
    g_assert_null(attempt(data, rest, &error));
    g_assert_error(error, PCS_ERROR, PCS_ERROR_INPUT);
    pcs_test_assert_contains(error->message, cause);
    pcs_test_assert_contains(error->message, cure);
}

static void expect_said(char **taken, const char *part)
{
    g_auto(GStrv) sentences = taken;
    g_autofree char *all = g_strjoinv("\n", sentences);
    pcs_test_assert_contains(all, part);
}

static double number(const PcsSheet *sheet, gsize row, const char *column)
{
    return pcs_sheet_number(sheet, row, pcs_sheet_find(sheet, column));
}

static const char *label(const PcsSheet *sheet, gsize row)
{
    return pcs_sheet_text(sheet, row, pcs_sheet_find(sheet, "label"));
}

static gsize row_of(const PcsSheet *sheet, const char *wanted)
{
    gsize row = 0;
    while (row < pcs_sheet_rows(sheet) && strcmp(label(sheet, row), wanted) != 0)
        row++;
    g_assert_cmpuint(row, <, pcs_sheet_rows(sheet));
    return row;
}

static void expect_same(const PcsResults *one, const PcsResults *other, const char *step,
                        const char *name)
{
    const PcsSheet *a = pcs_results_sheet(one, step, name),
                   *b = pcs_results_sheet(other, step, name);
    g_assert_cmpuint(pcs_sheet_rows(a), ==, pcs_sheet_rows(b));
    for (gsize i = 0; i < pcs_sheet_rows(a); i++)
        for (gssize j = 0; j < (gssize)pcs_sheet_columns(a); j++) {
            const double x = pcs_sheet_number(a, i, j), y = pcs_sheet_number(b, i, j);
            g_assert_cmpstr(pcs_sheet_text(a, i, j), ==, pcs_sheet_text(b, i, j));
            g_assert_true(isnan(x) ? isnan(y) : fabs(x - y) <= 1e-11);
        }
}

static PcsResults *expect_same_ca(const char *awkward, const char *clean)
{
    PcsResults *results = study(awkward, CA);
    g_autoptr(PcsResults) expected = study(clean, CA);
    expect_same(results, expected, "", "eigenvalues");
    expect_same(results, expected, "", "points");
    return results;
}

static void test_empty_row_and_column(void)
{
    g_autoptr(PcsResults) results =
        expect_same_ca("n,a,void,b,c\nd1,10,0,3,1\nd2,0,0,0,0\nd3,2,0,9,4\nd4,1,0,3,12\n",
                       "n,a,b,c\nd1,10,3,1\nd3,2,9,4\nd4,1,3,12\n");
    expect_said(pcs_results_warnings(results), "'d2'");
    expect_said(pcs_results_warnings(results), "'void'");
}

static void test_totals(void)
{
    static const char *const names[] = {"Total", "All", "Yhteensä"};
    for (gsize k = 0; k < G_N_ELEMENTS(names); k++) {
        g_autofree char *text = g_strdup_printf(
            "eye,black,brown,red,blond,%s\nblack,68,119,26,7,220\nhazel,15,54,14,10,93\n"
            "green,5,29,14,16,64\nblue,20,84,17,94,215\n%s,108,286,71,127,592\n",
            names[k], names[k]);
        g_autoptr(PcsResults) results = expect_same_ca(text, hair_eye);
        expect_said(pcs_results_notes(results), names[k]);
    }
}

static void test_short_header(void)
{
    g_autofree char *text = g_strdelimit(g_strdup(hair_eye + strlen("eye,")), ",", ' ');
    pcs_results_free(expect_same_ca(text, hair_eye));
}

static void test_two_rows(void)
{
    g_autoptr(PcsResults) results = study("g,a,b,c\nyes,30,12,9\nno,8,15,22\n", CA STABILITY);
    const PcsSheet *regions = pcs_results_sheet(results, "s", "regions");
    const PcsSheet *intervals = pcs_results_sheet(results, "s", "coordinates");
    g_assert_cmpuint(pcs_sheet_rows(pcs_results_sheet(results, "", "eigenvalues")), ==, 1);
    g_assert_cmpuint(pcs_sheet_rows(intervals), ==, 5);
    for (gsize i = 0; i < 5; i++) {
        g_assert_true(isnan(number(regions, i, "y")) && number(regions, i, "var_x") > 0);
        g_assert_cmpfloat(number(intervals, i, "lower"), <, number(intervals, i, "upper"));
    }
}

static void test_too_many_axes(void)
{
    expect_refusal(hair_eye, CA "axes = 4\n", "3 axes", "axes");
}

/* One row in 40 is drawn into a sample with chance 1 - (39/40)^40, or 0.637. */
static void test_rare_value(void)
{
    g_autoptr(GString) text = g_string_new("x,y,flag\n");
    for (int i = 0; i < 40; i++)
        g_string_append_printf(text, "%d,%d,%d\n", i * 7 % 23, i * i % 31, i == 11);
    g_autoptr(PcsResults) results = study(text->str, SCALED STABILITY);
    const PcsSheet *regions = pcs_results_sheet(results, "s", "regions");
    g_assert_cmpfloat(number(regions, row_of(regions, "x"), "replicates"), ==, 1000);
    g_assert_cmpfloat(number(regions, row_of(regions, "y"), "replicates"), ==, 1000);
    g_assert_cmpfloat_with_epsilon(number(regions, row_of(regions, "flag"), "replicates"), 637, 60);
    expect_said(pcs_results_warnings(results), "flag");
}

static void test_constant_column(void)
{
    static const char text[] = "x,y,dose\n1,2,0.1\n2,1,0.1\n4,5,0.1\n3,7,0.1\n6,4,0.1\n";
    expect_refusal(text, SCALED, "'dose'", "'ignore'");
    g_autoptr(PcsResults) results = study(text, "");
    g_assert_cmpuint(pcs_sheet_rows(pcs_results_sheet(results, "", "eigenvalues")), ==, 2);
}

/* The cross table is 3 1 / 1 3, whose one eigenvalue is 0.25. */
static void test_shared_levels(void)
{
    g_autoptr(PcsResults) results =
        study("p,q\nyes,yes\nyes,yes\nyes,yes\nyes,no\nno,yes\nno,no\nno,no\nno,no\n",
              "[analysis]\nmethod = mca\n");
    const PcsSheet *points = pcs_results_sheet(results, "", "points");
    const gsize first = row_of(points, "p=yes");
    g_assert_cmpstr(label(points, first + 1), ==, "p=no");
    g_assert_cmpstr(label(points, first + 2), ==, "q=yes");
    g_assert_cmpstr(label(points, first + 3), ==, "q=no");
    g_assert_cmpfloat_with_epsilon(
        number(pcs_results_sheet(results, "", "eigenvalues"), 0, "adjusted"), 0.25, 1e-12);
}

static void test_every_row_missing(void)
{
    static const char text[] = "a,b,c\nNA,2,3\n4,,1\n2,5,\n";
    expect_refusal(text, "", "t.csv:2: the value of column 'a'", "'missing = ");
    expect_refusal(text, "missing = drop-rows\n", "no rows remain", "all 3");
}

static void test_huge_mean(void)
{
    g_autoptr(PcsResults) far = study("x,y\n1000000001,1000000000\n1000000000,1000000001\n"
                                      "1000000001,1000000000\n1000000000,1000000001\n",
                                      STABILITY);
    g_autoptr(PcsResults) near = study("x,y\n1,0\n0,1\n1,0\n0,1\n", STABILITY);
    const PcsSheet *eigenvalues = pcs_results_sheet(far, "", "eigenvalues");
    g_assert_cmpuint(pcs_sheet_rows(eigenvalues), ==, 1);
    g_assert_cmpfloat_with_epsilon(number(eigenvalues, 0, "eigenvalue"), 2.0 / 3, 1e-14);
    expect_same(far, near, "s", "coordinates");
}

static void test_dependent_column(void)
{
    g_autoptr(PcsResults) results = study("a,b,total\n1,2,3\n4,1,5\n2,6,8\n7,3,10\n5,5,10\n", "");
    g_assert_cmpuint(pcs_sheet_rows(pcs_results_sheet(results, "", "eigenvalues")), ==, 2);
    row_of(pcs_results_sheet(results, "", "points"), "total");
}

static void test_unsorted_names(void)
{
    static const char *const names[] = {"V10", "V2", "V1"};
    g_autoptr(PcsResults) results =
        study("V10,V2,V1\n100,2,0.1\n350,1,0.15\n200,4,0.05\n500,3,0.12\n50,5,0.09\n", STABILITY);
    const PcsSheet *points = pcs_results_sheet(results, "", "points");
    const PcsSheet *regions = pcs_results_sheet(results, "s", "regions");
    const gsize first = row_of(points, "V10");
    for (gsize j = 0; j < 3; j++) {
        g_assert_cmpstr(label(points, first + j), ==, names[j]);
        g_assert_cmpstr(label(regions, j), ==, names[j]);
        g_assert_cmpfloat(number(regions, j, "x"), ==, number(points, first + j, "axis1"));
        g_assert_true(j == 0 || fabs(number(regions, j, "x")) < fabs(number(regions, j - 1, "x")));
    }
}

/* A million times the counts must give a millionth of the variance. */
static void test_huge_counts(void)
{
    g_autoptr(PcsResults) few =
        study("n,p,q,r\nx,25e3,9e3,4e3\ny,7e3,21e3,8e3\nz,3e3,6e3,19e3\n", CA STABILITY);
    g_autoptr(PcsResults) many =
        study("n,p,q,r\nx,25e9,9e9,4e9\ny,7e9,21e9,8e9\nz,3e9,6e9,19e9\n", CA STABILITY);
    for (gsize i = 0; i < 6; i++)
        g_assert_cmpfloat_with_epsilon(
            1e6 * number(pcs_results_sheet(many, "s", "regions"), i, "var_x") /
                number(pcs_results_sheet(few, "s", "regions"), i, "var_x"),
            1, 0.25);
}

static void test_lively_labels(void)
{
    g_autoptr(PcsTestFolder) folder = pcs_test_folder_new();
    pcs_test_write(
        folder, "t.csv",
        "n,a,b,c\n=1+1,10,3,1\n<script>go()</script>,2,9,4\n\"O\"\"Neil, & co\",1,3,12\n");
    pcs_test_write(folder, "s.ini", "[data]\nfile = t.csv\n" CA STABILITY);
    g_autoptr(PcsTestOutcome) outcome = pcs_test_command(folder, "run s.ini");
    pcs_test_assert_status(outcome, 0);
    g_autofree char *points = pcs_test_read(folder, "results/points.csv");
    pcs_test_assert_contains(points, "'=1+1");
    pcs_test_assert_contains(points, "\"O\"\"Neil, & co\"");
    g_autoptr(PcsTestOutcome) pages = pcs_test_shell(
        folder, "find results -name '*.svg' -exec cat {} + && cat results/report.html");
    pcs_test_assert_contains(pages->out, "&lt;script&gt;go()");
    pcs_test_assert_contains(pages->out, "Neil, &amp; co");
    g_assert_null(strstr(pages->out, "<script>go()"));
}

static void test_identifier(void)
{
    g_autoptr(GString) text = g_string_new("p,id,q\n");
    for (int i = 0; i < 50000; i++)
        g_string_append_printf(text, "%d,%d,%d\n", i % 2, i, i % 3);
    expect_refusal(text->str, "[analysis]\nmethod = mca\n", "column 'id'", "'ignore'");
}

static void expect_corrected(int rows, int columns, gboolean repeats_a_column)
{
    static const char *const correctors[] = {"adaptive", "quest", "bootstrap", "karoui"};
    g_autoptr(GRand) random = g_rand_new_with_seed(rows * columns);
    g_autoptr(GString) text = g_string_new(NULL);
    double value = 0;
    for (int k = 0; k < rows * columns; k++) {
        if (!repeats_a_column || k % columns != 1)
            value =
                sqrt(-2 * log(1 - g_rand_double(random))) * cos(2 * G_PI * g_rand_double(random));
        g_string_append_printf(text, "%.9f%c", value, (k + 1) % columns ? ',' : '\n');
    }
    for (gsize c = 0; c < G_N_ELEMENTS(correctors); c++) {
        g_autofree char *rest = g_strconcat("[correction c]\ncorrector = ", correctors[c], NULL);
        g_autoptr(PcsResults) results = study(text->str, rest);
        const PcsSheet *spectrum = pcs_results_sheet(results, "c", "spectrum");
        int rank = 0;
        g_assert_cmpuint(pcs_sheet_rows(spectrum), ==, columns);
        for (int k = 0; k < columns; k++) {
            const double own = number(spectrum, k, "corrected");
            g_assert_true(isfinite(own) && own >= 0);
            g_assert_true(k == 0 || own <= number(spectrum, k - 1, "corrected"));
            rank += number(spectrum, k, "sample") > 1e-10;
        }
        g_assert_cmpint(rank, ==, MIN(rows - 1, columns - repeats_a_column));
    }
}

static void test_few_observations(void)
{
    expect_corrected(10, 20, FALSE);
    expect_corrected(10, 10, FALSE);
    expect_corrected(11, 10, FALSE);
    expect_corrected(30, 10, TRUE);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/empty-row-and-column", test_empty_row_and_column);
    g_test_add_func("/totals", test_totals);
    g_test_add_func("/short-header", test_short_header);
    g_test_add_func("/two-rows", test_two_rows);
    g_test_add_func("/too-many-axes", test_too_many_axes);
    g_test_add_func("/rare-value", test_rare_value);
    g_test_add_func("/constant-column", test_constant_column);
    g_test_add_func("/shared-levels", test_shared_levels);
    g_test_add_func("/every-row-missing", test_every_row_missing);
    g_test_add_func("/huge-mean", test_huge_mean);
    g_test_add_func("/dependent-column", test_dependent_column);
    g_test_add_func("/unsorted-names", test_unsorted_names);
    g_test_add_func("/huge-counts", test_huge_counts);
    g_test_add_func("/lively-labels", test_lively_labels);
    g_test_add_func("/identifier", test_identifier);
    g_test_add_func("/few-observations", test_few_observations);
    return g_test_run();
}
