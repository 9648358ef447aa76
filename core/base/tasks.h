/* Parallel loops whose results do not depend on the number of threads or ranks. Inside either
 * loop, another one runs serially and silently on the calling thread. */
#pragma once

#include <pcastab/base.h>

typedef struct {
    const char *activity; /* for the progress bar; NULL for none */
    gsize count;
    gpointer data;
    /* Optional state for each thread. */
    gpointer (*worker_new)(gpointer data);
    void (*worker_free)(gpointer worker);
    /* Appends all that the task found to `result`, which starts empty and is reused. It must leave
     * nothing elsewhere, since it may run on another machine. */
    gboolean (*work)(gpointer data, gpointer worker, gsize task, GByteArray *result,
                     GError **error);
    /* Called for one task at a time, in task order, on every rank. `result` is aligned for
     * doubles. */
    void (*merge)(gpointer data, gsize task, const guint8 *result, gsize size);
} PcsTasks;

/* Spreads tasks over the job's threads and ranks, holding a bounded number of results. If several
 * fail, the error is that of the first in task order. */
gboolean pcs_tasks_run(PcsJob *job, const PcsTasks *tasks, GError **error);

/* Fails on every rank unless each gives the same description of its work. */
gboolean pcs_tasks_agree(PcsJob *job, const char *description, GError **error);

/* Calls `body` for each index on this process's threads. Bodies write to separate memory. Returns
 * FALSE only when cancelled. */
gboolean pcs_parallel_for(PcsJob *job, gsize count, void (*body)(gpointer data, gsize index),
                          gpointer data, GError **error);

/* TRUE on a thread that is working for either loop. */
gboolean pcs_tasks_inside(void);
