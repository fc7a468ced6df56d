#include "app/median/mark-editor.h"

#include <glib/gi18n.h>

#include "analysis/waves/intervals.h"
#include "analysis/waves/names.h"
#include "analysis/waves/reader-bounds.h"

struct _IsoMarkEditor {
    GObject parent;
    IsoDocument *document; /* owns the editor */
    IsoStrip *strip;
    IsoMeasurements *values;
    IsoMedianMarks marks;
    double dragged_ms; /* NaN unless a drag is under way */
};

G_DEFINE_FINAL_TYPE(IsoMarkEditor, iso_mark_editor, G_TYPE_OBJECT)

static guint changed_signal;

static void read_marks(IsoMarkEditor *self, IsoMedianMarks *marks)
{
    for (int bound = 0; bound < ISO_BOUND_COUNT; bound++) {
        marks->bounds_ms[bound] = self->strip ? self->strip->machine->bounds_ms[bound] : NAN;
        marks->by_reader[bound] = FALSE;
    }
    if (iso_mark_editor_has_beat(self))
        iso_reader_bounds_read(iso_document_get_record(self->document)->review, self->strip,
                               marks->bounds_ms, marks->by_reader);
}

static void refresh(IsoMarkEditor *self)
{
    read_marks(self, &self->marks);
    if (!isnan(self->dragged_ms)) {
        self->marks.bounds_ms[self->marks.selected] = self->dragged_ms;
        self->marks.by_reader[self->marks.selected] = TRUE;
    }
    g_clear_pointer(&self->values, iso_measurements_unref);
    if (self->strip)
        self->values = iso_measure_between(self->strip->typical,
                                           self->strip->machine->values[ISO_MEASURE_RR_MS],
                                           self->marks.bounds_ms, self->marks.by_reader);
    g_signal_emit(self, changed_signal, 0);
}

static void take_strip(IsoMarkEditor *self)
{
    IsoStrip *strip = iso_document_get_strip(self->document);
    if (!strip || !strip->typical || !self->strip ||
        strip->span.start_us != self->strip->span.start_us)
        self->dragged_ms = NAN;
    if (strip)
        iso_strip_ref(strip);
    g_clear_pointer(&self->strip, iso_strip_unref);
    self->strip = strip;
    refresh(self);
}

IsoMarkEditor *iso_mark_editor_of(IsoDocument *document)
{
    IsoMarkEditor *self = g_object_get_data(G_OBJECT(document), "iso-mark-editor");
    if (self)
        return self;
    self = g_object_new(ISO_TYPE_MARK_EDITOR, NULL);
    self->document = document;
    g_object_set_data_full(G_OBJECT(document), "iso-mark-editor", self, g_object_unref);
    g_signal_connect_object(document, "strip-changed", G_CALLBACK(take_strip), self,
                            G_CONNECT_SWAPPED);
    g_signal_connect_object(document, "edited", G_CALLBACK(refresh), self, G_CONNECT_SWAPPED);
    take_strip(self);
    return self;
}

const IsoStrip *iso_mark_editor_get_strip(IsoMarkEditor *self)
{
    return self->strip;
}

const IsoMeasurements *iso_mark_editor_get_values(IsoMarkEditor *self)
{
    return self->values;
}

const IsoMedianMarks *iso_mark_editor_get_marks(IsoMarkEditor *self)
{
    return &self->marks;
}

gboolean iso_mark_editor_has_beat(IsoMarkEditor *self)
{
    return self->strip && self->strip->typical;
}

gboolean iso_mark_editor_has_edits(IsoMarkEditor *self)
{
    for (int bound = 0; bound < ISO_BOUND_COUNT; bound++) {
        if (self->marks.by_reader[bound])
            return TRUE;
    }
    return FALSE;
}

void iso_mark_editor_select(IsoMarkEditor *self, IsoBound bound)
{
    if (self->marks.selected == (int)bound)
        return;
    self->marks.selected = bound;
    iso_mark_editor_cancel_drag(self);
}

static gboolean selected_is_missing(IsoMarkEditor *self)
{
    return isnan(self->marks.bounds_ms[self->marks.selected]);
}

void iso_mark_editor_drag_to(IsoMarkEditor *self, double at_ms)
{
    if (selected_is_missing(self))
        return;
    self->dragged_ms =
        iso_reader_bounds_limit(self->strip, self->marks.bounds_ms, self->marks.selected, at_ms);
    refresh(self);
}

