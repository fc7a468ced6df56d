/* The annotations of the rhythm that have a place in time. */
#include <glib/gi18n.h>

#include "formats/aecg/read.h"

/* The wave of an onset or end, in WFDB's `number` field. */
enum {
    WAVE_P,
    WAVE_QRS,
    WAVE_T,
    WAVE_OTHER,
};

typedef struct {
    const IsoRecord *record;
    const IsoAecgSeries *series;
    IsoAnnotationSet *set;
} Walk;

static gboolean read_time(const IsoAecgSeries *series, const xmlNode *node, gboolean absolute,
                          IsoTime *time_us)
{
    if (absolute) {
        IsoStamp stamp = iso_stamp_parse(iso_xml_attribute(node, "value"));
        *time_us = series->zero_us + iso_stamp_difference(stamp, series->zero);
        return stamp.has_time && series->zero.has_time;
    }

    double seconds = iso_aecg_seconds(node, "ms");
    *time_us = isnan(seconds) ? 0 : series->zero_us + iso_time_from_s(seconds);
    return !isnan(seconds);
}

static void read_interval(const IsoAecgSeries *series, const xmlNode *boundary,
                          IsoAecgRegion *region)
{
    gboolean absolute = iso_aecg_has_code(boundary, "TIME_ABSOLUTE");
    const xmlNode *value = iso_xml_find(boundary, "value");

    region->is_point =
        read_time(series, value, absolute, &region->start_us) ||
        read_time(series, iso_xml_find(value, "center"), absolute, &region->start_us);
    region->has_start = region->is_point ||
                        read_time(series, iso_xml_find(value, "low"), absolute, &region->start_us);
    region->has_end = !region->is_point &&
                      read_time(series, iso_xml_find(value, "high"), absolute, &region->end_us);

    double width_s = iso_aecg_seconds(iso_xml_find(value, "width"), "ms");
    if (region->has_start && !region->is_point && !region->has_end && width_s > 0) {
        region->has_end = TRUE;
        region->end_us = region->start_us + iso_time_from_s(width_s);
    }
    /* One device fills boundaries that it did not find with zeros. */
    if (region->has_start && region->has_end && region->end_us == series->zero_us &&
        region->start_us == series->zero_us)
        region->has_start = region->has_end = FALSE;
}

IsoAecgRegion iso_aecg_read_region(const IsoAecgSeries *series, const xmlNode *annotation)
{
    IsoAecgRegion region = {0};
    guint leads = 0;

    ISO_XML_FOR_EACH(boundary, iso_xml_find(annotation, "support/supportingROI"), "component",
                     "boundary")
    {
        if (iso_aecg_after(iso_aecg_code(boundary), "TIME_"))
            read_interval(series, boundary, &region);
        else if (*iso_aecg_code(boundary))
            region.lead = leads++ == 0 ? boundary : NULL;
    }
    return region;
}

static const char *value_code(const xmlNode *annotation)
{
    return iso_xml_attribute_at(annotation, "value", "code");
}

static const char *wave_name(const xmlNode *annotation)
{
    return iso_aecg_after(value_code(annotation), ISO_AECG_WAVE_PREFIX);
}

static gboolean is_wave(const xmlNode *annotation, const char *name)
{
    return wave_name(annotation) && g_ascii_strcasecmp(wave_name(annotation), name) == 0;
}

static guint8 find_channel(const Walk *walk, const xmlNode *lead)
{
    const char *name = lead ? iso_aecg_lead_name(lead) : NULL;

    for (guint i = 0; name && i < MIN(walk->record->channels->len, G_MAXUINT8); i++) {
        if (strcmp(iso_record_get_channel(walk->record, i)->name, name) == 0)
            return (guint8)i;
    }
    return 0;
}

/* An annotation over the region; it starts at the region's end if that is all there is. */
static IsoAnnotation place(const Walk *walk, const IsoAecgRegion *region, guint8 code,
                           const char *text)
{
    IsoAnnotation item = {region->has_start ? region->start_us : region->end_us, .text = text,
                          .code = code, .channel = find_channel(walk, region->lead)};
    if (region->has_start && region->has_end)
        item.duration_us = MAX(0, region->end_us - region->start_us);
    return item;
}

static IsoAecgRegion find_peak(const Walk *walk, const xmlNode *wave)
{
    ISO_XML_FOR_EACH(part, wave, "component", "annotation")
    {
        if (is_wave(part, "PEAK"))
            return iso_aecg_read_region(walk->series, part);
    }

    IsoAecgRegion own = iso_aecg_read_region(walk->series, wave);
    return own.is_point ? own : (IsoAecgRegion){0};
}

