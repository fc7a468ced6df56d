#include "formats/scp/device.h"

#include <scpecg.h>

#include "formats/scp/charset.h"

#define MAKER_IN_STRING 255
#define KIND_HOST 1
#define CATEGORY_RHYTHM 0xA0
#define CAN_STORE_AND_ACQUIRE 0xC0

guint8 iso_scp_device_get_byte(const GArray *tags, guint place)
{
    IsoCursor device = iso_scp_tags_get(tags, ISO_SCP_TAG_DEVICE);
    iso_cursor_seek(&device, place);
    return iso_cursor_u8(&device);
}

/* Byte 35 is wrong in real files, so the strings are found by their ends. */
static IsoCursor find_string(IsoCursor device, IsoScpDeviceString which)
{
    iso_cursor_seek(&device, ISO_SCP_DEVICE_FIXED_SIZE);
    for (guint i = 0; i < which; i++)
        iso_scp_take_terminated(&device);
    return iso_scp_take_terminated(&device);
}

char *iso_scp_device_get_string(IsoCursor device, guint8 charset, IsoScpDeviceString which)
{
    return iso_scp_text_read(charset, find_string(device, which));
}

char *iso_scp_device_get_maker(IsoCursor device, guint8 charset)
{
    static const char *const makers[] = {
        NULL,      "Burdick",         "Cambridge", "Compumed",         "Datamed",
        "Fukuda",  "Hewlett-Packard", "Marquette", "Mortara",          "Nihon Kohden",
        "Okin",    "Quinton",         "Siemens",   "Spacelabs",        "Telemed",
        "Hellige", "Esaote",          "Schiller",  "Picker-Schwarzer", "Elettronica Trentina",
        "Zwönitz",
    };
    char *maker = iso_scp_device_get_string(device, charset, ISO_SCP_DEVICE_MAKER);
    iso_cursor_seek(&device, ISO_SCP_DEVICE_MAKER_CODE);
    guint code = iso_cursor_u8(&device);
    return maker || code >= G_N_ELEMENTS(makers) ? maker : g_strdup(makers[code]);
}

char *iso_scp_device_get_model(IsoCursor device, guint8 charset)
{
    iso_cursor_seek(&device, ISO_SCP_DEVICE_MODEL);
    return iso_scp_text_read(charset, iso_scp_take_part(&device, ISO_SCP_DEVICE_MODEL_SIZE));
}

GByteArray *iso_scp_device_copy(const GArray *tags, guint8 tag)
{
    static const guint8 blank[ISO_SCP_DEVICE_FIXED_SIZE] = {
        [ISO_SCP_DEVICE_KIND] = KIND_HOST,
        [ISO_SCP_DEVICE_MAKER_CODE] = MAKER_IN_STRING,
        [ISO_SCP_DEVICE_VERSION] = SCPECG_PROTOCOL_VERSION,
        [ISO_SCP_DEVICE_CATEGORY] = CATEGORY_RHYTHM,
        [ISO_SCP_DEVICE_ABILITIES] = CAN_STORE_AND_ACQUIRE,
    };
    IsoCursor present = iso_scp_tags_get(tags, tag);
    GByteArray *device = g_byte_array_append(g_byte_array_new(), present.data, present.size);
    if (present.size < sizeof blank) {
        g_byte_array_append(device, blank + present.size, sizeof blank - present.size);
        iso_scp_device_set_string(device, ISO_SCP_ASCII, ISO_SCP_DEVICE_WRITER, "Isoline");
    }
    return device;
}

void iso_scp_device_set_byte(GArray *tags, guint place, guint8 value)
{
    g_autoptr(GByteArray) device = iso_scp_device_copy(tags, ISO_SCP_TAG_DEVICE);
    device->data[place] = value;
    iso_scp_tags_set(tags, ISO_SCP_TAG_DEVICE, device->data, device->len);
}

static void replace_strings(GByteArray *device, const GByteArray *strings)
{
    gsize first_size = strlen((const char *)strings->data) + 1;
    g_byte_array_set_size(device, ISO_SCP_DEVICE_FIXED_SIZE);
    device->data[ISO_SCP_DEVICE_FIRST_STRING_SIZE] = MIN(first_size, G_MAXUINT8);
    g_byte_array_append(device, strings->data, strings->len);
}

void iso_scp_device_set_string(GByteArray *device, guint8 charset, IsoScpDeviceString which,
                               const char *text)
{
    g_autoptr(GByteArray) strings = g_byte_array_new();
    for (IsoScpDeviceString i = 0; i < ISO_SCP_DEVICE_STRING_COUNT; i++) {
        IsoCursor old = find_string(iso_cursor(device->data, device->len), i);
        if (i == which) {
            iso_scp_text_write(strings, charset, text);
        } else {
            g_byte_array_append(strings, old.data, old.size);
            iso_scp_put_u8(strings, 0);
        }
    }
    replace_strings(device, strings);
    if (which == ISO_SCP_DEVICE_MAKER)
        device->data[ISO_SCP_DEVICE_MAKER_CODE] = MAKER_IN_STRING;
}

void iso_scp_device_set_model(GByteArray *device, guint8 charset, const char *text)
{
    memset(device->data + ISO_SCP_DEVICE_MODEL, 0, ISO_SCP_DEVICE_MODEL_SIZE);
    for (glong length = 1; text && length <= g_utf8_strlen(text, -1); length++) {
        g_autofree char *start = g_utf8_substring(text, 0, length);
        g_autoptr(GByteArray) coded = g_byte_array_new();
        iso_scp_text_write(coded, charset, start);
        if (coded->len > ISO_SCP_DEVICE_MODEL_SIZE)
            break;
        memcpy(device->data + ISO_SCP_DEVICE_MODEL, coded->data, coded->len);
    }
}

gboolean iso_scp_device_recode(GByteArray *device, guint8 from, guint8 to)
{
    if (device->len < ISO_SCP_DEVICE_FIXED_SIZE)
        return TRUE;
    IsoCursor old = iso_cursor(device->data, device->len);
    g_autofree char *model = iso_scp_device_get_model(old, from);
    gboolean held = iso_scp_charset_holds(to, model);
    gboolean plain = TRUE;
    g_autoptr(GByteArray) strings = g_byte_array_new();
    for (IsoScpDeviceString i = 0; i < ISO_SCP_DEVICE_STRING_COUNT; i++) {
        plain &= iso_scp_charset_fits(ISO_SCP_ASCII, find_string(old, i));
        held &= iso_scp_text_recode(strings, from, to, find_string(old, i));
    }
    if (!plain)
        replace_strings(device, strings);
    if (model && !g_str_is_ascii(model))
        iso_scp_device_set_model(device, to, model);
    return held;
}
