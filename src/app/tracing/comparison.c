#include "app/tracing/comparison.h"

#include <glib/gi18n.h>

#include "app/access.h"
#include "app/dialogs.h"
#include "app/shell.h"
#include "app/task.h"
#include "app/tracing/comparison-views.h"
#include "app/tracing/describe.h"
#include "app/tracing/preferences.h"
#include "app/tracing/same-patient.h"

/* Leaves the header room for its buttons at 1280 pixels. */
#define MAX_FILE_NAME_CHARS 28

struct _IsoComparison {
    AdwWindow parent_instance;
    IsoDocumentPair pair;
    GPtrArray *candidates; /* IsoCatalogueEntry; NULL until the folder has been read */
    GCancellable *searching;
    GCancellable *opening;

    GtkDropDown *choice;
    GtkLabel *warning;
    GtkLabel *notice;
    GtkWidget *results;
    GtkDrawingArea *tracings;
    GtkDrawingArea *medians;
    GtkScrolledWindow *changes;
};

G_DEFINE_FINAL_TYPE(IsoComparison, iso_comparison, ADW_TYPE_WINDOW)

typedef struct {
    char *path;
    IsoRecord *record;
    GPtrArray *candidates;
} Work;

static void free_work(gpointer data)
{
    Work *work = data;
    g_clear_pointer(&work->record, iso_record_unref);
    g_clear_pointer(&work->candidates, g_ptr_array_unref);
    g_free(work->path);
    g_free(work);
}

static char *list_warnings(IsoComparison *self)
{
    const IsoRecord *other = iso_document_get_record(self->pair.other);
    const IsoPatient *patient = iso_record_get_patient(iso_document_get_record(self->pair.open));
    g_autoptr(GPtrArray) lines = g_ptr_array_new_null_terminated(0, NULL, TRUE);
    g_autofree char *doubt = iso_same_patient_doubt(patient, iso_record_get_patient(other));
    if (doubt)
        g_ptr_array_add(lines, doubt);
    if (iso_recorded_together(patient, iso_record_get_patient(other)))
        g_ptr_array_add(lines, _("Both start at the same time and may be one recording."));
    g_ptr_array_extend(lines, other->warnings, NULL, NULL);
    return lines->len > 0 ? g_strjoinv(" ", (char **)lines->pdata) : NULL;
}

static void refresh(IsoComparison *self)
{
    gboolean ready = self->pair.other != NULL;
    g_autofree char *warnings = ready ? list_warnings(self) : NULL;
    gtk_label_set_text(self->warning, warnings);
    gtk_widget_set_visible(GTK_WIDGET(self->warning), warnings != NULL);
    gtk_widget_set_visible(GTK_WIDGET(self->notice), !ready);
    gtk_widget_set_visible(self->results, ready);
    if (!ready)
        return;
    gtk_scrolled_window_set_child(self->changes, iso_comparison_make_table(&self->pair));
    gtk_drawing_area_set_content_height(self->tracings,
                                        iso_comparison_get_least_height(&self->pair));
    gtk_widget_queue_draw(GTK_WIDGET(self->tracings));
    gtk_widget_queue_draw(GTK_WIDGET(self->medians));
}

/* An analysis that fails gives no strip. Its progress is not worth a redraw. */
static void follow_status(IsoDocument *document, IsoComparison *self)
{
    if (iso_document_get_analysis_problem(document))
        refresh(self);
}

static void follow(IsoComparison *self, IsoDocument *document)
{
    g_signal_connect_object(document, "strip-changed", G_CALLBACK(refresh), self,
                            G_CONNECT_SWAPPED);
    g_signal_connect_object(document, "edited", G_CALLBACK(refresh), self, G_CONNECT_SWAPPED);
    g_signal_connect_object(document, "status-changed", G_CALLBACK(follow_status), self, 0);
}

static void show_notice(IsoComparison *self, const char *text)
{
    g_clear_object(&self->pair.other);
    gtk_label_set_text(self->notice, text);
    refresh(self);
}

static gboolean open_other(gpointer data, const IsoJob *job, GError **error)
{
    Work *work = data;
    work->record = iso_study_open(work->path, NULL, job, error);
    return work->record != NULL;
}

static void other_opened(gpointer owner, gpointer data, const GError *error)
{
    IsoComparison *self = owner;
    if (error) {
        show_notice(self, error->message);
        return;
    }
    self->pair.other = iso_document_new(((Work *)data)->record, iso_chosen_detector());
    follow(self, self->pair.other);
    refresh(self);
    gtk_widget_grab_focus(GTK_WIDGET(self->tracings));
}

