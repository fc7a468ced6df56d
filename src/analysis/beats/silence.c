#include "analysis/beats/silence.h"

enum {
    /* A longer time without a beat is either a pause or unreadable. */
    SILENCE_TICKS = 180,
    /* A beat's own waves reach this far into the silence. */
    T_WAVE_TICKS = 55,
    ONSET_TICKS = 25,
    /* Half the width of the broadest complex. */
    SWING_TICKS = 10,
};

/* As shares of the envelope's height at beats: more than P waves and a living baseline reach. */
#define MAX_QUIET_PEAK 0.55F
#define MAX_QUIET_MEAN 0.2F
/* More hum than this means an electrode that has come off. */
#define MAX_QUIET_RIPPLE 0.8F
/* About half an R wave. The envelope shows little of a complex that is broad and smooth. */
#define MAX_QUIET_SWING 1.1F
/* A lead on its rail moves less than this, and lies this far from the baseline of any beat. */
#define MAX_RAIL_RANGE 0.1F
#define MIN_RAIL_DISTANCE 2.0F

typedef struct {
    float low;
    float high;
} Range;

typedef struct {
    const IsoEnvelope *envelope;
    const float *levels;
    Range baselines[ISO_MAX_LEADS];
} Judge;

/* What one lead does in a stretch, over the ticks at which it is not lost. */
typedef struct {
    int ticks;
    float peak;
    float sum;
    float ripple_sum;
    float swing;
    Range range;
} Activity;

static const Range empty_range = {G_MAXFLOAT, -G_MAXFLOAT};

static Range widen(Range range, float value)
{
    return (Range){MIN(range.low, value), MAX(range.high, value)};
}

/* Where the lead lay just before its beats; empty without any. */
static Range find_baselines(const float *values, const GArray *beats)
{
    Range range = empty_range;
    for (guint i = 0; i < beats->len; i++)
        range = widen(range, values[g_array_index(beats, IsoCandidate, i).tick - ONSET_TICKS]);
    return range;
}

static Activity measure_activity(const IsoEnvelope *envelope, int lead, int from, int to)
{
    const IsoExcerptLead *source = &envelope->excerpt->leads[lead];
    Activity activity = {.range = empty_range};
    for (int tick = from; tick < to; tick++) {
        if (source->lost[tick])
            continue;
        const float *at = source->values + tick;
        activity.ticks++;
        activity.peak = MAX(activity.peak, envelope->leads[lead].envelope[tick]);
        activity.sum += envelope->leads[lead].envelope[tick];
        activity.ripple_sum += source->ripples[tick / ISO_BLOCK_TICKS];
        activity.range = widen(activity.range, *at);
        /* Both sides must fall away, which they do not on a slope or at a step. */
        float rise = MIN(*at - at[-SWING_TICKS], *at - at[SWING_TICKS]);
        float fall = MIN(at[-SWING_TICKS] - *at, at[SWING_TICKS] - *at);
        activity.swing = MAX(activity.swing, MAX(rise, fall));
    }
    return activity;
}

/* An amplifier that saturates before the converter leaves a little noise on its rail. */
static gboolean is_on_rail(Range own, Range baselines, float level)
{
    float distance = MAX(own.low - baselines.high, baselines.low - own.high);
    return baselines.low <= baselines.high && distance > MIN_RAIL_DISTANCE * level &&
           own.high - own.low < MAX_RAIL_RANGE * level;
}

/* Whether at least half of the leads that have shown beats would show one here too. */
static gboolean is_quiet(const Judge *self, int from, int to)
{
    int quiet = 0;
    int restless = 0;
    for (int lead = 0; lead < self->envelope->excerpt->lead_count; lead++) {
        float level = self->levels[lead];
        Activity activity = measure_activity(self->envelope, lead, from, to);
        if (level == 0 || activity.ticks < (to - from) / 2 ||
            is_on_rail(activity.range, self->baselines[lead], level))
            continue;
        float total = level * (float)activity.ticks;
        if (activity.peak < MAX_QUIET_PEAK * level && activity.sum < MAX_QUIET_MEAN * total &&
            activity.ripple_sum < MAX_QUIET_RIPPLE * total &&
            activity.swing < MAX_QUIET_SWING * level)
            quiet++;
        else
            restless++;
    }
    return quiet > 0 && quiet >= restless;
}

/* Judged piece by piece, so that one artefact does not hide all of a long asystole. */
static void judge_silence(const Judge *self, int start, int end, GArray *spans)
{
    int from = start + T_WAVE_TICKS;
    int length = end - ONSET_TICKS - from;
    int pieces = MAX(1, length / SILENCE_TICKS);
    for (int i = 0; i < pieces; i++) {
        int piece_from = from + length * i / pieces;
        int piece_to = from + length * (i + 1) / pieces;
        if (!is_quiet(self, piece_from, piece_to))
            iso_excerpt_add_span(self->envelope->excerpt, i == 0 ? start + ONSET_TICKS : piece_from,
                                 piece_to, spans);
    }
}

void iso_silence_add_spans(const IsoEnvelope *envelope, const GArray *beats, const float *levels,
                           GArray *spans)
{
    const IsoExcerpt *excerpt = envelope->excerpt;
    const IsoCandidate *all = (IsoCandidate *)beats->data;
    Judge self = {envelope, levels};
    for (int lead = 0; lead < excerpt->lead_count; lead++)
        self.baselines[lead] = find_baselines(excerpt->leads[lead].values, beats);
    int start = -T_WAVE_TICKS;
    for (guint i = 0; i <= beats->len; i++) {
        int end = i < beats->len ? all[i].tick : excerpt->length + ONSET_TICKS;
        if (end - start >= SILENCE_TICKS)
            judge_silence(&self, start, end, spans);
        start = end;
    }
}
