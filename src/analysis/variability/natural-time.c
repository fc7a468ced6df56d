#include "analysis/variability/natural-time.h"

#include <glib/gi18n.h>

#define NEIGHBOURS 2 /* on each side, in the filter */
#define FEWEST_INTERVALS 200
#define SHUFFLE_SEED 1

/* Window lengths, in beats. */
#define BASE_WINDOW 3
#define SHORT_WINDOW 5
#define LONG_WINDOW 60
#define NU_SHORT_LAST 4
#define NU_LONG_FIRST 50
#define LONGEST_WINDOW 70

/* Windows are summed this many at a time, which lets the compiler use vector instructions. */
#define LANES 8

static const IsoComplexityInfo MEASURES[ISO_COMPLEXITY_COUNT] = {
    [ISO_LAMBDA_SHORT] = {"lambda_s", "λs", {{0.98, 2.20}, {1.02, 2.20}}},
    [ISO_LAMBDA_LONG] = {"lambda_l", "λL", {{1.26, 5.26}, {1.34, 5.84}}},
    [ISO_BIG_LAMBDA_SHORT] = {"big_lambda_s", "Λs", {{1.39, 2.22}, {1.38, 2.26}}},
    [ISO_BIG_LAMBDA_LONG] = {"big_lambda_l", "ΛL", {{2.24, 6.39}, {2.34, 7.45}}},
};

/* The population SDs of S and of its change under time reversal, by window length. */
typedef struct {
    const double *values;
    guint count;
    double entropy[LONGEST_WINDOW + 1];
    double change[LONGEST_WINDOW + 1];
} Spreads;

const IsoComplexityInfo *iso_complexity_info(IsoComplexity measure)
{
    return &MEASURES[measure];
}

/* sums[i] = the sum of weights[k] * values[i + k]. */
static void weigh_windows(const double *values, guint windows, const double *weights, guint length,
                          double *sums)
{
    gsize first = 0;
    for (; first + LANES <= windows; first += LANES) {
        double lanes[LANES] = {0};
        for (gsize k = 0; k < length; k++) {
#pragma GCC unroll 8
            for (gsize lane = 0; lane < LANES; lane++)
                lanes[lane] += weights[k] * values[first + k + lane];
        }
        memcpy(sums + first, lanes, sizeof lanes);
    }
    for (; first < windows; first++) {
        sums[first] = 0;
        for (gsize k = 0; k < length; k++)
            sums[first] += weights[k] * values[first + k];
    }
}

void iso_natural_time_entropies(const double *values, guint count, guint length, gboolean reversed,
                                double *entropies)
{
    guint windows = count - length + 1;
    g_autofree double *weights = g_new(double, length);
    double total = 0;
    double moment = 0; /* the sum of position * value, with positions from 1 */
    for (guint k = 0; k < length; k++) {
        double natural_time = (reversed ? length - k : k + 1.0) / length;
        weights[k] = natural_time * log(natural_time);
        total += values[k];
        moment += (k + 1) * values[k];
    }
    weigh_windows(values, windows, weights, length, entropies);

    /* Sliding sums do not drift, as the values are whole microseconds. */
    for (guint i = 0; i < windows; i++) {
        double mean_time = (reversed ? (length + 1) * total - moment : moment) / (length * total);
        entropies[i] = entropies[i] / total - mean_time * log(mean_time);
        if (i + 1 < windows) {
            moment += length * values[i + length] - total;
            total += values[i + length] - values[i];
        }
    }
}

static double population_sd(const double *values, guint count)
{
    double sum = 0;
    for (guint i = 0; i < count; i++)
        sum += values[i];
    double mean = sum / count;
    double squares = 0;
    for (guint i = 0; i < count; i++)
        squares += (values[i] - mean) * (values[i] - mean);
    return sqrt(squares / count);
}

static void measure_spread(Spreads *spreads, guint length)
{
    guint windows = spreads->count - length + 1;
    g_autofree double *forward = g_new(double, windows);
    iso_natural_time_entropies(spreads->values, spreads->count, length, FALSE, forward);
    spreads->entropy[length] = population_sd(forward, windows);
    if (length != BASE_WINDOW && length != SHORT_WINDOW && length != LONG_WINDOW)
        return;

    g_autofree double *changes = g_new(double, windows);
    iso_natural_time_entropies(spreads->values, spreads->count, length, TRUE, changes);
    for (guint i = 0; i < windows; i++)
        changes[i] = forward[i] - changes[i];
    spreads->change[length] = population_sd(changes, windows);
}

