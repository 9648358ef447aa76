/* A long spectrum held as blocks of neighbouring ranks, so that work does not grow with p. */
#pragma once

#include <glib.h>

typedef struct {
    gsize count;
    gsize ranks;
    gsize *size;
    double *middle; /* each block's mean rank, counting from 0 */
} PcsBlocks;

/* The first `singles` ranks stand alone. Other blocks hold at most `widest`, and narrow towards
 * both ends. Unless it is NULL, a block also starts at each rank that `starts` marks. */
PcsBlocks *pcs_blocks_new(gsize ranks, gsize singles, gsize widest, const gboolean *starts);
void pcs_blocks_free(PcsBlocks *blocks);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PcsBlocks, pcs_blocks_free)

/* Each block's mean of a value for every rank. */
void pcs_blocks_gather(const PcsBlocks *blocks, const double *by_rank, double *by_block);
/* A value for every rank, along straight lines between the blocks' middles. */
void pcs_blocks_spread(const PcsBlocks *blocks, const double *by_block, double *by_rank);
