/* What several metrics share. Spectra run largest first. */
#pragma once

#include <math.h>
#include <pcastab/plugin.h>

static inline double reference_mean(const PcsMetricInput *input)
{
    double mean = 0;
    for (gsize i = 0; i < input->count; i++)
        mean += input->reference[i] / input->count;
    return mean;
}

/* The least e with G(x) <= F(x + e) + e for all x, where f and g are measured in `unit`.
 *
 * Only the corners of G matter. The one at g[j] is met by that of F at f[j + s] once e covers both
 * the shift f[j + s] - g[j], which falls with s, and the height s / count, which rises. So each
 * corner needs only to raise e to the point where the two cross, and `steps`, the most s that e
 * covers, never goes back: the cost is O(count). No sum mixes x with y, so no scale loses digits.
 */
static inline double levy_one_way(const double *f, const double *g, gsize count, double unit)
{
    double distance = 0;
    gsize steps = 0;
    for (gsize j = 0; j < count; j++) {
        while (j + steps < count) {
            double shift = (f[j + steps] - g[j]) / unit;
            double next_height = (double)(steps + 1) / count;
            distance = fmax(distance, fmin(shift, next_height));
            if (shift <= next_height)
                break;
            steps++;
        }
    }
    return distance;
}

static inline double levy_distance(const PcsMetricInput *input, double unit)
{
    return fmax(levy_one_way(input->reference, input->other, input->count, unit),
                levy_one_way(input->other, input->reference, input->count, unit));
}
