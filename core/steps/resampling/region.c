#include "steps/resampling/region.h"

#include <math.h>

/* The thinnest that an ellipse is taken to be, as a share of its total variance. */
#define THINNEST 1e-14

gboolean pcs_ellipse_holds(const PcsEllipse *ellipse, double x, double y)
{
    double dx = x - ellipse->center_x, dy = y - ellipse->center_y;
    if (isnan(ellipse->var_y))
        return dx * dx <= ellipse->critical * ellipse->var_x;
    double total = ellipse->var_x + ellipse->var_y;
    if (total == 0)
        return dx == 0 && dy == 0;
    double xx = ellipse->var_x / total + THINNEST, yy = ellipse->var_y / total + THINNEST;
    double xy = ellipse->cov_xy / total;
    return yy * dx * dx - 2 * xy * dx * dy + xx * dy * dy <=
           ellipse->critical * total * (xx * yy - xy * xy);
}

gboolean pcs_ellipse_is_sound(const PcsEllipse *ellipse, guint dimensions)
{
    double sum = ellipse->center_x + ellipse->var_x * ellipse->critical;
    if (dimensions == 2)
        sum += ellipse->center_y + ellipse->var_y + ellipse->cov_xy;
    return isfinite(sum) && ellipse->var_x >= 0 && ellipse->critical >= 0 &&
           (dimensions == 1 || ellipse->var_y >= 0);
}
