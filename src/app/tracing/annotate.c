#include "app/tracing/annotate.h"

#include <glib/gi18n.h>

#include "app/dialogs.h"
#include "app/tracing/calipers.h"
#include "app/tracing/preferences.h"
#include "app/window.h"

/* Half a QRS complex, and as far as a click lands from its peak. */
#define PEAK_SEARCH_US (50 * ISO_MILLISECOND)
#define CURSOR_ON_BEAT_US (50 * ISO_MILLISECOND)

static void tell(IsoPaper *paper, const char *text)
{
    iso_window_toast(iso_window_of(GTK_WIDGET(paper)), text);
}

static IsoTime get_cursor(IsoDocument *document)
{
    return iso_view_state_get_cursor(iso_document_get_view_state(document));
}

static gboolean is_cursor_in_view(IsoPaper *paper)
{
    return iso_paper_get_cursor_in_view(paper) != ISO_NO_CURSOR;
}

static const IsoBeat *find_beat(IsoDocument *document, IsoTime time_us, IsoTime tolerance_us)
{
    const IsoRhythm *rhythm = iso_document_get_rhythm(document);
    int index = rhythm ? iso_beats_find_nearest(rhythm->beats, time_us, tolerance_us) : -1;
    return index >= 0 ? &g_array_index(rhythm->beats, IsoBeat, index) : NULL;
}

const IsoBeat *iso_annotate_get_beat(IsoDocument *document)
{
    IsoTime cursor_us = get_cursor(document);
    return cursor_us == ISO_NO_CURSOR ? NULL : find_beat(document, cursor_us, CURSOR_ON_BEAT_US);
}

static const IsoBeat *require_beat(IsoPaper *paper)
{
    const IsoBeat *beat =
        is_cursor_in_view(paper) ? iso_annotate_get_beat(iso_paper_get_document(paper)) : NULL;
    if (!beat)
        tell(paper, _("Put the cursor on a beat first."));
    return beat;
}

static void change_beats(IsoDocument *document, const IsoBeatChange *changes, guint count,
                         const char *what)
{
    IsoReview *review = iso_document_begin_edit(document);
    iso_review_change_beats(review, changes, count);
    iso_document_commit(document, review, what);
}

void iso_annotate_label_beat(IsoPaper *paper, IsoBeatClass label)
{
    const IsoBeat *beat = require_beat(paper);
    if (beat && beat->label != (char)label)
        change_beats(iso_paper_get_document(paper),
                     &(IsoBeatChange){beat->time_us, beat->template_id, (char)label}, 1,
                     _("Relabel beat"));
}

static IsoTime find_peak(IsoPaper *paper, IsoTime near_us)
{
    const IsoCell *cell = iso_paper_get_chosen_cell(paper);
    /* A lead in a column shows only its part of the time. */
    if (cell && (near_us < cell->span.start_us || near_us >= cell->span.end_us))
        cell = iso_sheet_cell_at(iso_paper_get_sheet(paper), near_us, cell->baseline_mm);
    IsoTime peak_us = near_us;
    double largest = 0;
    for (IsoTime time_us = MAX(0, near_us - PEAK_SEARCH_US);
         cell && cell->samples && time_us <= near_us + PEAK_SEARCH_US; time_us += ISO_MILLISECOND) {
        double height = fabs(iso_cell_value_at(cell, time_us) - cell->centre);
        if (height > largest) {
            largest = height;
            peak_us =
                iso_channel_time_of(cell->channel, iso_channel_sample_at(cell->channel, time_us));
        }
    }
    return peak_us;
}

