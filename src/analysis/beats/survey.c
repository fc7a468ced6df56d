#include "analysis/beats/survey.h"

#include "analysis/beats/classify.h"
#include "analysis/beats/finding.h"
#include "analysis/beats/templates.h"
#include "base/error.h"

#include <glib/gi18n.h>

enum {
    /* Long enough to know the patient's usual beat, short enough to stay in the cache. */
    CHUNK_TICKS = 300 * ISO_TICKS_PER_S,
    MARGIN_TICKS = 8 * ISO_TICKS_PER_S,
    /* Two chunks may place one beat a little apart, so each reports a little of the next. */
    OVERLAP_TICKS = 8,
    /* Chunks whose shapes are held at once. */
    BATCH_CHUNKS = 144,
    /* More than the buffers of one chunk: see keep_freed_memory(). */
    KEPT_BYTES = 16 << 20,
    /* Slower samples step over a QRS. */
    MIN_RATE_HZ = 25,
    CLASS_COUNT = sizeof ISO_BEAT_LETTERS - 1,
};

/* Marks this close together stand for one beat. */
#define MIN_INTERVAL_US (150 * ISO_MILLISECOND)

/* The beats of one cluster that have one class. */
typedef struct {
    IsoMeanShape *mean;
    char label;
} Group;

typedef struct {
    GArray *beats; /* IsoBeat, with the index of its group for a template */
    GArray *groups;
    GArray *unreadable;
    float gains[ISO_MAX_LEADS]; /* that its shapes were scaled by */
} Chunk;

typedef struct {
    const IsoRecord *record;
    GPtrArray *channels;
    IsoDetector detector;
    const IsoBeatModel *model;
    const IsoJob *job;
    gint64 length; /* in ticks */
    gint64 chunk_count;
    gint64 batch_start;
    _Atomic gint64 finished;
    Chunk batch[BATCH_CHUNKS];
} Survey;

static void clear_group(gpointer group)
{
    g_free(((Group *)group)->mean);
}

static void chunk_clear(Chunk *chunk)
{
    g_clear_pointer(&chunk->beats, g_array_unref);
    g_clear_pointer(&chunk->groups, g_array_unref);
    g_clear_pointer(&chunk->unreadable, g_array_unref);
}

static void keep_beats(const IsoClusters *clusters, gint64 start, gint64 end, Chunk *chunk)
{
    const IsoExcerpt *excerpt = clusters->envelope->excerpt;
    guint group_numbers[ISO_MAX_CLUSTERS][CLASS_COUNT] = {0}; /* from 1 */
    for (int i = 0; i < clusters->count; i++) {
        const IsoMember *member = &clusters->members[i];
        gint64 tick = excerpt->first_tick + member->tick;
        if (tick < start || tick >= end + OVERLAP_TICKS)
            continue;
        const char *letters = ISO_BEAT_LETTERS;
        guint *number = &group_numbers[member->cluster][strchr(letters, member->label) - letters];
        if (*number == 0) {
            Group group = {iso_mean_shape_new(clusters->lead_count), member->label};
            *number = g_array_append_val(chunk->groups, group)->len;
        }
        iso_mean_shape_add(g_array_index(chunk->groups, Group, *number - 1).mean,
                           iso_clusters_shape_of(clusters, i), 1);
        IsoBeat beat = {iso_excerpt_time_at(excerpt, member->centre), (gint32)*number - 1,
                        member->label, ISO_ORIGIN_ANALYSIS};
        g_array_append_val(chunk->beats, beat);
    }
}

static void keep_spans(const GArray *spans, IsoSpan own, Chunk *chunk)
{
    for (guint i = 0; i < spans->len; i++) {
        IsoSpan span = g_array_index(spans, IsoSpan, i);
        span = (IsoSpan){MAX(span.start_us, own.start_us), MIN(span.end_us, own.end_us)};
        if (span.start_us < span.end_us)
            g_array_append_val(chunk->unreadable, span);
    }
}

static gboolean lies_in_gap(const IsoRecord *record, IsoSpan span)
{
    for (guint i = 0; i < record->gaps->len; i++) {
        const IsoSpan *gap = &g_array_index(record->gaps, IsoSpan, i);
        if (gap->end_us >= span.end_us)
            return gap->start_us <= span.start_us;
    }
    return FALSE;
}

static gboolean survey_chunk(gint64 index, gpointer data, GError **error)
{
    Survey *self = data;
    Chunk *chunk = &self->batch[index];
    *chunk = (Chunk){iso_beats_new(), g_array_new(FALSE, FALSE, sizeof(Group)),
                     g_array_new(FALSE, FALSE, sizeof(IsoSpan))};
    g_array_set_clear_func(chunk->groups, clear_group);
    gint64 start = self->length * (self->batch_start + index) / self->chunk_count;
    gint64 end = self->length * (self->batch_start + index + 1) / self->chunk_count;
    IsoSpan own = {start * ISO_TICK_US, MIN(end * ISO_TICK_US, self->record->duration_us)};
    if (!iso_job_step(self->job, (double)self->finished++ / (double)self->chunk_count, error))
        return FALSE;
    if (lies_in_gap(self->record, own))
        return TRUE;

    gint64 first = MAX(0, start - MARGIN_TICKS);
    int length = (int)(MIN(self->length, end + MARGIN_TICKS) - first);
    g_autoptr(IsoExcerpt) excerpt = iso_excerpt_read(self->channels, first, length, error);
    if (!excerpt)
        return FALSE;
    g_autoptr(IsoEnvelope) envelope = iso_envelope_new(excerpt);
    g_auto(IsoFinding) finding = iso_finding_make(envelope, self->detector, self->model);
    g_autoptr(IsoClusters) clusters = iso_clusters_new(envelope, finding.beats);
    if (!iso_classify(clusters, finding.unreadable, self->model, error))
        return FALSE;
    memcpy(chunk->gains, clusters->gains, sizeof chunk->gains);
    keep_beats(clusters, start, end, chunk);
    keep_spans(finding.unreadable, own, chunk);
    return TRUE;
}

