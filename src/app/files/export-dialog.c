#include "app/files/export-dialog.h"

#include <glib/gi18n.h>

#include "app/dialogs.h"
#include "app/feature.h"
#include "app/files/export.h"
#include "app/task.h"

/* In the order of the template's lists. */
static const char *const ENDINGS[] = {"scp", "xml", "edf", "bdf", "hea", "csv", "wav", "flac"};
enum {
    PART_WHOLE,
    PART_IN_VIEW,
    PART_SELECTED
};

struct _IsoExportDialog {
    AdwWindow parent_instance;
    IsoDocument *document;
    GCancellable *estimating;
    char *notes;

    AdwComboRow *format;
    AdwComboRow *compression;
    AdwComboRow *part;
    GtkStringList *parts;
    AdwComboRow *results;
    GtkSwitch *anonymise;
    GtkLabel *estimate;
    GtkLabel *notes_label;
    GtkWidget *export_button;
};

G_DEFINE_FINAL_TYPE(IsoExportDialog, iso_export_dialog, ADW_TYPE_WINDOW)

static const char *chosen_ending(IsoExportDialog *self)
{
    return ENDINGS[adw_combo_row_get_selected(self->format)];
}

static gboolean is_scp(IsoExportDialog *self)
{
    return g_str_equal(chosen_ending(self), "scp");
}

static IsoExportOptions chosen_options(IsoExportDialog *self)
{
    IsoViewState *view = iso_document_get_view_state(self->document);
    IsoExportOptions options = {
        .compression = is_scp(self) ? adw_combo_row_get_selected(self->compression) : 0,
        .results = adw_combo_row_get_selected(self->results),
        .anonymise = gtk_switch_get_active(self->anonymise),
    };
    if (adw_combo_row_get_selected(self->part) == PART_IN_VIEW)
        options.range = iso_view_state_get_visible(view);
    else if (adw_combo_row_get_selected(self->part) == PART_SELECTED)
        options.range = iso_view_state_get_selection(view);
    return options;
}

/* Never the recording's own name; and file names often hold the patient's. */
static char *propose_name(IsoExportDialog *self)
{
    const char *path = iso_document_get_record(self->document)->path;
    if (gtk_switch_get_active(self->anonymise) || !path)
        return g_strconcat(path ? "anonymous." : "ecg.", chosen_ending(self), NULL);
    g_autofree char *stem = g_path_get_basename(path);
    char *dot = strrchr(stem, '.');
    gboolean same_ending = dot && g_ascii_strcasecmp(dot + 1, chosen_ending(self)) == 0;
    if (dot)
        *dot = '\0';
    return g_strconcat(stem, same_ending ? "_edited." : ".", chosen_ending(self), NULL);
}

static void on_estimated(gpointer owner, gpointer data, const GError *error)
{
    IsoExportDialog *self = owner;
    const IsoExport *export = data;
    self->notes = error ? NULL : iso_export_join_notes(export);
    gtk_label_set_text(self->notes_label, error ? error->message : self->notes);
    gtk_widget_set_sensitive(self->export_button, !error);
    if (error) {
        gtk_label_set_text(self->estimate, _("This export is not possible"));
        return;
    }
    const IsoWriteOutcome *outcome = &export->outcome;
    g_autofree char *size = g_format_size(outcome->size_bytes);
    g_autoptr(GString) text = g_string_new(size);
    if (outcome->paths->len > 1) {
        g_string_append(text, "  ·  ");
        g_string_append_printf(text, ngettext("%u file", "%u files", outcome->paths->len),
                               outcome->paths->len);
    }
    g_string_append(text, "  ·  ");
    if (outcome->largest_error_uv > 0)
        g_string_append_printf(text, _("error up to %.3g µV, %.3g µV rms"),
                               outcome->largest_error_uv, outcome->rms_error_uv);
    else
        g_string_append(text, _("exact voltages"));
    gtk_label_set_text(self->estimate, text->str);
}

static void estimate(IsoExportDialog *self)
{
    static const IsoTaskClass TASK = {iso_export_work, on_estimated, iso_export_free};
    if (!self->document)
        return;
    gtk_widget_set_visible(GTK_WIDGET(self->compression), is_scp(self));
    gtk_widget_set_sensitive(self->export_button, TRUE);
    gtk_label_set_text(self->estimate, _("Working out the size…"));
    gtk_label_set_text(self->notes_label, "");
    g_clear_pointer(&self->notes, g_free);
    IsoExportOptions options = chosen_options(self);
    options.dry_run = TRUE;
    g_autofree char *name = propose_name(self);
    iso_task_run(self, &self->estimating, &TASK, iso_export_new(self->document, &options, name));
}

