#include "formats/scp/patient-read.h"

#include <math.h>

#include "base/text.h"
#include "formats/scp/binding.h"
#include "formats/scp/charset.h"
#include "formats/scp/clinical.h"
#include "formats/scp/device.h"

#define EARLIEST_YEAR 1850
#define LATEST_YEAR 2200

static char *format_number(double value)
{
    GString *text = g_string_new(NULL);
    iso_append_number(text, value, 7);
    return g_string_free(text, FALSE);
}

static char *read_lines(const GArray *tags, guint8 charset, guint8 number)
{
    GString *lines = g_string_new(NULL);
    for (guint i = 0; i < tags->len; i++) {
        const IsoScpTag *tag = &g_array_index(tags, IsoScpTag, i);
        g_autofree char *line =
            tag->number == number ? iso_scp_text_read(charset, iso_scp_cursor(tag->value)) : NULL;
        if (line)
            g_string_append_printf(lines, "%s%s", lines->len ? "\n" : "", line);
    }
    return g_string_free(lines, lines->len == 0);
}

static char *read_choice(const IsoScpBinding *binding, IsoCursor value)
{
    iso_cursor_seek(&value, binding->place);
    guint index = (iso_cursor_u8(&value) & binding->mask) >> g_bit_nth_lsf(binding->mask, -1);
    const char *key = index < ISO_SCP_MAX_CHOICES ? binding->choices[index] : NULL;
    /* Makers may add codes to the other lists, but an unknown sex or unit of age is an error. */
    if (!key && index > 0 && (binding->tag == ISO_SCP_TAG_SEX || binding->tag == ISO_SCP_TAG_AGE))
        return g_strdup_printf("%u", index);
    return g_strdup(key);
}

static char *read_age(const IsoScpBinding *binding, IsoCursor value)
{
    if (binding->field == ISO_FIELD_AGE_UNIT)
        return read_choice(binding, value);
    guint age = iso_cursor_u16(&value);
    return age > 0 || iso_cursor_u8(&value) > 0 ? format_number(age) : NULL;
}

/* An amount and its unit. `factors` lead to the field's unit; unit 0 is not stated. */
static char *read_measure(IsoCursor value, const double *factors, guint unit_count)
{
    guint amount = iso_cursor_u16(&value);
    guint unit = iso_cursor_u8(&value);
    if (amount == 0)
        return NULL;
    if (unit == 0 || unit > unit_count)
        return g_strdup_printf("%u (unit %u)", amount, unit);
    return format_number(round(amount * factors[unit - 1] * 1000) / 1000);
}

static gboolean year_is_plausible(guint year)
{
    return year >= EARLIEST_YEAR && year <= LATEST_YEAR;
}

static char *read_date(IsoCursor value)
{
    guint16 year = iso_cursor_u16(&value);
    guint month = iso_cursor_u8(&value);
    guint day = iso_cursor_u8(&value);
    /* Some programs store the year with its high byte first. */
    if (!year_is_plausible(year) && year_is_plausible(GUINT16_SWAP_LE_BE(year)))
        year = GUINT16_SWAP_LE_BE(year);
    return year || month || day ? g_strdup_printf("%04u-%02u-%02u", year, month, day) : NULL;
}

static char *read_time(const GArray *tags, IsoCursor value)
{
    guint hour = iso_cursor_u8(&value);
    guint minute = iso_cursor_u8(&value);
    guint second = iso_cursor_u8(&value);
    /* The tag is required, so midnight on no day stands for an unknown time. */
    g_autofree char *date = read_date(iso_scp_tags_get(tags, ISO_SCP_TAG_DATE));
    if (value.overrun || !(date || hour || minute || second))
        return NULL;
    return g_strdup_printf("%02u:%02u:%02u", hour, minute, second);
}

static char *read_high_pass(const GArray *tags, IsoCursor value)
{
    double hz = iso_cursor_u16(&value) / ISO_SCP_HIGH_PASS_STEPS_PER_HZ;
    /* Burdick's carts count a hundred times finer; no ECG is filtered from 5 Hz. */
    if (hz >= 5 &&
        iso_scp_device_get_byte(tags, ISO_SCP_DEVICE_MAKER_CODE) == ISO_SCP_MAKER_BURDICK)
        hz /= 100;
    return hz > 0 ? format_number(hz) : NULL;
}

static char *read_integer(const IsoScpBinding *binding, IsoCursor value)
{
    iso_cursor_seek(&value, binding->place);
    int number = binding->kind == ISO_SCP_URGENCY ? iso_cursor_u8(&value) : iso_cursor_u16(&value);
    if (value.overrun || (binding->kind == ISO_SCP_NUMBER && number == 0))
        return NULL;
    if (binding->kind == ISO_SCP_UTC_OFFSET)
        return number == ISO_SCP_UTC_OFFSET_UNKNOWN ? NULL : format_number((gint16)number);
    return format_number(number);
}

char *iso_scp_field_read_standard(const GArray *tags, guint8 charset, IsoField field)
{
    static const double cm_per_unit[] = {1, 2.54, 0.1};
    static const double kg_per_unit[] = {1, 0.001, 0.45359237, 0.45359237 / 16};
    const IsoScpBinding *binding = iso_scp_binding_find(field);
    if (!binding)
        return NULL;
    IsoCursor value = iso_scp_tags_get(tags, binding->tag);
    switch (binding->kind) {
    case ISO_SCP_TEXT:
        iso_cursor_seek(&value, binding->place);
        return iso_scp_text_read(charset, value);
    case ISO_SCP_LINES:
        return read_lines(tags, charset, binding->tag);
    case ISO_SCP_CHOICE:
        return read_choice(binding, value);
    case ISO_SCP_AGE:
        return read_age(binding, value);
    case ISO_SCP_HEIGHT:
        return read_measure(value, cm_per_unit, G_N_ELEMENTS(cm_per_unit));
    case ISO_SCP_WEIGHT:
        return read_measure(value, kg_per_unit, G_N_ELEMENTS(kg_per_unit));
    case ISO_SCP_DATE:
        return read_date(value);
    case ISO_SCP_TIME:
        return read_time(tags, value);
    case ISO_SCP_HIGH_PASS:
        return read_high_pass(tags, value);
    case ISO_SCP_DRUGS:
        return iso_scp_drugs_read(tags, charset);
    case ISO_SCP_HISTORY:
        return iso_scp_history_read(tags, charset);
    case ISO_SCP_DEVICE_TEXT:
        if (binding->place == ISO_SCP_DEVICE_MAKER)
            return iso_scp_device_get_maker(value, charset);
        return iso_scp_device_get_string(value, charset, binding->place);
    case ISO_SCP_MODEL:
        return iso_scp_device_get_model(value, charset);
    default:
        return read_integer(binding, value);
    }
}

char *iso_scp_field_read(const GArray *tags, guint8 charset, IsoField field)
{
    g_autofree char *standard = iso_scp_field_read_standard(tags, charset, field);
    guint index = 0;
    IsoCursor payload;
    while (iso_scp_tags_next_extension(tags, ISO_SCP_EXTENSION_FIELD, &index, &payload)) {
        g_autofree char *key = iso_scp_take_string(&payload);
        g_autofree char *stood_for = iso_scp_take_string(&payload);
        /* Once another program has changed the standard's tag, that is the truth. */
        if (g_strcmp0(key, iso_field_info(field)->key) == 0 && g_strcmp0(stood_for, standard) == 0)
            return iso_scp_take_string(&payload);
    }
    return g_steal_pointer(&standard);
}
