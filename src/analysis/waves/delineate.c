#include "analysis/waves/delineate.h"

#include "analysis/waves/chances.h"
#include "analysis/waves/series.h"

#define FRAMES(ms) ((ms) / ISO_FRAME_MS)

/* A beat's time lies this close to its QRS, and no QRS reaches farther from it than the second. */
#define QRS_NEAR_MS 72
#define QRS_REACH_MS 240
#define LONGEST_ST_T_MS 760
/* Enough for the P waves that are not conducted in a pause. */
#define P_REACH_MS 3000
#define P_SUPPORT_REACH_MS 5000
#define P_LEAST_SUPPORT 0.6f
#define P_BEYOND_DOUBT 0.95f

static const struct {
    float least_chance;      /* of the global wave's frames, on average */
    float least_lead_chance; /* at the likeliest frame of a lead's wave */
    int shortest_ms;
    int spread_ms;    /* how far a lead's bound may lie outside the global one */
    int clearance_ms; /* valid samples that must follow, or the wave may have been cut short */
    /* A lead that leaves the bounds less certain than this SD hardly shows the wave. Chosen on
     * LUDB's validation records, where it drops 3 % of the P waves and 1 % of the T waves. */
    double most_doubt_ms;
    double onset_share; /* of that SD; the rest is the end's */
} rules[ISO_WAVE_KIND_COUNT] = {
    /* A faint P wave blurs both bounds, and its onset is the one that strays farther. */
    [ISO_WAVE_P] = {0.5f, 0.4f, 32, 56, 8, 23, 2.0 / 3},
    /* The detector has already found the beat, so less is asked of the network. */
    [ISO_WAVE_QRS] = {0.4f, 0.15f, 16, 48, 8, INFINITY, 0},
    /* A T wave grows out of the ST segment, so its onset is never sharp. */
    [ISO_WAVE_T] = {0.4f, 0.3f, 48, 96, 24, 48, 0},
};

/* A global wave, in frames; `end` is past it. */
typedef struct {
    IsoWaveKind kind;
    int start;
    int end;
    gboolean wanted;
} Run;

/* The stretch of from..to that most exceeds the kind's least chance (Kadane's algorithm). */
static gboolean find_run(const IsoChances *chances, IsoWaveKind kind, int from, int to, Run *run)
{
    const float *values = iso_chances_of(chances, chances->lead_count, kind);
    float best = 0;
    float sum = 0;
    *run = (Run){.kind = kind};
    for (int start = MAX(from, 0), n = start; n < MIN(to, chances->frames); n++) {
        sum += values[n] - rules[kind].least_chance;
        /* Two waves of a kind are never joined over a clear gap. */
        if (sum <= 0 || values[n] < rules[kind].least_chance / 2) {
            sum = 0;
            start = n + 1;
        } else if (sum > best) {
            best = sum;
            run->start = start;
            run->end = n + 1;
        }
    }
    return run->end - run->start >= FRAMES(rules[kind].shortest_ms);
}

static gboolean find_qrs(const IsoChances *chances, int frame, int from, int to, Run *run)
{
    from = MAX(from, MAX(frame - FRAMES(QRS_REACH_MS), 0));
    to = MIN(to, MIN(frame + FRAMES(QRS_REACH_MS), chances->frames));
    if (!find_run(chances, ISO_WAVE_QRS, MAX(from, frame - FRAMES(QRS_NEAR_MS)),
                  MIN(to, frame + FRAMES(QRS_NEAR_MS)), run))
        return FALSE;
    const float *values = iso_chances_of(chances, chances->lead_count, ISO_WAVE_QRS);
    while (run->start > from && values[run->start - 1] > rules[ISO_WAVE_QRS].least_chance)
        run->start--;
    while (run->end < to && values[run->end] > rules[ISO_WAVE_QRS].least_chance)
        run->end++;
    return TRUE;
}

static void add_p_runs(const IsoChances *chances, int from, int to, IsoSpan wanted, GArray *runs)
{
    Run run;
    if (!find_run(chances, ISO_WAVE_P, from, to, &run))
        return;
    IsoTime start_us = iso_chances_time(chances, run.start);
    run.wanted = start_us >= wanted.start_us && start_us < wanted.end_us;
    add_p_runs(chances, from, run.start, wanted, runs);
    g_array_append_val(runs, run);
    add_p_runs(chances, run.end, to, wanted, runs);
}

static GArray *find_complexes(const IsoChances *chances, const GArray *beats, IsoSpan wanted)
{
    GArray *complexes = g_array_new(FALSE, FALSE, sizeof(Run));
    guint end = iso_beats_lower_bound(beats, iso_chances_time(chances, chances->frames));
    int from = 0;
    for (guint i = iso_beats_lower_bound(beats, chances->start_us); i < end; i++) {
        IsoTime time_us = g_array_index(beats, IsoBeat, i).time_us;
        int frame = iso_chances_frame(chances, time_us);
        int next = i + 1 < end
                       ? iso_chances_frame(chances, g_array_index(beats, IsoBeat, i + 1).time_us)
                       : 2 * chances->frames;
        Run run;
        if (find_qrs(chances, frame, from, frame + (next - frame) * 2 / 3 + 1, &run)) {
            run.wanted = time_us >= wanted.start_us && time_us < wanted.end_us;
            g_array_append_val(complexes, run);
            from = run.end;
        }
    }
    return complexes;
}

