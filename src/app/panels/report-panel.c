#include "app/panels/report-panel.h"

#include <glib/gi18n.h>

#include "app/dialogs.h"
#include "app/panels/report-edits.h"
#include "app/panels/text-field.h"
#include "render/report/heading.h"
#include "study/statements.h"

struct _IsoReportPanel {
    AdwBin parent_instance;
    IsoDocument *document;
    IsoReport *left_out;
    IsoTextField *comment;
    guint refresh_source;

    GtkBox *included;
    GtkWidget *empty_label;
    GtkWidget *left_out_heading;
    GtkBox *offered;
    AdwBin *comment_place;
    GtkLabel *status;
};

G_DEFINE_FINAL_TYPE(IsoReportPanel, iso_report_panel, ADW_TYPE_BIN)

static guint index_of(gpointer control)
{
    return GPOINTER_TO_UINT(g_object_get_data(control, "index"));
}

static void on_toggled(GtkCheckButton *check, IsoReportPanel *self)
{
    /* The rows are about to be rebuilt, and their numbers no longer hold. */
    if (self->refresh_source)
        return;
    if (gtk_check_button_get_active(check))
        iso_edit_accept_statement(self->document, &g_array_index(self->left_out->statements,
                                                                 IsoStatement, index_of(check)));
    else
        iso_edit_drop_statement(self->document, index_of(check));
}

static void on_change_clicked(GtkButton *button, IsoReportPanel *self)
{
    if (!self->refresh_source)
        iso_ask_change_statement(iso_window_of(GTK_WIDGET(self)), index_of(button));
}

static char *describe_origin(const IsoStatement *statement, gboolean outdated)
{
    if (outdated)
        return g_strdup(_("No longer supported by the measurements"));
    if (statement->origin == ISO_ORIGIN_ANALYSIS)
        return g_strjoin(": ", "Isoline", statement->evidence, NULL);
    return g_strdup(statement->origin == ISO_ORIGIN_FILE ? _("From the file") : _("By the reader"));
}

static void add_row(IsoReportPanel *self, const IsoStatement *statement, guint index,
                    gboolean included)
{
    g_autoptr(GtkBuilder) builder =
        gtk_builder_new_from_resource("/org/isoline/Isoline/panels/statement-row.ui");
    GObject *check = gtk_builder_get_object(builder, "check");
    GObject *change = gtk_builder_get_object(builder, "change");
    GtkWidget *origin = GTK_WIDGET(gtk_builder_get_object(builder, "origin"));
    gboolean outdated = iso_study_is_outdated(iso_document_get_record(self->document),
                                              iso_document_get_strip(self->document), statement);
    g_autofree char *source = describe_origin(statement, outdated);
    g_object_set(gtk_builder_get_object(builder, "text"), "label", statement->text, NULL);
    gtk_label_set_text(GTK_LABEL(origin), source);
    gtk_widget_add_css_class(origin, outdated ? "error" : "dim-label");

    g_autofree char *change_name = g_strdup_printf(_("Change “%s”"), statement->text);
    iso_set_accessible_name(check, statement->text);
    iso_set_accessible_name(change, change_name);
    g_object_set(check, "active", included, NULL);
    g_object_set(change, "visible", included, NULL);
    g_object_set_data(check, "index", GUINT_TO_POINTER(index));
    g_object_set_data(change, "index", GUINT_TO_POINTER(index));
    g_signal_connect(check, "toggled", G_CALLBACK(on_toggled), self);
    g_signal_connect(change, "clicked", G_CALLBACK(on_change_clicked), self);
    gtk_box_append(included ? self->included : self->offered,
                   GTK_WIDGET(gtk_builder_get_object(builder, "row")));
}

/* Not gtk_widget_get_focus_child(), which is NULL while a dialog has the keyboard. */
static GtkWidget *find_focused_row(GtkBox *box)
{
    GtkRoot *root = gtk_widget_get_root(GTK_WIDGET(box));
    GtkWidget *widget = root ? gtk_root_get_focus(root) : NULL;
    while (widget && gtk_widget_get_parent(widget) != GTK_WIDGET(box))
        widget = gtk_widget_get_parent(widget);
    return widget;
}

/* Rebuilds the rows. If one had the focus, the row now in its place gets it. */
static void fill(IsoReportPanel *self, GtkBox *box, const IsoReport *report)
{
    GtkWidget *focused = find_focused_row(box);
    guint place = focused ? index_of(gtk_widget_get_first_child(focused)) : 0;
    if (focused)
        gtk_root_set_focus(gtk_widget_get_root(focused), NULL);
    for (GtkWidget *row; (row = gtk_widget_get_first_child(GTK_WIDGET(box)));)
        gtk_box_remove(box, row);
    for (guint i = 0; i < report->statements->len; i++) {
        add_row(self, &g_array_index(report->statements, IsoStatement, i), i,
                box == self->included);
        if (focused && i == MIN(place, report->statements->len - 1))
            gtk_widget_child_focus(gtk_widget_get_last_child(GTK_WIDGET(box)), GTK_DIR_TAB_FORWARD);
    }
    if (focused && report->statements->len == 0)
        gtk_widget_child_focus(GTK_WIDGET(self), GTK_DIR_TAB_FORWARD);
}

