/* What a results folder holds, and whose each thing is. Paths are within the folder. */
#pragma once

#include <pcastab/base.h>

/* Lists the files of both runs while one replaces the other file by file. */
#define PCS_JOURNAL_FILE ".pcastab-replacing"
/* Where new results are gathered, in the folder or, with its name in front, beside it. */
#define PCS_STAGE_NAME ".pcastab-new"

typedef struct {
    GPtrArray *own_files;   /* that an earlier run wrote; its record comes first */
    GPtrArray *own_folders; /* that its files lie in, outermost first */
    GPtrArray *other_files; /* anything else but folders */
    gboolean other_folders;
} PcsInventory;

/* It follows no link, so a record cannot lead it out of the folder. */
PcsInventory *pcs_inventory_take(const char *folder);
void pcs_inventory_free(PcsInventory *inventory);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PcsInventory, pcs_inventory_free)

/* Fails if writing one of `files` would touch what is not pcastab's. A path that ends with '/'
 * stands for a folder. */
gboolean pcs_inventory_check_room(const PcsInventory *inventory, const char *folder,
                                  const GPtrArray *files, GError **error);
