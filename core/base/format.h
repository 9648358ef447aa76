/* Numbers as text, whatever the locale. */
#pragma once

#include <glib.h>

#define PCS_NUMBER_SIZE 32

/* Writes digits that read back to the same finite double, whole numbers below 1e15 in full, then a
 * NUL. Returns their length. */
gsize pcs_format_exact(double value, char buffer[PCS_NUMBER_SIZE]);

/* For sentences. The text lives to the end of the statement: pcs_rounded(x, 3).text. */
typedef struct {
    char text[PCS_NUMBER_SIZE];
} PcsNumberText;

PcsNumberText pcs_rounded(double value, int significant_digits);
/* A whole number with commas between thousands. */
PcsNumberText pcs_counted(double value);
