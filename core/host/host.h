/* Finding a loaded plugin, and calling it with its answer checked. */
#pragma once

#include <pcastab/pcastab.h>
#include <pcastab/plugin.h>

/* A host with one module and no other. */
PcsHost *pcs_host_new_for_module(const char *path, GError **error);

/* A copy of the plugin's entry and methods at their current size, with what it lacks as zero; or
 * NULL. */
const PcsPlugin *pcs_host_find(const PcsHost *host, const char *name);
/* The same for a plugin that must be of one kind, such as PCS_OPTION_METRIC. The error names the
 * nearest one. */
const PcsPlugin *pcs_host_require(const PcsHost *host, PcsOptionType kind, const char *name,
                                  GError **error);
/* The names of one kind of plugin, or with 0 of all, sorted. Free only the array, with g_free. */
const char **pcs_host_names(const PcsHost *host, PcsOptionType kind);
/* The module that a plugin came from. */
const char *pcs_host_file(const PcsHost *host, const char *name);

/* Runs the metric `name`. `input->options` is as for pcs_host_correct. */
gboolean pcs_host_measure(const PcsHost *host, const char *name, const PcsMetricInput *input,
                          double *distance, GError **error);

/* Takes what a plugin's callback returned and the error that it may have set, which it frees. If
 * either shows a failure, sets `error` so that it names the plugin. */
gboolean pcs_plugin_succeeded(const PcsPlugin *plugin, gboolean returned, GError *its_error,
                              GError **error);
