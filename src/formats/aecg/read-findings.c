/* Measurements and statements. Where Isoline has added its own, they alone are read. */
#include <glib/gi18n.h>

#include "formats/aecg/read.h"
#include "record/report-json.h"

/* A measurement over less time than this is that of one beat, not of the ECG. */
#define SHORTEST_GLOBAL_US (3 * ISO_SECOND)
/* A rhythm that lasts this share of the record is a statement about all of it. */
#define WHOLE_RECORD_SHARE 0.9
/* No interval of a heartbeat is this short in ms or this long in s, so a bare number is clear. */
#define BARE_SECONDS_BELOW 5.0
/* Devices write this or a larger number for a value that they did not find. */
#define UNKNOWN_FROM 9999

typedef struct {
    IsoAecgReader *reader;
    const IsoAecgSeries *series;
    IsoMeasurements *measurements;
    gboolean is_own;
    gboolean any;
} Walk;

static xmlNode *find_part(const xmlNode *annotation, const char *code)
{
    return iso_aecg_find_coded(annotation, "component", "annotation", code);
}

static char *part_text(const xmlNode *annotation, const char *code)
{
    return iso_xml_text(iso_xml_find(find_part(annotation, code), "value"));
}

/* In `unit`; NaN if unknown, which devices write as zero or as a large number. */
static double read_quantity(const xmlNode *annotation, const char *unit, gboolean zero_is_known)
{
    const xmlNode *value = iso_xml_find(annotation, "value");
    const char *stated = iso_xml_attribute(value, "unit");
    double number = iso_aecg_number(value);

    if (strcmp(unit, "uV") == 0)
        return stated && iso_unit_to_mv(stated) > 0 ? number * (iso_unit_to_mv(stated) * 1000)
                                                    : NAN;
    if (strcmp(unit, "deg") == 0) {
        number *= g_strcmp0(stated, "rad") == 0 ? 180 / G_PI : 1;
        return fabs(number) <= 360 ? remainder(number, 360) : NAN;
    }
    if (strcmp(unit, "ms") == 0 && g_strcmp0(stated, "ms") != 0)
        number = 1000 * iso_aecg_seconds(value, number < BARE_SECONDS_BELOW ? "s" : "ms");
    if (g_strcmp0(stated, "Hz") == 0 || g_strcmp0(stated, "/s") == 0)
        number *= 60;
    return (number > 0 || (number == 0 && zero_is_known)) && number < UNKNOWN_FROM ? number : NAN;
}

static gboolean store(Walk *walk, double *place, double value)
{
    if (!isfinite(value))
        return FALSE;
    if (!isnan(*place) && fabs(*place - value) >= 1)
        iso_record_warn(walk->reader->record,
                        _("The file has several values for a measurement. The first is shown."));
    if (!isnan(*place))
        return FALSE;
    *place = value;
    walk->any = TRUE;
    return TRUE;
}

static void read_lead_measure(Walk *walk, const xmlNode *annotation, const char *lead_name)
{
    int index = iso_aecg_find_measure(iso_aecg_lead_measures, ISO_LEAD_MEASURE_COUNT,
                                      iso_aecg_code(annotation));
    double value =
        index < 0 ? NAN
                  : read_quantity(annotation, iso_aecg_lead_measures[index].unit, walk->is_own);
    GArray *leads = walk->measurements->leads;
    guint row = 0;

    while (row < leads->len &&
           strcmp(g_array_index(leads, IsoLeadMeasurements, row).name, lead_name) != 0)
        row++;
    if (!isfinite(value) || row == ISO_MAX_CHANNELS)
        return;
    if (row == leads->len)
        iso_measurements_add_lead(walk->measurements, lead_name);
    if (index == ISO_LEAD_Q_UV || index == ISO_LEAD_S_UV)
        value = 0 - fabs(value);
    store(walk, &g_array_index(leads, IsoLeadMeasurements, row).values[index], value);
}

static void read_global_measure(Walk *walk, const xmlNode *annotation)
{
    int index =
        iso_aecg_find_measure(iso_aecg_measures, ISO_MEASURE_COUNT, iso_aecg_code(annotation));

    if (index >= 0 && store(walk, &walk->measurements->values[index],
                            read_quantity(annotation, iso_aecg_measures[index].unit, FALSE)))
        walk->measurements->by_reader[index] = find_part(annotation, ISO_AECG_BY_READER) != NULL;
}

