/* "Did you mean". */
#pragma once

#include <glib.h>

/* The nearest of the NULL-terminated `known` words by edit distance; NULL if there are none. */
const char *pcs_nearest(const char *word, const char *const *known);
