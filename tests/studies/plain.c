#include "studies/plain.h"

#include <lapacke.h>

PcsMatrix plain_product(PcsMatrix a, PcsMatrix b, PcsPool *pool)
{
    PcsMatrix out = pcs_pool_matrix(pool, a.rows, b.columns);
    for (gsize i = 0; i < a.rows; i++)
        for (gsize k = 0; k < a.columns; k++)
            pcs_add_scaled(pcs_row(out, i), pcs_row(b, k), b.columns, pcs_row(a, i)[k]);
    return out;
}

PcsMatrix plain_transpose(PcsMatrix a, PcsPool *pool)
{
    PcsMatrix out = pcs_pool_matrix(pool, a.columns, a.rows);
    for (gsize i = 0; i < a.rows; i++)
        for (gsize j = 0; j < a.columns; j++)
            pcs_row(out, j)[i] = pcs_row(a, i)[j];
    return out;
}

/* Destroys `matrix`. The singular vectors are rows. */
static double *svd(PcsMatrix matrix, PcsMatrix *left, PcsMatrix *right, PcsPool *pool)
{
    gsize order = MIN(matrix.rows, matrix.columns);
    double *values = pcs_pool_doubles(pool, order);
    PcsMatrix u = pcs_pool_matrix(pool, matrix.rows, order);
    *right = pcs_pool_matrix(pool, order, matrix.columns);
    g_assert_cmpint(LAPACKE_dgesvd(LAPACK_ROW_MAJOR, 'S', 'S', matrix.rows, matrix.columns,
                                   matrix.at, matrix.columns, values, u.at, order, right->at,
                                   matrix.columns, pcs_pool_doubles(pool, order)),
                    ==, 0);
    *left = plain_transpose(u, pool);
    return values;
}

static void decompose(Plain *plain, PcsMatrix matrix, gsize axes, PcsPool *pool)
{
    plain->values = svd(matrix, &plain->rows, &plain->columns, pool);
    plain->rows.rows = plain->columns.rows = axes;
    for (gsize a = 0; a < axes; a++) {
        for (gsize i = 0; i < matrix.rows; i++)
            pcs_row(plain->rows, a)[i] *=
                plain->values[a] * pcs_inverse(sqrt(plain->row_masses[i]));
        for (gsize j = 0; j < matrix.columns; j++)
            pcs_row(plain->columns, a)[j] *=
                plain->values[a] * pcs_inverse(sqrt(plain->column_masses[j]));
        plain->values[a] *= plain->values[a];
    }
}

static Plain plain_new(PcsMatrix table, PcsPool *pool)
{
    return (Plain){.row_masses = pcs_pool_doubles(pool, table.rows),
                   .column_masses = pcs_pool_doubles(pool, table.columns),
                   .residuals = table};
}

Plain plain_pca(PcsMatrix table, const double *weights, gboolean scaled, gsize axes, PcsPool *pool)
{
    gsize n = table.rows, p = table.columns;
    Plain plain = plain_new(table, pool);
    PcsMatrix weighted = pcs_pool_matrix(pool, n, p), centred = pcs_pool_matrix(pool, n, p);
    double *masses = plain.row_masses;
    for (gsize i = 0; i < n; i++)
        masses[i] = (weights ? weights[i] / pcs_sum(weights, n) * n : 1) / (n - 1);
    pcs_fill(plain.column_masses, p, 1);
    for (gsize j = 0; j < p; j++) {
        double mean = 0, variance = 0;
        for (gsize i = 0; i < n; i++)
            mean += masses[i] * pcs_row(table, i)[j] * (n - 1) / n;
        for (gsize i = 0; i < n; i++)
            variance += masses[i] * pow(pcs_row(table, i)[j] - mean, 2);
        for (gsize i = 0; i < n; i++) {
            pcs_row(centred, i)[j] = (pcs_row(table, i)[j] - mean) / (scaled ? sqrt(variance) : 1);
            pcs_row(weighted, i)[j] = sqrt(masses[i]) * pcs_row(centred, i)[j];
        }
    }
    plain.residuals = centred;
    decompose(&plain, weighted, axes, pool);
    return plain;
}

Plain plain_ca(PcsMatrix table, gsize axes, PcsPool *pool)
{
    Plain plain = plain_new(table, pool);
    PcsMatrix residuals = pcs_pool_matrix(pool, table.rows, table.columns);
    double total = pcs_sum(table.at, table.rows * table.columns);
    for (gsize i = 0; i < table.rows; i++) {
        plain.row_masses[i] = pcs_sum(pcs_row(table, i), table.columns) / total;
        pcs_add_scaled(plain.column_masses, pcs_row(table, i), table.columns, 1 / total);
    }
    for (gsize i = 0; i < table.rows; i++)
        for (gsize j = 0; j < table.columns; j++) {
            double expected = plain.row_masses[i] * plain.column_masses[j];
            pcs_row(residuals, i)[j] =
                (pcs_row(table, i)[j] / total - expected) * pcs_inverse(sqrt(expected));
        }
    decompose(&plain, residuals, axes, pool);
    return plain;
}

static double weighted_dot(const double *x, const double *y, const double *masses, gsize count)
{
    double sum = 0;
    for (gsize i = 0; i < count; i++)
        sum += masses[i] * x[i] * y[i];
    return sum;
}

PcsMatrix plain_alignment(const char *resampler, PcsMatrix reference, PcsMatrix own,
                          const double *masses, PcsPool *pool)
{
    gsize q = own.rows, count = own.columns;
    PcsMatrix cross = pcs_pool_matrix(pool, q, q), mix = pcs_pool_matrix(pool, q, q), left, right;
    double *lengths = pcs_pool_doubles(pool, q);
    for (gsize b = 0; b < q; b++) {
        lengths[b] = sqrt(weighted_dot(pcs_row(own, b), pcs_row(own, b), masses, count));
        for (gsize a = 0; a < q; a++)
            pcs_row(cross, a)[b] =
                weighted_dot(pcs_row(reference, a), pcs_row(own, b), masses, count);
    }
    if (g_str_equal(resampler, "total-3")) {
        svd(cross, &left, &right, pool);
        return plain_product(plain_transpose(left, pool), right, pool);
    }
    for (gsize a = 0; a < q; a++) {
        const double *row = pcs_row(cross, a);
        gsize best = a;
        for (gsize b = 0; g_str_equal(resampler, "total-2") && b < q; b++)
            if (fabs(row[b]) / lengths[b] > fabs(row[best]) / lengths[best])
                best = b;
        pcs_row(mix, a)[best] = row[best] < 0 ? -1 : 1;
        lengths[best] = INFINITY;
    }
    return mix;
}
