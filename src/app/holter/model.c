#include "app/holter/model.h"

#include "app/feature.h"
#include "app/holter/thresholds.h"
#include "app/task.h"

/* A place this near to a beat means that beat. */
#define SNAP_US (500 * ISO_MILLISECOND)

struct _IsoHolterModel {
    GObject parent_instance;
    IsoDocument *document;
    IsoHolterSummary *summary;
    char *problem;
    GCancellable *task;
    guint pending_update;
    IsoTime place_us;
    const IsoEpisode *episode;
};

G_DEFINE_FINAL_TYPE(IsoHolterModel, iso_holter_model, G_TYPE_OBJECT)

static guint changed_signal;
static guint moved_signal;

typedef struct {
    IsoRecord *record;
    IsoRhythm rhythm;
    IsoLimits limits;
    IsoHolter *earlier;
    IsoHolterSummary *summary;
} Update;

static void free_update(gpointer data)
{
    Update *update = data;
    iso_record_unref(update->record);
    iso_rhythm_clear(&update->rhythm);
    g_clear_pointer(&update->earlier, iso_holter_unref);
    g_clear_pointer(&update->summary, iso_holter_summary_unref);
    g_free(update);
}

static gboolean summarise(gpointer data, const IsoJob *job, GError **error)
{
    Update *update = data;
    g_autoptr(IsoHolter) holter = iso_holter_new(update->record, &update->rhythm, &update->limits,
                                                 update->earlier, job, error);
    if (!holter || !iso_job_step(job, 1, error))
        return FALSE;
    update->summary = iso_holter_summary_new(holter);
    return TRUE;
}

/* What has become of an episode: the one of its kind that overlaps it most. */
static const IsoEpisode *find_successor(const IsoHolterSummary *summary, const IsoEpisode *episode)
{
    const GArray *episodes = summary->holter->episodes;
    const IsoEpisode *found = NULL;
    IsoTime most_us = 0;

    for (guint i = 0; i < episodes->len; i++) {
        const IsoEpisode *other = &g_array_index(episodes, IsoEpisode, i);
        IsoTime shared_us = MIN(other->span.end_us, episode->span.end_us) -
                            MAX(other->span.start_us, episode->span.start_us);
        if (other->kind == episode->kind && shared_us > most_us) {
            most_us = shared_us;
            found = other;
        }
    }
    return found;
}

/* Takes the summary, which may be NULL. */
static void set_summary(IsoHolterModel *self, IsoHolterSummary *summary, const char *problem)
{
    /* Lists point into it until they have heard of the change. */
    IsoHolterSummary *before = self->summary;

    self->episode = summary && self->episode ? find_successor(summary, self->episode) : NULL;
    self->summary = summary;
    g_free(self->problem);
    self->problem = g_strdup(problem);
    g_signal_emit(self, changed_signal, 0);
    g_clear_pointer(&before, iso_holter_summary_unref);
}

static void take_summary(gpointer owner, gpointer data, const GError *error)
{
    Update *update = data;
    set_summary(owner, g_steal_pointer(&update->summary), error ? error->message : NULL);
}

static gboolean start_update(gpointer data)
{
    static const IsoTaskClass task = {summarise, take_summary, free_update};
    IsoHolterModel *self = data;
    const IsoRhythm *rhythm = iso_document_get_rhythm(self->document);

    self->pending_update = 0;
    if (!rhythm) {
        iso_task_cancel(&self->task);
        set_summary(self, NULL, NULL);
        return G_SOURCE_REMOVE;
    }

    Update *update = g_new0(Update, 1);
    update->record = iso_record_ref(iso_document_get_record(self->document));
    update->rhythm = iso_rhythm_share(rhythm);
    update->limits = iso_holter_get_limits();
    update->earlier = self->summary ? iso_holter_ref(self->summary->holter) : NULL;
    iso_task_run(self, &self->task, &task, update);
    return G_SOURCE_REMOVE;
}

/* One edit comes as several signals. */
static void queue_update(IsoHolterModel *self)
{
    if (!self->pending_update)
        self->pending_update = g_idle_add_full(G_PRIORITY_HIGH_IDLE, start_update, self, NULL);
}

static void set_place(IsoHolterModel *self, IsoTime time_us)
{
    const IsoEpisode *episode = self->episode;
    if (time_us == self->place_us)
        return;

    self->place_us = time_us;
    if (episode && (time_us < episode->span.start_us || time_us > episode->span.end_us))
        self->episode = NULL;
    g_signal_emit(self, moved_signal, 0);
}

