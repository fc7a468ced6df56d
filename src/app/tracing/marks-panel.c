#include "app/tracing/marks-panel.h"

#include <glib/gi18n.h>

#include "app/access.h"
#include "app/tracing/annotate.h"
#include "app/tracing/marks-model.h"
#include "app/window.h"

#define KIND(name) (1U << ISO_MARK_##name)
#define ALL_KINDS (KIND(NOTE) | KIND(RHYTHM) | KIND(NOISE) | KIND(CALIPER) | KIND(BOOKMARK))
#define BOOKMARKS_CHOICE 2

/* The file's annotation sets follow these. */
static const struct {
    const char *name;
    IsoMarksFilter filter;
} choices[] = {
    {N_("All Beats and Marks"), {ISO_BEAT_LETTERS, .mark_kinds = ALL_KINDS}},
    {N_("Marks without Beats"), {.mark_kinds = ALL_KINDS}},
    [BOOKMARKS_CHOICE] = {N_("Bookmarks"), {.mark_kinds = KIND(BOOKMARK)}},
    {N_("Notes"), {.mark_kinds = KIND(NOTE)}},
    {N_("Rhythm and Noise"), {.mark_kinds = KIND(RHYTHM) | KIND(NOISE)}},
    {N_("Kept Calipers"), {.mark_kinds = KIND(CALIPER)}},
    {N_("Abnormal Beats"), {"SVFQ"}},
    {N_("Ventricular Beats"), {"VF"}},
    {N_("Supraventricular Beats"), {"S"}},
    {N_("Edited Beats"), {ISO_BEAT_LETTERS, .edited_only = TRUE}},
};

struct _IsoMarksPanel {
    AdwBin parent_instance;
    IsoDocument *document;
    IsoMarksModel *model;
    GtkSingleSelection *selection;
    gboolean filling;
    gboolean stale; /* the document changed while the panel was out of sight */

    GtkDropDown *kinds;
    GtkEditable *search;
    GtkListView *list;
    GtkLabel *count;
};

G_DEFINE_FINAL_TYPE(IsoMarksPanel, iso_marks_panel, ADW_TYPE_BIN)

static const IsoMarksRow *get_selected_row(IsoMarksPanel *self)
{
    return iso_marks_model_get_row(self->model, gtk_single_selection_get_selected(self->selection));
}

static void update_actions(IsoMarksPanel *self)
{
    const IsoMarksRow *row = get_selected_row(self);
    gtk_widget_action_set_enabled(GTK_WIDGET(self), "marks.edit",
                                  row && iso_marks_row_get_mark(row));
}

static void refresh(IsoMarksPanel *self)
{
    self->stale = !gtk_widget_get_mapped(GTK_WIDGET(self));
    if (self->stale)
        return;

    const IsoRecord *record = iso_document_get_record(self->document);
    guint choice = gtk_drop_down_get_selected(self->kinds);
    IsoMarksFilter filter = {0};
    if (choice < G_N_ELEMENTS(choices))
        filter = choices[choice].filter;
    else if (choice != GTK_INVALID_LIST_POSITION)
        filter.set = record->annotation_sets->pdata[choice - G_N_ELEMENTS(choices)];
    filter.search = gtk_editable_get_text(self->search);

    self->filling = TRUE;
    iso_marks_model_fill(self->model, record, iso_document_get_rhythm(self->document), &filter);
    self->filling = FALSE;
    guint count = g_list_model_get_n_items(G_LIST_MODEL(self->model));
    g_autofree char *text = g_strdup_printf(ngettext("%u mark", "%u marks", count), count);
    gtk_label_set_text(self->count, text);
    update_actions(self);
}

static void reveal(IsoMarksPanel *self, const IsoMarksRow *row)
{
    IsoViewState *state = iso_document_get_view_state(self->document);
    const IsoMark *mark = iso_marks_row_get_mark(row);
    IsoTime time_us = row->time_us;
    /* A bookmarked strip comes back as it was seen. */
    if (mark && mark->kind == ISO_MARK_BOOKMARK)
        time_us = (mark->span.start_us + mark->span.end_us) / 2;
    IsoWindow *window = iso_window_of(GTK_WIDGET(self));
    if (g_strcmp0(iso_window_get_view_name(window), "tracing") != 0) {
        iso_window_show_page(window, "tracing");
        gtk_widget_grab_focus(GTK_WIDGET(self->list));
    }
    iso_view_state_reveal(state, time_us);
}

