#include "app/view-state.h"

struct _IsoViewState {
    GObject parent_instance;
    IsoSpan visible;
    IsoSpan selection;
    IsoTime cursor_us;
};

G_DEFINE_FINAL_TYPE(IsoViewState, iso_view_state, G_TYPE_OBJECT)

static void iso_view_state_class_init(IsoViewStateClass *class)
{
    static const char *const SIGNALS[] = {"moved", "selection-changed", "reveal"};
    for (gsize i = 0; i < G_N_ELEMENTS(SIGNALS); i++)
        g_signal_new(SIGNALS[i], ISO_TYPE_VIEW_STATE, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                     G_TYPE_NONE, 0);
}

static void iso_view_state_init(IsoViewState *self)
{
    self->cursor_us = ISO_NO_CURSOR;
}

IsoViewState *iso_view_state_new(void)
{
    return g_object_new(ISO_TYPE_VIEW_STATE, NULL);
}

static void set_span(IsoViewState *self, IsoSpan *field, IsoSpan span, const char *signal)
{
    if (field->start_us == span.start_us && field->end_us == span.end_us)
        return;
    *field = span;
    g_signal_emit_by_name(self, signal);
}

IsoSpan iso_view_state_get_visible(IsoViewState *self)
{
    return self->visible;
}

void iso_view_state_set_visible(IsoViewState *self, IsoSpan span)
{
    set_span(self, &self->visible, span, "moved");
}

IsoSpan iso_view_state_get_selection(IsoViewState *self)
{
    return self->selection;
}

void iso_view_state_set_selection(IsoViewState *self, IsoSpan span)
{
    set_span(self, &self->selection, span, "selection-changed");
}

IsoTime iso_view_state_get_cursor(IsoViewState *self)
{
    return self->cursor_us;
}

void iso_view_state_set_cursor(IsoViewState *self, IsoTime time_us)
{
    if (self->cursor_us == time_us)
        return;
    self->cursor_us = time_us;
    g_signal_emit_by_name(self, "selection-changed");
}

void iso_view_state_reveal(IsoViewState *self, IsoTime time_us)
{
    iso_view_state_set_cursor(self, time_us);
    g_signal_emit_by_name(self, "reveal");
}
