/* Finding a loaded plugin, and calling it with its answer checked. */
#pragma once

#include <pcastab/plugin.h>

/* A copy of the plugin's entry and methods at their current size, with what it lacks as zero; or
 * NULL. */
const PcsPlugin *pcs_host_find(const PcsHost *host, const char *name);

/* Runs the metric `name`. `input->options` is as for pcs_host_correct. */
gboolean pcs_host_measure(const PcsHost *host, const char *name, const PcsMetricInput *input,
                          double *distance, GError **error);
