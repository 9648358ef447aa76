#include "linalg/kernels.h"

const PcsKernels *pcs_kernels = &pcs_kernels_portable;

const PcsKernels *pcs_kernels_available(gsize index)
{
#ifdef __x86_64__
    __builtin_cpu_init();
    if (index == 1 && __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma"))
        return &pcs_kernels_avx2;
    if (index == 2 && __builtin_cpu_supports("avx512dq") && __builtin_cpu_supports("avx512bw"))
        return &pcs_kernels_avx512;
#endif
    return index == 0 ? &pcs_kernels_portable : NULL;
}

/* Any value of the switch that names no set, such as "off", leaves the portable one. */
__attribute__((constructor)) static void choose_kernels(void)
{
    const char *wanted = g_getenv("PCASTAB_KERNELS");
    gboolean widest = !wanted || !*wanted || g_str_equal(wanted, "avx512");
    const PcsKernels *kernels;
    for (gsize i = 0; (kernels = pcs_kernels_available(i)); i++)
        if (widest || g_str_equal(wanted, kernels->name))
            pcs_kernels = kernels;
}
