/* From a file's bytes to its table. The format is known by the content, not by the name. */
#pragma once

#include "data/formats/source.h"
#include "data/table/table.h"

PcsTable *pcs_table_read(const PcsReading *reading, GBytes *bytes, GError **error);
