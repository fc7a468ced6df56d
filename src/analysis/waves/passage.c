#include "analysis/waves/passage.h"

#include "analysis/waves/artefacts.h"
#include "analysis/waves/series.h"

/* Context on either side, so that the first and last beats are seen with their waves. */
#define MARGIN_US (1200 * ISO_MILLISECOND)

static void add_overlapping(GArray *spans, const GArray *candidates, IsoSpan within)
{
    if (!iso_spans_overlap(candidates, within.start_us, within.end_us))
        return;
    for (guint i = 0; i < candidates->len; i++) {
        IsoSpan span = g_array_index(candidates, IsoSpan, i);
        if (span.end_us > within.start_us && span.start_us < within.end_us)
            g_array_append_val(spans, span);
    }
}

static void blank_flat_leads(const IsoRecord *record, IsoClip *clip)
{
    for (guint lead = 0; lead < clip->lead_count; lead++) {
        float *values = iso_clip_lead(clip, lead);
        if (!iso_channel_is_voltage(iso_record_get_channel(record, clip->channels[lead])) ||
            1000 * iso_series_range(values, clip->length, 0, G_MAXINT) >= ISO_FLAT_LEAD_UV)
            continue;
        for (int n = 0; n < clip->length; n++)
            values[n] = NAN;
    }
}

static GArray *list_usable_beats(const IsoPassage *passage, const GArray *beats, IsoSpan span)
{
    GArray *usable = iso_beats_new();
    guint end = iso_beats_lower_bound(beats, span.end_us);
    for (guint i = iso_beats_lower_bound(beats, span.start_us); i < end; i++) {
        IsoBeat beat = g_array_index(beats, IsoBeat, i);
        if (!iso_spans_overlap(passage->unusable, beat.time_us, beat.time_us + 1))
            g_array_append_val(usable, beat);
    }
    return usable;
}

gboolean iso_passage_read(IsoPassage *passage, const IsoRecord *record, const IsoRhythm *rhythm,
                          IsoSpan span, GError **error)
{
    IsoSpan context = {MAX(span.start_us - MARGIN_US, 0),
                       MIN(span.end_us + MARGIN_US, record->duration_us)};
    *passage = (IsoPassage){.clip = iso_clip_read(record, context, error)};
    if (!passage->clip)
        return FALSE;

    passage->unusable = g_array_new(FALSE, FALSE, sizeof(IsoSpan));
    add_overlapping(passage->unusable, rhythm->unreadable, context);
    add_overlapping(passage->unusable, record->gaps, context);
    iso_remove_calibration_pulses(passage->clip, passage->unusable);
    iso_spans_normalise(passage->unusable);
    iso_clip_blank(passage->clip, passage->unusable);
    passage->spikes = iso_remove_spikes(passage->clip);
    blank_flat_leads(record, passage->clip);

    g_autoptr(GArray) around = list_usable_beats(passage, rhythm->beats, context);
    passage->beats = list_usable_beats(passage, rhythm->beats, span);
    iso_delineate(passage->clip, around, span, &passage->delineation);
    return TRUE;
}

void iso_passage_clear(IsoPassage *passage)
{
    g_clear_pointer(&passage->clip, iso_clip_free);
    g_clear_pointer(&passage->unusable, g_array_unref);
    g_clear_pointer(&passage->spikes, g_array_unref);
    g_clear_pointer(&passage->beats, g_array_unref);
    iso_delineation_clear(&passage->delineation);
}

double iso_passage_rr_ms(const IsoPassage *passage, guint index)
{
    if (index == 0)
        return NAN;
    IsoTime from_us = g_array_index(passage->beats, IsoBeat, index - 1).time_us;
    IsoTime to_us = g_array_index(passage->beats, IsoBeat, index).time_us;
    if (to_us <= from_us || iso_spans_overlap(passage->unusable, from_us, to_us))
        return NAN;
    return 1000 * iso_time_to_s(to_us - from_us);
}

double iso_passage_mean_rr_ms(const IsoPassage *passage)
{
    double sum_ms = 0;
    int count = 0;
    for (guint i = 1; i < passage->beats->len; i++) {
        double rr_ms = iso_passage_rr_ms(passage, i);
        if (!isnan(rr_ms)) {
            sum_ms += rr_ms;
            count++;
        }
    }
    return count > 0 ? sum_ms / count : NAN;
}
