/* Putting a finished stage in the place of a folder's earlier results. */
#pragma once

#include "output/inventory.h"

/* Exchanges the two folders in one step, which nothing can cut short. FALSE, with `folder` as it
 * was, if what it holds or its file system rules that out. */
gboolean pcs_replace_at_once(const char *stage, const char *folder, const PcsInventory *inventory);

/* Moves the old files out and the new `files` in, the record first and last. After a failure it
 * puts the old ones back, and returns FALSE with errno set. */
gboolean pcs_replace_file_by_file(const char *stage, const char *folder,
                                  const PcsInventory *inventory, const GPtrArray *files);
