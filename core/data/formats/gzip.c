#include "data/formats/source.h"

#include <gio/gio.h>
#include <string.h>

enum { STRIDE = 1 << 20, DEFLATE_MOST_RATIO = 1032 };

/* The trailer gives the last member's size modulo 2^32, unless the file was cut short. */
static gsize promised_size(const char *packed, gsize size)
{
    guint32 promised = 0;
    if (size >= sizeof promised)
        memcpy(&promised, packed + size - sizeof promised, sizeof promised);
    promised = GUINT32_FROM_LE(promised);
    return promised / DEFLATE_MOST_RATIO <= size ? promised : 0;
}

static gboolean is_padding(const char *bytes, gsize size)
{
    return size == 0 || (bytes[0] == 0 && memcmp(bytes, bytes + 1, size - 1) == 0);
}

GBytes *pcs_gunzip(const PcsReading *reading, GBytes *packed, GError **error)
{
    gsize left;
    const char *at = g_bytes_get_data(packed, &left);
    const gsize promised = promised_size(at, left);
    g_auto(PcsBuffer) buffer = {0};
    g_autoptr(GError) too_large = NULL;
    if (!pcs_check_unpacked(reading, (double)promised, &too_large) ||
        !pcs_buffer_reserve(&buffer, promised + STRIDE, reading, &too_large)) {
        g_set_error(error, PCS_ERROR, PCS_ERROR_INPUT, "%s, or copy it again if it was cut short",
                    too_large->message);
        return NULL;
    }
    g_autoptr(GZlibDecompressor) zlib = g_zlib_decompressor_new(G_ZLIB_COMPRESSOR_FORMAT_GZIP);
    while (pcs_job_proceed(reading->job, error) &&
           pcs_check_unpacked(reading, (double)buffer.size, error) &&
           pcs_buffer_reserve(&buffer, STRIDE, reading, error)) {
        gsize taken, made;
        const GConverterResult result =
            g_converter_convert(G_CONVERTER(zlib), at, MIN(left, STRIDE), buffer.data + buffer.size,
                                STRIDE, G_CONVERTER_NO_FLAGS, &taken, &made, NULL);
        if (result == G_CONVERTER_ERROR) {
            pcs_reading_set_error(reading, 0, error,
                                  "the gzip data is damaged or cut short; copy or pack it again");
            break;
        }
        at += taken;
        left -= taken;
        buffer.size += made;
        if (result == G_CONVERTER_FINISHED && is_padding(at, left))
            return pcs_buffer_finish(&buffer);
        if (result == G_CONVERTER_FINISHED) /* another member follows */
            g_converter_reset(G_CONVERTER(zlib));
    }
    return NULL;
}
