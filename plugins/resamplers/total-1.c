/* The total bootstrap of type 1: each replicate has its own axes, and only their signs are mended.
 * Axes that swap or rotate count against the map, so this is the severest test. */
#include "matching.h"

static gboolean place(const PcsFit *fit, const PcsReplicate *replicate, double *const *weights,
                      void *workspace, GError **error)
{
    for (guint a = 0; a < fit->axes; a++) {
        guint diagonal = a * fit->align_axes + a;
        weights[PCS_FRAME_OWN][diagonal] = replicate->congruence[diagonal] < 0 ? -1 : 1;
    }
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
    .name = "total-1",
    .version = PCS_VERSION,
    .summary = "Decomposes each replicate and mends the signs of its axes",
    .reference = LEBART_2007,
    .resampler = &methods,
};
