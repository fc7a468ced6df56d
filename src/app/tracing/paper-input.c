/* What the pointer does on the paper, and the readout that follows it. */
#include "app/tracing/annotate.h"
#include "app/tracing/calipers.h"
#include "app/tracing/commands.h"
#include "app/tracing/describe.h"
#include "app/tracing/paper-private.h"
#include "app/tracing/preferences.h"

/* How near the pointer must come to take hold of something. */
#define REACH_PX 8.0
#define CLICK_SLACK_PX 3.0
#define ZOOM_PER_NOTCH 1.2
#define PAGES_PER_NOTCH 0.1
#define TOUCHPAD_PX_PER_NOTCH 40.0

static IsoSpot spot_at(IsoPaper *self, double x, double y)
{
    IsoViewport *viewport = &self->viewport;
    IsoSpan visible = iso_viewport_get_visible(viewport);
    return (IsoSpot){
        MAX(visible.start_us, MIN(iso_viewport_time_at(viewport, x), visible.end_us - 1)),
        iso_viewport_get_view(viewport).area.y + y / iso_viewport_get_px_per_mm(viewport)};
}

static IsoTime get_reach_us(IsoPaper *self)
{
    return iso_viewport_time_at(&self->viewport, REACH_PX) -
           iso_viewport_time_at(&self->viewport, 0);
}

static const IsoCell *cell_at(IsoPaper *self, IsoSpot spot)
{
    const IsoSheet *sheet = iso_paper_get_sheet(self);
    return sheet ? iso_sheet_cell_at(sheet, spot.time_us, spot.y_mm) : NULL;
}

/* -1 if none is within reach. */
static IsoTime beat_near(IsoPaper *self, IsoTime time_us)
{
    const IsoRhythm *rhythm = iso_document_get_rhythm(self->document);
    int index = rhythm ? iso_beats_find_nearest(rhythm->beats, time_us, get_reach_us(self)) : -1;
    return index >= 0 ? g_array_index(rhythm->beats, IsoBeat, index).time_us : -1;
}

static gboolean is_held(gpointer controller, GdkModifierType modifier)
{
    return (gtk_event_controller_get_current_event_state(controller) & modifier) != 0;
}

void iso_paper_update_readout(IsoPaper *self)
{
    const IsoCell *cell = NULL;
    IsoSpot spot = {0};
    if (!isnan(self->pointer_x) && !self->drag.moved) {
        spot = spot_at(self, self->pointer_x, self->pointer_y);
        if (spot.time_us == iso_viewport_time_at(&self->viewport, self->pointer_x))
            cell = cell_at(self, spot);
    }
    gtk_widget_set_visible(self->readout, cell != NULL);
    if (!cell)
        return;
    g_autofree char *text = iso_describe_point(self->sheet, cell, spot.time_us);
    gtk_label_set_text(GTK_LABEL(self->readout), text);
    gtk_widget_queue_allocate(GTK_WIDGET(self));
}

static void pointer_moved(IsoPaper *self, double x, double y)
{
    if (x == self->pointer_x && y == self->pointer_y)
        return;
    self->pointer_x = x;
    self->pointer_y = y;
    iso_paper_update_readout(self);
}

static void pointer_left(IsoPaper *self)
{
    self->pointer_x = self->pointer_y = NAN;
    if (self->readout)
        gtk_widget_set_visible(self->readout, FALSE);
}

static void put_leg(IsoPaper *self, int leg, IsoSpot spot, gboolean snap)
{
    const IsoCell *cell = iso_paper_get_chosen_cell(self);
    IsoTime reach_us = get_reach_us(self);
    IsoTime mark_us =
        snap ? iso_paper_find_snap(self, spot.time_us,
                                   (IsoSpan){spot.time_us - reach_us, spot.time_us + reach_us})
             : -1;
    double on_trace = mark_us >= 0 ? iso_cell_value_at(cell, mark_us) : NAN;
    self->caliper.times_us[leg] = mark_us >= 0 ? mark_us : spot.time_us;
    self->caliper.values[leg] =
        isfinite(on_trace) ? on_trace : iso_cell_value_at_y(cell, spot.y_mm);
}

