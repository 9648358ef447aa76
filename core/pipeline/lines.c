#include "pipeline/lines.h"

#include "base/fail.h"
#include "base/value.h"

#include <string.h>

static char *to_utf8(const char *bytes, gsize size)
{
    const gboolean utf16 =
        size >= 2 && (memcmp(bytes, "\xff\xfe", 2) == 0 || memcmp(bytes, "\xfe\xff", 2) == 0);
    if (utf16)
        return g_convert(bytes, (gssize)size, "UTF-8", "UTF-16", NULL, NULL, NULL);
    if (memchr(bytes, '\0', size))
        return NULL;
    const gsize mark = size >= 3 && memcmp(bytes, "\xef\xbb\xbf", 3) == 0 ? 3 : 0;
    if (g_utf8_validate_len(bytes + mark, size - mark, NULL))
        return g_strndup(bytes + mark, size - mark);
    return g_convert(bytes + mark, (gssize)(size - mark), "UTF-8", "WINDOWS-1252", NULL, NULL,
                     NULL);
}

char *pcs_lines_decode(const char *bytes, gsize size)
{
    char *text = size ? to_utf8(bytes, size) : g_strdup("");
    if (!text)
        return NULL;
    char *out = text;
    for (const char *in = text; *in; in++)
        if (in[0] != '\r' || in[1] != '\n')
            *out++ = *in == '\r' ? '\n' : *in;
    *out = '\0';
    return text;
}

char *pcs_line_tidy_title(char *title)
{
    title = pcs_value_trim(title);
    char *gap = title;
    while (*gap && !pcs_value_is_space(gap))
        gap = g_utf8_next_char(gap);
    if (!*gap)
        return title;
    char *name = pcs_value_trim(gap);
    /* Git's style, [stability "name"]. */
    if (pcs_value_skip_quoted(name) == name + strlen(name)) {
        name[strlen(name) - 1] = '\0';
        name = pcs_value_trim(name + 1);
    }
    *gap = *name ? ' ' : '\0';
    memmove(gap + 1, name, strlen(name) + 1);
    return title;
}

/* A '#' after a space starts a comment, but not within quotes, nor in labels such as "item #3" or
 * an item "#tag". */
static void cut_comment(char *value)
{
    gboolean starts_item = TRUE, follows_space = FALSE;
    for (char *at = value; *at; at = g_utf8_next_char(at)) {
        const char *closed = starts_item ? pcs_value_skip_quoted(at) : NULL;
        if (closed)
            at += closed - at - 1;
        if (*at == '#' && follows_space && !g_ascii_isdigit(at[1]) &&
            (!starts_item || pcs_value_is_space(at + 1))) {
            *at = '\0';
            return;
        }
        follows_space = pcs_value_is_space(at);
        starts_item = *at == ';' || (starts_item && follows_space);
    }
}

gboolean pcs_line_check_key(const char *key, GError **error)
{
    if (!*key)
        return pcs_fail(error, PCS_ERROR_INPUT, "there is no key before '='; write KEY = VALUE");
    for (const char *at = key; *at; at++)
        if (g_ascii_iscntrl(*at) || strchr("[]", *at))
            return pcs_fail(error, PCS_ERROR_INPUT,
                            "'%.80s' is not a key; write one such as align-axes, on its own line",
                            key);
    return TRUE;
}

gboolean pcs_line_check_title(const char *title, GError **error)
{
    const char *at = title;
    while (*at && !g_ascii_iscntrl(*at) && !strchr("[]", *at))
        at++;
    return (*title && !*at) ||
           pcs_fail(
               error, PCS_ERROR_INPUT,
               "[%.80s] is not a group's heading; write one such as [data] or [stability NAME]",
               title);
}

static gboolean is_comment_or_blank(const char *text)
{
    return !*text || *text == '#' || *text == ';';
}

static gboolean split_heading(char *text, PcsLine *line, GError **error)
{
    char *closing = strchr(text, ']');
    if (!closing)
        return pcs_fail(error, PCS_ERROR_INPUT,
                        "the heading '%.80s' is not closed; end it with ']'", text);
    const char *rest = pcs_value_trim(closing + 1);
    if (!is_comment_or_blank(rest))
        return pcs_fail(error, PCS_ERROR_INPUT,
                        "'%.80s' follows a group's heading; put it on a line of its own", rest);
    *closing = '\0';
    line->title = pcs_line_tidy_title(text + 1);
    return pcs_line_check_title(line->title, error);
}

gboolean pcs_line_split(char *text, PcsLine *line, GError **error)
{
    *line = (PcsLine){0};
    text = pcs_value_trim(text);
    if (is_comment_or_blank(text))
        return TRUE;
    if (*text == '[')
        return split_heading(text, line, error);
    char *equals = strchr(text, '=');
    if (!equals)
        return pcs_fail(error, PCS_ERROR_INPUT,
                        "'%.80s' is neither a [group] nor a key with a value; write KEY = VALUE on "
                        "one line, or start a comment with '#'",
                        text);
    *equals = '\0';
    cut_comment(equals + 1);
    line->key = pcs_value_trim(text);
    line->value = pcs_value_trim(equals + 1);
    return pcs_line_check_key(line->key, error);
}
