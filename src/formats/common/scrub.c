#include "formats/common/scrub.h"

/* A shorter value, as the ID "1", would match the names of leads. */
#define SHORTEST_BYTES 3
/* As a word by itself a name may be shorter, but an ID must not pass for a measurement. */
#define SHORTEST_NAME_BYTES 2
#define SHORTEST_ID_BYTES 4
#define DATES "\\d{1,4}[-./](?:\\d{1,2}|[a-z]{3})[-./]\\d{2,4}|(?:19|20)\\d\\d[01]\\d[0-3]\\d"
#define LABELS "^(?:\\([A-Z][A-Z0-9]{0,4}|Sleep stage (?:[1-4WR?]|N[1-3]?)|Lights (?:on|off))$"

/* Searched for word by word in statements. */
static const IsoField WORDED[] = {
    ISO_FIELD_LAST_NAME,  ISO_FIELD_FIRST_NAME,          ISO_FIELD_SECOND_LAST_NAME,
    ISO_FIELD_ID,         ISO_FIELD_REFERRING_PHYSICIAN, ISO_FIELD_CONFIRMING_PHYSICIAN,
    ISO_FIELD_TECHNICIAN,
};

static void append_value(IsoPatient *patient, IsoField field, const char *separator,
                         const char *value)
{
    const char *old = iso_patient_get(patient, field);
    g_autofree char *both = g_strconcat(old ? old : "", separator, value, NULL);
    iso_patient_set(patient, field, both, NULL);
}

/* A field holds one value, so the words join its own, and both values become lines of free text,
 * which are searched for whole. */
static void add_other_value(IsoPatient *identity, IsoField field, const char *value)
{
    const char *own = iso_patient_get(identity, field);
    if (!value || g_strcmp0(own, value) == 0)
        return;
    append_value(identity, ISO_FIELD_FREE_TEXT, "\n", own);
    append_value(identity, ISO_FIELD_FREE_TEXT, "\n", value);
    for (gsize i = 0; i < G_N_ELEMENTS(WORDED); i++)
        if (WORDED[i] == field)
            append_value(identity, field, " ", value);
}

IsoPatient *iso_scrub_gather_identity(const IsoRecord *record)
{
    IsoPatient *identity = iso_patient_copy(record->stored_patient);
    /* A diagnosis that the reader added to the history must stay in the statements. */
    for (IsoField field = 0; field < ISO_FIELD_COUNT; field++)
        if (iso_field_info(field)->identifying && iso_field_info(field)->type != ISO_VALUE_LIST)
            add_other_value(identity, field, iso_patient_get(record->review->patient, field));
    const IsoReport *reports[] = {record->stored_report, record->review->report};
    for (gsize i = 0; i < G_N_ELEMENTS(reports); i++)
        if (reports[i])
            add_other_value(identity, ISO_FIELD_CONFIRMING_PHYSICIAN, reports[i]->confirmed_by);
    return identity;
}

static int compare_longer_first(gconstpointer a, gconstpointer b)
{
    return (int)strlen(*(const char *const *)b) - (int)strlen(*(const char *const *)a);
}

static gboolean is_name(IsoField field)
{
    return field == ISO_FIELD_LAST_NAME || field == ISO_FIELD_FIRST_NAME ||
           field == ISO_FIELD_SECOND_LAST_NAME;
}

/* Text that cannot be searched goes whole. */
static char *strike_out(const char *pattern, const char *text)
{
    g_autoptr(GRegex) regex = g_regex_new(pattern, G_REGEX_CASELESS, 0, NULL);
    char *struck = regex ? g_regex_replace_literal(regex, text, -1, 0, "X", 0, NULL) : NULL;
    return struck ? struck : g_strdup("X");
}

char *iso_scrub_text(const char *text, const IsoPatient *patient)
{
    g_autoptr(GPtrArray) values = g_ptr_array_new_with_free_func(g_free);
    for (IsoField field = 0; field < ISO_FIELD_COUNT; field++) {
        const char *value = iso_patient_get(patient, field);
        if (!value || !iso_field_info(field)->identifying)
            continue;
        g_auto(GStrv) parts = g_strsplit_set(value, is_name(field) ? " ,-_" : "\n", -1);
        for (char **part = parts; *part; part++)
            if (strlen(*part) >= SHORTEST_BYTES)
                g_ptr_array_add(values, g_regex_escape_string(*part, -1));
    }
    /* The first alternative that matches is taken, and "Ann" would leave the rest of "Annika". */
    g_ptr_array_sort(values, compare_longer_first);
    g_autoptr(GString) pattern = g_string_new(DATES);
    for (guint i = 0; i < values->len; i++)
        g_string_append_printf(pattern, "|%s", (const char *)values->pdata[i]);
    return strike_out(pattern->str, text);
}

/* The words of the patient's and the staff's names and of the ID, escaped. */
static GPtrArray *list_words(const IsoPatient *patient)
{
    GPtrArray *words = g_ptr_array_new_null_terminated(1, g_free, TRUE);
    for (gsize i = 0; i < G_N_ELEMENTS(WORDED); i++) {
        const char *value = iso_patient_get(patient, WORDED[i]);
        gsize shortest = WORDED[i] == ISO_FIELD_ID ? SHORTEST_ID_BYTES : SHORTEST_NAME_BYTES;
        g_auto(GStrv) split = g_strsplit_set(value ? value : "", " ,.-_/^", -1);
        for (char **word = split; *word; word++)
            if (strlen(*word) >= shortest)
                g_ptr_array_add(words, g_regex_escape_string(*word, -1));
    }
    return words;
}

char *iso_scrub_prose(const char *text, const IsoPatient *patient)
{
    if (!text)
        return NULL;
    g_autofree char *scrubbed = iso_scrub_text(text, patient);
    g_autoptr(GPtrArray) words = list_words(patient);
    if (words->len == 0)
        return g_steal_pointer(&scrubbed);
    g_autofree char *any = g_strjoinv("|", (char **)words->pdata);
    g_autofree char *pattern = g_strdup_printf("(?<![\\pL\\pN])(?:%s)(?![\\pL\\pN])", any);
    return strike_out(pattern, scrubbed);
}

void iso_scrub_fields(IsoPatient *patient, const IsoPatient *stored)
{
    for (IsoField field = 0; field < ISO_FIELD_COUNT; field++) {
        if (iso_field_info(field)->type != ISO_VALUE_TEXT || iso_field_info(field)->identifying)
            continue;
        g_autofree char *text = iso_scrub_prose(iso_patient_get(patient, field), stored);
        iso_patient_set(patient, field, text, NULL);
    }
}

static gpointer compile_labels(gpointer data)
{
    return g_regex_new(LABELS, 0, 0, NULL);
}

gboolean iso_scrub_is_label(const char *text, const IsoPatient *patient)
{
    static GOnce labels = G_ONCE_INIT;
    if (!g_regex_match(g_once(&labels, compile_labels, NULL), text, 0, NULL))
        return FALSE;
    for (IsoField field = 0; field < ISO_FIELD_COUNT; field++) {
        const char *value = iso_patient_get(patient, field);
        if (!value || !iso_field_info(field)->identifying)
            continue;
        g_auto(GStrv) lines = g_strsplit(value, "\n", field == ISO_FIELD_FREE_TEXT ? -1 : 1);
        for (char **line = lines; *line; line++)
            if (g_ascii_strcasecmp(*line, text + 1) == 0)
                return FALSE;
    }
    return TRUE;
}
