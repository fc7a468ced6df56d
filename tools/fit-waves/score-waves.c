/* Prints how the waves and the global intervals agree with LUDB's marks. */
#include "analysis/waves/names.h"
#include "analysis/waves/series.h"
#include "analysis/waves/walk.h"
#include "errors.h"
#include "ludb.h"
#include "study/study.h"

/* The customary window of ANSI/AAMI EC57. */
#define MATCH_US (150 * ISO_MILLISECOND)
/* IEC 60601-2-25 leaves out 8 of 100 records. */
#define TRIMMED_SHARE 0.08
#define INTERVALS 4

typedef struct {
    GArray *errors;
    guint marked;
    guint given;
} Tally;

static const struct {
    IsoMeasure measure;
    IsoBound from;
    IsoBound to;
} intervals[INTERVALS] = {
    {ISO_MEASURE_P_MS, ISO_BOUND_P_ONSET, ISO_BOUND_P_END},
    {ISO_MEASURE_PR_MS, ISO_BOUND_P_ONSET, ISO_BOUND_QRS_ONSET},
    {ISO_MEASURE_QRS_MS, ISO_BOUND_QRS_ONSET, ISO_BOUND_QRS_END},
    {ISO_MEASURE_QT_MS, ISO_BOUND_QRS_ONSET, ISO_BOUND_T_END},
};

static IsoTime time_of(const IsoWave *wave, IsoBound bound)
{
    return iso_bound_is_onset(bound) ? wave->onset_us : wave->offset_us;
}

/* The bound's times in one lead, for the waves that peak within `span`. */
static GArray *list_times(const GArray *waves, guint lead, IsoBound bound, IsoSpan span)
{
    GArray *times = g_array_new(FALSE, FALSE, sizeof(IsoTime));
    for (guint i = 0; i < waves->len; i++) {
        const IsoWave *wave = &g_array_index(waves, IsoWave, i);
        IsoTime time_us = time_of(wave, bound);
        if (wave->channel == lead && wave->kind == iso_bound_wave(bound) &&
            wave->peak_us >= span.start_us && wave->peak_us <= span.end_us)
            g_array_append_val(times, time_us);
    }
    return times;
}

/* Pairs the times off, the closest pair first, and empties the lists of the paired ones. */
static void match(GArray *marked, GArray *given, Tally *tally)
{
    tally->marked += marked->len;
    tally->given += given->len;
    for (;;) {
        IsoTime closest_us = MATCH_US + 1;
        guint pair[2] = {0};
        for (guint i = 0; i < marked->len; i++) {
            for (guint k = 0; k < given->len; k++) {
                IsoTime error_us =
                    g_array_index(given, IsoTime, k) - g_array_index(marked, IsoTime, i);
                if (ABS(error_us) < ABS(closest_us)) {
                    closest_us = error_us;
                    pair[0] = i;
                    pair[1] = k;
                }
            }
        }
        if (closest_us > MATCH_US)
            return;
        double error_ms = 1000 * iso_time_to_s(closest_us);
        g_array_append_val(tally->errors, error_ms);
        g_array_remove_index(marked, pair[0]);
        g_array_remove_index(given, pair[1]);
    }
}

static void tally_waves(const LudbRecord *marked, const GArray *ours, Tally *tallies)
{
    for (guint lead = 0; lead < ISO_LEAD_COUNT; lead++) {
        const GArray *theirs = marked->waves[lead];
        if (theirs->len == 0)
            continue;
        /* The first and last beats of a record are not marked. */
        IsoSpan span = {g_array_index(theirs, IsoWave, 0).onset_us,
                        g_array_index(theirs, IsoWave, theirs->len - 1).offset_us};
        for (int bound = 0; bound < ISO_BOUND_COUNT; bound++) {
            g_autoptr(GArray) marked_times = list_times(theirs, lead, bound, span);
            g_autoptr(GArray) given_times = list_times(ours, lead, bound, span);
            match(marked_times, given_times, &tallies[bound]);
        }
    }
}

/* Of the beat that peaks at `beat_us`, in ms from there: the leads' first quartile for an onset and
 * their third for an end. NaN if under half of the leads have the wave. */
static double find_marked_bound(const LudbRecord *marked, IsoTime beat_us, IsoBound bound)
{
    static const IsoSpan windows_ms[ISO_WAVE_KIND_COUNT] = {{-400, 0}, {-150, 150}, {0, 600}};
    IsoSpan window = windows_ms[iso_bound_wave(bound)];
    window.start_us = beat_us + window.start_us * ISO_MILLISECOND + 1;
    window.end_us = beat_us + window.end_us * ISO_MILLISECOND - 1;
    float times_ms[ISO_LEAD_COUNT];
    int count = 0;
    for (guint lead = 0; lead < ISO_LEAD_COUNT; lead++) {
        g_autoptr(GArray) times = list_times(marked->waves[lead], lead, bound, window);
        guint nearest = iso_bound_wave(bound) == ISO_WAVE_P ? times->len - 1 : 0;
        if (times->len > 0)
            times_ms[count++] =
                1000 * iso_time_to_s(g_array_index(times, IsoTime, nearest) - beat_us);
    }
    if (2 * count < ISO_LEAD_COUNT)
        return NAN;
    return iso_series_quantile(times_ms, count, iso_bound_is_onset(bound) ? 0.25 : 0.75);
}

