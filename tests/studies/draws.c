/* The draws, held to what theory says of their variances. */
#include "studies/studies.h"

static void test_repeated_words(void)
{
    g_autoptr(PcsTestFolder) folder = pcs_test_folder_new();
    g_autoptr(GString) text = g_string_new("group,answer\n");
    PcsRandom random;
    pcs_random_init(&random, 1, "words", 0);
    for (int person = 0; person < 1500; person++) {
        int word = 'a' + (int)pcs_random_below(&random, 4) + person % 3;
        g_string_append_printf(text, "g%d,w%c w%c w%c w%c\n", person % 3, word, word, word, word);
    }
    pcs_test_write(folder, "data.csv", text->str);
    g_autoptr(PcsResults) results = pcs_test_run(
        folder, "[data]\nfile = data.csv\nlayout = text\ntext = answer\ngroup = group\n"
                "[stability words]\nresampler = partial\nreplicates = 4000\n"
                "[stability people]\nresampler = partial\nreplicates = 4000\ndraw = units\n");
    assert_near(pcs_results_figure(results, "people", "global_variance"),
                4 * pcs_results_figure(results, "words", "global_variance"), 0.05);
}

/* For Gaussian rows, a variable's projected coordinate c has the variance (s^2 + c^2) / (n - 1),
 * and c^2 / cos2 is its own s^2. That holds for a supplementary variable too. */
static void check_gaussian(gsize n, gsize p)
{
    g_autoptr(PcsPool) pool = pcs_pool_new();
    g_autoptr(PcsTestFolder) folder = pcs_test_folder_new();
    PcsRandom random;
    pcs_random_init(&random, 1, "gaussian", p);
    write_table(folder, factor_table(&random, n, p, 2, pool));
    g_autoptr(PcsResults) results = pcs_test_run(
        folder, "[data]\nfile = data.csv\n[analysis]\nsupplementary-columns = c1\n"
                "[stability s]\nresampler = partial\ndraw = parametric\nreplicates = 8000\n");
    const PcsSheet *points = pcs_results_sheet(results, "", "points");
    const PcsSheet *regions = pcs_results_sheet(results, "s", "regions");
    for (gsize j = 0; j < p; j++) {
        double x = pcs_cell(points, n + j, "axis1");
        double variance = (x * x / pcs_cell(points, n + j, "cos2_1") + x * x) / (n - 1);
        assert_near(pcs_cell(regions, j, "var_x"), variance, 0.08);
        g_assert_cmpfloat_with_epsilon(pcs_cell(regions, j, "center_x"), x, 0.05 * sqrt(variance));
    }
}

static void test_gaussian(void)
{
    check_gaussian(40, 7);
    check_gaussian(12, 30);
}

/* Supplementary points have a draw of their own under each scheme, and all should about agree. */
static void test_supplementary(void)
{
    g_autoptr(PcsResults) results = pcs_test_run(
        NULL,
        "[data]\nfile = decathlon/decathlon.csv\n[analysis]\nscale = true\n"
        "supplementary-columns = Rank; Points; Competition\n[stability rows]\nresampler = partial\n"
        "[stability gaussian]\nresampler = partial\ndraw = parametric\n");
    const PcsSheet *rows = pcs_results_sheet(results, "rows", "coordinates");
    const PcsSheet *gaussian = pcs_results_sheet(results, "gaussian", "coordinates");
    for (gsize row = row_with(rows, "label", "Rank"); row < pcs_sheet_rows(rows); row++) {
        double error = pcs_cell(rows, row, "std_error");
        assert_near(pcs_cell(gaussian, row, "std_error"), error, 0.4);
        g_assert_cmpfloat_with_epsilon(pcs_cell(gaussian, row, "lower"),
                                       pcs_cell(rows, row, "lower"), error);
    }
}

