#include "app/variability/cuff-editor.h"

#include <glib/gi18n.h>

#include "app/dialogs.h"
#include "base/error.h"
#include "base/text.h"
#include "record/typed-time.h"
#include "render/variability/wording.h"

struct _IsoCuffEditor {
    GtkBox parent;
    IsoDocument *document;

    GtkEntry *systolic;
    GtkEntry *diastolic;
    GtkEntry *time;
    GtkLabel *problem;
    GtkFlowBox *readings;
};

G_DEFINE_FINAL_TYPE(IsoCuffEditor, iso_cuff_editor, GTK_TYPE_BOX)

static IsoTime cursor_time(IsoCuffEditor *self)
{
    IsoViewState *state = iso_document_get_view_state(self->document);
    IsoTime cursor_us = iso_view_state_get_cursor(state);
    return cursor_us != ISO_NO_CURSOR ? cursor_us : iso_view_state_get_visible(state).start_us;
}

/* An empty field stands for the cursor. */
static gboolean parse_time(IsoCuffEditor *self, const char *text, IsoTime *time_us)
{
    *time_us = cursor_time(self);
    return !*text ||
           iso_record_parse_time(iso_document_get_record(self->document), text, *time_us, time_us);
}

static const char *text_of(GtkEntry *entry)
{
    return gtk_editable_get_text(GTK_EDITABLE(entry));
}

static gboolean read_cuff(IsoCuffEditor *self, IsoCuff *cuff, GError **error)
{
    if (!iso_parse_number(text_of(self->systolic), &cuff->systolic_mmhg) ||
        !iso_parse_number(text_of(self->diastolic), &cuff->diastolic_mmhg))
        return iso_fail(error, ISO_ERROR_INVALID, _("Enter both pressures as numbers."));
    if (!parse_time(self, text_of(self->time), &cuff->time_us)) {
        return iso_fail(error, ISO_ERROR_INVALID,
                        _("Enter a time inside the recording, as h:mm:ss or in seconds."));
    }
    return iso_cuff_check(cuff, error);
}

static void on_add(IsoCuffEditor *self)
{
    IsoCuff cuff = {0};
    g_autoptr(GError) error = NULL;
    gboolean valid = read_cuff(self, &cuff, &error);
    gtk_label_set_text(self->problem, valid ? "" : error->message);
    gtk_widget_set_visible(GTK_WIDGET(self->problem), !valid);
    if (!valid)
        return;

    IsoReview *review = iso_document_begin_edit(self->document);
    iso_review_add_mark(review, &(IsoMark){.kind = ISO_MARK_CUFF,
                                           .span = {cuff.time_us, cuff.time_us},
                                           .channel = -1,
                                           .values = {cuff.systolic_mmhg, cuff.diastolic_mmhg}});
    iso_document_commit(self->document, review, _("Add a cuff reading"));
    GtkEntry *entries[] = {self->systolic, self->diastolic, self->time};
    for (gsize i = 0; i < G_N_ELEMENTS(entries); i++)
        gtk_editable_set_text(GTK_EDITABLE(entries[i]), "");
    iso_cuff_editor_begin(self);
}

static void on_remove(GtkButton *button, IsoCuffEditor *self)
{
    IsoReview *review = iso_document_begin_edit(self->document);
    iso_review_remove_mark(review, g_object_get_data(G_OBJECT(button), "mark"));
    iso_cuff_editor_begin(self);
    iso_document_commit(self->document, review, _("Remove a cuff reading"));
}

static void add_reading(IsoCuffEditor *self, const IsoRecord *record, IsoMark *mark)
{
    IsoCuff cuff = {mark->span.start_us, mark->values[0], mark->values[1]};
    g_autofree char *text = iso_wording_cuff(record, &cuff);
    g_autofree char *action = g_strdup_printf(_("Remove %s"), text);
    GtkWidget *remove = gtk_button_new_from_icon_name("window-close-symbolic");
    gtk_widget_add_css_class(remove, "flat");
    gtk_widget_set_tooltip_text(remove, action);
    iso_set_accessible_name(remove, action);
    g_object_set_data_full(G_OBJECT(remove), "mark", iso_mark_ref(mark),
                           (GDestroyNotify)iso_mark_unref);
    g_signal_connect(remove, "clicked", G_CALLBACK(on_remove), self);

    GtkWidget *chip = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 0);
    gtk_widget_add_css_class(chip, "cuff-reading");
    gtk_widget_set_halign(chip, GTK_ALIGN_START);
    gtk_box_append(GTK_BOX(chip), gtk_label_new(text));
    gtk_box_append(GTK_BOX(chip), remove);
    gtk_flow_box_append(self->readings, chip);
    gtk_widget_set_focusable(gtk_widget_get_parent(chip), FALSE);
}

static void show_cursor_time(IsoCuffEditor *self)
{
    g_autofree char *time =
        iso_record_format_time(iso_document_get_record(self->document), cursor_time(self));
    gtk_entry_set_placeholder_text(self->time, time);
}

static void list_readings(IsoCuffEditor *self)
{
    GtkWidget *old;
    while ((old = gtk_widget_get_first_child(GTK_WIDGET(self->readings))) != NULL)
        gtk_flow_box_remove(self->readings, old);
    const IsoRecord *record = iso_document_get_record(self->document);
    for (guint i = 0; i < record->review->marks->len; i++) {
        IsoMark *mark = record->review->marks->pdata[i];
        if (mark->kind == ISO_MARK_CUFF)
            add_reading(self, record, mark);
    }
    show_cursor_time(self);
}

void iso_cuff_editor_set_document(IsoCuffEditor *self, IsoDocument *document)
{
    self->document = g_object_ref(document);
    IsoViewState *state = iso_document_get_view_state(document);
    g_signal_connect_object(document, "edited", G_CALLBACK(list_readings), self, G_CONNECT_SWAPPED);
    g_signal_connect_object(state, "selection-changed", G_CALLBACK(show_cursor_time), self,
                            G_CONNECT_SWAPPED);
    g_signal_connect_object(state, "moved", G_CALLBACK(show_cursor_time), self, G_CONNECT_SWAPPED);
    list_readings(self);
}

void iso_cuff_editor_begin(IsoCuffEditor *self)
{
    gtk_widget_grab_focus(GTK_WIDGET(self->systolic));
}

static void iso_cuff_editor_dispose(GObject *object)
{
    g_clear_object(&ISO_CUFF_EDITOR(object)->document);
    G_OBJECT_CLASS(iso_cuff_editor_parent_class)->dispose(object);
}

static void iso_cuff_editor_class_init(IsoCuffEditorClass *class)
{
    GtkWidgetClass *widget = GTK_WIDGET_CLASS(class);
    G_OBJECT_CLASS(class)->dispose = iso_cuff_editor_dispose;
    gtk_widget_class_set_template_from_resource(widget,
                                                "/org/isoline/Isoline/variability/cuff-editor.ui");
    gtk_widget_class_bind_template_child(widget, IsoCuffEditor, systolic);
    gtk_widget_class_bind_template_child(widget, IsoCuffEditor, diastolic);
    gtk_widget_class_bind_template_child(widget, IsoCuffEditor, time);
    gtk_widget_class_bind_template_child(widget, IsoCuffEditor, problem);
    gtk_widget_class_bind_template_child(widget, IsoCuffEditor, readings);
    gtk_widget_class_bind_template_callback(widget, on_add);
}

static void iso_cuff_editor_init(IsoCuffEditor *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
}
