/* Eigenvalues of data like the user's with all structure taken out. */
#pragma once

#include "analysis/model.h"

/* One thread's workspace. */
typedef struct PcsNoise PcsNoise;

/* About what one takes. */
double pcs_noise_bytes(const PcsModel *model);
PcsNoise *pcs_noise_new(const PcsModel *model);
void pcs_noise_free(PcsNoise *noise);

/* Draws once, and gives what each of the first `axes` eigenvalues is to be compared with. */
gboolean pcs_noise_draw(PcsNoise *noise, PcsRandom *random, gsize axes, double *values,
                        GError **error);
