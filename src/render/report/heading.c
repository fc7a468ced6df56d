#include "render/report/heading.h"

#include <glib/gi18n.h>

#include "analysis/waves/names.h"

/* `format` has one %s. Nothing is added for an unknown value. */
static void append_part(GString *line, const char *format, const char *value)
{
    if (!value)
        return;
    if (line->len > 0)
        g_string_append(line, " · ");
    g_string_append_printf(line, format, value);
}

const char *iso_heading_name_sex(const IsoPatient *patient)
{
    const char *key = iso_patient_get(patient, ISO_FIELD_SEX);
    for (const IsoChoice *choice = iso_field_info(ISO_FIELD_SEX)->choices; choice->key; choice++) {
        if (g_strcmp0(choice->key, key) == 0 && !g_str_equal(key, "unspecified"))
            return _(choice->label);
    }
    return NULL;
}

char *iso_heading_describe_patient(const IsoPatient *patient)
{
    GString *line = g_string_new(NULL);
    const char *id = iso_patient_get(patient, ISO_FIELD_ID);
    g_autofree char *age = iso_patient_format_age(patient);
    if (id)
        append_part(line, _("ID %s"), id);
    else
        g_string_append(line, _("No ID"));
    append_part(line, _("Born %s"), iso_patient_get(patient, ISO_FIELD_BIRTH_DATE));
    append_part(line, "%s", age);
    append_part(line, "%s", iso_heading_name_sex(patient));
    append_part(line, _("%s cm"), iso_patient_get(patient, ISO_FIELD_HEIGHT_CM));
    append_part(line, _("%s kg"), iso_patient_get(patient, ISO_FIELD_WEIGHT_KG));
    return g_string_free(line, FALSE);
}

char *iso_heading_format_start(const IsoPatient *patient)
{
    const char *date = iso_patient_get(patient, ISO_FIELD_RECORDING_DATE);
    const char *time = iso_patient_get(patient, ISO_FIELD_RECORDING_TIME);
    if (!date && !time)
        return NULL;
    char *start = g_strdup_printf("%s %.8s", date ? date : "", time ? time : "");
    return g_strstrip(start);
}

char *iso_heading_describe_start(const IsoPatient *patient)
{
    g_autofree char *start = iso_heading_format_start(patient);
    return start ? g_strdup_printf(_("Recorded %s"), start)
                 : g_strdup(_("Time of recording unknown"));
}

char *iso_heading_describe_recording(const IsoRecord *record)
{
    const IsoPatient *patient = iso_record_get_patient(record);
    g_autofree char *start = iso_heading_describe_start(patient);
    return g_strjoin(" · ", start, iso_patient_get(patient, ISO_FIELD_INSTITUTION), NULL);
}

/* `by` has one %s, for the name. */
static char *describe_confirmation(const IsoReport *report, const char *by, const char *nameless)
{
    GString *line = g_string_new(report->confirmed_by ? NULL : nameless);
    append_part(line, by, report->confirmed_by);
    g_autofree char *time = g_strdup(report->time);
    append_part(line, "%s", time ? g_strdelimit(time, "T", ' ') : NULL);
    return g_string_free(line, FALSE);
}

char *iso_heading_describe_status(const IsoReport *report)
{
    if (!report || report->status != ISO_REPORT_CONFIRMED)
        return g_strdup(_("Unconfirmed"));
    return describe_confirmation(report, _("Confirmed by %s"), _("Confirmed"));
}

gboolean iso_heading_is_confirmed_in_file(const IsoRecord *record, const IsoReport *report)
{
    return !record->review->report && record->stored_report && report &&
           report->status == ISO_REPORT_CONFIRMED;
}

char *iso_heading_describe_status_in_file(const IsoReport *report)
{
    return describe_confirmation(report, _("Confirmed in the file by %s"),
                                 _("Confirmed in the file"));
}

/* A star marks a value that rests on a bound which the reader placed. */
static char *format_value(const IsoMeasurements *measurements, IsoMeasure measure)
{
    g_autofree char *number = iso_measure_format(measurements->values[measure]);
    return g_strconcat(number, measurements->by_reader[measure] ? "*" : "", NULL);
}

void iso_heading_list_values(const IsoMeasurements *measurements,
                             IsoHeadingValue values[ISO_HEADING_VALUES])
{
    static const struct {
        const char *name;
        const char *format;
        IsoMeasure measure;
    } rows[ISO_HEADING_VALUES - 1] = {
        {N_("Rate"), N_("%s bpm"), ISO_MEASURE_HEART_RATE_BPM},
        {N_("PR"), N_("%s ms"), ISO_MEASURE_PR_MS},
        {N_("QRS"), N_("%s ms"), ISO_MEASURE_QRS_MS},
        {N_("QT"), N_("%s ms"), ISO_MEASURE_QT_MS},
        {N_("QTc Bazett"), N_("%s ms"), ISO_MEASURE_QTC_BAZETT_MS},
        {N_("QTc Fridericia"), N_("%s ms"), ISO_MEASURE_QTC_FRIDERICIA_MS},
    };
    for (guint i = 0; i < G_N_ELEMENTS(rows); i++) {
        g_autofree char *number = format_value(measurements, rows[i].measure);
        gboolean known = isfinite(measurements->values[rows[i].measure]);
        values[i].name = _(rows[i].name);
        g_snprintf(values[i].value, sizeof values[i].value, known ? _(rows[i].format) : "%s",
                   number);
    }

    g_autofree char *p = format_value(measurements, ISO_MEASURE_P_AXIS_DEG);
    g_autofree char *qrs = format_value(measurements, ISO_MEASURE_QRS_AXIS_DEG);
    g_autofree char *t = format_value(measurements, ISO_MEASURE_T_AXIS_DEG);
    IsoHeadingValue *axes = &values[ISO_HEADING_VALUES - 1];
    axes->name = _("P/QRS/T axes");
    gboolean any_known = FALSE;
    for (IsoMeasure axis = ISO_MEASURE_P_AXIS_DEG; axis <= ISO_MEASURE_T_AXIS_DEG; axis++)
        any_known |= isfinite(measurements->values[axis]) != 0;
    if (any_known)
        g_snprintf(axes->value, sizeof axes->value, "%s / %s / %s°", p, qrs, t);
    else
        g_strlcpy(axes->value, qrs, sizeof axes->value);
}
