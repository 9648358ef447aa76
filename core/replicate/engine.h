/* Runs replicates across threads and shows each to the steps that subscribed. Steps with the same
 * draw and world share one decomposition. Blocks of replicates are merged in order, so no result
 * depends on the number of threads or ranks. */
#pragma once

#include "replicate/view.h"

typedef struct {
    PcsNeeds needs;
    gsize replicates;
    gpointer data;
    /* Sets how many doubles a replicate's record takes. Slots are those of `layout`. */
    gboolean (*open)(gpointer data, const PcsModel *layout, gsize *record_size, GError **error);
    /* Optional. One thread's workspace, from `pool`. */
    gpointer (*equip)(gpointer data, PcsPool *pool);
    /* Called on any thread or rank, so it leaves all that it finds in `record`. */
    gboolean (*record)(gpointer data, gpointer worker, const PcsView *view, double *record,
                       GError **error);
    /* Takes the records, one a row, of the replicates from `first` on. */
    void (*merge)(gpointer data, gsize first, PcsMatrix records);
    /* Optional. Called after the last; sets `again` to be shown them all once more. */
    gboolean (*close)(gpointer data, PcsJob *job, gboolean *again, GError **error);
} PcsSubscriber;

typedef struct PcsEngine PcsEngine;

PcsEngine *pcs_engine_new(const PcsModel *model, guint64 seed, PcsJob *job);
void pcs_engine_free(PcsEngine *engine);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PcsEngine, pcs_engine_free)

/* Copies `subscriber`. Its data and world must last until the engine has run. */
void pcs_engine_subscribe(PcsEngine *engine, const PcsSubscriber *subscriber);
gboolean pcs_engine_run(PcsEngine *engine, GError **error);
