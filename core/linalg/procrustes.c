/* The polar factor by one-sided Jacobi rotations (Hestenes 1958): rotations U' make the rows of the
 * matrix orthogonal, which leaves S V', and the answer is U V'. The matrices here are small and
 * nearly diagonal, so a few sweeps do. */
#include "linalg/dense.h"

#include <float.h>
#include <math.h>

/* A row this short, in a matrix whose largest entry is 1, has no direction of its own. */
#define NULL_SQUARE 1e-40
enum { MOST_SWEEPS = 60 };

gsize pcs_procrustes_scratch(gsize order)
{
    return 2 * order * order;
}

/* Each row holds a row of the matrix and then one of U', so that they turn together. */
static inline gboolean rotate_pair(double *restrict x, double *restrict y, gsize order)
{
    double xx = 0, yy = 0, xy = 0;
    for (gsize j = 0; j < order; j++) {
        xx += x[j] * x[j];
        yy += y[j] * y[j];
        xy += x[j] * y[j];
    }
    if (!(xy * xy > 4 * order * DBL_EPSILON * DBL_EPSILON * xx * yy) || MIN(xx, yy) < NULL_SQUARE)
        return FALSE;
    double gap = xx - yy, radius = sqrt(gap * gap + 4 * xy * xy), side = fabs(gap) + radius;
    double square = 2 * radius * side, scale = sqrt(square) * (1 / square);
    double c = side * scale, s = copysign(2, gap) * xy * scale;
    for (gsize j = 0; j < 2 * order; j++) {
        double turned = c * x[j] + s * y[j];
        y[j] = c * y[j] - s * x[j];
        x[j] = turned;
    }
    return TRUE;
}

/* Pairs with the same sum of indices share no row, so the processor overlaps their rotations. */
static inline void orthogonalise(double *rows, gsize order)
{
    gboolean turned = order > 1;
    for (gsize sweep = 0; turned && sweep < MOST_SWEEPS; sweep++) {
        turned = FALSE;
        for (gsize sum = 1; sum + 2 < 2 * order; sum++)
            for (gsize i = sum < order ? 0 : sum - order + 1; 2 * i < sum; i++)
                turned |= rotate_pair(rows + 2 * order * i, rows + 2 * order * (sum - i), order);
    }
}

static double normalise(double *x, gsize count)
{
    double square = 0;
    for (gsize j = 0; j < count; j++)
        square += x[j] * x[j];
    double scale = square >= NULL_SQUARE ? 1 / sqrt(square) : 0;
    for (gsize j = 0; j < count; j++)
        x[j] = scale > 0 ? x[j] * scale : 0;
    return scale;
}

/* Fills a null row with what the others leave of the unit vector that they cover least. */
static void complete(PcsMatrix rows, double *x)
{
    gsize least = 0;
    double least_cover = INFINITY;
    for (gsize j = 0; j < rows.columns; j++) {
        double cover = 0;
        for (gsize i = 0; i < rows.rows; i++)
            cover += pcs_row(rows, i)[j] * pcs_row(rows, i)[j];
        if (cover < least_cover) {
            least_cover = cover;
            least = j;
        }
    }
    x[least] = 1;
    for (gsize pass = 0; pass < 2 * rows.rows; pass++) {
        const double *other = pcs_row(rows, pass % rows.rows);
        double along = other == x ? 0 : pcs_dot(x, other, rows.columns);
        for (gsize j = 0; j < rows.columns; j++)
            x[j] -= along * other[j];
    }
    normalise(x, rows.columns);
}

void pcs_procrustes(const double *cross, gsize order, double *rotation, double *scratch)
{
    PcsMatrix right = {scratch, order, order, 2 * order};
    PcsMatrix left = {scratch + order, order, order, 2 * order};
    double largest = DBL_MIN;
    for (gsize i = 0; i < order * order; i++)
        largest = MAX(largest, fabs(cross[i]));
    double scale = 1 / largest;
    for (gsize i = 0; i < order; i++)
        for (gsize j = 0; j < order; j++) {
            pcs_row(right, i)[j] = cross[i * order + j] * scale;
            pcs_row(left, i)[j] = i == j;
        }

    /* The usual orders get loops of fixed length. */
    if (order == 2)
        orthogonalise(scratch, 2);
    else if (order == 3)
        orthogonalise(scratch, 3);
    else if (order == 4)
        orthogonalise(scratch, 4);
    else
        orthogonalise(scratch, order);

    gboolean singular = FALSE;
    for (gsize i = 0; i < order; i++)
        singular |= normalise(pcs_row(right, i), order) == 0;
    for (gsize i = 0; i < order && singular; i++)
        if (pcs_dot(pcs_row(right, i), pcs_row(right, i), order) == 0)
            complete(right, pcs_row(right, i));
    pcs_product_tn(left, right, pcs_matrix(rotation, order, order));
}
