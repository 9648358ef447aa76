/* Any encoding and line ending, to UTF-8 with '\n'. */
#include "data/formats/source.h"

#include <errno.h>
#include <string.h>

enum { SNIFFED_BYTES = 4096, STRIDE = 1 << 20, LONGEST_ACCENTED_RUN = 3 };

static const char utf8[] = "UTF-8", western[] = "WINDOWS-1252";

static gsize line_at(const char *text, gsize offset)
{
    gsize line = 1;
    for (gsize i = 0; i < offset; i++)
        line += text[i] == '\n' || (text[i] == '\r' && (i + 1 == offset || text[i + 1] != '\n'));
    return line;
}

/* The length of the leading stretch that is valid UTF-8. ASCII is passed a block at a time. */
static gsize valid_length(const char *text, gsize size)
{
    enum { BLOCK = 256 };
    gsize at = 0;
    for (; at + BLOCK <= size; at += BLOCK) {
        guint8 seen = 0;
        for (gsize i = 0; i < BLOCK; i++)
            seen |= (guint8)text[at + i] | (guint8)(text[at + i] - 1);
        if (seen & 0x80)
            break;
    }
    const char *end;
    g_utf8_validate_len(text + at, size - at, &end);
    return end - text;
}

static const char *marked_encoding(const char *text, gsize size)
{
    static const struct {
        const char *mark, *encoding;
        gsize length;
    } marks[] = {{"\xef\xbb\xbf", utf8, 3},
                 {"\xff\xfe\0\0", "UTF-32LE", 4},
                 {"\0\0\xfe\xff", "UTF-32BE", 4},
                 {"\xff\xfe", "UTF-16LE", 2},
                 {"\xfe\xff", "UTF-16BE", 2}};
    for (gsize i = 0; i < G_N_ELEMENTS(marks); i++)
        if (size >= marks[i].length && memcmp(text, marks[i].mark, marks[i].length) == 0)
            return marks[i].encoding;
    return NULL;
}

/* Digits and separators in UTF-16 leave every other byte zero. */
static const char *unmarked_utf16(const char *text, gsize size)
{
    const gsize sniffed = MIN(size, SNIFFED_BYTES);
    gsize zeros[2] = {0};
    for (gsize i = 0; i < sniffed; i++)
        zeros[i % 2] += text[i] == 0;
    for (int side = 0; side < 2; side++)
        if (zeros[side] > sniffed / 8 && zeros[side] > 8 * zeros[!side])
            return side ? "UTF-16LE" : "UTF-16BE";
    return NULL;
}

/* Western languages scatter their accents; other scripts leave long runs of high bytes. */
static gboolean looks_western(const char *text, gsize size)
{
    gsize run = 0;
    for (gsize i = 0; i < size && run <= LONGEST_ACCENTED_RUN; i++)
        run = (guint8)text[i] >= 0x80 ? run + 1 : 0;
    return run <= LONGEST_ACCENTED_RUN;
}

static gboolean has_utf8_letters(const char *text, gsize size)
{
    for (gsize i = 0; i < size; i++)
        if (((guint8)text[i] == 0xc3 || (guint8)text[i] >= 0xe0) &&
            g_utf8_get_char_validated(text + i, (gssize)(size - i)) < 0x110000)
            return TRUE;
    return FALSE;
}

static gboolean guess_code_page(const PcsReading *reading, const char *text, gsize size,
                                gsize valid, GError **error)
{
    const char *nul = memchr(text, 0, size);
    const gsize line = line_at(text, nul ? (gsize)(nul - text) : valid);
    if (nul)
        return pcs_refuse(reading, line, error,
                          "this is not text, since it holds a zero byte; give a delimited text "
                          "file, or .xlsx, .sav, .dta or .npy");
    if (!looks_western(text, size) || has_utf8_letters(text, size))
        return pcs_refuse(reading, line, error,
                          "the text is neither UTF-8 nor Western European throughout; save it as "
                          "UTF-8, or name its code page, as in 'encoding = windows-1251'");
    pcs_results_warn(reading->results,
                     "%s is not UTF-8 (line %zu), so it was read as Windows-1252. If accented "
                     "letters look wrong, set 'encoding'.",
                     reading->name, line);
    return TRUE;
}

