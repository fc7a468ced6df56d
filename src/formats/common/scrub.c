#include "formats/common/scrub.h"

/* A shorter value, as the ID "1", would match the names of leads. */
#define SHORTEST_BYTES 3
#define DATES "\\d{1,4}[-./](?:\\d{1,2}|[a-z]{3})[-./]\\d{2,4}|(?:19|20)\\d\\d[01]\\d[0-3]\\d"
#define LABELS "^(?:\\([A-Z][A-Z0-9]{0,4}|Sleep stage (?:[1-4WR?]|N[1-3]?)|Lights (?:on|off))$"

static int compare_longer_first(gconstpointer a, gconstpointer b)
{
    return (int)strlen(*(const char *const *)b) - (int)strlen(*(const char *const *)a);
}

static gboolean is_name(IsoField field)
{
    return field == ISO_FIELD_LAST_NAME || field == ISO_FIELD_FIRST_NAME ||
           field == ISO_FIELD_SECOND_LAST_NAME;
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
