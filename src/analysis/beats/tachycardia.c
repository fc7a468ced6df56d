#include "analysis/beats/tachycardia.h"

#include "analysis/beats/snippet.h"
#include "analysis/beats/width.h"

enum {
    SLOWEST_TICKS = 43, /* 140 a minute */
    /* From one interval to the next. */
    MAX_CHANGE_TICKS = 3,
    MIN_BEATS = 8,
};

/* As a share of a typical beat's height. */
#define MIN_HEIGHT 0.6F
/* Hum and tremor do not sink to this share of their height between two peaks. */
#define MAX_TROUGH 0.6F
/* That of a sine of 13 Hz. Flutter waves and T waves are slower. */
#define MAX_SLOWNESS 1.26F
#define MAX_DISTANCE 0.12F
#define CONFIRMED_SCORE 6

/* Whether the complex at `tick` is narrow, and a separate copy of that at `before`. */
static gboolean repeats(const IsoEnvelope *envelope, int before, int tick)
{
    float trough = envelope->blend[tick];
    for (int i = before; i < tick; i++)
        trough = MIN(trough, envelope->blend[i]);
    IsoSnippet snippet;
    return trough < MAX_TROUGH * envelope->blend[tick] &&
           iso_width_measure(iso_snippet_cut_band(&snippet, envelope, tick)).slowness <
               MAX_SLOWNESS &&
           iso_snippet_compare_bands(envelope, tick, before) < MAX_DISTANCE;
}

/* A train that the networks accept whole keeps their scores. */
static gboolean has_rejected(IsoCandidate *const *train, int count)
{
    for (int i = 0; i < count; i++)
        if (train[i]->score <= 0)
            return TRUE;
    return FALSE;
}

/* The candidates come fast and evenly. */
static void confirm_alike(const IsoEnvelope *envelope, IsoCandidate *const *train, int count)
{
    if (count < MIN_BEATS || !has_rejected(train, count))
        return;
    int first = 0;
    for (int end = 1; end <= count; end++) {
        if (end < count && repeats(envelope, train[end - 1]->tick, train[end]->tick))
            continue;
        for (int i = first; i < end && end - first >= MIN_BEATS; i++)
            train[i]->score = MAX(train[i]->score, CONFIRMED_SCORE);
        first = end;
    }
}

static gboolean keeps_pace(IsoCandidate *const *train, int count, int tick)
{
    int interval = tick - train[count - 1]->tick;
    int earlier = count > 1 ? train[count - 1]->tick - train[count - 2]->tick : interval;
    return interval >= ISO_REFRACTORY_TICKS && interval <= SLOWEST_TICKS &&
           ABS(interval - earlier) <= MAX_CHANGE_TICKS;
}

void iso_tachycardia_confirm(const IsoEnvelope *envelope, GArray *candidates)
{
    g_autofree IsoCandidate **train = g_new(IsoCandidate *, candidates->len);
    int count = 0;
    for (guint i = 0; i < candidates->len; i++) {
        IsoCandidate *candidate = &g_array_index(candidates, IsoCandidate, i);
        if (envelope->blend[candidate->tick] < MIN_HEIGHT)
            continue;
        if (count > 0 && !keeps_pace(train, count, candidate->tick)) {
            confirm_alike(envelope, train, count);
            count = 0;
        }
        train[count++] = candidate;
    }
    confirm_alike(envelope, train, count);
}
