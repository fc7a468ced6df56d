#include "analysis/episodes/verdicts.h"

#include <glib/gi18n.h>

#define NO_EPISODE ISO_EPISODE_KIND_COUNT

typedef struct {
    const char *code; /* WFDB's */
    const char *name; /* NULL for that of its kind */
    IsoEpisodeKind kind;
    gboolean excludes_af;
} Rhythm;

static const Rhythm rhythms[] = {
    {"N", N_("Sinus rhythm"), NO_EPISODE, TRUE},
    {"AFL", N_("Atrial flutter"), ISO_EPISODE_FLUTTER, TRUE},
    {"AFIB", NULL, ISO_EPISODE_AF, TRUE},
    {"SVTA", NULL, ISO_EPISODE_SUPRAVENTRICULAR_RUN, TRUE},
    {"SBR", NULL, ISO_EPISODE_BRADYCARDIA, FALSE},
    {"VT", NULL, ISO_EPISODE_VENTRICULAR_RUN, FALSE},
    {"B", NULL, ISO_EPISODE_BIGEMINY, FALSE},
    {"T", NULL, ISO_EPISODE_TRIGEMINY, FALSE},
    {NULL, NULL, ISO_EPISODE_TACHYCARDIA, FALSE},
    {NULL, NULL, ISO_EPISODE_PAUSE, FALSE},
};

static gboolean is_spelt(const char *text, const char *name)
{
    return name && g_ascii_strcasecmp(text, name) == 0;
}

static const Rhythm *find_rhythm(const IsoMark *mark)
{
    if (mark->kind != ISO_MARK_RHYTHM || !mark->text || mark->span.end_us <= mark->span.start_us)
        return NULL;

    const char *text = mark->text + (mark->text[0] == '(');
    for (gsize i = 0; i < G_N_ELEMENTS(rhythms); i++) {
        const Rhythm *rhythm = &rhythms[i];
        gboolean is_episode = rhythm->kind != NO_EPISODE;
        const char *name = rhythm->name ? rhythm->name : iso_episode_kind_label(rhythm->kind);
        if (is_spelt(text, rhythm->code) || is_spelt(text, name) || is_spelt(text, _(name)) ||
            (is_episode && is_spelt(text, iso_episode_kind_key(rhythm->kind))))
            return rhythm;
    }
    return NULL;
}

static void cut_out(GArray *episodes, IsoEpisodeKind kind, IsoSpan cut)
{
    for (guint i = episodes->len; i-- > 0;) {
        IsoEpisode episode = g_array_index(episodes, IsoEpisode, i);
        if (episode.kind != kind || episode.span.end_us <= cut.start_us ||
            episode.span.start_us >= cut.end_us)
            continue;

        g_array_remove_index_fast(episodes, i);
        /* What is left of a pause or of a count of beats is not one; a rhythm goes on. */
        if (kind != ISO_EPISODE_AF && kind != ISO_EPISODE_FLUTTER &&
            kind != ISO_EPISODE_BRADYCARDIA && kind != ISO_EPISODE_TACHYCARDIA)
            continue;
        IsoSpan parts[] = {{episode.span.start_us, cut.start_us},
                           {cut.end_us, episode.span.end_us}};
        for (gsize k = 0; k < G_N_ELEMENTS(parts); k++) {
            episode.span = parts[k];
            if (iso_episode_duration_us(&episode) > 0)
                g_array_append_val(episodes, episode);
        }
    }
}

void iso_episodes_apply_rhythm_marks(GArray *episodes, const IsoReview *review)
{
    for (guint i = 0; i < review->marks->len; i++) {
        const IsoMark *mark = review->marks->pdata[i];
        const Rhythm *rhythm = find_rhythm(mark);
        if (!rhythm)
            continue;

        if (rhythm->excludes_af)
            cut_out(episodes, ISO_EPISODE_AF, mark->span);
        if (rhythm->kind != NO_EPISODE) {
            IsoEpisode episode = {mark->span, rhythm->kind, ISO_VERDICT_ACCEPTED,
                                  ISO_ORIGIN_READER};
            cut_out(episodes, rhythm->kind, mark->span);
            g_array_append_val(episodes, episode);
        }
    }
}