/* A T wave ends before the next complex, even one that is not among the beats. */
static int find_t_limit(const IsoChances *chances, int qrs_end, int next_qrs)
{
    const float *qrs = iso_chances_of(chances, chances->lead_count, ISO_WAVE_QRS);
    int limit = MIN(next_qrs, qrs_end + FRAMES(LONGEST_ST_T_MS));
    for (int n = qrs_end + FRAMES(QRS_NEAR_MS); n < limit; n++) {
        if (qrs[n] > 0.5f)
            return n;
    }
    return limit;
}

static int find_likeliest(const float *values, const Run *run)
{
    int peak = run->start;
    for (int n = run->start; n < run->end; n++)
        peak = values[n] > values[peak] ? n : peak;
    return peak;
}

static float get_p_chance(const IsoChances *chances, const Run *run)
{
    const float *values = iso_chances_of(chances, chances->lead_count, ISO_WAVE_P);
    return run->kind == ISO_WAVE_P ? values[find_likeliest(values, run)] : 0;
}

/* The mean chance that a complex near run `index` follows a P wave. */
static float measure_p_support(const IsoChances *chances, const GArray *runs, guint index)
{
    int centre = g_array_index(runs, Run, index).start;
    float sum = 0;
    int count = 0;
    for (guint i = 1; i < runs->len; i++) {
        const Run *run = &g_array_index(runs, Run, i);
        if (run->kind == ISO_WAVE_QRS && ABS(run->start - centre) < FRAMES(P_SUPPORT_REACH_MS)) {
            sum += get_p_chance(chances, run - 1);
            count++;
        }
    }
    return count > 0 ? sum / (float)count : 0;
}

/* In fibrillation an f wave now and then looks like a P wave. The network sees too few beats to
 * know, so where the neighbours have none, a P wave must be beyond doubt. */
static GArray *keep_supported(const IsoChances *chances, const GArray *runs)
{
    GArray *kept = g_array_new(FALSE, FALSE, sizeof(Run));
    for (guint i = 0; i < runs->len; i++) {
        Run run = g_array_index(runs, Run, i);
        if (run.kind != ISO_WAVE_P || get_p_chance(chances, &run) >= P_BEYOND_DOUBT ||
            measure_p_support(chances, runs, i) >= P_LEAST_SUPPORT)
            g_array_append_val(kept, run);
    }
    return kept;
}

static GArray *find_runs(const IsoChances *chances, const GArray *beats, IsoSpan wanted)
{
    g_autoptr(GArray) runs = g_array_new(FALSE, FALSE, sizeof(Run));
    g_autoptr(GArray) complexes = find_complexes(chances, beats, wanted);
    for (guint i = 0; i < complexes->len; i++) {
        Run qrs = g_array_index(complexes, Run, i);
        if (i == 0)
            add_p_runs(chances, qrs.start - FRAMES(P_REACH_MS), qrs.start, wanted, runs);
        g_array_append_val(runs, qrs);

        int next =
            i + 1 < complexes->len ? g_array_index(complexes, Run, i + 1).start : chances->frames;
        int free_from = qrs.end;
        Run t;
        if (find_run(chances, ISO_WAVE_T, qrs.end, find_t_limit(chances, qrs.end, next), &t)) {
            t.wanted = qrs.wanted;
            g_array_append_val(runs, t);
            free_from = t.end;
        }
        add_p_runs(chances, free_from, next, wanted, runs);
    }
    return keep_supported(chances, runs);
}

/* In frames. */
typedef struct {
    double mean;
    double sd;
} Reach;

/* How far the wave reaches from `peak` toward `limit`. A mean, where a threshold would give a
 * median, has the least squared error and resolves less than a frame. */
static Reach expect_reach(const float *values, int peak, int limit, int direction)
{
    double mean = 0;
    double mean_square = 0;
    float lowest = values[peak];
    for (int frames = 1; frames <= direction * (limit - peak); frames++) {
        lowest = MIN(lowest, values[peak + direction * frames]);
        mean += lowest / values[peak];
        mean_square += (2 * frames - 1) * lowest / values[peak];
    }
    return (Reach){mean, sqrt(fmax(mean_square - mean * mean, 0))};
}

