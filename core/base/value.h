/* The value of one option, converted strictly from what the user typed. */
#pragma once

#include <pcastab/base.h>

typedef struct {
    char **items; /* one unless the option is a list; unquoted, and in their usual spelling */
    /* Of the first item: */
    gint64 integer; /* also a boolean, or the position of a choice */
    double real;
} PcsValue;

/* An error reads "what is wrong; what to do", and calls the option `key`. */
gboolean pcs_value_parse(PcsValue *value, const PcsOption *option, const char *key,
                         const char *text, GError **error);

/* Any Unicode space counts. Trimming works in place, and returns the new start. */
gboolean pcs_value_is_space(const char *at);
char *pcs_value_trim(char *text);

/* One item as it must be typed to be read back as it is. Free with g_free. */
char *pcs_value_quote(const char *item);
/* Just past the closing quote if `text` starts with a quoted item; else NULL. */
const char *pcs_value_skip_quoted(const char *text);

/* What an option takes, such as "a whole number from 1 to 20". Free with g_free. */
char *pcs_option_describe(const PcsOption *option);
