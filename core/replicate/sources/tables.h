/* Drawing the tables of counts that are a CA's replicates. */
#pragma once

#include "analysis/ca.h"
#include "linalg/sampling.h"
#include "replicate/view.h"

/* Shared by threads. */
typedef struct {
    const PcsModel *model;
    PcsDraw draw;
    PcsCaCounts world; /* the expected table */

    /* Either cells are drawn one by one... */
    PcsCellSampler *active, *extra;
    /* ...or whole items are: units or columns. */
    gsize items;
    guint32 *owner; /* the item that each cell belongs to; `items` for none */
    gsize *cell_of; /* with unit counts instead: where each of their entries goes */
    double *shift;  /* what moves the active cells to the world's; or NULL */
} PcsTables;

PcsTables pcs_tables_new(const PcsModel *model, const PcsNeeds *needs, PcsPool *pool);
void pcs_tables_clear(PcsTables *tables);

/* Fills `counts` whole. `times` holds `items` + 1 doubles. */
void pcs_tables_draw(const PcsTables *tables, PcsRandom *random, PcsCaCounts *counts,
                     double *times);

/* The table with the model's margins and axes but other eigenvalues, less the model's own table:
 * the active cells, from `pool`. */
double *pcs_ca_shift(const PcsModel *model, const double *eigenvalues, PcsPool *pool);
