#include "cli/waves/measure-json.h"

#include <glib/gi18n.h>

#include "analysis/waves/names.h"
#include "analysis/waves/typical-beat.h"
#include "base/text.h"

#define DECIMALS 1
#define TIME_DECIMALS 3

/* `typical` is NULL for a file's own measurements. */
static void add_leads(JsonBuilder *json, const GArray *leads, const IsoTypicalBeat *typical)
{
    static const char *const qualities[] = {
        [ISO_QUALITY_GOOD] = "good", [ISO_QUALITY_NOISY] = "noisy", [ISO_QUALITY_FLAT] = "flat"};
    iso_json_begin_array(json, "leads");
    for (guint i = 0; i < leads->len; i++) {
        const IsoLeadMeasurements *lead = &g_array_index(leads, IsoLeadMeasurements, i);
        json_builder_begin_object(json);
        iso_json_add_text(json, "name", lead->name);
        if (typical)
            iso_json_add_text(json, "quality", qualities[typical->leads[i].quality]);
        for (int measure = 0; measure < ISO_LEAD_MEASURE_COUNT; measure++)
            iso_json_add_number(json, iso_lead_measure_name(measure)->key, lead->values[measure],
                                DECIMALS);
        json_builder_end_object(json);
    }
    json_builder_end_array(json);
}

static void add_values(JsonBuilder *json, const IsoMeasurements *measurements,
                       const IsoTypicalBeat *typical)
{
    for (int measure = 0; measure < ISO_MEASURE_COUNT; measure++) {
        double value = measurements->values[measure];
        if (measure == ISO_MEASURE_QTC_BAZETT_MS)
            iso_json_begin_object(json, "qtc_ms");
        if (measure != ISO_MEASURE_QTC_UNSTATED_MS || !isnan(value))
            iso_json_add_number(json, iso_measure_name(measure)->key, value, DECIMALS);
        if (measure == ISO_MEASURE_QTC_UNSTATED_MS)
            json_builder_end_object(json);
    }
    iso_json_begin_object(json, "bounds_ms");
    for (int bound = 0; bound < ISO_BOUND_COUNT; bound++)
        iso_json_add_number(json, iso_bound_name(bound)->key, measurements->bounds_ms[bound],
                            DECIMALS);
    json_builder_end_object(json);
    add_leads(json, measurements->leads, typical);
}

static void add_other_values(JsonBuilder *json, const char *key,
                             const IsoMeasurements *measurements, const IsoTypicalBeat *typical)
{
    if (!measurements) {
        iso_json_add_text(json, key, NULL);
        return;
    }
    iso_json_begin_object(json, key);
    add_values(json, measurements, typical);
    json_builder_end_object(json);
}

/* The four corrected QT intervals share one key here; NULL for all but the first of them. */
static const char *top_level_key(IsoMeasure measure)
{
    if (!iso_measure_is_qtc(measure))
        return iso_measure_name(measure)->key;
    return measure == ISO_MEASURE_QTC_BAZETT_MS ? "qtc_ms" : NULL;
}

static void add_notes(JsonBuilder *json, const IsoMeasurements *measurements)
{
    iso_json_begin_object(json, "reasons");
    for (int measure = 0; measure < ISO_MEASURE_COUNT; measure++) {
        if (measurements->reasons[measure] && top_level_key(measure))
            iso_json_add_text(json, top_level_key(measure), _(measurements->reasons[measure]));
    }
    json_builder_end_object(json);

    iso_json_begin_array(json, "by_reader");
    for (int measure = 0; measure < ISO_MEASURE_COUNT; measure++) {
        if (measurements->by_reader[measure] && top_level_key(measure))
            json_builder_add_string_value(json, top_level_key(measure));
    }
    json_builder_end_array(json);
}

static void add_findings(JsonBuilder *json, const GArray *statements)
{
    iso_json_begin_array(json, "findings");
    for (guint i = 0; i < statements->len; i++) {
        const IsoStatement *statement = &g_array_index(statements, IsoStatement, i);
        json_builder_begin_object(json);
        iso_json_add_text(json, "code", statement->code);
        iso_json_add_text(json, "text", statement->text);
        iso_json_add_text(json, "evidence", statement->evidence);
        json_builder_end_object(json);
    }
    json_builder_end_array(json);
}

char *iso_strip_to_json(const IsoRecord *record, const IsoStrip *strip)
{
    g_autoptr(JsonBuilder) json = json_builder_new();
    json_builder_begin_object(json);
    iso_json_add_number(json, "start_s", iso_time_to_s(strip->span.start_us), TIME_DECIMALS);
    iso_json_add_number(json, "end_s", iso_time_to_s(strip->span.end_us), TIME_DECIMALS);
    iso_json_add_int(json, "beats_used", strip->typical ? strip->typical->shapes->beats_used : 0);
    add_values(json, strip->reviewed, strip->typical);
    add_notes(json, strip->reviewed);
    add_findings(json, strip->findings->statements);
    add_other_values(json, "analysis", iso_strip_is_edited(strip) ? strip->machine : NULL,
                     strip->typical);
    add_other_values(json, "stored", record->stored_measurements, NULL);
    json_builder_end_object(json);
    return iso_json_to_text(json);
}
