#include "app/panels/field-row.h"

#include <glib/gi18n.h>

#include "app/access.h"
#include "app/dialogs.h"
#include "app/panels/text-field.h"
#include "app/refused-text.h"

struct _IsoFieldRow {
    GtkGrid parent_instance;
    IsoDocument *document;
    IsoWindow *window; /* once shown; kept, as a folded group takes its rows out of the window */
    IsoField field;
    const IsoFieldInfo *info;
    char *shown; /* the document's value when the row last followed it */
    IsoTextField *text;
    GtkDropDown *choice;
    GtkLabel *remark;

    GtkLabel *label;
};

G_DEFINE_FINAL_TYPE(IsoFieldRow, iso_field_row, GTK_TYPE_GRID)

static const char *present_value(IsoFieldRow *self)
{
    return iso_patient_get(iso_record_get_patient(iso_document_get_record(self->document)),
                           self->field);
}

/* From 1; 0 stands for unknown. */
static guint choice_position(IsoFieldRow *self, const char *key)
{
    for (guint i = 0; self->info->choices && self->info->choices[i].key; i++)
        if (g_strcmp0(self->info->choices[i].key, key) == 0)
            return i + 1;
    return 0;
}

/* A problem, or else the file's value beneath a corrected one, so that a slip is noticed. */
static void show_remark(IsoFieldRow *self, const char *problem)
{
    const IsoRecord *record = iso_document_get_record(self->document);
    const char *stored = iso_patient_get(record->stored_patient, self->field);
    guint position = choice_position(self, stored);
    g_autofree char *text = g_strdup(problem);
    if (!problem && g_strcmp0(stored, present_value(self)) != 0)
        text = stored
                   ? g_strdup_printf(_("In the file: %s"),
                                     position ? _(self->info->choices[position - 1].label) : stored)
                   : g_strdup(_("Not in the file"));
    gtk_label_set_text(self->remark, text ? text : "");
    gtk_widget_set_visible(GTK_WIDGET(self->remark), text != NULL);
    gtk_widget_set_css_classes(GTK_WIDGET(self->remark),
                               (const char *[]){"caption", problem ? "error" : "dim-label", NULL});
    if (self->text) {
        g_autofree char *refused = problem ? iso_text_field_get_text(self->text) : NULL;
        iso_text_field_set_problem(self->text, problem);
        iso_refused_text_set(self->document, self->field, refused);
    }
    if (self->window && !problem)
        iso_window_set_banner(self->window, self->info->key, NULL, NULL, NULL);
}

static void commit(IsoFieldRow *self, const char *value)
{
    if (g_strcmp0(value, present_value(self)) == 0)
        return;
    g_free(self->shown);
    self->shown = g_strdup(value);
    IsoReview *review = iso_document_begin_edit(self->document);
    iso_review_set_field(review, self->field, value, NULL);
    g_autofree char *what = g_strdup_printf(_("Change “%s”"), _(self->info->label));
    iso_document_commit(self->document, review, what);
    show_remark(self, NULL);
}

static gboolean parse_typed(IsoFieldRow *self, char **value, GError **error)
{
    g_autofree char *typed = iso_text_field_get_text(self->text);
    return iso_field_parse(self->field, typed, value, error);
}

static void on_typed(IsoFieldRow *self)
{
    g_autofree char *value = NULL;
    g_autoptr(GError) error = NULL;
    show_remark(self, parse_typed(self, &value, &error) ? NULL : error->message);
}

static void on_settled(IsoFieldRow *self)
{
    g_autofree char *value = NULL;
    if (parse_typed(self, &value, NULL))
        commit(self, value);
}

static gboolean is_refused(IsoFieldRow *self)
{
    g_autofree char *value = NULL;
    return !parse_typed(self, &value, NULL);
}

static void focus_refused(IsoFieldRow *self)
{
    if (is_refused(self) && gtk_widget_get_root(GTK_WIDGET(self)))
        gtk_widget_grab_focus(adw_bin_get_child(ADW_BIN(self->text)));
}

static void drop_refused(IsoFieldRow *self)
{
    if (!is_refused(self))
        return;
    iso_text_field_set_text(self->text, self->shown);
    show_remark(self, NULL);
}

/* A command, such as Save, is about to go ahead without what was typed here. */
static void on_flush(IsoFieldRow *self)
{
    if (!self->window || !is_refused(self))
        return;
    g_autofree char *text = g_strdup_printf(
        _("“%s” is not valid as typed, so its last valid value counts."), _(self->info->label));
    iso_window_set_banner(self->window, self->info->key, text, _("Patient"), "win.page-patient");
}

static void on_chosen(IsoFieldRow *self)
{
    guint position = gtk_drop_down_get_selected(self->choice);
    commit(self, position ? self->info->choices[position - 1].key : NULL);
}

