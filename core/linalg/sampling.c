#include "linalg/sampling.h"

#include "linalg/stream.h"

#include <math.h>

/* Each half of a word is multiplied into range, and the few products that would bias the result
 * are rejected (Lemire 2019). */
void pcs_draw_with_replacement(PcsRandom *random, gsize count, double *times)
{
    if (count == 0)
        return;
    memset(times, 0, count * sizeof *times);
    gsize left = count;
    guint32 biased = count <= G_MAXUINT32 ? (guint32)-count % (guint32)count : 0;
    while (left > 1 && count <= G_MAXUINT32) {
        const guint64 *words = pcs_stream_block(random);
        gsize run = MIN(left / 2, PCS_STREAM_WORDS);
        for (gsize k = 0; k < run; k++) {
            guint64 low = (words[k] & G_MAXUINT32) * count, high = (words[k] >> 32) * count;
            if (G_UNLIKELY((guint32)low < biased || (guint32)high < biased)) {
                left += 2;
                continue;
            }
            times[low >> 32]++;
            times[high >> 32]++;
        }
        left -= 2 * run;
    }
    for (; left > 0; left--)
        times[pcs_random_below(random, count)]++;
}

void pcs_draw_wishart_factor(PcsRandom *random, gsize degrees, PcsMatrix factor)
{
    for (gsize i = 0; i < factor.rows; i++) {
        double *row = pcs_row(factor, i);
        memset(row, 0, i * sizeof *row);
        row[i] = sqrt(pcs_random_chi_square(random, degrees - i));
        pcs_random_normals(random, factor.columns - i - 1, row + i + 1);
    }
}
