/* The vocabulary of the kernels. An instruction set's file defines TARGET and LANES, includes this,
 * adds splat, multiply_add, square_root, sum_lanes, and load_part and store_part for 1 to LANES
 * doubles, and then includes table.h. If it defines MULTIPLIES_PAIRS, it adds the two that whole.h
 * needs. */
#pragma once

#define KERNEL TARGET static
#define INLINE TARGET __attribute__((always_inline)) static inline
/* For loops over registers, whose bounds are constant once they are inlined. */
#define UNROLLED _Pragma("GCC unroll 16")

typedef double Vector __attribute__((vector_size(LANES * sizeof(double))));
typedef gint64 Integers __attribute__((vector_size(LANES * sizeof(gint64))));
typedef double Unaligned __attribute__((vector_size(LANES * sizeof(double)), aligned(8)));

INLINE Vector load(const double *at)
{
    return *(const Unaligned *)at;
}

INLINE void store(double *at, Vector x)
{
    *(Unaligned *)at = x;
}
