#include "formats/scp/patient-write.h"

#include <glib/gi18n.h>

#include "formats/common/calendar.h"
#include "formats/scp/binding.h"
#include "formats/scp/charset.h"
#include "formats/scp/clinical.h"
#include "formats/scp/device.h"
#include "formats/scp/patient-read.h"

enum {
    UNIT_CM = 1,
    UNIT_MM = 3,
    UNIT_KG = 1,
    UNIT_GRAM = 2,
    UNIT_YEARS = 1
};

static void set_u16(GByteArray *value, guint place, long number)
{
    value->data[place] = number & 0xFF;
    value->data[place + 1] = number >> 8 & 0xFF;
}

/* The tag as it is, filled up with unknown values to its least size. */
static GByteArray *copy_value(const GArray *tags, guint8 tag)
{
    if (iso_scp_tag_is_device(tag))
        return iso_scp_device_copy(tags, tag);
    IsoCursor present = iso_scp_tags_get(tags, tag);
    GByteArray *value = g_byte_array_append(g_byte_array_new(), present.data, present.size);
    while (value->len < iso_scp_tag_size(tag))
        iso_scp_put_u8(value, 0);
    if (tag == ISO_SCP_TAG_TIME_ZONE && present.size < 2)
        set_u16(value, 0, ISO_SCP_UTC_OFFSET_UNKNOWN);
    return value;
}

static void set_choice(GByteArray *value, const IsoScpBinding *binding, const char *key)
{
    guint index = ISO_SCP_MAX_CHOICES - 1;
    while (index > 0 && !(key && g_strcmp0(binding->choices[index], key) == 0))
        index--;
    guint8 *byte = &value->data[binding->place];
    *byte = (*byte & ~binding->mask) | index << g_bit_nth_lsf(binding->mask, -1);
}

static void set_age(GByteArray *value, const IsoPatient *patient)
{
    double age = iso_patient_get_number(patient, ISO_FIELD_AGE);
    const IsoScpBinding *unit = iso_scp_binding_find(ISO_FIELD_AGE_UNIT);
    set_u16(value, 0, isnan(age) ? 0 : lround(age));
    set_choice(value, unit, isnan(age) ? NULL : iso_patient_get(patient, ISO_FIELD_AGE_UNIT));
    if (!isnan(age) && value->data[unit->place] == 0)
        value->data[unit->place] = UNIT_YEARS;
}

/* In the usual unit if that is exact or the finer one cannot count so far. */
static void set_measure(GByteArray *value, double amount, guint8 unit, guint8 fine_unit,
                        double fine_per_unit)
{
    gboolean fine = amount != round(amount) && amount * fine_per_unit <= G_MAXUINT16;
    set_u16(value, 0, lround(fine ? amount * fine_per_unit : amount));
    value->data[2] = amount == 0 ? 0 : fine ? fine_unit : unit;
}

static void set_date(GByteArray *value, const IsoPatient *patient, IsoField field)
{
    GDate date;
    gboolean known = iso_patient_get_date(patient, field, &date);
    set_u16(value, 0, known ? g_date_get_year(&date) : 0);
    value->data[2] = known ? g_date_get_month(&date) : 0;
    value->data[3] = known ? g_date_get_day(&date) : 0;
}

static void set_time(GByteArray *value, const IsoPatient *patient)
{
    gint64 clock_us = 0;
    gint64 seconds = iso_patient_get_clock(patient, &clock_us) ? clock_us / ISO_SECOND : 0;
    value->data[0] = seconds / 3600;
    value->data[1] = seconds / 60 % 60;
    value->data[2] = seconds % 60;
}

static void set_value(GByteArray *value, const IsoScpBinding *binding, guint8 charset,
                      const IsoPatient *patient)
{
    const char *text = iso_patient_get(patient, binding->field);
    double number = text ? iso_patient_get_number(patient, binding->field) : 0;
    switch (binding->kind) {
    case ISO_SCP_TEXT:
        iso_scp_text_write(g_byte_array_set_size(value, binding->place), charset, text);
        break;
    case ISO_SCP_NUMBER:
        set_u16(value, binding->place, lround(number));
        break;
    case ISO_SCP_CHOICE:
        set_choice(value, binding, text);
        break;
    case ISO_SCP_URGENCY:
        value->data[0] = lround(number);
        break;
    case ISO_SCP_AGE:
        set_age(value, patient);
        break;
    case ISO_SCP_HEIGHT:
        set_measure(value, number, UNIT_CM, UNIT_MM, 10);
        break;
    case ISO_SCP_WEIGHT:
        set_measure(value, number, UNIT_KG, UNIT_GRAM, 1000);
        break;
    case ISO_SCP_DATE:
        set_date(value, patient, binding->field);
        break;
    case ISO_SCP_TIME:
        set_time(value, patient);
        break;
    case ISO_SCP_UTC_OFFSET:
        set_u16(value, 0, text ? lround(number) : ISO_SCP_UTC_OFFSET_UNKNOWN);
        break;
    case ISO_SCP_HIGH_PASS:
        set_u16(value, 0, lround(number * ISO_SCP_HIGH_PASS_STEPS_PER_HZ));
        break;
    case ISO_SCP_DEVICE_TEXT:
        iso_scp_device_set_string(value, charset, binding->place, text);
        break;
    default:
        iso_scp_device_set_model(value, charset, text);
    }
}

