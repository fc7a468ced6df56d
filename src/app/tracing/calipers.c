#include "app/tracing/calipers.h"

#include <glib/gi18n.h>

#include "app/tracing/paper-private.h"
#include "app/tracing/preferences.h"
#include "app/window.h"

#define FIRST_WIDTH_US (200 * ISO_MILLISECOND)
/* Round steps keep the reading round. */
#define KEY_STEP_US (2 * ISO_MILLISECOND)

const IsoCaliper *iso_paper_get_caliper(IsoPaper *self)
{
    return self->has_caliper && iso_paper_get_chosen_cell(self) ? &self->caliper : NULL;
}

IsoSpan iso_paper_get_caliper_span(IsoPaper *self)
{
    const IsoCaliper *caliper = iso_paper_get_caliper(self);
    if (!caliper)
        return (IsoSpan){0};
    return (IsoSpan){MIN(caliper->times_us[0], caliper->times_us[1]),
                     MAX(caliper->times_us[0], caliper->times_us[1])};
}

/* Closed calipers show too, and marching ones everywhere. */
static gboolean shows_caliper(IsoPaper *self)
{
    IsoSpan span = iso_paper_get_caliper_span(self);
    span.end_us++;
    return self->has_caliper && (self->caliper.marching || iso_paper_shows(self, span));
}

static void put_leg_on_trace(IsoPaper *self, int leg, IsoTime time_us)
{
    const IsoCell *cell = iso_paper_get_chosen_cell(self);
    time_us = CLAMP(time_us, 0, self->viewport.duration_us);
    double value = iso_cell_value_at(cell, time_us);
    self->caliper.times_us[leg] = time_us;
    self->caliper.values[leg] = isfinite(value) ? value : cell->centre;
}

static IsoSpan choose_first_span(IsoPaper *self, const IsoCell *cell)
{
    IsoViewState *state = iso_document_get_view_state(self->document);
    IsoSpan selection = iso_view_state_get_selection(state);
    if (iso_paper_shows(self, selection))
        return selection;

    IsoSpan shown = iso_viewport_get_visible(&self->viewport);
    if (cell->span.start_us < shown.end_us && cell->span.end_us > shown.start_us)
        shown = (IsoSpan){MAX(shown.start_us, cell->span.start_us),
                          MIN(shown.end_us, cell->span.end_us)};
    IsoTime at_us = iso_view_state_get_cursor(state);
    if (at_us < shown.start_us || at_us >= shown.end_us)
        at_us = (shown.start_us + shown.end_us) / 2;

    const IsoRhythm *rhythm = iso_document_get_rhythm(self->document);
    guint next = rhythm ? MAX(1, iso_beats_lower_bound(rhythm->beats, at_us)) : 0;
    if (!rhythm || next >= rhythm->beats->len)
        return (IsoSpan){at_us, at_us + FIRST_WIDTH_US};
    return (IsoSpan){g_array_index(rhythm->beats, IsoBeat, next - 1).time_us,
                     g_array_index(rhythm->beats, IsoBeat, next).time_us};
}

void iso_paper_place_caliper(IsoPaper *self)
{
    const IsoCell *cell = iso_paper_get_chosen_cell(self);
    if (!cell)
        return;

    iso_paper_choose_cell(self, cell);
    if (shows_caliper(self)) {
        self->caliper_leg = 1 - self->caliper_leg;
        return;
    }
    IsoSpan span = choose_first_span(self, cell);
    self->caliper.marching = FALSE;
    put_leg_on_trace(self, 0, span.start_us);
    put_leg_on_trace(self, 1, span.end_us);
    self->caliper_leg = 1;
    self->has_caliper = TRUE;
}

void iso_paper_remove_caliper(IsoPaper *self)
{
    self->has_caliper = FALSE;
    iso_paper_redraw(self);
}