static void selection_changed(IsoMarksPanel *self)
{
    if (self->filling)
        return;
    update_actions(self);
    const IsoMarksRow *row = get_selected_row(self);
    if (row)
        reveal(self, row);
}

static void row_activated(IsoMarksPanel *self, guint position)
{
    gtk_single_selection_set_selected(self->selection, position);
    reveal(self, iso_marks_model_get_row(self->model, position));
    GtkWidget *view = iso_window_get_page(iso_window_of(GTK_WIDGET(self)), "tracing");
    if (view)
        gtk_widget_grab_focus(view);
}

static void focus_list(IsoMarksPanel *self)
{
    if (!get_selected_row(self))
        gtk_single_selection_set_selected(self->selection, 0);
    gtk_widget_grab_focus(GTK_WIDGET(self->list));
}

static void edit_selected(GtkWidget *widget, const char *action, GVariant *parameter)
{
    IsoMarksPanel *self = ISO_MARKS_PANEL(widget);
    iso_annotate_edit_mark(widget, self->document, iso_marks_row_get_mark(get_selected_row(self)));
}

/* Always enabled, or its key would fall through to the beat at the tracing's cursor. */
static void delete_selected(GtkWidget *widget, const char *action, GVariant *parameter)
{
    IsoMarksPanel *self = ISO_MARKS_PANEL(widget);
    const IsoMarksRow *row = get_selected_row(self);
    if (!row) {
        gtk_widget_error_bell(widget);
        return;
    }
    if (row->from_file) {
        iso_window_toast(iso_window_of(widget), _("The file’s annotations cannot be changed."));
        return;
    }

    guint position = gtk_single_selection_get_selected(self->selection);
    if (row->source)
        iso_annotate_remove_mark(self->document, row->source);
    else
        iso_annotate_remove_beat(self->document, row->time_us);
    guint count = g_list_model_get_n_items(G_LIST_MODEL(self->model));
    if (count > 0)
        gtk_single_selection_set_selected(self->selection, MIN(position, count - 1));
    gtk_widget_grab_focus(count > 0 ? GTK_WIDGET(self->list) : GTK_WIDGET(self->kinds));
}

static void set_up_row(GtkSignalListItemFactory *factory, GtkListItem *item)
{
    GtkWidget *time = gtk_label_new(NULL);
    gtk_widget_add_css_class(time, "numeric");
    gtk_widget_add_css_class(time, "dim-label");
    GtkWidget *box = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 8);
    gtk_box_append(GTK_BOX(box), time);
    gtk_box_append(GTK_BOX(box), g_object_new(GTK_TYPE_LABEL, "ellipsize", PANGO_ELLIPSIZE_END,
                                              "single-line-mode", TRUE, "xalign", 0.0, "hexpand",
                                              TRUE, "max-width-chars", 1, NULL));
    gtk_list_item_set_child(item, box);
}

static void bind_row(IsoMarksPanel *self, GtkListItem *item)
{
    const IsoMarksRow *row = iso_marks_model_get_row(self->model, gtk_list_item_get_position(item));
    GtkWidget *box = gtk_list_item_get_child(item);
    g_autofree char *time = iso_marks_model_format_time(self->model, row);
    g_autofree char *text = iso_marks_model_describe(self->model, row);
    gtk_label_set_text(GTK_LABEL(gtk_widget_get_first_child(box)), time);
    gtk_label_set_text(GTK_LABEL(gtk_widget_get_last_child(box)), text);
    gtk_widget_set_tooltip_text(box, row->source ? text : NULL);
    g_autofree char *name = g_strjoin(", ", time, text, NULL);
    iso_access_name_row(box, name);
}

