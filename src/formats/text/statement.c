#include "formats/text/statement.h"

#include "base/text.h"
#include "formats/common/calendar.h"
#include "formats/text/units.h"

#define KEY_ENDS ":=,;\t"

gboolean iso_statement_is_rate_key(const char *key)
{
    return iso_name_has_word(key, "fs samplerate samplingrate samplingfrequency abtastrate "
                                  "abtastfrequenz messrate chantillonnage muestreo") ||
           (iso_name_has_word(key, "sample samples sampling") &&
            iso_name_has_word(key, "rate frequency freq hz")) ||
           g_ascii_strcasecmp(key, "rate") == 0 || g_ascii_strcasecmp(key, "rate_hz") == 0;
}

static gboolean matches(const char *pattern, const char *text)
{
    return g_regex_match_simple(pattern, text, 0, 0);
}

/* "1,024" and "1.024" are a thousand to some and one to others. "512,414" is too fast for the first
 * reading, "25.000" is how programs print 25, and no recorder takes "7.812" thousand samples. */
static gboolean may_be_thousands(const char *number)
{
    if (!matches("^[1-9]\\.[0-9]{3}$", number))
        return matches("^[1-9][0-9]?,[0-9]{3}$", number);
    guint64 whole = 1000 * (guint64)(number[0] - '0') + g_ascii_strtoull(number + 2, NULL, 10);
    return whole % 50 == 0 || whole % 64 == 0;
}

/* 0 unless the value is clearly a number of samples in a second. */
static double parse_rate(const char *key, const char *value)
{
    /* Each column may repeat the rate, as in "500,500". */
    gboolean repeats = matches("^([1-9][0-9]+(?:\\.[0-9]+)?)(?:[,;\\s]+\\1)+$", value);
    gsize length = strspn(value, repeats ? G_CSET_DIGITS "." : G_CSET_DIGITS ".,");
    if (length > 0 && matches("^[eE][+-]?[0-9]", value + length))
        length += 2 + strspn(value + length + 2, G_CSET_DIGITS);

    g_autofree char *number = g_strndup(value, length);
    const char *unit = value + length + strspn(value + length, " ");
    gboolean kilo = iso_name_has_word(key, "khz") || iso_name_has_word(unit, "khz ksps ks");
    double rate_hz = 0;

    /* The second is "1 000", and the third gives the columns different rates. */
    if (!repeats &&
        ((!kilo && may_be_thousands(number)) || matches("^[0-9]{1,2}[^\\w.,][0-9]{3}\\b", value) ||
         matches("^[0-9]+([;\\s]+[0-9]{3,})+$", value)))
        return 0;
    /* An interval, or the heart's rate. */
    if (iso_unit_to_seconds(unit) > 0 || matches("(?i)^(bpm|beats|1? ?/ ?min)", unit))
        return 0;
    if (g_str_has_suffix(number, ","))
        number[length - 1] = '\0';
    iso_parse_number(number, &rate_hz);
    return kilo ? rate_hz * 1000 : rate_hz;
}

static gboolean read_rate(const char *key, const char *value, IsoTable *table)
{
    double rate_hz = parse_rate(key, value);

    if (rate_hz > 0)
        table->rate_hz = rate_hz;
    else if (*value && !table->unclear_rate)
        table->unclear_rate = g_strdup(value);
    return rate_hz > 0;
}

static IsoField find_field(const char *key)
{
    static const struct {
        const char *key;
        IsoField field;
    } spellings[] = {
        {"name", ISO_FIELD_LAST_NAME}, {"patient_name", ISO_FIELD_LAST_NAME},
        {"patient_id", ISO_FIELD_ID},  {"date_of_birth", ISO_FIELD_BIRTH_DATE},
        {"gender", ISO_FIELD_SEX},     {"device", ISO_FIELD_DEVICE_MODEL},
    };
    g_autofree char *plain = g_strdelimit(g_ascii_strdown(key, -1), " ", '_');

    for (gsize i = 0; i < G_N_ELEMENTS(spellings); i++) {
        if (strcmp(plain, spellings[i].key) == 0)
            return spellings[i].field;
    }
    return iso_field_from_key(plain);
}

/* A spreadsheet saves a date in its user's spelling. NULL where day and month could be swapped. */
static char *parse_date(const char *text)
{
    return matches("^(0?[1-9]|1[0-2])[/-][0-9]", text) ? NULL : iso_calendar_parse_date(text);
}

static void store_field(IsoRecord *record, IsoField field, const char *value)
{
    IsoValueType type = iso_field_info(field)->type;
    const char *earlier = iso_patient_get(record->stored_patient, field);
    g_autofree char *text = NULL;

    if (type == ISO_VALUE_DATE)
        text = parse_date(value);
    else if (type == ISO_VALUE_LIST && earlier)
        text = g_strconcat(earlier, "\n", value, NULL);
    iso_record_store_field(record, field, text ? text : value);
}

/* The cell after a key, without the quotes and the empty cells that a spreadsheet adds. */
static char *read_value(const char *text)
{
    g_autoptr(GArray) cells = g_array_new(FALSE, FALSE, sizeof(IsoSlice));
    IsoSlice slice = {text, text + strlen(text)};

    while (slice.end > slice.start && strchr(",;\t", slice.end[-1]))
        slice.end--;
    iso_slice_split(slice, ISO_SEPARATOR_NONE, 1, cells);
    return iso_slice_to_words(g_array_index(cells, IsoSlice, 0));
}

gboolean iso_statement_read(IsoSlice line, IsoTable *table, IsoRecord *record)
{
    g_autofree char *whole = iso_slice_to_text(line);
    g_autoptr(GString) text = g_string_new(whole);
    g_string_replace(text, "\u00a0", " ", 0);

    char *key = text->str + strspn(text->str, "\"#% \t");
    char *rest = key + strcspn(key, KEY_ENDS);
    if (!*rest)
        rest = key + strcspn(key, G_CSET_DIGITS);

    g_autofree char *value = read_value(rest + strspn(rest, KEY_ENDS " "));
    *rest = '\0';
    g_strstrip(g_strdelimit(key, "\"", ' '));
    if (iso_statement_is_rate_key(key))
        return read_rate(key, value, table);
    if (iso_is_unit_key(key)) {
        g_free(table->unit);
        table->unit =
            iso_unit_to_mv(value) > 0 || iso_unit_to_seconds(value) > 0 ? g_strdup(value) : NULL;
    } else if (g_ascii_strcasecmp(key, "lead") == 0 && table->columns->len == 1 && *value &&
               !iso_table_column(table, 0)->name) {
        iso_table_column(table, 0)->name = g_strdup(value);
    } else if (find_field(key) != ISO_FIELD_COUNT && *value) {
        store_field(record, find_field(key), value);
    } else {
        return FALSE;
    }
    return TRUE;
}
