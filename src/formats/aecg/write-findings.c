/* The median beat with its bounds, the measurements and the report. */
#include <glib/gi18n.h>

#include "formats/aecg/write.h"
#include "formats/common/scrub.h"
#include "record/report-json.h"

#define PART "component/annotation"

static void add_part(xmlNode *parent, const char *code, const char *text)
{
    if (text)
        iso_aecg_add_text_value(iso_aecg_add_coded(parent, PART, code), text);
}

static xmlNode *add_measure(xmlNode *parent, const IsoAecgMeasure *measure, double value)
{
    xmlNode *annotation = iso_aecg_add_coded(parent, PART, measure->codes[0]);
    iso_aecg_set_quantity(iso_aecg_add_value(annotation, "PQ"), value, measure->unit);
    return annotation;
}

static void write_values(const IsoAecgWriter *writer, const IsoMeasurements *measurements)
{
    xmlNode *set = iso_aecg_replace_set(writer->series, ISO_AECG_MEASUREMENTS, NULL);

    for (int i = 0; i < ISO_MEASURE_COUNT; i++) {
        if (!isfinite(measurements->values[i]))
            continue;
        xmlNode *annotation = add_measure(set, &iso_aecg_measures[i], measurements->values[i]);
        if (measurements->by_reader[i])
            iso_aecg_add_coded(annotation, PART, ISO_AECG_BY_READER);
    }
    for (guint row = 0; row < measurements->leads->len; row++) {
        const IsoLeadMeasurements *lead =
            &g_array_index(measurements->leads, IsoLeadMeasurements, row);
        g_autofree char *name = iso_excerpt_copy_text(writer->excerpt, lead->name);
        xmlNode *group = iso_aecg_add_coded(set, PART, ISO_AECG_MEASUREMENTS);

        iso_aecg_add_lead_boundary(group, name);
        for (int i = 0; i < ISO_LEAD_MEASURE_COUNT; i++) {
            if (isfinite(lead->values[i]))
                add_measure(group, &iso_aecg_lead_measures[i], lead->values[i]);
        }
    }
}

/* `median_series` is NULL if there is no median beat that the bounds could refer to. */
static void write_bounds(const IsoAecgWriter *writer, xmlNode *median_series,
                         const double *bounds_ms)
{
    const struct {
        const char *name;
        double onset_ms;
        double end_ms;
    } waves[] = {
        {"PWAVE", bounds_ms[ISO_BOUND_P_ONSET], bounds_ms[ISO_BOUND_P_END]},
        {"QRSWAVE", bounds_ms[ISO_BOUND_QRS_ONSET], bounds_ms[ISO_BOUND_QRS_END]},
        {"TWAVE", NAN, bounds_ms[ISO_BOUND_T_END]},
    };
    xmlNode *set =
        median_series ? iso_aecg_replace_set(median_series, ISO_AECG_MEASUREMENTS, NULL) : NULL;

    for (gsize i = 0; i < G_N_ELEMENTS(waves); i++) {
        if (isnan(waves[i].onset_ms) && isnan(waves[i].end_ms))
            continue;
        if (set)
            iso_aecg_add_time_boundary(iso_aecg_add_wave(set, waves[i].name), waves[i].onset_ms,
                                       waves[i].end_ms);
        else
            iso_write_outcome_note(writer->outcome,
                                   _("Wave bounds without a median beat are left out."));
    }
}

/* A device's median beat stays behind the new one; Isoline's earlier one goes. */
static xmlNode *replace_median(const IsoAecgWriter *writer, const IsoMedianBeat *median)
{
    xmlNode *earlier = iso_xml_first(writer->series, "derivation", "derivedSeries");

    if (iso_aecg_find_coded(earlier, "controlVariable", "controlVariable", ISO_AECG_FIDUCIAL))
        iso_xml_remove(earlier);

    xmlNode *series = iso_aecg_write_median(writer, median);
    iso_xml_put_first(series);
    return series;
}

