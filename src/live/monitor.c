#include "live/monitor.h"

#define KEPT_S 64
/* Of each lead; bounds the memory whatever rate a peer claims. */
#define MOST_KEPT_SAMPLES (1 << 20)
#define HIGHEST_ANALYSED_RATE_HZ 32000
/* Leads arrive block by block. One that lags by more than this is taken to have dropped out. */
#define LONGEST_LAG_S 3
#define STEP_S 0.2
#define KEPT_BEATS 512

typedef struct {
    guint channel;
    gint32 *ring;
    gint64 end; /* samples before this have come, or are lost */
} Lead;

struct IsoMonitor {
    IsoRecord *described;
    double rate_hz;
    gint64 capacity;
    guint lead_count;
    guint sent_count;
    gboolean analysed;
    IsoAlertFunc raised;
    gpointer data;
    GThread *thread;

    GMutex mutex; /* held only to copy, and guards the rest */
    GCond wake;
    Lead leads[ISO_MONITOR_MAX_LEADS];
    /* The first sample that came, or -1. What a sender had before that is no loss of signal, so
     * the analysis and the alerts count from here. */
    gint64 origin;
    GArray *beats;
    IsoAlerts alerts;
    IsoDetector detector;
    gboolean finishing;
};

static gint64 common_end(const IsoMonitor *monitor)
{
    gint64 least = G_MAXINT64;
    gint64 most = 0;
    for (guint i = 0; i < monitor->lead_count; i++) {
        least = MIN(least, monitor->leads[i].end);
        most = MAX(most, monitor->leads[i].end);
    }
    return MAX(least, most - (gint64)(LONGEST_LAG_S * monitor->rate_hz));
}

static gint32 sample_at(const IsoMonitor *monitor, guint index, gint64 position)
{
    const Lead *lead = &monitor->leads[index];
    return position < lead->end && position >= lead->end - monitor->capacity
               ? lead->ring[position % monitor->capacity]
               : ISO_SAMPLE_INVALID;
}

void iso_monitor_add_block(IsoMonitor *monitor, const IsoBlock *block, const gint32 *samples)
{
    for (guint i = 0; i < monitor->lead_count; i++) {
        Lead *lead = &monitor->leads[i];
        if (lead->channel != block->channel)
            continue;
        g_mutex_lock(&monitor->mutex);
        if (monitor->origin < 0)
            monitor->origin = block->first;
        gint64 end = block->first + block->count;
        for (gint64 at = MAX(lead->end, end - monitor->capacity); at < end; at++)
            lead->ring[at % monitor->capacity] =
                at < block->first ? ISO_SAMPLE_INVALID : samples[at - block->first];
        lead->end = end;
        g_cond_signal(&monitor->wake);
        g_mutex_unlock(&monitor->mutex);
    }
}

typedef struct {
    gint64 position;
    gint64 skipped;
    gint64 count;
    gint32 *frames;
    IsoDetector detector;
} Step;

/* Waits for frames; FALSE at the end. */
static gboolean take_step(IsoMonitor *monitor, Step *step, gint64 most)
{
    g_mutex_lock(&monitor->mutex);
    while (common_end(monitor) <= MAX(step->position, monitor->origin) && !monitor->finishing)
        g_cond_wait(&monitor->wake, &monitor->mutex);
    step->position = MAX(step->position, monitor->origin);
    gint64 end = MAX(common_end(monitor), step->position);
    step->skipped = MAX(end - monitor->capacity - step->position, 0);
    step->position += step->skipped;
    step->count = MIN(end - step->position, most);
    for (gint64 i = 0; i < step->count; i++)
        for (guint lead = 0; lead < monitor->lead_count; lead++)
            step->frames[i * monitor->lead_count + lead] =
                sample_at(monitor, lead, step->position + i);
    step->position += step->count;
    step->detector = monitor->detector;
    g_mutex_unlock(&monitor->mutex);
    return step->count > 0;
}

static void publish(IsoMonitor *monitor, GArray *beats, IsoBeatStreamState state)
{
    g_mutex_lock(&monitor->mutex);
    guint begun = iso_alerts_update(&monitor->alerts, beats, state);
    IsoTime origin_us = iso_time_from_s((double)MAX(monitor->origin, 0) / monitor->rate_hz);
    for (guint i = 0; i < beats->len; i++)
        g_array_index(beats, IsoBeat, i).time_us += origin_us;
    g_array_append_vals(monitor->beats, beats->data, beats->len);
    if (monitor->beats->len > KEPT_BEATS)
        g_array_remove_range(monitor->beats, 0, monitor->beats->len - KEPT_BEATS);
    g_mutex_unlock(&monitor->mutex);
    g_array_set_size(beats, 0);
    for (IsoAlertKind kind = 0; kind < ISO_ALERT_COUNT; kind++)
        if (begun >> kind & 1)
            monitor->raised(monitor->data, kind, origin_us + state.settled_us);
}

