/* The lines of a pipeline as people and their editors write them. */
#pragma once

#include <pcastab/base.h>

/* UTF-8 with no byte-order mark and '\n' between lines; NULL if the bytes are not text. */
char *pcs_lines_decode(const char *bytes, gsize size);

typedef struct {
    char *title;       /* of a group's heading; or else */
    char *key, *value; /* of an assignment; all NULL for a comment or a blank line */
} PcsLine;

/* Cuts `text` in place, and points `line` into it. The error has no place. */
gboolean pcs_line_split(char *text, PcsLine *line, GError **error);

/* Works in place, and returns the new start. */
char *pcs_line_tidy_title(char *title);

/* What GKeyFile takes for a key and nothing more, such as a translation. */
gboolean pcs_line_check_key(const char *key, GError **error);
gboolean pcs_line_check_title(const char *title, GError **error);
