#include "linalg/leading.h"

#include "linalg/eigen.h"

struct PcsLeading {
    PcsLapack *lapack;
    double *copy;
};

PcsLeading *pcs_leading_new(gsize order, gsize count)
{
    PcsLeading *solver = g_new(PcsLeading, 1);
    *solver = (PcsLeading){pcs_lapack_new(order, count), g_new(double, order *order)};
    return solver;
}

void pcs_leading_free(PcsLeading *solver)
{
    if (!solver)
        return;
    pcs_lapack_free(solver->lapack);
    g_free(solver->copy);
    g_free(solver);
}

gsize pcs_leading_guess_rows(gsize order, gsize count)
{
    return MIN(order, (count + 7) / 8 * 8);
}

gboolean pcs_leading_solve(PcsLeading *solver, PcsMatrix matrix, PcsMatrix guess, double *values,
                           PcsMatrix vectors)
{
    PcsMatrix copy = pcs_matrix(solver->copy, matrix.rows, matrix.rows);
    for (gsize i = 0; i < matrix.rows; i++)
        memcpy(pcs_row(copy, i), pcs_row(matrix, i), matrix.rows * sizeof(double));
    return pcs_lapack_solve(solver->lapack, copy, values, vectors);
}
