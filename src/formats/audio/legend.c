#include "formats/audio/legend.h"

#include <glib/gi18n.h>

#include "base/text.h"

#define VERSION 1
#define FILE_GROUP "Isoline"
#define PATIENT_GROUP "Patient"
#define DIGITS 15
/* The constants of the FNV-1a hash. */
#define HASH_START 2166136261U
#define HASH_FACTOR 16777619U

guint32 iso_legend_fingerprint_start(int nominal_rate_hz, gint64 frames)
{
    const gint32 facts[] = {nominal_rate_hz, (gint32)frames};
    return iso_legend_fingerprint_add(HASH_START, facts, G_N_ELEMENTS(facts));
}

guint32 iso_legend_fingerprint_add(guint32 fingerprint, const gint32 *samples, gint64 count)
{
    for (gint64 i = 0; i < count; i++)
        fingerprint = (fingerprint ^ (guint32)samples[i]) * HASH_FACTOR;
    return fingerprint;
}

static char *name_group(int index)
{
    return g_strdup_printf("Channel %d", index);
}

static void set_number(GKeyFile *legend, const char *group, const char *key, double value)
{
    g_autoptr(GString) text = g_string_new(NULL);
    iso_append_number(text, value, DIGITS);
    g_key_file_set_value(legend, group, key, text->str);
}

static char *format_within(GKeyFile *legend, gsize limit)
{
    gsize size;
    g_autofree char *text = g_key_file_to_data(legend, &size, NULL);
    return size <= limit ? g_steal_pointer(&text) : NULL;
}

char *iso_legend_format(const IsoExcerpt *excerpt, const GArray *fits, guint32 fingerprint,
                        gsize limit, IsoWriteOutcome *outcome)
{
    g_autoptr(GKeyFile) legend = g_key_file_new();
    g_key_file_set_integer(legend, FILE_GROUP, "version", VERSION);
    g_key_file_set_uint64(legend, FILE_GROUP, "fingerprint", fingerprint);
    set_number(legend, FILE_GROUP, "rate_hz", excerpt->frame_rate_hz);
    for (guint i = 0; i < fits->len; i++) {
        const IsoFit *fit = &g_array_index(fits, IsoFit, i);
        const IsoChannel *channel = fit->source->channel;
        g_autofree char *group = name_group(i);
        g_key_file_set_string(legend, group, "name", fit->source->name);
        g_key_file_set_string(legend, group, "unit", channel->calibrated ? channel->unit : "");
        set_number(legend, group, "scale", fit->scale);
        set_number(legend, group, "zero", fit->zero);
        if (fit->has_invalid)
            g_key_file_set_boolean(legend, group, "marks_invalid", TRUE);
    }
    g_autofree char *without_patient = format_within(legend, limit);
    for (IsoField field = 0; field < ISO_FIELD_COUNT; field++)
        if (iso_patient_get(excerpt->patient, field))
            g_key_file_set_string(legend, PATIENT_GROUP, iso_field_info(field)->key,
                                  iso_patient_get(excerpt->patient, field));
    char *whole = format_within(legend, limit);
    if (whole) {
        iso_write_outcome_note(outcome, _("Names, scales and patient data are in the file’s "
                                          "comment, which other programs do not apply."));
        return whole;
    }
    iso_write_outcome_note(outcome, without_patient
                                        ? _("The file has no room for the patient data.")
                                        : _("The file has no room for names, scales and patient "
                                            "data, and will be uncalibrated."));
    return g_steal_pointer(&without_patient);
}

GKeyFile *iso_legend_parse(const char *comment)
{
    g_autoptr(GKeyFile) legend = g_key_file_new();
    if (!comment || !g_str_has_prefix(comment, "[" FILE_GROUP "]") ||
        !g_utf8_validate(comment, -1, NULL) ||
        !g_key_file_load_from_data(legend, comment, strlen(comment), G_KEY_FILE_NONE, NULL) ||
        g_key_file_get_integer(legend, FILE_GROUP, "version", NULL) != VERSION)
        return NULL;
    return g_steal_pointer(&legend);
}

gboolean iso_legend_matches(GKeyFile *legend, guint32 fingerprint)
{
    return g_key_file_get_uint64(legend, FILE_GROUP, "fingerprint", NULL) == fingerprint;
}

void iso_legend_store_patient(GKeyFile *legend, IsoRecord *record)
{
    for (IsoField field = 0; field < ISO_FIELD_COUNT; field++) {
        g_autofree char *value =
            g_key_file_get_string(legend, PATIENT_GROUP, iso_field_info(field)->key, NULL);
        if (value)
            iso_record_store_field(record, field, value);
    }
}

static gboolean get_number(GKeyFile *legend, const char *group, const char *key, double *value)
{
    g_autofree char *text = g_key_file_get_value(legend, group, key, NULL);
    return text && iso_parse_number(text, value);
}

IsoChannel *iso_legend_make_channel(GKeyFile *legend, int index, gboolean *marks_invalid)
{
    g_autofree char *group = name_group(index);
    g_autofree char *name = g_key_file_get_string(legend, group, "name", NULL);
    g_autofree char *unit = g_key_file_get_string(legend, group, "unit", NULL);
    double rate_hz;
    double scale;
    double zero;
    if (!name || !unit || !get_number(legend, FILE_GROUP, "rate_hz", &rate_hz) ||
        !get_number(legend, group, "scale", &scale) || !get_number(legend, group, "zero", &zero))
        return NULL;
    IsoChannel *channel = iso_channel_new(name, rate_hz);
    iso_channel_set_scale(channel, scale, zero, unit);
    *marks_invalid = g_key_file_get_boolean(legend, group, "marks_invalid", NULL);
    return channel;
}
