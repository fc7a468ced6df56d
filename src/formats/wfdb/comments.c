#include "formats/wfdb/comments.h"

/* "<key>: value" with a field's key, or "Age: 64 Sex: F". A value runs to the end of its line,
 * except for the keys that PhysioNet strings together. In the second form, which prose can
 * resemble, it is one word and an optional unit of age. There the sex may follow other words,
 * unless they name somebody else, as in "Fetal sex". */
#define OTHERS "fetal|foetal|fetus|foetus|baby|twin|mother|maternal|partner|donor|baby's|mother's"
#define TAGGED                                                                                     \
    "(?|<(?<key>age|sex|diagnoses)>:\\s*(?<value>.*?)\\s*(?=<[a-z_]+>:|$)"                         \
    "|<(?<key>[a-z_]+)>:\\s*(?<value>.*))"
#define PLAIN                                                                                      \
    "(?:^|(?<=\\S)(?<!" OTHERS ")(?=\\s++sex))"                                                    \
    "\\s*(?<key>age|sex|gender):\\s*(?<value>[^\\s,;]+)"                                           \
    "(?:\\s+(?<unit>years?|months?|weeks?|days?|hours?)\\b)?"
/* The MIT-BIH databases: age, sex, then the numbers of the tape and the recorder. */
#define MIT_BIH "^\\s*(-?\\d+|\\?+) ([MF]) (?=\\d+ \\S+ x\\d$)"

typedef struct {
    GRegex *tagged;
    GRegex *plain;
    GRegex *mit_bih;
} Patterns;

static gpointer compile_patterns(gpointer data)
{
    static Patterns patterns;
    patterns.tagged = g_regex_new(TAGGED, G_REGEX_CASELESS, 0, NULL);
    patterns.plain = g_regex_new(PLAIN, G_REGEX_CASELESS, 0, NULL);
    patterns.mit_bih = g_regex_new(MIT_BIH, 0, 0, NULL);
    return &patterns;
}

static gboolean set_field(IsoPatient *patient, IsoField field, const char *value)
{
    g_autofree char *lower = g_ascii_strdown(value, -1);
    if (field == ISO_FIELD_SEX)
        value = g_str_equal(lower, "m") ? "male" : g_str_equal(lower, "f") ? "female" : lower;
    if (field == ISO_FIELD_COUNT || *value == '\0' || g_str_equal(lower, "(none)"))
        return FALSE;

    /* A field of several lines has a comment for each. */
    const char *before = iso_patient_get(patient, field);
    g_autofree char *joined = before && iso_field_info(field)->type == ISO_VALUE_LIST
                                  ? g_strconcat(before, "\n", value, NULL)
                                  : g_strdup(value);
    return iso_patient_set(patient, field, joined, NULL);
}

static gboolean take_statement(const GMatchInfo *match, GString *rest, gpointer patient)
{
    g_autofree char *spelt = g_match_info_fetch_named(match, "key");
    g_autofree char *key = g_ascii_strdown(spelt, -1);
    g_autofree char *value = g_match_info_fetch_named(match, "value");
    g_autofree char *unit = g_match_info_fetch_named(match, "unit");
    IsoField field = g_str_equal(key, "gender")        ? ISO_FIELD_SEX
                     : g_str_equal(key, "medications") ? ISO_FIELD_DRUGS
                                                       : iso_field_from_key(key);
    /* PTB-XL hides an age above 89 as 300 years. */
    gboolean is_hidden = field == ISO_FIELD_AGE && g_str_equal(value, "300") && !(unit && *unit) &&
                         !strchr(g_match_info_get_string(match), '<');
    if (is_hidden || !set_field(patient, field, value)) {
        g_autofree char *whole = g_match_info_fetch(match, 0);
        g_string_append(rest, whole);
    } else if (unit) {
        set_field(patient, ISO_FIELD_AGE_UNIT, unit);
    }
    return FALSE;
}

static gboolean take_mit_bih(const GMatchInfo *match, GString *rest, gpointer patient)
{
    g_autofree char *age = g_match_info_fetch(match, 1);
    g_autofree char *sex = g_match_info_fetch(match, 2);
    set_field(patient, ISO_FIELD_AGE, age);
    set_field(patient, ISO_FIELD_SEX, sex);
    g_string_append_c(rest, ' ');
    return FALSE;
}

static char *take_statements(const char *comment, IsoPatient *patient)
{
    static GOnce once = G_ONCE_INIT;
    const Patterns *patterns = g_once(&once, compile_patterns, NULL);
    const GRegex *pattern = strstr(comment, ">:")  ? patterns->tagged
                            : strchr(comment, ':') ? patterns->plain
                                                   : patterns->mit_bih;
    char *rest = g_regex_replace_eval(pattern, comment, -1, 0, 0,
                                      pattern == patterns->mit_bih ? take_mit_bih : take_statement,
                                      patient, NULL);
    return rest ? rest : g_strdup(comment);
}

GPtrArray *iso_wfdb_comments_read(const GPtrArray *comments, IsoPatient *patient)
{
    GPtrArray *others = g_ptr_array_new_with_free_func(g_free);
    for (guint i = 0; i < comments->len; i++) {
        char *rest = g_strchomp(take_statements(comments->pdata[i], patient));
        if (*rest)
            g_ptr_array_add(others, rest);
        else
            g_free(rest);
    }
    return others;
}

static void append_field(GString *out, const IsoPatient *patient, IsoField field)
{
    const char *value = iso_patient_get(patient, field);
    if (field == ISO_FIELD_SEX)
        value = g_str_equal(value, "male") ? "M" : g_str_equal(value, "female") ? "F" : value;
    g_auto(GStrv) lines = g_strsplit(value, "\n", -1);
    for (char **line = lines; *line; line++)
        g_string_append_printf(out, "# <%s>: %s\n", iso_field_info(field)->key, *line);
}

void iso_wfdb_comments_append(GString *out, const GPtrArray *own, const IsoPatient *patient)
{
    g_autoptr(IsoPatient) stated = iso_patient_new();
    g_autoptr(GPtrArray) others = own ? iso_wfdb_comments_read(own, stated) : NULL;
    gboolean own_hold = TRUE;
    for (IsoField field = 0; field < ISO_FIELD_COUNT; field++)
        if (iso_patient_get(stated, field) && !iso_patient_field_equal(stated, patient, field))
            own_hold = FALSE;

    const GPtrArray *kept = own_hold ? own : others;
    for (guint i = 0; kept && i < kept->len; i++)
        g_string_append_printf(out, "#%s\n", (const char *)kept->pdata[i]);
    for (IsoField field = 0; field < ISO_FIELD_COUNT; field++)
        if (iso_patient_get(patient, field) && !(own_hold && iso_patient_get(stated, field)))
            append_field(out, patient, field);
}
