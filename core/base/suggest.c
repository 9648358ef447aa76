#include "base/suggest.h"

#include <string.h>

enum { COMPARED_BYTES = 128, LARGEST_SLIP = 2 };

/* Insertions, deletions, replacements and swaps of neighbours, whatever the case. */
static guint edit_distance(const char *a, const char *b)
{
    const gsize a_length = strnlen(a, COMPARED_BYTES), b_length = strnlen(b, COMPARED_BYTES);
    guint rows[3][COMPARED_BYTES + 1];
    for (gsize j = 0; j <= b_length; j++)
        rows[0][j] = j;
    for (gsize i = 1; i <= a_length; i++) {
        guint *row = rows[i % 3];
        const guint *above = rows[(i + 2) % 3], *two_above = rows[(i + 1) % 3];
        row[0] = i;
        for (gsize j = 1; j <= b_length; j++) {
            const gboolean differ = g_ascii_tolower(a[i - 1]) != g_ascii_tolower(b[j - 1]);
            row[j] = MIN(above[j - 1] + differ, MIN(above[j], row[j - 1]) + 1);
            if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                row[j] = MIN(row[j], two_above[j - 2] + 1);
        }
    }
    return rows[a_length % 3][b_length];
}

/* A word cut short, as "reps" or "align", is nearer to the whole word than its edits say. */
static guint remoteness(const char *word, const char *known)
{
    const guint edits = edit_distance(word, known);
    const gboolean same_start = strlen(word) >= 3 && g_ascii_strncasecmp(word, known, 3) == 0;
    return same_start ? MIN(2 * edits, 2 * LARGEST_SLIP + 1) * COMPARED_BYTES + edits
                      : 2 * edits * COMPARED_BYTES + edits;
}

const char *pcs_nearest(const char *word, const char *const *known)
{
    const char *nearest = NULL;
    guint least = G_MAXUINT;
    for (; known && *known; known++) {
        const guint distance = remoteness(word, *known);
        if (distance < least) {
            least = distance;
            nearest = *known;
        }
    }
    return nearest;
}

char *pcs_suggest(const char *word, const char *const *known)
{
    const char *nearest = pcs_nearest(word, known);
    if (!nearest)
        return g_strdup("there are none to choose from");
    if (!known[1] || (edit_distance(word, nearest) <= LARGEST_SLIP && strlen(word) > LARGEST_SLIP))
        return g_strdup_printf("did you mean '%s'?", nearest);
    g_autofree char *all = g_strjoinv(", ", (char **)known);
    return g_strdup_printf("did you mean '%s'? The choices are %s", nearest, all);
}