static IsoDragKind grab_caliper(IsoPaper *self, IsoSpot spot)
{
    const IsoCaliper *caliper = iso_paper_get_caliper(self);
    if (!caliper)
        return ISO_DRAG_NEW_CALIPER;

    const IsoCell *cell = iso_paper_get_chosen_cell(self);
    IsoSheetView view = iso_viewport_get_view(&self->viewport);
    view.annotations = self->annotations;
    double bar = iso_caliper_get_bar_y(&view, cell, caliper);
    double reach_mm = REACH_PX / iso_viewport_get_px_per_mm(&self->viewport);
    for (int leg = 1; leg >= 0; leg--) {
        double tip = iso_cell_y_at(cell, caliper->values[leg]);
        if (ABS(spot.time_us - caliper->times_us[leg]) <= get_reach_us(self) &&
            spot.y_mm > fmin(bar, tip) - reach_mm && spot.y_mm < fmax(bar, tip) + reach_mm) {
            self->caliper_leg = leg;
            return ISO_DRAG_LEG;
        }
    }
    gboolean between =
        (spot.time_us > caliper->times_us[0]) != (spot.time_us > caliper->times_us[1]);
    return between && fabs(spot.y_mm - bar) <= reach_mm ? ISO_DRAG_WHOLE_CALIPER
                                                        : ISO_DRAG_NEW_CALIPER;
}

static gboolean is_touch(GtkGesture *gesture)
{
    GdkDevice *device = gtk_gesture_get_device(gesture);
    return device && gdk_device_get_source(device) == GDK_SOURCE_TOUCHSCREEN;
}

static void drag_began(IsoPaper *self, double x, double y, GtkGesture *gesture)
{
    gtk_widget_grab_focus(GTK_WIDGET(self));
    IsoSpot spot = spot_at(self, x, y);
    guint button = gtk_gesture_single_get_current_button(GTK_GESTURE_SINGLE(gesture));
    self->drag.moved = FALSE;
    self->drag.start = spot;
    self->drag.caliper = self->caliper;
    self->drag.viewport = self->viewport;
    self->drag.beat_us = beat_near(self, spot.time_us);

    gboolean on_letter = spot.y_mm < self->viewport.top_mm && self->drag.beat_us >= 0 &&
                         self->viewport.compression == 1;
    if (button == GDK_BUTTON_MIDDLE || is_touch(gesture))
        self->drag.kind = ISO_DRAG_PAPER;
    else if (button != GDK_BUTTON_PRIMARY || !cell_at(self, spot))
        self->drag.kind = ISO_DRAG_NONE;
    else if (is_held(gesture, GDK_SHIFT_MASK))
        self->drag.kind = ISO_DRAG_SELECTION;
    else
        self->drag.kind = on_letter ? ISO_DRAG_BEAT : grab_caliper(self, spot);
}

static void drag_caliper(IsoPaper *self, IsoSpot spot, gboolean snap)
{
    if (self->drag.kind == ISO_DRAG_NEW_CALIPER) {
        const IsoCell *first = cell_at(self, self->drag.start);
        if (!first)
            return;
        iso_paper_choose_cell(self, first);
        self->has_caliper = TRUE;
        self->caliper.marching = FALSE;
        self->caliper_leg = 1;
        self->drag.kind = ISO_DRAG_LEG;
        put_leg(self, 0, self->drag.start, snap);
    }
    const IsoCell *cell = iso_paper_get_chosen_cell(self);
    if (!cell)
        return;

    if (self->drag.kind == ISO_DRAG_LEG) {
        put_leg(self, self->caliper_leg, spot, snap);
    } else {
        const IsoCaliper *held = &self->drag.caliper;
        IsoTime shift_us = spot.time_us - self->drag.start.time_us;
        shift_us = MAX(shift_us, -MIN(held->times_us[0], held->times_us[1]));
        shift_us =
            MIN(shift_us, self->viewport.duration_us - MAX(held->times_us[0], held->times_us[1]));
        for (int leg = 0; leg < 2; leg++) {
            self->caliper.times_us[leg] = held->times_us[leg] + shift_us;
            self->caliper.values[leg] =
                held->values[leg] - (spot.y_mm - self->drag.start.y_mm) / cell->mm_per_unit;
        }
    }
    iso_paper_redraw(self);
}