static char *describe_status(const IsoRecord *record, const IsoReport *report)
{
    if (iso_heading_is_confirmed_in_file(record, report))
        return iso_heading_describe_status_in_file(report);
    if (report->status != ISO_REPORT_CONFIRMED)
        return g_strdup(_("Unconfirmed. Confirming accepts the ticked statements."));
    g_autofree char *time = report->time ? g_strdelimit(g_strdup(report->time), "T", ' ') : NULL;
    g_autofree char *who = report->confirmed_by
                               ? g_strdup_printf(_("Confirmed by %s"), report->confirmed_by)
                               : g_strdup(_("Confirmed"));
    return g_strjoin(", ", who, time, NULL);
}

static gboolean refresh(gpointer data)
{
    IsoReportPanel *self = data;
    self->refresh_source = 0;
    const IsoRecord *record = iso_document_get_record(self->document);
    const IsoStrip *strip = iso_document_get_strip(self->document);
    g_autoptr(IsoReport) report = iso_study_get_report(record, strip);
    g_autoptr(IsoReport) draft = iso_study_draft_report(record, strip);
    g_clear_pointer(&self->left_out, iso_report_unref);
    self->left_out = iso_study_list_left_out(record, strip, report);
    fill(self, self->included, report->status == ISO_REPORT_CONFIRMED ? report : draft);
    fill(self, self->offered, self->left_out);
    gtk_widget_set_visible(self->empty_label, report->statements->len == 0);
    gtk_widget_set_visible(self->left_out_heading, self->left_out->statements->len > 0);

    g_autofree char *typed = g_strstrip(iso_text_field_get_text(self->comment));
    if (!g_str_equal(typed, report->comment ? report->comment : ""))
        iso_text_field_set_text(self->comment, report->comment);
    g_autofree char *status = describe_status(record, report);
    gtk_label_set_text(self->status, status);
    return G_SOURCE_REMOVE;
}

/* Not at once: the edit may come from a row's own handler, or from the focus leaving for a row. */
static void queue_refresh(IsoReportPanel *self)
{
    if (!self->refresh_source)
        self->refresh_source = g_idle_add_full(G_PRIORITY_HIGH, refresh, self, NULL);
}

static void on_comment_settled(IsoReportPanel *self)
{
    g_autofree char *text = iso_text_field_get_text(self->comment);
    iso_edit_set_comment(self->document, text);
}

GtkWidget *iso_report_panel_new(IsoDocument *document)
{
    IsoReportPanel *self = g_object_new(ISO_TYPE_REPORT_PANEL, NULL);
    self->document = g_object_ref(document);
    self->comment = iso_text_field_new(document, _("Free text of the report"), TRUE, NULL);
    adw_bin_set_child(self->comment_place, GTK_WIDGET(self->comment));
    g_signal_connect_swapped(self->comment, "settled", G_CALLBACK(on_comment_settled), self);
    g_signal_connect_object(document, "edited", G_CALLBACK(queue_refresh), self, G_CONNECT_SWAPPED);
    g_signal_connect_object(document, "strip-changed", G_CALLBACK(queue_refresh), self,
                            G_CONNECT_SWAPPED);
    refresh(self);
    return GTK_WIDGET(self);
}

static void iso_report_panel_dispose(GObject *object)
{
    IsoReportPanel *self = ISO_REPORT_PANEL(object);
    g_clear_handle_id(&self->refresh_source, g_source_remove);
    g_clear_pointer(&self->left_out, iso_report_unref);
    g_clear_object(&self->document);
    G_OBJECT_CLASS(iso_report_panel_parent_class)->dispose(object);
}

static void iso_report_panel_class_init(IsoReportPanelClass *class)
{
    GtkWidgetClass *widget = GTK_WIDGET_CLASS(class);
    G_OBJECT_CLASS(class)->dispose = iso_report_panel_dispose;
    gtk_widget_class_set_template_from_resource(widget,
                                                "/org/isoline/Isoline/panels/report-panel.ui");
    gtk_widget_class_bind_template_child(widget, IsoReportPanel, included);
    gtk_widget_class_bind_template_child(widget, IsoReportPanel, empty_label);
    gtk_widget_class_bind_template_child(widget, IsoReportPanel, left_out_heading);
    gtk_widget_class_bind_template_child(widget, IsoReportPanel, offered);
    gtk_widget_class_bind_template_child(widget, IsoReportPanel, comment_place);
    gtk_widget_class_bind_template_child(widget, IsoReportPanel, status);
}

static void iso_report_panel_init(IsoReportPanel *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
}
