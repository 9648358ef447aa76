/* The kernels of the symmetric eigensolver (Golub and Van Loan, Matrix Computations, chapter 8).
 * The matrix's largest entry is about 1, so squares neither overflow nor matter if they vanish. */
#pragma once

#include <float.h>
#include <math.h>

#define NEGLIGIBLE_SQUARE 1e-100

INLINE Vector keep_first(Vector x, gint64 count)
{
    static const double lane[] = {0, 1, 2, 3, 4, 5, 6, 7};
    return (Vector)((Integers)x & (Integers)(load(lane) < splat(count)));
}

INLINE double padded_dot(const double *a, const double *b, gsize count)
{
    Vector sum = load(a) * load(b);
    for (gsize j = LANES; j < count; j += LANES)
        sum = multiply_add(load(a + j), load(b + j), sum);
    return sum_lanes(sum);
}

/* Turns row k into the reflector that clears all but the last of its first k entries. */
INLINE void make_reflector(const PcsTridiagonal *form, gsize k)
{
    double *row = pcs_row(form->matrix, k), last = row[k - 1];
    form->diagonal[k] = row[k];
    Vector squares = {0};
    for (gsize j = 0; j < k; j += LANES) {
        Vector x = keep_first(load(row + j), k - 1 - j);
        squares = multiply_add(x, x, squares);
    }
    double others = sum_lanes(squares), scale = 0, norm = -last;
    if (others > NEGLIGIBLE_SQUARE) {
        norm = copysign(sqrt(others + last * last), last);
        scale = 1 / sqrt(norm * (norm + last));
    }
    form->off_diagonal[k - 1] = -norm;
    for (gsize j = 0; j < form->matrix.stride; j += LANES) {
        Vector step = keep_first(splat(norm), k - j) - keep_first(splat(norm), k - 1 - j);
        store(row + j, scale * (keep_first(load(row + j), k - j) + step));
    }
}

/* One pass over the leading k x k block A: subtracts v w' + w v', and sets p = A next. */
INLINE void update_block(PcsMatrix matrix, gsize k, const double *v, const double *w,
                         const double *next, double *p)
{
    for (gsize j = 0; j < k; j += LANES)
        store(p + j, splat(0));
    for (gsize i = 0; i < k; i += 4) {
        Vector minus_v[4], minus_w[4], weight[4];
        UNROLLED
        for (gsize r = 0; r < 4; r++) {
            minus_v[r] = splat(i + r < k ? -v[i + r] : 0);
            minus_w[r] = splat(i + r < k ? -w[i + r] : 0);
            weight[r] = splat(next[i + r]);
        }
        for (gsize j = 0; j < k; j += LANES) {
            Vector vj = load(v + j), wj = load(w + j), sum = load(p + j);
            UNROLLED
            for (gsize r = 0; r < 4; r++) {
                double *at = pcs_row(matrix, i + r) + j;
                Vector x = multiply_add(minus_v[r], wj, multiply_add(minus_w[r], vj, load(at)));
                store(at, x);
                sum = multiply_add(weight[r], x, sum);
            }
            store(p + j, sum);
        }
    }
}

/* Householder's reduction from the last row up. Each reflection is applied in the same pass that
 * multiplies by the next reflector, so the matrix is read once a step. */
KERNEL void tridiagonalise(const PcsTridiagonal *form)
{
    PcsMatrix matrix = form->matrix;
    double *p = form->work, *w = p + matrix.stride;
    for (gsize j = 0; j < matrix.stride; j += LANES)
        store(w + j, splat(0));
    const double *v = w;
    for (gsize k = matrix.rows - 1;; k--) {
        double *row = pcs_row(matrix, k);
        Vector minus_v = splat(-v[k]), minus_w = splat(-w[k]);
        for (gsize j = 0; j <= k; j += LANES)
            store(row + j, multiply_add(minus_v, load(w + j),
                                        multiply_add(minus_w, load(v + j), load(row + j))));
        if (k == 0)
            break;
        if (k == 1) { /* one entry is left, and nothing to clear */
            form->diagonal[1] = row[1];
            form->off_diagonal[0] = row[0];
            continue;
        }
        make_reflector(form, k);
        update_block(matrix, k, v, w, row, p);
        v = row;
        Vector half = splat(-padded_dot(p, v, k) / 2);
        for (gsize j = 0; j < k; j += LANES)
            store(w + j, keep_first(multiply_add(half, load(v + j), load(p + j)), k - j));
    }
    form->diagonal[0] = matrix.at[0];
}

