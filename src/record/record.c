#include "record/record.h"

#include <glib/gi18n.h>

/* A damaged file can give a warning for each of its parts; nobody reads more than this many. */
#define MAX_WARNINGS 200
/* No QRS complex survives a lower rate. */
#define LOWEST_ECG_RATE_HZ 40

static void clear_detail(gpointer data)
{
    IsoDetail *detail = data;
    g_free(detail->group);
    g_free(detail->name);
    g_free(detail->value);
}

IsoRecord *iso_record_new(const char *format)
{
    IsoRecord *record = g_atomic_rc_box_new0(IsoRecord);
    record->format = format;
    record->files = g_ptr_array_new_with_free_func(g_free);
    record->channels = g_ptr_array_new_with_free_func((GDestroyNotify)iso_channel_unref);
    record->gaps = g_array_new(FALSE, FALSE, sizeof(IsoSpan));
    record->annotation_sets =
        g_ptr_array_new_with_free_func((GDestroyNotify)iso_annotation_set_free);
    record->stored_patient = iso_patient_new();
    record->warnings = g_ptr_array_new_with_free_func(g_free);
    record->details = g_array_new(FALSE, FALSE, sizeof(IsoDetail));
    g_array_set_clear_func(record->details, clear_detail);
    return record;
}

IsoRecord *iso_record_ref(const IsoRecord *record)
{
    return g_atomic_rc_box_acquire((IsoRecord *)record);
}

static void clear_record(gpointer data)
{
    IsoRecord *record = data;
    g_clear_pointer(&record->review, iso_review_unref);
    if (record->base) {
        iso_record_unref(record->base);
        return;
    }
    /* Sample sources may point into the native data, so they go first. */
    g_ptr_array_unref(record->channels);
    if (record->free_native)
        record->free_native(record->native);
    g_array_unref(record->details);
    g_ptr_array_unref(record->warnings);
    g_clear_pointer(&record->stored_report, iso_report_unref);
    g_clear_pointer(&record->stored_measurements, iso_measurements_unref);
    g_clear_pointer(&record->stored_median, iso_median_beat_unref);
    iso_patient_unref(record->stored_patient);
    g_ptr_array_unref(record->annotation_sets);
    g_array_unref(record->gaps);
    g_ptr_array_unref(record->files);
    g_free(record->path);
}

void iso_record_unref(IsoRecord *record)
{
    g_atomic_rc_box_release_full(record, clear_record);
}

void iso_record_add_channel(IsoRecord *record, IsoChannel *channel)
{
    g_ptr_array_add(record->channels, channel);
}

void iso_record_add_annotation_set(IsoRecord *record, IsoAnnotationSet *set)
{
    g_ptr_array_add(record->annotation_sets, set);
}

void iso_record_warn(IsoRecord *record, const char *format, ...)
{
    if (record->warnings->len > MAX_WARNINGS)
        return;
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *text = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    g_autofree char *warning = record->warnings->len < MAX_WARNINGS
                                   ? g_utf8_make_valid(text, -1)
                                   : g_strdup(_("Further warnings are left out."));
    if (!g_ptr_array_find_with_equal_func(record->warnings, warning, g_str_equal, NULL))
        g_ptr_array_add(record->warnings, g_steal_pointer(&warning));
}

void iso_record_add_detail(IsoRecord *record, const char *group, const char *name,
                           const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *value = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    IsoDetail detail = {g_utf8_make_valid(group, -1), g_utf8_make_valid(name, -1),
                        g_utf8_make_valid(value, -1)};
    g_array_append_val(record->details, detail);
}

void iso_record_store_field(IsoRecord *record, IsoField field, const char *text)
{
    if (!iso_patient_set(record->stored_patient, field, text, NULL))
        iso_record_warn(record, _("%s: the file's value “%s” is not valid and is left out."),
                        _(iso_field_info(field)->label), text);
}

IsoRecord *iso_record_with_review(const IsoRecord *record, IsoReview *review)
{
    IsoRecord *reviewed = g_atomic_rc_box_dup(sizeof *record, (IsoRecord *)record);
    reviewed->base = iso_record_ref(record->base ? record->base : record);
    reviewed->review = iso_review_ref(review);
    return reviewed;
}

const IsoPatient *iso_record_get_patient(const IsoRecord *record)
{
    return record->review ? record->review->patient : record->stored_patient;
}

const IsoReport *iso_record_get_report(const IsoRecord *record)
{
    return record->review->report ? record->review->report : record->stored_report;
}

const IsoChannel *iso_record_get_channel(const IsoRecord *record, guint index)
{
    g_assert(index < record->channels->len);
    return record->channels->pdata[index];
}

guint iso_record_count_stored_channels(const IsoRecord *record)
{
    guint count = 0;
    while (count < record->channels->len && !iso_record_get_channel(record, count)->derived)
        count++;
    return count;
}

int iso_record_find_lead(const IsoRecord *record, IsoLead lead)
{
    for (guint i = 0; i < record->channels->len; i++)
        if (iso_record_get_channel(record, i)->lead == lead)
            return (int)i;
    return -1;
}

static void list_channels_of_kind(const IsoRecord *record, IsoSignalKind kind, GArray *indices)
{
    guint stored = iso_record_count_stored_channels(record);
    for (guint i = 0; i < stored; i++) {
        const IsoChannel *channel = iso_record_get_channel(record, i);
        /* A stream's channels are described before they have any source of samples. */
        gboolean awaited = !channel->read && !record->path;
        gboolean other_unit = channel->calibrated && !iso_channel_is_voltage(channel);
        if (channel->kind == kind && (channel->length > 0 || awaited) &&
            channel->rate_hz >= LOWEST_ECG_RATE_HZ && (kind == ISO_SIGNAL_ECG || !other_unit))
            g_array_append_val(indices, i);
    }
}

GArray *iso_record_list_ecg_channels(const IsoRecord *record)
{
    GArray *indices = g_array_new(FALSE, FALSE, sizeof(guint));
    list_channels_of_kind(record, ISO_SIGNAL_ECG, indices);
    if (indices->len == 0)
        list_channels_of_kind(record, ISO_SIGNAL_UNKNOWN, indices);
    return indices;
}

const IsoAnnotationSet *iso_record_find_annotation_set(const IsoRecord *record, const char *name)
{
    for (guint i = 0; i < record->annotation_sets->len; i++) {
        const IsoAnnotationSet *set = record->annotation_sets->pdata[i];
        if (g_ascii_strcasecmp(set->name, name) == 0)
            return set;
    }
    return NULL;
}

char *iso_record_format_time(const IsoRecord *record, IsoTime time_us)
{
    gint64 clock_us = 0;
    gboolean has_clock = iso_patient_get_clock(iso_record_get_patient(record), &clock_us);
    gint64 seconds = MAX(clock_us + time_us, 0) / ISO_SECOND;
    long long hours = seconds / 3600;
    return g_strdup_printf(has_clock ? "%02lld:%02d:%02d" : "%lld:%02d:%02d",
                           has_clock ? hours % 24 : hours, (int)(seconds / 60 % 60),
                           (int)(seconds % 60));
}
