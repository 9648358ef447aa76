/* Bytes that grow only while memory allows. */
#pragma once

#include "data/reading.h"

/* The zeros after all bytes that readers are given, so that they may look ahead by a word. */
#define PCS_PADDING 16

typedef struct {
    char *data;
    gsize size, capacity;
} PcsBuffer;

/* Makes room for at least `extra` more bytes. */
gboolean pcs_buffer_reserve(PcsBuffer *buffer, gsize extra, const PcsReading *reading,
                            GError **error);
gboolean pcs_buffer_append(PcsBuffer *buffer, const void *bytes, gsize size,
                           const PcsReading *reading, GError **error);
/* Pads the bytes and hands them over, leaving the buffer empty. */
GBytes *pcs_buffer_finish(PcsBuffer *buffer);
void pcs_buffer_clear(PcsBuffer *buffer);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(PcsBuffer, pcs_buffer_clear)
