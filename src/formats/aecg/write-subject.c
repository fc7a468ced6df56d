/* The patient's fields, each where aECG has a place for it and else as an observation. */
#include "formats/aecg/places.h"
#include "formats/aecg/write.h"

#define OBSERVATION "controlVariable/relatedObservation"

static void write_name(xmlNode *root, const IsoPatient *patient)
{
    const char *first = iso_patient_get(patient, ISO_FIELD_FIRST_NAME);
    const char *last = iso_patient_get(patient, ISO_FIELD_LAST_NAME);
    xmlNode *name = iso_xml_ensure(root, ISO_AECG_PERSON "/name");

    for (xmlNode *part = name->children, *next; part; part = next) {
        next = part->next;
        if (!iso_xml_is(part, "prefix") && !iso_xml_is(part, "suffix")) {
            xmlUnlinkNode(part);
            xmlFreeNode(part);
        }
    }
    if (first)
        iso_xml_set_text(iso_xml_add(name, "given"), first);
    if (last)
        iso_xml_set_text(iso_xml_add(name, "family"), last);
    if (!first && !last)
        iso_xml_remove(name);
}

static const char *find_code(IsoField field, const char *key)
{
    for (const IsoAecgTerm *term = iso_aecg_terms; term->key; term++) {
        if (term->field == field && g_strcmp0(term->key, key) == 0)
            return term->code;
    }
    return NULL;
}

/* Replaces a child of the person. Without a value it is only removed, and the result is NULL. */
static xmlNode *replace_trait(xmlNode *root, const char *name, const char *attribute,
                              const char *value)
{
    iso_xml_remove(iso_xml_find(iso_xml_find(root, ISO_AECG_PERSON), name));

    xmlNode *trait = value ? iso_xml_add(iso_xml_ensure(root, ISO_AECG_PERSON), name) : NULL;
    iso_xml_set(trait, attribute, value);
    return trait;
}

static void remove_observation(xmlNode *root, const char *code)
{
    iso_xml_remove(iso_aecg_find_coded(root, "controlVariable", "relatedObservation", code));
}

static void write_number(xmlNode *root, const char *code, double value, const char *unit)
{
    remove_observation(root, code);
    if (!isnan(value))
        iso_aecg_set_quantity(iso_aecg_add_value(iso_aecg_add_coded(root, OBSERVATION, code), "PQ"),
                              value, unit);
}

static void write_filter(xmlNode *series, const char *name, double cutoff_hz)
{
    g_autofree char *code = g_strconcat("MDC_ECG_CTL_VBL_ATTR_FILTER_", name, NULL);

    ISO_XML_FOR_EACH(earlier, series, "controlVariable", "controlVariable")
    {
        if (g_str_has_suffix(iso_aecg_code(earlier), name)) {
            iso_xml_remove(earlier);
            break;
        }
    }
    if (!(cutoff_hz > 0))
        return;

    xmlNode *filter = iso_aecg_add_coded(series, "controlVariable/controlVariable", code);
    xmlNode *cutoff = iso_aecg_add_coded(filter, "component/controlVariable",
                                         "MDC_ECG_CTL_VBL_ATTR_FILTER_CUTOFF_FREQ");
    iso_aecg_set_quantity(iso_aecg_add_value(cutoff, "PQ"), cutoff_hz, "Hz");
}

/* Whether the field has a place. The old value also goes from the other places that hold it. */
static gboolean write_places(const IsoAecgWriter *writer, IsoField field, const char *value)
{
    const char *old = iso_patient_get(writer->excerpt->record->stored_patient, field);
    gboolean placed = FALSE;

    for (const IsoAecgPlace *place = iso_aecg_places; place->path; place++) {
        if (place->field != field)
            continue;

        xmlNode *base = place->in_series ? writer->series : writer->root;
        xmlNode *node = iso_xml_find(base, place->path);
        g_autofree char *present = iso_aecg_read_place(node, place->attribute);
        gboolean is_stale = g_strcmp0(present, old) == 0 && g_strcmp0(old, value) != 0;

        if (!placed && value && place->attribute)
            iso_xml_set(iso_xml_ensure(base, place->path), place->attribute, value);
        else if (!placed && value)
            iso_xml_set_text(iso_xml_ensure(base, place->path), value);
        else if (is_stale && place->attribute)
            iso_xml_set(node, place->attribute, NULL);
        else if (is_stale)
            iso_xml_remove(node);
        placed = TRUE;
    }
    return placed;
}

