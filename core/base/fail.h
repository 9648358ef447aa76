/* Setting errors in one statement. */
#pragma once

#include <pcastab/base.h>

/* A macro, so that compilers and analysers see that it is FALSE. */
#define pcs_fail(error, code, ...) (g_set_error((error), PCS_ERROR, (code), __VA_ARGS__), FALSE)
