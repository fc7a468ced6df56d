/* What HL7's schema PORT_MT020001 allows: the children of each element, in order, and the
 * attributes of each data type. */
#pragma once

#include <glib.h>

typedef struct IsoAecgType IsoAecgType;

typedef enum {
    ISO_AECG_OPTIONAL = 0,
    ISO_AECG_REQUIRED = 1 << 0,
    ISO_AECG_REPEATED = 1 << 1,
} IsoAecgOccurrence;

typedef struct {
    const char *name;
    const IsoAecgType *type;
    IsoAecgOccurrence occurrence;
    const char *inner; /* if set, `name` only wraps one element of this name, which has the type */
} IsoAecgChild;

typedef struct {
    const char *name;
    gboolean (*is_valid)(const char *value); /* NULL allows any text */
} IsoAecgAttribute;

struct IsoAecgType {
    const IsoAecgChild *children;       /* ended by a NULL name; may be NULL, as the next */
    const IsoAecgAttribute *attributes; /* only data types have any that matter */
    gboolean has_text;                  /* then the children may come in any order */
    gboolean (*is_valid_text)(const char *text);
};

extern const IsoAecgType iso_aecg_document_type;
/* A `value`, whose xsi:type says what it is; without one it may hold anything. */
extern const IsoAecgType iso_aecg_any_type;

/* The data type that xsi:type names; NULL if it is none that aECG files use. */
const IsoAecgType *iso_aecg_find_data_type(const char *name);
