/* Small dense algebra, by rows. A fit makes thousands of calls on matrices of order 2 to 100, where
 * OpenBLAS would spend its time on the lock that all threads share. */
#pragma once

#include <glib.h>

/* Compiles a hot loop for wide vectors too, and picks the version when the module loads. */
#if defined(__x86_64__) && defined(__GLIBC__) && !defined(__clang__) &&                            \
    !defined(__SANITIZE_ADDRESS__) && !defined(__SANITIZE_THREAD__)
#define PCS_VECTORISED __attribute__((target_clones("avx2", "default")))
#else
#define PCS_VECTORISED
#endif

double pcs_inner(const double *a, const double *b, gsize count);

/* Adds to `sum` the combination of `rows` rows of length `width` that `weights` gives. */
void pcs_add_rows(const double *matrix, gsize rows, gsize width, const double *weights,
                  double *sum);

/* Replaces the lower triangle by L, where L L' is the matrix. FALSE unless it is positive. */
gboolean pcs_cholesky(double *matrix, gsize order);
void pcs_solve_lower(const double *factor, gsize order, double *x); /* x = L^-1 x */
void pcs_solve_upper(const double *factor, gsize order, double *x); /* x = L'^-1 x */
