#include "app/tracing/navigate.h"

#include <glib/gi18n.h>

#include "app/dialogs.h"
#include "app/tracing/calipers.h"
#include "app/tracing/preferences.h"
#include "app/window.h"
#include "record/typed-time.h"
#include "render/paper/grid.h"

#define STEPS_PER_PAGE 10
#define ZOOM_PER_KEY G_SQRT2

static IsoViewState *get_state(IsoPaper *paper)
{
    return iso_document_get_view_state(iso_paper_get_document(paper));
}

static void scroll_by(IsoPaper *paper, IsoTime by_us)
{
    IsoViewport *viewport = iso_paper_get_viewport(paper);
    iso_viewport_scroll_to(viewport, viewport->start_us + by_us, viewport->top_mm);
    iso_paper_moved(paper);
}

/* Whole seconds where there are several, so that pages start at round times. */
static IsoTime round_down(IsoTime length_us)
{
    IsoTime slack_us = ISO_MILLISECOND;
    return length_us + slack_us >= ISO_SECOND ? (length_us + slack_us) / ISO_SECOND * ISO_SECOND
                                              : length_us;
}

void iso_navigate_page(IsoPaper *paper, int direction)
{
    scroll_by(paper,
              direction * round_down(iso_viewport_get_page_us(iso_paper_get_viewport(paper))));
}

void iso_navigate_strip(IsoPaper *paper, int direction)
{
    IsoViewport *viewport = iso_paper_get_viewport(paper);
    IsoSpan strip = iso_strip_span_at(iso_document_get_record(iso_paper_get_document(paper)),
                                      viewport->start_us);
    /* An overview may have no room to scroll. */
    if (viewport->compression > 1)
        iso_paper_use_true_size(
            paper, g_settings_get_boolean(iso_tracing_settings(), "opens-at-true-size"));
    IsoTime wanted_us = strip.start_us + direction * (strip.end_us - strip.start_us);
    scroll_by(paper, wanted_us - viewport->start_us);
}

void iso_navigate_step(IsoPaper *paper, int direction)
{
    IsoTime page_us = iso_viewport_get_page_us(iso_paper_get_viewport(paper));
    if (iso_paper_get_caliper(paper))
        iso_paper_step_caliper(paper, direction);
    else
        scroll_by(paper, direction * round_down(page_us / STEPS_PER_PAGE));
}

void iso_navigate_to_end(IsoPaper *paper, int direction)
{
    scroll_by(paper, direction * iso_paper_get_viewport(paper)->duration_us);
}

/* The cursor while it is in view, else the edge that the reader moves away from. */
static IsoTime get_origin(IsoPaper *paper, int direction)
{
    IsoTime cursor_us = iso_paper_get_cursor_in_view(paper);
    if (cursor_us != ISO_NO_CURSOR)
        return cursor_us;
    IsoSpan visible = iso_viewport_get_visible(iso_paper_get_viewport(paper));
    return direction > 0 ? visible.start_us : visible.end_us;
}

static void go_to_beat(IsoPaper *paper, int direction, gboolean abnormal)
{
    const IsoRhythm *rhythm = iso_document_get_rhythm(iso_paper_get_document(paper));
    IsoTime origin_us = get_origin(paper, direction);
    gint64 index = -1;
    if (rhythm)
        index = direction > 0 ? (gint64)iso_beats_lower_bound(rhythm->beats, origin_us + 1)
                              : (gint64)iso_beats_lower_bound(rhythm->beats, origin_us) - 1;
    for (; index >= 0 && index < rhythm->beats->len; index += direction) {
        const IsoBeat *beat = &g_array_index(rhythm->beats, IsoBeat, index);
        if (!abnormal || beat->label != ISO_BEAT_NORMAL) {
            iso_view_state_set_selection(get_state(paper), (IsoSpan){0});
            iso_paper_move_cursor(paper, beat->time_us);
            return;
        }
    }
    if (abnormal && rhythm)
        iso_window_toast(iso_window_of(GTK_WIDGET(paper)),
                         direction > 0 ? _("No later beat is classed as abnormal.")
                                       : _("No earlier beat is classed as abnormal."));
    else
        gtk_widget_error_bell(GTK_WIDGET(paper));
}

