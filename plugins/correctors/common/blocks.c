#include "common/blocks.h"

/* A block holds at most one part in this many of the ranks between it and the nearer end. */
enum { TAPER = 5 };

PcsBlocks *pcs_blocks_new(gsize ranks, gsize singles, gsize widest, const gboolean *starts)
{
    PcsBlocks *blocks = g_new(PcsBlocks, 1);
    *blocks = (PcsBlocks){0, ranks, g_new(gsize, ranks), g_new(double, ranks)};
    for (gsize first = 0, size; first < ranks; first += size) {
        gsize allowed = first < singles ? 1 : MIN(widest, MIN(first, ranks - first) / TAPER);
        for (size = 1; size < allowed && !(starts && starts[first + size]);)
            size++;
        blocks->size[blocks->count] = size;
        blocks->middle[blocks->count++] = (double)first + (double)(size - 1) / 2;
    }
    return blocks;
}

void pcs_blocks_free(PcsBlocks *blocks)
{
    g_free(blocks->size);
    g_free(blocks->middle);
    g_free(blocks);
}

void pcs_blocks_gather(const PcsBlocks *blocks, const double *by_rank, double *by_block)
{
    for (gsize b = 0; b < blocks->count; b++) {
        double sum = 0;
        for (gsize i = 0; i < blocks->size[b]; i++)
            sum += *by_rank++;
        by_block[b] = sum / (double)blocks->size[b];
    }
}

void pcs_blocks_spread(const PcsBlocks *blocks, const double *by_block, double *by_rank)
{
    const double *middle = blocks->middle;
    by_rank[0] = by_block[0];
    for (gsize rank = 1, b = 1; rank < blocks->ranks; rank++) {
        while (middle[b] < (double)rank)
            b++;
        double back = (middle[b] - (double)rank) / (middle[b] - middle[b - 1]);
        by_rank[rank] = by_block[b] + back * (by_block[b - 1] - by_block[b]);
    }
}