void iso_annotate_add_beat(IsoPaper *paper)
{
    IsoDocument *document = iso_paper_get_document(paper);
    if (!iso_document_get_rhythm(document)) {
        tell(paper, _("Beats can be added once the analysis has run."));
        return;
    }
    if (!is_cursor_in_view(paper)) {
        tell(paper, _("Put the cursor where the beat is first."));
        return;
    }
    IsoTime peak_us = find_peak(paper, get_cursor(document));
    if (find_beat(document, peak_us, ISO_BEAT_SAME_US)) {
        tell(paper, _("Another beat is too near."));
        return;
    }
    change_beats(document, &(IsoBeatChange){peak_us, ISO_TEMPLATE_NONE, ISO_BEAT_NORMAL}, 1,
                 _("Add beat"));
    iso_paper_move_cursor(paper, peak_us);
}

/* A beat placed that near would replace its neighbour. */
static gboolean has_other_beat_near(const GArray *beats, const IsoBeat *beat, IsoTime time_us)
{
    guint end = iso_beats_lower_bound(beats, time_us + ISO_BEAT_SAME_US + 1);
    for (guint i = iso_beats_lower_bound(beats, time_us - ISO_BEAT_SAME_US); i < end; i++) {
        if (&g_array_index(beats, IsoBeat, i) != beat)
            return TRUE;
    }
    return FALSE;
}

void iso_annotate_move_beat_to(IsoPaper *paper, IsoTime beat_us, IsoTime to_us)
{
    IsoDocument *document = iso_paper_get_document(paper);
    const IsoBeat *beat = find_beat(document, beat_us, CURSOR_ON_BEAT_US);
    if (!beat || to_us < 0 || to_us >= iso_document_get_record(document)->duration_us)
        return;
    if (has_other_beat_near(iso_document_get_rhythm(document)->beats, beat, to_us)) {
        tell(paper, _("Another beat is too near."));
        return;
    }
    IsoBeatChange changes[] = {{beat->time_us, ISO_TEMPLATE_NONE, 0},
                               {to_us, beat->template_id, beat->label}};
    change_beats(document, changes, G_N_ELEMENTS(changes), _("Move beat"));
    iso_paper_move_cursor(paper, to_us);
}

void iso_annotate_move_beat(IsoPaper *paper, IsoTime by_us)
{
    const IsoBeat *beat = require_beat(paper);
    if (beat)
        iso_annotate_move_beat_to(paper, beat->time_us, beat->time_us + by_us);
}

void iso_annotate_remove_beat(IsoDocument *document, IsoTime beat_us)
{
    change_beats(document, &(IsoBeatChange){beat_us, ISO_TEMPLATE_NONE, 0}, 1, _("Delete beat"));
}

void iso_annotate_remove_mark(IsoDocument *document, const IsoMark *mark)
{
    IsoReview *review = iso_document_begin_edit(document);
    iso_review_remove_mark(review, mark);
    iso_document_commit(document, review, _("Delete mark"));
}

/* The shortest one that covers the time. */
static const IsoMark *find_mark(const IsoRecord *record, IsoTime time_us)
{
    const GPtrArray *marks = record->review->marks;
    const IsoMark *found = NULL;
    for (guint i = 0; i < marks->len; i++) {
        const IsoMark *mark = marks->pdata[i];
        if (!iso_mark_is_drawn(mark) || time_us < mark->span.start_us - CURSOR_ON_BEAT_US ||
            time_us > mark->span.end_us + CURSOR_ON_BEAT_US)
            continue;
        if (!found ||
            mark->span.end_us - mark->span.start_us < found->span.end_us - found->span.start_us)
            found = mark;
    }
    return found;
}

void iso_annotate_delete(IsoPaper *paper)
{
    IsoDocument *document = iso_paper_get_document(paper);
    const IsoBeat *beat = iso_annotate_get_beat(document);
    const IsoMark *mark = iso_paper_get_setup(paper)->overlays & ISO_OVERLAY_MARKS
                              ? find_mark(iso_document_get_record(document), get_cursor(document))
                              : NULL;
    if (!is_cursor_in_view(paper) || (!beat && !mark))
        tell(paper, _("Put the cursor on a beat or a mark first."));
    else if (beat)
        iso_annotate_remove_beat(document, beat->time_us);
    else
        iso_annotate_remove_mark(document, mark);
}

