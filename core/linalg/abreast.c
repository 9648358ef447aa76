#include "linalg/abreast.h"

#include "linalg/kernels.h"

#include <math.h>

/* Entry (i, j) of a lane's matrix is at (i * order + j) * PCS_ABREAST + lane. */
struct PcsAbreast {
    gsize order;
    double *matrices, *vectors;
    double sizes[PCS_ABREAST]; /* what each matrix was divided by; 0 for an empty lane */
    gboolean converged;
    double memory[];
};

gboolean pcs_abreast_suits(gsize order)
{
    return order <= pcs_kernels->largest_abreast;
}

PcsAbreast *pcs_abreast_new(gsize order)
{
    gsize size = order * order * PCS_ABREAST;
    PcsAbreast *solver = g_malloc0(sizeof *solver + (PCS_LANES + 2 * size) * sizeof(double));
    solver->order = order;
    solver->matrices = pcs_aligned(solver->memory);
    solver->vectors = solver->matrices + size;
    return solver;
}

static void empty_lane(PcsAbreast *solver, gsize lane)
{
    solver->sizes[lane] = 0;
    for (gsize k = 0; k < solver->order * solver->order; k++)
        solver->matrices[k * PCS_ABREAST + lane] = 0;
}

void pcs_abreast_put(PcsAbreast *solver, gsize lane, PcsMatrix matrix)
{
    gsize order = solver->order;
    double size = 0;
    for (gsize i = 0; i < order; i++) {
        double sum = 0;
        for (gsize j = i; j < order; j++)
            sum += fabs(pcs_row(matrix, i)[j]);
        size += sum;
    }
    if (!(size > 1e-280 && size < 1e280)) {
        empty_lane(solver, lane);
        return;
    }
    /* Its power of two divides exactly. */
    GDoubleIEEE754 power = {size};
    power.mpn.mantissa_high = power.mpn.mantissa_low = 0;
    solver->sizes[lane] = power.v_double;
    double inverse = 1 / power.v_double, *to = solver->matrices + lane;
    for (gsize i = 0; i < order; i++)
        for (gsize j = i; j < order; j++)
            to[(i * order + j) * PCS_ABREAST] = pcs_row(matrix, i)[j] * inverse;
}

void pcs_abreast_solve(PcsAbreast *solver, gsize count)
{
    gsize order = solver->order;
    for (gsize lane = count; lane < PCS_ABREAST; lane++)
        empty_lane(solver, lane);
    memset(solver->vectors, 0, order * order * PCS_ABREAST * sizeof(double));
    for (gsize i = 0; i < order; i++)
        for (gsize lane = 0; lane < PCS_ABREAST; lane++)
            solver->vectors[i * (order + 1) * PCS_ABREAST + lane] = 1;
    solver->converged = pcs_kernels->diagonalise_abreast(solver->matrices, solver->vectors, order);
}

gboolean pcs_abreast_take(const PcsAbreast *solver, gsize lane, double *values, PcsMatrix vectors)
{
    if (!solver->converged || solver->sizes[lane] == 0)
        return FALSE;
    gsize order = solver->order, step = (order + 1) * PCS_ABREAST;
    const double *diagonal = solver->matrices + lane;
    for (gsize i = 0; i < order; i++) {
        double value = diagonal[i * step];
        gsize rank = 0;
        for (gsize j = 0; j < order; j++)
            rank += (diagonal[j * step] > value) | ((diagonal[j * step] == value) & (j < i));
        if (rank >= vectors.rows)
            continue;
        values[rank] = value * solver->sizes[lane];
        for (gsize j = 0; j < order; j++)
            pcs_row(vectors, rank)[j] = solver->vectors[(i * order + j) * PCS_ABREAST + lane];
    }
    return TRUE;
}