static void test_threads(void)
{
    g_autoptr(PcsPool) pool = pcs_pool_new();
    g_autoptr(PcsTestFolder) folder = pcs_test_folder_new();
    PcsRandom random;
    pcs_random_init(&random, 1, "threads", 0);
    write_table(folder, factor_table(&random, 20, 40, 2, pool));
    pcs_test_write(folder, "study.ini",
                   "[run]\nreport = false\n[data]\nfile = data.csv\n"
                   "[stability a]\nresampler = calibrated\nreplicates = 100\n"
                   "[stability b]\nresampler = total-3\ndraw = variables\nreplicates = 100\n"
                   "[intervals c]\nmethod = bca\nreplicates = 100\n[dimension d]\nreplicates = 50\n"
                   "[sweep e]\nreplicates = 100\nalign-axes = 2..4\n[coverage f]\nsamples = 6\n");
    g_autoptr(PcsTestOutcome) outcome = pcs_test_shell(
        folder, "for t in 1 2 5; do \"$PCASTAB\" run study.ini -o $t --threads $t || exit; done; "
                "diff -r -x results.json 1 2 && diff -r -x results.json 1 5");
    pcs_test_assert_status(outcome, 0);
}

static void test_refusals(void)
{
    static const char *const refusals[][2] = {
        {SCORES "[stability s]\nresampler = partial\ndraw = variables\n", "holds them fixed"},
        {SCORES "[stability s]\nresampler = calibrated\ndraw = variables\n", "not of variables"},
        {SCORES "[stability s]\nresampler = total-1\ndraw = units\n", "no units"},
        {SCORES "[stability s]\nresampler = total-3\nalign-axes = 6\n", "from 2 to 5"},
        {SCORES "[sweep s]\nalign-axes = 1..3\n", "from 2 to 5"},
        {SCORES "[stability s]\nresampler = calibrated\npoints = rows\n", "points = columns"},
        {SCORES "[dimension d]\nreplicates = 18\n", "at least 19"},
        {SCORES "[intervals i]\n[coverage c]\nsteps = j\n", "no step 'j'"},
        {SCORES "[dimension d]\n[coverage c]\nsteps = d\n", "no regions or intervals"},
        {HAIR_EYE "[intervals i]\nmethod = corrected\n", "does not hold in a CA"},
        {"[data]\nfile = science-attitudes/science-attitudes.csv\n[analysis]\nmethod = mca\n"
         "[stability s]\nresampler = partial\ndraw = parametric\n",
         "no parametric model"},
    };
    for (gsize i = 0; i < G_N_ELEMENTS(refusals); i++)
        assert_refused(NULL, refusals[i][0], refusals[i][1]);
}

/* Units of cases are summed several replicates at a time, and those of a table one by one. */
static void test_units_of_cases(void)
{
    g_autoptr(GString) table = g_string_new("row,unit,a,b,c,d\n");
    g_autoptr(GString) cases = g_string_new("row,unit,column,count\n");
    for (int i = 0; i < 30; i++) {
        g_string_append_printf(table, "r%02d,u%02d", i, i / 2);
        for (int j = 0; j < 4; j++) {
            int count = 1 + (i * i + 3 * j * i + j) % 11;
            g_string_append_printf(table, ",%d%s", count, j == 3 ? "\n" : "");
            g_string_append_printf(cases, "r%02d,u%02d,%c,%d\n", i, i / 2, 'a' + j, count);
        }
    }
    g_autoptr(PcsTestFolder) folder = pcs_test_folder_new();
    pcs_test_write(folder, "table.csv", table->str);
    pcs_test_write(folder, "cases.csv", cases->str);
    const char *rest = "unit = unit\n[analysis]\nmethod = ca\n"
                       "[stability s]\nresampler = total-3\ndraw = units\nreplicates = 23\n";
    g_autoptr(PcsResults) singly = pcs_test_run(folder, "[data]\nfile = table.csv\n%s", rest);
    g_autoptr(PcsResults) together = pcs_test_run(
        folder,
        "[data]\nfile = cases.csv\nlayout = cases\nrows = row\ncolumns = column\ncount = count\n%s",
        rest);
    g_assert_cmpfloat_with_epsilon(pcs_results_figure(together, "s", "global_variance"),
                                   pcs_results_figure(singly, "s", "global_variance"), 1e-12);
}

void add_draw_tests(void)
{
    g_test_add_func("/draws/repeated-words", test_repeated_words);
    g_test_add_func("/draws/units-of-cases", test_units_of_cases);
    g_test_add_func("/draws/gaussian", test_gaussian);
    g_test_add_func("/draws/supplementary", test_supplementary);
    g_test_add_func("/draws/threads", test_threads);
    g_test_add_func("/draws/refusals", test_refusals);
}