/* Whether aECG's own elements now say all that there is to say of the field. */
static gboolean write_standard(const IsoAecgWriter *writer, IsoField field, const char *value)
{
    const IsoPatient *patient = writer->excerpt->patient;
    double number = iso_field_info(field)->type == ISO_VALUE_INTEGER ||
                            iso_field_info(field)->type == ISO_VALUE_NUMBER
                        ? iso_patient_get_number(patient, field)
                        : NAN;

    for (const IsoAecgObservation *row = iso_aecg_observations; row->code; row++) {
        if (row->field == field) {
            write_number(writer->root, row->code, number, row->unit);
            return TRUE;
        }
    }
    switch (field) {
    case ISO_FIELD_LAST_NAME:
    case ISO_FIELD_FIRST_NAME:
        write_name(writer->root, patient);
        return TRUE;
    case ISO_FIELD_BIRTH_DATE: {
        g_autofree char *date = iso_stamp_format(iso_stamp_parse(value), 0);
        return replace_trait(writer->root, "birthTime", "value", date) != NULL;
    }
    case ISO_FIELD_SEX:
    case ISO_FIELD_RACE: {
        gboolean is_sex = field == ISO_FIELD_SEX;
        xmlNode *trait =
            replace_trait(writer->root, is_sex ? "administrativeGenderCode" : "raceCode", "code",
                          find_code(field, value));
        iso_xml_set(trait, "codeSystem",
                    is_sex ? "2.16.840.1.113883.5.1" : "2.16.840.1.113883.5.104");
        return trait != NULL;
    }
    case ISO_FIELD_AGE:
    case ISO_FIELD_AGE_UNIT: {
        const char *unit =
            find_code(ISO_FIELD_AGE_UNIT, iso_patient_get(patient, ISO_FIELD_AGE_UNIT));
        write_number(writer->root, ISO_AECG_AGE_CODE,
                     iso_patient_get_number(patient, ISO_FIELD_AGE), unit ? unit : "a");
        return iso_patient_get(patient, ISO_FIELD_AGE) != NULL;
    }
    case ISO_FIELD_RECORDING_DATE:
        return writer->start.has_date;
    case ISO_FIELD_RECORDING_TIME:
    case ISO_FIELD_UTC_OFFSET_MIN:
        return writer->start.has_time;
    case ISO_FIELD_HIGH_PASS_HZ:
    case ISO_FIELD_LOW_PASS_HZ:
        write_filter(writer->series, iso_aecg_filter_name(field), number);
        return number > 0;
    default:
        return write_places(writer, field, value);
    }
}

static void remove_kept_copies(xmlNode *root, const char *old)
{
    g_autoptr(GPtrArray) copies = g_ptr_array_new_with_free_func((GDestroyNotify)iso_xml_remove);

    ISO_XML_FOR_EACH(observation, root, "controlVariable", "relatedObservation")
    {
        g_autofree char *text = iso_xml_text(iso_xml_find(observation, "value"));
        if (iso_aecg_has_code(observation, ISO_AECG_KEPT) && g_strcmp0(text, old) == 0)
            g_ptr_array_add(copies, observation);
    }
}

void iso_aecg_write_subject(const IsoAecgWriter *writer)
{
    const IsoPatient *stored = writer->excerpt->record->stored_patient;
    const IsoPatient *patient = writer->excerpt->patient;

    for (IsoField field = 0; field < ISO_FIELD_COUNT; field++) {
        const char *value = iso_patient_get(patient, field);
        const char *old = iso_patient_get(stored, field);
        g_autofree char *own_code = iso_aecg_own_field_code(field);

        if (writer->amends && g_strcmp0(value, old) == 0) {
            /* It may stand in a vendor's element, which is about to be moved. */
            if (value && (field == ISO_FIELD_ID || field == ISO_FIELD_DEVICE_SERIAL))
                write_places(writer, field, value);
            continue;
        }

        remove_observation(writer->root, own_code);
        if (!write_standard(writer, field, value) && value)
            iso_aecg_add_text_value(iso_aecg_add_coded(writer->root, OBSERVATION, own_code), value);
    }
}

void iso_aecg_remove_stale_copies(const IsoAecgWriter *writer)
{
    const IsoPatient *stored = writer->excerpt->record->stored_patient;

    for (IsoField field = 0; field < ISO_FIELD_COUNT; field++) {
        if (iso_field_info(field)->identifying && iso_patient_get(stored, field) &&
            !iso_patient_field_equal(stored, writer->excerpt->patient, field))
            remove_kept_copies(writer->root, iso_patient_get(stored, field));
    }
}
