#include "cases.h"

#include <cblas.h>
#include <math.h>

typedef struct {
    const PcsKernels *kernels;
    void (*test)(PcsRandom *random);
} Case;

static void run_case(gconstpointer data)
{
    const Case *chosen = data;
    PcsRandom random;
    openblas_set_num_threads(1);
    pcs_kernels = chosen->kernels;
    pcs_random_init(&random, 1, g_test_get_path(), 0);
    chosen->test(&random);
}

void add_for_each_kernel_set(const char *path, void (*test)(PcsRandom *random))
{
    for (gsize i = 0; pcs_kernels_available(i); i++) {
        Case chosen = {pcs_kernels_available(i), test};
        g_autofree char *name = g_strdup_printf("%s/%s", path, chosen.kernels->name);
        g_test_add_data_func_full(name, g_memdup2(&chosen, sizeof chosen), run_case, g_free);
    }
}

PcsMatrix random_matrix(PcsRandom *random, gsize rows, gsize columns)
{
    gsize stride = MAX(columns + pcs_random_below(random, 3), 1);
    gsize size = MAX(rows > 0 ? (rows - 1) * stride + columns : 0, 1);
    PcsMatrix matrix = {g_new(double, size), rows, columns, stride};
    for (gsize i = 0; i < size; i++)
        matrix.at[i] = NAN;
    for (gsize i = 0; i < rows; i++)
        pcs_random_normals(random, columns, pcs_row(matrix, i));
    return matrix;
}

void matrix_clear(PcsMatrix *matrix)
{
    g_free(matrix->at);
}

void assert_matrices_close(PcsMatrix actual, PcsMatrix expected, double tolerance)
{
    for (gsize i = 0; i < actual.rows; i++) {
        for (gsize j = 0; j < actual.columns; j++)
            g_assert_cmpfloat(fabs(pcs_row(actual, i)[j] - pcs_row(expected, i)[j]), <=, tolerance);
        for (gsize j = actual.columns; j < actual.stride && i + 1 < actual.rows; j++)
            g_assert_true(isnan(pcs_row(actual, i)[j]));
    }
}
