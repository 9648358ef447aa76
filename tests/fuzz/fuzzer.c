/* libFuzzer's way in. PCASTAB_FUZZ_TARGET names the target. */
#include "fuzz/targets.h"

int LLVMFuzzerTestOneInput(const guint8 *bytes, gsize size);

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
        g_log_set_always_fatal(G_LOG_LEVEL_CRITICAL | G_LOG_LEVEL_WARNING);
    }
    target->run((const char *)bytes, size);
    return 0;
}
