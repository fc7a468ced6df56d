#include "cli/variability/hrv-json.h"

#include <glib/gi18n.h>

#include "base/text.h"
#include "render/variability/wording.h"

#define DECIMALS 4

static void add_span(JsonBuilder *json, IsoSpan span)
{
    iso_json_add_number(json, "start_s", iso_time_to_s(span.start_us), 3);
    iso_json_add_number(json, "end_s", iso_time_to_s(span.end_us), 3);
}

static void add_measures(JsonBuilder *json, const IsoVariability *variability)
{
    for (int i = 0; i < ISO_HRV_COUNT; i++)
        iso_json_add_number(json, iso_hrv_info(i)->key, variability->values[i], DECIMALS);
    double stress = variability->values[ISO_HRV_STRESS];
    iso_json_add_text(json, "stress_band",
                      isnan(stress) ? NULL : iso_stress_band_key(iso_stress_band(stress)));

    iso_json_begin_object(json, "reasons");
    for (int i = 0; i < ISO_HRV_COUNT; i++) {
        if (variability->reasons[i] != NULL)
            iso_json_add_text(json, iso_hrv_info(i)->key, _(variability->reasons[i]));
    }
    json_builder_end_object(json);

    iso_json_begin_object(json, "reference");
    for (int i = 0; i < ISO_HRV_COUNT; i++) {
        if (!isnan(variability->references[i]))
            iso_json_add_number(json, iso_hrv_info(i)->key, variability->references[i], 0);
    }
    json_builder_end_object(json);
}

static void add_intervals(JsonBuilder *json, const IsoTachogram *intervals)
{
    iso_json_begin_object(json, "intervals");
    iso_json_add_int(json, "total", intervals->total);
    iso_json_add_int(json, "used", intervals->nn->len);
    iso_json_begin_object(json, "left_out");
    for (int cause = 0; cause < ISO_LEFT_OUT_COUNT; cause++)
        iso_json_add_int(json, iso_left_out_key(cause), intervals->left_out[cause]);
    json_builder_end_object(json);
    json_builder_end_object(json);
}

static void add_series(JsonBuilder *json, const char *key, const IsoNaturalTime *series)
{
    iso_json_begin_object(json, key);
    for (int i = 0; i < ISO_COMPLEXITY_COUNT; i++)
        iso_json_add_number(json, iso_complexity_info(i)->key, series->recorded[i], DECIMALS);
    iso_json_begin_object(json, "shuffled");
    for (int i = 0; i < ISO_COMPLEXITY_COUNT; i++)
        iso_json_add_number(json, iso_complexity_info(i)->key, series->shuffled[i], DECIMALS);
    json_builder_end_object(json);
    iso_json_add_number(json, "nu_s", series->nu_short, DECIMALS);
    iso_json_add_number(json, "nu_l", series->nu_long, DECIMALS);
    iso_json_add_int(json, "intervals", series->intervals);
    iso_json_add_int(json, "filtered_out", series->filtered_out);
    iso_json_add_text(json, "reason", series->reason != NULL ? _(series->reason) : NULL);
    json_builder_end_object(json);
}

static void add_natural_time(JsonBuilder *json, const IsoVariability *variability)
{
    g_autofree char *note = iso_wording_natural_time(variability);
    iso_json_begin_object(json, "natural_time");
    add_series(json, "rr", &variability->natural_time[ISO_SERIES_RR]);
    add_series(json, "nn", &variability->natural_time[ISO_SERIES_NN]);
    iso_json_add_boolean(json, "limits_apply", variability->day_long);
    iso_json_add_text(json, "note", note);
    json_builder_end_object(json);
}

static void add_stress_trend(JsonBuilder *json, const GArray *trend, IsoSpan span)
{
    iso_json_begin_array(json, "stress_trend");
    for (guint i = 0; i < trend->len; i++) {
        const IsoStressPoint *point = &g_array_index(trend, IsoStressPoint, i);
        if (point->span.start_us < span.start_us || point->span.end_us > span.end_us)
            continue;
        json_builder_begin_object(json);
        add_span(json, point->span);
        iso_json_add_number(json, "percent", point->percent, 1);
        json_builder_end_object(json);
    }
    json_builder_end_array(json);
}

static void add_transit(JsonBuilder *json, const IsoTransitSummary *transit)
{
    if (transit == NULL) {
        iso_json_add_text(json, "transit", NULL);
        return;
    }
    iso_json_begin_object(json, "transit");
    iso_json_add_number(json, "median_ms", transit->median_ms, 1);
    iso_json_add_number(json, "sd_ms", transit->sd_ms, 1);
    iso_json_add_int(json, "pulses", transit->count);
    json_builder_end_object(json);
}

char *iso_hrv_to_json(const IsoSurvey *survey)
{
    const IsoVariability *variability = survey->variability;
    g_autoptr(JsonBuilder) json = json_builder_new();
    g_autofree char *method = iso_wording_method(variability);
    json_builder_begin_object(json);
    add_span(json, variability->options.span);
    add_measures(json, variability);
    add_intervals(json, &variability->intervals);
    iso_json_add_number(json, "af_percent", survey->af_percent, 1);
    iso_json_add_number(json, "flutter_percent", survey->flutter_percent, 1);
    iso_json_add_text(json, "method", method);
    add_natural_time(json, variability);
    add_transit(json, survey->transits != NULL ? &survey->transit : NULL);
    iso_json_begin_array(json, "research_estimates");
    json_builder_add_string_value(json, iso_hrv_info(ISO_HRV_STRESS)->key);
    json_builder_add_string_value(json, "stress_trend");
    json_builder_add_string_value(json, "natural_time");
    json_builder_end_array(json);
    add_stress_trend(json, survey->stress_trend, variability->options.span);
    json_builder_end_object(json);
    return iso_json_to_text(json);
}
