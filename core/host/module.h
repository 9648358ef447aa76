/* One shared object, opened and held to the plugin ABI. */
#pragma once

#include <pcastab/plugin.h>

typedef struct {
    char *file;
    PcsOptionType kind; /* PCS_OPTION_CORRECTOR, _METRIC or _RESAMPLER */
    /* Copies at the current size, to which `plugin` points. */
    PcsPlugin plugin;
    PcsOption *options; /* never NULL */
    PcsCorrector corrector;
    PcsMetric metric;
    PcsResampler resampler;
} PcsModule;

/* `file` is an absolute path. An accepted module stays in memory until the process ends. */
PcsModule *pcs_module_open(const char *file, GError **error);
void pcs_module_free(PcsModule *module);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PcsModule, pcs_module_free)

/* "corrector", "metric" or "resampler". */
const char *pcs_kind_name(PcsOptionType kind);
PcsOptionType pcs_plugin_kind(const PcsPlugin *plugin);

/* Copies a struct of `size` bytes into one of `room` bytes, with what it lacks as zero. */
void pcs_copy_sized(void *to, gsize room, const void *from, gsize size);
