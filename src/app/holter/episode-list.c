#include "app/holter/episode-list.h"

#include <glib/gi18n.h>

#include "analysis/episodes/verdicts.h"
#include "app/access.h"
#include "app/holter/rows.h"
#include "app/window.h"
#include "render/holter/wording.h"

/* The filter's first entry; each kind follows at its number plus one. */
#define ALL_KINDS 0

struct _IsoEpisodeList {
    AdwBin parent_instance;
    GtkDropDown *filter;
    GtkStringList *filter_names;
    GtkToggleButton *worst_first;
    GtkStack *stack;
    GtkListView *list;
    IsoHolterModel *model;
    IsoRows *rows;
    GtkSingleSelection *selection; /* owned by the list */
    GPtrArray *listed;             /* IsoEpisode, within the model's summary */
    gboolean updating;
};

G_DEFINE_FINAL_TYPE(IsoEpisodeList, iso_episode_list, ADW_TYPE_BIN)

static GtkWidget *create_row(gpointer owner, int column)
{
    GtkWidget *row = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 10);
    GtkWidget *time = gtk_label_new(NULL);
    GtkWidget *kind = g_object_new(GTK_TYPE_LABEL, "xalign", 0.0, "hexpand", TRUE, "ellipsize",
                                   PANGO_ELLIPSIZE_END, NULL);

    gtk_widget_add_css_class(row, "numeric");
    gtk_widget_add_css_class(time, "dim-label");
    gtk_box_append(GTK_BOX(row), time);
    gtk_box_append(GTK_BOX(row), kind);
    gtk_box_append(GTK_BOX(row), gtk_label_new(NULL));
    gtk_box_append(GTK_BOX(row), g_object_new(GTK_TYPE_IMAGE, "width-request", 16, NULL));
    return row;
}

static GtkWidget *fill_label(GtkWidget *label, const char *text)
{
    gtk_label_set_text(GTK_LABEL(label), text);
    return gtk_widget_get_next_sibling(label);
}

static void fill_row(gpointer owner, GtkWidget *row, guint position, int column)
{
    static const char *const icons[] = {NULL, "object-select-symbolic", "window-close-symbolic"};
    IsoEpisodeList *self = owner;
    const IsoEpisode *episode = self->listed->pdata[position];
    const IsoRecord *record = iso_holter_model_get_summary(self->model)->holter->record;
    g_autofree char *time = iso_format_moment(record, episode->span.start_us);
    g_autofree char *figures = iso_episode_describe(episode);

    GtkWidget *cell = fill_label(gtk_widget_get_first_child(row), time);
    cell = fill_label(cell, iso_episode_kind_name(episode->kind));
    cell = fill_label(cell, figures);
    gtk_image_set_from_icon_name(GTK_IMAGE(cell), icons[episode->verdict]);
    gtk_accessible_update_property(GTK_ACCESSIBLE(cell), GTK_ACCESSIBLE_PROPERTY_LABEL,
                                   iso_verdict_name(episode->verdict), -1);
    g_autofree char *name = g_strjoin(", ", time, iso_episode_kind_name(episode->kind), figures,
                                      iso_verdict_name(episode->verdict), NULL);
    iso_access_name_row(row, name);
    if (episode->verdict == ISO_VERDICT_REJECTED)
        gtk_widget_add_css_class(row, "rejected");
    else
        gtk_widget_remove_css_class(row, "rejected");
}

static guint find_visited(IsoEpisodeList *self)
{
    guint position = GTK_INVALID_LIST_POSITION;
    g_ptr_array_find(self->listed, iso_holter_model_get_episode(self->model), &position);
    return position;
}

/* The arrow keys and Enter act on the row with the focus, which GTK does not move with the
 * selection. A selected row has a widget even out of sight. */
static void focus_selected(IsoEpisodeList *self)
{
    GtkWidget *list = GTK_WIDGET(self->list);
    if (!gtk_widget_get_focus_child(list))
        return;
    for (GtkWidget *row = gtk_widget_get_first_child(list); row;
         row = gtk_widget_get_next_sibling(row)) {
        if (gtk_widget_get_state_flags(row) & GTK_STATE_FLAG_SELECTED) {
            gtk_widget_grab_focus(row);
            return;
        }
    }
}

static void select_visited(IsoEpisodeList *self)
{
    guint position = find_visited(self);
    if (position == gtk_single_selection_get_selected(self->selection))
        return;

    self->updating = TRUE;
    gtk_single_selection_set_selected(self->selection, position);
    self->updating = FALSE;
    if (position != GTK_INVALID_LIST_POSITION)
        gtk_widget_activate_action(GTK_WIDGET(self->list), "list.scroll-to-item", "u", position);
    focus_selected(self);
}

