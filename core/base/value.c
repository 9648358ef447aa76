#include "base/value.h"

#include "base/fail.h"
#include "base/format.h"
#include "base/suggest.h"

#include <math.h>
#include <string.h>

enum { LONGEST_RANGE = 100000 };

/* One item on its way to becoming a value. */
typedef struct {
    const PcsOption *option;
    const char *key;
    GPtrArray *items;
    gint64 integer;
    double real;
} Reading;

const char *pcs_value_skip_quoted(const char *text)
{
    const char quote = *text;
    if (quote != '"' && quote != '\'')
        return NULL;
    for (const char *at = text + 1; (at = strchr(at, quote)); at += 2)
        if (at[1] != quote)
            return at + 1;
    return NULL;
}

/* Text pasted from a page or a word processor brings no-break spaces with it. */
gboolean pcs_value_is_space(const char *at)
{
    return g_unichar_isspace(g_utf8_get_char_validated(at, -1));
}

static const char *skip_spaces(const char *text)
{
    while (pcs_value_is_space(text))
        text = g_utf8_next_char(text);
    return text;
}

char *pcs_value_trim(char *text)
{
    text += skip_spaces(text) - text;
    char *end = text + strlen(text), *last;
    while ((last = g_utf8_find_prev_char(text, end)) && pcs_value_is_space(last))
        end = last;
    *end = '\0';
    return text;
}

char *pcs_value_quote(const char *item)
{
    g_autofree char *copy = g_strdup(item);
    if (*item && !strpbrk(item, ";#") && !strchr("\"'", *item) && !g_str_has_suffix(item, "\\") &&
        strcmp(pcs_value_trim(copy), item) == 0)
        return g_strdup(item);
    GString *quoted = g_string_new(item);
    g_string_replace(quoted, "\"", "\"\"", 0);
    return g_string_free(g_string_append_c(g_string_prepend_c(quoted, '"'), '"'), FALSE);
}

/* Takes the next item off `*text`. It is NULL if nothing at all was typed. */
static char *take_item(const char **text, gboolean in_list)
{
    const char *at = skip_spaces(*text), *closed = pcs_value_skip_quoted(at);
    const char *after = closed ? skip_spaces(closed) : NULL;
    GString *item = g_string_new(NULL);
    if (after && (!*after || (in_list && *after == ';'))) {
        for (const char *inside = at + 1; inside < closed - 1; inside += 1 + (*inside == *at))
            g_string_append_c(item, *inside);
        *text = after + (*after == ';');
        return g_string_free(item, FALSE);
    }
    for (; *at && !(in_list && *at == ';'); at++) {
        at += at[0] == '\\' && at[1] == ';';
        g_string_append_c(item, *at);
    }
    *text = at + (*at == ';');
    return g_string_free(item, !*pcs_value_trim(item->str));
}

static gboolean has_range(const PcsOption *option)
{
    return option->minimum != 0 || option->maximum != 0;
}

static char *describe_number(const PcsOption *option)
{
    const char *noun = option->type == PCS_OPTION_INTEGER ? "a whole number" : "a number";
    if (!has_range(option))
        return g_strdup(noun);
    const PcsNumberText least = pcs_rounded(option->minimum, 15);
    if (option->maximum >= 1e15)
        return g_strdup_printf("%s of at least %s", noun, least.text);
    return g_strdup_printf("%s from %s to %s", noun, least.text,
                           pcs_rounded(option->maximum, 15).text);
}

static char *describe_item(const PcsOption *option)
{
    static const char *const nouns[] = {
        [PCS_OPTION_BOOLEAN] = "true or false",
        [PCS_OPTION_TEXT] = "text",
        [PCS_OPTION_PATH] = "a path",
        [PCS_OPTION_CORRECTOR] = "a corrector's name",
        [PCS_OPTION_METRIC] = "a metric's name",
        [PCS_OPTION_RESAMPLER] = "a resampler's name",
    };
    if (option->type == PCS_OPTION_INTEGER || option->type == PCS_OPTION_REAL)
        return describe_number(option);
    if (option->type != PCS_OPTION_CHOICE)
        return g_strdup(nouns[option->type]);
    GString *choices = g_string_new(option->choices);
    g_string_replace(choices, ";", ", ", 0);
    return g_string_free(g_string_prepend(choices, "one of "), FALSE);
}

char *pcs_option_describe(const PcsOption *option)
{
    g_autofree char *item = describe_item(option);
    if (option->flags & PCS_OPTION_LIST)
        return g_strdup_printf("a list parted by ';', each %s", item);
    return g_steal_pointer(&item);
}

static gboolean refuse(const Reading *reading, const char *item, const char *fault,
                       const char *manner, GError **error)
{
    g_autofree char *wanted = pcs_option_describe(reading->option);
    return pcs_fail(error, PCS_ERROR_INPUT, "'%s' is %s for %s; give %s%s", item, fault,
                    reading->key, wanted, manner);
}

static gboolean read_boolean(Reading *reading, const char *item, GError **error)
{
    static const char *const words[] = {"false", "true", "no", "yes", "off", "on", "0", "1"};
    for (gsize i = 0; i < G_N_ELEMENTS(words); i++)
        if (g_ascii_strcasecmp(item, words[i]) == 0) {
            reading->integer = i % 2;
            g_ptr_array_add(reading->items, g_strdup(words[i % 2]));
            return TRUE;
        }
    return refuse(reading, item, "not a value", "", error);
}

