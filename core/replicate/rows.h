/* A drawn sample of rows, as a weight for each. */
#pragma once

#include "analysis/model.h"

/* Draws rows or whole units with replacement. `weights` gets how often each row came up, times
 * `given` unless that is NULL, scaled to sum to n. `scratch` holds a double for each unit. */
void pcs_draw_rows(PcsRandom *random, const PcsDataset *data, PcsDraw draw, const double *given,
                   double *weights, double *scratch);