/* `data` is the Spreads of the recorded and of the shuffled series. */
static gboolean measure_length(gint64 length, gpointer data, GError **error)
{
    Spreads *both = data;
    if ((length >= BASE_WINDOW && length <= SHORT_WINDOW) || length >= NU_LONG_FIRST) {
        measure_spread(&both[0], length);
        measure_spread(&both[1], length);
    }
    return TRUE;
}

static double ratio(double above, double below)
{
    return below > 0 ? above / below : NAN;
}

static void fill_measures(const Spreads *spreads, double *measures)
{
    const double *entropy = spreads->entropy;
    const double *change = spreads->change;
    measures[ISO_LAMBDA_SHORT] = ratio(entropy[SHORT_WINDOW], entropy[BASE_WINDOW]);
    measures[ISO_LAMBDA_LONG] = ratio(entropy[LONG_WINDOW], entropy[BASE_WINDOW]);
    measures[ISO_BIG_LAMBDA_SHORT] = ratio(change[SHORT_WINDOW], change[BASE_WINDOW]);
    measures[ISO_BIG_LAMBDA_LONG] = ratio(change[LONG_WINDOW], change[BASE_WINDOW]);
}

static double mean_nu(const Spreads *recorded, const Spreads *shuffled, guint first, guint last)
{
    double sum = 0;
    for (guint length = first; length <= last; length++)
        sum += ratio(shuffled->entropy[length], recorded->entropy[length]);
    return sum / (last - first + 1);
}

/* Keeps an interval that is under twice the mean of its neighbours. */
static GArray *filter_outliers(IsoIntervalSlice intervals)
{
    GArray *kept = g_array_sized_new(FALSE, FALSE, sizeof(IsoInterval), intervals.count);
    for (guint i = NEIGHBOURS; i + NEIGHBOURS < intervals.count; i++) {
        IsoIntervalSlice around = {intervals.items + i - NEIGHBOURS, 2 * NEIGHBOURS + 1};
        IsoTime length_us = intervals.items[i].length_us;
        IsoTime neighbours_us = iso_intervals_sum_us(around) - length_us;
        if (NEIGHBOURS * (length_us + ISO_ROUNDING_US) < neighbours_us)
            g_array_append_val(kept, intervals.items[i]);
    }
    return kept;
}

static double *shuffle(const double *values, guint count)
{
    double *shuffled = g_memdup2(values, count * sizeof *values);
    g_autoptr(GRand) random = g_rand_new_with_seed(SHUFFLE_SEED);
    for (guint i = count - 1; i > 0; i--) {
        gint32 other = g_rand_int_range(random, 0, (gint32)i + 1);
        double moved = shuffled[other];
        shuffled[other] = shuffled[i];
        shuffled[i] = moved;
    }
    return shuffled;
}

gboolean iso_natural_time_measure(IsoNaturalTime *result, IsoIntervalSlice intervals,
                                  const IsoJob *job, GError **error)
{
    g_autoptr(GArray) filtered = filter_outliers(intervals);
    IsoIntervalSlice kept = iso_intervals_slice_all(filtered);
    *result = (IsoNaturalTime){
        .intervals = kept.count,
        .filtered_out = intervals.count - kept.count,
        .recorded = {NAN, NAN, NAN, NAN},
        .shuffled = {NAN, NAN, NAN, NAN},
        .nu_short = NAN,
        .nu_long = NAN,
    };
    if (kept.count < FEWEST_INTERVALS)
        result->reason = N_("Needs 200 intervals");
    else if (!iso_intervals_vary(kept))
        result->reason = N_("The intervals do not vary");
    if (result->reason != NULL)
        return TRUE;

    g_autofree double *recorded = g_new(double, kept.count);
    for (guint i = 0; i < kept.count; i++)
        recorded[i] = (double)kept.items[i].length_us;
    g_autofree double *shuffled = shuffle(recorded, kept.count);
    Spreads both[] = {{recorded, kept.count}, {shuffled, kept.count}};
    if (!iso_parallel_for(LONGEST_WINDOW + 1, measure_length, both, job, error))
        return FALSE;

    fill_measures(&both[0], result->recorded);
    fill_measures(&both[1], result->shuffled);
    result->nu_short = mean_nu(&both[0], &both[1], BASE_WINDOW, NU_SHORT_LAST);
    result->nu_long = mean_nu(&both[0], &both[1], NU_LONG_FIRST, LONGEST_WINDOW);
    return TRUE;
}
