#include "data/formats/workbook/xml.h"

#include <string.h>

/* Far above what a spreadsheet writes. GMarkup allocates for both without asking. */
enum { DEEPEST = 200, MOST_BYTES_IN_A_CELL = 8 << 20 };

typedef struct {
    const PcsXmlHandler *handler;
    gpointer data;
    GMarkupParseContext *context;
    GString *text;
    GError *first_fault;
    gsize depth, total, since_tag;
} Parser;

static const char *without_prefix(const char *name)
{
    const char *colon = strchr(name, ':');
    return colon ? colon + 1 : name;
}

const char *pcs_xml_attribute(const PcsXmlElement *element, const char *key)
{
    for (gsize i = 0; element->keys[i]; i++)
        if (strcmp(without_prefix(element->keys[i]), key) == 0 &&
            !g_str_has_prefix(element->keys[i], "xmlns:"))
            return element->values[i];
    return "";
}

gboolean pcs_xml_flag(const PcsXmlElement *element, const char *key)
{
    const char *value = pcs_xml_attribute(element, key);
    return strcmp(value, "1") == 0 || strcmp(value, "true") == 0;
}

static gboolean object(const char *cause, GError **error)
{
    g_set_error_literal(error, G_MARKUP_ERROR, G_MARKUP_ERROR_INVALID_CONTENT, cause);
    return FALSE;
}

static void on_open(GMarkupParseContext *context, const char *name, const char **keys,
                    const char **values, gpointer data, GError **error)
{
    Parser *parser = data;
    g_string_truncate(parser->text, 0);
    parser->since_tag = 0;
    if (++parser->depth > DEEPEST)
        object("elements nest too deeply", error);
    else
        parser->handler->open(parser->data, &(PcsXmlElement){without_prefix(name), keys, values},
                              error);
}

static void on_close(GMarkupParseContext *context, const char *name, gpointer data, GError **error)
{
    Parser *parser = data;
    parser->depth--;
    if (parser->handler->close)
        parser->handler->close(parser->data, without_prefix(name), parser->text->str, error);
    g_string_truncate(parser->text, 0);
}

static void on_text(GMarkupParseContext *context, const char *text, gsize length, gpointer data,
                    GError **error)
{
    g_string_append_len(((Parser *)data)->text, text, (gssize)length);
}

/* GMarkup reports CDATA that is not UTF-8, then drops it, goes on and returns success. So faults
 * are gathered here, not from its results. */
static void on_fault(GMarkupParseContext *context, GError *fault, gpointer data)
{
    Parser *parser = data;
    if (!parser->first_fault)
        parser->first_fault = g_error_copy(fault);
}

static gboolean is_sound(Parser *parser, gboolean parsed, GError **error)
{
    if (!parser->first_fault)
        return parsed || object("it is not XML", error);
    g_propagate_error(error, g_steal_pointer(&parser->first_fault));
    return FALSE;
}

static gboolean feed(const char *bytes, gsize size, gpointer data, GError **error)
{
    Parser *parser = data;
    const gsize mark = parser->total == 0 && size >= 3 && !memcmp(bytes, "\ufeff", 3) ? 3 : 0;
    parser->total += size;
    parser->since_tag += size;
    if (parser->since_tag > MOST_BYTES_IN_A_CELL)
        return object("an element is too long", error);
    if (memchr(bytes, 0, size))
        return object("text is not UTF-8", error);
    const gboolean parsed =
        g_markup_parse_context_parse(parser->context, bytes + mark, (gssize)(size - mark), NULL);
    return is_sound(parser, parsed, error);
}

gboolean pcs_xml_parse(const PcsReading *reading, GBytes *zip, const char *member,
                       const PcsXmlHandler *handler, gpointer data, GError **error)
{
    static const GMarkupParser callbacks = {on_open, on_close, on_text, .error = on_fault};
    g_autoptr(GString) text = g_string_new(NULL);
    Parser parser = {handler, data, .text = text};
    g_autoptr(GMarkupParseContext) context = parser.context =
        g_markup_parse_context_new(&callbacks, G_MARKUP_TREAT_CDATA_AS_TEXT, &parser, NULL);
    g_autoptr(GError) fault = NULL;
    if (pcs_zip_stream(reading, zip, member, feed, &parser, &fault) &&
        is_sound(&parser, g_markup_parse_context_end_parse(context, NULL), &fault))
        return TRUE;
    if (fault->domain == G_MARKUP_ERROR)
        return pcs_refuse(reading, 0, error,
                          "the workbook's part '%s' is damaged (%s); open it in a spreadsheet and "
                          "save it again",
                          pcs_excerpt(member, -1).text, pcs_excerpt(fault->message, -1).text);
    g_propagate_error(error, g_steal_pointer(&fault));
    return FALSE;
}

/* The character that _xHHHH_ stands for; 0 if `at` is no such escape. */
static gunichar escaped_at(const char *at)
{
    if (at[0] != '_' || at[1] != 'x' || strspn(at + 2, "0123456789abcdefABCDEF") != 4 ||
        at[6] != '_')
        return 0;
    const gunichar c = g_ascii_strtoull(at + 2, NULL, 16);
    return g_unichar_validate(c) ? c : 0;
}

void pcs_rich_text_append(PcsRichText *rich, const char *text)
{
    for (const char *at = text; *at && rich->text->len < MOST_BYTES_IN_A_CELL;) {
        const gunichar escaped = escaped_at(at);
        const gsize length = escaped ? strlen("_x0000_") : 1 + strcspn(at + 1, "_");
        if (escaped)
            g_string_append_unichar(rich->text, escaped);
        else
            g_string_append_len(rich->text, at, (gssize)length);
        at += length;
    }
}

void pcs_rich_text_open(PcsRichText *rich, const char *name)
{
    rich->in_guide |= strcmp(name, "rPh") == 0;
}

void pcs_rich_text_close(PcsRichText *rich, const char *name, const char *text)
{
    if (strcmp(name, "rPh") == 0)
        rich->in_guide = FALSE;
    else if (strcmp(name, "t") == 0 && !rich->in_guide)
        pcs_rich_text_append(rich, text);
}
