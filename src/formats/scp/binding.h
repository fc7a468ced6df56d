/* Where each field of the patient lies in section 1. */
#pragma once

#include "formats/scp/tags.h"
#include "record/patient.h"

typedef enum {
    ISO_SCP_TEXT,   /* from `place` to the end of the tag */
    ISO_SCP_LINES,  /* one tag for each line */
    ISO_SCP_NUMBER, /* 16 bits at `place`; 0 is unknown */
    ISO_SCP_CHOICE, /* the bits of `mask` at `place`, as an index into `choices` */
    ISO_SCP_URGENCY,
    ISO_SCP_AGE,
    ISO_SCP_HEIGHT,
    ISO_SCP_WEIGHT,
    ISO_SCP_DATE,
    ISO_SCP_TIME,
    ISO_SCP_UTC_OFFSET,
    ISO_SCP_HIGH_PASS,
    ISO_SCP_DRUGS,
    ISO_SCP_HISTORY,
    ISO_SCP_DEVICE_TEXT, /* `place` is an IsoScpDeviceString */
    ISO_SCP_MODEL,
} IsoScpValueKind;

#define ISO_SCP_MAX_CHOICES 10
#define ISO_SCP_UTC_OFFSET_UNKNOWN 0x7FFF
/* Tag 27 counts in hundredths. */
#define ISO_SCP_HIGH_PASS_STEPS_PER_HZ 100.0

typedef struct {
    IsoField field;
    guint8 tag;
    IsoScpValueKind kind;
    guint8 place;
    guint8 mask;
    const char *choices[ISO_SCP_MAX_CHOICES];
} IsoScpBinding;

/* NULL for a field that the standard lacks. */
const IsoScpBinding *iso_scp_binding_find(IsoField field);
/* The size of a tag that has one, else the least; 0 for text. */
gsize iso_scp_tag_size(guint8 tag);
/* Where the tag's text starts, or -1 if it has none. The devices have their own. */
int iso_scp_tag_text_place(guint8 tag);
gboolean iso_scp_tag_is_device(guint8 tag);
gboolean iso_scp_tag_is_required(guint8 tag);
