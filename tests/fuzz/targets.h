/* Each target gives any bytes to one parser, and aborts if the answer breaks a promise. The folder
 * corpus/NAME holds its seeds and the inputs that once broke it. */
#pragma once

#include <glib.h>

typedef struct {
    const char *name;
    void (*run)(const char *bytes, gsize size);
} PcsFuzzTarget;

/* Ends with {0}. */
extern const PcsFuzzTarget pcs_fuzz_targets[];
