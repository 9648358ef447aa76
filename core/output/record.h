/* results.json: what was run, on what, with what headline figures, into which files. */
#pragma once

#include "base/results.h"

#define PCS_RECORD_FILE "results.json"

/* `files` holds paths within the results folder. Free with g_free. */
char *pcs_record_format(const PcsResults *results, const GPtrArray *files);
/* A record of nothing but its files. */
char *pcs_record_format_files(const GPtrArray *files);

/* Adds the files that the record at `path` lists. FALSE if there is no record of pcastab's. */
gboolean pcs_record_read_files(const char *path, GPtrArray *files);
