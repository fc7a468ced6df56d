#include "formats/edf/identity.h"

#include "formats/common/calendar.h"

#define UNKNOWN "X"
#define UNKNOWN_DATE "01.01.85"
#define UNKNOWN_TIME "00.00.00"
/* Two-digit years run from here for a century. */
#define FIRST_YEAR 1985
/* Day 0 of spreadsheets and Delphi, which programs write for want of a date. */
#define PLACEHOLDER_BIRTH "1899-12-30"
/* A longer ID leaves no room for a name. */
#define MAX_ID_WIDTH 40
#define MAX_RECORDING_SUBFIELD_WIDTH 18

/* Up to `count` words; the last has the rest of the text. */
static GStrv split_words(const char *text, guint count)
{
    g_autoptr(GStrvBuilder) words = g_strv_builder_new();
    for (guint i = 1; *text; i++) {
        gsize length = i < count ? strcspn(text, " ") : strlen(text);
        g_autofree char *word = g_strndup(text, length);
        g_strv_builder_add(words, word);
        text += length + strspn(text + length, " ");
    }
    return g_strv_builder_end(words);
}

static void set_subfield(IsoPatient *patient, IsoField field, char *word)
{
    /* An underscore stands for a blank, but in an ID it is more often itself. */
    if (field != ISO_FIELD_ID)
        g_strstrip(g_strdelimit(word, "_", ' '));
    if (!g_str_equal(word, UNKNOWN))
        iso_patient_set(patient, field, word, NULL);
}

static void read_patient(IsoEdfIdentity *identity, const char *text)
{
    g_auto(GStrv) words = split_words(text, 5);
    guint count = g_strv_length(words);
    g_autofree char *birth = count >= 3 ? iso_calendar_parse_date(words[2]) : NULL;
    if (count < 3 || strlen(words[1]) != 1 || !strchr("MFXmfx", words[1][0]) ||
        !(birth || g_str_equal(words[2], UNKNOWN))) {
        if (!g_str_equal(text, "dd-MMM-yyyy") && text[strspn(text, "X ")] != '\0')
            iso_patient_set(identity->patient, ISO_FIELD_FREE_TEXT, text, NULL);
        return;
    }

    set_subfield(identity->patient, ISO_FIELD_ID, words[0]);
    char sex = g_ascii_toupper(words[1][0]);
    if (sex != 'X')
        iso_patient_set(identity->patient, ISO_FIELD_SEX, sex == 'M' ? "male" : "female", NULL);
    if (birth && !g_str_equal(birth, PLACEHOLDER_BIRTH))
        iso_patient_set(identity->patient, ISO_FIELD_BIRTH_DATE, birth, NULL);
    if (count == 3)
        return;
    /* Without a comma nothing says which part of a name is which. */
    g_auto(GStrv) names = g_strsplit(words[3], ",", 2);
    set_subfield(identity->patient, ISO_FIELD_LAST_NAME, names[0]);
    if (names[1])
        set_subfield(identity->patient, ISO_FIELD_FIRST_NAME, names[1]);
    identity->patient_rest = g_strdup(words[4]);
    identity->patient_conforms = TRUE;
}

/* Bittium's recorders write "SER=1621280_DEVTYPE=Faros180_TZ=+0200". */
static char *find_setting(const char *text, const char *key)
{
    const char *found = strstr(text, key);
    return found ? g_strndup(found + strlen(key), strcspn(found + strlen(key), "_ ")) : NULL;
}

static void read_settings(IsoPatient *patient, const char *text)
{
    g_autofree char *model = find_setting(text, "DEVTYPE=");
    g_autofree char *serial = find_setting(text, "SER=");
    g_autofree char *zone = find_setting(text, "TZ=");
    gint64 hhmm;
    if (model)
        iso_patient_set(patient, ISO_FIELD_DEVICE_MODEL, model, NULL);
    if (serial)
        iso_patient_set(patient, ISO_FIELD_DEVICE_SERIAL, serial, NULL);
    if (zone && strlen(zone) == 5 && g_ascii_string_to_signed(zone, 10, -1400, 1400, &hhmm, NULL)) {
        g_autofree char *minutes = g_strdup_printf("%d", (int)(hhmm / 100 * 60 + hhmm % 100));
        iso_patient_set(patient, ISO_FIELD_UTC_OFFSET_MIN, minutes, NULL);
    }
}

