/* Each layer holds the means of pairs from the layer before, and an odd value passes on alone.
 * The way back rebuilds each pair from its mean and half-difference, and repairs the order. */
#include "bootstrap/tree.h"

/* Two neighbours from different parents that cross meet where their half-differences, shrunk in
 * proportion, just touch. */
static void repair_crossings(double *values, gsize count, const double *mean, const double *half)
{
    for (gsize k = 0; 2 * k + 2 < count; k++) {
        if (values[2 * k + 1] >= values[2 * k + 2])
            continue;
        double both = half[k] + half[k + 1];
        double share = both > 0 ? half[k + 1] / both : 0;
        values[2 * k + 1] = values[2 * k + 2] = mean[k + 1] + share * (mean[k] - mean[k + 1]);
    }
}

static void restore_order(double *values, gsize count)
{
    if (count < 2)
        return;
    gsize parents = (count + 1) / 2;
    g_autofree double *mean = g_new0(double, parents);
    g_autofree double *half = g_new0(double, parents);
    for (gsize k = 0; k < parents; k++) {
        double high = values[2 * k];
        double low = values[MIN(2 * k + 1, count - 1)];
        mean[k] = (high + low) / 2;
        half[k] = MAX(0, (high - low) / 2);
    }
    restore_order(mean, parents);
    for (gsize i = 0; i < count; i++)
        values[i] = i % 2 ? mean[i / 2] - half[i / 2] : mean[i / 2] + half[i / 2];
    repair_crossings(values, count, mean, half);
}

/* The tree is linear, so stepping its nodes is the same as building it from the stepped values. */
void pcs_tree_step(double *values, const double *step, gsize count)
{
    for (gsize i = 0; i < count; i++)
        values[i] += step[i];
    restore_order(values, count);
}
