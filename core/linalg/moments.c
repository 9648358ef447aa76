#include "linalg/moments.h"

#include <cblas.h>
#include <math.h>

enum { CHUNK = 256 };

struct PcsMoments {
    PcsMatrix table;
};

PcsMoments *pcs_moments_new(PcsMatrix table)
{
    return g_memdup2(&(PcsMoments){table}, sizeof(PcsMoments));
}

void pcs_moments_free(PcsMoments *moments)
{
    g_free(moments);
}

gsize pcs_moments_batch(const PcsMoments *moments)
{
    return 4;
}

gsize pcs_moments_scratch(const PcsMoments *moments)
{
    return CHUNK * moments->table.columns;
}

void pcs_moments_compute(const PcsMoments *moments, PcsMatrix weights, PcsMatrix out,
                         double *scratch)
{
    PcsMatrix table = moments->table;
    gsize p = table.columns;
    for (gsize b = 0; b < weights.rows; b++) {
        const double *w = pcs_row(weights, b);
        double *sums = pcs_row(out, b), *products = sums + p;
        memset(sums, 0, (p + p * p) * sizeof *sums);
        for (gsize i = 0; i < table.rows;) {
            gsize kept = 0;
            for (; i < table.rows && kept < CHUNK; i++) {
                double root = sqrt(w[i]);
                for (gsize j = 0; j < p; j++) {
                    scratch[kept * p + j] = root * pcs_row(table, i)[j];
                    sums[j] += w[i] * pcs_row(table, i)[j];
                }
                kept += w[i] > 0;
            }
            cblas_dsyrk(CblasRowMajor, CblasUpper, CblasTrans, p, kept, 1, scratch, p, 1, products,
                        p);
        }
        for (gsize i = 0; i < p; i++)
            for (gsize j = 0; j < i; j++)
                products[i * p + j] = products[j * p + i];
    }
}
