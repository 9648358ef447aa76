#include "data/formats/buffer.h"

#include <string.h>
#include <sys/mman.h>
#include <unistd.h>
#ifdef MADV_HUGEPAGE
#include <malloc.h>
#endif

/* Faults in small pages cost as much as filling them. The advice covers the allocation's whole
 * mapping, since realloc would have to copy one that it had split. */
static void ask_for_large_pages(const PcsBuffer *buffer)
{
#ifdef MADV_HUGEPAGE
    enum { WORTHWHILE = 4 << 20 };
    const gsize lead = (guintptr)buffer->data % sysconf(_SC_PAGESIZE);
    if (buffer->capacity >= WORTHWHILE)
        madvise(buffer->data - lead, lead + malloc_usable_size(buffer->data), MADV_HUGEPAGE);
#endif
}

gboolean pcs_buffer_reserve(PcsBuffer *buffer, gsize extra, const PcsReading *reading,
                            GError **error)
{
    if (buffer->data && extra <= buffer->capacity - buffer->size)
        return TRUE;
    const gsize capacity = MAX(buffer->size + extra, buffer->capacity + buffer->capacity / 2 + 256);
    if (!pcs_reading_afford(reading, (double)capacity, error))
        return FALSE;
    buffer->data = g_realloc(buffer->data, capacity + PCS_PADDING);
    buffer->capacity = capacity;
    ask_for_large_pages(buffer);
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
