#include "app/document.h"

#include <glib/gi18n.h>

#include "analysis/pulse/sensors.h"
#include "app/task.h"
#include "record/history.h"

/* Scrolling through a long record measures where it comes to rest. */
#define MEASURE_DELAY_MS 120

struct _IsoDocument {
    GObject parent_instance;
    IsoHistory *history;
    IsoReview *saved;
    IsoViewState *view_state;

    IsoBeatSource source;
    IsoRhythm found;
    IsoRhythm reviewed;
    GCancellable *finding;
    double progress;
    char *problem;

    IsoStrip *strip;
    IsoSpan wanted_span;
    GCancellable *measuring;
    guint measure_timer;
    guint first_analysis;
};

G_DEFINE_FINAL_TYPE(IsoDocument, iso_document, G_TYPE_OBJECT)

typedef struct {
    IsoRecord *record;
    IsoBeatSource source;
    IsoRhythm rhythm;
    IsoSpan span;
    IsoStrip *strip;
} Analysis;

static void free_analysis(gpointer data)
{
    Analysis *analysis = data;
    iso_record_unref(analysis->record);
    iso_rhythm_clear(&analysis->rhythm);
    g_clear_pointer(&analysis->strip, iso_strip_unref);
    g_free(analysis);
}

static void set_problem(IsoDocument *self, const char *problem)
{
    g_free(self->problem);
    self->problem = g_strdup(problem);
    g_signal_emit_by_name(self, "status-changed");
}

static gboolean measure_strip(gpointer data, const IsoJob *job, GError **error)
{
    Analysis *analysis = data;
    analysis->strip =
        iso_strip_measure(analysis->record, &analysis->rhythm, analysis->span, job, error);
    return analysis->strip != NULL;
}

static void on_strip_measured(gpointer owner, gpointer data, const GError *error)
{
    IsoDocument *self = owner;
    g_clear_pointer(&self->strip, iso_strip_unref);
    self->strip = g_steal_pointer(&((Analysis *)data)->strip);
    set_problem(self, error ? error->message : NULL);
    g_signal_emit_by_name(self, "strip-changed");
}

static IsoSpan span_in_view(IsoDocument *self)
{
    return iso_strip_span_at(iso_document_get_record(self),
                             iso_view_state_get_visible(self->view_state).start_us);
}

static void measure(IsoDocument *self)
{
    static const IsoTaskClass TASK = {measure_strip, on_strip_measured, free_analysis};
    g_clear_handle_id(&self->measure_timer, g_source_remove);
    if (!self->reviewed.beats || iso_pulse_gives_beats(iso_document_get_record(self), -1))
        return;
    Analysis *analysis = g_new0(Analysis, 1);
    analysis->record = iso_record_ref(iso_document_get_record(self));
    analysis->rhythm = iso_rhythm_share(&self->reviewed);
    analysis->span = self->wanted_span = span_in_view(self);
    iso_task_run(self, &self->measuring, &TASK, analysis);
}

static gboolean on_view_at_rest(gpointer data)
{
    IsoDocument *self = data;
    self->measure_timer = 0;
    if (span_in_view(self).start_us != self->wanted_span.start_us)
        measure(self);
    return G_SOURCE_REMOVE;
}

static void on_view_moved(IsoDocument *self)
{
    g_clear_handle_id(&self->measure_timer, g_source_remove);
    self->measure_timer = g_timeout_add(MEASURE_DELAY_MS, on_view_at_rest, self);
}

static gboolean arrays_equal(const GArray *a, const GArray *b, gsize item_size)
{
    return a->len == b->len && (a->len == 0 || memcmp(a->data, b->data, a->len * item_size) == 0);
}

/* Returns whether the reviewed beats are other than before. */
static gboolean review_beats(IsoDocument *self, gboolean beats_changed)
{
    if (!self->found.beats)
        return FALSE;
    g_auto(IsoRhythm) reviewed = {0};
    iso_study_review_beats(iso_document_get_record(self), &self->found, &reviewed);
    if (!beats_changed && reviewed.beats->len == self->reviewed.beats->len &&
        arrays_equal(reviewed.unreadable, self->reviewed.unreadable, sizeof(IsoSpan)))
        return FALSE;
    IsoRhythm old = self->reviewed;
    self->reviewed = reviewed;
    reviewed = old;
    return TRUE;
}

static gboolean find_beats(gpointer data, const IsoJob *job, GError **error)
{
    Analysis *analysis = data;
    return iso_study_find_beats(analysis->record, &analysis->source, &analysis->rhythm, job, error);
}

static void on_beats_found(gpointer owner, gpointer data, const GError *error)
{
    IsoDocument *self = owner;
    Analysis *analysis = data;
    self->progress = -1;
    if (!error) {
        self->source = analysis->source;
        iso_rhythm_clear(&self->found);
        self->found = analysis->rhythm;
        analysis->rhythm = (IsoRhythm){0};
        review_beats(self, TRUE);
        g_signal_emit_by_name(self, "rhythm-changed");
        measure(self);
    }
    set_problem(self, error ? error->message : NULL);
}

static void on_progress(gpointer owner, double fraction)
{
    ISO_DOCUMENT(owner)->progress = fraction;
    g_signal_emit_by_name(owner, "status-changed");
}

void iso_document_analyse(IsoDocument *self, IsoDetector detector, const char *annotator)
{
    static const IsoTaskClass TASK = {find_beats, on_beats_found, free_analysis, on_progress};
    Analysis *analysis = g_new0(Analysis, 1);
    analysis->record = iso_record_ref(iso_document_get_record(self));
    analysis->source = ISO_BEAT_SOURCE_DEFAULT;
    analysis->source.detector = detector;
    analysis->source.annotator = g_intern_string(annotator);
    g_clear_handle_id(&self->first_analysis, g_source_remove);
    iso_task_run(self, &self->finding, &TASK, analysis);
    self->progress = 0;
    set_problem(self, NULL);
}

