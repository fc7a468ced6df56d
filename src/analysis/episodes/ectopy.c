#include "analysis/episodes/ectopy.h"

/* Three ventricular beats in step make bigeminy or trigeminy. */
#define FEWEST_IN_PATTERN 3

static gboolean is_ventricular(const IsoRrSeries *intervals, guint beat)
{
    return beat < intervals->count && intervals->beats[beat].label == ISO_BEAT_VENTRICULAR;
}

static gboolean follows_on(const IsoRrSeries *intervals, guint beat)
{
    return beat < intervals->count && !isnan(intervals->rr_s[beat]);
}

static void add_beats(const IsoRrSeries *intervals, IsoEpisodeKind kind, guint first, guint last,
                      GArray *episodes)
{
    iso_episodes_add(episodes, kind, intervals->beats[first].time_us,
                     intervals->beats[last].time_us);
}

static void find_runs(const IsoRrSeries *intervals, double fewest, const GArray *af,
                      GArray *episodes)
{
    const IsoBeat *beats = intervals->beats;

    for (guint first = 0, last; first < intervals->count; first = last + 1) {
        char label = beats[first].label;
        last = first;
        while (follows_on(intervals, last + 1) && beats[last + 1].label == label)
            last++;

        guint count = last - first + 1;
        if (label == ISO_BEAT_VENTRICULAR && count == 2)
            add_beats(intervals, ISO_EPISODE_COUPLET, first, last, episodes);
        else if (label == ISO_BEAT_VENTRICULAR && count >= fewest)
            add_beats(intervals, ISO_EPISODE_VENTRICULAR_RUN, first, last, episodes);
        else if (label == ISO_BEAT_SUPRAVENTRICULAR && count >= fewest &&
                 !iso_spans_overlap(af, beats[first].time_us, beats[last].time_us))
            add_beats(intervals, ISO_EPISODE_SUPRAVENTRICULAR_RUN, first, last, episodes);
    }
}

static gboolean is_single(const IsoRrSeries *intervals, guint beat)
{
    return is_ventricular(intervals, beat) && !is_ventricular(intervals, beat + 1) &&
           (beat == 0 || !is_ventricular(intervals, beat - 1));
}

static gboolean repeats_after(const IsoRrSeries *intervals, guint beat, guint period)
{
    for (guint step = 1; step <= period; step++) {
        if (!follows_on(intervals, beat + step))
            return FALSE;
    }
    /* With a period of 2 or 3, the beats between two single ones cannot be ventricular. */
    return is_single(intervals, beat + period);
}

static void find_pattern(const IsoRrSeries *intervals, IsoEpisodeKind kind, guint period,
                         GArray *episodes)
{
    for (guint first = 0, last; first < intervals->count; first = last + 1) {
        last = first;
        if (!is_single(intervals, first))
            continue;
        while (repeats_after(intervals, last, period))
            last += period;
        if ((last - first) / period + 1 >= FEWEST_IN_PATTERN)
            add_beats(intervals, kind, first, last, episodes);
    }
}

void iso_find_ectopic_episodes(const IsoRrSeries *intervals, const IsoLimits *limits,
                               const GArray *af, GArray *episodes)
{
    find_runs(intervals, limits->values[ISO_LIMIT_RUN_BEATS], af, episodes);
    find_pattern(intervals, ISO_EPISODE_BIGEMINY, 2, episodes);
    find_pattern(intervals, ISO_EPISODE_TRIGEMINY, 3, episodes);
}