static gboolean refuse_byte(const PcsReading *reading, gsize line, const char *encoding,
                            GError **error)
{
    return pcs_refuse(reading, line, error,
                      "this is not valid %s text; set 'encoding' to the file's own, or save it as "
                      "UTF-8",
                      encoding);
}

static gboolean convert_with(const PcsReading *reading, GIConv converter, GBytes *bytes,
                             const char *encoding, PcsBuffer *buffer, GError **error)
{
    gsize left;
    char *in = (char *)g_bytes_get_data(bytes, &left);
    while (left > 0) {
        gsize room = STRIDE;
        if (!pcs_job_proceed(reading->job, error) ||
            !pcs_buffer_reserve(buffer, room, reading, error))
            return FALSE;
        char *out = buffer->data + buffer->size;
        const gboolean stuck =
            g_iconv(converter, &in, &left, &out, &room) == (gsize)-1 && errno != E2BIG;
        buffer->size = out - buffer->data;
        if (stuck)
            return refuse_byte(reading, line_at(buffer->data, buffer->size), encoding, error);
    }
    return TRUE;
}

static GBytes *convert(const PcsReading *reading, GBytes *bytes, const char *encoding,
                       GError **error)
{
    GIConv converter = g_iconv_open(utf8, encoding);
    if (converter == (GIConv)-1) {
        pcs_settings_set_error(reading->data, "encoding", error,
                               "unknown encoding '%s'; give one that 'iconv -l' lists, such as "
                               "utf-8, utf-16 or windows-1252",
                               encoding);
        return NULL;
    }
    g_auto(PcsBuffer) buffer = {0};
    const gboolean converted = convert_with(reading, converter, bytes, encoding, &buffer, error);
    g_iconv_close(converter);
    return converted ? pcs_buffer_finish(&buffer) : NULL;
}

/* Drops marks at the start and the end-of-file sign of DOS, and makes CR and CR LF into LF. */
static GBytes *tidy(const PcsReading *reading, GBytes *bytes, GError **error)
{
    gsize size;
    const char *start = g_bytes_get_data(bytes, &size), *at = start, *end = start + size;
    while (marked_encoding(at, end - at) == utf8)
        at += 3;
    end -= end > at && end[-1] == '\x1a';
    if (end == start + size && !memchr(at, '\r', end - at))
        return g_bytes_new_with_free_func(at, end - at, (GDestroyNotify)g_bytes_unref,
                                          g_bytes_ref(bytes));
    g_auto(PcsBuffer) buffer = {0};
    if (!pcs_buffer_reserve(&buffer, end - at, reading, error))
        return NULL;
    while (at < end) {
        const char *stop = memchr(at, '\r', end - at);
        const gsize length = (stop ? stop : end) - at;
        memcpy(buffer.data + buffer.size, at, length);
        buffer.size += length;
        at += length + (stop != NULL);
        /* CR CR LF is what a CSV writer leaves in a file that Windows opened as text. */
        if (stop && *at != '\n' && !(at[0] == '\r' && at[1] == '\n'))
            buffer.data[buffer.size++] = '\n';
    }
    return pcs_buffer_finish(&buffer);
}

GBytes *pcs_decode(const PcsReading *reading, GBytes *bytes, const char **encoding, GError **error)
{
    gsize size;
    const char *text = g_bytes_get_data(bytes, &size);
    const char *marked = marked_encoding(text, size);
    if (marked || !*encoding)
        *encoding = marked ? marked : unmarked_utf16(text, size);
    if (!*encoding) {
        const gsize valid = valid_length(text, size);
        *encoding = valid == size ? utf8 : western;
        if (valid == size)
            return tidy(reading, bytes, error);
        if (!guess_code_page(reading, text, size, valid, error))
            return NULL;
    }
    g_autoptr(GBytes) converted = g_ascii_strcasecmp(*encoding, utf8) == 0
                                      ? g_bytes_ref(bytes)
                                      : convert(reading, bytes, *encoding, error);
    if (!converted)
        return NULL;
    text = g_bytes_get_data(converted, &size);
    const gsize valid = valid_length(text, size);
    if (valid == size)
        return tidy(reading, converted, error);
    refuse_byte(reading, line_at(text, valid), *encoding, error);
    return NULL;
}
