/* A small table keeps each row's products, so that a batch of moments is one matrix product. A
 * larger one is read a chunk at a time for the whole batch, and only rows with weight are used. */
#include "linalg/moments.h"

#include "linalg/kernels.h"

#include <math.h>

enum {
    NARROW = 16,             /* columns, up to which products are worth keeping... */
    KEPT_PRODUCTS = 1 << 16, /* ...if so many doubles hold them */
    CHUNK_DOUBLES = 1 << 15, /* of the table, shared by a batch while they are in the cache */
    MOST_CHUNK_ROWS = 1024,
    GATHERED_ROWS = 128,
};

struct PcsMoments {
    PcsMatrix table;
    PcsMatrix products; /* each row's x, then the upper triangle of x x'; or none */
    double *memory;
    gsize batch, chunk;
};

static void keep_products(PcsMoments *moments, gsize terms)
{
    PcsMatrix table = moments->table;
    gsize stride = pcs_padded(terms);
    moments->memory = g_new0(double, PCS_LANES + table.rows * stride);
    moments->products = (PcsMatrix){pcs_aligned(moments->memory), table.rows, terms, stride};
    for (gsize i = 0; i < table.rows; i++) {
        const double *x = pcs_row(table, i);
        double *term = pcs_row(moments->products, i);
        for (gsize j = 0; j < table.columns; j++)
            *term++ = x[j];
        for (gsize j = 0; j < table.columns; j++)
            for (gsize k = j; k < table.columns; k++)
                *term++ = x[j] * x[k];
    }
}

PcsMoments *pcs_moments_new(PcsMatrix table)
{
    PcsMoments *moments = g_new0(PcsMoments, 1);
    gsize p = table.columns, terms = p + p * (p + 1) / 2;
    moments->table = table;
    moments->chunk = CLAMP(CHUNK_DOUBLES / MAX(p, 1), 2 * GATHERED_ROWS, MOST_CHUNK_ROWS);
    /* Sharing a pass helps when reading a row costs about as much as multiplying it. */
    moments->batch = p <= 128 && table.rows * p > 4 * CHUNK_DOUBLES ? 4 : 1;
    if (p > 0 && p <= NARROW && table.rows > 0 && table.rows * terms <= KEPT_PRODUCTS) {
        keep_products(moments, terms);
        moments->batch = 16;
    }
    return moments;
}

void pcs_moments_free(PcsMoments *moments)
{
    if (!moments)
        return;
    g_free(moments->memory);
    g_free(moments);
}

gsize pcs_moments_batch(const PcsMoments *moments)
{
    return moments->batch;
}

gsize pcs_moments_scratch(const PcsMoments *moments)
{
    gsize p = moments->table.columns;
    if (moments->products.at)
        return moments->batch * moments->products.stride;
    return PCS_LANES + (GATHERED_ROWS + moments->batch * (p + 1)) * pcs_padded(p + 1);
}

static void sum_kept_products(const PcsMoments *moments, PcsMatrix weights, PcsMatrix out,
                              double *scratch)
{
    gsize p = moments->table.columns;
    PcsMatrix totals =
        pcs_matrix(scratch, weights.rows, pcs_round_up(moments->products.columns, 4));
    /* Never BLAS, whose rounding may depend on the size of the batch. */
    pcs_kernels->multiply(
        &(PcsProduct){pcs_factor(weights), pcs_factor(moments->products), totals, weights.columns});
    for (gsize b = 0; b < weights.rows; b++) {
        const double *term = pcs_row(totals, b) + p;
        double *sums = pcs_row(out, b), *square = sums + p;
        for (gsize j = 0; j < p; j++) {
            sums[j] = pcs_row(totals, b)[j];
            for (gsize k = j; k < p; k++)
                square[j * p + k] = square[k * p + j] = *term++;
        }
    }
}

/* Adds w (x, 1)'(x, 1) to the upper triangle of `total` for the chunk's rows. Weights of zero fall
 * unpredictably, so they are dropped without a branch. */
static void add_chunk(PcsMatrix chunk, const double *weights, PcsMatrix gathered, PcsMatrix total)
{
    guint32 rows[MOST_CHUNK_ROWS];
    double roots[GATHERED_ROWS];
    gsize count = 0;
    for (gsize i = 0; i < chunk.rows; i++) {
        rows[count] = i;
        count += weights[i] > 0;
    }
    /* Few enough for the first cache, if that leaves the product deep enough. */
    gsize most = gathered.stride <= 64 ? GATHERED_ROWS * 3 / 4 : GATHERED_ROWS;
    for (gsize done = 0, pieces = (count + most - 1) / most; pieces > 0; pieces--) {
        gathered.rows = (count - done) / pieces;
        for (gsize k = 0; k < gathered.rows; k++)
            roots[k] = sqrt(weights[rows[done + k]]);
        pcs_kernels->gather(chunk, rows + done, roots, gathered);
        pcs_multiply(&(PcsProduct){pcs_transposed(gathered), pcs_factor(gathered), total,
                                   gathered.rows, .add = TRUE, .upper = TRUE});
        done += gathered.rows;
    }
}

static void sum_chunks(const PcsMoments *moments, PcsMatrix weights, PcsMatrix out, double *scratch)
{
    PcsMatrix table = moments->table;
    gsize p = table.columns, order = p + 1, stride = pcs_padded(order);
    PcsMatrix gathered = {pcs_aligned(scratch), GATHERED_ROWS, order, stride};
    PcsMatrix totals = {pcs_row(gathered, GATHERED_ROWS), weights.rows * order, order, stride};
    memset(totals.at, 0, totals.rows * stride * sizeof(double));
    for (gsize first = 0; first < table.rows; first += moments->chunk) {
        PcsMatrix chunk = pcs_block(table, first, 0, MIN(moments->chunk, table.rows - first), p);
        for (gsize b = 0; b < weights.rows; b++)
            add_chunk(chunk, pcs_row(weights, b) + first, gathered,
                      pcs_block(totals, b * order, 0, order, order));
    }
    for (gsize b = 0; b < weights.rows; b++) {
        double *sums = pcs_row(out, b);
        PcsMatrix square = pcs_matrix(sums + p, p, p);
        for (gsize j = 0; j < p; j++) {
            const double *total = pcs_row(totals, b * order + j);
            sums[j] = total[p];
            memcpy(pcs_row(square, j) + j, total + j, (p - j) * sizeof(double));
        }
        pcs_mirror(square);
    }
}

void pcs_moments_compute(const PcsMoments *moments, PcsMatrix weights, PcsMatrix out,
                         double *scratch)
{
    if (moments->products.at)
        sum_kept_products(moments, weights, out, scratch);
    else
        sum_chunks(moments, weights, out, scratch);
}
