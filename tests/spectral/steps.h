/* What the tests of [correction] and [comparison] share. */
#pragma once

#include "support/support.h"

void add_correction_tests(void);
void add_comparison_tests(void);

double cell_of(const PcsResults *results, const char *step, const char *sheet, gsize row,
               const char *column);
/* The pipeline must fail as wrong input, with `part` in its message. */
void assert_refused(const char *folder, const char *pipeline, const char *part);
