#include "linalg/sampling.h"

#include "linalg/counts.h"

#include <math.h>

void pcs_draw_with_replacement(PcsRandom *random, gsize count, double *times)
{
    memset(times, 0, count * sizeof *times);
    for (gsize i = 0; i < count; i++)
        times[pcs_random_below(random, count)]++;
}

struct PcsCellSampler {
    gsize cells;
    double total;
    double *means, *shares;
};

PcsCellSampler *pcs_multinomial_new(const double *weights, gsize cells, double total, gsize draws)
{
    PcsCellSampler *sampler = g_new0(PcsCellSampler, 1);
    *sampler = (PcsCellSampler){cells, total, NULL, g_new(double, cells)};
    double rest = 0;
    for (gsize i = cells; i-- > 0;) {
        rest += weights[i];
        sampler->shares[i] = rest > 0 ? weights[i] / rest : 0;
    }
    return sampler;
}

PcsCellSampler *pcs_poisson_new(const double *means, gsize cells, gsize draws)
{
    PcsCellSampler *sampler = g_new0(PcsCellSampler, 1);
    *sampler = (PcsCellSampler){cells, 0, g_memdup2(means, cells * sizeof *means)};
    return sampler;
}

void pcs_cell_sampler_free(PcsCellSampler *sampler)
{
    if (!sampler)
        return;
    g_free(sampler->means);
    g_free(sampler->shares);
    g_free(sampler);
}

void pcs_cell_sampler_draw(const PcsCellSampler *sampler, PcsRandom *random, double *counts)
{
    double left = sampler->total;
    for (gsize i = 0; i < sampler->cells; i++) {
        counts[i] = sampler->means ? pcs_random_poisson(random, sampler->means[i])
                                   : pcs_random_binomial(random, left, sampler->shares[i]);
        left -= counts[i];
    }
}

void pcs_draw_wishart_factor(PcsRandom *random, gsize degrees, PcsMatrix factor)
{
    for (gsize i = 0; i < factor.rows; i++) {
        double *row = pcs_row(factor, i);
        memset(row, 0, i * sizeof *row);
        row[i] = sqrt(pcs_random_chi_square(random, degrees - i));
        pcs_random_normals(random, factor.columns - i - 1, row + i + 1);
    }
}