typedef struct {
    IsoDocument *document;
    IsoMark *mark;
    gboolean replaces; /* the mark is in the review already */
} Question;

static void put_mark(const Question *question, const char *text)
{
    IsoMark fields = *question->mark;
    g_autofree char *stripped = g_strstrip(g_strdup(text));
    fields.text = stripped[0] ? stripped : NULL;
    gboolean needs_text = fields.kind == ISO_MARK_NOTE || fields.kind == ISO_MARK_RHYTHM;
    if ((needs_text && !fields.text) ||
        (question->replaces && g_strcmp0(fields.text, question->mark->text) == 0))
        return;

    IsoReview *review = iso_document_begin_edit(question->document);
    if (question->replaces)
        iso_review_remove_mark(review, question->mark);
    iso_review_add_mark(review, &fields);
    g_settings_set_boolean(iso_tracing_settings(), "show-notes", TRUE);
    iso_view_state_set_selection(iso_document_get_view_state(question->document), (IsoSpan){0});
    iso_document_commit(question->document, review,
                        question->replaces ? _("Change mark") : _("Add mark"));
}

static void answered(GtkWindow *parent, const char *answer, gpointer data)
{
    put_mark(data, answer);
}

static void free_question(gpointer data)
{
    Question *question = data;
    g_object_unref(question->document);
    iso_mark_unref(question->mark);
    g_free(question);
}

static void ask(GtkWidget *parent, IsoDocument *document, IsoMark *mark, gboolean replaces)
{
    const char *heading = mark->kind == ISO_MARK_BOOKMARK ? _("Caption of the Bookmark")
                          : mark->kind == ISO_MARK_RHYTHM
                              ? _("Rhythm, as AFIB, AFL, VT or in Words")
                              : iso_mark_kind_name(mark->kind);
    Question *question = g_new(Question, 1);
    *question = (Question){g_object_ref(document), iso_mark_ref(mark), replaces};
    iso_ask_text(GTK_WINDOW(gtk_widget_get_root(parent)), heading, mark->text ? mark->text : "",
                 replaces ? _("_Change") : _("_Add"), answered, question, free_question);
}

void iso_annotate_edit_mark(GtkWidget *parent, IsoDocument *document, IsoMark *mark)
{
    ask(parent, document, mark, TRUE);
}

/* Empty unless it is in view. */
static IsoSpan get_marked_span(IsoPaper *paper)
{
    IsoSpan span =
        iso_view_state_get_selection(iso_document_get_view_state(iso_paper_get_document(paper)));
    if (!iso_paper_shows(paper, span))
        span = iso_paper_get_caliper_span(paper);
    return iso_paper_shows(paper, span) ? span : (IsoSpan){0};
}

void iso_annotate_add_mark(IsoPaper *paper, IsoMarkKind kind)
{
    IsoDocument *document = iso_paper_get_document(paper);
    IsoSpan span = get_marked_span(paper);
    if (span.end_us <= span.start_us) {
        if (kind == ISO_MARK_RHYTHM || kind == ISO_MARK_NOISE) {
            tell(paper, _("Select a span first: hold Shift and drag, or use the arrow keys."));
            return;
        }
        span = iso_viewport_get_visible(iso_paper_get_viewport(paper));
        if (is_cursor_in_view(paper))
            span.start_us = span.end_us = get_cursor(document);
        else if (kind == ISO_MARK_NOTE)
            span.start_us = span.end_us = (span.start_us + span.end_us) / 2;
    }

    g_autoptr(IsoMark) mark = iso_mark_new(&(IsoMark){.kind = kind, .span = span, .channel = -1});
    if (kind == ISO_MARK_NOISE)
        put_mark(&(Question){document, mark, FALSE}, "");
    else
        ask(GTK_WIDGET(paper), document, mark, FALSE);
}
