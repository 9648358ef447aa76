/* A point's confidence region, on one axis or in a plane. */
#pragma once

#include <glib.h>

/* With one axis, the entries for y are NAN. */
typedef struct {
    double center_x, center_y, var_x, var_y, cov_xy, critical;
} PcsEllipse;

/* A region with no spread in some direction holds only what lies on its line, or at its centre. */
gboolean pcs_ellipse_holds(const PcsEllipse *ellipse, double x, double y);
/* TRUE if it is a region at all: finite, and with no negative variance. */
gboolean pcs_ellipse_is_sound(const PcsEllipse *ellipse, guint dimensions);
