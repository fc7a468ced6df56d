#include "app/holter/template-grid.h"

#include <glib/gi18n.h>

#include "analysis/episodes/shapes.h"
#include "app/access.h"
#include "app/holter/rows.h"
#include "app/holter/template-card.h"
#include "app/task.h"
#include "app/window.h"

struct _IsoTemplateGrid {
    AdwBin parent_instance;
    GtkGridView *grid;
    GtkLabel *position;
    IsoHolterModel *model;
    IsoRows *rows;
    GtkSelectionModel *selection; /* owned by the grid */
    GPtrArray *templates;         /* IsoTemplate, as shown */
    gboolean updating;
};

G_DEFINE_FINAL_TYPE(IsoTemplateGrid, iso_template_grid, ADW_TYPE_BIN)

static GtkWidget *create_card(gpointer owner, int column)
{
    return iso_template_card_new(ISO_TEMPLATE_GRID(owner)->model);
}

static void fill_card(gpointer owner, GtkWidget *card, guint row, int column)
{
    iso_template_card_set(card, ISO_TEMPLATE_GRID(owner)->templates->pdata[row]);
}

static GPtrArray *list_selected(IsoTemplateGrid *self)
{
    GPtrArray *selected = g_ptr_array_new_with_free_func((GDestroyNotify)iso_template_unref);
    for (guint i = 0; i < self->templates->len; i++) {
        if (gtk_selection_model_is_selected(self->selection, i))
            g_ptr_array_add(selected, iso_template_ref(self->templates->pdata[i]));
    }
    return selected;
}

guint iso_template_grid_count_selected(IsoTemplateGrid *self)
{
    g_autoptr(GPtrArray) selected = list_selected(self);
    return selected->len;
}

static void show_position(IsoTemplateGrid *self)
{
    g_autoptr(GPtrArray) selected = list_selected(self);
    if (selected->len == 0) {
        gtk_label_set_text(self->position, "");
        return;
    }

    const IsoTemplate *first = selected->pdata[0];
    IsoTime place_us = iso_holter_model_get_place(self->model);
    g_autofree char *text =
        iso_template_has_beat(first, place_us)
            ? g_strdup_printf("%u / %u", iso_template_find_beat(first, place_us) + 1,
                              first->beats->len)
            : g_strdup_printf("– / %u", first->beats->len);
    gtk_label_set_text(self->position, text);
}

static void update_commands(IsoTemplateGrid *self)
{
    IsoWindow *window = iso_window_of(GTK_WIDGET(self));
    show_position(self);
    if (window)
        iso_window_update_commands(window);
}

static void on_selection_changed(IsoTemplateGrid *self)
{
    if (self->updating)
        return;

    g_autoptr(GPtrArray) selected = list_selected(self);
    if (selected->len == 1) {
        const IsoTemplate *only = selected->pdata[0];
        iso_holter_model_go_to(self->model, g_array_index(only->beats, IsoTime, 0));
    }
    update_commands(self);
}

static void on_activated(IsoTemplateGrid *self)
{
    iso_window_show_page(iso_window_of(GTK_WIDGET(self)), "tracing");
}

static gboolean is_successor(const IsoTemplate *before, const IsoTemplate *now, gboolean exactly)
{
    if (exactly)
        return now->id == before->id && now->label == before->label;
    return iso_template_has_beat(now, g_array_index(before->beats, IsoTime, 0));
}

/* The same template, or else the one that its beats went to. */
static gboolean find_successor(IsoTemplateGrid *self, const IsoTemplate *before, guint *position)
{
    for (int exactly = TRUE; exactly >= FALSE; exactly--) {
        for (*position = 0; *position < self->templates->len; ++*position) {
            if (is_successor(before, self->templates->pdata[*position], exactly))
                return TRUE;
        }
    }
    return FALSE;
}

/* The order changes with every edit, and a selection left by position would aim the next edit at
 * other beats. */
static void on_summary_changed(IsoTemplateGrid *self)
{
    const IsoHolterSummary *summary = iso_holter_model_get_summary(self->model);
    g_autoptr(GPtrArray) selected = list_selected(self);

    self->updating = TRUE;
    gtk_selection_model_unselect_all(self->selection);
    g_ptr_array_unref(self->templates);
    self->templates = summary ? g_ptr_array_ref(summary->templates) : g_ptr_array_new();
    iso_rows_reload(self->rows, self->templates->len);
    for (guint i = 0, position; i < selected->len; i++) {
        if (find_successor(self, selected->pdata[i], &position))
            gtk_selection_model_select_item(self->selection, position, FALSE);
    }
    self->updating = FALSE;
    update_commands(self);
}

void iso_template_grid_relabel(IsoTemplateGrid *self, char label)
{
    g_autoptr(GPtrArray) selected = list_selected(self);
    IsoDocument *document = iso_holter_model_get_document(self->model);
    IsoReview *review = iso_document_begin_edit(document);

    for (guint i = 0; i < selected->len; i++) {
        const IsoTemplate *source = selected->pdata[i];
        iso_review_assign_beats(review, source->beats, source->id, label);
    }
    iso_document_commit(document, review, label ? _("Relabel template") : _("Delete template"));
}

void iso_template_grid_merge(IsoTemplateGrid *self)
{
    g_autoptr(GPtrArray) selected = list_selected(self);
    const IsoTemplate *largest = selected->pdata[0];
    for (guint i = 1; i < selected->len; i++) {
        const IsoTemplate *source = selected->pdata[i];
        if (source->beats->len > largest->beats->len)
            largest = source;
    }

    IsoDocument *document = iso_holter_model_get_document(self->model);
    IsoReview *review = iso_document_begin_edit(document);
    for (guint i = 0; i < selected->len; i++) {
        const IsoTemplate *source = selected->pdata[i];
        if (source != largest)
            iso_review_assign_beats(review, source->beats, largest->id, largest->label);
    }
    iso_document_commit(document, review, _("Merge templates"));
}

