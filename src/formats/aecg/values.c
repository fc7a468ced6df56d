#include "formats/aecg/values.h"

#include "base/text.h"
#include "formats/text/units.h"

enum {
    DATE_DIGITS = 8,
    SECOND_DIGITS = 14,
    FIRST_YEAR = 1800, /* earlier ones are placeholders */
    LARGEST_ZONE_HOURS = 14,
};

static int take_digits(const char *text, int count)
{
    int number = 0;
    for (int i = 0; i < count; i++)
        number = number * 10 + (text[i] - '0');
    return number;
}

/* Also takes "2002-11-22T09:10:00", which some writers put in place of HL7's form. */
static char *remove_separators(const char *text)
{
    GString *bare = g_string_new(NULL);
    gboolean dashed = g_pattern_match_simple("?\?\?\?-?\?-?\?*", text);

    for (gsize i = 0; text[i]; i++) {
        if (!strchr("T: ", text[i]) && !(dashed && (i == 4 || i == 7)))
            g_string_append_c(bare, text[i]);
    }
    return g_string_free(bare, FALSE);
}

static void parse_zone(const char *text, IsoStamp *stamp)
{
    gsize digits = *text == '+' || *text == '-' ? strspn(text + 1, "0123456789") : 0;

    stamp->has_zone = *text == 'Z';
    if ((digits == 2 || digits == 4) && take_digits(text + 1, 2) <= LARGEST_ZONE_HOURS) {
        int minutes = 60 * take_digits(text + 1, 2) + take_digits(text + 3, (int)digits - 2);
        stamp->zone_min = *text == '-' ? -minutes : minutes;
        stamp->has_zone = TRUE;
    }
}

IsoStamp iso_stamp_parse(const char *text)
{
    g_autofree char *bare = remove_separators(text ? text : "");
    gsize digits = strspn(bare, "0123456789");
    char padded[] = "00000000000000";

    if (digits < DATE_DIGITS || digits > SECOND_DIGITS || digits % 2 != 0)
        return (IsoStamp){0};
    memcpy(padded, bare, digits);

    g_autoptr(GDateTime) time = g_date_time_new_utc(
        take_digits(padded, 4), take_digits(padded + 4, 2), take_digits(padded + 6, 2),
        take_digits(padded + 8, 2), take_digits(padded + 10, 2), take_digits(padded + 12, 2));
    if (!time || g_date_time_get_year(time) < FIRST_YEAR)
        return (IsoStamp){0};

    IsoStamp stamp = {g_date_time_to_unix(time) * ISO_SECOND, TRUE, digits > DATE_DIGITS};
    const char *rest = bare + digits;
    if (*rest == '.') {
        IsoTime place_us = ISO_SECOND;
        for (rest++; g_ascii_isdigit(*rest); rest++) {
            place_us /= 10;
            stamp.local_us += (*rest - '0') * place_us;
        }
    }
    parse_zone(rest, &stamp);
    return stamp;
}

IsoStamp iso_stamp_from_patient(const IsoPatient *patient)
{
    IsoStamp stamp = iso_stamp_parse(iso_patient_get(patient, ISO_FIELD_RECORDING_DATE));
    double zone_min = iso_patient_get_number(patient, ISO_FIELD_UTC_OFFSET_MIN);
    gint64 clock_us;

    if (stamp.has_date && iso_patient_get_clock(patient, &clock_us)) {
        stamp.local_us += clock_us;
        stamp.has_time = TRUE;
        stamp.has_zone = !isnan(zone_min);
        stamp.zone_min = stamp.has_zone ? (int)zone_min : 0;
    }
    return stamp;
}

char *iso_stamp_format_as(IsoStamp stamp, const char *pattern)
{
    g_autoptr(GDateTime) epoch = g_date_time_new_from_unix_utc(0);
    g_autoptr(GDateTime) time = stamp.has_date ? g_date_time_add(epoch, stamp.local_us) : NULL;
    return time ? g_date_time_format(time, pattern) : NULL;
}

char *iso_stamp_format(IsoStamp stamp, IsoTime offset_us)
{
    if (!stamp.has_time)
        return iso_stamp_format_as(stamp, "%Y%m%d");
    stamp.local_us += offset_us;

    g_autofree char *text = iso_stamp_format_as(stamp, "%Y%m%d%H%M%S.%f");
    if (text && g_str_has_suffix(text, "000"))
        text[strlen(text) - 3] = '\0';
    if (!text || !stamp.has_zone)
        return g_steal_pointer(&text);
    return g_strdup_printf("%s%c%02d%02d", text, stamp.zone_min < 0 ? '-' : '+',
                           ABS(stamp.zone_min) / 60, ABS(stamp.zone_min) % 60);
}

IsoTime iso_stamp_difference(IsoStamp later, IsoStamp earlier)
{
    int zones_min = later.has_zone && earlier.has_zone ? later.zone_min - earlier.zone_min : 0;
    return later.local_us - earlier.local_us - 60 * ISO_SECOND * zones_min;
}

double iso_aecg_number(const xmlNode *quantity)
{
    const char *text = iso_xml_attribute(quantity, "value");
    double value;
    return text && iso_parse_number(text, &value) ? value : NAN;
}

double iso_aecg_seconds(const xmlNode *quantity, const char *assumed_unit)
{
    const char *unit = iso_xml_attribute(quantity, "unit");
    double factor = iso_unit_to_seconds(unit ? unit : assumed_unit);
    return factor > 0 ? iso_aecg_number(quantity) * factor : NAN;
}

const char *iso_aecg_code(const xmlNode *node)
{
    const char *code = iso_xml_attribute_at(node, "code", "code");
    return code ? code : "";
}

gboolean iso_aecg_has_code(const xmlNode *node, const char *code)
{
    return g_ascii_strcasecmp(iso_aecg_code(node), code) == 0;
}

xmlNode *iso_aecg_find_coded(const xmlNode *parent, const char *wrapper, const char *name,
                             const char *code)
{
    ISO_XML_FOR_EACH(node, parent, wrapper, name)
    {
        if (iso_aecg_has_code(node, code))
            return node;
    }
    return NULL;
}
