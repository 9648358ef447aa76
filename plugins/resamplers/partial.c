/* The partial bootstrap: each replicate is projected on the reference axes, as supplementary data
 * would be. The axes themselves are held fixed. */
#include "matching.h"

static gboolean place(const PcsFit *fit, const PcsReplicate *replicate, double *const *weights,
                      void *workspace, GError **error)
{
    for (guint a = 0; a < fit->axes; a++)
        weights[PCS_FRAME_PROJECTED][a * fit->align_axes + a] = 1;
    return TRUE;
}

static gboolean check(const PcsFit *fit, GError **error)
{
    if (fit->draw != PCS_DRAW_VARIABLES)
        return TRUE;
    g_set_error_literal(error, PCS_ERROR, PCS_ERROR_INPUT,
                        "drawing variables tests the axes, and the partial bootstrap holds them "
                        "fixed; use total-1, total-2 or total-3");
    return FALSE;
}

static const PcsResampler methods = {
    .size = sizeof methods,
    .frames = PCS_USES(PCS_FRAME_PROJECTED),
    .extra_axes = 2,
    .place = place,
    .check = check,
};

const PcsPlugin pcs_plugin = {
    PCS_PLUGIN_HEADER,        .name = "partial",
    .version = PCS_VERSION,   .summary = "Projects each replicate on the reference axes",
    .reference = LEBART_2007, .resampler = &methods,
};