static gboolean read_choice(Reading *reading, const char *item, GError **error)
{
    g_auto(GStrv) choices = g_strsplit(reading->option->choices, ";", 0);
    for (int i = 0; choices[i]; i++)
        if (g_ascii_strcasecmp(item, choices[i]) == 0) {
            reading->integer = i;
            g_ptr_array_add(reading->items, g_strdup(choices[i]));
            return TRUE;
        }
    g_autofree char *remedy = pcs_suggest(item, (const char *const *)choices);
    return pcs_fail(error, PCS_ERROR_INPUT, "unknown %s '%s'; %s", reading->key, item, remedy);
}

static gboolean parse_number(Reading *reading, const char *item, GError **error)
{
    const PcsOption *option = reading->option;
    const gboolean whole = option->type == PCS_OPTION_INTEGER;
    char *end;
    const double real = reading->real = g_ascii_strtod(item, &end);
    /* A whole number has no point unless it has an exponent: much of Europe reads 10.000 as 1e4. */
    if (end == item || *end || item[strspn(item, "0123456789+-.eE")] ||
        (whole && (real != floor(real) || (strchr(item, '.') && !strpbrk(item, "eE")))))
        return refuse(reading, item, "not a value",
                      whole ? ", in digits alone" : ", in digits with a decimal point", error);
    const gboolean exact =
        g_ascii_string_to_signed(item, 10, G_MININT64, G_MAXINT64, &reading->integer, NULL);
    if (!isfinite(real) || (whole && !exact && fabs(real) > 1e15) ||
        (has_range(option) && (real < option->minimum || real > option->maximum)))
        return refuse(reading, item, "past the limit", "", error);
    if (!exact)
        reading->integer = (gint64)CLAMP(real, -1e15, 1e15);
    return TRUE;
}

static gboolean read_integers(Reading *reading, const char *item, GError **error)
{
    const char *dots = reading->option->flags & PCS_OPTION_LIST ? strstr(item, "..") : NULL;
    g_autofree char *from = g_strstrip(dots ? g_strndup(item, dots - item) : g_strdup(item));
    if (!parse_number(reading, dots ? skip_spaces(dots + 2) : item, error))
        return FALSE;
    const gint64 last = reading->integer;
    if (!parse_number(reading, from, error))
        return FALSE;
    const gint64 first = reading->integer;
    if (first > last || (guint64)last - (guint64)first >= LONGEST_RANGE)
        return pcs_fail(error, PCS_ERROR_INPUT,
                        "the range '%s' of %s is empty or too long; put the smaller number first, "
                        "and span fewer than %d",
                        item, reading->key, LONGEST_RANGE);
    for (gint64 step = 0; step <= last - first; step++)
        g_ptr_array_add(reading->items, g_strdup_printf("%" G_GINT64_FORMAT, first + step));
    return TRUE;
}

static gboolean read_item(Reading *reading, const char *item, GError **error)
{
    const PcsOptionType type = reading->option->type;
    if (type == PCS_OPTION_BOOLEAN)
        return read_boolean(reading, item, error);
    if (type == PCS_OPTION_CHOICE)
        return read_choice(reading, item, error);
    if (type == PCS_OPTION_INTEGER)
        return read_integers(reading, item, error);
    if (type == PCS_OPTION_REAL && !parse_number(reading, item, error))
        return FALSE;
    if (!*item && type != PCS_OPTION_TEXT)
        return refuse(reading, item, "not a value", "", error);
    const gboolean names_plugin = type >= PCS_OPTION_CORRECTOR;
    g_ptr_array_add(reading->items, names_plugin ? g_ascii_strdown(item, -1) : g_strdup(item));
    return TRUE;
}

gboolean pcs_value_parse(PcsValue *value, const PcsOption *option, const char *key,
                         const char *text, GError **error)
{
    g_autoptr(GPtrArray) items = g_ptr_array_new_with_free_func(g_free);
    const gboolean is_list = (option->flags & PCS_OPTION_LIST) != 0;
    *value = (PcsValue){0};
    /* Only a label or a path can hold a ';', so quotes around any other list mean nothing. */
    const char *closed = pcs_value_skip_quoted(text);
    g_autofree char *bare = NULL;
    if (is_list && closed && !*closed && option->type != PCS_OPTION_TEXT &&
        option->type != PCS_OPTION_PATH)
        text = bare = g_strndup(text + 1, closed - text - 2);
    while (*text) {
        g_autofree char *item = take_item(&text, is_list);
        Reading reading = {option, key, items};
        const gboolean is_first = items->len == 0;
        if (item && !read_item(&reading, item, error))
            return FALSE;
        if (is_first)
            *value = (PcsValue){.integer = reading.integer, .real = reading.real};
    }
    if (items->len == 0 && (!is_list || option->flags & PCS_OPTION_REQUIRED)) {
        g_autofree char *wanted = pcs_option_describe(option);
        return pcs_fail(error, PCS_ERROR_INPUT, "%s has no value; give %s%s", key, wanted,
                        option->flags & PCS_OPTION_REQUIRED ? "" : ", or leave the key out");
    }
    g_ptr_array_add(items, NULL);
    value->items = (char **)g_ptr_array_steal(items, NULL);
    return TRUE;
}
