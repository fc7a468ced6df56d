/* Beats, marks and the record's annotation sets. */
#include <glib/gi18n.h>

#include "formats/aecg/write.h"
#include "formats/common/annotate.h"

static xmlNode *add_boundary(xmlNode *annotation)
{
    xmlNode *region = iso_xml_find(annotation, "support/supportingROI");

    if (!region) {
        /* "Partially specified": what no boundary names is included. */
        region = iso_aecg_add_coded(annotation, "support/supportingROI", "ROIPS");
        iso_xml_set(region, "classCode", "ROIBND");
    }
    return iso_xml_add(region, "component/boundary");
}

void iso_aecg_add_time_boundary(xmlNode *annotation, double start_ms, double end_ms)
{
    xmlNode *boundary = add_boundary(annotation);
    xmlNode *value = iso_aecg_add_value(boundary, start_ms == end_ms ? "PQ" : "IVL_PQ");

    iso_aecg_set_code(iso_xml_add(boundary, "code"), "TIME_RELATIVE");
    if (start_ms == end_ms) {
        iso_aecg_set_quantity(value, start_ms, "ms");
        return;
    }
    if (!isnan(start_ms))
        iso_aecg_set_quantity(iso_xml_add(value, "low"), start_ms, "ms");
    if (!isnan(end_ms))
        iso_aecg_set_quantity(iso_xml_add(value, "high"), end_ms, "ms");
}

void iso_aecg_add_lead_boundary(xmlNode *annotation, const char *name)
{
    iso_aecg_add_lead_code(add_boundary(annotation), name, TRUE);
}

static xmlNode *add_coded_value(xmlNode *set, const char *code, const char *value)
{
    xmlNode *annotation = iso_aecg_add_coded(set, "component/annotation", code);

    if (value)
        iso_aecg_set_code(iso_aecg_add_value(annotation, "CE"), value);
    return annotation;
}

xmlNode *iso_aecg_add_wave(xmlNode *set, const char *wave)
{
    g_autofree char *code = g_strconcat(ISO_AECG_WAVE_PREFIX, wave, NULL);
    return add_coded_value(set, "MDC_ECG_WAVC_TYPE", code);
}

static xmlNode *add_own_set(xmlNode *series, const char *code, const char *name)
{
    xmlNode *set = iso_aecg_add_coded(series, "subjectOf/annotationSet", code);
    iso_xml_set(iso_xml_find(set, "code"), "displayName", name);
    return set;
}

xmlNode *iso_aecg_replace_set(xmlNode *series, const char *code, const char *name)
{
    ISO_XML_FOR_EACH(earlier, series, "subjectOf", "annotationSet")
    {
        if (iso_aecg_has_code(earlier, code) &&
            g_strcmp0(iso_xml_attribute_at(earlier, "code", "displayName"), name) == 0) {
            iso_xml_remove(earlier);
            break;
        }
    }

    /* First, for programs that read only one set. */
    xmlNode *set = add_own_set(series, code, name);
    iso_xml_put_first(set);
    return set;
}

/* The wave of a peak, or of an onset or end: that of the peak beside it, else by its number. */
static const char *find_wave(const GArray *items, guint index)
{
    static const char *const numbered[] = {"PWAVE", "QRSWAVE", "TWAVE"};
    const IsoAnnotation *item = &g_array_index(items, IsoAnnotation, index);
    gint64 beside =
        (gint64)index + (item->code == ISO_CODE_WAVE_ONSET) - (item->code == ISO_CODE_WAVE_END);
    guint8 peak =
        beside >= 0 && beside < items->len ? g_array_index(items, IsoAnnotation, beside).code : 0;

    if (peak == ISO_CODE_P_PEAK || peak == ISO_CODE_T_PEAK)
        return peak == ISO_CODE_P_PEAK ? "PWAVE" : "TWAVE";
    if (beside == index || item->number < 0 || item->number >= (int)G_N_ELEMENTS(numbered))
        return NULL;
    return item->number == 0 && iso_code_to_beat_class(peak) ? "QRSWAVE" : numbered[item->number];
}