static gboolean find_middle(const IsoAecgRegion *region, IsoTime *time_us)
{
    *time_us = region->start_us + (region->has_end ? (region->end_us - region->start_us) / 2 : 0);
    return region->has_start;
}

/* The beat's own point, else the peak of its R wave or QRS, else the middle of the QRS or beat. */
static gboolean find_beat_time(const Walk *walk, const xmlNode *beat, const IsoAecgRegion *own,
                               IsoTime *time_us)
{
    IsoAecgRegion best = *own;

    ISO_XML_FOR_EACH(wave, beat, "component", "annotation")
    {
        if (best.is_point ||
            !(is_wave(wave, "QRSWAVE") || is_wave(wave, "RWAVE") || is_wave(wave, "PEAK")))
            continue;
        IsoAecgRegion region = find_peak(walk, wave);
        if (!region.has_start)
            region = iso_aecg_read_region(walk->series, wave);
        if (region.has_start)
            best = region;
    }
    return find_middle(&best, time_us);
}

static void add_wave(const Walk *walk, const xmlNode *wave, const IsoAecgRegion *region,
                     gboolean in_beat)
{
    gint8 number = is_wave(wave, "PWAVE")     ? WAVE_P
                   : is_wave(wave, "QRSWAVE") ? WAVE_QRS
                   : is_wave(wave, "TWAVE")   ? WAVE_T
                                              : WAVE_OTHER;
    g_autofree char *name = g_strdup(wave_name(wave));
    IsoAecgRegion peak = find_peak(walk, wave);
    IsoAnnotation bound = {.text = number == WAVE_OTHER ? name : NULL,
                           .channel = find_channel(walk, region->lead),
                           .number = number};

    if (g_str_has_suffix(name, "WAVE"))
        name[strlen(name) - strlen("WAVE")] = '\0';
    if (region->has_start && !region->is_point) {
        bound.time_us = region->start_us;
        bound.code = ISO_CODE_WAVE_ONSET;
        iso_annotation_set_add(walk->set, bound);
    }
    if (peak.has_start && (number == WAVE_P || number == WAVE_T))
        iso_annotation_set_add(
            walk->set,
            place(walk, &peak, number == WAVE_P ? ISO_CODE_P_PEAK : ISO_CODE_T_PEAK, NULL));
    else if (peak.has_start && !in_beat)
        iso_annotation_set_add(walk->set, place(walk, &peak, ISO_CODE_NOTE, name));
    if (region->has_end) {
        bound.time_us = region->end_us;
        bound.code = ISO_CODE_WAVE_END;
        iso_annotation_set_add(walk->set, bound);
    }
}

/* Isoline adds "code subtype channel number" where MDC's codes alone would lose one of them. */
static gboolean add_exact(const Walk *walk, const xmlNode *annotation, const IsoAecgRegion *region,
                          const char *text)
{
    const xmlNode *fields =
        iso_aecg_find_coded(annotation, "component", "annotation", ISO_AECG_WFDB_FIELDS);
    g_autofree char *numbers = iso_xml_text(iso_xml_find(fields, "value"));
    char *at = numbers;
    gint64 code = numbers ? g_ascii_strtoll(at, &at, 10) : -1;

    if (code < 0 || code >= ISO_CODE_COUNT || !(region->has_start || region->has_end))
        return FALSE;

    IsoAnnotation item = place(walk, region, (guint8)code, text);
    item.subtype = (gint8)g_ascii_strtoll(at, &at, 10);
    item.channel = (guint8)g_ascii_strtoll(at, &at, 10);
    item.number = (gint8)g_ascii_strtoll(at, &at, 10);
    iso_annotation_set_add(walk->set, item);
    return TRUE;
}

/* What to show of an annotation that is no beat and no wave. */
static char *describe(const xmlNode *annotation)
{
    const xmlNode *value = iso_xml_find(annotation, "value");
    const char *number = iso_xml_attribute(value, "value");
    const char *unit = iso_xml_attribute(value, "unit");
    const char *code = iso_aecg_code(annotation);
    char *text = iso_xml_text(value);

    if (text)
        return text;
    if (iso_aecg_rhythm_to_text(value_code(annotation)))
        return g_strdup(iso_aecg_rhythm_to_text(value_code(annotation)));
    if (iso_xml_attribute(value, "displayName"))
        return g_strdup(iso_xml_attribute(value, "displayName"));
    if (number)
        return g_strjoin(" ", code, number, unit, NULL);
    return g_strdup(value_code(annotation) ? value_code(annotation) : code);
}

