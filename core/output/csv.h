/* A sheet as a CSV file. */
#pragma once

#include "base/results.h"

/* Receives the next piece of a file. */
typedef gboolean (*PcsByteSink)(gpointer data, const char *bytes, gsize size, GError **error);

gboolean pcs_csv_write(const PcsSheet *sheet, PcsJob *job, PcsByteSink sink, gpointer data,
                       GError **error);

/* Whether a spreadsheet would take the text for a formula; it is then written after an apostrophe.
 */
gboolean pcs_csv_is_formula(const char *text);
