/* Guarded parsing of XML, and moving about in it by local name, whatever the namespace. */
#pragma once

#include <libxml/tree.h>

#include "base/job.h"
#include "formats/input.h"

/* A day of three leads at 250 Hz, with every beat marked, takes about half of the first two. */
#define ISO_XML_MAX_BYTES ((gint64)512 << 20)
#define ISO_XML_MAX_ELEMENTS 4000000
#define ISO_XML_MAX_DEPTH 100

G_DEFINE_AUTOPTR_CLEANUP_FUNC(xmlDoc, xmlFreeDoc)

/* Opens no other file and no connection, and refuses a document that declares entities. */
xmlDoc *iso_xml_parse(IsoInput *input, const IsoJob *job, GError **error);

/* The local name of the root element, from a file's first bytes; NULL if they show none. */
char *iso_xml_sniff_root(const guint8 *head, gsize size);

/* All of these accept NULL for a node. */
gboolean iso_xml_is(const xmlNode *node, const char *name);
/* Follows a path of names, as "support/supportingROI", by the first match at each step. */
xmlNode *iso_xml_find(const xmlNode *node, const char *path);
/* The first `name` inside any `wrapper` child, and the one after `previous`. */
xmlNode *iso_xml_first(const xmlNode *parent, const char *wrapper, const char *name);
xmlNode *iso_xml_next(const xmlNode *previous);
/* NULL if absent or empty. */
const char *iso_xml_attribute(const xmlNode *node, const char *name);
const char *iso_xml_attribute_at(const xmlNode *node, const char *path, const char *name);
/* The text inside, without outer blanks; NULL if there is none. */
char *iso_xml_text(const xmlNode *node);
/* The texts of the children called `name`, or of all children, with blanks between them. */
char *iso_xml_join_parts(const xmlNode *node, const char *name);

#define ISO_XML_FOR_EACH(item, parent, wrapper, name)                                              \
    for (xmlNode * (item) = iso_xml_first(parent, wrapper, name); (item);                          \
         (item) = iso_xml_next(item))