static void add_event(const Walk *walk, const xmlNode *annotation, const IsoAecgRegion *region,
                      const char *text)
{
    const char *code = iso_aecg_code(annotation);
    g_autofree char *description = NULL;
    guint8 kind = ISO_CODE_NOTE;

    if (iso_aecg_after(code, "MDC_ECG_RHY"))
        kind = ISO_CODE_RHYTHM;
    else if (iso_aecg_after(code, "MDC_ECG_NOISE"))
        kind = ISO_CODE_NOISE;
    else if (iso_aecg_after(code, "MDC_ECG_WAVP") ||
             iso_aecg_after(value_code(annotation), "MDC_ECG_WAVP"))
        kind = ISO_CODE_PACER_SPIKE;
    if (!text && kind != ISO_CODE_PACER_SPIKE)
        text = description = describe(annotation);
    iso_annotation_set_add(walk->set, place(walk, region, kind, text));
}

static void add_annotations(const Walk *walk, const xmlNode *parent, gboolean in_beat)
{
    ISO_XML_FOR_EACH(annotation, parent, "component", "annotation")
    {
        IsoAecgRegion region = iso_aecg_read_region(walk->series, annotation);
        g_autofree char *text = iso_xml_text(iso_xml_find(annotation, "text"));
        gboolean is_beat = iso_aecg_after(iso_aecg_code(annotation), "MDC_ECG_BEAT") != NULL;
        IsoAnnotation beat = {.text = text, .channel = find_channel(walk, region.lead)};

        if (add_exact(walk, annotation, &region, text) || is_wave(annotation, "PEAK"))
            continue;
        if (is_beat && find_beat_time(walk, annotation, &region, &beat.time_us)) {
            const char *kind = value_code(annotation);
            beat.code = iso_aecg_beat_to_code(kind ? kind : iso_aecg_code(annotation));
            iso_annotation_set_add(walk->set, beat);
        } else if (wave_name(annotation)) {
            add_wave(walk, annotation, &region, in_beat);
        } else if (!is_beat && !in_beat && (region.has_start || region.has_end)) {
            add_event(walk, annotation, &region, text);
        }
        add_annotations(walk, annotation, in_beat || is_beat);
    }
}

/* Never the author's name, which would then pass into anonymised files. */
static char *name_set(const IsoRecord *record, const xmlNode *set, const xmlNode *author)
{
    const char *stem = iso_xml_find(author, "assignedPerson")   ? "reader"
                       : iso_xml_find(author, "assignedDevice") ? "device"
                                                                : "aecg";
    const char *own_name = iso_xml_attribute_at(set, "code", "displayName");

    if (own_name && iso_aecg_has_code(set, ISO_AECG_ANNOTATIONS))
        stem = own_name;
    if (!iso_record_find_annotation_set(record, stem))
        return g_strdup(stem);
    return g_strdup_printf("%s%u", stem, record->annotation_sets->len + 1);
}

static void read_set(IsoRecord *record, const IsoAecgSeries *series, const xmlNode *node)
{
    const xmlNode *author = iso_xml_find(node, "author/assignedEntity/assignedAuthorType");
    g_autofree char *name = name_set(record, node, author);
    g_autofree char *person = iso_xml_text(iso_xml_find(author, "assignedPerson/name"));
    g_autoptr(IsoAnnotationSet) set = iso_annotation_set_new(name);
    const Walk walk = {record, series, set};

    add_annotations(&walk, node, FALSE);
    if (set->items->len == 0)
        return;
    if (person)
        iso_record_add_detail(record, _("aECG"), _("Annotated by"), "%s (%s)", person, name);
    iso_record_add_annotation_set(record, g_steal_pointer(&set));
}

void iso_aecg_read_annotations(IsoAecgReader *reader)
{
    for (guint i = 0; i < reader->rhythms->len; i++) {
        const IsoAecgSeries *series = &g_array_index(reader->rhythms, IsoAecgSeries, i);
        ISO_XML_FOR_EACH(node, series->node, "subjectOf", "annotationSet")
        {
            if (reader->record->annotation_sets->len == ISO_AECG_MAX_SETS) {
                iso_record_warn(reader->record, _("Only the first %d annotation sets are shown."),
                                ISO_AECG_MAX_SETS);
                return;
            }
            read_set(reader->record, series, node);
        }
    }
}
