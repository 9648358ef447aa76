#include "data/formats/formats.h"

static PcsTable *read_delimited(const PcsReading *reading, GBytes *bytes, GError **error)
{
    const char *encoding = pcs_settings_given(reading->data, "encoding")
                               ? pcs_settings_text(reading->data, "encoding")
                               : NULL;
    g_autoptr(GBytes) text = pcs_decode(reading, bytes, &encoding, error);
    if (!text)
        return NULL;
    pcs_reading_detected(reading, "%s", encoding);
    pcs_settings_fill(reading->data, "encoding", "%s", encoding);
    g_auto(PcsGrid) grid = {0};
    if (!pcs_grid_from_text(&grid, text, reading, error))
        return NULL;
    return pcs_table_from_grid(&grid, NULL, reading, error);
}

PcsTable *pcs_table_read(const PcsReading *reading, GBytes *bytes, GError **error)
{
    return read_delimited(reading, bytes, error);
}
