#include "analysis/episodes/tally.h"

#include "analysis/episodes/verdicts.h"

#define MINUTE_US (60 * ISO_SECOND)
#define HOUR_US (60 * MINUTE_US)
#define LONGEST_EMPTY_END_US (10 * ISO_SECOND)
/* Enough for a 4K screen. */
#define MOST_TREND_STEPS 3000
/* Minutes would be too coarse for a short recording. */
#define FINE_TREND_BELOW_US (3 * HOUR_US)
#define FINE_STEP_US (10 * ISO_SECOND)

typedef struct {
    const IsoHolter *holter;
    GArray *af;
    GArray *marked_noise;
    GArray *not_slowest;
    GArray *not_fastest;
    guint next_beat;
    guint next_episode;
} Counter;

static void count_class(const Counter *counter, const IsoBeat *beat, IsoTally *tally)
{
    tally->beats++;
    /* The detector's beats there are gone, but those of a relabelled template or a file are not. */
    if (iso_spans_overlap(counter->marked_noise, beat->time_us, beat->time_us))
        return;
    tally->ventricular += beat->label == ISO_BEAT_VENTRICULAR;
    tally->fusion += beat->label == ISO_BEAT_FUSION;
    tally->unknown += beat->label == ISO_BEAT_UNKNOWN;
    tally->supraventricular +=
        beat->label == ISO_BEAT_SUPRAVENTRICULAR &&
        !iso_spans_overlap(counter->af, beat->time_us - 1, beat->time_us + 1);
}

static void count_rate(const Counter *counter, guint beat, IsoTally *tally)
{
    const IsoRrSeries *intervals = &counter->holter->intervals;
    float rate_bpm = (float)iso_rr_series_rate_bpm(intervals, beat);
    if (isnan(rate_bpm))
        return;

    IsoTime from_us = intervals->beats[beat - ISO_RATE_INTERVALS].time_us;
    IsoTime to_us = intervals->beats[beat].time_us;
    if (!(rate_bpm >= tally->slowest_bpm) &&
        !iso_spans_overlap(counter->not_slowest, from_us, to_us))
        tally->slowest_bpm = rate_bpm;
    if (!(rate_bpm <= tally->fastest_bpm) &&
        !iso_spans_overlap(counter->not_fastest, from_us, to_us))
        tally->fastest_bpm = rate_bpm;
}

static void count_beats(Counter *counter, IsoTime end_us, IsoTally *tally)
{
    const IsoRrSeries *intervals = &counter->holter->intervals;
    guint i = counter->next_beat;

    for (; i < intervals->count && intervals->beats[i].time_us < end_us; i++) {
        count_class(counter, &intervals->beats[i], tally);
        count_rate(counter, i, tally);
    }
    tally->mean_bpm = iso_rr_series_mean_bpm(intervals, counter->next_beat, i);
    counter->next_beat = i;
}

static void count_episodes(Counter *counter, IsoTime end_us, IsoTally *tally)
{
    const GArray *episodes = counter->holter->episodes;

    for (; counter->next_episode < episodes->len; counter->next_episode++) {
        const IsoEpisode *episode = &g_array_index(episodes, IsoEpisode, counter->next_episode);
        if (episode->span.start_us >= end_us)
            break;
        tally->episodes[episode->kind] += episode->verdict != ISO_VERDICT_REJECTED;
    }
}

static GArray *join_spans(const GArray *a, const GArray *b)
{
    GArray *both = g_array_new(FALSE, FALSE, sizeof(IsoSpan));
    g_array_append_vals(both, a->data, a->len);
    g_array_append_vals(both, b->data, b->len);
    iso_spans_normalise(both);
    return both;
}

/* Annotations may cover only part of a recording: a long start or end without beats was not read.
 */
static GArray *list_unread(const IsoHolter *holter)
{
    const IsoRrSeries *intervals = &holter->intervals;
    IsoTime duration_us = holter->record->duration_us;
    IsoTime first_us = intervals->count > 0 ? intervals->beats[0].time_us : duration_us;
    IsoTime last_us = intervals->count > 0 ? intervals->beats[intervals->count - 1].time_us : 0;
    const IsoSpan ends[] = {{0, first_us}, {last_us, duration_us}};
    g_autoptr(GArray) empty = g_array_new(FALSE, FALSE, sizeof(IsoSpan));

    for (gsize i = 0; i < G_N_ELEMENTS(ends); i++) {
        if (ends[i].end_us - ends[i].start_us > LONGEST_EMPTY_END_US)
            g_array_append_vals(empty, &ends[i], 1);
    }
    return join_spans(intervals->rhythm.unreadable, empty);
}

/* The first step is shorter by `phase_us`. */
static GArray *tally_steps(const IsoHolter *holter, IsoTime step_us, IsoTime phase_us)
{
    const IsoReview *review = holter->record->review;
    g_autoptr(GArray) unreadable = list_unread(holter);
    IsoTime duration_us = holter->record->duration_us;
    g_autoptr(GArray) af = iso_episodes_list_spans(holter->episodes, ISO_EPISODE_AF);
    g_autoptr(GArray) af_or_unreadable = join_spans(af, unreadable);
    g_autoptr(GArray) not_slowest = iso_review_list_rejected(review, ISO_EPISODE_SLOWEST);
    g_autoptr(GArray) not_fastest = iso_review_list_rejected(review, ISO_EPISODE_FASTEST);
    g_autoptr(GArray) marked_noise = iso_review_list_noise(review);
    Counter counter = {holter, af, marked_noise, not_slowest, not_fastest};
    GArray *tallies = g_array_new(FALSE, FALSE, sizeof(IsoTally));

    for (IsoTime at_us = -phase_us; at_us < duration_us || tallies->len == 0; at_us += step_us) {
        IsoSpan span = {MAX(at_us, 0), MIN(at_us + step_us, duration_us)};
        IsoTally tally = {span, .slowest_bpm = NAN, .fastest_bpm = NAN};
        IsoTime unreadable_us = iso_spans_cover_us(unreadable, span);
        /* A recording of marks alone ends on its last beat, which must count too. */
        IsoTime end_us = span.end_us < duration_us ? span.end_us : G_MAXINT64;

        tally.readable_us = span.end_us - span.start_us - unreadable_us;
        tally.af_us = iso_spans_cover_us(af_or_unreadable, span) - unreadable_us;
        count_beats(&counter, end_us, &tally);
        count_episodes(&counter, end_us, &tally);
        g_array_append_val(tallies, tally);
    }
    return tallies;
}

GArray *iso_tally_trend(const IsoHolter *holter)
{
    IsoTime duration_us = holter->record->duration_us;
    IsoTime step_us = MINUTE_US * (duration_us / (MOST_TREND_STEPS * MINUTE_US) + 1);
    return tally_steps(holter, duration_us < FINE_TREND_BELOW_US ? FINE_STEP_US : step_us, 0);
}

GArray *iso_tally_hours(const IsoHolter *holter)
{
    gint64 clock_us;
    if (!iso_patient_get_clock(iso_record_get_patient(holter->record), &clock_us))
        clock_us = 0;
    return tally_steps(holter, HOUR_US, clock_us % HOUR_US);
}

IsoTally iso_tally_whole(const IsoHolter *holter)
{
    g_autoptr(GArray) tallies = tally_steps(holter, holter->record->duration_us + 1, 0);
    return g_array_index(tallies, IsoTally, 0);
}

double iso_tally_af_percent(const IsoTally *tally)
{
    return tally->readable_us > 0 ? 100.0 * (double)tally->af_us / (double)tally->readable_us : NAN;
}
