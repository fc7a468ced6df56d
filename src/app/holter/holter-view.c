#include "app/holter/holter-view.h"

#include <glib/gi18n.h>

#include "app/access.h"
#include "app/holter/charts.h"
#include "app/holter/disclosure-view.h"
#include "app/holter/hour-table.h"
#include "app/holter/thresholds.h"
#include "app/window.h"
#include "render/holter/wording.h"

struct _IsoHolterView {
    AdwBin parent_instance;
    GtkStack *state;
    AdwStatusPage *waiting;
    GtkProgressBar *progress;
    GtkWidget *retry;
    GtkLabel *headline;
    GtkMenuButton *thresholds;
    GtkGrid *layout;
    GtkStack *sections;
    GtkWidget *preview;
    GtkLabel *caption;
    GtkGrid *previews;
    IsoEpisodeList *episodes;
    IsoTemplateGrid *templates;
    IsoHolterModel *model;
    /* What was asked for before there was a summary. */
    int awaited_step;
    gboolean awaits_thresholds;
};

G_DEFINE_FINAL_TYPE(IsoHolterView, iso_holter_view, ADW_TYPE_BIN)

#define VIEW_KEY "holter-view"

static char *describe_place(IsoHolterModel *model, const IsoHolter *holter)
{
    const IsoEpisode *episode = iso_holter_model_get_episode(model);
    if (episode)
        return iso_episode_format_caption(holter->record, episode);

    g_autofree char *time = iso_format_moment(holter->record, iso_holter_model_get_place(model));
    int beat = iso_holter_model_get_beat(model);
    if (beat < 0)
        return g_steal_pointer(&time);

    const char *class_name = iso_beat_class_name(holter->intervals.beats[beat].label);
    double interval_ms = 1000.0 * holter->intervals.rr_s[beat];
    g_autofree char *interval =
        isnan(interval_ms) ? NULL : g_strdup_printf(_("RR %.0f ms"), interval_ms);
    return g_strjoin(" · ", time, class_name, interval, NULL);
}

static void show_place(IsoHolterView *self)
{
    const IsoHolterSummary *summary = iso_holter_model_get_summary(self->model);
    if (summary) {
        g_autofree char *text = describe_place(self->model, summary->holter);
        gtk_label_set_text(self->caption, text);
    }
}

static void show_status(IsoHolterView *self)
{
    IsoDocument *document = iso_holter_model_get_document(self->model);
    const char *problem = iso_holter_model_get_problem(self->model);
    double progress = iso_document_get_progress(document);
    gboolean working = progress >= 0 || (!problem && iso_document_get_rhythm(document));
    g_autofree char *escaped = problem && !working ? g_markup_escape_text(problem, -1) : NULL;

    adw_status_page_set_title(self->waiting,
                              working ? _("Finding Beats and Episodes") : _("No Beats"));
    adw_status_page_set_description(self->waiting, escaped);
    gtk_widget_set_visible(GTK_WIDGET(self->progress), working);
    gtk_widget_set_visible(self->retry, !working);
    gtk_progress_bar_set_fraction(self->progress, progress >= 0 ? progress : 1);
}

static gboolean iso_holter_view_grab_focus(GtkWidget *widget)
{
    IsoHolterView *self = ISO_HOLTER_VIEW(widget);
    GtkWidget *section = gtk_stack_get_visible_child(self->sections);
    GtkWidget *focus = gtk_root_get_focus(gtk_widget_get_root(widget));

    if (!iso_holter_model_get_summary(self->model))
        return gtk_widget_grab_focus(GTK_WIDGET(self->waiting));
    return (focus && gtk_widget_is_ancestor(focus, section)) || gtk_widget_grab_focus(section) ||
           gtk_widget_child_focus(section, GTK_DIR_TAB_FORWARD);
}

