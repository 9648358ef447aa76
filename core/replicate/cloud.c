#include "replicate/cloud.h"

#include "base/memory.h"

/* About what a hull takes. */
#define HULL_BYTES 2400

typedef struct {
    gpointer placer;
    double *weights[PCS_FRAME_COUNT]; /* one array, in the frames' order */
    PcsMatrix term, placed;
} Worker;

static gsize count_hulls(const PcsCloud *cloud)
{
    return cloud->wants_hulls ? pcs_pair(0, cloud->model->axes - 1) * cloud->count : 0;
}

static void shape_records(PcsCloud *cloud, const PcsModel *layout)
{
    guint axes = cloud->model->axes;
    cloud->first_slot = cloud->first ? pcs_model_slot(layout, cloud->first) : 0;
    cloud->placed = (PcsRecordShape){axes, pcs_model_slot(layout, cloud->first + cloud->count) -
                                               cloud->first_slot};
    if (cloud->first == 0)
        cloud->placed.lift = layout->lift;
    cloud->recorded = count_hulls(cloud) ? (PcsRecordShape){axes, cloud->count} : cloud->placed;
}

static gboolean open_cloud(gpointer data, const PcsModel *layout, gsize *record_size,
                           GError **error)
{
    PcsCloud *cloud = data;
    const PcsRecordShape *shape = &cloud->recorded;
    shape_records(cloud, layout);
    double bytes =
        sizeof(double) * (double)pcs_pair(0, shape->axes + 1) * cloud->count +
        (double)HULL_BYTES * count_hulls(cloud) +
        (cloud->inspect ? pcs_store_bytes(shape, cloud->replicates) : pcs_running_bytes(shape));
    if (!pcs_memory_check(bytes, "following the points over the replicates",
                          "ask for fewer `axes`, `points` or `replicates`, or set `hulls = false`",
                          error))
        return FALSE;
    cloud->pool = pcs_pool_new();
    cloud->spread = pcs_spread_new(shape->axes, cloud->count, cloud->pool);
    cloud->hulls = pcs_pool_array(cloud->pool, PcsHull, count_hulls(cloud));
    if (cloud->inspect)
        cloud->store = pcs_store_new(shape, cloud->replicates, cloud->pool);
    else
        cloud->running = pcs_running_new(shape, cloud->pool);
    *record_size = pcs_record_size(shape);
    return TRUE;
}

static gpointer equip(gpointer data, PcsPool *pool)
{
    const PcsCloud *cloud = data;
    gsize axes = cloud->placed.axes, size = axes * cloud->needs.axes;
    Worker *worker = pcs_pool_array(pool, Worker, 1);
    double *weights = pcs_pool_doubles(pool, PCS_FRAME_COUNT * size);
    for (PcsFrame frame = 0; frame < PCS_FRAME_COUNT; frame++)
        worker->weights[frame] = weights + frame * size;
    worker->placer = cloud->placer.equip(cloud->placer.data, pool);
    worker->term = pcs_pool_matrix(pool, axes, cloud->placed.slots);
    worker->placed = pcs_pool_matrix(pool, axes + 1, cloud->placed.slots);
    return worker;
}

static PcsMatrix part_of(const PcsCloud *cloud, const PcsView *view, PcsFrame frame)
{
    return pcs_block(view->frames[frame], 0, cloud->first_slot, cloud->needs.axes,
                     cloud->placed.slots);
}

/* Fills `out`, which is shaped like a record. */
static void mix_frames(const PcsCloud *cloud, Worker *worker, const PcsView *view, PcsMatrix out)
{
    gsize axes = cloud->placed.axes, slots = out.columns;
    const double *restrict present = view->present + cloud->first_slot;
    PcsMatrix reference = part_of(cloud, view, PCS_FRAME_REFERENCE);
    for (gsize a = 0; a < axes; a++)
        pcs_scale(pcs_row(out, a), pcs_row(reference, a), slots, -1);
    for (PcsFrame frame = 0; frame < PCS_FRAME_COUNT; frame++) {
        if (!(cloud->needs.frames & PCS_USES(frame)))
            continue;
        pcs_product(pcs_matrix(worker->weights[frame], axes, cloud->needs.axes),
                    part_of(cloud, view, frame), worker->term);
        pcs_add_scaled(out.at, worker->term.at, axes * slots, 1);
    }
    pcs_scale_columns(pcs_top(out, axes), out, present);
    memcpy(pcs_row(out, axes), present, slots * sizeof(double));
}

