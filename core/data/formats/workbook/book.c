/* Following a workbook's relationships to its sheets, strings and styles. */
#include "data/formats/workbook/book.h"

#include <string.h>

/* The parts that one part refers to. */
typedef struct {
    const char *folder;
    GHashTable *worksheets; /* from an identifier to a member */
    char *workbook, *strings, *styles;
} Links;

static void links_clear(Links *links)
{
    g_clear_pointer(&links->worksheets, g_hash_table_unref);
    g_free(links->workbook);
    g_free(links->strings);
    g_free(links->styles);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Links, links_clear)

enum { MOST_SHEETS = 10000 };

static gboolean open_link(gpointer data, const PcsXmlElement *element, GError **error)
{
    Links *links = data;
    const char *type = pcs_xml_attribute(element, "Type");
    g_autofree char *path =
        g_canonicalize_filename(pcs_xml_attribute(element, "Target"), links->folder);
    const char *member = path + strspn(path, "/");
    char **slot = g_str_has_suffix(type, "/officeDocument")  ? &links->workbook
                  : g_str_has_suffix(type, "/sharedStrings") ? &links->strings
                  : g_str_has_suffix(type, "/styles")        ? &links->styles
                                                             : NULL;
    if (slot && !*slot)
        *slot = g_strdup(member);
    if (g_str_has_suffix(type, "/worksheet") && g_hash_table_size(links->worksheets) < MOST_SHEETS)
        g_hash_table_insert(links->worksheets, g_strdup(pcs_xml_attribute(element, "Id")),
                            g_strdup(member));
    return TRUE;
}

/* Those of the member `part`, or with "" of the whole package. */
static gboolean read_links(Links *links, const PcsBook *book, const char *part, GError **error)
{
    const char *slash = strrchr(part, '/'), *name = slash ? slash + 1 : part;
    g_autofree char *folder = g_strdup_printf("/%.*s", (int)(name - part), part);
    g_autofree char *member = g_strconcat(folder + 1, "_rels/", name, ".rels", NULL);
    *links = (Links){folder, g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free)};
    const gboolean parsed =
        pcs_xml_parse(book->reading, book->zip, member, &(PcsXmlHandler){open_link}, links, error);
    links->folder = NULL;
    return parsed;
}

typedef struct {
    PcsBook *book;
    const Links *links;
    PcsRichText rich;
} Opening;

static gboolean open_in_workbook(gpointer data, const PcsXmlElement *element, GError **error)
{
    const Opening *opening = data;
    PcsBook *book = opening->book;
    book->from_1904 |= pcs_xml_flag(element, "date1904");
    book->stale |= pcs_xml_flag(element, "fullCalcOnLoad");
    const char *member =
        g_hash_table_lookup(opening->links->worksheets, pcs_xml_attribute(element, "id"));
    if (strcmp(element->name, "sheet") != 0 || !member || book->sheets->len == MOST_SHEETS)
        return TRUE;
    const char *state = pcs_xml_attribute(element, "state");
    const PcsWorksheet sheet = {g_utf8_make_valid(pcs_xml_attribute(element, "name"), -1),
                                g_strdup(member), *state && strcmp(state, "visible") != 0};
    g_array_append_val(book->sheets, sheet);
    return TRUE;
}

static gboolean open_in_strings(gpointer data, const PcsXmlElement *element, GError **error)
{
    pcs_rich_text_open(&((Opening *)data)->rich, element->name);
    return TRUE;
}

static gboolean close_in_strings(gpointer data, const char *name, const char *text, GError **error)
{
    Opening *opening = data;
    PcsBook *book = opening->book;
    GString *whole = opening->rich.text;
    pcs_rich_text_close(&opening->rich, name, text);
    if (strcmp(name, "si") != 0)
        return TRUE;
    const gboolean kept =
        pcs_buffer_append(&book->starts, &book->strings.size, sizeof(gsize), book->reading,
                          error) &&
        pcs_buffer_append(&book->strings, whole->str, whole->len + 1, book->reading, error);
    g_string_truncate(whole, 0);
    return kept;
}

static gboolean refuse_other_archive(const PcsBook *book, GError **error)
{
    if (pcs_zip_has(book->zip, "content.xml"))
        return pcs_refuse(book->reading, 0, error,
                          "this is an OpenDocument file, which cannot be read; save the sheet as "
                          ".xlsx or CSV");
    return pcs_refuse(book->reading, 0, error,
                      "this zip archive is no .xlsx workbook, or was cut short; give the data file "
                      "itself, as .xlsx or CSV");
}

gboolean pcs_book_open(PcsBook *book, const PcsReading *reading, GBytes *zip, GError **error)
{
    *book = (PcsBook){reading, zip, g_array_new(FALSE, FALSE, sizeof(PcsWorksheet))};
    g_auto(Links) package = {0};
    g_auto(Links) links = {0};
    if (pcs_zip_has(zip, "_rels/.rels") && !read_links(&package, book, "", error))
        return FALSE;
    if (!package.workbook || g_str_has_suffix(package.workbook, ".bin"))
        return refuse_other_archive(book, error);
    g_autoptr(GString) text = g_string_new(NULL);
    Opening opening = {book, &links, {text}};
    if (!read_links(&links, book, package.workbook, error) ||
        !pcs_xml_parse(reading, zip, package.workbook, &(PcsXmlHandler){open_in_workbook}, &opening,
                       error))
        return FALSE;
    if (book->sheets->len == 0)
        return refuse_other_archive(book, error);
    /* Some writers refer to shared strings that they then have no need to write. */
    return (!links.strings || !pcs_zip_has(zip, links.strings) ||
            pcs_xml_parse(reading, zip, links.strings,
                          &(PcsXmlHandler){open_in_strings, close_in_strings}, &opening, error)) &&
           (!links.styles || pcs_book_read_styles(book, links.styles, error));
}

void pcs_book_clear(PcsBook *book)
{
    for (guint k = 0; book->sheets && k < book->sheets->len; k++) {
        g_free(g_array_index(book->sheets, PcsWorksheet, k).name);
        g_free(g_array_index(book->sheets, PcsWorksheet, k).member);
    }
    g_clear_pointer(&book->sheets, g_array_unref);
    pcs_buffer_clear(&book->strings);
    pcs_buffer_clear(&book->starts);
    pcs_buffer_clear(&book->styles);
}