void iso_paper_step_caliper(IsoPaper *self, int direction)
{
    if (!iso_paper_get_caliper(self))
        return;

    IsoViewport *viewport = &self->viewport;
    IsoTime from_us = self->caliper.times_us[self->caliper_leg];
    IsoTime pixel_us = iso_viewport_time_at(viewport, 1) - iso_viewport_time_at(viewport, 0);
    IsoTime to_us = from_us + direction * MAX(1, pixel_us / KEY_STEP_US) * KEY_STEP_US;
    if (g_settings_get_boolean(iso_tracing_settings(), "snap-calipers")) {
        IsoTime page_us = iso_viewport_get_page_us(viewport);
        IsoTime mark_us =
            iso_paper_find_snap(self, from_us,
                                direction > 0 ? (IsoSpan){from_us + 1, from_us + page_us}
                                              : (IsoSpan){from_us - page_us, from_us});
        to_us = mark_us >= 0 ? mark_us : to_us;
    }
    iso_viewport_reveal(viewport, to_us);
    iso_paper_moved(self);
    if (iso_paper_get_chosen_cell(self))
        put_leg_on_trace(self, self->caliper_leg, to_us);
}

void iso_paper_toggle_marching(IsoPaper *self)
{
    if (!self->has_caliper)
        iso_paper_place_caliper(self);
    self->caliper.marching = !self->caliper.marching;
    iso_paper_redraw(self);
}

void iso_paper_keep_caliper(IsoPaper *self)
{
    const IsoCaliper *caliper = iso_paper_get_caliper(self);
    if (!caliper) {
        iso_window_toast(iso_window_of(GTK_WIDGET(self)),
                         _("Place the calipers first: drag on a lead, or press C."));
        return;
    }

    int first = caliper->times_us[1] < caliper->times_us[0] ? 1 : 0;
    IsoMark mark = {
        .kind = ISO_MARK_CALIPER,
        .span = {caliper->times_us[first], caliper->times_us[1 - first]},
        .channel = (int)self->choice.channel,
        .values = {caliper->values[first], caliper->values[1 - first]},
    };
    self->has_caliper = FALSE;
    g_settings_set_boolean(iso_tracing_settings(), "show-notes", TRUE);
    IsoReview *review = iso_document_begin_edit(self->document);
    iso_review_add_mark(review, &mark);
    iso_document_commit(self->document, review, _("Keep calipers"));
}

void iso_paper_carry_caliper_to(IsoPaper *self, const IsoCell *cell)
{
    gboolean keeps_caliper = self->has_caliper;
    for (int leg = 0; leg < 2; leg++)
        keeps_caliper &= isfinite(iso_cell_value_at(cell, self->caliper.times_us[leg])) != 0;
    iso_paper_choose_cell(self, cell);
    self->has_caliper = keeps_caliper;
    for (int leg = 0; keeps_caliper && leg < 2; leg++)
        put_leg_on_trace(self, leg, self->caliper.times_us[leg]);
}

typedef struct {
    IsoTime near_us;
    IsoSpan within;
    IsoTime best_us;
} Snap;

static void offer(Snap *snap, IsoTime time_us)
{
    if (time_us >= snap->within.start_us && time_us < snap->within.end_us &&
        (snap->best_us < 0 || ABS(time_us - snap->near_us) < ABS(snap->best_us - snap->near_us)))
        snap->best_us = time_us;
}

IsoTime iso_paper_find_snap(IsoPaper *self, IsoTime near_us, IsoSpan within)
{
    Snap snap = {near_us, within, -1};
    const IsoRhythm *rhythm = iso_document_get_rhythm(self->document);
    if (rhythm) {
        guint next = iso_beats_lower_bound(rhythm->beats, near_us);
        for (guint i = MAX(next, 1) - 1; i <= next + 1 && i < rhythm->beats->len; i++)
            offer(&snap, g_array_index(rhythm->beats, IsoBeat, i).time_us);
    }

    const IsoStrip *strip = iso_document_get_strip(self->document);
    for (guint i = 0; strip && i < strip->waves->len; i++) {
        const IsoWave *wave = &g_array_index(strip->waves, IsoWave, i);
        if (wave->channel == self->choice.channel) {
            offer(&snap, wave->onset_us);
            offer(&snap, wave->offset_us);
        }
    }

    const GPtrArray *marks = iso_document_get_record(self->document)->review->marks;
    for (guint i = 0; i < marks->len; i++) {
        const IsoMark *mark = marks->pdata[i];
        if (iso_mark_is_drawn(mark)) {
            offer(&snap, mark->span.start_us);
            offer(&snap, mark->span.end_us);
        }
    }
    return snap.best_us;
}