static void read_bounds(Walk *walk, const xmlNode *annotation, const IsoAecgRegion *region)
{
    static const struct {
        const char *wave;
        IsoBound onset;
        IsoBound end;
    } waves[] = {
        {"PWAVE", ISO_BOUND_P_ONSET, ISO_BOUND_P_END},
        {"QRSWAVE", ISO_BOUND_QRS_ONSET, ISO_BOUND_QRS_END},
        {"QRSTWAVE", ISO_BOUND_QRS_ONSET, ISO_BOUND_T_END},
        {"QWAVE", ISO_BOUND_QRS_ONSET, ISO_BOUND_COUNT},
        {"TWAVE", ISO_BOUND_COUNT, ISO_BOUND_T_END},
    };
    const char *wave =
        iso_aecg_after(iso_xml_attribute_at(annotation, "value", "code"), ISO_AECG_WAVE_PREFIX);
    double *bounds_ms = walk->measurements->bounds_ms;

    for (gsize i = 0; wave && !region->is_point && i < G_N_ELEMENTS(waves); i++) {
        if (g_ascii_strcasecmp(wave, waves[i].wave) != 0)
            continue;
        if (region->has_start && waves[i].onset != ISO_BOUND_COUNT &&
            isnan(bounds_ms[waves[i].onset]))
            store(walk, &bounds_ms[waves[i].onset], (double)region->start_us / ISO_MILLISECOND);
        if (region->has_end && waves[i].end != ISO_BOUND_COUNT && isnan(bounds_ms[waves[i].end]))
            store(walk, &bounds_ms[waves[i].end], (double)region->end_us / ISO_MILLISECOND);
    }
}

static void read_measures(Walk *walk, const xmlNode *parent, const xmlNode *outer_lead)
{
    gboolean on_median = walk->series == &walk->reader->median;

    ISO_XML_FOR_EACH(annotation, parent, "component", "annotation")
    {
        IsoAecgRegion region = iso_aecg_read_region(walk->series, annotation);
        const xmlNode *lead = region.lead ? region.lead : outer_lead;
        gboolean is_long = region.has_end && region.end_us - region.start_us >= SHORTEST_GLOBAL_US;
        gboolean of_one_beat = iso_aecg_after(iso_aecg_code(annotation), "MDC_ECG_BEAT") ||
                               ((region.has_start || region.has_end) && !is_long);

        if (of_one_beat && !on_median)
            continue;
        if (lead)
            read_lead_measure(walk, annotation, iso_aecg_lead_name(lead));
        else
            read_global_measure(walk, annotation);
        if (!lead && on_median && walk->reader->record->stored_median)
            read_bounds(walk, annotation, &region);
        read_measures(walk, annotation, lead);
    }
}

static xmlNode *find_set(const IsoAecgSeries *series, const char *code)
{
    return iso_aecg_find_coded(series->node, "subjectOf", "annotationSet", code);
}

static void read_measurements(IsoAecgReader *reader, const IsoAecgSeries *rhythm)
{
    const IsoAecgSeries *const sources[] = {rhythm, &reader->median};
    g_autoptr(IsoMeasurements) measurements = iso_measurements_new();
    Walk walk = {reader, NULL, measurements, find_set(rhythm, ISO_AECG_MEASUREMENTS) != NULL};

    for (gsize i = 0; i < G_N_ELEMENTS(sources); i++) {
        walk.series = sources[i];
        ISO_XML_FOR_EACH(set, sources[i]->node, "subjectOf", "annotationSet")
        {
            if (!walk.is_own || iso_aecg_has_code(set, ISO_AECG_MEASUREMENTS))
                read_measures(&walk, set, NULL);
        }
    }
    if (walk.any)
        reader->record->stored_measurements = g_steal_pointer(&measurements);
}

static double read_median_fact(const IsoAecgReader *reader, const char *code)
{
    return iso_aecg_number(iso_xml_find(
        iso_aecg_find_coded(reader->median.node, "controlVariable", "controlVariable", code),
        "value"));
}

static void read_median_facts(const IsoAecgReader *reader, IsoMedianBeat *median)
{
    double fiducial = read_median_fact(reader, ISO_AECG_FIDUCIAL);
    double beats_used = read_median_fact(reader, ISO_AECG_BEATS_USED);

    if (fiducial >= 0 && fiducial < median->length)
        median->fiducial = (int)fiducial;
    if (beats_used > 0 && beats_used < G_MAXINT)
        median->beats_used = (guint)beats_used;
}

/* The index of the part's text in `names`, or 0. */
static int read_choice(const xmlNode *annotation, const char *code, const char *const *names)
{
    g_autofree char *text = part_text(annotation, code);

    for (int i = 0; names[i]; i++) {
        if (g_strcmp0(text, names[i]) == 0)
            return i;
    }
    return 0;
}

