/* The patient, the time of recording, the device and the trial. */
#include <glib/gi18n.h>

#include "formats/aecg/places.h"
#include "formats/aecg/read.h"

static void store(IsoRecord *record, IsoField field, const char *text)
{
    /* Dashes alone stand for "none". */
    if (!text || text[strspn(text, "- ")] == '\0' || iso_patient_get(record->stored_patient, field))
        return;

    g_autofree char *line = g_strdup(text);
    if (iso_field_info(field)->type != ISO_VALUE_LIST)
        g_strdelimit(line, "\t\r\n", ' ');
    iso_record_store_field(record, field, line);
}

static void read_name(IsoRecord *record, const xmlNode *name)
{
    g_autofree char *given = iso_xml_join_parts(name, "given");
    g_autofree char *family = iso_xml_join_parts(name, "family");

    if (given || family) {
        store(record, ISO_FIELD_LAST_NAME, family);
        store(record, ISO_FIELD_FIRST_NAME, given);
        return;
    }

    /* Without a separator nothing tells which word is the last name, so it stays whole. */
    g_autofree char *text = iso_xml_join_parts(name, NULL);
    g_auto(GStrv) parts = g_strsplit_set(text ? text : "", ",^", 2);
    if (parts[0])
        store(record, ISO_FIELD_LAST_NAME, parts[0]);
    if (parts[0] && parts[1])
        store(record, ISO_FIELD_FIRST_NAME, g_strdelimit(parts[1], "^", ' '));
}

static const char *find_term(IsoField field, const char *code)
{
    for (const IsoAecgTerm *term = iso_aecg_terms; code && term->field != ISO_FIELD_COUNT; term++) {
        if (term->field == field &&
            (g_ascii_strcasecmp(term->code, code) == 0 || g_ascii_strcasecmp(term->key, code) == 0))
            return term->key;
    }
    return NULL;
}

static void read_person(IsoRecord *record, const xmlNode *person)
{
    const char *birth = iso_xml_attribute_at(person, "birthTime", "value");
    g_autofree char *birth_date = iso_stamp_format_as(iso_stamp_parse(birth), "%Y-%m-%d");

    read_name(record, iso_xml_find(person, "name"));
    store(
        record, ISO_FIELD_SEX,
        find_term(ISO_FIELD_SEX, iso_xml_attribute_at(person, "administrativeGenderCode", "code")));
    store(record, ISO_FIELD_RACE,
          find_term(ISO_FIELD_RACE, iso_xml_attribute_at(person, "raceCode", "code")));
    store(record, ISO_FIELD_BIRTH_DATE, birth_date);
    if (birth && !birth_date)
        iso_record_warn(record, _("The birth date “%s” is not a whole, valid date."), birth);
}

static void read_start(IsoRecord *record, IsoStamp start)
{
    gboolean whole_second = start.local_us % ISO_SECOND == 0;
    g_autofree char *date = iso_stamp_format_as(start, "%Y-%m-%d");
    g_autofree char *time = iso_stamp_format_as(start, whole_second ? "%H:%M:%S" : "%H:%M:%S.%f");
    g_autofree char *zone = g_strdup_printf("%d", start.zone_min);

    store(record, ISO_FIELD_RECORDING_DATE, date);
    store(record, ISO_FIELD_RECORDING_TIME, start.has_time ? time : NULL);
    store(record, ISO_FIELD_UTC_OFFSET_MIN, start.has_zone ? zone : NULL);
}

static const xmlNode *observed_value(const xmlNode *root, const char *code)
{
    return iso_xml_find(iso_aecg_find_coded(root, "controlVariable", "relatedObservation", code),
                        "value");
}

