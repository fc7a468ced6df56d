#include "formats/aecg/places.h"

#include "formats/aecg/codes.h"

#define AUTHOR "author/seriesAuthor"
#define DEVICE AUTHOR "/manufacturedSeriesDevice"

const IsoAecgPlace iso_aecg_places[] = {
    {ISO_FIELD_ID, FALSE, ISO_AECG_SUBJECT "/id", "extension"},
    {ISO_FIELD_ID, FALSE, ISO_AECG_PERSON "/PatientID"},
    {ISO_FIELD_INSTITUTION, FALSE, "location/testingSite/location/name"},
    {ISO_FIELD_INSTITUTION, FALSE, ISO_AECG_TRIAL "/location/trialSite/location/name"},
    {ISO_FIELD_FREE_TEXT, FALSE, "pertainsTo/subjectFindingComment/text"},
    {ISO_FIELD_TECHNICIAN, TRUE, "secondaryPerformer/seriesPerformer/assignedPerson/name"},
    {ISO_FIELD_DEVICE_MAKER, TRUE, AUTHOR "/manufacturerOrganization/name"},
    {ISO_FIELD_DEVICE_MODEL, TRUE, DEVICE "/manufacturerModelName"},
    {ISO_FIELD_DEVICE_SERIAL, TRUE, DEVICE "/id", "extension"},
    {ISO_FIELD_DEVICE_SERIAL, TRUE, DEVICE "/SerialNumber"},
    {ISO_FIELD_DEVICE_SERIAL, TRUE, AUTHOR "/id", "extension"},
    {ISO_FIELD_COUNT},
};

const IsoAecgObservation iso_aecg_observations[] = {
    {ISO_FIELD_HEIGHT_CM, "8302-2", "cm"},
    {ISO_FIELD_WEIGHT_KG, "29463-7", "kg"},
    {ISO_FIELD_SYSTOLIC_MMHG, "8480-6", "mm[Hg]"},
    {ISO_FIELD_DIASTOLIC_MMHG, "8462-4", "mm[Hg]"},
    {ISO_FIELD_COUNT},
};

const IsoAecgTerm iso_aecg_terms[] = {
    {ISO_FIELD_SEX, "male", "M"},         {ISO_FIELD_SEX, "female", "F"},
    {ISO_FIELD_SEX, "unspecified", "UN"}, {ISO_FIELD_RACE, "caucasian", "2106-3"},
    {ISO_FIELD_RACE, "black", "2054-5"},  {ISO_FIELD_RACE, "asian", "2028-9"},
    {ISO_FIELD_AGE_UNIT, "years", "a"},   {ISO_FIELD_AGE_UNIT, "months", "mo"},
    {ISO_FIELD_AGE_UNIT, "weeks", "wk"},  {ISO_FIELD_AGE_UNIT, "days", "d"},
    {ISO_FIELD_AGE_UNIT, "hours", "h"},   {ISO_FIELD_COUNT},
};

char *iso_aecg_own_field_code(IsoField field)
{
    g_autofree char *key = g_ascii_strup(iso_field_info(field)->key, -1);
    return g_strconcat(ISO_AECG_OWN_PREFIX, key, NULL);
}

const char *iso_aecg_filter_name(IsoField field)
{
    if (field == ISO_FIELD_LOW_PASS_HZ)
        return "LOW_PASS";
    return field == ISO_FIELD_HIGH_PASS_HZ ? "HIGH_PASS" : NULL;
}

char *iso_aecg_read_place(const xmlNode *node, const char *attribute)
{
    return attribute ? g_strdup(iso_xml_attribute(node, attribute))
                     : iso_xml_join_parts(node, NULL);
}
