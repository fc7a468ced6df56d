#include "analysis/episodes/p-waves.h"

#include "analysis/episodes/stretch.h"
#include "base/order.h"

#define STEP_US (8 * ISO_MILLISECOND)
/* A mean over one period of the mains removes its hum and much muscle noise. */
#define SMOOTHING_US (20 * ISO_MILLISECOND)
/* After shorter intervals the last T wave lies where the P wave would. */
#define SHORTEST_INTERVAL_S 0.5F
/* After these there is room for the early P wave of a first-degree block. */
#define ROOMY_INTERVAL_S 0.8F

/* Lengths and places in steps. */
enum {
    MOST_LEADS = 3,
    MOST_BEATS = 8,
    FEWEST_BEATS = 3,
    PEAK = 62, /* the beat's own time */
    POINTS = PEAK + 6,
    EARLIEST_ONSET = PEAK - 18,
    LATEST_ONSET = PEAK - 4,
    QUIET = 3,
    WINDOW = 26,
    EARLY_SHIFT = 14,
    /* Taking away the mean over this reach leaves what is as narrow as a P wave. */
    TREND_REACH = 6,
};

typedef struct {
    int count;
    IsoTime times_us[MOST_BEATS];
    float shortest_s;
} Choice;

typedef struct {
    int count;
    float points[MOST_BEATS][POINTS];
} LeadBeats;

typedef struct {
    const IsoRecord *record;
    const IsoRrSeries *intervals;
    GArray *blocks;
    const GArray *known;
    guint channels[MOST_LEADS];
    guint channel_count;
} Judging;

/* The beats after the longest intervals are the least likely to be ectopic. */
static Choice choose_beats(const IsoRrSeries *intervals, gint64 block)
{
    enum {
        MOST_CANDIDATES = 32
    };
    guint candidates[MOST_CANDIDATES];
    float lengths_s[MOST_CANDIDATES];
    int count = 0;
    Choice choice = {0};

    for (guint i = iso_beats_lower_bound(intervals->rhythm.beats, block * ISO_P_BLOCK_US);
         i < intervals->count && intervals->beats[i].time_us < (block + 1) * ISO_P_BLOCK_US; i++) {
        char label = intervals->beats[i].label;
        if (count < MOST_CANDIDATES && intervals->rr_s[i] >= SHORTEST_INTERVAL_S &&
            (label == ISO_BEAT_NORMAL || label == ISO_BEAT_SUPRAVENTRICULAR)) {
            candidates[count] = i;
            lengths_s[count++] = intervals->rr_s[i];
        }
    }
    if (count < FEWEST_BEATS)
        return choice;

    iso_floats_sort(lengths_s, count);
    choice.shortest_s = lengths_s[count - CLAMP(count * 2 / 3, FEWEST_BEATS, MOST_BEATS)];
    for (int i = 0; i < count && choice.count < MOST_BEATS; i++) {
        if (intervals->rr_s[candidates[i]] >= choice.shortest_s)
            choice.times_us[choice.count++] = intervals->beats[candidates[i]].time_us;
    }
    return choice;
}

static guint64 digest_choice(const Choice *choice)
{
    const guint64 fnv_prime = 0x100000001b3;
    guint64 digest = choice->shortest_s >= ROOMY_INTERVAL_S;
    for (int i = 0; i < choice->count; i++)
        digest = (digest ^ (guint64)choice->times_us[i]) * fnv_prime;
    return digest;
}

/* The QRS is alike in every rhythm, so the window must end before it, however wide it is. */
static int find_qrs_onset(const LeadBeats *leads, guint lead_count)
{
    const float quiet_share = 0.08F;
    float slopes[POINTS] = {0};
    float steepest = 0;

    for (int i = EARLIEST_ONSET - QUIET; i < POINTS; i++) {
        for (guint lead = 0; lead < lead_count; lead++) {
            float sum = 0;
            for (int beat = 0; beat < leads[lead].count; beat++)
                sum += leads[lead].points[beat][i] - leads[lead].points[beat][i - 1];
            slopes[i] += fabsf(sum);
        }
        steepest = MAX(steepest, slopes[i]);
    }

    int quiet = 0;
    for (int i = LATEST_ONSET; i > EARLIEST_ONSET - QUIET; i--) {
        quiet = slopes[i] < quiet_share * steepest ? quiet + 1 : 0;
        if (quiet == QUIET)
            return i + 1;
    }
    return EARLIEST_ONSET;
}