void iso_document_cancel_analysis(IsoDocument *self)
{
    if (self->progress < 0)
        return;
    g_clear_handle_id(&self->first_analysis, g_source_remove);
    iso_task_cancel(&self->finding);
    self->progress = -1;
    set_problem(self, self->found.beats ? NULL : _("The analysis was cancelled."));
}

/* `before` is the review that was the present one until now. */
static void follow_edit(IsoDocument *self, const IsoReview *before)
{
    const IsoReview *now = iso_document_get_record(self)->review;
    gboolean beats_changed = now->beat_changes != before->beat_changes;
    gboolean marks_changed = now->marks != before->marks;
    gboolean rhythm_changed = (beats_changed || marks_changed) && review_beats(self, beats_changed);
    if (beats_changed || marks_changed || now->patient != before->patient)
        measure(self);
    if (rhythm_changed)
        g_signal_emit_by_name(self, "rhythm-changed");
    g_signal_emit_by_name(self, "edited");
    g_signal_emit_by_name(self, "status-changed");
}

IsoReview *iso_document_begin_edit(IsoDocument *self)
{
    return iso_review_derive(iso_document_get_record(self)->review);
}

void iso_document_commit(IsoDocument *self, IsoReview *review, const char *what)
{
    const IsoReview *before = iso_document_get_record(self)->review;
    g_autofree char *who = g_utf8_make_valid(g_get_user_name(), -1);
    iso_history_commit(self->history, review, who, what);
    iso_review_unref(review);
    follow_edit(self, before);
}

void iso_document_undo(IsoDocument *self)
{
    const IsoReview *before = iso_document_get_record(self)->review;
    if (iso_history_undo(self->history))
        follow_edit(self, before);
}

void iso_document_redo(IsoDocument *self)
{
    const IsoReview *before = iso_document_get_record(self)->review;
    if (iso_history_redo(self->history))
        follow_edit(self, before);
}

void iso_document_flush(IsoDocument *self)
{
    g_signal_emit_by_name(self, "flush");
}

const char *iso_document_peek_undo(IsoDocument *self)
{
    return iso_history_peek_undo(self->history);
}

const char *iso_document_peek_redo(IsoDocument *self)
{
    return iso_history_peek_redo(self->history);
}

gboolean iso_document_is_modified(IsoDocument *self)
{
    return iso_document_get_record(self)->review != self->saved;
}

void iso_document_mark_saved(IsoDocument *self, IsoReview *review)
{
    iso_review_ref(review);
    iso_review_unref(self->saved);
    self->saved = review;
    g_signal_emit_by_name(self, "status-changed");
}

const IsoRecord *iso_document_get_record(IsoDocument *self)
{
    return iso_history_get_record(self->history);
}

const IsoRhythm *iso_document_get_rhythm(IsoDocument *self)
{
    return self->reviewed.beats ? &self->reviewed : NULL;
}

IsoStrip *iso_document_get_strip(IsoDocument *self)
{
    return self->strip;
}

IsoViewState *iso_document_get_view_state(IsoDocument *self)
{
    return self->view_state;
}

const char *iso_document_get_annotator(IsoDocument *self)
{
    return self->source.annotator;
}

double iso_document_get_progress(IsoDocument *self)
{
    return self->progress;
}

const char *iso_document_get_analysis_problem(IsoDocument *self)
{
    return self->problem;
}

static void iso_document_finalize(GObject *object)
{
    IsoDocument *self = ISO_DOCUMENT(object);
    iso_task_cancel(&self->finding);
    iso_task_cancel(&self->measuring);
    g_clear_handle_id(&self->first_analysis, g_source_remove);
    g_clear_handle_id(&self->measure_timer, g_source_remove);
    g_clear_pointer(&self->strip, iso_strip_unref);
    iso_rhythm_clear(&self->reviewed);
    iso_rhythm_clear(&self->found);
    g_object_unref(self->view_state);
    iso_review_unref(self->saved);
    iso_history_free(self->history);
    g_free(self->problem);
    G_OBJECT_CLASS(iso_document_parent_class)->finalize(object);
}

static void iso_document_class_init(IsoDocumentClass *class)
{
    static const char *const SIGNALS[] = {"edited",         "rhythm-changed", "strip-changed",
                                          "status-changed", "flush",          "focus-refused",
                                          "drop-refused"};
    G_OBJECT_CLASS(class)->finalize = iso_document_finalize;
    for (gsize i = 0; i < G_N_ELEMENTS(SIGNALS); i++)
        g_signal_new(SIGNALS[i], ISO_TYPE_DOCUMENT, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                     G_TYPE_NONE, 0);
}

static void iso_document_init(IsoDocument *self)
{
    self->view_state = iso_view_state_new();
    g_signal_connect_object(self->view_state, "moved", G_CALLBACK(on_view_moved), self,
                            G_CONNECT_SWAPPED);
}

/* After the first frame, from which the analysis would otherwise take the processors. */
static gboolean start_first_analysis(gpointer data)
{
    IsoDocument *self = data;
    iso_document_analyse(self, self->source.detector, NULL);
    return G_SOURCE_REMOVE;
}

IsoDocument *iso_document_new(const IsoRecord *record, IsoDetector detector)
{
    IsoDocument *self = g_object_new(ISO_TYPE_DOCUMENT, NULL);
    self->history = iso_history_new(record);
    self->saved = iso_review_ref(record->review);
    self->source.detector = detector;
    self->first_analysis = g_idle_add_full(G_PRIORITY_LOW, start_first_analysis, self, NULL);
    return self;
}