static void fill_kinds(IsoMarksPanel *self)
{
    g_autoptr(GtkStringList) names = gtk_string_list_new(NULL);
    for (guint i = 0; i < G_N_ELEMENTS(choices); i++)
        gtk_string_list_append(names, _(choices[i].name));
    const GPtrArray *sets = iso_document_get_record(self->document)->annotation_sets;
    for (guint i = 0; i < sets->len; i++) {
        const IsoAnnotationSet *set = sets->pdata[i];
        gtk_string_list_take(names, g_strdup_printf(_("In the File: %s"), set->name));
    }
    gtk_drop_down_set_model(self->kinds, G_LIST_MODEL(names));
    g_signal_connect_object(self->kinds, "notify::selected", G_CALLBACK(refresh), self,
                            G_CONNECT_SWAPPED);
}

GtkWidget *iso_marks_panel_new(IsoDocument *document)
{
    IsoMarksPanel *self = g_object_new(ISO_TYPE_MARKS_PANEL, NULL);
    self->document = g_object_ref(document);
    self->stale = TRUE;
    fill_kinds(self);
    g_signal_connect_object(document, "edited", G_CALLBACK(refresh), self, G_CONNECT_SWAPPED);
    g_signal_connect_object(document, "rhythm-changed", G_CALLBACK(refresh), self,
                            G_CONNECT_SWAPPED);
    return GTK_WIDGET(self);
}

void iso_marks_panel_show_bookmarks(IsoMarksPanel *self)
{
    gtk_editable_set_text(self->search, "");
    gtk_drop_down_set_selected(self->kinds, BOOKMARKS_CHOICE);
    refresh(self);
    focus_list(self);
}

static void iso_marks_panel_map(GtkWidget *widget)
{
    GTK_WIDGET_CLASS(iso_marks_panel_parent_class)->map(widget);
    if (ISO_MARKS_PANEL(widget)->stale)
        refresh(ISO_MARKS_PANEL(widget));
}

static void iso_marks_panel_finalize(GObject *object)
{
    IsoMarksPanel *self = ISO_MARKS_PANEL(object);
    g_clear_object(&self->selection);
    g_clear_object(&self->document);
    G_OBJECT_CLASS(iso_marks_panel_parent_class)->finalize(object);
}

static void iso_marks_panel_class_init(IsoMarksPanelClass *klass)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);
    G_OBJECT_CLASS(klass)->finalize = iso_marks_panel_finalize;
    widget_class->map = iso_marks_panel_map;
    gtk_widget_class_set_template_from_resource(widget_class,
                                                "/org/isoline/Isoline/tracing/marks-panel.ui");
    gtk_widget_class_bind_template_child(widget_class, IsoMarksPanel, kinds);
    gtk_widget_class_bind_template_child(widget_class, IsoMarksPanel, search);
    gtk_widget_class_bind_template_child(widget_class, IsoMarksPanel, list);
    gtk_widget_class_bind_template_child(widget_class, IsoMarksPanel, count);
    gtk_widget_class_bind_template_callback(widget_class, refresh);
    gtk_widget_class_bind_template_callback(widget_class, focus_list);
    gtk_widget_class_bind_template_callback(widget_class, row_activated);
    gtk_widget_class_install_action(widget_class, "marks.edit", NULL, edit_selected);
    gtk_widget_class_install_action(widget_class, "marks.delete", NULL, delete_selected);
    gtk_widget_class_add_binding_action(widget_class, GDK_KEY_F2, 0, "marks.edit", NULL);
    gtk_widget_class_add_binding_action(widget_class, GDK_KEY_Delete, 0, "marks.delete", NULL);
}

static void iso_marks_panel_init(IsoMarksPanel *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
    iso_access_name_drop_down(self->kinds);
    iso_access_tab_over_list(GTK_WIDGET(self->list));
    self->model = iso_marks_model_new();
    self->selection = gtk_single_selection_new(G_LIST_MODEL(self->model));
    gtk_single_selection_set_autoselect(self->selection, FALSE);
    g_signal_connect_object(self->selection, "notify::selected", G_CALLBACK(selection_changed),
                            self, G_CONNECT_SWAPPED);

    g_autoptr(GtkListItemFactory) factory = gtk_signal_list_item_factory_new();
    g_signal_connect(factory, "setup", G_CALLBACK(set_up_row), NULL);
    g_signal_connect_object(factory, "bind", G_CALLBACK(bind_row), self, G_CONNECT_SWAPPED);
    gtk_list_view_set_factory(self->list, factory);
    gtk_list_view_set_model(self->list, GTK_SELECTION_MODEL(self->selection));
}
