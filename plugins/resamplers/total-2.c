/* The total bootstrap of type 2: each replicate has its own axes, and their order and signs are
 * mended. It tests whether the axes exist, whatever their rank. */
#include "matching.h"

static gboolean place(const PcsFit *fit, const PcsReplicate *replicate, double *const *weights,
                      void *workspace, GError **error)
{
    match_greedily(fit, replicate, fit->align_axes, weights[PCS_FRAME_OWN]);
    return TRUE;
}

static const PcsResampler methods = {
    .size = sizeof methods,
    .frames = PCS_USES(PCS_FRAME_OWN),
    .extra_axes = 2,
    .place = place,
};

const PcsPlugin pcs_plugin = {
    PCS_PLUGIN_HEADER,
    .name = "total-2",
    .version = PCS_VERSION,
    .summary = "Decomposes each replicate and mends the order and signs of its axes",
    .reference = LEBART_2007,
    .resampler = &methods,
};