static void on_summary_changed(IsoHolterView *self)
{
    const IsoHolterSummary *summary = iso_holter_model_get_summary(self->model);
    /* The waiting page keeps the focus for the section that is to get it. */
    gboolean passes_focus =
        summary && gtk_widget_get_focus_child(GTK_WIDGET(self->state)) == GTK_WIDGET(self->waiting);

    if (passes_focus)
        gtk_root_set_focus(gtk_widget_get_root(GTK_WIDGET(self)), NULL);
    gtk_stack_set_visible_child_name(self->state, summary ? "ready" : "waiting");
    show_status(self);
    if (!summary)
        return;

    g_autofree char *headline = iso_holter_describe(summary);
    gtk_label_set_text(self->headline, headline);
    show_place(self);
    if (passes_focus)
        gtk_widget_grab_focus(GTK_WIDGET(self));
    if (self->awaits_thresholds)
        iso_holter_view_show_thresholds(self);
    if (self->awaited_step) {
        int direction = self->awaited_step;
        self->awaited_step = 0;
        iso_holter_view_step_episode(self, direction);
    }
}

static void on_section_changed(IsoHolterView *self)
{
    const char *name = iso_holter_view_get_section(self);
    IsoWindow *window = iso_window_of(GTK_WIDGET(self));
    if (!name || !window)
        return;

    gtk_widget_set_visible(self->preview,
                           !g_str_equal(name, "disclosure") && !g_str_equal(name, "hours"));
    iso_window_update_commands(window);
}

void iso_holter_view_step_episode(IsoHolterView *self, int direction)
{
    IsoWindow *window = iso_window_of(GTK_WIDGET(self));

    if (!iso_holter_model_get_summary(self->model)) {
        self->awaited_step = direction;
    } else if (!iso_episode_list_step(self->episodes, direction)) {
        iso_window_toast(window, direction > 0 ? _("No later episode") : _("No earlier episode"));
    } else if (!gtk_widget_get_mapped(GTK_WIDGET(self))) {
        iso_window_toast(window, gtk_label_get_text(self->caption));
    }
}

void iso_holter_view_show_section(IsoHolterView *self, const char *name)
{
    GtkWidget *section = gtk_stack_get_child_by_name(self->sections, name);

    /* The stack would hand the focus on by itself, to a widget of its own choice. */
    if (section != gtk_stack_get_visible_child(self->sections))
        gtk_root_set_focus(gtk_widget_get_root(GTK_WIDGET(self)), NULL);
    gtk_stack_set_visible_child(self->sections, section);
    gtk_widget_grab_focus(GTK_WIDGET(self));
}

const char *iso_holter_view_get_section(IsoHolterView *self)
{
    return gtk_stack_get_visible_child_name(self->sections);
}

/* A popover can point only at a button that has been laid out. */
static gboolean pop_up_when_placed(GtkWidget *button, GdkFrameClock *clock, gpointer data)
{
    if (!gtk_widget_get_mapped(button))
        return G_SOURCE_REMOVE;
    if (gtk_widget_get_width(button) == 0)
        return G_SOURCE_CONTINUE;
    gtk_menu_button_popup(GTK_MENU_BUTTON(button));
    return G_SOURCE_REMOVE;
}

void iso_holter_view_show_thresholds(IsoHolterView *self)
{
    GtkWidget *button = GTK_WIDGET(self->thresholds);

    self->awaits_thresholds = !iso_holter_model_get_summary(self->model);
    if (gtk_widget_get_mapped(button))
        gtk_widget_add_tick_callback(button, pop_up_when_placed, NULL, NULL);
}

IsoEpisodeList *iso_holter_view_get_episodes(IsoHolterView *self)
{
    return self->episodes;
}

IsoTemplateGrid *iso_holter_view_get_templates(IsoHolterView *self)
{
    return self->templates;
}

/* The grids have rows of one height, so that `rows` is a share of it. */
static void attach_chart(IsoHolterView *self, GtkGrid *grid, const IsoChartKind *kind, int row,
                         int rows)
{
    GtkWidget *chart = iso_holter_chart_new(self->model, kind, NULL);
    gtk_widget_set_hexpand(chart, TRUE);
    gtk_grid_attach(grid, chart, 0, row, 1, rows);
}

