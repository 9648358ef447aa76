/* Words in any script that separates them. */
#pragma once

#include <glib.h>

/* Makes `word` the next word of valid UTF-8, and moves `*text` past it. FALSE if there is none.
 * A word is a run of letters, digits and their marks, with any inner apostrophes. It comes
 * case-folded and composed, so that all spellings of one word have the same bytes. */
gboolean pcs_next_word(const char **text, GString *word);

/* Is this a whole phrase, in a script that puts no spaces between its words? */
gboolean pcs_word_is_phrase(const char *word);