/* The QRS peaks of the lead in which most beats are marked. */
static GArray *list_marked_beats(const LudbRecord *marked)
{
    GArray *most = NULL;
    for (guint lead = 0; lead < ISO_LEAD_COUNT; lead++) {
        g_autoptr(GArray) peaks = g_array_new(FALSE, FALSE, sizeof(IsoTime));
        for (guint i = 0; i < marked->waves[lead]->len; i++) {
            const IsoWave *wave = &g_array_index(marked->waves[lead], IsoWave, i);
            if (wave->kind == ISO_WAVE_QRS)
                g_array_append_vals(peaks, &wave->peak_us, 1);
        }
        if (!most || peaks->len > most->len) {
            g_clear_pointer(&most, g_array_unref);
            most = g_steal_pointer(&peaks);
        }
    }
    return most;
}

static void tally_intervals(const LudbRecord *marked, const IsoMeasurements *ours, Tally *tallies)
{
    g_autoptr(GArray) beats = list_marked_beats(marked);
    g_autofree float *lengths_ms = g_new(float, beats->len);
    for (int i = 0; i < INTERVALS; i++) {
        for (guint k = 0; k < beats->len; k++) {
            IsoTime beat_us = g_array_index(beats, IsoTime, k);
            lengths_ms[k] = find_marked_bound(marked, beat_us, intervals[i].to) -
                            find_marked_bound(marked, beat_us, intervals[i].from);
        }
        double theirs_ms = iso_series_quantile(lengths_ms, (int)beats->len, 0.5);
        double error_ms = ours->values[intervals[i].measure] - theirs_ms;
        tallies[i].marked += !isnan(theirs_ms);
        tallies[i].given += !isnan(ours->values[intervals[i].measure]);
        if (!isnan(error_ms))
            g_array_append_val(tallies[i].errors, error_ms);
    }
}

static void collect(const GArray *waves, gpointer all)
{
    g_array_append_vals(all, waves->data, waves->len);
}

static gboolean tally_record(const LudbRecord *marked, Tally *bounds, Tally *global, GError **error)
{
    g_auto(IsoRhythm) rhythm = {0};
    g_autoptr(GArray) waves = g_array_new(FALSE, FALSE, sizeof(IsoWave));
    if (!iso_study_get_rhythm(marked->record, &ISO_BEAT_SOURCE_DEFAULT, &rhythm, NULL, error) ||
        !iso_waves_walk(marked->record, &rhythm, collect, waves, NULL, error))
        return FALSE;
    g_autoptr(IsoStrip) strip = iso_strip_measure(
        marked->record, &rhythm, iso_strip_span_at(marked->record, 0), NULL, error);
    if (!strip)
        return FALSE;
    tally_waves(marked, waves, bounds);
    tally_intervals(marked, strip->machine, global);
    return TRUE;
}

static void print_tables(const Tally *bounds, const Tally *global)
{
    g_print("| Bound | Marks | F1, %% | Mean, ms | SD, ms |\n|---|---|---|---|---|\n");
    for (int i = 0; i < ISO_BOUND_COUNT; i++) {
        Spread spread = errors_summarise(bounds[i].errors, 0);
        g_print("| %s | %u | %.2f | %.1f | %.1f |\n", iso_bound_name(i)->label, bounds[i].marked,
                200.0 * bounds[i].errors->len / (bounds[i].marked + bounds[i].given), spread.mean,
                spread.sd);
    }
    g_print("\n| Interval | Records | Found | Given without a reference | Mean, ms | SD, ms |\n"
            "|---|---|---|---|---|---|\n");
    for (int i = 0; i < INTERVALS; i++) {
        Spread spread = errors_summarise(global[i].errors, TRIMMED_SHARE);
        g_print("| %s | %u | %u | %u | %.1f | %.1f |\n",
                iso_measure_name(intervals[i].measure)->label, global[i].marked,
                global[i].errors->len, global[i].given - global[i].errors->len, spread.mean,
                spread.sd);
    }
}

int main(int argc, char **argv)
{
    if (argc < 2 || argc > 3) {
        g_printerr("Usage: score-waves LUDB-FOLDER [held-out|training|trial|validation]\n");
        return 2;
    }
    Tally tallies[ISO_BOUND_COUNT + INTERVALS];
    for (gsize i = 0; i < G_N_ELEMENTS(tallies); i++)
        tallies[i] = (Tally){errors_new()};

    g_autoptr(GError) error = NULL;
    g_autoptr(GPtrArray) records = ludb_load(argv[1], argc == 3 ? argv[2] : "held-out", &error);
    for (guint i = 0; !error && i < records->len; i++)
        tally_record(records->pdata[i], tallies, tallies + ISO_BOUND_COUNT, &error);
    if (error)
        g_printerr("score-waves: %s\n", error->message);
    else
        print_tables(tallies, tallies + ISO_BOUND_COUNT);
    for (gsize i = 0; i < G_N_ELEMENTS(tallies); i++)
        g_array_unref(tallies[i].errors);
    return error ? 1 : 0;
}