static void drag_paper(IsoPaper *self, double dx, double dy)
{
    const IsoViewport *held = &self->drag.viewport;
    iso_viewport_scroll_to(&self->viewport,
                           held->start_us + iso_viewport_time_at(held, 0) -
                               iso_viewport_time_at(held, dx),
                           held->top_mm - dy / iso_viewport_get_px_per_mm(held));
    iso_paper_moved(self);
}

static void drag_updated(IsoPaper *self, double dx, double dy, GtkGestureDrag *gesture)
{
    if (self->drag.kind == ISO_DRAG_NONE || (!self->drag.moved && hypot(dx, dy) < CLICK_SLACK_PX))
        return;

    self->drag.moved = TRUE;
    double x;
    double y;
    gtk_gesture_drag_get_start_point(gesture, &x, &y);
    IsoSpot spot = spot_at(self, x + dx, y + dy);
    IsoTime start_us = self->drag.start.time_us;
    IsoViewState *state = iso_document_get_view_state(self->document);
    if (self->drag.kind == ISO_DRAG_PAPER)
        drag_paper(self, dx, dy);
    else if (self->drag.kind == ISO_DRAG_SELECTION)
        iso_view_state_set_selection(
            state, (IsoSpan){MIN(start_us, spot.time_us), MAX(start_us, spot.time_us)});
    else if (self->drag.kind == ISO_DRAG_BEAT)
        iso_view_state_set_cursor(state, spot.time_us);
    else
        drag_caliper(self, spot,
                     g_settings_get_boolean(iso_tracing_settings(), "snap-calipers") !=
                         is_held(gesture, GDK_CONTROL_MASK));
}

static void put_cursor(IsoPaper *self, IsoSpot spot)
{
    const IsoCell *cell = cell_at(self, spot);
    if (cell && spot.y_mm >= self->viewport.top_mm)
        iso_paper_choose_cell(self, cell);
    IsoTime beat_us = beat_near(self, spot.time_us);
    iso_view_state_set_cursor(iso_document_get_view_state(self->document),
                              beat_us >= 0 ? beat_us : spot.time_us);
}

static void drag_ended(IsoPaper *self)
{
    IsoViewState *state = iso_document_get_view_state(self->document);
    IsoDragKind kind = self->drag.kind;
    gboolean moved = self->drag.moved;
    self->drag.kind = ISO_DRAG_NONE;
    self->drag.moved = FALSE;
    IsoTime cursor_us = iso_view_state_get_cursor(state);
    IsoTime click_us = self->drag.start.time_us;

    if (moved && kind == ISO_DRAG_BEAT) {
        iso_annotate_move_beat_to(self, self->drag.beat_us, cursor_us);
    } else if (!moved && kind == ISO_DRAG_SELECTION && cursor_us != ISO_NO_CURSOR) {
        iso_view_state_set_selection(state,
                                     (IsoSpan){MIN(cursor_us, click_us), MAX(cursor_us, click_us)});
    } else if (!moved && kind != ISO_DRAG_NONE) {
        iso_view_state_set_selection(state, (IsoSpan){0});
        put_cursor(self, self->drag.start);
    }
}

