/* Pairing a replicate's axes with the reference axes. */
#pragma once

#include <math.h>
#include <pcastab/plugin.h>

#define LEBART_2007                                                                                \
    "Lebart, L. (2007). Which bootstrap for principal axes methods? In Selected Contributions "    \
    "in Data Analysis and Classification, 581-588. Springer."

static inline gboolean is_taken(const double *matches, guint rows, guint q, guint axis)
{
    for (guint a = 0; a < rows; a++)
        if (matches[a * q + axis] != 0)
            return TRUE;
    return FALSE;
}

/* Each reference axis in turn takes the most congruent of the first `candidates` replicate axes
 * that is still free. `matches`, k x q and zero on entry, gets the sign that makes each pair agree.
 */
static inline void match_greedily(const PcsFit *fit, const PcsReplicate *replicate,
                                  guint candidates, double *matches)
{
    guint q = fit->align_axes;
    for (guint a = 0; a < fit->axes; a++) {
        const double *cosines = replicate->congruence + a * q;
        guint best = 0;
        double largest = -1;
        for (guint b = 0; b < candidates; b++)
            if (fabs(cosines[b]) > largest && !is_taken(matches, a, q, b)) {
                largest = fabs(cosines[b]);
                best = b;
            }
        matches[a * q + best] = cosines[best] < 0 ? -1 : 1;
    }
}
