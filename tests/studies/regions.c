/* Regions, hulls and intervals, held to the positions that they sum up. */
#include "studies/studies.h"

#include <gsl/gsl_sort.h>
#include <gsl/gsl_statistics.h>

enum { REPLICATES = 400 };

typedef struct {
    double x[REPLICATES], y[REPLICATES];
    gsize count;
} Positions;

static Positions positions_of(const PcsSheet *kept, const char *label)
{
    Positions positions = {0};
    gssize labels = pcs_sheet_find(kept, "label");
    for (gsize row = 0; row < pcs_sheet_rows(kept); row++)
        if (g_str_equal(pcs_sheet_text(kept, row, labels), label)) {
            positions.x[positions.count] = pcs_cell(kept, row, "axis1");
            positions.y[positions.count++] = pcs_cell(kept, row, "axis2");
        }
    return positions;
}

static void check_ellipse(const PcsSheet *regions, const char *label, const Positions *p)
{
    gsize row = row_with(regions, "label", label);
    g_assert_cmpfloat(pcs_cell(regions, row, "replicates"), ==, p->count);
    g_assert_cmpfloat_with_epsilon(pcs_cell(regions, row, "center_x"),
                                   gsl_stats_mean(p->x, 1, p->count), 1e-10);
    g_assert_cmpfloat_with_epsilon(pcs_cell(regions, row, "center_y"),
                                   gsl_stats_mean(p->y, 1, p->count), 1e-10);
    assert_near(pcs_cell(regions, row, "var_x"), gsl_stats_variance(p->x, 1, p->count), 1e-9);
    assert_near(pcs_cell(regions, row, "var_y"), gsl_stats_variance(p->y, 1, p->count), 1e-9);
    assert_near(pcs_cell(regions, row, "cov_xy"), gsl_stats_covariance(p->x, 1, p->y, 1, p->count),
                1e-7);
    assert_near(pcs_cell(regions, row, "critical"), 5.991464547107979, 1e-12);
}

/* Every vertex is a position, and every position lies to the left of every edge. */
static void check_hull(const PcsSheet *hulls, const char *label, const Positions *p)
{
    gsize first = row_with(hulls, "label", label), end = first;
    while (pcs_cell_is(hulls, end, "label", label))
        end++;
    g_assert_cmpuint(end - first, >=, 3);
    for (gsize row = first; row < end; row++) {
        gsize next = row + 1 < end ? row + 1 : first;
        double x = pcs_cell(hulls, row, "x"), y = pcs_cell(hulls, row, "y"), nearest = INFINITY;
        double dx = pcs_cell(hulls, next, "x") - x, dy = pcs_cell(hulls, next, "y") - y;
        for (gsize i = 0; i < p->count; i++) {
            g_assert_cmpfloat(dx * (p->y[i] - y) - dy * (p->x[i] - x), >, -1e-10);
            nearest = MIN(nearest, hypot(p->x[i] - x, p->y[i] - y));
        }
        g_assert_cmpfloat(nearest, <, 1e-10);
    }
}

static void check_point(const PcsResults *results, const char *label)
{
    Positions p = positions_of(pcs_results_sheet(results, "kept", "replicates"), label);
    check_ellipse(pcs_results_sheet(results, "kept", "regions"), label, &p);
    check_ellipse(pcs_results_sheet(results, "running", "regions"), label, &p);
    check_ellipse(pcs_results_sheet(results, "hulls", "regions"), label, &p);
    check_hull(pcs_results_sheet(results, "hulls", "hulls"), label, &p);
    const PcsSheet *exact = pcs_results_sheet(results, "kept", "coordinates");
    const PcsSheet *normal = pcs_results_sheet(results, "running", "coordinates");
    gsize row = row_with(exact, "label", label);
    assert_near(pcs_cell(normal, row, "upper"),
                gsl_stats_mean(p.x, 1, p.count) + 1.959963984540054 * gsl_stats_sd(p.x, 1, p.count),
                1e-9);
    gsl_sort(p.x, 1, p.count);
    assert_near(pcs_cell(exact, row, "lower"),
                gsl_stats_quantile_from_sorted_data(p.x, 1, p.count, 0.025), 1e-9);
}

static PcsResults *run_three_ways(const char *folder, const char *method)
{
    g_autofree char *step =
        g_strdup_printf("resampler = total-3\npoints = all\nreplicates = %d\n", REPLICATES);
    return pcs_test_run(
        folder,
        "[data]\nfile = data.csv\n[analysis]\nmethod = %s\n"
        "[stability kept]\n%shulls = false\nkeep-replicates = true\ninterval = percentile\n"
        "[stability running]\n%shulls = false\n[stability hulls]\n%s",
        method, step, step, step);
}