static void follow_document(IsoFieldRow *self)
{
    if (g_strcmp0(self->shown, present_value(self)) == 0)
        return;
    g_free(self->shown);
    self->shown = g_strdup(present_value(self));
    if (self->text)
        iso_text_field_set_text(self->text, self->shown);
    else
        gtk_drop_down_set_selected(self->choice, choice_position(self, self->shown));
    show_remark(self, NULL);
}

static GtkWidget *create_choice(IsoFieldRow *self)
{
    GtkStringList *labels = gtk_string_list_new((const char *[]){_("Unknown"), NULL});
    for (const IsoChoice *choice = self->info->choices; choice->key; choice++)
        gtk_string_list_append(labels, _(choice->label));
    self->choice = GTK_DROP_DOWN(gtk_drop_down_new(G_LIST_MODEL(labels), NULL));
    iso_set_accessible_name(self->choice, _(self->info->label));
    iso_access_name_drop_down(self->choice);
    gtk_widget_set_hexpand(GTK_WIDGET(self->choice), TRUE);
    g_signal_connect_swapped(self->choice, "notify::selected", G_CALLBACK(on_chosen), self);
    return GTK_WIDGET(self->choice);
}

static GtkWidget *create_text(IsoFieldRow *self)
{
    IsoValueType type = self->info->type;
    const char *hint = type == ISO_VALUE_DATE   ? _("YYYY-MM-DD")
                       : type == ISO_VALUE_TIME ? _("HH:MM:SS")
                                                : NULL;
    self->text =
        iso_text_field_new(self->document, _(self->info->label), type == ISO_VALUE_LIST, hint);
    g_signal_connect_swapped(self->text, "typed", G_CALLBACK(on_typed), self);
    g_signal_connect_swapped(self->text, "settled", G_CALLBACK(on_settled), self);
    g_signal_connect_swapped(self->text, "drop-refused", G_CALLBACK(drop_refused), self);
    g_signal_connect_object(self->document, "drop-refused", G_CALLBACK(drop_refused), self,
                            G_CONNECT_SWAPPED);
    g_signal_connect_object(self->document, "focus-refused", G_CALLBACK(focus_refused), self,
                            G_CONNECT_SWAPPED);
    g_signal_connect_object(self->document, "flush", G_CALLBACK(on_flush), self, G_CONNECT_SWAPPED);
    return GTK_WIDGET(self->text);
}

GtkWidget *iso_field_row_new(IsoDocument *document, IsoField field)
{
    IsoFieldRow *self = g_object_new(ISO_TYPE_FIELD_ROW, NULL);
    self->document = g_object_ref(document);
    self->field = field;
    self->info = iso_field_info(field);
    GtkWidget *input =
        self->info->type == ISO_VALUE_CHOICE ? create_choice(self) : create_text(self);
    if (self->info->type == ISO_VALUE_LIST) {
        g_autofree char *label = g_strdup_printf(_("%s (one on each line)"), _(self->info->label));
        gtk_label_set_text(self->label, label);
        gtk_grid_attach(GTK_GRID(self), input, 0, 1, 1, 1);
    } else {
        gtk_label_set_text(self->label, _(self->info->label));
        gtk_grid_attach(GTK_GRID(self), input, 1, 0, 1, 1);
    }
    gtk_widget_set_valign(input, GTK_ALIGN_CENTER);
    gtk_grid_attach_next_to(GTK_GRID(self), GTK_WIDGET(self->remark), input, GTK_POS_BOTTOM, 1, 1);
    follow_document(self);
    show_remark(self, NULL);
    g_signal_connect_object(document, "edited", G_CALLBACK(follow_document), self,
                            G_CONNECT_SWAPPED);
    return GTK_WIDGET(self);
}

static void iso_field_row_finalize(GObject *object)
{
    IsoFieldRow *self = ISO_FIELD_ROW(object);
    g_object_unref(self->document);
    g_free(self->shown);
    G_OBJECT_CLASS(iso_field_row_parent_class)->finalize(object);
}

static void iso_field_row_class_init(IsoFieldRowClass *class)
{
    GtkWidgetClass *widget = GTK_WIDGET_CLASS(class);
    G_OBJECT_CLASS(class)->finalize = iso_field_row_finalize;
    gtk_widget_class_set_template_from_resource(widget, "/org/isoline/Isoline/panels/field-row.ui");
    gtk_widget_class_bind_template_child(widget, IsoFieldRow, label);
}

static void on_map(IsoFieldRow *self)
{
    self->window = iso_window_of(GTK_WIDGET(self));
}

static void iso_field_row_init(IsoFieldRow *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
    g_signal_connect(self, "map", G_CALLBACK(on_map), NULL);
    self->remark = g_object_new(GTK_TYPE_LABEL, "xalign", 0.0F, "wrap", TRUE, "wrap-mode",
                                PANGO_WRAP_WORD_CHAR, "max-width-chars", 1, NULL);
}