/* Chunks are gathered in time order, so the result does not depend on the threads. */
static void gather_chunk(const Chunk *chunk, IsoTemplates *templates, IsoRhythm *rhythm)
{
    int numbers[ISO_MAX_CLUSTERS * CLASS_COUNT];
    IsoTime lags_us[ISO_MAX_CLUSTERS * CLASS_COUNT];
    for (guint i = 0; i < chunk->groups->len; i++) {
        const Group *group = &g_array_index(chunk->groups, Group, i);
        float lag;
        numbers[i] = iso_templates_add(templates, group->mean, chunk->gains, group->label, &lag);
        lags_us[i] = iso_time_from_s((double)lag / ISO_TICKS_PER_S);
    }
    for (guint i = 0; i < chunk->beats->len; i++) {
        IsoBeat *beat = &g_array_index(chunk->beats, IsoBeat, i);
        beat->time_us += lags_us[beat->template_id];
        beat->template_id = numbers[beat->template_id];
    }
    g_array_append_vals(rhythm->beats, chunk->beats->data, chunk->beats->len);
    g_array_append_vals(rhythm->unreadable, chunk->unreadable->data, chunk->unreadable->len);
}

/* Keeps the beats inside the record, in order and apart. */
static void tidy_beats(GArray *beats, IsoTime duration_us)
{
    IsoBeat *all = (IsoBeat *)beats->data;
    guint kept = 0;
    for (guint i = 0; i < beats->len; i++) {
        all[i].time_us = CLAMP(all[i].time_us, 0, duration_us - 1);
        if (kept == 0 || all[i].time_us - all[kept - 1].time_us >= MIN_INTERVAL_US)
            all[kept++] = all[i];
    }
    g_array_set_size(beats, kept);
}

/* glibc would hand each chunk's buffers back to the system, and fetching them again page by page
 * would take a fifth of the time. It keeps twice the largest block that was ever freed (see
 * M_MMAP_THRESHOLD in mallopt(3)); setting the limits outright would stop them from adapting. */
static void keep_freed_memory(void)
{
    g_free(g_malloc(KEPT_BYTES / 2));
}

static GPtrArray *choose_channels(const IsoRecord *record, int channel, GError **error)
{
    if (channel >= (int)record->channels->len) {
        iso_fail(error, ISO_ERROR_INVALID, _("There is no channel %d."), channel);
        return NULL;
    }
    g_autoptr(GArray) indices = iso_record_list_ecg_channels(record);
    if (channel >= 0)
        g_array_append_val(g_array_set_size(indices, 0), channel);
    g_autoptr(GPtrArray) channels = g_ptr_array_new();
    for (guint i = 0; i < indices->len && channels->len < ISO_MAX_LEADS; i++) {
        IsoChannel *own = record->channels->pdata[g_array_index(indices, guint, i)];
        if (own->rate_hz >= MIN_RATE_HZ)
            g_ptr_array_add(channels, own);
    }
    if (channels->len > 0)
        return g_steal_pointer(&channels);
    if (indices->len > 0)
        iso_fail(error, ISO_ERROR_UNAVAILABLE,
                 _("Finding beats needs at least %d samples a second."), MIN_RATE_HZ);
    else
        iso_fail(error, ISO_ERROR_UNAVAILABLE, _("The recording has no ECG lead."));
    return NULL;
}

gboolean iso_survey_beats(const IsoRecord *record, IsoDetector detector, int channel,
                          const IsoBeatModel *model, IsoRhythm *rhythm, const IsoJob *job,
                          GError **error)
{
    g_autoptr(GPtrArray) channels = choose_channels(record, channel, error);
    if (!channels)
        return FALSE;
    Survey self = {record, channels, detector, model, job};
    self.length = (record->duration_us + ISO_TICK_US - 1) / ISO_TICK_US;
    self.chunk_count = (self.length + CHUNK_TICKS - 1) / CHUNK_TICKS;

    if (self.chunk_count > 1)
        keep_freed_memory();

    g_auto(IsoRhythm) found = {iso_beats_new(), g_array_copy(record->gaps)};
    g_autoptr(IsoTemplates) templates = iso_templates_new();
    for (; self.batch_start < self.chunk_count; self.batch_start += BATCH_CHUNKS) {
        gint64 count = MIN(BATCH_CHUNKS, self.chunk_count - self.batch_start);
        gboolean done = iso_parallel_for(count, survey_chunk, &self, NULL, error);
        for (gint64 i = 0; i < count; i++) {
            if (done)
                gather_chunk(&self.batch[i], templates, &found);
            chunk_clear(&self.batch[i]);
        }
        if (!done)
            return FALSE;
    }
    iso_templates_finish(templates, found.beats);
    tidy_beats(found.beats, record->duration_us);
    iso_spans_normalise(found.unreadable);
    *rhythm = (IsoRhythm){g_steal_pointer(&found.beats), g_steal_pointer(&found.unreadable)};
    return TRUE;
}