static void write_lines(GArray *tags, guint8 charset, guint8 tag, const char *lines)
{
    iso_scp_tags_remove(tags, tag);
    g_auto(GStrv) split = g_strsplit(lines ? lines : "", "\n", -1);
    for (char **line = split; *line; line++) {
        g_autoptr(GByteArray) value = g_byte_array_new();
        iso_scp_text_write(value, charset, *line);
        iso_scp_tags_add(tags, tag, value->data, value->len);
    }
}

static gboolean tag_is_needed(guint8 tag, const IsoPatient *patient)
{
    for (IsoField field = 0; field < ISO_FIELD_COUNT; field++) {
        const IsoScpBinding *binding = iso_scp_binding_find(field);
        if (binding && binding->tag == tag && iso_patient_get(patient, field))
            return TRUE;
    }
    /* The others hold more than the patient's fields. */
    return iso_scp_tag_is_required(tag) || iso_scp_tag_is_device(tag) || tag == ISO_SCP_TAG_FILTERS;
}

static void write_field(IsoScpDraft *draft, const IsoScpBinding *binding, const IsoPatient *patient)
{
    const char *text = iso_patient_get(patient, binding->field);
    iso_scp_draft_require_text(draft, text);
    if (binding->kind == ISO_SCP_DRUGS) {
        iso_scp_drugs_write(draft->tags, draft->charset, text);
    } else if (binding->kind == ISO_SCP_HISTORY) {
        iso_scp_history_write(draft->tags, draft->charset, text);
    } else if (binding->kind == ISO_SCP_LINES) {
        write_lines(draft->tags, draft->charset, binding->tag, text);
    } else if (tag_is_needed(binding->tag, patient)) {
        g_autoptr(GByteArray) value = copy_value(draft->tags, binding->tag);
        set_value(value, binding, draft->charset, patient);
        iso_scp_tags_set(draft->tags, binding->tag, value->data, value->len);
    } else {
        iso_scp_tags_remove(draft->tags, binding->tag);
    }
}

/* Whether the text that a tag gave stands for the field's value. */
static gboolean agrees(const char *read, const IsoPatient *patient, IsoField field)
{
    g_autofree char *canonical = NULL;
    iso_field_parse(field, read, &canonical, NULL);
    const char *value = iso_patient_get(patient, field);
    if (field == ISO_FIELD_AGE_UNIT)
        return g_str_equal(canonical ? canonical : "years", value ? value : "years");
    return g_strcmp0(canonical, value) == 0;
}

/* Keeps a value that the standard's tag rounds or shortens, or has no place for. */
static void write_exact(IsoScpDraft *draft, const IsoPatient *patient, IsoField field,
                        gboolean changed)
{
    g_autofree char *standard = iso_scp_field_read_standard(draft->tags, draft->charset, field);
    if (agrees(standard, patient, field))
        return;
    const char *value = iso_patient_get(patient, field);
    g_autoptr(GByteArray) payload = g_byte_array_new();
    iso_scp_put_string(payload, iso_field_info(field)->key);
    iso_scp_put_string(payload, standard);
    iso_scp_put_string(payload, value);
    iso_scp_tags_add_extension(draft->tags, ISO_SCP_EXTENSION_FIELD, payload);
    if (changed && standard && field != ISO_FIELD_RECORDING_TIME)
        iso_scp_draft_note(draft,
                           _("%s: SCP-ECG cannot hold the exact value. Isoline keeps it; other "
                             "programs will read “%s”."),
                           _(iso_field_info(field)->label), standard);
}

void iso_scp_patient_write(IsoScpDraft *draft, const IsoPatient *patient)
{
    gboolean changed[ISO_FIELD_COUNT];
    gboolean any_changed = FALSE;
    for (IsoField field = 0; field < ISO_FIELD_COUNT; field++) {
        g_autofree char *present = iso_scp_field_read(draft->tags, draft->charset, field);
        changed[field] = !agrees(present, patient, field);
        any_changed |= changed[field];
    }
    if (!any_changed)
        return;

    for (IsoField field = 0; field < ISO_FIELD_COUNT; field++) {
        if (changed[field] && iso_scp_binding_find(field))
            write_field(draft, iso_scp_binding_find(field), patient);
    }
    iso_scp_tags_remove_extension(draft->tags, ISO_SCP_EXTENSION_FIELD);
    for (IsoField field = 0; field < ISO_FIELD_COUNT; field++)
        write_exact(draft, patient, field, changed[field]);
}

void iso_scp_patient_add_required(GArray *tags)
{
    for (guint tag = 0; tag <= ISO_SCP_TAG_TIME; tag++) {
        if (!iso_scp_tag_is_required(tag) || iso_scp_tags_have(tags, tag))
            continue;
        g_autoptr(GByteArray) value = copy_value(tags, tag);
        if (tag == ISO_SCP_TAG_PATIENT_ID)
            iso_scp_put_string(value, NULL);
        iso_scp_tags_add(tags, tag, value->data, value->len);
    }
}