static void read_observations(IsoRecord *record, const xmlNode *root)
{
    const xmlNode *age = observed_value(root, ISO_AECG_AGE_CODE);
    const char *age_code = iso_xml_attribute(age, "unit");
    const char *age_unit = find_term(ISO_FIELD_AGE_UNIT, age_code ? age_code : "a");

    if (age_unit && iso_xml_attribute(age, "value")) {
        store(record, ISO_FIELD_AGE, iso_xml_attribute(age, "value"));
        store(record, ISO_FIELD_AGE_UNIT, age_unit);
    }
    for (const IsoAecgObservation *row = iso_aecg_observations; row->code; row++) {
        const xmlNode *value = observed_value(root, row->code);
        const char *number = iso_xml_attribute(value, "value");
        const char *unit = iso_xml_attribute(value, "unit");

        if (g_strcmp0(unit, row->unit) == 0)
            store(record, row->field, number);
        else if (number)
            iso_record_add_detail(record, _("aECG"), _(iso_field_info(row->field)->label), "%s %s",
                                  number, unit ? unit : "");
    }
    for (IsoField field = 0; field < ISO_FIELD_COUNT; field++) {
        g_autofree char *code = iso_aecg_own_field_code(field);
        g_autofree char *text = iso_xml_text(observed_value(root, code));
        store(record, field, text);
    }
}

/* The frequency of the filter whose code ends in `name`; NULL if it has none, or 0 Hz. */
static const char *filter_frequency(const xmlNode *series, const char *name)
{
    ISO_XML_FOR_EACH(filter, series, "controlVariable", "controlVariable")
    {
        if (!g_str_has_suffix(iso_aecg_code(filter), name))
            continue;
        ISO_XML_FOR_EACH(property, filter, "component", "controlVariable")
        {
            const xmlNode *value = iso_xml_find(property, "value");
            if (g_str_has_suffix(iso_aecg_code(property), "_FREQ") && iso_aecg_number(value) > 0)
                return iso_xml_attribute(value, "value");
        }
    }
    return NULL;
}

static void read_details(IsoRecord *record, const xmlNode *root, const xmlNode *series)
{
    static const struct {
        const char *label;
        const char *path;
        const char *attribute;
    } rows[] = {
        {N_("Document ID"), "id", "root"},
        {N_("Reason"), "reasonCode", "code"},
        {N_("Trial"), ISO_AECG_TRIAL "/id", "extension"},
        {N_("Trial title"), ISO_AECG_TRIAL "/title"},
        {N_("Visit"), "componentOf/timepointEvent/code", "code"},
        {N_("Time point"), "definition/relativeTimepoint/code", "code"},
    };
    const char *notch = filter_frequency(series, "NOTCH");
    g_autofree char *software = iso_xml_text(
        iso_xml_find(series, "author/seriesAuthor/manufacturedSeriesDevice/softwareName"));

    for (gsize i = 0; i < G_N_ELEMENTS(rows); i++) {
        g_autofree char *text =
            iso_aecg_read_place(iso_xml_find(root, rows[i].path), rows[i].attribute);
        if (text)
            iso_record_add_detail(record, _("aECG"), _(rows[i].label), "%s", text);
    }
    if (software)
        iso_record_add_detail(record, _("aECG"), _("Device software"), "%s", software);
    if (notch)
        iso_record_add_detail(record, _("aECG"), _("Mains filter"), "%s Hz", notch);
}

void iso_aecg_read_subject(IsoAecgReader *reader)
{
    IsoRecord *record = reader->record;
    const xmlNode *series = iso_aecg_main_series(reader->root);

    read_person(record, iso_xml_find(reader->root, ISO_AECG_PERSON));
    read_start(record, reader->start);
    read_observations(record, reader->root);
    for (const IsoAecgPlace *place = iso_aecg_places; place->path; place++) {
        const xmlNode *node = iso_xml_find(place->in_series ? series : reader->root, place->path);
        g_autofree char *text = iso_aecg_read_place(node, place->attribute);
        store(record, place->field, text);
    }
    for (IsoField field = 0; field < ISO_FIELD_COUNT; field++) {
        if (iso_aecg_filter_name(field))
            store(record, field, filter_frequency(series, iso_aecg_filter_name(field)));
    }
    read_details(record, reader->root, series);
}
