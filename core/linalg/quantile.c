#include <gsl/gsl_statistics_double.h>
#include <math.h>
#include <pcastab/numeric.h>

double pcs_quantile(double *values, gsize count, double probability)
{
    if (count == 0)
        return NAN;
    double position = CLAMP(probability, 0, 1) * (count - 1);
    gsize rank = (gsize)position;
    double below = gsl_stats_select(values, 1, count, rank);
    if (position == rank)
        return below;
    /* Selection leaves the larger values after the rank. */
    double above = gsl_stats_min(values + rank + 1, 1, count - rank - 1);
    return above == below ? below : below + (position - rank) * (above - below);
}
