/* Asking before allocating, since GLib aborts when memory runs out. */
#pragma once

#include <pcastab/base.h>

/* Fails with PCS_ERROR_INPUT if `bytes` more would not fit in physical memory, the control group
 * or the address-space limit: "WHAT needs 3.2 GB of memory and 0.9 GB is free; REMEDY". */
gboolean pcs_memory_check(double bytes, const char *what, const char *remedy, GError **error);

/* Asks for large pages under fresh memory, whose faults otherwise cost as much as filling it. */
void pcs_advise_large(gpointer memory, gsize bytes);