static void test_wide(void)
{
    g_autoptr(PcsPool) pool = pcs_pool_new();
    g_autoptr(PcsTestFolder) folder = pcs_test_folder_new();
    PcsRandom random;
    pcs_random_init(&random, 1, "wide", 0);
    write_table(folder, factor_table(&random, 15, 300, 2, pool));
    g_autoptr(PcsResults) results = run_three_ways(folder, "pca");
    const char *labels[] = {"c0", "c257", "c299", "r0", "r14"};
    for (gsize i = 0; i < G_N_ELEMENTS(labels); i++)
        check_point(results, labels[i]);
}

/* A row of two observations is missing from about e^-2 of the replicates. */
static void test_lost_points(void)
{
    g_autoptr(PcsTestFolder) folder = pcs_test_folder_new();
    pcs_test_write(folder, "data.csv",
                   "id,a,b,c,d\nr0,30,5,9,2\nr1,4,25,8,6\nrare,1,0,1,0\nr3,3,7,28,20\n");
    g_autoptr(PcsResults) results = run_three_ways(folder, "ca");
    check_point(results, "rare");
    check_point(results, "b");
    const PcsSheet *regions = pcs_results_sheet(results, "running", "regions");
    assert_near(pcs_cell(regions, 2, "replicates"), REPLICATES * (1 - exp(-2)), 0.06);
    g_assert_cmpfloat(pcs_cell(regions, 0, "replicates"), ==, REPLICATES);
}

/* So many positions take two passes to store. */
static void test_passes(void)
{
    g_autoptr(PcsPool) pool = pcs_pool_new();
    g_autoptr(PcsTestFolder) folder = pcs_test_folder_new();
    PcsRandom random;
    pcs_random_init(&random, 1, "passes", 0);
    write_table(folder, factor_table(&random, 3000, 3, 2, pool));
    const char *step = "resampler = total-1\npoints = all\nreplicates = 3000\n";
    g_autoptr(PcsResults) results = pcs_test_run(
        folder,
        "[data]\nfile = data.csv\n[stability a]\n%s[stability b]\n%sinterval = percentile\n", step,
        step);
    const PcsSheet *running = pcs_results_sheet(results, "a", "coordinates");
    const PcsSheet *stored = pcs_results_sheet(results, "b", "coordinates");
    g_assert_cmpuint(pcs_sheet_rows(stored), ==, 6006);
    for (gsize row = 0; row < pcs_sheet_rows(stored); row++)
        assert_near(pcs_cell(stored, row, "std_error"), pcs_cell(running, row, "std_error"), 1e-9);
}

/* Two equal variances over a small third: the axes turn at random within their plane. */
static void test_tied_axes(void)
{
    g_autoptr(PcsTestFolder) folder = pcs_test_folder_new();
    pcs_test_write(folder, "data.csv", "id,a,b,c\na,4,0,0\nb,0,4,0\nc,0,0,0.01\n");
    g_autoptr(PcsResults) results = pcs_test_run(
        folder, "[data]\nfile = data.csv\nlayout = covariance\nobservations = 500\n"
                "[stability s]\nresampler = total-1\ndraw = parametric\nreplicates = 8000\n");
    const PcsSheet *axes = pcs_results_sheet(results, "s", "axes");
    assert_near(pcs_cell(axes, 0, "congruence"), 2 / G_PI, 0.03);
    assert_near(pcs_cell(axes, 0, "swapped"), 0.5, 0.05);
    assert_near(pcs_cell(axes, 0, "subspace_angle"), 45, 0.03);
    g_assert_cmpfloat(pcs_cell(axes, 1, "subspace_angle"), <, 0.3);
    g_assert_true(pcs_cell_is(axes, 0, "verdict", "subspace"));
    g_assert_true(warns(results, "tie"));
}

static void test_one_axis(void)
{
    g_autoptr(PcsTestFolder) folder = pcs_test_folder_new();
    pcs_test_write(folder, "data.csv", "id,a,b\nx,60,20\ny,25,55\n");
    g_autoptr(PcsResults) results =
        pcs_test_run(folder, AS_CA "[stability s]\nresampler = total-3\n");
    const PcsSheet *regions = pcs_results_sheet(results, "s", "regions");
    g_assert_cmpuint(pcs_sheet_rows(regions), ==, 4);
    g_assert_true(isnan(pcs_cell(regions, 0, "axis_y")) && isnan(pcs_cell(regions, 0, "var_y")));
    assert_near(pcs_cell(regions, 0, "critical"), 3.841458820694124, 1e-12);
    g_assert_cmpfloat(pcs_cell(regions, 0, "holds_origin"), ==, 0);
}

void add_region_tests(void)
{
    g_test_add_func("/regions/wide", test_wide);
    g_test_add_func("/regions/lost-points", test_lost_points);
    g_test_add_func("/regions/passes", test_passes);
    g_test_add_func("/regions/tied-axes", test_tied_axes);
    g_test_add_func("/regions/one-axis", test_one_axis);
}