static int compare_severities(gconstpointer a, gconstpointer b)
{
    const IsoEpisode *left = *(IsoEpisode *const *)a;
    const IsoEpisode *right = *(IsoEpisode *const *)b;
    if (left->kind != right->kind)
        return (int)left->kind - (int)right->kind;
    return iso_episode_compare_severity(left, right);
}

static void list_episodes(IsoEpisodeList *self)
{
    if (self->updating)
        return;

    const IsoHolterSummary *summary = iso_holter_model_get_summary(self->model);
    guint filter = gtk_drop_down_get_selected(self->filter);
    g_ptr_array_set_size(self->listed, 0);
    for (guint i = 0; summary && i < summary->holter->episodes->len; i++) {
        IsoEpisode *episode = &g_array_index(summary->holter->episodes, IsoEpisode, i);
        if (filter == ALL_KINDS || filter == episode->kind + 1)
            g_ptr_array_add(self->listed, episode);
    }
    if (gtk_toggle_button_get_active(self->worst_first))
        g_ptr_array_sort(self->listed, compare_severities);

    self->updating = TRUE;
    iso_rows_reload(self->rows, self->listed->len);
    self->updating = FALSE;
    gtk_stack_set_visible_child_name(self->stack, self->listed->len > 0 ? "list" : "empty");
    select_visited(self);
}

/* The reader asked for another list: start at its top. */
static void on_listing_chosen(IsoEpisodeList *self)
{
    if (self->updating)
        return;
    list_episodes(self);
    if (self->listed->len > 0)
        iso_holter_model_visit(self->model, self->listed->pdata[0]);
}

static void name_filters(IsoEpisodeList *self)
{
    const IsoHolterSummary *summary = iso_holter_model_get_summary(self->model);
    g_autoptr(GStrvBuilder) builder = g_strv_builder_new();
    guint filter = gtk_drop_down_get_selected(self->filter);

    g_strv_builder_add(builder, _("All episodes"));
    for (IsoEpisodeKind kind = 0; kind < ISO_EPISODE_KIND_COUNT; kind++) {
        g_autofree char *name = g_strdup_printf("%s (%u)", iso_episode_kind_name(kind),
                                                summary ? summary->whole.episodes[kind] : 0);
        g_strv_builder_add(builder, name);
    }

    g_auto(GStrv) names = g_strv_builder_end(builder);
    self->updating = TRUE;
    gtk_string_list_splice(self->filter_names, 0,
                           g_list_model_get_n_items(G_LIST_MODEL(self->filter_names)),
                           (const char *const *)names);
    gtk_drop_down_set_selected(self->filter,
                               filter == GTK_INVALID_LIST_POSITION ? ALL_KINDS : filter);
    self->updating = FALSE;
}

static void on_summary_changed(IsoEpisodeList *self)
{
    name_filters(self);
    list_episodes(self);
}

static void on_selected(IsoEpisodeList *self)
{
    guint position = gtk_single_selection_get_selected(self->selection);
    if (!self->updating && position < self->listed->len)
        iso_holter_model_visit(self->model, self->listed->pdata[position]);
}

static void on_activated(IsoEpisodeList *self, guint position)
{
    iso_holter_model_visit(self->model, self->listed->pdata[position]);
    iso_window_show_page(iso_window_of(GTK_WIDGET(self)), "tracing");
}

gboolean iso_episode_list_step(IsoEpisodeList *self, int direction)
{
    gint64 position = find_visited(self);

    if (position != GTK_INVALID_LIST_POSITION) {
        position += direction;
    } else if (gtk_toggle_button_get_active(self->worst_first)) {
        position = 0;
    } else {
        IsoTime place_us = iso_holter_model_get_place(self->model);
        position = 0;
        while (position < self->listed->len &&
               ((IsoEpisode *)self->listed->pdata[position])->span.start_us < place_us)
            position++;
        position -= direction < 0;
    }

    if (position < 0 || position >= self->listed->len)
        return FALSE;
    iso_holter_model_visit(self->model, self->listed->pdata[position]);
    return TRUE;
}

gboolean iso_episode_list_judge(IsoEpisodeList *self, IsoVerdict verdict)
{
    const IsoEpisode *episode = iso_holter_model_get_episode(self->model);
    if (!episode) {
        iso_window_toast(iso_window_of(GTK_WIDGET(self)), _("Go to an episode first"));
        return FALSE;
    }

    /* Rejecting it would hide the stretch without bringing its beats back. */
    if (episode->kind == ISO_EPISODE_NOISE && verdict == ISO_VERDICT_REJECTED) {
        iso_window_toast(iso_window_of(GTK_WIDGET(self)), _("Noise cannot be rejected"));
        return FALSE;
    }

    /* The reader's own rhythm mark is accepted as it stands, with no verdict to take back. */
    if (episode->origin == ISO_ORIGIN_READER && episode->verdict == ISO_VERDICT_ACCEPTED &&
        verdict == ISO_VERDICT_ACCEPTED)
        return TRUE;

    IsoDocument *document = iso_holter_model_get_document(self->model);
    IsoReview *review = iso_document_begin_edit(document);
    const char *const edits[] = {_("Take back verdict"), _("Accept episode"), _("Reject episode")};
    if (episode->verdict == verdict)
        verdict = ISO_VERDICT_OPEN;
    iso_review_set_verdict(review, episode, verdict);
    iso_document_commit(document, review, edits[verdict]);
    return verdict != ISO_VERDICT_OPEN;
}