typedef struct {
    IsoDocument *document;
    IsoHolterSummary *summary;
    IsoTemplate *source;
    GArray *parted;
} Split;

static gboolean run_split(gpointer data, const IsoJob *job, GError **error)
{
    Split *split = data;
    const IsoHolter *holter = split->summary->holter;
    split->parted =
        iso_template_split(holter->record, &holter->intervals, split->source, job, error);
    return split->parted != NULL;
}

static void finish_split(gpointer window, gpointer data, const GError *error)
{
    const Split *split = data;
    if (error) {
        iso_window_show_error(window, _("Cannot Split the Template"), error);
        return;
    }

    IsoReview *review = iso_document_begin_edit(split->document);
    iso_review_assign_beats(review, split->parted,
                            iso_templates_unused_id(split->summary->templates),
                            split->source->label);
    iso_document_commit(split->document, review, _("Split template"));

    guint count = split->parted->len;
    g_autofree char *text = g_strdup_printf(
        ngettext("%u beat moved to a new template", "%u beats moved to a new template", count),
        count);
    iso_window_toast(window, text);
}

static void free_split(gpointer data)
{
    Split *split = data;
    g_object_unref(split->document);
    iso_holter_summary_unref(split->summary);
    iso_template_unref(split->source);
    g_clear_pointer(&split->parted, g_array_unref);
    g_free(split);
}

void iso_template_grid_split(IsoTemplateGrid *self)
{
    static const IsoTaskClass task = {run_split, finish_split, free_split};
    g_autoptr(GPtrArray) selected = list_selected(self);
    Split *split = g_new0(Split, 1);

    split->document = g_object_ref(iso_holter_model_get_document(self->model));
    split->summary = iso_holter_summary_ref(iso_holter_model_get_summary(self->model));
    split->source = iso_template_ref(selected->pdata[0]);
    iso_task_run_with_dialog(GTK_WINDOW(iso_window_of(GTK_WIDGET(self))),
                             _("Splitting the Template"), &task, split);
}

void iso_template_grid_step(IsoTemplateGrid *self, int direction)
{
    g_autoptr(GPtrArray) selected = list_selected(self);
    const IsoTemplate *first = selected->pdata[0];
    IsoTime place_us = iso_holter_model_get_place(self->model);
    guint count = first->beats->len;
    guint beat = direction > 0 ? iso_template_find_beat(first, place_us + 1)
                               : iso_template_find_beat(first, place_us) + count - 1;

    iso_holter_model_go_to(self->model, g_array_index(first->beats, IsoTime, beat % count));
}

IsoTemplateGrid *iso_template_grid_new(IsoHolterModel *model)
{
    IsoTemplateGrid *self = g_object_new(ISO_TYPE_TEMPLATE_GRID, NULL);

    self->model = g_object_ref(model);
    g_signal_connect_object(model, "changed", G_CALLBACK(on_summary_changed), self,
                            G_CONNECT_SWAPPED);
    g_signal_connect_object(model, "moved", G_CALLBACK(show_position), self, G_CONNECT_SWAPPED);
    return self;
}

static gboolean iso_template_grid_grab_focus(GtkWidget *widget)
{
    return gtk_widget_child_focus(GTK_WIDGET(ISO_TEMPLATE_GRID(widget)->grid), GTK_DIR_TAB_FORWARD);
}

static void iso_template_grid_finalize(GObject *object)
{
    IsoTemplateGrid *self = ISO_TEMPLATE_GRID(object);
    g_ptr_array_unref(self->templates);
    g_object_unref(self->rows);
    g_object_unref(self->model);
    G_OBJECT_CLASS(iso_template_grid_parent_class)->finalize(object);
}

static void iso_template_grid_class_init(IsoTemplateGridClass *class)
{
    GtkWidgetClass *widget = GTK_WIDGET_CLASS(class);

    G_OBJECT_CLASS(class)->finalize = iso_template_grid_finalize;
    widget->grab_focus = iso_template_grid_grab_focus;
    widget->focus = iso_access_focus_children;
    gtk_widget_class_set_template_from_resource(widget,
                                                "/org/isoline/Isoline/holter/template-grid.ui");
    gtk_widget_class_bind_template_child(widget, IsoTemplateGrid, grid);
    gtk_widget_class_bind_template_child(widget, IsoTemplateGrid, position);
    gtk_widget_class_bind_template_callback(widget, on_activated);
}

static void iso_template_grid_init(IsoTemplateGrid *self)
{
    self->templates = g_ptr_array_new();
    self->rows = iso_rows_new();
    gtk_widget_init_template(GTK_WIDGET(self));
    iso_access_tab_over_list(GTK_WIDGET(self->grid));

    g_autoptr(GtkListItemFactory) factory =
        iso_rows_new_factory(self->rows, (IsoCells){create_card, fill_card, self});
    g_autoptr(GtkMultiSelection) selection =
        gtk_multi_selection_new(G_LIST_MODEL(g_object_ref(self->rows)));
    self->selection = GTK_SELECTION_MODEL(selection);
    g_signal_connect_object(selection, "selection-changed", G_CALLBACK(on_selection_changed), self,
                            G_CONNECT_SWAPPED);
    gtk_grid_view_set_factory(self->grid, factory);
    gtk_grid_view_set_model(self->grid, self->selection);
}
