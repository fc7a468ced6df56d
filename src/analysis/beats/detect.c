#include "analysis/beats/detect.h"

#include "analysis/beats/classic.h"
#include "base/error.h"

#include <glib/gi18n.h>

enum {
    CHUNK_TICKS = 300 * ISO_TICKS_PER_S,
    MARGIN_TICKS = 10 * ISO_TICKS_PER_S,
};

static const char *const detector_keys[ISO_DETECTOR_COUNT] = {"multilead", "pan-tompkins",
                                                              "moving-average"};

const char *iso_detector_key(IsoDetector detector)
{
    g_return_val_if_fail(detector < ISO_DETECTOR_COUNT, NULL);
    return detector_keys[detector];
}

IsoDetector iso_detector_from_key(const char *key)
{
    IsoDetector detector = 0;
    while (detector < ISO_DETECTOR_COUNT && g_strcmp0(key, detector_keys[detector]) != 0)
        detector++;
    return detector;
}

gboolean iso_detect_beats(const IsoRecord *record, IsoDetector detector, int channel,
                          IsoRhythm *rhythm, const IsoJob *job, GError **error)
{
    g_autoptr(GArray) indices = iso_record_list_ecg_channels(record);
    if (channel >= (int)record->channels->len)
        return iso_fail(error, ISO_ERROR_INVALID, _("There is no channel %d."), channel);
    if (channel < 0 && indices->len == 0)
        return iso_fail(error, ISO_ERROR_UNAVAILABLE, _("The recording has no ECG lead."));
    if (channel < 0)
        channel = iso_record_find_lead(record, ISO_LEAD_II);
    if (channel < 0)
        channel = (int)g_array_index(indices, guint, 0);
    g_autoptr(GPtrArray) channels = g_ptr_array_new();
    g_ptr_array_add(channels, record->channels->pdata[channel]);

    g_autoptr(GArray) beats = iso_beats_new();
    gint64 length = record->duration_us / ISO_TICK_US;
    for (gint64 start = 0; start < length; start += CHUNK_TICKS) {
        gint64 first = MAX(0, start - MARGIN_TICKS);
        gint64 end = MIN(length, start + CHUNK_TICKS + MARGIN_TICKS);
        g_autoptr(IsoExcerpt) excerpt =
            iso_excerpt_read(channels, first, (int)(end - first), error);
        if (!excerpt || !iso_job_step(job, (double)start / (double)length, error))
            return FALSE;
        g_autoptr(GArray) ticks = detector == ISO_DETECTOR_MOVING_AVERAGE
                                      ? iso_moving_average_find(excerpt, 0)
                                      : iso_pan_tompkins_find(excerpt, 0);
        for (guint i = 0; i < ticks->len; i++) {
            gint64 tick = first + g_array_index(ticks, int, i);
            IsoBeat beat = {tick * ISO_TICK_US, 0, ISO_BEAT_NORMAL, ISO_ORIGIN_ANALYSIS};
            if (tick >= start && tick < start + CHUNK_TICKS)
                g_array_append_val(beats, beat);
        }
    }
    rhythm->beats = g_steal_pointer(&beats);
    rhythm->unreadable = g_array_new(FALSE, FALSE, sizeof(IsoSpan));
    g_array_append_vals(rhythm->unreadable, record->gaps->data, record->gaps->len);
    return TRUE;
}
