/* Results held to other programs', to published figures and to theorems. */
#include "studies/studies.h"

typedef struct {
    const char *name, *analysis;
} Case;

static const Case cases[] = {
    {"scores", ""},
    {"hair-eye", "method = ca"},
    {"children", "method = ca\nsupplementary-rows = comfort..to_live\n"
                 "supplementary-columns = thirty..more_fifty"},
    {"decathlon", "scale = true\nsupplementary-columns = Rank; Points; Competition"},
    {"science-attitudes", "method = mca\nsupplementary-columns = sex; age; edu"},
};

static void compare_column(const PcsSheet *found, const PcsSheet *expected, const char *name)
{
    gboolean by_label = pcs_sheet_find(expected, "label") >= 0;
    double sign = 0;
    for (gsize i = 0; i < pcs_sheet_rows(expected); i++) {
        gsize row = by_label ? row_with(found, "label", pcs_cell_text(expected, i, "label")) : i;
        if (by_label && !pcs_cell_is(found, row, "set", pcs_cell_text(expected, i, "set")))
            while (!pcs_cell_is(found, ++row, "label", pcs_cell_text(expected, i, "label")))
                g_assert_cmpuint(row, <, pcs_sheet_rows(found));
        double value = pcs_cell(found, row, name), wanted = pcs_cell(expected, i, name);
        if (sign == 0)
            sign = by_label && g_str_has_prefix(name, "axis") && value * wanted < 0 ? -1 : 1;
        if (!isnan(wanted))
            g_assert_cmpfloat_with_epsilon(sign * value, wanted, 1e-9);
    }
}

static void test_expected(gconstpointer data)
{
    const Case *c = data;
    g_autoptr(PcsResults) results = pcs_test_run(NULL, "[data]\nfile = %s/%s.csv\n[analysis]\n%s\n",
                                                 c->name, c->name, c->analysis);
    g_autofree char *folder = pcs_test_source("tests/studies/expected");
    const char *sheets[] = {"eigenvalues", "points"};
    for (gsize s = 0; s < (g_str_equal(c->name, "scores") ? 1 : 2); s++) {
        g_autofree char *file = g_strdup_printf("%s.%s.csv", c->name, sheets[s]);
        g_autoptr(PcsSheet) expected = pcs_test_read_csv(folder, file);
        for (gsize column = 0; column < pcs_sheet_columns(expected); column++)
            if (!pcs_sheet_is_text(expected, column))
                compare_column(pcs_results_sheet(results, "", sheets[s]), expected,
                               pcs_sheet_column_name(expected, column));
    }
}

static void check_sweep(const char *study, const char *alignments, gsize replicates,
                        const double *expected, double tolerance)
{
    g_autoptr(PcsResults) results = pcs_test_run(
        NULL, "%s[sweep s]\nalign-axes = %s\nreplicates = %zu\n", study, alignments, replicates);
    const PcsSheet *sweep = pcs_results_sheet(results, "s", "sweep");
    g_assert_cmpuint(pcs_sheet_rows(sweep), >=, 8);
    for (gsize row = 0; row < pcs_sheet_rows(sweep); row++)
        assert_near(pcs_cell(sweep, row, "global_variance"), expected[row], tolerance);
}

/* The figures come from a separate NumPy program: partial, then types 1 to 3, at each alignment. */
static void test_global_variances(void)
{
    check_sweep(SCORES, "2..3", 10000, (double[]){35.1, 35.1, 24, 24, 24, 23.5, 20.9, 14.3}, 0.03);
    check_sweep(HAIR_EYE, "2..3", 10000,
                (double[]){0.130, 0.130, 0.128, 0.128, 0.128, 0.122, 0.118, 0.097}, 0.03);
    check_sweep("[data]\nfile = lattice/lattice.csv\n[analysis]\nmethod = ca\n", "3;6;15;20", 1000,
                (double[]){5.2, 5.2, 5.2, 5.2, 98, 98, 98, 98, 51, 48, 47, 47, 30, 15, 10, 9.5},
                0.08);
}

