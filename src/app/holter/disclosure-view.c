#include "app/holter/disclosure-view.h"

#include <glib/gi18n.h>

#include "analysis/episodes/stretch.h"
#include "app/access.h"
#include "app/holter/charts.h"
#include "render/holter/disclosure.h"

#define CURSOR_REACH_US (300 * ISO_MILLISECOND)

struct _IsoDisclosureView {
    AdwBin parent_instance;
    GtkDropDown *lead;
    GtkDropDown *length;
    GtkLabel *number;
    AdwBin *paper;
    IsoHolterModel *model;
    IsoDisclosure page;
};

G_DEFINE_FINAL_TYPE(IsoDisclosureView, iso_disclosure_view, ADW_TYPE_BIN)

/* In the order of the choices in the template. */
static const struct {
    int row_s;
    int rows;
} lengths[] = {{15, 8}, {30, 10}, {60, 15}, {60, 30}};

static gboolean draw_page(cairo_t *cr, const IsoChartCall *call, GError **error)
{
    return iso_disclosure_draw(cr, &call->frame, call->summary->holter, call->data, error);
}

static cairo_rectangle_t locate(const IsoChartCall *call)
{
    const IsoDisclosure *page = call->data;
    IsoTime place_us = iso_holter_model_get_place(call->model);
    IsoSpan span = {place_us - CURSOR_REACH_US, place_us + CURSOR_REACH_US};
    int row = (int)MIN((place_us - page->start_us) / page->row_us, page->rows - 1);
    return iso_disclosure_locate(&call->frame, page, row, span);
}

static void pick(const IsoChartCall *call, double x, double y)
{
    iso_holter_model_go_to(call->model, iso_disclosure_time_at(&call->frame, call->data, x, y));
}

static void step(const IsoChartCall *call, int columns, int rows)
{
    const IsoDisclosure *page = call->data;
    if (columns)
        iso_chart_step_beats(call, columns);
    else
        iso_holter_model_go_to(call->model,
                               iso_holter_model_get_place(call->model) + rows * page->row_us);
}

static void turn_pages(IsoHolterModel *model, const IsoDisclosure *page, int pages)
{
    /* Into the first row, so that the nearest beat cannot lie on the page before. */
    iso_holter_model_go_to(model, page->start_us + pages * page->rows * page->row_us + ISO_SECOND);
}

static void turn(const IsoChartCall *call, int pages)
{
    turn_pages(call->model, call->data, pages);
}

static void on_previous(IsoDisclosureView *self)
{
    turn_pages(self->model, &self->page, -1);
}

static void on_next(IsoDisclosureView *self)
{
    turn_pages(self->model, &self->page, +1);
}

static void update_page(IsoDisclosureView *self)
{
    if (!self->model)
        return;

    const IsoRecord *record = iso_document_get_record(iso_holter_model_get_document(self->model));
    guint length = gtk_drop_down_get_selected(self->length);
    IsoDisclosure page = {gtk_drop_down_get_selected(self->lead), 0,
                          lengths[length].row_s * ISO_SECOND, lengths[length].rows};
    IsoTime page_us = page.rows * page.row_us;
    IsoTime count = (record->duration_us + page_us - 1) / page_us;
    /* The very end of the recording starts no page of its own. */
    IsoTime index = MIN(iso_holter_model_get_place(self->model) / page_us, count - 1);

    page.start_us = index * page_us;
    if (page.start_us == self->page.start_us && page.channel == self->page.channel &&
        page.rows == self->page.rows)
        return;

    g_autofree char *text = g_strdup_printf(_("Page %d of %d"), (int)index + 1, (int)count);
    self->page = page;
    gtk_label_set_text(self->number, text);
    iso_holter_chart_redraw(ISO_HOLTER_CHART(adw_bin_get_child(self->paper)));
}

GtkWidget *iso_disclosure_view_new(IsoHolterModel *model)
{
    static const IsoChartKind kind = {N_("Full disclosure"), draw_page, locate, pick, step, turn};
    IsoDisclosureView *self = g_object_new(ISO_TYPE_DISCLOSURE_VIEW, NULL);
    const IsoRecord *record = iso_document_get_record(iso_holter_model_get_document(model));
    g_autoptr(GtkStringList) names = gtk_string_list_new(NULL);
    guint best = 0;

    for (guint i = 0; i < record->channels->len; i++)
        gtk_string_list_append(names, iso_channel_label(iso_record_get_channel(record, i)));
    iso_pick_rhythm_channels(record, 1, &best);
    gtk_drop_down_set_model(self->lead, G_LIST_MODEL(names));
    gtk_drop_down_set_selected(self->lead, best);
    adw_bin_set_child(self->paper, iso_holter_chart_new(model, &kind, &self->page));

    self->model = g_object_ref(model);
    g_signal_connect_object(model, "moved", G_CALLBACK(update_page), self, G_CONNECT_SWAPPED);
    update_page(self);
    return GTK_WIDGET(self);
}

static gboolean iso_disclosure_view_grab_focus(GtkWidget *widget)
{
    return gtk_widget_grab_focus(adw_bin_get_child(ISO_DISCLOSURE_VIEW(widget)->paper));
}

static void iso_disclosure_view_dispose(GObject *object)
{
    g_clear_object(&ISO_DISCLOSURE_VIEW(object)->model);
    G_OBJECT_CLASS(iso_disclosure_view_parent_class)->dispose(object);
}

static void iso_disclosure_view_class_init(IsoDisclosureViewClass *class)
{
    GtkWidgetClass *widget = GTK_WIDGET_CLASS(class);

    G_OBJECT_CLASS(class)->dispose = iso_disclosure_view_dispose;
    widget->grab_focus = iso_disclosure_view_grab_focus;
    widget->focus = iso_access_focus_children;
    gtk_widget_class_set_template_from_resource(widget,
                                                "/org/isoline/Isoline/holter/disclosure-view.ui");
    gtk_widget_class_bind_template_child(widget, IsoDisclosureView, lead);
    gtk_widget_class_bind_template_child(widget, IsoDisclosureView, length);
    gtk_widget_class_bind_template_child(widget, IsoDisclosureView, number);
    gtk_widget_class_bind_template_child(widget, IsoDisclosureView, paper);
    gtk_widget_class_bind_template_callback(widget, update_page);
    gtk_widget_class_bind_template_callback(widget, on_previous);
    gtk_widget_class_bind_template_callback(widget, on_next);
}

static void iso_disclosure_view_init(IsoDisclosureView *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
    iso_access_name_drop_down(self->lead);
    iso_access_name_drop_down(self->length);
}
