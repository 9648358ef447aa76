#include "linalg/dense.h"

#include <lapacke.h>

gsize pcs_procrustes_scratch(gsize order)
{
    return 3 * order * order + 9 * order;
}

void pcs_procrustes(const double *cross, gsize order, double *rotation, double *scratch)
{
    gsize size = order * order;
    double *copy = scratch, *left = copy + size, *right = left + size, *values = right + size;
    if (order == 0)
        return;
    memcpy(copy, cross, size * sizeof *copy);
    /* LAPACK sees the transpose, so its two factors change places. */
    LAPACKE_dgesvd_work(LAPACK_COL_MAJOR, 'A', 'A', order, order, copy, order, values, right, order,
                        left, order, values + order, 8 * order);
    pcs_product(pcs_matrix(left, order, order), pcs_matrix(right, order, order),
                pcs_matrix(rotation, order, order));
}
