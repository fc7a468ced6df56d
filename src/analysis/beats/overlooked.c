#include "analysis/beats/overlooked.h"

#include "analysis/beats/snippet.h"

/* Judged at its own size, a blocked P wave looks like a QRS. What it lacks is a T wave, and what an
 * artefact lacks is to come again just the same. */

enum {
    /* From the middle of a QRS to the middle of the window that holds its T wave, and its end. */
    T_DELAY_TICKS = 26,
    T_END_TICKS = 41,
    QRS_END_TICKS = 15,
    PEAK_REACH = 6,
    /* One suspect is sought in each stretch of this length. */
    PIECE_TICKS = 80,
    /* Suspects and beats on each side among which twins are sought, and the twins that it takes. */
    TWIN_REACH = 4,
    MIN_TWINS = 2,
};

/* As a share of a typical beat's height. */
#define MIN_HEIGHT 0.03F
#define MIN_OVER_FLOOR 6
/* Against the complex: a T wave is slow, so the next wave of an atrial flutter is not one. */
#define MAX_T_HEIGHT 0.8F
#define MIN_T_SIZE 0.1F
#define MIN_SCORE 2
#define MAX_QRS_DISTANCE 0.1F
#define MAX_T_DISTANCE 0.2F

static int find_highest(const float *values, int from, int to)
{
    int best = from;
    for (int tick = from; tick < to; tick++)
        best = values[tick] > values[best] ? tick : best;
    return best;
}

static gboolean stands_out(const IsoEnvelope *envelope, int tick)
{
    const float *blend = envelope->blend;
    gboolean clear = FALSE;
    for (int lead = 0; lead < envelope->excerpt->lead_count; lead++)
        clear |= envelope->leads[lead].envelope[tick] >
                 MIN_OVER_FLOOR * iso_envelope_state_at(envelope, lead, tick)->floor;
    return clear && blend[tick] > MIN_HEIGHT &&
           find_highest(blend, tick - PEAK_REACH, tick + PEAK_REACH) == tick &&
           blend[find_highest(blend, tick + QRS_END_TICKS, tick + T_END_TICKS)] <
               MAX_T_HEIGHT * blend[tick];
}

static gboolean has_t_wave(const IsoEnvelope *envelope, int tick)
{
    IsoSnippet snippet;
    float qrs_energy = iso_shape_energy(iso_snippet_cut_wave(&snippet, envelope, tick, 0));
    return iso_shape_energy(iso_snippet_cut_wave(&snippet, envelope, tick, T_DELAY_TICKS)) >
           MIN_T_SIZE * MIN_T_SIZE * qrs_energy;
}

static GArray *list_suspects(const IsoEnvelope *envelope, const GArray *beats,
                             const IsoPerceptron *outline)
{
    GArray *suspects = g_array_new(FALSE, FALSE, sizeof(IsoCandidate));
    const IsoCandidate *all = (IsoCandidate *)beats->data;
    for (guint i = 0; i <= beats->len; i++) {
        int end = (i < beats->len ? all[i].tick : envelope->excerpt->length) - T_END_TICKS;
        for (int from = (i > 0 ? all[i - 1].tick : 0) + T_END_TICKS; from < end;
             from += PIECE_TICKS) {
            int tick = find_highest(envelope->blend, from, MIN(end, from + PIECE_TICKS));
            if (stands_out(envelope, tick) && has_t_wave(envelope, tick) &&
                iso_candidate_score_alone(envelope, tick, outline) > MIN_SCORE)
                g_array_append_vals(suspects, &(IsoCandidate){.tick = tick}, 1);
        }
    }
    return suspects;
}

static gboolean are_twins(const IsoEnvelope *envelope, int tick, int other)
{
    IsoSnippet snippets[2];
    return iso_snippet_compare_bands(envelope, tick, other) < MAX_QRS_DISTANCE &&
           iso_shape_distance(iso_snippet_cut_wave(&snippets[0], envelope, tick, T_DELAY_TICKS),
                              iso_snippet_cut_wave(&snippets[1], envelope, other, T_DELAY_TICKS)) <
               MAX_T_DISTANCE;
}

/* Among the IsoCandidates near the tick. `*cursor` is a place among them, and only moves on. */
static int count_twins(const IsoEnvelope *envelope, int tick, const GArray *others, int *cursor)
{
    const IsoCandidate *all = (IsoCandidate *)others->data;
    int count = (int)others->len;
    while (*cursor < count && all[*cursor].tick < tick)
        (*cursor)++;
    int twins = 0;
    for (int i = MAX(0, *cursor - TWIN_REACH); i <= MIN(count - 1, *cursor + TWIN_REACH); i++)
        twins += all[i].tick != tick && are_twins(envelope, tick, all[i].tick);
    return twins;
}

GArray *iso_overlooked_find(const IsoEnvelope *envelope, const GArray *beats,
                            const IsoPerceptron *outline)
{
    g_autoptr(GArray) suspects = list_suspects(envelope, beats, outline);
    GArray *found = g_array_new(FALSE, FALSE, sizeof(int));
    int suspect_cursor = 0;
    int beat_cursor = 0;
    for (guint i = 0; i < suspects->len; i++) {
        int tick = g_array_index(suspects, IsoCandidate, i).tick;
        int twins = count_twins(envelope, tick, suspects, &suspect_cursor) +
                    count_twins(envelope, tick, beats, &beat_cursor);
        if (twins >= MIN_TWINS)
            g_array_append_val(found, tick);
    }
    return found;
}
