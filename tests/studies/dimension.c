/* [dimension] on pure noise and on planted axes. */
#include "studies/studies.h"

/* The share of data sets in which it finds just the planted number. */
static double share_right(const char *method, gsize planted, gsize samples)
{
    g_autoptr(PcsTestFolder) folder = pcs_test_folder_new();
    double right = 0;
    for (gsize s = 0; s < samples; s++) {
        g_autoptr(PcsPool) pool = pcs_pool_new();
        PcsRandom random;
        pcs_random_init(&random, planted, method, s);
        PcsMatrix table =
            g_str_equal(method, "ca")
                ? draw_counts(&random, expected_counts(&random, 16, 7, 2000, planted, 0.06, pool),
                              pool)
                : factor_table(&random, planted ? 200 : 40, planted ? 30 : 5, planted, pool);
        for (gsize c = 0; g_str_equal(method, "mca") && c < table.rows * table.columns; c++)
            table.at[c] = table.at[c] > 0;
        write_table(folder, table);
        g_autoptr(PcsResults) results =
            pcs_test_run(folder,
                         "[run]\nseed = %zu\n[data]\nfile = data.csv\n[analysis]\nmethod = %s\n"
                         "[dimension d]\nreplicates = 39\n",
                         s, method);
        right += pcs_results_figure(results, "d", "axes") == planted;
    }
    g_test_message("%s, %zu planted: right in %.1f%%", method, planted, 100 * right / samples);
    return right / samples;
}

static void test_method(gconstpointer method)
{
    gsize times = g_test_thorough() ? 10 : 1;
    g_assert_cmpfloat_with_epsilon(share_right(method, 0, 200 * times), 0.95, 0.04);
    g_assert_cmpfloat(share_right(method, 3, 20 * times), >=, 0.8);
}

void add_dimension_tests(void)
{
    g_test_add_data_func("/dimension/pca", "pca", test_method);
    g_test_add_data_func("/dimension/ca", "ca", test_method);
    g_test_add_data_func("/dimension/mca", "mca", test_method);
}
