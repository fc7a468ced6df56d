/* The fields of section 1 as they lie in the file. A list of tags is a GArray of IsoScpTag. */
#pragma once

#include "formats/scp/bytes.h"

enum {
    ISO_SCP_TAG_PATIENT_ID = 2,
    ISO_SCP_TAG_AGE = 4,
    ISO_SCP_TAG_BIRTH_DATE = 5,
    ISO_SCP_TAG_HEIGHT = 6,
    ISO_SCP_TAG_WEIGHT = 7,
    ISO_SCP_TAG_SEX = 8,
    ISO_SCP_TAG_RACE = 9,
    ISO_SCP_TAG_DRUG = 10,
    ISO_SCP_TAG_REFERRAL = 13,
    ISO_SCP_TAG_DEVICE = 14,
    ISO_SCP_TAG_ANALYSING_DEVICE = 15,
    ISO_SCP_TAG_URGENCY = 24,
    ISO_SCP_TAG_DATE = 25,
    ISO_SCP_TAG_TIME = 26,
    ISO_SCP_TAG_HIGH_PASS = 27,
    ISO_SCP_TAG_FILTERS = 29,
    ISO_SCP_TAG_FREE_TEXT = 30,
    ISO_SCP_TAG_HISTORY_CODES = 32,
    ISO_SCP_TAG_ELECTRODES = 33,
    ISO_SCP_TAG_TIME_ZONE = 34,
    ISO_SCP_TAG_HISTORY_TEXT = 35,
    ISO_SCP_TAG_FIRST_VENDOR = 200,
    ISO_SCP_TAG_EXTENSION = 250,
    ISO_SCP_TAG_END = 255,
};

#define ISO_SCP_TAG_HEADER_SIZE 3
#define ISO_SCP_MAX_TAGS 8192

typedef struct {
    guint8 number;
    GBytes *value;
    gsize position; /* in the section's data, for a tag that was read */
} IsoScpTag;

GArray *iso_scp_tags_new(void);
GArray *iso_scp_tags_copy(const GArray *tags);

/* The value of the first such tag; empty if there is none. */
IsoCursor iso_scp_tags_get(const GArray *tags, guint8 number);
gboolean iso_scp_tags_have(const GArray *tags, guint8 number);
/* Adds a tag after all whose number is not higher. */
void iso_scp_tags_add(GArray *tags, guint8 number, const void *value, gsize size);
/* Leaves one such tag, in the place of the first. */
void iso_scp_tags_set(GArray *tags, guint8 number, const void *value, gsize size);
void iso_scp_tags_remove(GArray *tags, guint8 number);
/* Gives an existing tag another value. */
void iso_scp_tag_replace(IsoScpTag *tag, const GByteArray *value);

/* The data of a section 1, or ISO_ERROR_LIMIT if a value is too long for its tag. */
GByteArray *iso_scp_tags_write(const GArray *tags, GError **error);

/* Isoline's vendor tags hold what the standard has no place for. docs/scp-ecg.md has the layouts.
 */
typedef enum {
    ISO_SCP_EXTENSION_SIGNAL = 1,
    ISO_SCP_EXTENSION_SERIES = 2,
    ISO_SCP_EXTENSION_LEAD_NAME = 3,
    ISO_SCP_EXTENSION_LEAD_SCALE = 4,
    ISO_SCP_EXTENSION_MISSING = 5,
    ISO_SCP_EXTENSION_BEAT_CLASSES = 6,
    ISO_SCP_EXTENSION_MEASUREMENTS = 7,
    ISO_SCP_EXTENSION_STATEMENT = 8,
    ISO_SCP_EXTENSION_FIELD = 9,
} IsoScpExtension;

/* Which of them the tag is; 0 for any other tag. `payload` may be NULL. */
guint iso_scp_tag_get_extension(const IsoScpTag *tag, IsoCursor *payload);
/* Steps through the extensions of one kind; `index` starts at 0. */
gboolean iso_scp_tags_next_extension(const GArray *tags, IsoScpExtension kind, guint *index,
                                     IsoCursor *payload);
void iso_scp_tags_add_extension(GArray *tags, IsoScpExtension kind, const GByteArray *payload);
void iso_scp_tags_remove_extension(GArray *tags, IsoScpExtension kind);
