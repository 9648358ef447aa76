/* Kernels on single rows. */
#pragma once

KERNEL double dot(const double *a, const double *b, gsize count)
{
    Vector sums[4] = {0};
    gsize j = 0;
    for (; j + 4 * LANES <= count; j += 4 * LANES) {
        UNROLLED
        for (gsize v = 0; v < 4; v++)
            sums[v] = multiply_add(load(a + j + v * LANES), load(b + j + v * LANES), sums[v]);
    }
    Vector sum = (sums[0] + sums[1]) + (sums[2] + sums[3]);
    for (; j + LANES <= count; j += LANES)
        sum = multiply_add(load(a + j), load(b + j), sum);
    if (j < count)
        sum = multiply_add(load_part(a + j, count - j), load_part(b + j, count - j), sum);
    return sum_lanes(sum);
}

KERNEL void combine(double alpha, double *y, double beta, const double *x, gsize count)
{
    gsize j = 0;
    for (; j + LANES <= count; j += LANES)
        store(y + j, multiply_add(splat(beta), load(x + j), alpha * load(y + j)));
    if (j < count) {
        gsize rest = count - j;
        Vector scaled = alpha * load_part(y + j, rest);
        store_part(y + j, multiply_add(splat(beta), load_part(x + j, rest), scaled), rest);
    }
}

KERNEL void add_triangle(PcsMatrix to, double factor, PcsMatrix from)
{
    for (gsize i = 0; i < to.rows; i++) {
        double *y = pcs_row(to, i);
        const double *x = pcs_row(from, i);
        for (gsize j = i / LANES * LANES; j < to.columns; j += LANES)
            store(y + j, multiply_add(splat(factor), load(x + j), load(y + j)));
    }
}

KERNEL void gather(PcsMatrix table, const guint32 *rows, const double *scales, PcsMatrix out)
{
    gsize rest = table.columns % LANES, whole = table.columns - rest;
    Vector one = {0};
    one[rest] = 1;
    for (gsize k = 0; k < out.rows; k++) {
        const double *from = pcs_row(table, rows[k]);
        double *to = pcs_row(out, k);
        Vector scale = splat(scales[k]);
        for (gsize j = 0; j < whole; j += LANES)
            store(to + j, scale * load(from + j));
        store(to + whole, scale * (rest ? load_part(from + whole, rest) + one : one));
    }
}