static gboolean refocus(GtkWidget *widget, GdkFrameClock *clock, gpointer data)
{
    focus_selected(ISO_EPISODE_LIST(widget));
    return G_SOURCE_REMOVE;
}

/* After mapping, a stack gives the focus back to the row that was left, though the reader may have
 * gone on to other episodes in the tracing. */
static void on_map(GtkWidget *widget)
{
    gtk_widget_add_tick_callback(widget, refocus, NULL, NULL);
}

IsoEpisodeList *iso_episode_list_new(IsoHolterModel *model)
{
    IsoEpisodeList *self = g_object_new(ISO_TYPE_EPISODE_LIST, NULL);

    self->model = g_object_ref(model);
    g_signal_connect_object(model, "changed", G_CALLBACK(on_summary_changed), self,
                            G_CONNECT_SWAPPED);
    g_signal_connect_object(model, "moved", G_CALLBACK(select_visited), self, G_CONNECT_SWAPPED);
    g_signal_connect(self, "map", G_CALLBACK(on_map), NULL);
    on_summary_changed(self);
    return self;
}

static gboolean iso_episode_list_grab_focus(GtkWidget *widget)
{
    IsoEpisodeList *self = ISO_EPISODE_LIST(widget);
    GtkWidget *list = GTK_WIDGET(self->list);
    gboolean taken =
        gtk_widget_get_focus_child(list) || gtk_widget_child_focus(list, GTK_DIR_TAB_FORWARD);
    focus_selected(self);
    return taken;
}

static gboolean iso_episode_list_focus(GtkWidget *widget, GtkDirectionType direction)
{
    IsoEpisodeList *self = ISO_EPISODE_LIST(widget);
    gboolean was_in_list = gtk_widget_get_focus_child(GTK_WIDGET(self->list)) != NULL;
    gboolean taken = iso_access_focus_children(widget, direction);
    if (!was_in_list)
        focus_selected(self);
    return taken;
}

static void iso_episode_list_finalize(GObject *object)
{
    IsoEpisodeList *self = ISO_EPISODE_LIST(object);
    g_ptr_array_unref(self->listed);
    g_object_unref(self->rows);
    g_object_unref(self->model);
    G_OBJECT_CLASS(iso_episode_list_parent_class)->finalize(object);
}

static void iso_episode_list_class_init(IsoEpisodeListClass *class)
{
    GtkWidgetClass *widget = GTK_WIDGET_CLASS(class);

    G_OBJECT_CLASS(class)->finalize = iso_episode_list_finalize;
    widget->grab_focus = iso_episode_list_grab_focus;
    widget->focus = iso_episode_list_focus;
    gtk_widget_class_set_template_from_resource(widget,
                                                "/org/isoline/Isoline/holter/episode-list.ui");
    gtk_widget_class_bind_template_child(widget, IsoEpisodeList, filter);
    gtk_widget_class_bind_template_child(widget, IsoEpisodeList, filter_names);
    gtk_widget_class_bind_template_child(widget, IsoEpisodeList, worst_first);
    gtk_widget_class_bind_template_child(widget, IsoEpisodeList, stack);
    gtk_widget_class_bind_template_child(widget, IsoEpisodeList, list);
    gtk_widget_class_bind_template_callback(widget, on_listing_chosen);
    gtk_widget_class_bind_template_callback(widget, on_activated);
}

static void iso_episode_list_init(IsoEpisodeList *self)
{
    self->listed = g_ptr_array_new();
    self->rows = iso_rows_new();
    self->updating = TRUE;
    gtk_widget_init_template(GTK_WIDGET(self));
    iso_access_tab_over_list(GTK_WIDGET(self->list));
    iso_access_name_drop_down(self->filter);

    g_autoptr(GtkListItemFactory) factory =
        iso_rows_new_factory(self->rows, (IsoCells){create_row, fill_row, self});
    g_autoptr(GtkSingleSelection) selection =
        g_object_new(GTK_TYPE_SINGLE_SELECTION, "autoselect", FALSE, "can-unselect", TRUE, "model",
                     self->rows, NULL);
    self->selection = selection;
    g_signal_connect_object(selection, "notify::selected", G_CALLBACK(on_selected), self,
                            G_CONNECT_SWAPPED);
    gtk_list_view_set_factory(self->list, factory);
    gtk_list_view_set_model(self->list, GTK_SELECTION_MODEL(selection));
}
