#include "data/formats/zip.h"

#include <archive.h>
#include <archive_entry.h>
#include <string.h>

enum { PIECE = 1 << 16 };

typedef struct archive Archive;
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Archive, archive_read_free)

/* By the central directory, which gives sizes before any unpacking and is missing if the file was
 * cut short. NULL if it does not open. */
static Archive *open_zip(GBytes *zip)
{
    gsize size;
    const void *data = g_bytes_get_data(zip, &size);
    g_autoptr(Archive) archive = archive_read_new();
    archive_read_support_format_zip_seekable(archive);
    return archive_read_open_memory(archive, data, size) == ARCHIVE_OK ? g_steal_pointer(&archive)
                                                                       : NULL;
}

/* NULL after the last file. A name that the locale cannot spell is "". */
static const char *next_file(Archive *archive, struct archive_entry **entry)
{
    for (int status;
         archive && (status = archive_read_next_header(archive, entry)) != ARCHIVE_EOF;) {
        if (status != ARCHIVE_OK && status != ARCHIVE_WARN)
            break;
        const char *name = archive_entry_pathname(*entry);
        if (archive_entry_filetype(*entry) != AE_IFDIR)
            return name ? name + (*name == '/') : "";
    }
    return NULL;
}

static struct archive_entry *seek_member(Archive *archive, const char *member)
{
    struct archive_entry *entry;
    for (const char *name; (name = next_file(archive, &entry));)
        if (g_ascii_strcasecmp(name, member) == 0)
            return entry;
    return NULL;
}

gboolean pcs_zip_has(GBytes *zip, const char *member)
{
    g_autoptr(Archive) archive = open_zip(zip);
    return seek_member(archive, member) != NULL;
}

char *pcs_zip_only_member(GBytes *zip)
{
    g_autoptr(Archive) archive = open_zip(zip);
    g_autofree char *only = NULL;
    struct archive_entry *entry;
    for (const char *name; (name = next_file(archive, &entry));) {
        if (g_str_has_prefix(name, "__MACOSX/"))
            continue;
        if (only)
            return NULL;
        only = g_strdup(name);
    }
    return g_steal_pointer(&only);
}

static gboolean refuse_damage(const PcsReading *reading, GError **error)
{
    return pcs_refuse(reading, 0, error,
                      "the file is damaged or cut short, and cannot be unpacked; copy or save it "
                      "again");
}

gboolean pcs_zip_stream(const PcsReading *reading, GBytes *zip, const char *member,
                        PcsZipSink *sink, gpointer data, GError **error)
{
    g_autoptr(Archive) archive = open_zip(zip);
    struct archive_entry *entry = seek_member(archive, member);
    if (!entry)
        return refuse_damage(reading, error);
    if (archive_entry_is_encrypted(entry))
        return pcs_refuse(reading, 0, error, "the archive has a password; unpack it first");
    if (!pcs_check_unpacked(reading, (double)archive_entry_size(entry), error))
        return FALSE;
    g_autofree char *piece = g_malloc(PIECE);
    double total = 0;
    for (la_ssize_t size; (size = archive_read_data(archive, piece, PIECE)) != 0;) {
        if (size < 0)
            return refuse_damage(reading, error);
        total += (double)size;
        if (!pcs_job_proceed(reading->job, error) || !pcs_check_unpacked(reading, total, error) ||
            !sink(piece, size, data, error))
            return FALSE;
    }
    return TRUE;
}

typedef struct {
    const PcsReading *reading;
    PcsBuffer *buffer;
} Extraction;

static gboolean keep_piece(const char *bytes, gsize size, gpointer data, GError **error)
{
    const Extraction *extraction = data;
    return pcs_buffer_append(extraction->buffer, bytes, size, extraction->reading, error);
}

GBytes *pcs_zip_extract(const PcsReading *reading, GBytes *zip, const char *member, GError **error)
{
    g_auto(PcsBuffer) buffer = {0};
    return pcs_zip_stream(reading, zip, member, keep_piece, &(Extraction){reading, &buffer}, error)
               ? pcs_buffer_finish(&buffer)
               : NULL;
}