static void pressed(IsoPaper *self, int count, double x, double y, GtkGestureSingle *gesture)
{
    if (gtk_gesture_single_get_current_button(gesture) == GDK_BUTTON_SECONDARY) {
        put_cursor(self, spot_at(self, x, y));
        g_autoptr(GMenuModel) model = iso_tracing_make_menu(ISO_TRACING_MENU_CONTEXT);
        gtk_popover_menu_set_menu_model(GTK_POPOVER_MENU(self->menu), model);
        gtk_popover_set_pointing_to(GTK_POPOVER(self->menu), &(GdkRectangle){(int)x, (int)y, 1, 1});
        gtk_popover_popup(GTK_POPOVER(self->menu));
    } else if (count == 2 && self->viewport.compression > 1) {
        iso_view_state_reveal(iso_document_get_view_state(self->document),
                              spot_at(self, x, y).time_us);
    }
}

static void zoom_at_pointer(IsoPaper *self, double factor)
{
    IsoViewport *viewport = &self->viewport;
    gboolean inside = !isnan(self->pointer_x);
    iso_viewport_zoom(viewport, factor, inside ? self->pointer_x : viewport->width_px / 2,
                      inside ? self->pointer_y : viewport->height_px / 2);
    iso_paper_moved(self);
}

static gboolean scrolled(IsoPaper *self, double dx, double dy, GtkEventControllerScroll *controller)
{
    if (gtk_event_controller_scroll_get_unit(controller) == GDK_SCROLL_UNIT_SURFACE) {
        dx /= TOUCHPAD_PX_PER_NOTCH;
        dy /= TOUCHPAD_PX_PER_NOTCH;
    }
    if (is_held(controller, GDK_CONTROL_MASK)) {
        zoom_at_pointer(self, pow(ZOOM_PER_NOTCH, -dy));
        return TRUE;
    }

    IsoViewport *viewport = &self->viewport;
    if (is_held(controller, GDK_SHIFT_MASK) || !iso_viewport_scrolls_vertically(viewport)) {
        dx += dy;
        dy = 0;
    }
    iso_viewport_scroll_to(
        viewport,
        viewport->start_us + llround(dx * PAGES_PER_NOTCH * iso_viewport_get_page_us(viewport)),
        viewport->top_mm + dy * PAGES_PER_NOTCH * iso_viewport_get_page_height_mm(viewport));
    iso_paper_moved(self);
    return TRUE;
}

static void pinch_began(IsoPaper *self)
{
    self->pinch_scale = 1;
    self->drag.kind = ISO_DRAG_NONE;
}

static void pinched(IsoPaper *self, double scale)
{
    zoom_at_pointer(self, scale / self->pinch_scale);
    self->pinch_scale = scale;
}

static void listen_to(IsoPaper *self, gpointer controller, const char *signal, GCallback handler)
{
    g_signal_connect_swapped(controller, signal, handler, self);
    if (!gtk_event_controller_get_widget(controller))
        gtk_widget_add_controller(GTK_WIDGET(self), controller);
}

void iso_paper_add_input(IsoPaper *self)
{
    GtkEventController *motion = gtk_event_controller_motion_new();
    listen_to(self, motion, "motion", G_CALLBACK(pointer_moved));
    listen_to(self, motion, "leave", G_CALLBACK(pointer_left));

    GtkGesture *drag = gtk_gesture_drag_new();
    gtk_gesture_single_set_button(GTK_GESTURE_SINGLE(drag), 0);
    listen_to(self, drag, "drag-begin", G_CALLBACK(drag_began));
    listen_to(self, drag, "drag-update", G_CALLBACK(drag_updated));
    listen_to(self, drag, "drag-end", G_CALLBACK(drag_ended));

    GtkGesture *click = gtk_gesture_click_new();
    gtk_gesture_single_set_button(GTK_GESTURE_SINGLE(click), 0);
    listen_to(self, click, "pressed", G_CALLBACK(pressed));

    GtkGesture *pinch = gtk_gesture_zoom_new();
    listen_to(self, pinch, "begin", G_CALLBACK(pinch_began));
    listen_to(self, pinch, "scale-changed", G_CALLBACK(pinched));

    listen_to(self, gtk_event_controller_scroll_new(GTK_EVENT_CONTROLLER_SCROLL_BOTH_AXES),
              "scroll", G_CALLBACK(scrolled));
}
