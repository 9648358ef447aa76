/* Each metric against its definition, evaluated the slow way. */
#include "host/host.h"
#include "support/support.h"

#include <math.h>
#include <stdlib.h>

enum { MOST = 12 };

typedef struct {
    gsize count;
    double f[MOST], g[MOST];
} Pair;

static double measure(const char *metric, const Pair *pair)
{
    PcsMetricInput input = {sizeof input, pair->count, pair->f, pair->g};
    double distance;
    g_assert_true(pcs_host_measure(pcs_test_host(), metric, &input, &distance, NULL));
    return distance;
}

static int largest_first(const void *a, const void *b)
{
    return (*(const double *)a < *(const double *)b) - (*(const double *)a > *(const double *)b);
}

/* Odd pairs lie on a coarse grid, so that they have ties within and between the spectra. */
static Pair random_pair(guint64 index)
{
    PcsRandom random;
    pcs_random_init(&random, 1, "pair", index);
    Pair pair = {1 + pcs_random_below(&random, MOST)};
    double unit = exp(6 * pcs_random_uniform(&random) - 3);
    for (gsize i = 0; i < 2 * pair.count; i++) {
        double value = 5 * pcs_random_uniform(&random);
        (i % 2 ? pair.f : pair.g)[i / 2] = unit * (index % 2 ? ceil(value) : value);
    }
    qsort(pair.f, pair.count, sizeof(double), largest_first);
    qsort(pair.g, pair.count, sizeof(double), largest_first);
    return pair;
}

static double distribution(const double *values, gsize count, double x)
{
    double below = 0;
    for (gsize i = 0; i < count; i++)
        below += values[i] <= x;
    return below / count;
}

static double levy_by_bisection(const Pair *pair)
{
    double low = 0, high = 1;
    gsize n = pair->count;
    for (int step = 0; step < 45; step++) {
        double e = (low + high) / 2;
        gboolean holds = TRUE;
        for (gsize i = 0; i < n; i++) {
            double f = pair->f[i], g = pair->g[i];
            holds &= distribution(pair->g, n, g) <= distribution(pair->f, n, g + e) + e;
            holds &= distribution(pair->f, n, f) <= distribution(pair->g, n, f + e) + e;
        }
        *(holds ? &high : &low) = e;
    }
    return high;
}

static void test_levy(void)
{
    for (guint64 index = 0; index < 500; index++) {
        Pair pair = random_pair(index), relative = pair;
        g_assert_cmpfloat_with_epsilon(measure("levy", &pair), levy_by_bisection(&pair), 1e-11);
        double mean = 0;
        for (gsize i = 0; i < pair.count; i++)
            mean += pair.f[i] / pair.count;
        for (gsize i = 0; i < pair.count; i++) {
            relative.f[i] /= mean;
            relative.g[i] /= mean;
        }
        g_assert_cmpfloat_with_epsilon(measure("relative-levy", &pair),
                                       levy_by_bisection(&relative), 1e-11);
    }
}

static void test_gap_and_area(void)
{
    for (guint64 index = 0; index < 500; index++) {
        Pair pair = random_pair(index);
        gsize n = pair.count;
        double corners[2 * MOST], gap = 0, area = 0;
        for (gsize i = 0; i < 2 * n; i++)
            corners[i] = (i % 2 ? pair.f : pair.g)[i / 2];
        qsort(corners, 2 * n, sizeof(double), largest_first);
        for (gsize i = 1; i < 2 * n; i++) {
            double height =
                fabs(distribution(pair.f, n, corners[i]) - distribution(pair.g, n, corners[i]));
            gap = fmax(gap, height);
            area += height * (corners[i - 1] - corners[i]);
        }
        g_assert_cmpfloat_with_epsilon(measure("kolmogorov", &pair), gap, 1e-12);
        g_assert_cmpfloat_with_epsilon(measure("wasserstein", &pair), area, 1e-11);
    }
}

static void test_relative_rmse(void)
{
    Pair pair = {2, {3, 1}, {10, 0}};
    g_assert_cmpfloat_with_epsilon(measure("relative-rmse", &pair), 2.5, 1e-15);
}

/* In huge units a shift is no help, and in tiny ones it is all that counts. */
static void test_levy_at_extreme_scales(void)
{
    Pair huge = {4, {4e30, 3e30, 2e30, 1e30}, {9e30, 8e30, 2e30, 1e30}};
    g_assert_cmpfloat(measure("levy", &huge), ==, 0.5);
    Pair tiny = {2, {4e-30, 1e-30}, {7e-30, 2e-30}};
    g_assert_cmpfloat_with_epsilon(measure("levy", &tiny), 3e-30, 1e-44);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/metrics/levy", test_levy);
    g_test_add_func("/metrics/levy-at-extreme-scales", test_levy_at_extreme_scales);
    g_test_add_func("/metrics/gap-and-area", test_gap_and_area);
    g_test_add_func("/metrics/relative-rmse", test_relative_rmse);
    return g_test_run();
}
