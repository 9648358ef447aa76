/* What the tests of the kernels share. */
#pragma once

#include "linalg/kernels.h"

/* Adds PATH/SET for each set of kernels that this processor can run. The test gets a seeded stream.
 */
void add_for_each_kernel_set(const char *path, void (*test)(PcsRandom *random));

/* Gaussian entries. It ends at its last entry and has NAN between its rows, so that a sanitizer or
 * the result shows any stray access. Use g_auto. */
PcsMatrix random_matrix(PcsRandom *random, gsize rows, gsize columns);
void matrix_clear(PcsMatrix *matrix);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(PcsMatrix, matrix_clear)

/* Checks the entries, and that the gaps between the rows of `actual` are untouched. */
void assert_matrices_close(PcsMatrix actual, PcsMatrix expected, double tolerance);
