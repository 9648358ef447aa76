/* A results folder whose new files appear whole or not at all. They are gathered in a hidden stage
 * under a lock, and then take the place of the earlier run's. */
#pragma once

#include <pcastab/base.h>

typedef struct PcsFolder PcsFolder;

/* Fails if `path` plainly cannot take these files; one that ends with '/' stands for a folder.
 * Changes nothing. */
gboolean pcs_folder_check(const char *path, const GPtrArray *files, GError **error);

/* Waits while another run writes there. */
PcsFolder *pcs_folder_open(const char *path, PcsJob *job, GError **error);
/* Drops whatever was not committed. */
void pcs_folder_close(PcsFolder *folder);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PcsFolder, pcs_folder_close)

/* Ends the file being written and starts the next. The record must be the last. */
gboolean pcs_folder_begin_file(PcsFolder *folder, const char *file, GError **error);
/* A PcsByteSink. */
gboolean pcs_folder_append(gpointer folder, const char *bytes, gsize size, GError **error);
/* The files begun so far. */
const GPtrArray *pcs_folder_files(const PcsFolder *folder);

gboolean pcs_folder_commit(PcsFolder *folder, GError **error);
