#include "analysis/waves/measure.h"

#include <string.h>

#include "analysis/waves/intervals.h"

#define STRIP_US (10 * ISO_SECOND)
/* Carts store a little more than 10 s; such a record is measured whole. */
#define SHORT_RECORD_US (12 * ISO_SECOND)
/* Context on either side, so that the first and last beats are seen with their waves. */
#define MARGIN_US ISO_SECOND

IsoSpan iso_strip_span_at(const IsoRecord *record, IsoTime view_start_us)
{
    if (record->duration_us <= SHORT_RECORD_US)
        return (IsoSpan){0, record->duration_us};

    IsoTime start_us = CLAMP(view_start_us, 0, record->duration_us - STRIP_US);
    IsoSpan span = {start_us, start_us + STRIP_US};
    IsoTime nearest_us = STRIP_US / 2;
    for (guint i = 0; i < record->review->marks->len; i++) {
        const IsoMark *mark = record->review->marks->pdata[i];
        IsoTime distance_us = ABS(mark->span.start_us - start_us);
        if (mark->kind == ISO_MARK_BOUND && distance_us < nearest_us &&
            mark->span.end_us - mark->span.start_us == STRIP_US) {
            nearest_us = distance_us;
            span = mark->span;
        }
    }
    return span;
}

static gboolean is_readable(const IsoRecord *record, const IsoRhythm *rhythm, IsoTime from_us,
                            IsoTime to_us)
{
    return !iso_spans_overlap(rhythm->unreadable, from_us, to_us) &&
           !iso_spans_overlap(record->gaps, from_us, to_us);
}

static GArray *list_beats(const IsoRecord *record, const IsoRhythm *rhythm, IsoSpan span)
{
    GArray *beats = iso_beats_new();
    guint end = iso_beats_lower_bound(rhythm->beats, span.end_us);
    for (guint i = iso_beats_lower_bound(rhythm->beats, span.start_us); i < end; i++) {
        IsoBeat beat = g_array_index(rhythm->beats, IsoBeat, i);
        if (is_readable(record, rhythm, beat.time_us, beat.time_us + 1))
            g_array_append_val(beats, beat);
    }
    return beats;
}

static double mean_rr_ms(const IsoRecord *record, const IsoRhythm *rhythm, const GArray *beats)
{
    IsoTime sum_us = 0;
    int count = 0;
    for (guint i = 1; i < beats->len; i++) {
        IsoTime from_us = g_array_index(beats, IsoBeat, i - 1).time_us;
        IsoTime to_us = g_array_index(beats, IsoBeat, i).time_us;
        if (to_us > from_us && is_readable(record, rhythm, from_us, to_us)) {
            sum_us += to_us - from_us;
            count++;
        }
    }
    return count > 0 ? 1000 * iso_time_to_s(sum_us) / count : NAN;
}

static void apply_reader_bounds(const IsoRecord *record, IsoStrip *strip, double *bounds_ms)
{
    const IsoMedianBeat *shapes = strip->typical->shapes;
    for (guint i = 0; i < record->review->marks->len; i++) {
        const IsoMark *mark = record->review->marks->pdata[i];
        if (mark->kind != ISO_MARK_BOUND || mark->span.start_us != strip->span.start_us ||
            mark->span.end_us != strip->span.end_us ||
            !(mark->values[0] >= 0 && mark->values[0] < ISO_BOUND_COUNT))
            continue;
        int bound = (int)mark->values[0];
        double at_ms = iso_typical_beat_fiducial_ms(strip->typical) + mark->values[1];
        bounds_ms[bound] = CLAMP(at_ms, 0, 1000 * (shapes->length - 1) / shapes->rate_hz);
        strip->placed_by_reader[bound] = TRUE;
    }
}

IsoStrip *iso_strip_measure(const IsoRecord *record, const IsoRhythm *rhythm, IsoSpan span,
                            const IsoJob *job, GError **error)
{
    IsoSpan context = {MAX(span.start_us - MARGIN_US, 0),
                       MIN(span.end_us + MARGIN_US, record->duration_us)};
    g_autoptr(IsoExcerpt) excerpt = iso_excerpt_read(record, context, error);
    if (!excerpt || !iso_job_step(job, 0.1, error))
        return NULL;
    iso_excerpt_blank(excerpt, rhythm->unreadable);
    g_autoptr(GArray) beats = list_beats(record, rhythm, span);
    double rr_ms = mean_rr_ms(record, rhythm, beats);

    IsoStrip *strip = g_atomic_rc_box_new0(IsoStrip);
    strip->span = span;
    strip->waves = g_array_new(FALSE, FALSE, sizeof(IsoWave));
    strip->typical = iso_typical_beat_new(record, excerpt, beats, rr_ms);
    double bounds_ms[ISO_BOUND_COUNT] = {NAN, NAN, NAN, NAN, NAN};
    if (strip->typical) {
        strip->median = iso_typical_beat_get_voltages(strip->typical);
        memcpy(bounds_ms, strip->typical->bounds_ms, sizeof bounds_ms);
    }
    strip->machine = iso_measure_between(strip->typical, rr_ms, bounds_ms, strip->placed_by_reader);
    if (strip->typical)
        apply_reader_bounds(record, strip, bounds_ms);
    strip->reviewed =
        iso_measure_between(strip->typical, rr_ms, bounds_ms, strip->placed_by_reader);
    strip->findings = iso_report_new();
    return strip;
}

IsoStrip *iso_strip_ref(IsoStrip *strip)
{
    return g_atomic_rc_box_acquire(strip);
}

static void clear_strip(gpointer data)
{
    IsoStrip *strip = data;
    g_array_unref(strip->waves);
    g_clear_pointer(&strip->median, iso_median_beat_unref);
    g_clear_pointer(&strip->typical, iso_typical_beat_free);
    iso_measurements_unref(strip->machine);
    iso_measurements_unref(strip->reviewed);
    iso_report_unref(strip->findings);
}

void iso_strip_unref(IsoStrip *strip)
{
    g_atomic_rc_box_release_full(strip, clear_strip);
}
