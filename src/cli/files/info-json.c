#include "cli/files/info-json.h"

#include "base/text.h"
#include "record/report-json.h"

enum {
    TIME_DECIMALS = 6, /* the record's resolution */
    RATE_DECIMALS = 9,
    FIELD_DECIMALS = 6,
};

static void add_field(JsonBuilder *json, const IsoPatient *patient, IsoField field)
{
    const IsoFieldInfo *info = iso_field_info(field);
    const char *text = iso_patient_get(patient, field);

    if (text && info->type == ISO_VALUE_INTEGER) {
        iso_json_add_int(json, info->key, llround(iso_patient_get_number(patient, field)));
    } else if (text && info->type == ISO_VALUE_NUMBER) {
        iso_json_add_number(json, info->key, iso_patient_get_number(patient, field),
                            FIELD_DECIMALS);
    } else if (text && info->type == ISO_VALUE_LIST) {
        g_auto(GStrv) lines = g_strsplit(text, "\n", -1);
        iso_json_begin_array(json, info->key);
        for (char **line = lines; *line; line++)
            json_builder_add_string_value(json, *line);
        json_builder_end_array(json);
    } else {
        iso_json_add_text(json, info->key, text);
    }
}

static void add_patient(JsonBuilder *json, const IsoPatient *patient)
{
    iso_json_begin_object(json, "patient");
    for (IsoField field = 0; field < ISO_FIELD_COUNT; field++)
        add_field(json, patient, field);
    json_builder_end_object(json);
}

static void add_channels(JsonBuilder *json, const IsoRecord *record)
{
    iso_json_begin_array(json, "channels");
    for (guint i = 0; i < record->channels->len; i++) {
        const IsoChannel *channel = iso_record_get_channel(record, i);
        json_builder_begin_object(json);
        iso_json_add_text(json, "name", channel->name);
        iso_json_add_text(json, "unit", *channel->unit ? channel->unit : NULL);
        iso_json_add_number(json, "rate_hz", channel->rate_hz, RATE_DECIMALS);
        iso_json_add_int(json, "samples", iso_channel_count_recorded(channel));
        iso_json_add_text(json, "lead",
                          channel->lead == ISO_LEAD_NONE ? NULL : iso_lead_name(channel->lead));
        iso_json_add_boolean(json, "calibrated", channel->calibrated);
        iso_json_add_boolean(json, "derived", channel->derived);
        json_builder_end_object(json);
    }
    json_builder_end_array(json);
}

static void add_gaps(JsonBuilder *json, const GArray *gaps)
{
    iso_json_begin_array(json, "gaps");
    for (guint i = 0; i < gaps->len; i++) {
        IsoSpan gap = g_array_index(gaps, IsoSpan, i);
        json_builder_begin_object(json);
        iso_json_add_number(json, "start_s", iso_time_to_s(gap.start_us), TIME_DECIMALS);
        iso_json_add_number(json, "end_s", iso_time_to_s(gap.end_us), TIME_DECIMALS);
        json_builder_end_object(json);
    }
    json_builder_end_array(json);
}

static void add_annotation_sets(JsonBuilder *json, const GPtrArray *sets)
{
    iso_json_begin_array(json, "annotation_sets");
    for (guint i = 0; i < sets->len; i++) {
        const IsoAnnotationSet *set = g_ptr_array_index(sets, i);
        g_autoptr(GArray) beats = iso_annotation_set_to_beats(set);
        json_builder_begin_object(json);
        iso_json_add_text(json, "name", set->name);
        iso_json_add_int(json, "annotations", set->items->len);
        iso_json_add_int(json, "beats", beats->len);
        json_builder_end_object(json);
    }
    json_builder_end_array(json);
}

static void add_details(JsonBuilder *json, const GArray *details)
{
    iso_json_begin_array(json, "details");
    for (guint i = 0; i < details->len; i++) {
        const IsoDetail *detail = &g_array_index(details, IsoDetail, i);
        json_builder_begin_object(json);
        iso_json_add_text(json, "group", detail->group);
        iso_json_add_text(json, "name", detail->name);
        iso_json_add_text(json, "value", detail->value);
        json_builder_end_object(json);
    }
    json_builder_end_array(json);
}

char *iso_info_to_json(const IsoRecord *record)
{
    const IsoPatient *patient = iso_record_get_patient(record);
    g_autofree char *start = iso_patient_format_start(patient);
    g_autoptr(JsonBuilder) json = json_builder_new();

    json_builder_begin_object(json);
    iso_json_add_text(json, "format", record->format);
    iso_json_add_text(json, "start", start);
    iso_json_add_number(json, "duration_s", iso_time_to_s(record->duration_us), TIME_DECIMALS);
    iso_json_add_boolean(json, "lossy", record->lossy);
    add_patient(json, patient);
    add_channels(json, record);
    add_gaps(json, record->gaps);
    add_annotation_sets(json, record->annotation_sets);
    iso_json_add_report(json, iso_record_get_report(record));
    add_details(json, record->details);
    iso_json_begin_array(json, "warnings");
    for (guint i = 0; i < record->warnings->len; i++)
        json_builder_add_string_value(json, g_ptr_array_index(record->warnings, i));
    json_builder_end_array(json);
    json_builder_end_object(json);
    return iso_json_to_text(json);
}
