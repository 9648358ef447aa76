/* The total bootstrap of type 3: an orthogonal Procrustes rotation carries each replicate's first q
 * axes onto the reference's. It tests the subspace, whatever axes span it. */
#include "matching.h"

static gsize workspace_size(const PcsFit *fit)
{
    gsize q = fit->align_axes;
    return sizeof(double) * (q * q + pcs_procrustes_scratch(q));
}

static gboolean place(const PcsFit *fit, const PcsReplicate *replicate, double *const *weights,
                      void *workspace, GError **error)
{
    gsize q = fit->align_axes;
    double *rotation = workspace;
    pcs_procrustes(replicate->cross, q, rotation, rotation + q * q);
    for (gsize i = 0; i < fit->axes * q; i++)
        weights[PCS_FRAME_OWN][i] = rotation[i];
    return TRUE;
}

static const PcsResampler methods = {
    .size = sizeof methods,
    .frames = PCS_USES(PCS_FRAME_OWN),
    .extra_axes = 0,
    .place = place,
    .workspace_size = workspace_size,
};

const PcsPlugin pcs_plugin = {
    PCS_PLUGIN_HEADER,
    .name = "total-3",
    .version = PCS_VERSION,
    .summary = "Decomposes each replicate and rotates its axes onto the reference",
    .reference = LEBART_2007,
    .resampler = &methods,
};