/* `expected` has a standard error, or NAN, and both ends for each axis. */
static void check_intervals(const char *keys, const char *statistic, const double expected[2][3],
                            double tolerance)
{
    g_autoptr(PcsResults) results =
        pcs_test_run(NULL, SCORES "[intervals i]\nreplicates = 40000\n%s\n", keys);
    const PcsSheet *sheet = pcs_results_sheet(results, "i", "intervals");
    gsize first = row_with(sheet, "statistic", statistic);
    for (gsize a = 0; a < 2; a++) {
        if (!isnan(expected[a][0]))
            assert_near(pcs_cell(sheet, first + a, "std_error"), expected[a][0], 0.02);
        assert_near(pcs_cell(sheet, first + a, "lower"), expected[a][1], tolerance);
        assert_near(pcs_cell(sheet, first + a, "upper"), expected[a][2], tolerance);
    }
}

static void test_holmes(void)
{
    check_intervals("", "cumulative",
                    (const double[2][3]){{0.0474, 0.523, 0.708}, {0.0251, 0.753, 0.851}}, 0.005);
    check_intervals("draw = parametric", "cumulative",
                    (const double[2][3]){{0.0408, 0.539, 0.698}, {0.0239, 0.757, 0.850}}, 0.005);
    double factor = exp(1.959963984540054 * sqrt(2.0 / 87));
    check_intervals("method = anderson", "eigenvalue",
                    (const double[2][3]){{NAN, 686.9898 / factor, 686.9898 * factor},
                                         {NAN, 202.1111 / factor, 202.1111 * factor}},
                    1e-6);
}

/* R's boot 1.3-28, with 100,000 replicates and the jackknife's acceleration. */
static void test_bca(void)
{
    check_intervals("method = bca", "eigenvalue",
                    (const double[2][3]){{NAN, 507.4, 950.6}, {NAN, 145.9, 284.6}}, 0.01);
    check_intervals("method = bca", "cumulative",
                    (const double[2][3]){{NAN, 0.5203, 0.7063}, {NAN, 0.7371, 0.8412}}, 0.005);
}

static void test_cycle(void)
{
    g_autoptr(PcsResults) results =
        pcs_test_run(NULL, "[data]\nfile = cycle/cycle.csv\nlayout = edges\nloops = false\n");
    const PcsSheet *sheet = pcs_results_sheet(results, "", "eigenvalues");
    g_assert_cmpuint(pcs_sheet_rows(sheet), ==, 22);
    for (int a = 1; a < 23; a++) {
        double cosine = cos(2 * G_PI * a / 23), matches = 0;
        for (gsize row = 0; row < 22; row++)
            matches += fabs(pcs_cell(sheet, row, "eigenvalue") - cosine * cosine) < 1e-12 &&
                       fabs(pcs_cell(sheet, row, "contiguity") - (1 - cosine)) < 1e-12;
        g_assert_cmpfloat(matches, ==, 2);
    }
}

/* With every axis, the reconstruction is the table. */
static void test_reconstruction(void)
{
    const char *studies[][2] = {{"scores/scores.csv", "axes = 5\nscale = true"},
                                {"hair-eye/hair-eye.csv", "axes = 3\nmethod = ca"}};
    g_autofree char *examples = pcs_test_source("examples");
    for (gsize s = 0; s < G_N_ELEMENTS(studies); s++) {
        g_autoptr(PcsResults) results =
            pcs_test_run(NULL, "[data]\nfile = %s\n[analysis]\nreconstruction = true\n%s\n",
                         studies[s][0], studies[s][1]);
        g_autoptr(PcsSheet) table = pcs_test_read_csv(examples, studies[s][0]);
        const PcsSheet *rebuilt = pcs_results_sheet(results, "", "reconstruction");
        for (gsize j = 1; j < pcs_sheet_columns(table); j++)
            for (gsize i = 0; i < pcs_sheet_rows(table); i++)
                g_assert_cmpfloat_with_epsilon(
                    pcs_cell(rebuilt, i, pcs_sheet_column_name(table, j)),
                    pcs_sheet_number(table, i, j), 1e-9);
    }
}

void add_published_tests(void)
{
    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autofree char *path = g_strconcat("/published/", cases[i].name, NULL);
        g_test_add_data_func(path, &cases[i], test_expected);
    }
    g_test_add_func("/published/global-variances", test_global_variances);
    g_test_add_func("/published/holmes", test_holmes);
    g_test_add_func("/published/bca", test_bca);
    g_test_add_func("/published/cycle", test_cycle);
    g_test_add_func("/published/reconstruction", test_reconstruction);
}
