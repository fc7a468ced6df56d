/* Making a document valid without losing what it holds. */
#pragma once

#include "formats/aecg/xml.h"

/* Sorts children and adds the required ones. What the schema has no place for moves into
 * observations coded ISOLINE_KEPT, which may hold anything; returns how many such things moved. */
guint iso_aecg_conform(xmlNode *root);
