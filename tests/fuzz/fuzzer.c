/* libFuzzer's way in. PCASTAB_FUZZ_TARGET names the target. */
#include "fuzz/targets.h"

#include <stdlib.h>

int LLVMFuzzerTestOneInput(const guint8 *bytes, gsize size);

/* GLib's own fatal warnings raise SIGTRAP, on which libFuzzer saves no input. */
static void abort_on_warning(const char *domain, GLogLevelFlags level, const char *message,
                             gpointer data)
{
    g_log_default_handler(domain, level, message, data);
    if (level & (G_LOG_LEVEL_ERROR | G_LOG_LEVEL_CRITICAL | G_LOG_LEVEL_WARNING))
        abort();
}

int LLVMFuzzerTestOneInput(const guint8 *bytes, gsize size)
{
    static const PcsFuzzTarget *target = pcs_fuzz_targets;
    static const char *name;
    if (!name) {
        name = g_getenv("PCASTAB_FUZZ_TARGET");
        while (target->name && g_strcmp0(target->name, name) != 0)
            target++;
        if (!target->name)
            g_error("PCASTAB_FUZZ_TARGET names no target");
        g_log_set_default_handler(abort_on_warning, NULL);
    }
    target->run((const char *)bytes, size);
    return 0;
}