/* Returns the date that follows "Startdate", or NULL. */
static char *read_recording(IsoEdfIdentity *identity, const char *text)
{
    g_auto(GStrv) words = split_words(text, 6);
    guint count = g_strv_length(words);
    if (count < 2 || !g_str_equal(words[0], "Startdate")) {
        identity->recording_rest = count > 0 ? g_strdup(text) : NULL;
        return NULL;
    }
    char *date = iso_calendar_parse_date(words[1]);
    /* The equipment's code is often that of one recorder, which anonymising has to remove. */
    gboolean is_serial = count > 4 && g_regex_match_simple("[0-9]{4}", words[4], 0, 0);
    const IsoField subfields[] = {ISO_FIELD_SEQUENCE_NUMBER, ISO_FIELD_TECHNICIAN,
                                  is_serial ? ISO_FIELD_DEVICE_SERIAL : ISO_FIELD_DEVICE_MODEL};
    for (guint i = 2; i < MIN(count, 5); i++)
        set_subfield(identity->patient, subfields[i - 2], words[i]);
    read_settings(identity->patient, text);
    identity->recording_rest = count == 6 ? g_strdup(words[5]) : NULL;
    identity->recording_conforms = count >= 5 && (date || g_str_equal(words[1], UNKNOWN));
    return date;
}

/* "dd.mm.yy" or "hh.mm.ss", with any separator. After 2084 the year is the letters "yy". */
static gboolean parse_triple(const char *text, int parts[3])
{
    g_auto(GStrv) words = g_strsplit_set(text, ".:/-,", 3);
    if (g_strv_length(words) != 3)
        return FALSE;
    for (int i = 0; i < 3; i++) {
        guint64 value;
        if (!g_ascii_string_to_unsigned(g_strstrip(words[i]), 10, 0, 99, &value, NULL))
            return FALSE;
        parts[i] = value;
    }
    return TRUE;
}

static void read_start(IsoEdfIdentity *identity, const IsoEdfHeader *header, const char *long_date)
{
    const char *date_text = header->fields[ISO_EDF_DATE];
    const char *time_text = header->fields[ISO_EDF_TIME];
    int parts[3];
    g_autofree char *short_date = NULL;
    gboolean no_date = g_str_equal(date_text, UNKNOWN_DATE) || g_str_equal(date_text, "00.00.00");
    if (!no_date && parse_triple(date_text, parts))
        short_date = iso_calendar_format_date(
            FIRST_YEAR + (parts[2] + 100 - FIRST_YEAR % 100) % 100, parts[1], parts[0]);
    const char *date = long_date ? long_date : short_date;
    if (date)
        iso_patient_set(identity->patient, ISO_FIELD_RECORDING_DATE, date, NULL);
    /* The two may differ in the century. */
    identity->start_in_doubt =
        (!date && !no_date) || (short_date && !g_str_equal(date + 2, short_date + 2));

    if (!date && g_str_equal(time_text, UNKNOWN_TIME))
        return;
    g_autofree char *time = parse_triple(time_text, parts)
                                ? g_strdup_printf("%02d:%02d:%02d", parts[0], parts[1], parts[2])
                                : NULL;
    if (!time || !iso_patient_set(identity->patient, ISO_FIELD_RECORDING_TIME, time, NULL))
        identity->start_in_doubt = TRUE;
}

void iso_edf_identity_read(IsoEdfIdentity *identity, const IsoEdfHeader *header)
{
    *identity = (IsoEdfIdentity){iso_patient_new()};
    read_patient(identity, header->fields[ISO_EDF_PATIENT]);
    g_autofree char *long_date = read_recording(identity, header->fields[ISO_EDF_RECORDING]);
    read_start(identity, header, long_date);
}

void iso_edf_identity_clear(IsoEdfIdentity *identity)
{
    g_clear_pointer(&identity->patient, iso_patient_unref);
    g_clear_pointer(&identity->patient_rest, g_free);
    g_clear_pointer(&identity->recording_rest, g_free);
}