static void lift_record(const PcsRecordShape *shape, PcsMatrix placed, PcsMatrix record)
{
    PcsMatrix lift = shape->lift;
    gsize rest = shape->slots - lift.rows;
    pcs_product(pcs_block(placed, 0, 0, shape->axes, lift.rows), lift,
                pcs_block(record, 0, 0, shape->axes, lift.columns));
    pcs_fill(pcs_row(record, shape->axes), lift.columns, 1);
    pcs_copy(pcs_columns(record, lift.columns, rest), pcs_columns(placed, lift.rows, rest));
}

static gboolean record_positions(gpointer data, gpointer own, const PcsView *view, double *record,
                                 GError **error)
{
    const PcsCloud *cloud = data;
    Worker *worker = own;
    gsize axes = cloud->placed.axes;
    pcs_fill(worker->weights[0], PCS_FRAME_COUNT * axes * cloud->needs.axes, 0);
    if (!cloud->placer.weigh(cloud->placer.data, worker->placer, view, worker->weights, error))
        return FALSE;
    PcsMatrix out = pcs_matrix(record, axes + 1, cloud->recorded.slots);
    gboolean lifts = cloud->placed.lift.rows != cloud->recorded.lift.rows;
    mix_frames(cloud, worker, view, lifts ? worker->placed : out);
    if (lifts)
        lift_record(&cloud->placed, worker->placed, out);
    return TRUE;
}

static void extend_hulls(PcsCloud *cloud, const double *record)
{
    gsize axes = cloud->recorded.axes, count = cloud->count;
    const double *present = record + axes * count;
    for (gsize b = 1; b < axes; b++)
        for (gsize a = 0; a < b; a++) {
            PcsHull *hulls = pcs_cloud_hull(cloud, 0, a, b);
            for (gsize i = 0; i < count; i++)
                if (present[i] > 0)
                    pcs_hull_add(&hulls[i], record[a * count + i], record[b * count + i]);
        }
}

static void merge(gpointer data, gsize first, PcsMatrix records)
{
    PcsCloud *cloud = data;
    if (cloud->inspect)
        pcs_store_add(&cloud->store, first, records);
    else
        pcs_running_add(&cloud->running, records);
    for (gsize r = 0; cloud->wants_hulls && cloud->store.first == 0 && r < records.rows; r++)
        extend_hulls(cloud, pcs_row(records, r));
}

static void visit(gpointer data, const PcsTrack *track)
{
    const PcsCloud *cloud = data;
    pcs_spread_set(&cloud->spread, track->point, track->deviations);
    cloud->inspect(cloud->inspector, track);
}

static gboolean close_cloud(gpointer data, PcsJob *job, gboolean *again, GError **error)
{
    PcsCloud *cloud = data;
    for (gsize h = 0; cloud->store.first == 0 && h < count_hulls(cloud); h++)
        pcs_hull_settle(&cloud->hulls[h]);
    if (cloud->inspect)
        return pcs_store_visit(&cloud->store, visit, cloud, job, again, error);
    return pcs_running_finish(&cloud->running, &cloud->spread, job, error);
}

void pcs_cloud_subscribe(PcsCloud *cloud, PcsEngine *engine)
{
    cloud->needs.rows = cloud->first + cloud->count > cloud->model->first_row;
    pcs_engine_subscribe(engine,
                         &(PcsSubscriber){cloud->needs, cloud->replicates, cloud, open_cloud, equip,
                                          record_positions, merge, close_cloud});
}

void pcs_cloud_clear(PcsCloud *cloud)
{
    if (!cloud->pool)
        return;
    for (gsize h = 0; h < count_hulls(cloud); h++)
        pcs_hull_clear(&cloud->hulls[h]);
    g_clear_pointer(&cloud->pool, pcs_pool_free);
}

double pcs_cloud_global_variance(const PcsCloud *cloud)
{
    double sum = 0;
    for (gsize a = 0; a < MIN(cloud->model->axes, 2); a++)
        for (gsize i = 0; i < cloud->count; i++)
            if (cloud->spread.counts[i] >= 2)
                sum += pcs_row(cloud->spread.covariances, pcs_pair(a, a))[i];
    return sum;
}
