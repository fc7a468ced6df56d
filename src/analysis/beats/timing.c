#include "analysis/beats/timing.h"

#include "analysis/beats/numbers.h"
#include "analysis/beats/vector.h"

enum {
    NEAR_COUNT = 16,
    WIDE_COUNT = 48,
    RECENT_COUNT = 5,
    /* The local figures are renewed once in this many beats. */
    RENEWAL = 6,
};

/* A longer interval says no more, and may hide a lost lead. */
#define MAX_INTERVAL (3.0F * ISO_TICKS_PER_S)

typedef struct {
    float median;
    float mean;
    float upper;      /* in a run of early beats, still the sinus interval */
    float longest;    /* but for a few */
    float wide;       /* the median over more beats */
    float unrest;     /* the median change from one interval to the next */
    float least;      /* the smaller changes, which only fibrillation lacks */
    float alternate;  /* the median change over two intervals, small in bigeminy */
    float near_steps; /* the unrest close by */
} Local;

typedef struct {
    int count;
    float *intervals; /* interval i ends at beat i + 1 */
    float *steps;
    float *double_steps;
} Series;

/* The start of `*count` places around `middle`, as far as the series has them. */
static int window_at(const Series *series, int middle, int *count)
{
    *count = MIN(*count, series->count);
    return CLAMP(middle - *count / 2, 0, series->count - *count);
}

static Local measure_local(const Series *series, int middle)
{
    if (series->count == 0)
        return (Local){ISO_USUAL_INTERVAL_TICKS, ISO_USUAL_INTERVAL_TICKS, ISO_USUAL_INTERVAL_TICKS,
                       ISO_USUAL_INTERVAL_TICKS, ISO_USUAL_INTERVAL_TICKS};
    int near_count = NEAR_COUNT;
    int wide_count = WIDE_COUNT;
    int near = window_at(series, middle, &near_count);
    int wide = window_at(series, middle, &wide_count);
    float sum = 0;
    for (int i = 0; i < near_count; i++)
        sum += series->intervals[near + i];
    IsoSorted intervals;
    IsoSorted steps;
    iso_sorted_init(&intervals, series->intervals + wide, wide_count);
    iso_sorted_init(&steps, series->steps + wide, wide_count);
    return (Local){
        .median = iso_quantile(series->intervals + near, near_count, 0.5F),
        .mean = sum / (float)near_count,
        .upper = iso_sorted_at(&intervals, 0.8F),
        .longest = iso_sorted_at(&intervals, 0.95F),
        .wide = iso_sorted_at(&intervals, 0.5F),
        .unrest = iso_sorted_at(&steps, 0.5F),
        .least = iso_sorted_at(&steps, 0.25F),
        .alternate = iso_quantile(series->double_steps + wide, wide_count, 0.4F),
        .near_steps = iso_quantile(series->steps + near, near_count, 0.4F),
    };
}

static float ratio(float a, float b)
{
    return 3 * iso_squash(4 * iso_contrast(a, b));
}

static float interval_or(const Series *series, int index, float otherwise)
{
    return index >= 0 && index < series->count ? series->intervals[index] : otherwise;
}

ISO_VECTORISED static IsoTiming describe_beat(const Series *series, int beat, const Local *local,
                                              const Local *whole)
{
    float usual = local->median;
    float before = interval_or(series, beat - 1, local->upper);
    float after = interval_or(series, beat, usual);
    float earlier = interval_or(series, beat - 2, usual);
    float later = interval_or(series, beat + 1, usual);
    float sum = 0;
    float longest = 0;
    float shortest = G_MAXFLOAT;
    for (int i = 0; i < RECENT_COUNT; i++) {
        float recent = interval_or(series, beat - 2 - i, usual);
        sum += recent;
        longest = MAX(longest, recent);
        shortest = MIN(shortest, recent);
    }
    int count = WIDE_COUNT;
    const float *around = series->intervals + window_at(series, beat, &count);
    int longer = 0;
    int alike = 0;
    for (int i = 0; i < count; i++) {
        longer += around[i] > 1.3F * before;
        alike += fabsf(around[i] - before) < 0.06F * before;
    }
    return (IsoTiming){.jolt = fabsf(iso_contrast(before, earlier)),
                       .late = beat > 0 && before >= whole->longest,
                       .earliness = iso_contrast(before, local->mean),
                       .pause = iso_contrast(after, local->mean),
                       .inputs = {
                           ratio(before, usual),
                           ratio(after, usual),
                           ratio(earlier, usual),
                           ratio(later, usual),
                           ratio(before, earlier),
                           ratio(before, after),
                           ratio(before + after, 2 * usual),
                           ratio(before, local->mean),
                           ratio(before, local->upper),
                           ratio(before, local->wide),
                           ratio(before, whole->mean),
                           ratio(before, whole->upper),
                           ratio(before, (sum - longest - shortest) / (RECENT_COUNT - 2)),
                           ratio(before, longest),
                           ratio(before, shortest),
                           ratio(before, ISO_USUAL_INTERVAL_TICKS) / 2,
                           ratio(usual, whole->upper),
                           2 * iso_squash((before - usual) / (usual * (6 * local->least + 0.03F))),
                           2 * iso_contrast(local->unrest, 0.03F),
                           2 * iso_contrast(local->least, 0.02F),
                           2 * iso_contrast(local->alternate, 0.03F),
                           2 * iso_contrast(local->near_steps, 0.03F),
                           ratio(before, whole->longest),
                           ratio(before, local->longest),
                           ratio(usual, ISO_USUAL_INTERVAL_TICKS) / 2,
                           2 * iso_contrast((float)longer, 0.1F * (float)count + 0.1F),
                           2 * iso_contrast((float)alike, 0.3F * (float)count + 0.1F),
                           beat == 0,
                           beat == series->count,
                       }};
}

IsoTiming *iso_timing_describe(const IsoClusters *clusters)
{
    int count = MAX(0, clusters->count - 1);
    g_autofree float *store = g_new(float, 3 * count + 1);
    Series series = {count, store, store + count, store + 2 * count};
    float sum = 0;
    for (int i = 0; i < count; i++) {
        float interval = clusters->members[i + 1].centre - clusters->members[i].centre;
        series.intervals[i] = CLAMP(interval, 1, MAX_INTERVAL);
        sum += series.intervals[i];
    }
    for (int i = 0; i < count; i++) {
        float own = series.intervals[i];
        float next = interval_or(&series, i + 1, interval_or(&series, i - 1, own));
        float second = interval_or(&series, i + 2, interval_or(&series, i - 2, own));
        series.steps[i] = fabsf(iso_contrast(own, next));
        series.double_steps[i] = fabsf(iso_contrast(own, second));
    }
    Local whole = {
        .mean = count > 0 ? sum / (float)count : ISO_USUAL_INTERVAL_TICKS,
        .upper = count > 0 ? iso_quantile(series.intervals, count, 0.8F) : ISO_USUAL_INTERVAL_TICKS,
        .longest =
            count > 0 ? iso_quantile(series.intervals, count, 0.92F) : ISO_USUAL_INTERVAL_TICKS,
    };

    IsoTiming *timings = g_new(IsoTiming, clusters->count);
    Local local = {0};
    for (int beat = 0; beat < clusters->count; beat++) {
        if (beat % RENEWAL == 0)
            local = measure_local(&series, beat + RENEWAL / 2);
        timings[beat] = describe_beat(&series, beat, &local, &whole);
    }
    return timings;
}
