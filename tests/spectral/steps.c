#include "steps.h"

double cell_of(const PcsResults *results, const char *step, const char *sheet, gsize row,
               const char *column)
{
    const PcsSheet *found = pcs_results_sheet(results, step, sheet);
    g_assert_nonnull(found);
    return pcs_sheet_number(found, row, pcs_sheet_find(found, column));
}

void assert_refused(const char *folder, const char *pipeline, const char *part)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(PcsResults) results = pcs_test_try(folder, pipeline, &error);
    g_assert_error(error, PCS_ERROR, PCS_ERROR_INPUT);
    pcs_test_assert_contains(error->message, "study.ini:");
    pcs_test_assert_contains(error->message, part);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    add_correction_tests();
    add_comparison_tests();
    return g_test_run();
}
