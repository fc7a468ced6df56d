#include "formats/common/scrub.h"

/* A shorter value, as the ID "1", would match the names of leads. */
#define SHORTEST_BYTES 3
#define DATES "\\d{1,4}[-./](?:\\d{1,2}|[a-z]{3})[-./]\\d{2,4}|(?:19|20)\\d\\d[01]\\d[0-3]\\d"
#define LABELS "^(?:\\([A-Z][A-Z0-9]{0,4}|Sleep stage (?:[1-4WR?]|N[1-3]?)|Lights (?:on|off))$"

static void add_alternative(GString *pattern, const char *value)
{
    if (strlen(value) < SHORTEST_BYTES)
        return;
    g_autofree char *escaped = g_regex_escape_string(value, -1);
    g_string_append_printf(pattern, "|%s", escaped);
}

static gboolean is_name(IsoField field)
{
    return field == ISO_FIELD_LAST_NAME || field == ISO_FIELD_FIRST_NAME ||
           field == ISO_FIELD_SECOND_LAST_NAME;
}

char *iso_scrub_text(const char *text, const IsoPatient *patient)
{
    g_autoptr(GString) pattern = g_string_new(DATES);
    for (IsoField field = 0; field < ISO_FIELD_COUNT; field++) {
        const char *value = iso_patient_get(patient, field);
        if (!value || !iso_field_info(field)->identifying)
            continue;
        g_auto(GStrv) parts = g_strsplit_set(value, is_name(field) ? " ,-_" : "\n", -1);
        for (char **part = parts; *part; part++)
            add_alternative(pattern, *part);
    }
    g_autoptr(GRegex) regex = g_regex_new(pattern->str, G_REGEX_CASELESS, 0, NULL);
    char *scrubbed = regex ? g_regex_replace_literal(regex, text, -1, 0, "X", 0, NULL) : NULL;
    return scrubbed ? scrubbed : g_strdup("X");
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
        if (value && iso_field_info(field)->identifying && g_ascii_strcasecmp(value, text + 1) == 0)
            return FALSE;
    }
    return TRUE;
}