static void follow_cursor(IsoHolterModel *self)
{
    IsoTime cursor_us = iso_view_state_get_cursor(iso_document_get_view_state(self->document));
    if (cursor_us != ISO_NO_CURSOR)
        set_place(self, cursor_us);
}

static void follow_tracing(IsoHolterModel *self)
{
    IsoViewState *state = iso_document_get_view_state(self->document);
    IsoSpan visible = iso_view_state_get_visible(state);
    if (self->place_us < visible.start_us || self->place_us > visible.end_us)
        set_place(self, visible.start_us + (visible.end_us - visible.start_us) / 2);
}

IsoHolterModel *iso_holter_model_new(IsoDocument *document)
{
    IsoHolterModel *self = g_object_new(ISO_TYPE_HOLTER_MODEL, NULL);
    IsoViewState *state = iso_document_get_view_state(document);

    self->document = g_object_ref(document);
    g_signal_connect_object(document, "edited", G_CALLBACK(queue_update), self, G_CONNECT_SWAPPED);
    g_signal_connect_object(document, "rhythm-changed", G_CALLBACK(queue_update), self,
                            G_CONNECT_SWAPPED);
    g_signal_connect_object(iso_settings("holter"), "changed", G_CALLBACK(queue_update), self,
                            G_CONNECT_SWAPPED);
    g_signal_connect_object(state, "selection-changed", G_CALLBACK(follow_cursor), self,
                            G_CONNECT_SWAPPED);
    g_signal_connect_object(state, "moved", G_CALLBACK(follow_tracing), self, G_CONNECT_SWAPPED);
    follow_cursor(self);
    follow_tracing(self);
    queue_update(self);
    return self;
}

IsoDocument *iso_holter_model_get_document(IsoHolterModel *self)
{
    return self->document;
}

const IsoHolterSummary *iso_holter_model_get_summary(IsoHolterModel *self)
{
    return self->summary;
}

const char *iso_holter_model_get_problem(IsoHolterModel *self)
{
    if (self->problem || iso_document_get_rhythm(self->document))
        return self->problem;
    return iso_document_get_analysis_problem(self->document);
}

IsoTime iso_holter_model_get_place(IsoHolterModel *self)
{
    return self->place_us;
}

int iso_holter_model_get_beat(IsoHolterModel *self)
{
    if (!self->summary)
        return -1;
    return iso_beats_find_nearest(self->summary->holter->intervals.rhythm.beats, self->place_us,
                                  SNAP_US);
}

const IsoEpisode *iso_holter_model_get_episode(IsoHolterModel *self)
{
    return self->episode;
}

static void reveal(IsoHolterModel *self, IsoTime time_us, const IsoEpisode *episode)
{
    self->place_us = time_us;
    self->episode = episode;
    iso_view_state_reveal(iso_document_get_view_state(self->document), time_us);
    g_signal_emit(self, moved_signal, 0);
}

void iso_holter_model_go_to(IsoHolterModel *self, IsoTime time_us)
{
    IsoTime end_us = iso_document_get_record(self->document)->duration_us;
    self->place_us = CLAMP(time_us, 0, end_us);

    int beat = iso_holter_model_get_beat(self);
    if (beat >= 0)
        iso_holter_model_go_to_beat(self, beat);
    else
        reveal(self, self->place_us, NULL);
}

void iso_holter_model_go_to_beat(IsoHolterModel *self, guint beat)
{
    reveal(self, self->summary->holter->intervals.beats[beat].time_us, NULL);
}

void iso_holter_model_visit(IsoHolterModel *self, const IsoEpisode *episode)
{
    reveal(self, episode->span.start_us, episode);
}

static void iso_holter_model_finalize(GObject *object)
{
    IsoHolterModel *self = ISO_HOLTER_MODEL(object);

    iso_task_cancel(&self->task);
    g_clear_handle_id(&self->pending_update, g_source_remove);
    g_clear_pointer(&self->summary, iso_holter_summary_unref);
    g_free(self->problem);
    g_object_unref(self->document);
    G_OBJECT_CLASS(iso_holter_model_parent_class)->finalize(object);
}

static void iso_holter_model_class_init(IsoHolterModelClass *class)
{
    G_OBJECT_CLASS(class)->finalize = iso_holter_model_finalize;
    changed_signal = g_signal_new("changed", ISO_TYPE_HOLTER_MODEL, G_SIGNAL_RUN_LAST, 0, NULL,
                                  NULL, NULL, G_TYPE_NONE, 0);
    moved_signal = g_signal_new("moved", ISO_TYPE_HOLTER_MODEL, G_SIGNAL_RUN_LAST, 0, NULL, NULL,
                                NULL, G_TYPE_NONE, 0);
}

static void iso_holter_model_init(IsoHolterModel *self)
{
}