static void on_path_chosen(GtkWindow *dialog, const char *chosen, gpointer data)
{
    IsoExportDialog *self = ISO_EXPORT_DIALOG(dialog);
    gboolean has_ending = iso_formats_find_writer(chosen, NULL) != NULL;
    g_autofree char *path = g_strjoin(".", chosen, has_ending ? NULL : chosen_ending(self), NULL);
    /* The chooser has asked about replacing the name as typed, not this one. */
    if (!has_ending && g_file_test(path, G_FILE_TEST_EXISTS)) {
        g_autofree char *name = g_filename_display_basename(path);
        g_autofree char *body =
            g_strdup_printf(_("%s exists. To replace it, give its name with the ending."), name);
        iso_tell(dialog, _("Cannot Export"), body);
        return;
    }
    g_settings_set_string(iso_settings(NULL), "export-ending", chosen_ending(self));
    IsoExportOptions options = chosen_options(self);
    IsoExport *export = iso_export_new(self->document, &options, path);
    export->foreseen_notes = g_strdup(self->notes);
    iso_export_run(iso_window_of(GTK_WIDGET(self)), export);
    gtk_window_destroy(dialog);
}

static void on_export_clicked(IsoExportDialog *self)
{
    const char *source = iso_document_get_record(self->document)->path;
    g_autofree char *folder = source ? g_path_get_dirname(source) : NULL;
    g_autofree char *name = propose_name(self);
    iso_ask_path(GTK_WINDOW(self), GTK_FILE_CHOOSER_ACTION_SAVE, _("Export To"), folder, name,
                 on_path_chosen, NULL, NULL);
}

static void iso_export_dialog_dispose(GObject *object)
{
    IsoExportDialog *self = ISO_EXPORT_DIALOG(object);
    iso_task_cancel(&self->estimating);
    g_clear_object(&self->document);
    g_clear_pointer(&self->notes, g_free);
    G_OBJECT_CLASS(iso_export_dialog_parent_class)->dispose(object);
}

static void iso_export_dialog_class_init(IsoExportDialogClass *class)
{
    GtkWidgetClass *widget = GTK_WIDGET_CLASS(class);
    G_OBJECT_CLASS(class)->dispose = iso_export_dialog_dispose;
    gtk_widget_class_add_binding_action(widget, GDK_KEY_Escape, 0, "window.close", NULL);
    gtk_widget_class_set_template_from_resource(widget,
                                                "/org/isoline/Isoline/files/export-dialog.ui");
    gtk_widget_class_bind_template_child(widget, IsoExportDialog, format);
    gtk_widget_class_bind_template_child(widget, IsoExportDialog, compression);
    gtk_widget_class_bind_template_child(widget, IsoExportDialog, part);
    gtk_widget_class_bind_template_child(widget, IsoExportDialog, parts);
    gtk_widget_class_bind_template_child(widget, IsoExportDialog, results);
    gtk_widget_class_bind_template_child(widget, IsoExportDialog, anonymise);
    gtk_widget_class_bind_template_child(widget, IsoExportDialog, estimate);
    gtk_widget_class_bind_template_child(widget, IsoExportDialog, notes_label);
    gtk_widget_class_bind_template_child(widget, IsoExportDialog, export_button);
    gtk_widget_class_bind_template_callback(widget, on_export_clicked);
    gtk_widget_class_bind_template_callback_full(widget, "on_choice", G_CALLBACK(estimate));
}

static void iso_export_dialog_init(IsoExportDialog *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
}

void iso_export_dialog_present(IsoWindow *window, gboolean anonymise)
{
    IsoDocument *document = iso_window_get_document(window);
    IsoExportDialog *self = g_object_new(ISO_TYPE_EXPORT_DIALOG, "transient-for", window, NULL);
    g_autofree char *last_ending = g_settings_get_string(iso_settings(NULL), "export-ending");
    for (guint i = 0; i < G_N_ELEMENTS(ENDINGS); i++)
        if (g_str_equal(ENDINGS[i], last_ending))
            adw_combo_row_set_selected(self->format, i);
    IsoSpan selection = iso_view_state_get_selection(iso_document_get_view_state(document));
    if (selection.end_us <= selection.start_us)
        gtk_string_list_remove(self->parts, PART_SELECTED);
    gtk_switch_set_active(self->anonymise, anonymise);
    self->document = g_object_ref(document);
    /* It must not export one patient while the window behind it shows another. */
    g_signal_connect_object(window, "document-changed", G_CALLBACK(gtk_window_destroy), self,
                            G_CONNECT_SWAPPED);
    estimate(self);
    gtk_window_present(GTK_WINDOW(self));
    gtk_widget_grab_focus(self->export_button);
}
