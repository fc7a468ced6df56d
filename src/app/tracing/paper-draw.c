/* The sheet of the paper widget, and over it the selection, the cursor and the calipers. */
#include "app/tracing/canvas.h"
#include "app/tracing/paper-private.h"
#include "app/tracing/preferences.h"

#define NOTICE_WIDTH_EM 40

static void draw_selection(cairo_t *cr, IsoPaper *self, const IsoSheetView *view)
{
    IsoSpan selection = iso_view_state_get_selection(iso_document_get_view_state(self->document));
    IsoSpan visible = iso_sheet_view_get_span(view, self->sheet);
    double left = iso_sheet_x_at(self->sheet, MAX(selection.start_us, visible.start_us));
    double right = iso_sheet_x_at(self->sheet, MIN(selection.end_us, visible.end_us));
    cairo_rectangle_t body = iso_sheet_view_get_body(view);
    if (right > left)
        iso_fill_rectangle(
            cr,
            (cairo_rectangle_t){left, body.y, fmax(right - left, view->line_width), body.height},
            iso_colour_fade(view->palette->accent, 0.16));
}

static void draw_cursor(cairo_t *cr, IsoPaper *self, const IsoSheetView *view)
{
    IsoTime cursor_us = iso_view_state_get_cursor(iso_document_get_view_state(self->document));
    IsoSpan visible = iso_sheet_view_get_span(view, self->sheet);
    if (cursor_us < visible.start_us || cursor_us >= visible.end_us)
        return;

    double x = iso_sheet_x_at(self->sheet, cursor_us);
    double em = view->em;
    cairo_rectangle_t body = iso_sheet_view_get_body(view);
    iso_fill_rectangle(cr, (cairo_rectangle_t){x - 0.7 * em, view->area.y, 1.4 * em, 1.5 * em},
                       iso_colour_fade(view->palette->accent, 0.22));
    iso_fill_rectangle(
        cr, (cairo_rectangle_t){x - view->line_width / 2, body.y, view->line_width, body.height},
        iso_colour_fade(view->palette->accent, 0.45));
}

static void draw_notice(cairo_t *cr, const IsoSheetView *view, const char *notice)
{
    IsoLabelStyle style = {.size = 1.2 * view->em,
                           .colour = view->palette->text,
                           .align = ISO_ALIGN_CENTRE,
                           .middle = TRUE,
                           .max_width = fmin(NOTICE_WIDTH_EM * view->em, 0.9 * view->area.width),
                           .backing = view->palette->paper};
    iso_label_draw(cr, view->area.x + view->area.width / 2, view->area.y + view->area.height / 2,
                   &style, notice);
}

static void draw(cairo_t *cr, IsoPaper *self)
{
    IsoSheetView view = iso_viewport_get_view(&self->viewport);
    view.palette = self->picture_palette;
    view.rhythm = iso_document_get_rhythm(self->document);
    view.strip = iso_document_get_strip(self->document);
    view.annotations = self->annotations;
    const IsoCell *chosen = iso_paper_get_chosen_cell(self);
    view.chosen = self->has_choice ? chosen : NULL;

    double px_per_mm = iso_viewport_get_px_per_mm(&self->viewport);
    cairo_scale(cr, px_per_mm, px_per_mm);
    cairo_translate(cr, -view.area.x, -view.area.y);
    if (iso_paper_get_sheet(self)) {
        iso_sheet_draw(cr, self->sheet, &view);
        draw_selection(cr, self, &view);
        draw_cursor(cr, self, &view);
        if (self->has_caliper && chosen)
            iso_caliper_draw(cr, self->sheet, &view, chosen, &self->caliper);
    } else {
        iso_set_colour(cr, view.palette->paper);
        cairo_paint(cr);
    }

    const char *notice = iso_paper_get_notice(self);
    if (notice)
        draw_notice(cr, &view, notice);
}

void iso_paper_snapshot(GtkWidget *widget, GtkSnapshot *snapshot)
{
    IsoPaper *self = ISO_PAPER(widget);
    const IsoPalette *palette = iso_tracing_get_palette();
    if (!self->picture || palette != self->picture_palette) {
        g_clear_pointer(&self->picture, gsk_render_node_unref);
        self->picture_palette = palette;
        cairo_t *cr = iso_canvas_begin(widget);
        draw(cr, self);
        self->picture = iso_canvas_end(widget, cr);
    }
    gtk_snapshot_append_node(snapshot, self->picture);
    gtk_widget_snapshot_child(widget, self->readout, snapshot);
}
