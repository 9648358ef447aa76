/* "Did you mean". */
#pragma once

#include <glib.h>

/* The nearest of the NULL-terminated `known` words by edit distance; NULL if there are none. */
const char *pcs_nearest(const char *word, const char *const *known);

/* The remedy for an unknown word: "did you mean 'x'?", and unless the word is a plain slip, the
 * whole list too. Free with g_free. */
char *pcs_suggest(const char *word, const char *const *known);