/* `exact` tells whether the codes alone give the annotation's code back. */
static xmlNode *add_by_kind(xmlNode *set, const IsoAnnotationSet *from, guint index,
                            gboolean *exact)
{
    const IsoAnnotation *item = &g_array_index(from->items, IsoAnnotation, index);
    const char *beat = iso_aecg_beat_from_code(item->code);
    const char *wave = find_wave(from->items, index);

    *exact =
        beat ? item->duration_us == 0 : item->code == ISO_CODE_PACER_SPIKE || (item->text && !wave);
    if (beat)
        return add_coded_value(set, "MDC_ECG_BEAT", beat);
    if (wave)
        return iso_aecg_add_wave(set, wave);
    if (item->code == ISO_CODE_RHYTHM)
        return add_coded_value(set, "MDC_ECG_RHY", iso_aecg_rhythm_from_text(item->text));
    if (item->code == ISO_CODE_NOISE)
        return add_coded_value(set, "MDC_ECG_NOISE", NULL);
    if (item->code == ISO_CODE_PACER_SPIKE)
        return add_coded_value(set, "MDC_ECG_WAVP", "MDC_ECG_WAVP_PACE");
    *exact = item->code == ISO_CODE_NOTE && item->text;
    return add_coded_value(set, ISO_AECG_ANNOTATION, NULL);
}

static void add_item(const IsoExcerpt *excerpt, xmlNode *set, const IsoAnnotationSet *from,
                     guint index)
{
    const IsoAnnotation *item = &g_array_index(from->items, IsoAnnotation, index);
    double start_ms = (double)item->time_us / ISO_MILLISECOND;
    double end_ms = (double)(item->time_us + item->duration_us) / ISO_MILLISECOND;
    gboolean is_point = item->duration_us == 0;
    gboolean exact;
    xmlNode *annotation = add_by_kind(set, from, index, &exact);

    if (item->text)
        iso_xml_set_text(iso_xml_add(annotation, "text"), item->text);
    iso_aecg_add_time_boundary(annotation,
                               is_point && item->code == ISO_CODE_WAVE_END ? NAN : start_ms,
                               is_point && item->code == ISO_CODE_WAVE_ONSET ? NAN : end_ms);
    if (item->channel > 0 && item->channel < excerpt->channels->len)
        iso_aecg_add_lead_boundary(annotation,
                                   iso_excerpt_get_channel(excerpt, item->channel)->name);
    if (exact && !item->subtype && !item->channel && !item->number)
        return;

    g_autofree char *fields =
        g_strdup_printf("%d %d %d %d", item->code, item->subtype, item->channel, item->number);
    iso_aecg_add_text_value(add_coded_value(annotation, ISO_AECG_WFDB_FIELDS, NULL), fields);
}

gboolean iso_aecg_write_annotations(const IsoAecgWriter *writer, GError **error)
{
    /* The elements of the plainest annotation. */
    const gint64 least_elements = 10;
    g_autoptr(GPtrArray) sets = iso_excerpt_list_annotations(writer->excerpt, writer->outcome);
    gint64 items = 0;

    for (guint s = 0; s < sets->len; s++) {
        const IsoAnnotationSet *from = sets->pdata[s];
        if (writer->amends && !iso_annotations_are_ours(from))
            continue;
        items += from->items->len;
        if (items * least_elements > ISO_XML_MAX_ELEMENTS)
            return iso_aecg_fail_too_long(error);

        xmlNode *set = writer->amends
                           ? iso_aecg_replace_set(writer->series, ISO_AECG_ANNOTATIONS, from->name)
                           : add_own_set(writer->series, ISO_AECG_ANNOTATIONS, from->name);
        for (guint i = 0; i < from->items->len; i++)
            add_item(writer->excerpt, set, from, i);
        for (int code = 0; code < ISO_CODE_COUNT; code++) {
            if (from->custom_symbols[code])
                iso_write_outcome_note(
                    writer->outcome, _("The definitions of custom annotation codes are left out."));
        }
    }
    return TRUE;
}