static gpointer analyse(gpointer data)
{
    IsoMonitor *monitor = data;
    gint64 most = (gint64)(STEP_S * monitor->rate_hz);
    g_autofree gint32 *frames = g_new(gint32, most * monitor->lead_count);
    g_autoptr(GArray) beats = iso_beats_new();
    IsoDetector detector = ISO_DETECTOR_MULTILEAD;
    g_autoptr(IsoBeatStream) stream =
        iso_beat_stream_new(detector, monitor->rate_hz, (int)monitor->lead_count);
    for (Step step = {.frames = frames}; take_step(monitor, &step, most);) {
        if (step.detector != detector)
            iso_beat_stream_set_detector(stream, detector = step.detector);
        if (step.skipped > 0)
            iso_beat_stream_skip(stream, step.skipped, beats);
        iso_beat_stream_push(stream, frames, step.count, beats);
        publish(monitor, beats, iso_beat_stream_get_state(stream));
    }
    iso_beat_stream_finish(stream, beats);
    publish(monitor, beats, iso_beat_stream_get_state(stream));
    return NULL;
}

/* Lead II first, as it shows rhythm best. Without an ECG, the first channel is only drawn. */
static void choose_leads(IsoMonitor *monitor)
{
    g_autoptr(GArray) channels = iso_record_list_ecg_channels(monitor->described);
    monitor->analysed = channels->len > 0;
    if (!monitor->analysed)
        g_array_append_vals(channels, &(guint){0}, 1);
    monitor->sent_count = channels->len;
    for (int pass = 0; pass < 2; pass++) {
        for (guint i = 0; i < channels->len && monitor->lead_count < ISO_MONITOR_MAX_LEADS; i++) {
            guint index = g_array_index(channels, guint, i);
            const IsoChannel *channel = iso_record_get_channel(monitor->described, index);
            if ((channel->lead == ISO_LEAD_II) != (pass == 0) ||
                (monitor->lead_count > 0 && channel->rate_hz != monitor->rate_hz))
                continue;
            monitor->rate_hz = channel->rate_hz;
            monitor->leads[monitor->lead_count++].channel = index;
        }
    }
    monitor->analysed &=
        monitor->rate_hz * STEP_S >= 1 && monitor->rate_hz <= HIGHEST_ANALYSED_RATE_HZ;
}

IsoMonitor *iso_monitor_new(const IsoRecord *described, IsoDetector detector, IsoAlertLimits limits,
                            IsoAlertFunc raised, gpointer data)
{
    IsoMonitor *monitor = g_new(IsoMonitor, 1);
    *monitor = (IsoMonitor){.described = iso_record_ref(described),
                            .raised = raised,
                            .data = data,
                            .origin = -1,
                            .beats = iso_beats_new(),
                            .alerts.limits = limits,
                            .detector = detector};
    g_mutex_init(&monitor->mutex);
    g_cond_init(&monitor->wake);
    choose_leads(monitor);
    monitor->capacity = (gint64)fmin(KEPT_S * monitor->rate_hz + 1, MOST_KEPT_SAMPLES);
    for (guint i = 0; i < monitor->lead_count; i++)
        monitor->leads[i].ring = g_new(gint32, monitor->capacity);
    if (monitor->analysed)
        monitor->thread = g_thread_new("isoline-monitor", analyse, monitor);
    return monitor;
}

void iso_monitor_finish(IsoMonitor *monitor)
{
    g_mutex_lock(&monitor->mutex);
    monitor->finishing = TRUE;
    g_cond_signal(&monitor->wake);
    g_mutex_unlock(&monitor->mutex);
    if (monitor->thread)
        g_thread_join(g_steal_pointer(&monitor->thread));
}

void iso_monitor_free(IsoMonitor *monitor)
{
    iso_monitor_finish(monitor);
    for (guint i = 0; i < monitor->lead_count; i++)
        g_free(monitor->leads[i].ring);
    g_array_unref(monitor->beats);
    iso_record_unref(monitor->described);
    g_cond_clear(&monitor->wake);
    g_mutex_clear(&monitor->mutex);
    g_free(monitor);
}

void iso_monitor_configure(IsoMonitor *monitor, IsoDetector detector, IsoAlertLimits limits)
{
    g_mutex_lock(&monitor->mutex);
    monitor->detector = detector;
    monitor->alerts.limits = limits;
    g_mutex_unlock(&monitor->mutex);
}

void iso_monitor_look(IsoMonitor *monitor, double seconds, IsoMonitorView *view)
{
    *view = (IsoMonitorView){.lead_count = monitor->lead_count,
                             .sent_count = monitor->sent_count,
                             .analysed = monitor->analysed};
    g_mutex_lock(&monitor->mutex);
    gint64 end = common_end(monitor);
    view->count = MIN(end, MIN(monitor->capacity, (gint64)(seconds * monitor->rate_hz)));
    view->first = end - view->count;
    view->values = g_new(float, MAX(view->count * view->lead_count, 1));
    for (guint lead = 0; lead < view->lead_count; lead++) {
        const IsoChannel *channel =
            iso_record_get_channel(monitor->described, monitor->leads[lead].channel);
        view->leads[lead] = channel;
        for (gint64 i = 0; i < view->count; i++) {
            gint32 sample = sample_at(monitor, lead, view->first + i);
            view->values[lead * view->count + i] =
                sample == ISO_SAMPLE_INVALID ? NAN
                                             : (float)((sample - channel->zero) * channel->scale);
        }
    }
    view->end_us = iso_time_from_s((double)end / monitor->rate_hz);
    view->beats = g_array_copy(monitor->beats);
    view->alerts = monitor->alerts;
    g_mutex_unlock(&monitor->mutex);
}

void iso_monitor_view_clear(IsoMonitorView *view)
{
    g_clear_pointer(&view->beats, g_array_unref);
    g_free(view->values);
    *view = (IsoMonitorView){0};
}