static gboolean place_wave(const IsoChances *chances, guint lead, const GArray *runs, guint index,
                           IsoWave *wave)
{
    const Run *run = &g_array_index(runs, Run, index);
    const float *values = iso_chances_of(chances, lead, run->kind);
    int peak = find_likeliest(values, run);
    if (values[peak] < rules[run->kind].least_lead_chance)
        return FALSE;

    int spread = FRAMES(rules[run->kind].spread_ms);
    Reach back = expect_reach(values, peak, MAX(run->start - spread, 0), -1);
    Reach forth = expect_reach(values, peak, MIN(run->end + spread, chances->frames) - 1, 1);
    double onset_share = rules[run->kind].onset_share;
    double doubt = onset_share * back.sd + (1 - onset_share) * forth.sd;
    if (lead < chances->lead_count && doubt * ISO_FRAME_MS > rules[run->kind].most_doubt_ms)
        return FALSE;
    *wave = (IsoWave){
        .kind = run->kind,
        .onset_us = iso_chances_time(chances, peak - back.mean),
        .offset_us = iso_chances_time(chances, peak + 1 + forth.mean),
    };
    return TRUE;
}

/* Neighbours that overlap meet halfway. Returns FALSE if that would leave nothing of either. */
static gboolean make_room(IsoWave *before, IsoWave *wave)
{
    if (before->offset_us <= wave->onset_us)
        return TRUE;
    IsoTime border_us = (before->offset_us + wave->onset_us) / 2;
    border_us = MAX(border_us, before->peak_us + ISO_MILLISECOND);
    if (border_us + 2 * ISO_FRAME_MS * ISO_MILLISECOND > wave->offset_us)
        return FALSE;
    before->offset_us = wave->onset_us = border_us;
    return TRUE;
}

/* The point farthest from the baseline, which under P and T is the line between the wave's ends.
 * FALSE if the lead is invalid or constant there. */
static gboolean find_peak(const IsoClip *clip, guint lead, IsoWave *wave)
{
    const float *values = iso_clip_lead(clip, lead);
    int first = (int)floor(iso_clip_position(clip, wave->onset_us));
    int last = (int)ceil(iso_clip_position(clip, wave->offset_us));
    int from = first - iso_samples_in(ISO_FRAME_MS, clip->rate_hz);
    int to = last + iso_samples_in(rules[wave->kind].clearance_ms, clip->rate_hz);
    if (from < 0 || to >= clip->length)
        return FALSE;
    for (int n = from; n <= to; n++) {
        if (isnan(values[n]))
            return FALSE;
    }

    double first_level = iso_series_mean(values, clip->length, from, first);
    double last_level =
        wave->kind == ISO_WAVE_QRS ? first_level : iso_series_mean(values, clip->length, last, to);
    int half = wave->kind == ISO_WAVE_QRS ? 0 : iso_samples_in(ISO_FRAME_MS, clip->rate_hz);
    double farthest = 0;
    for (int n = first + 2; n <= last - 2; n++) {
        double level = first_level + (last_level - first_level) * (n - first) / (last - first);
        double distance = fabs(iso_series_mean(values, clip->length, n - half, n + half) - level);
        if (distance > farthest) {
            farthest = distance;
            wave->peak_us = iso_clip_time(clip, n);
        }
    }
    return farthest > 0 && iso_series_range(values, clip->length, first, last) > 0;
}

/* With `lead` at the lead count, the global waves: those count that any lead shows whole. */
static void delineate_lead(const IsoClip *clip, const IsoChances *chances, guint lead,
                           const GArray *runs, GArray *waves)
{
    gboolean is_global = lead == clip->lead_count;
    IsoWave previous = {.offset_us = G_MININT64};
    gboolean previous_wanted = FALSE;
    for (guint i = 0; i < runs->len; i++) {
        IsoWave wave;
        if (!place_wave(chances, lead, runs, i, &wave) || !make_room(&previous, &wave))
            continue;
        gboolean whole = !is_global && find_peak(clip, lead, &wave);
        for (guint other = 0; is_global && !whole && other < clip->lead_count; other++)
            whole = find_peak(clip, other, &wave);
        if (!whole)
            continue;
        if (previous_wanted)
            g_array_append_val(waves, previous);
        wave.channel = is_global ? 0 : clip->channels[lead];
        previous = wave;
        previous_wanted = g_array_index(runs, Run, i).wanted;
    }
    if (previous_wanted)
        g_array_append_val(waves, previous);
}

void iso_delineate(const IsoClip *clip, const GArray *beats, IsoSpan wanted, IsoDelineation *result)
{
    result->waves = g_array_new(FALSE, FALSE, sizeof(IsoWave));
    result->global = g_array_new(FALSE, FALSE, sizeof(IsoWave));
    if (iso_beats_lower_bound(beats, iso_clip_time(clip, 0)) ==
        iso_beats_lower_bound(beats, iso_clip_time(clip, clip->length)))
        return;

    g_autoptr(IsoChances) chances = iso_chances_new(clip);
    g_autoptr(GArray) runs = find_runs(chances, beats, wanted);
    for (guint lead = 0; lead < clip->lead_count; lead++)
        delineate_lead(clip, chances, lead, runs, result->waves);
    delineate_lead(clip, chances, clip->lead_count, runs, result->global);
}

void iso_delineation_clear(IsoDelineation *delineation)
{
    g_clear_pointer(&delineation->waves, g_array_unref);
    g_clear_pointer(&delineation->global, g_array_unref);
}