static void compare_with(IsoComparison *self, const char *path)
{
    static const IsoTaskClass task = {open_other, other_opened, free_work};
    show_notice(self, _("Opening…"));
    Work *work = g_new0(Work, 1);
    work->path = g_strdup(path);
    iso_task_run(self, &self->opening, &task, work);
}

static void candidate_chosen(IsoComparison *self)
{
    guint index = gtk_drop_down_get_selected(self->choice);
    if (self->candidates && index < self->candidates->len)
        compare_with(self, ((IsoCatalogueEntry *)self->candidates->pdata[index])->path);
}

static gboolean search_folder(gpointer data, const IsoJob *job, GError **error)
{
    Work *work = data;
    work->candidates = iso_same_patient_find(work->record, job, error);
    return work->candidates != NULL;
}

/* With the time, as serial ECGs are often of one day. */
static char *name_candidate(const IsoCatalogueEntry *entry)
{
    g_autofree char *whole_name = g_filename_display_basename(entry->path);
    g_autofree char *name = iso_describe_briefly(whole_name, MAX_FILE_NAME_CHARS);
    const char *date = iso_patient_get(entry->patient, ISO_FIELD_RECORDING_DATE);
    const char *time = iso_patient_get(entry->patient, ISO_FIELD_RECORDING_TIME);
    if (!date)
        return g_steal_pointer(&name);
    return g_strdup_printf("%s%s%.5s · %s", date, time ? " " : "", time ? time : "", name);
}

static void show_none_found(IsoComparison *self, const IsoRecord *record, const GError *error)
{
    const char *reason = _("The folder has no other recording of this patient.");
    if (error)
        reason = error->message;
    else if (!iso_same_patient_can_search(iso_record_get_patient(record)))
        reason = _("This ECG has no patient ID, nor a name and birth date, to find others by.");
    g_autofree char *text =
        g_strjoin("\n", reason, _("Choose a recording with Other File (Ctrl+O)."), NULL);
    show_notice(self, text);
}

static void folder_searched(gpointer owner, gpointer data, const GError *error)
{
    IsoComparison *self = owner;
    Work *work = data;
    if (error || work->candidates->len == 0) {
        show_none_found(self, work->record, error);
        return;
    }

    g_autoptr(GtkStringList) names = gtk_string_list_new(NULL);
    for (guint i = 0; i < work->candidates->len; i++)
        gtk_string_list_take(names, name_candidate(work->candidates->pdata[i]));
    gtk_drop_down_set_model(self->choice, G_LIST_MODEL(names));
    gtk_drop_down_set_selected(
        self->choice,
        iso_same_patient_choose(work->candidates, iso_record_get_patient(work->record)));
    gtk_widget_set_visible(GTK_WIDGET(self->choice), TRUE);
    self->candidates = g_steal_pointer(&work->candidates);
    candidate_chosen(self);
}

/* The file joins the list, so that the list always names what is shown. */
static void file_chosen(GtkWindow *parent, const char *path, gpointer data)
{
    IsoComparison *self = ISO_COMPARISON(parent);
    iso_task_cancel(&self->searching);
    if (!self->candidates) {
        g_autoptr(GtkStringList) names = gtk_string_list_new(NULL);
        gtk_drop_down_set_model(self->choice, G_LIST_MODEL(names));
        self->candidates = g_ptr_array_new_with_free_func((GDestroyNotify)iso_catalogue_entry_free);
    }
    IsoCatalogueEntry *entry = g_new0(IsoCatalogueEntry, 1);
    entry->path = g_strdup(path);
    entry->patient = iso_patient_new();
    g_ptr_array_add(self->candidates, entry);
    gtk_string_list_take(GTK_STRING_LIST(gtk_drop_down_get_model(self->choice)),
                         name_candidate(entry));
    gtk_drop_down_set_selected(self->choice, self->candidates->len - 1);
    gtk_widget_set_visible(GTK_WIDGET(self->choice), TRUE);
}

static void choose_file(GtkWidget *widget, const char *action, GVariant *parameter)
{
    const char *path = iso_document_get_record(ISO_COMPARISON(widget)->pair.open)->path;
    g_autofree char *folder = path ? g_path_get_dirname(path) : NULL;
    iso_ask_path(GTK_WINDOW(widget), GTK_FILE_CHOOSER_ACTION_OPEN, _("Choose a Recording"), folder,
                 NULL, file_chosen, NULL, NULL);
}