static void write_results(const IsoAecgWriter *writer)
{
    const IsoRecord *record = writer->excerpt->record;
    const IsoWriteOptions *options = writer->excerpt->options;
    const IsoMedianBeat *median = options->store_results ? options->median : NULL;
    const IsoMeasurements *measurements = options->store_results ? options->measurements : NULL;

    if (!median && !measurements && !writer->amends && writer->excerpt->is_whole) {
        median = record->stored_median;
        measurements = record->stored_measurements;
    } else if (!writer->amends && (record->stored_median || record->stored_measurements)) {
        iso_write_outcome_note(writer->outcome,
                               _("The source's own measurements and median beat are left out."));
    }

    xmlNode *median_series = median ? replace_median(writer, median) : NULL;
    if (measurements) {
        write_values(writer, measurements);
        write_bounds(writer, median_series, measurements->bounds_ms);
    }
}

/* Other programs must not show a statement that the reader has dropped. */
static void remove_statements(xmlNode *series)
{
    g_autoptr(GPtrArray) statements =
        g_ptr_array_new_with_free_func((GDestroyNotify)iso_xml_remove);

    ISO_XML_FOR_EACH(set, series, "subjectOf", "annotationSet")
    {
        ISO_XML_FOR_EACH(annotation, set, "component", "annotation")
        {
            if (iso_aecg_after(iso_aecg_code(annotation), "MDC_ECG_INTERPRETATION"))
                g_ptr_array_add(statements, annotation);
        }
    }
    ISO_XML_FOR_EACH(derived, series, "derivation", "derivedSeries")
    {
        remove_statements(derived);
    }
}

static char *copy_prose(const IsoExcerpt *excerpt, const char *text)
{
    return excerpt->options->anonymise ? iso_scrub_prose(text, excerpt->identity) : g_strdup(text);
}

static void add_statement(const IsoExcerpt *excerpt, xmlNode *parent, const IsoStatement *statement)
{
    g_autofree char *text = copy_prose(excerpt, statement->text);
    g_autofree char *code = copy_prose(excerpt, statement->code);
    g_autofree char *evidence = copy_prose(excerpt, statement->evidence);
    xmlNode *annotation = iso_aecg_add_coded(parent, PART, "MDC_ECG_INTERPRETATION_STATEMENT");

    iso_aecg_add_text_value(annotation, text);
    add_part(annotation, ISO_AECG_STATEMENT_CODE, code);
    add_part(annotation, ISO_AECG_EVIDENCE, evidence);
    if (statement->origin != ISO_ORIGIN_FILE)
        add_part(annotation, ISO_AECG_ORIGIN, iso_origin_words[statement->origin]);
}

static void add_signature(xmlNode *set, const IsoReport *report)
{
    g_autofree char *time = iso_stamp_format(iso_stamp_parse(report->time), 0);

    if (time)
        iso_xml_set(iso_xml_add(set, "activityTime"), "value", time);
    if (report->confirmed_by)
        iso_xml_set_text(
            iso_xml_add(set, "author/assignedEntity/assignedAuthorType/assignedPerson/name"),
            report->confirmed_by);
}

static void write_report(const IsoAecgWriter *writer, const IsoReport *report)
{
    gboolean anonymise = writer->excerpt->options->anonymise;
    gboolean is_cut = anonymise && report->comment;

    remove_statements(writer->series);

    xmlNode *set = iso_aecg_replace_set(writer->series, ISO_AECG_REPORT, NULL);
    xmlNode *interpretation = iso_aecg_add_coded(set, PART, "MDC_ECG_INTERPRETATION");
    for (guint i = 0; i < report->statements->len; i++) {
        const IsoStatement *statement = &g_array_index(report->statements, IsoStatement, i);
        if (anonymise && statement->origin == ISO_ORIGIN_READER)
            is_cut = TRUE;
        else
            add_statement(writer->excerpt, interpretation, statement);
    }
    if (anonymise) {
        iso_note_kept_statements(report, writer->outcome);
    } else {
        add_part(interpretation, "MDC_ECG_INTERPRETATION_COMMENT", report->comment);
        add_signature(set, report);
    }
    /* What is left of a report is not what was confirmed. */
    add_part(set, ISO_AECG_REPORT_STATUS,
             iso_status_words[is_cut ? ISO_REPORT_UNCONFIRMED : report->status]);
    if (is_cut)
        iso_write_outcome_note(writer->outcome, _("The report's free text is left out."));
}

void iso_aecg_write_findings(const IsoAecgWriter *writer)
{
    const IsoRecord *record = writer->excerpt->record;

    write_results(writer);
    if (record->review->report)
        write_report(writer, record->review->report);
    else if (record->stored_report && !writer->amends)
        write_report(writer, record->stored_report);
}