/* Leaves the narrow waves of a window, scaled to unit length. */
static void isolate_waves(const float *points, float *waves)
{
    float sums[WINDOW + 1] = {0};
    float energy = 0;

    for (int i = 0; i < WINDOW; i++)
        sums[i + 1] = sums[i] + points[i] - points[0];
    for (int i = 0; i < WINDOW; i++) {
        int reach = MIN(TREND_REACH, MIN(i, WINDOW - 1 - i));
        float trend = (sums[i + reach + 1] - sums[i - reach]) / (float)(2 * reach + 1);
        waves[i] = points[i] - points[0] - trend;
        energy += waves[i] * waves[i];
    }
    float scale = energy > 0 ? 1 / sqrtf(energy) : 0;
    for (int i = 0; i < WINDOW; i++)
        waves[i] *= scale;
}

static float median_correlation(const LeadBeats *lead, int end)
{
    float waves[MOST_BEATS][WINDOW];
    float correlations[MOST_BEATS * MOST_BEATS / 2];
    int count = 0;

    for (int a = 0; a < lead->count; a++) {
        isolate_waves(lead->points[a] + end - WINDOW, waves[a]);
        for (int b = 0; b < a; b++) {
            float sum = 0;
            for (int i = 0; i < WINDOW; i++)
                sum += waves[a][i] * waves[b][i];
            correlations[count++] = sum;
        }
    }
    iso_floats_sort(correlations, count);
    return correlations[(count - 1) / 2];
}

static gboolean measure_likeness(const Judging *judging, const Choice *choice, float *likeness,
                                 GError **error)
{
    IsoSpan span = {choice->times_us[0] - PEAK * STEP_US - SMOOTHING_US,
                    choice->times_us[choice->count - 1] + (POINTS - PEAK) * STEP_US + SMOOTHING_US};
    g_auto(IsoStretch) stretch = {0};
    LeadBeats leads[MOST_LEADS];

    for (guint i = 0; i < judging->channel_count; i++) {
        const IsoChannel *channel = iso_record_get_channel(judging->record, judging->channels[i]);
        LeadBeats *lead = &leads[i];
        if (!iso_stretch_read(&stretch, channel, span, error))
            return FALSE;
        lead->count = 0;
        for (int beat = 0; beat < choice->count; beat++) {
            if (iso_stretch_resample(&stretch, choice->times_us[beat] - PEAK * STEP_US, STEP_US,
                                     SMOOTHING_US, POINTS, lead->points[lead->count]))
                lead->count++;
        }
    }

    int onset = find_qrs_onset(leads, judging->channel_count);
    for (guint i = 0; i < judging->channel_count; i++) {
        if (leads[i].count < FEWEST_BEATS)
            continue;
        *likeness = fmaxf(*likeness, median_correlation(&leads[i], onset));
        if (choice->shortest_s >= ROOMY_INTERVAL_S)
            *likeness = fmaxf(*likeness, median_correlation(&leads[i], onset - EARLY_SHIFT));
    }
    return TRUE;
}

static int compare_blocks(const void *a, const void *b)
{
    gint64 left = ((const IsoPBlock *)a)->block;
    gint64 right = ((const IsoPBlock *)b)->block;
    return (left > right) - (left < right);
}

static gboolean judge_block(gint64 index, gpointer data, GError **error)
{
    const Judging *judging = data;
    IsoPBlock *block = &g_array_index(judging->blocks, IsoPBlock, index);
    Choice choice = choose_beats(judging->intervals, block->block);
    const GArray *known = judging->known;

    block->digest = digest_choice(&choice);
    block->likeness = NAN;
    if (choice.count == 0 || judging->channel_count == 0)
        return TRUE;

    if (known && known->len > 0) {
        const IsoPBlock *same =
            bsearch(block, known->data, known->len, sizeof *block, compare_blocks);
        if (same && same->digest == block->digest) {
            *block = *same;
            return TRUE;
        }
    }
    return measure_likeness(judging, &choice, &block->likeness, error);
}

gboolean iso_p_waves_judge(const IsoRecord *record, const IsoRrSeries *intervals, GArray *blocks,
                           const GArray *known, const IsoJob *job, GError **error)
{
    Judging judging = {record, intervals, blocks, known};
    judging.channel_count = iso_pick_rhythm_channels(record, MOST_LEADS, judging.channels);
    return iso_parallel_for(blocks->len, judge_block, &judging, job, error);
}
