#include "analysis/episodes/rates.h"

/* An episode lasts until the rate is this share back inside its limit; a rate that hovers at the
 * limit would otherwise give hundreds. */
#define HYSTERESIS 0.05

typedef struct {
    IsoEpisodeKind kind;
    double limit_bpm;
    double sign; /* +1 for rates above the limit, -1 for those below */
} RateRule;

/* FALSE for NaN. */
static gboolean is_beyond(const RateRule *rule, double rate_bpm, double slack)
{
    return rule->sign * (rate_bpm - rule->limit_bpm) > -slack * rule->limit_bpm;
}

static gboolean interval_is_beyond(const RateRule *rule, const IsoRrSeries *intervals, guint beat)
{
    return is_beyond(rule, 60.0 / intervals->rr_s[beat], 0);
}

static void find_sustained(const IsoRrSeries *intervals, const RateRule *rule, double shortest_s,
                           GArray *episodes)
{
    guint taken = 0;

    for (guint i = ISO_RATE_INTERVALS; i < intervals->count; i++) {
        if (!is_beyond(rule, iso_rr_series_rate_bpm(intervals, i), 0))
            continue;

        guint first = MAX(taken, i - ISO_RATE_INTERVALS);
        guint last = i;
        while (is_beyond(rule, iso_rr_series_rate_bpm(intervals, i + 1), HYSTERESIS)) {
            i++;
            if (is_beyond(rule, iso_rr_series_rate_bpm(intervals, i), 0))
                last = i;
        }
        /* The mean reaches past both ends of a sudden change. */
        while (first < last && !interval_is_beyond(rule, intervals, first + 1))
            first++;
        while (first < last && !interval_is_beyond(rule, intervals, last))
            last--;

        IsoTime start_us = intervals->beats[first].time_us;
        IsoTime end_us = intervals->beats[last].time_us;
        /* One long pause is no bradycardia. */
        if (last - first > 2 && iso_time_to_s(end_us - start_us) >= shortest_s)
            iso_episodes_add(episodes, rule->kind, start_us, end_us);
        taken = last;
    }
}

void iso_find_rate_episodes(const IsoRrSeries *intervals, const IsoLimits *limits, GArray *episodes)
{
    const RateRule rules[] = {
        {ISO_EPISODE_BRADYCARDIA, limits->values[ISO_LIMIT_BRADYCARDIA_BPM], -1},
        {ISO_EPISODE_TACHYCARDIA, limits->values[ISO_LIMIT_TACHYCARDIA_BPM], +1},
    };
    for (gsize i = 0; i < G_N_ELEMENTS(rules); i++)
        find_sustained(intervals, &rules[i], limits->values[ISO_LIMIT_SUSTAINED_S], episodes);
}

void iso_find_extreme_rate(const IsoRrSeries *intervals, IsoEpisodeKind kind, const GArray *avoided,
                           GArray *episodes)
{
    double sign = kind == ISO_EPISODE_FASTEST ? 1 : -1;
    double best = -INFINITY;
    IsoSpan found = {0};

    for (guint i = ISO_RATE_INTERVALS; i < intervals->count; i++) {
        double value = sign * iso_rr_series_rate_bpm(intervals, i);
        IsoSpan span = {intervals->beats[i - ISO_RATE_INTERVALS].time_us,
                        intervals->beats[i].time_us};
        if (value > best && !iso_spans_overlap(avoided, span.start_us, span.end_us)) {
            best = value;
            found = span;
        }
    }
    if (isfinite(best))
        iso_episodes_add(episodes, kind, found.start_us, found.end_us);
}
