#include "base/text.h"
#include "record/report-json.h"
#include "study/review-file.h"

#define VALUE_DECIMALS 9

static void add_key(JsonBuilder *json, const IsoReviewKey *key)
{
    iso_json_begin_object(json, "recording");
    iso_json_add_text(json, "fingerprint", key->fingerprint);
    iso_json_add_number(json, "rate_hz", key->read.rate_hz > 0 ? key->read.rate_hz : NAN,
                        VALUE_DECIMALS);
    iso_json_add_text(json, "unit", key->read.unit);
    if (key->uri)
        iso_json_add_text(json, "uri", key->uri);
    json_builder_end_object(json);
}

static void add_patient(JsonBuilder *json, const IsoRecord *record)
{
    const IsoPatient *patient = iso_record_get_patient(record);
    iso_json_begin_object(json, "patient");
    for (IsoField field = 0; field < ISO_FIELD_COUNT; field++)
        if (!iso_patient_field_equal(patient, record->stored_patient, field))
            iso_json_add_text(json, iso_field_info(field)->key, iso_patient_get(patient, field));
    json_builder_end_object(json);
}

/* One short string each, because relabelling a template makes tens of thousands. */
static void add_beats(JsonBuilder *json, const IsoReview *review)
{
    g_autoptr(GArray) changes = iso_review_list_beat_changes(review);
    iso_json_begin_array(json, "beats");
    for (guint i = 0; i < changes->len; i++) {
        const IsoBeatChange *change = &g_array_index(changes, IsoBeatChange, i);
        char text[64];
        g_snprintf(text, sizeof text, "%" G_GINT64_FORMAT " %c %d", change->time_us,
                   change->label ? change->label : '-', change->template_id);
        json_builder_add_string_value(json, text);
    }
    json_builder_end_array(json);
}

static void add_marks(JsonBuilder *json, const char *key, const GPtrArray *marks)
{
    iso_json_begin_array(json, key);
    for (guint i = 0; i < marks->len; i++) {
        const IsoMark *mark = marks->pdata[i];
        json_builder_begin_object(json);
        iso_json_add_text(json, "kind", iso_mark_kind_key(mark->kind));
        iso_json_add_int(json, "start_us", mark->span.start_us);
        iso_json_add_int(json, "end_us", mark->span.end_us);
        iso_json_add_int(json, "channel", mark->channel);
        iso_json_add_text(json, "text", mark->text);
        iso_json_add_number(json, "first", mark->values[0], VALUE_DECIMALS);
        iso_json_add_number(json, "second", mark->values[1], VALUE_DECIMALS);
        json_builder_end_object(json);
    }
    json_builder_end_array(json);
}

static void add_log(JsonBuilder *json, const IsoReview *review)
{
    g_autoptr(GArray) log = iso_review_list_log(review);
    iso_json_begin_array(json, "log");
    for (guint i = 0; i < log->len; i++) {
        const IsoLogEntry *entry = &g_array_index(log, IsoLogEntry, i);
        json_builder_begin_object(json);
        iso_json_add_text(json, "when", entry->when);
        iso_json_add_text(json, "who", entry->who);
        iso_json_add_text(json, "what", entry->what);
        json_builder_end_object(json);
    }
    json_builder_end_array(json);
}

char *iso_review_to_text(const IsoRecord *record, const IsoReviewKey *key)
{
    return iso_review_to_text_with_removed(record, key, NULL);
}

char *iso_review_to_text_with_removed(const IsoRecord *record, const IsoReviewKey *key,
                                      const GPtrArray *removed_marks)
{
    g_autoptr(JsonBuilder) json = json_builder_begin_object(json_builder_new());
    iso_json_add_text(json, "format", ISO_REVIEW_FORMAT);
    iso_json_add_int(json, "version", ISO_REVIEW_VERSION);
    add_key(json, key);
    add_patient(json, record);
    iso_json_add_report(json, record->review->report);
    add_marks(json, "marks", record->review->marks);
    if (removed_marks && removed_marks->len > 0)
        add_marks(json, "removed_marks", removed_marks);
    add_beats(json, record->review);
    add_log(json, record->review);
    return iso_json_to_text(json_builder_end_object(json));
}
