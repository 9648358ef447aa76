#include "linalg/eigen.h"

#include "base/fail.h"

#include <lapacke.h>
#include <math.h>

/* Per row of the matrix: dsyevr asks for 26 and 10, and blocks its reduction given more. */
enum { WORK = 70, INTEGER_WORK = 10 };

struct PcsLapack {
    double *values, *vectors, *work;
    lapack_int *support, *integer_work;
};

PcsLapack *pcs_lapack_new(gsize order, gsize count)
{
    PcsLapack *lapack = g_new(PcsLapack, 1);
    lapack->values = g_new(double, order);
    lapack->vectors = g_new(double, order *count);
    lapack->work = g_new(double, order *WORK);
    lapack->support = g_new(lapack_int, 2 * order);
    lapack->integer_work = g_new(lapack_int, order * INTEGER_WORK);
    return lapack;
}

void pcs_lapack_free(PcsLapack *lapack)
{
    if (!lapack)
        return;
    g_free(lapack->values);
    g_free(lapack->vectors);
    g_free(lapack->work);
    g_free(lapack->support);
    g_free(lapack->integer_work);
    g_free(lapack);
}

static gboolean is_finite(PcsMatrix matrix)
{
    for (gsize i = 0; i < matrix.rows; i++)
        for (gsize j = i; j < matrix.columns; j++)
            if (!isfinite(pcs_row(matrix, i)[j]))
                return FALSE;
    return TRUE;
}

gboolean pcs_lapack_solve(PcsLapack *lapack, PcsMatrix matrix, double *values, PcsMatrix vectors)
{
    lapack_int order = matrix.rows, count = vectors.rows, found = 0;
    if (count == 0)
        return TRUE;
    /* LAPACK prints, or never returns, on such input. */
    if (count > order || !is_finite(matrix))
        return FALSE;
    lapack_int status = LAPACKE_dsyevr_work(
        LAPACK_COL_MAJOR, vectors.at ? 'V' : 'N', 'I', 'L', order, matrix.at, matrix.stride, 0, 0,
        order - count + 1, order, 0, &found, lapack->values, lapack->vectors, order,
        lapack->support, lapack->work, order * WORK, lapack->integer_work, order * INTEGER_WORK);
    if (status != 0 || found != count)
        return FALSE;
    for (lapack_int k = 0; k < count; k++) {
        gsize source = count - 1 - k;
        values[k] = lapack->values[source];
        if (vectors.at)
            memcpy(pcs_row(vectors, k), lapack->vectors + source * order, order * sizeof(double));
    }
    return TRUE;
}

gboolean pcs_eigen(double *matrix, gsize order, gsize count, double *values, double *vectors,
                   GError **error)
{
    g_autoptr(PcsLapack) lapack = pcs_lapack_new(order, vectors ? count : 0);
    if (pcs_lapack_solve(lapack, pcs_matrix(matrix, order, order), values,
                         pcs_matrix(vectors, count, order)))
        return TRUE;
    return pcs_fail(error, PCS_ERROR_FAILED,
                    "the eigenvalues of a %zu x %zu matrix could not be found; rescale any "
                    "values that are extremely large or small",
                    order, order);
}