static char *statement_text(const xmlNode *annotation)
{
    const xmlNode *value = iso_xml_find(annotation, "value");
    char *text = iso_xml_text(value);

    if (!text)
        text = iso_xml_text(iso_xml_find(annotation, "text"));
    if (!text)
        text = g_strdup(iso_xml_attribute(value, "displayName"));
    return text ? text : g_strdup(iso_xml_attribute(value, "code"));
}

static void read_statements(IsoReport *report, GString *comment, const xmlNode *parent)
{
    ISO_XML_FOR_EACH(annotation, parent, "component", "annotation")
    {
        const char *kind = iso_aecg_after(iso_aecg_code(annotation), "MDC_ECG_INTERPRETATION");
        g_autofree char *text = kind ? statement_text(annotation) : NULL;

        if (text && g_ascii_strcasecmp(kind, "_COMMENT") == 0) {
            g_string_append_printf(comment, "%s%s", comment->len ? "\n" : "", text);
        } else if (text) {
            g_autofree char *code = part_text(annotation, ISO_AECG_STATEMENT_CODE);
            g_autofree char *evidence = part_text(annotation, ISO_AECG_EVIDENCE);
            iso_report_add(report, text,
                           code ? code : iso_xml_attribute_at(annotation, "value", "code"),
                           evidence, read_choice(annotation, ISO_AECG_ORIGIN, iso_origin_words));
        }
        read_statements(report, comment, annotation);
    }
}

static void read_whole_rhythms(const IsoAecgReader *reader, const IsoAecgSeries *series,
                               const xmlNode *set, IsoReport *report)
{
    ISO_XML_FOR_EACH(annotation, set, "component", "annotation")
    {
        if (!iso_aecg_has_code(annotation, "MDC_ECG_RHY"))
            continue;

        IsoAecgRegion region = iso_aecg_read_region(series, annotation);
        double length_us = region.has_end ? (double)(region.end_us - region.start_us) : 0;
        g_autofree char *text = statement_text(annotation);
        if (text &&
            (!region.has_start || length_us > WHOLE_RECORD_SHARE * (double)reader->duration_us))
            iso_report_add(report, text, iso_xml_attribute_at(annotation, "value", "code"), NULL,
                           ISO_ORIGIN_FILE);
    }
}

static void read_own_report(IsoReport *report, GString *comment, const xmlNode *set)
{
    IsoStamp time = iso_stamp_parse(iso_xml_attribute_at(set, "activityTime", "value"));

    read_statements(report, comment, set);
    report->status = read_choice(set, ISO_AECG_REPORT_STATUS, iso_status_words);
    report->time = iso_stamp_format_as(time, "%Y-%m-%dT%H:%M:%S");
    report->confirmed_by = iso_xml_text(
        iso_xml_find(set, "author/assignedEntity/assignedAuthorType/assignedPerson/name"));
}

static void read_report(IsoAecgReader *reader, const IsoAecgSeries *rhythm)
{
    const IsoAecgSeries *const sources[] = {rhythm, &reader->median};
    const xmlNode *own = find_set(rhythm, ISO_AECG_REPORT);
    g_autoptr(IsoReport) report = iso_report_new();
    g_autoptr(GString) comment = g_string_new(NULL);

    if (own)
        read_own_report(report, comment, own);
    /* A median beat's statements repeat the rhythm's where both have any. */
    for (gsize i = 0; !own && report->statements->len == 0 && i < G_N_ELEMENTS(sources); i++) {
        ISO_XML_FOR_EACH(set, sources[i]->node, "subjectOf", "annotationSet")
        {
            if (!iso_aecg_has_code(set, ISO_AECG_ANNOTATIONS))
                read_whole_rhythms(reader, sources[i], set, report);
            read_statements(report, comment, set);
        }
    }
    if (comment->len > 0)
        report->comment = g_strdup(comment->str);
    if (own || report->comment || report->statements->len > 0)
        reader->record->stored_report = g_steal_pointer(&report);
}

void iso_aecg_read_findings(IsoAecgReader *reader)
{
    const IsoAecgSeries *rhythm = &g_array_index(reader->rhythms, IsoAecgSeries, 0);

    if (reader->record->stored_median)
        read_median_facts(reader, reader->record->stored_median);
    read_measurements(reader, rhythm);
    read_report(reader, rhythm);
    if (reader->rhythms->len > 1)
        iso_record_warn(reader->record,
                        _("The file has several series. Stored results are those of the first."));
}