static gboolean is_verdict_on(const IsoMark *mark, IsoEpisodeKind kind)
{
    return (mark->kind == ISO_MARK_ACCEPTED || mark->kind == ISO_MARK_REJECTED) &&
           g_strcmp0(mark->text, iso_episode_kind_key(kind)) == 0;
}

static GArray *list_verdicts(const IsoReview *review, IsoMarkKind verdict, IsoEpisodeKind kind)
{
    GArray *spans = g_array_new(FALSE, FALSE, sizeof(IsoSpan));
    for (guint i = 0; i < review->marks->len; i++) {
        const IsoMark *mark = review->marks->pdata[i];
        if (mark->kind == verdict && is_verdict_on(mark, kind))
            g_array_append_val(spans, mark->span);
    }
    iso_spans_normalise(spans);
    return spans;
}

GArray *iso_review_list_rejected(const IsoReview *review, IsoEpisodeKind kind)
{
    return list_verdicts(review, ISO_MARK_REJECTED, kind);
}

/* A reader who rejects a long episode and marks its true part has not rejected that part. */
static gboolean is_itself_rejected(const IsoEpisode *episode, const IsoReview *review)
{
    for (guint i = 0; i < review->marks->len; i++) {
        const IsoMark *mark = review->marks->pdata[i];
        if (mark->kind == ISO_MARK_REJECTED && is_verdict_on(mark, episode->kind) &&
            mark->span.start_us == episode->span.start_us &&
            mark->span.end_us == episode->span.end_us)
            return TRUE;
    }
    return FALSE;
}

void iso_episodes_apply_verdicts(GArray *episodes, const IsoReview *review)
{
    for (IsoEpisodeKind kind = 0; kind < ISO_EPISODE_KIND_COUNT; kind++) {
        g_autoptr(GArray) accepted = list_verdicts(review, ISO_MARK_ACCEPTED, kind);
        g_autoptr(GArray) rejected = list_verdicts(review, ISO_MARK_REJECTED, kind);
        if (accepted->len == 0 && rejected->len == 0)
            continue;

        for (guint i = 0; i < episodes->len; i++) {
            IsoEpisode *episode = &g_array_index(episodes, IsoEpisode, i);
            if (episode->kind != kind)
                continue;
            if (episode->origin == ISO_ORIGIN_READER
                    ? is_itself_rejected(episode, review)
                    : iso_episode_is_mostly_within(episode, rejected))
                episode->verdict = ISO_VERDICT_REJECTED;
            else if (iso_episode_is_mostly_within(episode, accepted))
                episode->verdict = ISO_VERDICT_ACCEPTED;
        }
    }
}

void iso_review_set_verdict(IsoReview *review, const IsoEpisode *episode, IsoVerdict verdict)
{
    IsoSpan span = episode->span;
    g_autoptr(GPtrArray) replaced = g_ptr_array_new_with_free_func((GDestroyNotify)iso_mark_unref);

    for (guint i = 0; i < review->marks->len; i++) {
        IsoMark *mark = review->marks->pdata[i];
        if (is_verdict_on(mark, episode->kind) && mark->span.start_us < span.end_us &&
            mark->span.end_us > span.start_us)
            g_ptr_array_add(replaced, iso_mark_ref(mark));
    }
    /* An older verdict may reach over neighbours that an edit has since parted from this one. */
    for (guint i = 0; i < replaced->len; i++) {
        IsoMark rest = *(IsoMark *)replaced->pdata[i];
        IsoSpan parts[] = {{rest.span.start_us, span.start_us}, {span.end_us, rest.span.end_us}};
        iso_review_remove_mark(review, replaced->pdata[i]);
        for (gsize k = 0; k < G_N_ELEMENTS(parts); k++) {
            rest.span = parts[k];
            if (rest.span.end_us > rest.span.start_us)
                iso_review_add_mark(review, &rest);
        }
    }

    if (verdict != ISO_VERDICT_OPEN) {
        IsoMark mark = {
            .kind = verdict == ISO_VERDICT_ACCEPTED ? ISO_MARK_ACCEPTED : ISO_MARK_REJECTED,
            .span = span,
            .channel = -1,
            .text = (char *)iso_episode_kind_key(episode->kind),
        };
        iso_review_add_mark(review, &mark);
    }
}
