#include "studies/studies.h"

void write_table(const char *folder, PcsMatrix table)
{
    g_autoptr(GString) text = g_string_new("id");
    for (gsize j = 0; j < table.columns; j++)
        g_string_append_printf(text, ",c%zu", j);
    for (gsize i = 0; i < table.rows; i++) {
        g_string_append_printf(text, "\nr%zu", i);
        for (gsize j = 0; j < table.columns; j++)
            g_string_append_printf(text, ",%.17g", pcs_row(table, i)[j]);
    }
    pcs_test_write(folder, "data.csv", g_string_append_c(text, '\n')->str);
}

PcsMatrix factor_table(PcsRandom *random, gsize rows, gsize columns, gsize factors, PcsPool *pool)
{
    PcsMatrix table = pcs_pool_matrix(pool, rows, columns);
    double *scores = pcs_pool_doubles(pool, rows), *loadings = pcs_pool_doubles(pool, columns);
    pcs_random_normals(random, rows * columns, table.at);
    for (gsize f = 0; f < factors; f++) {
        pcs_random_normals(random, rows, scores);
        pcs_random_normals(random, columns, loadings);
        for (gsize i = 0; i < rows; i++)
            pcs_add_scaled(pcs_row(table, i), loadings, columns, scores[i] / sqrt(1 + f / 2.0));
    }
    return table;
}

/* Cosines of different frequencies are orthogonal, so each is an axis. */
PcsMatrix expected_counts(PcsRandom *random, gsize rows, gsize columns, double total, gsize factors,
                          double inertia, PcsPool *pool)
{
    PcsMatrix table = pcs_pool_matrix(pool, rows, columns);
    for (gsize i = 0; i < rows; i++) {
        double mass = 0.7 + 0.6 * pcs_random_uniform(random);
        for (gsize j = 0; j < columns; j++) {
            double ratio = 1;
            for (gsize f = 1; f <= factors; f++)
                ratio += 2 * sqrt(inertia / (0.5 + 0.5 * f)) * cos(G_PI * f * (i + 0.5) / rows) *
                         cos(G_PI * f * (j + 0.5) / columns);
            pcs_row(table, i)[j] = mass * MAX(ratio, 0.01);
        }
    }
    pcs_scale(table.at, table.at, rows * columns, total / pcs_sum(table.at, rows * columns));
    return table;
}

PcsMatrix draw_counts(PcsRandom *random, PcsMatrix expected, PcsPool *pool)
{
    gsize cells = expected.rows * expected.columns;
    PcsMatrix counts = pcs_pool_matrix(pool, expected.rows, expected.columns);
    double *ends = pcs_pool_doubles(pool, cells);
    for (gsize c = 0; c < cells; c++)
        ends[c] = expected.at[c] + (c ? ends[c - 1] : 0);
    for (gsize left = lround(ends[cells - 1]); left > 0; left--) {
        double at = pcs_random_uniform(random) * ends[cells - 1];
        gsize low = 0, high = cells - 1;
        while (low < high)
            if (ends[(low + high) / 2] < at)
                low = (low + high) / 2 + 1;
            else
                high = (low + high) / 2;
        counts.at[low]++;
    }
    return counts;
}

gsize row_with(const PcsSheet *sheet, const char *column, const char *text)
{
    gsize row = 0;
    while (row < pcs_sheet_rows(sheet) && !pcs_cell_is(sheet, row, column, text))
        row++;
    g_assert_cmpuint(row, <, pcs_sheet_rows(sheet));
    return row;
}

gboolean warns(const PcsResults *results, const char *part)
{
    for (guint i = 0; i < results->warnings->len; i++)
        if (strstr(results->warnings->pdata[i], part))
            return TRUE;
    return FALSE;
}

void assert_refused(const char *folder, const char *pipeline, const char *part)
{
    g_autoptr(GError) error = NULL;
    g_assert_null(pcs_test_try(folder, pipeline, &error));
    g_assert_error(error, PCS_ERROR, PCS_ERROR_INPUT);
    pcs_test_assert_contains(error->message, "study.ini:");
    pcs_test_assert_contains(error->message, part);
}