void iso_navigate_beat(IsoPaper *paper, int direction)
{
    go_to_beat(paper, direction, FALSE);
}

void iso_navigate_abnormal_beat(IsoPaper *paper, int direction)
{
    go_to_beat(paper, direction, TRUE);
}

static IsoTime time_of_mm(IsoPaper *paper, double length_mm)
{
    const IsoViewport *viewport = iso_paper_get_viewport(paper);
    return iso_time_from_s(length_mm * viewport->compression / viewport->setup.speed_mm_s);
}

void iso_navigate_cursor(IsoPaper *paper, int direction)
{
    iso_paper_move_cursor(paper, get_origin(paper, direction) + direction * time_of_mm(paper, 1));
}

void iso_navigate_select(IsoPaper *paper, int direction)
{
    IsoViewState *state = get_state(paper);
    IsoSpan selection = iso_view_state_get_selection(state);
    IsoTime from_us = get_origin(paper, direction);
    IsoTime anchor_us = from_us;
    if (iso_paper_shows(paper, selection)) {
        gboolean at_start = iso_view_state_get_cursor(state) == selection.start_us;
        anchor_us = at_start ? selection.end_us : selection.start_us;
        from_us = at_start ? selection.start_us : selection.end_us;
    }
    iso_paper_move_cursor(paper, from_us + direction * time_of_mm(paper, ISO_GRID_MAJOR_MM));
    IsoTime to_us = iso_view_state_get_cursor(state);
    iso_view_state_set_selection(state, (IsoSpan){MIN(anchor_us, to_us), MAX(anchor_us, to_us)});
}

/* About the cursor and the chosen lead, where those are in view. */
void iso_navigate_zoom(IsoPaper *paper, int direction)
{
    IsoViewport *viewport = iso_paper_get_viewport(paper);
    double x_px = viewport->width_px / 2;
    double y_px = viewport->height_px / 2;
    IsoTime cursor_us = iso_paper_get_cursor_in_view(paper);
    const IsoCell *cell = iso_paper_get_chosen_cell(paper);
    if (cell && cursor_us != ISO_NO_CURSOR) {
        cairo_rectangle_t area = iso_viewport_get_view(viewport).area;
        double px_per_mm = iso_viewport_get_px_per_mm(viewport);
        x_px = (iso_sheet_x_at(iso_paper_get_sheet(paper), cursor_us) - area.x) * px_per_mm;
        y_px = fmax(0, fmin(viewport->height_px, (cell->baseline_mm - area.y) * px_per_mm));
    }
    iso_viewport_zoom(viewport, pow(ZOOM_PER_KEY, direction), x_px, y_px);
    iso_paper_moved(paper);
}

static void time_answered(GtkWindow *parent, const char *answer, gpointer document)
{
    IsoTime time_us;
    const IsoRecord *record = iso_document_get_record(document);
    IsoViewState *state = iso_document_get_view_state(document);
    if (iso_record_parse_time(record, answer, iso_view_state_get_visible(state).start_us,
                              &time_us) &&
        time_us < record->duration_us)
        iso_view_state_reveal(state, time_us);
    else
        iso_window_toast(ISO_WINDOW(parent), _("The record has no such time."));
}

void iso_navigate_ask_time(IsoPaper *paper)
{
    iso_ask_text(GTK_WINDOW(iso_window_of(GTK_WIDGET(paper))),
                 _("Go to a Time, as 14:30:05 or in Seconds"), "", _("_Go"), time_answered,
                 g_object_ref(iso_paper_get_document(paper)), g_object_unref);
}
