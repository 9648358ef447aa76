/* The XML parts of a workbook, parsed by GMarkup as they are unpacked. */
#pragma once

#include "data/formats/zip.h"

typedef struct {
    const char *name; /* without its prefix */
    const char **keys, **values;
} PcsXmlElement;

/* The value of the attribute `key`, whatever its prefix; "" if there is none. */
const char *pcs_xml_attribute(const PcsXmlElement *element, const char *key);
gboolean pcs_xml_flag(const PcsXmlElement *element, const char *key);

typedef struct {
    gboolean (*open)(gpointer data, const PcsXmlElement *element, GError **error);
    /* `text` is what stands since the last tag. May be NULL. */
    gboolean (*close)(gpointer data, const char *name, const char *text, GError **error);
} PcsXmlHandler;

gboolean pcs_xml_parse(const PcsReading *reading, GBytes *zip, const char *member,
                       const PcsXmlHandler *handler, gpointer data, GError **error);

/* The text of a cell, which may come in runs of several styles and with a phonetic guide. */
typedef struct {
    GString *text;
    gboolean in_guide;
} PcsRichText;

/* Each is told of every element, and heeds its own. */
void pcs_rich_text_open(PcsRichText *rich, const char *name);
void pcs_rich_text_close(PcsRichText *rich, const char *name, const char *text);
/* Appends text, with Office's _x000D_ for a character made plain. */
void pcs_rich_text_append(PcsRichText *rich, const char *text);
