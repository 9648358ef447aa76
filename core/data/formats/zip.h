/* The members of a zip archive in memory, by libarchive. Names are compared without case. */
#pragma once

#include "data/formats/buffer.h"

gboolean pcs_zip_has(GBytes *zip, const char *member);
/* The name of the archive's one file; NULL if it has none or several. Free with g_free. */
char *pcs_zip_only_member(GBytes *zip);

typedef gboolean PcsZipSink(const char *bytes, gsize size, gpointer data, GError **error);

/* Unpacks a member piece by piece, within the limit on unpacked size. */
gboolean pcs_zip_stream(const PcsReading *reading, GBytes *zip, const char *member,
                        PcsZipSink *sink, gpointer data, GError **error);
GBytes *pcs_zip_extract(const PcsReading *reading, GBytes *zip, const char *member, GError **error);
