#include "linalg/burt.h"

struct PcsBurt {
    gsize variables, rows;
    guint32 *categories;
};

PcsBurt *pcs_burt_new(const guint32 *const *codes, const guint *levels, gsize variables, gsize rows)
{
    PcsBurt *burt = g_new(PcsBurt, 1);
    *burt = (PcsBurt){variables, rows, g_new(guint32, variables * rows)};
    for (gsize v = 0, first = 0; v < variables; first += levels[v++])
        for (gsize i = 0; i < rows; i++)
            burt->categories[i * variables + v] = first + codes[v][i];
    return burt;
}

void pcs_burt_free(PcsBurt *burt)
{
    if (!burt)
        return;
    g_free(burt->categories);
    g_free(burt);
}

gsize pcs_burt_scratch(const PcsBurt *burt)
{
    return 1;
}

void pcs_burt_compute(const PcsBurt *burt, const double *weights, PcsMatrix out, double *scratch)
{
    for (gsize i = 0; i < out.rows; i++)
        memset(pcs_row(out, i), 0, out.columns * sizeof(double));
    for (gsize i = 0; i < burt->rows; i++) {
        const guint32 *row = burt->categories + i * burt->variables;
        for (gsize a = 0; weights[i] > 0 && a < burt->variables; a++)
            for (gsize b = 0; b < burt->variables; b++)
                pcs_row(out, row[a])[row[b]] += weights[i];
    }
}
