/* The checks on [data] that need no file. */
#pragma once

#include "data/reading.h"

/* Sets the reading's method, and refuses keys that do not fit it or the layout. */
gboolean pcs_reading_settle_keys(PcsReading *reading, GError **error);
