/* Each layout turns a file's table into a dataset, and may spend the table in doing so. */
#pragma once

#include "data/layouts/selection.h"

typedef gboolean PcsLayoutReader(PcsSelection *selection, PcsDataset *dataset, GError **error);

PcsLayoutReader pcs_layout_table;