void iso_mark_editor_cancel_drag(IsoMarkEditor *self)
{
    self->dragged_ms = NAN;
    refresh(self);
}

void iso_mark_editor_finish_drag(IsoMarkEditor *self)
{
    IsoBound bound = self->marks.selected;
    IsoMedianMarks before;
    read_marks(self, &before);
    double moved_ms = self->dragged_ms - before.bounds_ms[bound];
    if (isnan(moved_ms) || moved_ms == 0) {
        iso_mark_editor_cancel_drag(self);
        return;
    }
    IsoReview *review = iso_document_begin_edit(self->document);
    iso_reader_bounds_place(review, self->strip, bound, self->dragged_ms);
    self->dragged_ms = NAN;
    g_autofree char *what = g_strdup_printf(_("Move the mark “%s” by %+.0f ms"),
                                            _(iso_bound_name(bound)->label), moved_ms);
    iso_document_commit(self->document, review, what);
}

void iso_mark_editor_nudge(IsoMarkEditor *self, double by_ms)
{
    iso_mark_editor_drag_to(self, self->marks.bounds_ms[self->marks.selected] + by_ms);
    iso_mark_editor_finish_drag(self);
}

gboolean iso_mark_editor_can_toggle_wave(IsoMarkEditor *self)
{
    return iso_mark_editor_has_beat(self) &&
           (selected_is_missing(self) || iso_bound_wave(self->marks.selected) != ISO_WAVE_QRS);
}

void iso_mark_editor_toggle_wave(IsoMarkEditor *self)
{
    /* From the QRS's centre: where the marks of an ordinary beat lie, for the reader to move. */
    static const double usual_ms[ISO_BOUND_COUNT] = {-210, -110, -45, 50, 350};
    if (!iso_mark_editor_can_toggle_wave(self))
        return;
    iso_mark_editor_cancel_drag(self);
    gboolean adding = selected_is_missing(self);
    IsoMedianMarks marks = self->marks;
    IsoReview *review = iso_document_begin_edit(self->document);
    for (int bound = 0; bound < ISO_BOUND_COUNT; bound++) {
        if (iso_bound_wave(bound) != iso_bound_wave(marks.selected))
            continue;
        double at_ms = self->strip->machine->bounds_ms[bound];
        if (isnan(at_ms))
            at_ms = self->strip->typical->centre_ms + usual_ms[bound];
        marks.bounds_ms[bound] =
            adding ? iso_reader_bounds_limit(self->strip, marks.bounds_ms, bound, at_ms) : NAN;
        iso_reader_bounds_place(review, self->strip, bound, marks.bounds_ms[bound]);
    }
    iso_document_commit(self->document, review,
                        adding ? _("Add a wave to the median beat")
                               : _("Remove a wave from the median beat"));
}

void iso_mark_editor_reset(IsoMarkEditor *self)
{
    iso_mark_editor_cancel_drag(self);
    if (!iso_mark_editor_has_edits(self))
        return;
    IsoReview *review = iso_document_begin_edit(self->document);
    for (int bound = 0; bound < ISO_BOUND_COUNT; bound++)
        iso_reader_bounds_forget(review, self->strip, bound);
    iso_document_commit(self->document, review, _("Reset the marks of the median beat"));
}

static void finalize(GObject *object)
{
    IsoMarkEditor *self = ISO_MARK_EDITOR(object);
    g_clear_pointer(&self->strip, iso_strip_unref);
    g_clear_pointer(&self->values, iso_measurements_unref);
    G_OBJECT_CLASS(iso_mark_editor_parent_class)->finalize(object);
}

static void iso_mark_editor_class_init(IsoMarkEditorClass *class)
{
    G_OBJECT_CLASS(class)->finalize = finalize;
    changed_signal = g_signal_new("changed", ISO_TYPE_MARK_EDITOR, G_SIGNAL_RUN_LAST, 0, NULL, NULL,
                                  NULL, G_TYPE_NONE, 0);
}

static void iso_mark_editor_init(IsoMarkEditor *self)
{
    /* The mark that readers correct most. */
    self->marks.selected = ISO_BOUND_T_END;
    self->dragged_ms = NAN;
}