char *iso_edf_to_ascii(const char *text)
{
    g_autoptr(GString) spelt = g_string_new(text);
    g_string_replace(spelt, "\u00b5", "u", 0);
    g_string_replace(spelt, "\u03bc", "u", 0);
    g_string_replace(spelt, "\u00b0", "deg", 0);
    g_string_replace(spelt, "\u03a9", "Ohm", 0);
    char *ascii = g_str_to_ascii(spelt->str, "C");
    for (char *at = ascii; *at; at++)
        if (!g_ascii_isprint(*at))
            *at = ' ';
    return ascii;
}

/* A value that ASCII cannot spell is unknown, rather than a row of question marks. */
static char *format_subfield(const IsoPatient *patient, IsoField field, gsize width)
{
    const char *value = iso_patient_get(patient, field);
    g_autofree char *ascii = value ? iso_edf_to_ascii(value) : NULL;
    if (!ascii || !*ascii || (strchr(ascii, '?') && !strchr(value, '?')))
        return g_strdup(UNKNOWN);
    return g_strdelimit(g_strndup(ascii, width), " ", '_');
}

static char *format_date(const IsoPatient *patient, IsoField field)
{
    GDate date;
    if (!iso_patient_get_date(patient, field, &date))
        return g_strdup(UNKNOWN);
    return g_strdup_printf("%02d-%s-%04d", g_date_get_day(&date),
                           iso_calendar_month_name(g_date_get_month(&date)),
                           g_date_get_year(&date));
}

char *iso_edf_format_patient(const IsoPatient *patient)
{
    const char *sex = iso_patient_get(patient, ISO_FIELD_SEX);
    g_autofree char *id = format_subfield(patient, ISO_FIELD_ID, MAX_ID_WIDTH);
    g_autofree char *birth = format_date(patient, ISO_FIELD_BIRTH_DATE);
    g_autofree char *last = format_subfield(patient, ISO_FIELD_LAST_NAME, ISO_EDF_TEXT_WIDTH);
    g_autofree char *first = format_subfield(patient, ISO_FIELD_FIRST_NAME, ISO_EDF_TEXT_WIDTH);
    const char *letter = g_strcmp0(sex, "male") == 0     ? "M"
                         : g_strcmp0(sex, "female") == 0 ? "F"
                                                         : UNKNOWN;
    GString *text = g_string_new(NULL);
    g_string_printf(text, "%s %s %s %s", id, letter, birth, last);
    if (!g_str_equal(first, UNKNOWN))
        g_string_append_printf(text, ",_%s", first);
    return g_string_free(g_string_truncate(text, ISO_EDF_TEXT_WIDTH), FALSE);
}

char *iso_edf_format_recording(const IsoPatient *patient)
{
    const gsize width = MAX_RECORDING_SUBFIELD_WIDTH;
    g_autofree char *date = format_date(patient, ISO_FIELD_RECORDING_DATE);
    g_autofree char *code = format_subfield(patient, ISO_FIELD_SEQUENCE_NUMBER, width);
    g_autofree char *technician = format_subfield(patient, ISO_FIELD_TECHNICIAN, width);
    gboolean has_model = iso_patient_get(patient, ISO_FIELD_DEVICE_MODEL) != NULL;
    g_autofree char *device = format_subfield(
        patient, has_model ? ISO_FIELD_DEVICE_MODEL : ISO_FIELD_DEVICE_SERIAL, ISO_EDF_TEXT_WIDTH);
    GString *text = g_string_new(NULL);
    g_string_printf(text, "Startdate %s %s %s %s", date, code, technician, device);
    return g_string_free(g_string_truncate(text, ISO_EDF_TEXT_WIDTH), FALSE);
}

void iso_edf_set_start(IsoEdfHeader *header, const IsoPatient *patient)
{
    GDate date;
    const char *time = iso_patient_get(patient, ISO_FIELD_RECORDING_TIME);
    header->fields[ISO_EDF_DATE] =
        iso_patient_get_date(patient, ISO_FIELD_RECORDING_DATE, &date)
            ? g_strdup_printf("%02d.%02d.%02d", g_date_get_day(&date), g_date_get_month(&date),
                              g_date_get_year(&date) % 100)
            : g_strdup(UNKNOWN_DATE);
    header->fields[ISO_EDF_TIME] =
        g_strdelimit(g_strndup(time ? time : UNKNOWN_TIME, strlen(UNKNOWN_TIME)), ":", '.');
}
