#include "data/formats/buffer.h"

#include "base/memory.h"

#include <string.h>

gboolean pcs_buffer_reserve(PcsBuffer *buffer, gsize extra, const PcsReading *reading,
                            GError **error)
{
    if (buffer->data && extra <= buffer->capacity - buffer->size)
        return TRUE;
    const gsize capacity = MAX(buffer->size + extra, buffer->capacity + buffer->capacity / 2 + 256);
    if (!pcs_reading_afford(reading, (double)capacity, error))
        return FALSE;
    const gboolean is_fresh = !buffer->data;
    buffer->data = g_realloc(buffer->data, capacity + PCS_PADDING);
    buffer->capacity = capacity;
    if (is_fresh)
        pcs_advise_large(buffer->data, capacity);
    return TRUE;
}

gboolean pcs_buffer_append(PcsBuffer *buffer, const void *bytes, gsize size,
                           const PcsReading *reading, GError **error)
{
    if (!pcs_buffer_reserve(buffer, size, reading, error))
        return FALSE;
    memcpy(buffer->data + buffer->size, bytes, size);
    buffer->size += size;
    return TRUE;
}

GBytes *pcs_buffer_finish(PcsBuffer *buffer)
{
    char *data = buffer->data ? buffer->data : g_malloc(PCS_PADDING);
    memset(data + buffer->size, 0, PCS_PADDING);
    GBytes *bytes = g_bytes_new_with_free_func(data, buffer->size, g_free, data);
    *buffer = (PcsBuffer){0};
    return bytes;
}

void pcs_buffer_clear(PcsBuffer *buffer)
{
    g_free(buffer->data);
    *buffer = (PcsBuffer){0};
}
