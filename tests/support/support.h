/* What tests share. Each helper fails the test if it cannot do its part. */
#pragma once

#include "base/results.h"

/* Paths in the source and build trees. Free with g_free. */
char *pcs_test_source(const char *path);
char *pcs_test_build(const char *path);

/* A new folder, by its absolute path. g_autoptr(PcsTestFolder) removes it with all that it holds.
 */
typedef char PcsTestFolder;
PcsTestFolder *pcs_test_folder_new(void);
void pcs_test_folder_free(PcsTestFolder *folder);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PcsTestFolder, pcs_test_folder_free)

/* Makes the folders on the way, too. */
void pcs_test_write(const char *folder, const char *file, const char *text);
/* NULL if there is no such file. Free with g_free. */
char *pcs_test_read(const char *folder, const char *file);
/* The path and bytes of every file within `folder`/`within`, in order, as one text to compare. */
char *pcs_test_snapshot(const char *folder, const char *within);
/* A column is of numbers if each of its cells is a number or empty. Use g_autoptr(PcsSheet). */
PcsSheet *pcs_test_read_csv(const char *folder, const char *file);

/* The build's plugins, loaded once. */
const PcsHost *pcs_test_host(void);

/* Runs a pipeline through the library on two threads, as if it were the file study.ini in `folder`,
 * or with NULL in the source tree's examples/. It writes nothing. Use g_autoptr(PcsResults). */
PcsResults *pcs_test_run(const char *folder, const char *format, ...) G_GNUC_PRINTF(2, 3);
/* The same for one that may fail. */
PcsResults *pcs_test_try(const char *folder, const char *text, GError **error);

typedef struct {
    int status; /* 128 + the signal, if one ended it */
    char *out, *err;
} PcsTestOutcome;

/* Runs build/pcastab in `folder`. The arguments are split as a shell would. Use g_autoptr. */
PcsTestOutcome *pcs_test_command(const char *folder, const char *format, ...) G_GNUC_PRINTF(2, 3);
/* Runs a line of /bin/sh in `folder`, with the command's path in $PCASTAB. */
PcsTestOutcome *pcs_test_shell(const char *folder, const char *format, ...) G_GNUC_PRINTF(2, 3);
void pcs_test_outcome_free(PcsTestOutcome *outcome);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PcsTestOutcome, pcs_test_outcome_free)

/* These show what was said when they fail. */
void pcs_test_assert_status(const PcsTestOutcome *outcome, int status);
void pcs_test_assert_contains(const char *text, const char *part);