static void add_sections(IsoHolterView *self, gboolean has_signal)
{
    GtkGrid *spread = g_object_new(GTK_TYPE_GRID, "row-homogeneous", TRUE, NULL);
    attach_chart(self, spread, &iso_chart_pairs, 0, 5);
    attach_chart(self, spread, &iso_chart_histogram, 5, 2);

    self->episodes = iso_episode_list_new(self->model);
    self->templates = iso_template_grid_new(self->model);
    gtk_stack_add_titled(self->sections, GTK_WIDGET(self->episodes), "episodes", _("Episodes"));
    gtk_stack_add_titled(self->sections, GTK_WIDGET(self->templates), "templates", _("Templates"));
    if (has_signal)
        gtk_stack_add_titled(self->sections, iso_disclosure_view_new(self->model), "disclosure",
                             _("Full Disclosure"));
    gtk_stack_add_titled(self->sections, GTK_WIDGET(spread), "intervals", _("Intervals"));
    gtk_stack_add_titled(self->sections, iso_hour_table_new(self->model), "hours", _("Hours"));
}

GtkWidget *iso_holter_view_new(IsoDocument *document)
{
    IsoHolterView *self = g_object_new(ISO_TYPE_HOLTER_VIEW, NULL);
    gboolean has_signal = iso_document_get_record(document)->channels->len > 0;

    self->model = iso_holter_model_new(document);
    g_object_set_data(G_OBJECT(document), VIEW_KEY, self);
    gtk_popover_set_child(gtk_menu_button_get_popover(self->thresholds),
                          iso_holter_thresholds_new());

    attach_chart(self, self->layout, &iso_chart_trend, 0, 1);
    add_sections(self, has_signal);
    if (has_signal)
        attach_chart(self, self->previews, &iso_chart_strip, 0, 5);
    attach_chart(self, self->previews, &iso_chart_tachogram, has_signal ? 5 : 0, 2);

    g_signal_connect_object(self->model, "changed", G_CALLBACK(on_summary_changed), self,
                            G_CONNECT_SWAPPED);
    g_signal_connect_object(self->model, "moved", G_CALLBACK(show_place), self, G_CONNECT_SWAPPED);
    g_signal_connect_object(document, "status-changed", G_CALLBACK(show_status), self,
                            G_CONNECT_SWAPPED);
    g_signal_connect_object(self->sections, "notify::visible-child", G_CALLBACK(on_section_changed),
                            self, G_CONNECT_SWAPPED);
    show_status(self);
    return GTK_WIDGET(self);
}

IsoHolterView *iso_holter_view_peek(IsoDocument *document)
{
    return g_object_get_data(G_OBJECT(document), VIEW_KEY);
}

static void iso_holter_view_dispose(GObject *object)
{
    IsoHolterView *self = ISO_HOLTER_VIEW(object);

    if (self->model) {
        g_object_set_data(G_OBJECT(iso_holter_model_get_document(self->model)), VIEW_KEY, NULL);
        g_signal_handlers_disconnect_by_data(self->sections, self);
        g_clear_object(&self->model);
    }
    G_OBJECT_CLASS(iso_holter_view_parent_class)->dispose(object);
}

static void iso_holter_view_class_init(IsoHolterViewClass *class)
{
    GtkWidgetClass *widget = GTK_WIDGET_CLASS(class);

    G_OBJECT_CLASS(class)->dispose = iso_holter_view_dispose;
    widget->grab_focus = iso_holter_view_grab_focus;
    widget->focus = iso_access_focus_children;
    gtk_widget_class_set_template_from_resource(widget,
                                                "/org/isoline/Isoline/holter/holter-view.ui");
    gtk_widget_class_bind_template_child(widget, IsoHolterView, state);
    gtk_widget_class_bind_template_child(widget, IsoHolterView, waiting);
    gtk_widget_class_bind_template_child(widget, IsoHolterView, progress);
    gtk_widget_class_bind_template_child(widget, IsoHolterView, retry);
    gtk_widget_class_bind_template_child(widget, IsoHolterView, headline);
    gtk_widget_class_bind_template_child(widget, IsoHolterView, thresholds);
    gtk_widget_class_bind_template_child(widget, IsoHolterView, layout);
    gtk_widget_class_bind_template_child(widget, IsoHolterView, sections);
    gtk_widget_class_bind_template_child(widget, IsoHolterView, preview);
    gtk_widget_class_bind_template_child(widget, IsoHolterView, caption);
    gtk_widget_class_bind_template_child(widget, IsoHolterView, previews);
}

static void iso_holter_view_init(IsoHolterView *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
}
