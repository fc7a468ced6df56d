#include "analysis/waves/measure.h"

#include <glib/gi18n.h>
#include <string.h>

#include "analysis/waves/findings.h"
#include "analysis/waves/intervals.h"
#include "analysis/waves/reader-bounds.h"

#define STRIP_US (10 * ISO_SECOND)
/* Carts store a little more than 10 s; such a record is measured whole. */
#define SHORT_RECORD_US (12 * ISO_SECOND)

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

IsoStrip *iso_strip_measure(const IsoRecord *record, const IsoRhythm *rhythm, IsoSpan span,
                            const IsoJob *job, GError **error)
{
    g_auto(IsoPassage) passage = {0};
    if (!iso_job_step(job, 0, error) || !iso_passage_read(&passage, record, rhythm, span, error) ||
        !iso_job_step(job, 0.7, error))
        return NULL;

    IsoStrip *strip = g_atomic_rc_box_new0(IsoStrip);
    strip->span = span;
    strip->waves = g_array_ref(passage.delineation.waves);
    strip->typical = iso_typical_beat_new(record, &passage);
    double bounds_ms[ISO_BOUND_COUNT] = {NAN, NAN, NAN, NAN, NAN};
    if (strip->typical) {
        strip->median = iso_typical_beat_get_voltages(strip->typical);
        memcpy(bounds_ms, strip->typical->bounds_ms, sizeof bounds_ms);
    }
    double rr_ms = iso_passage_mean_rr_ms(&passage);
    strip->machine = iso_measure_between(strip->typical, rr_ms, bounds_ms, strip->placed_by_reader);
    if (strip->typical)
        iso_reader_bounds_read(record->review, strip, bounds_ms, strip->placed_by_reader);
    strip->reviewed =
        iso_measure_between(strip->typical, rr_ms, bounds_ms, strip->placed_by_reader);
    strip->findings = iso_propose_findings(record, &passage, strip);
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

gboolean iso_strip_is_edited(const IsoStrip *strip)
{
    for (int bound = 0; bound < ISO_BOUND_COUNT; bound++) {
        if (strip->placed_by_reader[bound])
            return TRUE;
    }
    return FALSE;
}

char *iso_strip_describe_source(const IsoRecord *record, const IsoStrip *strip)
{
    guint beats = strip->typical ? strip->typical->shapes->beats_used : 0;
    if (record->duration_us <= SHORT_RECORD_US)
        return g_strdup_printf(ngettext("Median of %u beat", "Median of %u beats", beats), beats);
    g_autofree char *start = iso_record_format_time(record, strip->span.start_us);
    return g_strdup_printf(ngettext("Median of %u beat in the 10 s from %s",
                                    "Median of %u beats in the 10 s from %s", beats),
                           beats, start);
}