static void step(GtkWidget *widget, const char *action, GVariant *direction)
{
    IsoComparison *self = ISO_COMPARISON(widget);
    guint index = gtk_drop_down_get_selected(self->choice) + (guint)g_variant_get_int32(direction);
    if (self->candidates && index < self->candidates->len)
        gtk_drop_down_set_selected(self->choice, index);
}

static void draw(GtkDrawingArea *area, cairo_t *cr, int width, int height, gpointer data)
{
    IsoComparison *self = data;
    if (!self->pair.other)
        return;
    if (area == self->tracings)
        iso_comparison_draw_tracings(cr, &self->pair, width, height);
    else
        iso_comparison_draw_medians(cr, &self->pair, width, height);
}

void iso_comparison_show(IsoWindow *window)
{
    static const IsoTaskClass task = {search_folder, folder_searched, free_work};
    IsoComparison *self = g_object_new(ISO_TYPE_COMPARISON, "transient-for", window, NULL);
    gtk_window_set_default_size(GTK_WINDOW(self), gtk_widget_get_width(GTK_WIDGET(window)),
                                gtk_widget_get_height(GTK_WIDGET(window)));
    self->pair.open = g_object_ref(iso_window_get_document(window));
    follow(self, self->pair.open);
    g_signal_connect_object(iso_tracing_settings(), "changed", G_CALLBACK(refresh), self,
                            G_CONNECT_SWAPPED);
    g_signal_connect_object(window, "document-changed", G_CALLBACK(gtk_window_destroy), self,
                            G_CONNECT_SWAPPED);

    Work *work = g_new0(Work, 1);
    work->record = iso_record_ref(iso_document_get_record(self->pair.open));
    iso_task_run(self, &self->searching, &task, work);
    gtk_window_present(GTK_WINDOW(self));
}

static void iso_comparison_dispose(GObject *object)
{
    IsoComparison *self = ISO_COMPARISON(object);
    iso_task_cancel(&self->searching);
    iso_task_cancel(&self->opening);
    g_clear_pointer(&self->candidates, g_ptr_array_unref);
    g_clear_object(&self->pair.open);
    g_clear_object(&self->pair.other);
    G_OBJECT_CLASS(iso_comparison_parent_class)->dispose(object);
}

static void iso_comparison_class_init(IsoComparisonClass *klass)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);
    G_OBJECT_CLASS(klass)->dispose = iso_comparison_dispose;
    gtk_widget_class_set_template_from_resource(widget_class,
                                                "/org/isoline/Isoline/tracing/comparison.ui");
    gtk_widget_class_bind_template_child(widget_class, IsoComparison, choice);
    gtk_widget_class_bind_template_child(widget_class, IsoComparison, warning);
    gtk_widget_class_bind_template_child(widget_class, IsoComparison, notice);
    gtk_widget_class_bind_template_child(widget_class, IsoComparison, results);
    gtk_widget_class_bind_template_child(widget_class, IsoComparison, tracings);
    gtk_widget_class_bind_template_child(widget_class, IsoComparison, medians);
    gtk_widget_class_bind_template_child(widget_class, IsoComparison, changes);
    gtk_widget_class_bind_template_callback(widget_class, candidate_chosen);
    gtk_widget_class_install_action(widget_class, "comparison.choose-file", NULL, choose_file);
    gtk_widget_class_install_action(widget_class, "comparison.step", "i", step);
    gtk_widget_class_add_binding_action(widget_class, GDK_KEY_o, GDK_CONTROL_MASK,
                                        "comparison.choose-file", NULL);
    gtk_widget_class_add_binding_action(widget_class, GDK_KEY_comma, 0, "comparison.step", "i", 1);
    gtk_widget_class_add_binding_action(widget_class, GDK_KEY_period, 0, "comparison.step", "i",
                                        -1);
    gtk_widget_class_add_binding_action(widget_class, GDK_KEY_Escape, 0, "window.close", NULL);
}

static void iso_comparison_init(IsoComparison *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
    iso_access_name_drop_down(self->choice);
    GtkDrawingArea *areas[] = {self->tracings, self->medians};
    for (guint i = 0; i < G_N_ELEMENTS(areas); i++) {
        gtk_drawing_area_set_draw_func(areas[i], draw, self, NULL);
        iso_tracing_follow_palette(GTK_WIDGET(areas[i]));
    }
}
