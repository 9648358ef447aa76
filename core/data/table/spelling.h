/* One answer under several spellings. What cannot differ in meaning is merged, and what may is
 * kept apart with a warning. */
#pragma once

#include "data/table/table.h"

/* Rewrites a cell's text as a level: accents are composed, and the 2.0 that pandas writes in a
 * column with gaps is 2. `value` is the cell's. */
const char *pcs_spell_level(const PcsTable *table, double value, GString *text);

/* Warns of levels that differ only in case, width, spaces or a final stop, and of a few words
 * among codes. `column` is where they come from. */
void pcs_warn_of_spellings(const PcsTable *table, gsize column, char *const *levels, gsize count);
