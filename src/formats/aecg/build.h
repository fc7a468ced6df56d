/* Building an aECG document. Names are kept as they are written, "xsi:type" and "xmlns" included,
 * and children may be added in any order: iso_aecg_conform() sorts them. */
#pragma once

#include "formats/aecg/values.h"

/* A document with an empty root, or with a copy of all that is in `source`. */
xmlDoc *iso_aecg_new_document(const xmlNode *source, gboolean *had_comments);

/* Adds every element of the path and returns the last. */
xmlNode *iso_xml_add(xmlNode *parent, const char *path);
/* Adds only those that are not there yet. */
xmlNode *iso_xml_ensure(xmlNode *parent, const char *path);
/* Moves the wrapper of `node` before its siblings. */
void iso_xml_put_first(xmlNode *node);
/* Also removes the elements around it that it leaves empty. Accepts NULL, as the next. */
void iso_xml_remove(xmlNode *node);
/* NULL removes the attribute. Characters that XML forbids become blanks, as in the next. */
void iso_xml_set(xmlNode *node, const char *name, const char *value);
void iso_xml_set_text(xmlNode *node, const char *text);

/* Sets `code` and the code system that its prefix stands for. */
void iso_aecg_set_code(xmlNode *node, const char *code);
/* Adds the path, with a `code` child in its last element. */
xmlNode *iso_aecg_add_coded(xmlNode *parent, const char *path, const char *code);
xmlNode *iso_aecg_add_value(xmlNode *parent, const char *type);
void iso_aecg_add_text_value(xmlNode *parent, const char *text);
/* `unit` may be NULL. */
void iso_aecg_set_quantity(xmlNode *node, double value, const char *unit);
