/* The isotonic tree of Hendrikse et al.: a step that keeps a spectrum in order. */
#pragma once

#include <glib.h>

/* Adds `step` to the falling `values` so that they still fall. Where the plain sum falls, it is
 * the result. */
void pcs_tree_step(double *values, const double *step, gsize count);
