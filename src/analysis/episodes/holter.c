#include "analysis/episodes/holter.h"

#include "analysis/episodes/ectopy.h"
#include "analysis/episodes/fibrillation.h"
#include "analysis/episodes/p-waves.h"
#include "analysis/episodes/rates.h"
#include "analysis/episodes/silences.h"
#include "analysis/episodes/verdicts.h"

static void add_spans(GArray *episodes, IsoEpisodeKind kind, const GArray *spans,
                      IsoTime shortest_us)
{
    for (guint i = 0; i < spans->len; i++) {
        IsoSpan span = g_array_index(spans, IsoSpan, i);
        if (span.end_us - span.start_us >= shortest_us)
            iso_episodes_add(episodes, kind, span.start_us, span.end_us);
    }
}

/* A silence that no beat ends, or none begins, may be asystole or an electrode that came off. It is
 * not counted as a pause, but is shown wherever there is a signal to judge it by. */
static void add_silences(IsoHolter *self)
{
    g_autoptr(GArray) silences =
        iso_rhythm_list_silences(&self->intervals.rhythm, self->record->duration_us,
                                 iso_time_from_s(self->limits.values[ISO_LIMIT_PAUSE_S]));

    for (guint i = 0; i < silences->len; i++) {
        IsoSilence silence = g_array_index(silences, IsoSilence, i);
        if (silence.between_beats || self->record->channels->len > 0)
            iso_episodes_add(self->episodes,
                             silence.between_beats ? ISO_EPISODE_PAUSE : ISO_EPISODE_NO_BEATS,
                             silence.span.start_us, silence.span.end_us);
    }
}

/* A rejected extreme gives way to the next, and stays listed so that the verdict can be undone. */
static void add_extreme(IsoHolter *self, IsoEpisodeKind kind)
{
    g_autoptr(GArray) rejected = iso_review_list_rejected(self->record->review, kind);
    add_spans(self->episodes, kind, rejected, 0);
    iso_find_extreme_rate(&self->intervals, kind, rejected, self->episodes);
}

/* Where fibrillation remains once the reader has had a say. */
static GArray *list_reviewed_af(const IsoHolter *self)
{
    g_autoptr(GArray) episodes = g_array_copy(self->episodes);
    iso_episodes_apply_rhythm_marks(episodes, self->record->review);
    iso_episodes_apply_verdicts(episodes, self->record->review);
    return iso_episodes_list_spans(episodes, ISO_EPISODE_AF);
}

static void count_beats(const IsoRrSeries *intervals, IsoEpisode *episode)
{
    guint first = iso_beats_lower_bound(intervals->rhythm.beats, episode->span.start_us);
    guint end = iso_beats_lower_bound(intervals->rhythm.beats, episode->span.end_us + 1);

    episode->beats = end - first;
    episode->rate_bpm = iso_rr_series_mean_bpm(intervals, first + 1, end);
}

static int compare_starts(gconstpointer a, gconstpointer b)
{
    const IsoEpisode *left = a;
    const IsoEpisode *right = b;
    if (left->span.start_us != right->span.start_us)
        return left->span.start_us < right->span.start_us ? -1 : 1;
    return (int)left->kind - (int)right->kind;
}

IsoHolter *iso_holter_new(const IsoRecord *record, const IsoRhythm *rhythm, const IsoLimits *limits,
                          const IsoHolter *earlier, const IsoJob *job, GError **error)
{
    g_autoptr(IsoHolter) self = g_atomic_rc_box_new0(IsoHolter);
    g_autoptr(GArray) found_af = g_array_new(FALSE, FALSE, sizeof(IsoSpan));

    self->record = iso_record_ref(record);
    self->limits = *limits;
    self->episodes = g_array_new(FALSE, FALSE, sizeof(IsoEpisode));
    self->p_blocks = g_array_new(FALSE, FALSE, sizeof(IsoPBlock));
    iso_rr_series_init(&self->intervals, rhythm);

    if (!iso_find_fibrillation(record, &self->intervals, earlier ? earlier->p_blocks : NULL,
                               self->p_blocks, found_af, job, error))
        return NULL;
    add_spans(self->episodes, ISO_EPISODE_AF, found_af,
              iso_time_from_s(limits->values[ISO_LIMIT_AF_S]));

    g_autoptr(GArray) af = list_reviewed_af(self);
    iso_find_ectopic_episodes(&self->intervals, limits, af, self->episodes);
    iso_find_rate_episodes(&self->intervals, limits, self->episodes);
    add_silences(self);
    add_extreme(self, ISO_EPISODE_SLOWEST);
    add_extreme(self, ISO_EPISODE_FASTEST);
    add_spans(self->episodes, ISO_EPISODE_NOISE, rhythm->unreadable, 0);
    iso_episodes_apply_rhythm_marks(self->episodes, record->review);
    iso_episodes_apply_verdicts(self->episodes, record->review);

    g_array_sort(self->episodes, compare_starts);
    for (guint i = 0; i < self->episodes->len; i++)
        count_beats(&self->intervals, &g_array_index(self->episodes, IsoEpisode, i));
    return g_steal_pointer(&self);
}

IsoHolter *iso_holter_ref(const IsoHolter *self)
{
    return g_atomic_rc_box_acquire((IsoHolter *)self);
}

static void clear_holter(gpointer data)
{
    IsoHolter *self = data;
    iso_record_unref(self->record);
    iso_rr_series_clear(&self->intervals);
    g_array_unref(self->episodes);
    g_array_unref(self->p_blocks);
}

void iso_holter_unref(IsoHolter *self)
{
    g_atomic_rc_box_release_full(self, clear_holter);
}

static int compare_severities(gconstpointer a, gconstpointer b)
{
    return iso_episode_compare_severity(a, b);
}

GArray *iso_holter_list_worst(const IsoHolter *self, IsoEpisodeKind kind, guint most)
{
    GArray *worst = g_array_new(FALSE, FALSE, sizeof(IsoEpisode));
    for (guint i = 0; i < self->episodes->len; i++) {
        const IsoEpisode *episode = &g_array_index(self->episodes, IsoEpisode, i);
        if (episode->kind == kind && episode->verdict != ISO_VERDICT_REJECTED)
            g_array_append_vals(worst, episode, 1);
    }
    g_array_sort(worst, compare_severities);
    return g_array_set_size(worst, MIN(worst->len, most));
}