KERNEL void reflect_back(const PcsTridiagonal *form, PcsMatrix vectors)
{
    for (gsize k = 2; k < form->matrix.rows; k++) {
        const double *v = pcs_row(form->matrix, k);
        for (gsize i = 0; i < vectors.rows; i++) {
            double *x = pcs_row(vectors, i);
            Vector along = splat(-padded_dot(v, x, k));
            for (gsize j = 0; j < k; j += LANES)
                store(x + j, multiply_add(along, load(v + j), load(x + j)));
        }
    }
}

INLINE void rotate_rows(PcsMatrix vectors, gsize k, double c, double s)
{
    double *upper = pcs_row(vectors, k), *lower = upper + vectors.stride;
    for (gsize j = 0; j < vectors.columns; j += LANES) {
        Vector x = load(upper + j), y = load(lower + j);
        store(upper + j, multiply_add(splat(c), x, s * y));
        store(lower + j, multiply_add(splat(c), y, -s * x));
    }
}

/* One implicit QR step with Wilkinson's shift on rows first..last. The bulge (x, z) is chased with
 * one division a row; the square roots that the rotations need stay off that path. */
INLINE void chase_bulge(double *d, double *e, gsize first, gsize last, PcsMatrix vectors)
{
    double half_gap = (d[last - 1] - d[last]) / 2, square = e[last - 1] * e[last - 1];
    double shift =
        d[last] - square / (half_gap + copysign(sqrt(half_gap * half_gap + square), half_gap));
    double x = d[first] - shift, z = e[first], joint = e[first], top = d[first];
    for (gsize k = first; k < last; k++) {
        double norm_square = x * x + z * z;
        if (G_UNLIKELY(norm_square < DBL_MIN / DBL_EPSILON)) {
            x = copysign(1e-140, x);
            z = 0;
            norm_square = x * x;
        }
        double inverse = 1 / norm_square, norm = sqrt(norm_square);
        double c = x * inverse * norm, s = z * inverse * norm;
        double turn = ((d[k + 1] - top) * z + 2 * x * joint) * inverse;
        if (k > first)
            e[k - 1] = norm;
        d[k] = top + z * turn;
        top = d[k + 1] - z * turn;
        x = x * turn - joint;
        z = s * e[k + 1];
        joint = c * e[k + 1];
        rotate_rows(vectors, k, c, s);
    }
    d[last] = top;
    e[last - 1] = x;
}

INLINE gboolean splits_after(const double *d, const double *e, gsize k)
{
    return e[k] * e[k] <= DBL_EPSILON * DBL_EPSILON / 4 * fabs(d[k] * d[k + 1]) + 1e-60;
}

KERNEL gboolean diagonalise(const PcsTridiagonal *form, PcsMatrix vectors)
{
    double *d = form->diagonal, *e = form->off_diagonal;
    gsize steps_left = 30 * form->matrix.rows;
    e[form->matrix.rows - 1] = 0;
    for (gsize last = form->matrix.rows - 1; last > 0;) {
        gsize first = last;
        while (first > 0 && !splits_after(d, e, first - 1))
            first--;
        if (first == last)
            last--;
        else if (steps_left-- > 0)
            chase_bulge(d, e, first, last, vectors);
        else
            return FALSE;
    }
    return TRUE;
}

/* Counts the positive pivots of T - shift. A zero pivot makes the next one infinite, which counts
 * correctly as long as no off-diagonal square is zero (Demmel, Dhillon and Ren 1995). */
KERNEL void count_above(const PcsTridiagonal *form, const double shifts[PCS_SHIFTS],
                        gint64 counts[PCS_SHIFTS])
{
    for (gsize first = 0; first < PCS_SHIFTS; first += 4 * LANES) {
        Vector pivots[4] = {splat(1), splat(1), splat(1), splat(1)};
        Integers above[4] = {0};
        double square = 0;
        for (gsize k = 0; k < form->matrix.rows; k++) {
            UNROLLED
            for (gsize v = 0; v < 4; v++) {
                Vector shifted = form->diagonal[k] - load(shifts + first + v * LANES);
                pivots[v] = shifted - square / pivots[v];
                above[v] += ((Integers)pivots[v] >> 63) + 1;
            }
            square = form->off_diagonal[k] * form->off_diagonal[k] + NEGLIGIBLE_SQUARE;
        }
        memcpy(counts + first, above, sizeof above);
    }
}
