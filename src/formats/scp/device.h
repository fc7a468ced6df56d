/* Tags 14 and 15: 36 bytes of fixed fields, then five strings. */
#pragma once

#include "formats/scp/tags.h"

/* Places of the fixed fields. */
enum {
    ISO_SCP_DEVICE_INSTITUTION = 0,
    ISO_SCP_DEVICE_DEPARTMENT = 2,
    ISO_SCP_DEVICE_NUMBER = 4,
    ISO_SCP_DEVICE_KIND = 6,
    ISO_SCP_DEVICE_MAKER_CODE = 7,
    ISO_SCP_DEVICE_MODEL = 8,
    ISO_SCP_DEVICE_VERSION = 14,
    ISO_SCP_DEVICE_CATEGORY = 15,
    ISO_SCP_DEVICE_CHARSET = 16,
    ISO_SCP_DEVICE_ABILITIES = 17,
    ISO_SCP_DEVICE_MAINS = 18,
    ISO_SCP_DEVICE_FIRST_STRING_SIZE = 35,
    ISO_SCP_DEVICE_FIXED_SIZE = 36,
};

#define ISO_SCP_DEVICE_MODEL_SIZE 6
#define ISO_SCP_MAKER_BURDICK 1

typedef enum {
    ISO_SCP_DEVICE_PROGRAM,
    ISO_SCP_DEVICE_SERIAL,
    ISO_SCP_DEVICE_SOFTWARE,
    ISO_SCP_DEVICE_WRITER,
    ISO_SCP_DEVICE_MAKER,
    ISO_SCP_DEVICE_STRING_COUNT,
} IsoScpDeviceString;

/* Of the acquiring device; 0 without one. */
guint8 iso_scp_device_get_byte(const GArray *tags, guint place);
/* These three give NULL where the device does not say. */
char *iso_scp_device_get_string(IsoCursor device, guint8 charset, IsoScpDeviceString which);
char *iso_scp_device_get_maker(IsoCursor device, guint8 charset);
char *iso_scp_device_get_model(IsoCursor device, guint8 charset);

/* A copy of the device to change with the calls below; a blank one if the tag is missing. */
GByteArray *iso_scp_device_copy(const GArray *tags, guint8 tag);
void iso_scp_device_set_byte(GArray *tags, guint place, guint8 value);
void iso_scp_device_set_string(GByteArray *device, guint8 charset, IsoScpDeviceString which,
                               const char *text);
/* As much of the model as fits. */
void iso_scp_device_set_model(GByteArray *device, guint8 charset, const char *text);
/* FALSE if the new set lacks one of the characters. */
gboolean iso_scp_device_recode(GByteArray *device, guint8 from, guint8 to);
