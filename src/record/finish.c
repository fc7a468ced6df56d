/* The one check of what any reader returned. */
#include <glib/gi18n.h>

#include "base/error.h"
#include "record/derived-leads.h"

/* Keeps every value finite as a float. */
#define LARGEST_SCALE 1e20
#define LARGEST_ZERO 1e15

static gboolean check_runs(const IsoChannel *channel, GError **error)
{
    gint64 end = 0;
    for (guint i = 0; i < iso_channel_count_runs(channel); i++) {
        IsoRun run = iso_channel_get_run(channel, i);
        if (run.first < end || run.count < 0 || run.count > channel->length - run.first ||
            run.start_us < 0 || run.start_us > ISO_MAX_DURATION_US)
            return iso_fail(error, ISO_ERROR_DAMAGED,
                            _("The parts of channel “%s” overlap or are out of order."),
                            channel->name);
        end = run.first + run.count;
    }
    return TRUE;
}

static gboolean check_channel(IsoRecord *record, IsoChannel *channel, GError **error)
{
    if (!(channel->rate_hz > 0 && channel->rate_hz <= ISO_MAX_RATE_HZ))
        return iso_fail(error, ISO_ERROR_DAMAGED, _("Channel “%s” has a sampling rate of %g Hz."),
                        channel->name, channel->rate_hz);
    IsoTime duration_us = iso_channel_time_of(channel, channel->length);
    if (channel->length < 0 || duration_us > ISO_MAX_DURATION_US)
        return iso_fail(error, ISO_ERROR_LIMIT, _("Channel “%s” is longer than 400 days."),
                        channel->name);
    if (!(fabs(channel->scale) > 1 / LARGEST_SCALE && fabs(channel->scale) < LARGEST_SCALE &&
          fabs(channel->zero) < LARGEST_ZERO)) {
        iso_record_warn(record, _("Channel “%s” has no usable scale and is uncalibrated."),
                        channel->name);
        iso_channel_set_scale(channel, 1, 0, "");
    }
    record->duration_us = MAX(record->duration_us, duration_us);
    return check_runs(channel, error);
}

static void finish_annotations(IsoRecord *record)
{
    gboolean marks_set_duration = record->channels->len == 0;
    for (guint i = 0; i < record->annotation_sets->len; i++) {
        GArray *items = ((IsoAnnotationSet *)record->annotation_sets->pdata[i])->items;
        iso_annotations_sort(items);
        for (guint n = 0; n < items->len && marks_set_duration; n++) {
            const IsoAnnotation *item = &g_array_index(items, IsoAnnotation, n);
            IsoTime end_us = MIN(item->time_us, ISO_MAX_DURATION_US) +
                             CLAMP(item->duration_us, 1, ISO_MAX_DURATION_US);
            record->duration_us = MAX(record->duration_us, end_us);
        }
    }
    record->duration_us = CLAMP(record->duration_us, 0, ISO_MAX_DURATION_US);
}

static void find_gaps(IsoRecord *record)
{
    g_autoptr(GArray) recorded = g_array_new(FALSE, FALSE, sizeof(IsoSpan));
    double fastest_hz = 0;
    for (guint i = 0; i < record->channels->len; i++) {
        const IsoChannel *channel = iso_record_get_channel(record, i);
        fastest_hz = MAX(fastest_hz, channel->rate_hz);
        for (guint n = 0; n < iso_channel_count_runs(channel); n++) {
            IsoRun run = iso_channel_get_run(channel, n);
            IsoSpan span = {run.start_us, run.start_us + iso_channel_time_of(channel, run.count)};
            g_array_append_val(recorded, span);
        }
    }
    if (recorded->len == 0)
        return;
    IsoSpan end = {record->duration_us, record->duration_us + 1};
    g_array_append_val(recorded, end);
    iso_spans_normalise(recorded);

    /* Less than one sample is rounding, not a gap. */
    IsoTime shortest_us = MAX(iso_time_from_s(0.75 / fastest_hz), 2);
    IsoTime covered_us = 0;
    for (guint i = 0; i < recorded->len; i++) {
        IsoSpan span = g_array_index(recorded, IsoSpan, i);
        IsoSpan gap = {covered_us, span.start_us};
        if (gap.end_us - gap.start_us >= shortest_us)
            g_array_append_val(record->gaps, gap);
        covered_us = span.end_us;
    }
}

gboolean iso_record_finish(IsoRecord *record, GError **error)
{
    g_return_val_if_fail(!record->review, FALSE);
    if (record->channels->len > ISO_MAX_CHANNELS)
        return iso_fail(error, ISO_ERROR_LIMIT, _("The record has %u channels; the limit is %d."),
                        record->channels->len, ISO_MAX_CHANNELS);
    for (guint i = 0; i < record->channels->len; i++)
        if (!check_channel(record, record->channels->pdata[i], error))
            return FALSE;
    finish_annotations(record);
    find_gaps(record);
    iso_add_derived_leads(record);
    record->review = iso_review_new(record->stored_patient);
    return TRUE;
}
