#include "app/variability/view.h"

#include <glib/gi18n.h>

#include "app/access.h"
#include "app/feature.h"
#include "app/task.h"
#include "app/variability/cards.h"
#include "render/variability/wording.h"

/* A drag shorter than this is a click. */
#define DRAG_PIXELS 5
/* An arrow key moves the window by this share of the record, and at least by the least step. */
#define KEY_STEPS 100
#define LEAST_KEY_STEP_US (10 * ISO_SECOND)

struct _IsoVariabilityView {
    GtkBox parent;
    IsoDocument *document;
    IsoSurvey *survey; /* NULL until the first arrives */
    GCancellable *task;
    IsoSpan requested_span; /* of the newest survey, running or done */
    IsoSpan selection;      /* as last seen, to tell a new one from a move of the cursor */
    gboolean stale;         /* something changed while the view was hidden */
    gboolean cuff_wanted;   /* the editor gets the focus once the cards show */

    GtkDropDown *extent;
    GtkWidget *from_pulse;
    GtkLabel *span;
    GtkSpinner *spinner;
    GtkMenuButton *baselines;
    GtkAdjustment *amo;
    GtkAdjustment *pnn50;
    GtkAdjustment *medsd;
    GtkStack *stack;
    AdwStatusPage *status;
    IsoSurveyCards *cards;
};

G_DEFINE_FINAL_TYPE(IsoVariabilityView, iso_variability_view, GTK_TYPE_BOX)

static const char *const BASELINE_KEYS[] = {"baseline-amo", "baseline-pnn50", "baseline-medsd"};

static GSettings *get_settings(void)
{
    return iso_settings(ISO_VARIABILITY_PAGE);
}

static IsoViewState *get_state(IsoVariabilityView *self)
{
    return iso_document_get_view_state(self->document);
}

static IsoExtent get_extent(IsoVariabilityView *self)
{
    return gtk_drop_down_get_selected(self->extent);
}

static gboolean same_span(IsoSpan a, IsoSpan b)
{
    return a.start_us == b.start_us && a.end_us == b.end_us;
}

static IsoTime get_window_us(IsoVariabilityView *self)
{
    return (get_extent(self) == ISO_EXTENT_TWO_MINUTES ? 2 : 1) * ISO_STRESS_SHORTEST_US;
}

/* Empty for the whole record. */
static IsoSpan choose_span(IsoVariabilityView *self)
{
    if (get_extent(self) == ISO_EXTENT_RECORD)
        return (IsoSpan){0};
    if (get_extent(self) == ISO_EXTENT_SELECTION)
        return iso_view_state_get_selection(get_state(self));
    IsoTime centre_us = iso_view_state_get_cursor(get_state(self));
    if (centre_us == ISO_NO_CURSOR)
        centre_us = iso_view_state_get_visible(get_state(self)).start_us;
    IsoTime window_us = get_window_us(self);
    IsoTime latest_us = iso_document_get_record(self->document)->duration_us - window_us;
    IsoTime start_us = MAX(0, MIN(centre_us - window_us / 2, latest_us));
    return (IsoSpan){start_us, start_us + window_us};
}

static IsoSurveyOptions gather_options(IsoVariabilityView *self)
{
    GSettings *settings = get_settings();
    const IsoRecord *record = iso_document_get_record(self->document);
    g_autofree char *method = g_settings_get_string(settings, "pressure-method");
    IsoSurveyOptions options = iso_survey_default_options();
    options.variability.span = choose_span(self);
    options.variability.gate = g_settings_get_boolean(settings, "interval-gate");
    options.variability.baselines = (IsoStressBaselines){
        g_settings_get_double(settings, BASELINE_KEYS[0]),
        g_settings_get_double(settings, BASELINE_KEYS[1]),
        g_settings_get_double(settings, BASELINE_KEYS[2]),
    };
    options.trend_window_us = get_window_us(self);
    options.method = iso_pressure_method_from_key(method);
    if (g_settings_get_boolean(settings, "from-pulse") &&
        iso_survey_offers_method(record, ISO_PRESSURE_TRANSIT))
        options.pulse_channel = iso_pulse_sensors_find(record).optical;
    return options;
}

IsoSurveyOptions iso_variability_get_options(IsoWindow *window)
{
    GtkWidget *page = iso_window_get_page(window, ISO_VARIABILITY_PAGE);
    return page != NULL ? gather_options(ISO_VARIABILITY_VIEW(page)) : iso_survey_default_options();
}

typedef struct {
    IsoRecord *record;
    IsoRhythm rhythm;
    IsoSurveyOptions options;
    IsoSurvey *earlier;
    IsoSurvey *result;
} Work;

static gboolean run_work(gpointer data, const IsoJob *job, GError **error)
{
    Work *work = data;
    work->result =
        iso_survey_new(work->record, &work->rhythm, &work->options, work->earlier, job, error);
    return work->result != NULL;
}

static void free_work(gpointer data)
{
    Work *work = data;
    iso_record_unref(work->record);
    iso_rhythm_clear(&work->rhythm);
    g_clear_pointer(&work->earlier, iso_survey_unref);
    g_clear_pointer(&work->result, iso_survey_unref);
    g_free(work);
}

/* `problem` is NULL while work goes on. */
static void show_status(IsoVariabilityView *self, const char *problem)
{
    g_autofree char *markup = g_markup_escape_text(problem != NULL ? problem : "", -1);
    adw_status_page_set_title(self->status,
                              problem != NULL ? _("No Variability") : _("Analysing…"));
    adw_status_page_set_description(self->status, markup);
    gtk_label_set_text(self->span, "");
    gtk_stack_set_visible_child_name(self->stack, "status");
}

static void on_work_done(gpointer owner, gpointer data, const GError *error)
{
    IsoVariabilityView *self = owner;
    Work *work = data;
    gtk_spinner_stop(self->spinner);
    if (error != NULL) {
        show_status(self, error->message);
        return;
    }
    g_clear_pointer(&self->survey, iso_survey_unref);
    self->survey = g_steal_pointer(&work->result);
    g_autofree char *span = iso_wording_span(self->survey);
    gtk_label_set_text(self->span, span);
    iso_survey_cards_show(self->cards, self->survey);
    gtk_stack_set_visible_child_name(self->stack, "cards");
    if (self->cuff_wanted)
        iso_variability_view_add_cuff(self);
}

static const IsoTaskClass SURVEY_TASK = {run_work, on_work_done, free_work};

static void refresh(IsoVariabilityView *self)
{
    self->stale = !gtk_widget_get_mapped(GTK_WIDGET(self));
    const IsoRhythm *rhythm = iso_document_get_rhythm(self->document);
    if (self->stale || rhythm == NULL) {
        iso_task_cancel(&self->task);
        gtk_spinner_stop(self->spinner);
        if (rhythm == NULL)
            show_status(self, iso_document_get_analysis_problem(self->document));
        return;
    }
    Work *work = g_new0(Work, 1);
    work->record = iso_record_ref(iso_document_get_record(self->document));
    work->rhythm = iso_rhythm_share(rhythm);
    work->options = gather_options(self);
    work->earlier = self->survey != NULL ? iso_survey_ref(self->survey) : NULL;
    self->requested_span = work->options.variability.span;
    gtk_spinner_start(self->spinner);
    iso_task_run(self, &self->task, &SURVEY_TASK, work);
}

static void on_map(IsoVariabilityView *self)
{
    if (self->stale)
        refresh(self);
}

static void on_status_changed(IsoVariabilityView *self)
{
    if (iso_document_get_rhythm(self->document) == NULL)
        refresh(self);
}

static gboolean has_selection(IsoVariabilityView *self)
{
    IsoSpan selection = iso_view_state_get_selection(get_state(self));
    return selection.end_us > selection.start_us;
}

static void on_place_changed(IsoVariabilityView *self)
{
    IsoSpan selection = iso_view_state_get_selection(get_state(self));
    if (!same_span(selection, self->selection)) {
        self->selection = selection;
        /* A few selected beats are meant for an edit, and would blank the view and the report. */
        if (selection.end_us - selection.start_us >= ISO_STRESS_SHORTEST_US)
            gtk_drop_down_set_selected(self->extent, ISO_EXTENT_SELECTION);
        else if (!has_selection(self) && get_extent(self) == ISO_EXTENT_SELECTION)
            gtk_drop_down_set_selected(self->extent, ISO_EXTENT_RECORD);
    }
    if (!same_span(choose_span(self), self->requested_span))
        refresh(self);
}

static void on_extent_changed(IsoVariabilityView *self)
{
    IsoWindow *window = iso_window_of(GTK_WIDGET(self));
    if (window != NULL && get_extent(self) == ISO_EXTENT_SELECTION && !has_selection(self))
        iso_window_toast(window, _("Drag over the stress trend to select a span."));
    refresh(self);
}

void iso_variability_view_set_extent(IsoVariabilityView *self, IsoExtent extent)
{
    gtk_drop_down_set_selected(self->extent, extent);
}

static void move_window_to(IsoVariabilityView *self, IsoTime time_us)
{
    iso_view_state_set_cursor(get_state(self),
                              CLAMP(time_us, 0, self->survey->record->duration_us));
    if (get_extent(self) < ISO_EXTENT_ONE_MINUTE)
        iso_variability_view_set_extent(self, ISO_EXTENT_ONE_MINUTE);
}

static IsoTime trend_time_at(IsoVariabilityView *self, double x)
{
    IsoPlot plot = iso_survey_chart_get_plot(iso_survey_cards_get_trend(self->cards));
    return iso_chart_stress_trend_time_at(plot, self->survey, x);
}

static void on_trend_dragged(GtkGestureDrag *drag, double dx, double dy, IsoVariabilityView *self)
{
    double x = 0;
    if (fabs(dx) < DRAG_PIXELS || !gtk_gesture_drag_get_start_point(drag, &x, NULL))
        return;
    IsoSpan span = {trend_time_at(self, fmin(x, x + dx)), trend_time_at(self, fmax(x, x + dx))};
    iso_view_state_set_selection(get_state(self), span);
    if (has_selection(self))
        iso_variability_view_set_extent(self, ISO_EXTENT_SELECTION);
}

static void on_trend_released(GtkGestureDrag *drag, double dx, double dy, IsoVariabilityView *self)
{
    double x = 0;
    gtk_widget_grab_focus(GTK_WIDGET(iso_survey_cards_get_trend(self->cards)));
    if (fabs(dx) < DRAG_PIXELS && gtk_gesture_drag_get_start_point(drag, &x, NULL))
        move_window_to(self, trend_time_at(self, x));
    else
        on_trend_dragged(drag, dx, dy, self);
}

static gboolean on_trend_key(GtkEventControllerKey *keys, guint key, guint code,
                             GdkModifierType modifiers, IsoVariabilityView *self)
{
    if (modifiers & gtk_accelerator_get_default_mod_mask())
        return GDK_EVENT_PROPAGATE;
    IsoSpan span = choose_span(self);
    IsoTime centre_us = (span.start_us + span.end_us) / 2;
    IsoTime step_us = MAX(LEAST_KEY_STEP_US, self->survey->record->duration_us / KEY_STEPS);
    if (key == GDK_KEY_Left || key == GDK_KEY_Right) {
        move_window_to(self, centre_us + (key == GDK_KEY_Left ? -step_us : step_us));
    } else if (key == GDK_KEY_Return || key == GDK_KEY_KP_Enter) {
        iso_window_show_page(iso_window_of(GTK_WIDGET(self)), "tracing");
        iso_view_state_reveal(get_state(self), centre_us);
    } else {
        return GDK_EVENT_PROPAGATE;
    }
    return GDK_EVENT_STOP;
}

static void on_reset_baselines(IsoVariabilityView *self)
{
    for (gsize i = 0; i < G_N_ELEMENTS(BASELINE_KEYS); i++)
        g_settings_reset(get_settings(), BASELINE_KEYS[i]);
}

void iso_variability_view_edit_baselines(IsoVariabilityView *self)
{
    gtk_menu_button_popup(self->baselines);
}

void iso_variability_view_add_cuff(IsoVariabilityView *self)
{
    self->cuff_wanted = self->survey == NULL;
    if (!self->cuff_wanted)
        iso_survey_cards_begin_cuff(self->cards);
}

static void follow(IsoVariabilityView *self, gpointer source, const char *signal,
                   void (*handler)(IsoVariabilityView *))
{
    g_signal_connect_object(source, signal, G_CALLBACK(handler), self, G_CONNECT_SWAPPED);
}

GtkWidget *iso_variability_view_new(IsoDocument *document)
{
    IsoVariabilityView *self = g_object_new(ISO_TYPE_VARIABILITY_VIEW, NULL);
    self->document = g_object_ref(document);
    self->stale = TRUE;
    iso_survey_cards_set_document(self->cards, document);
    gtk_widget_set_visible(
        self->from_pulse,
        iso_survey_offers_method(iso_document_get_record(document), ISO_PRESSURE_TRANSIT));
    show_status(self, NULL);

    follow(self, document, "edited", refresh);
    follow(self, document, "rhythm-changed", refresh);
    follow(self, document, "status-changed", on_status_changed);
    follow(self, get_state(self), "selection-changed", on_place_changed);
    follow(self, get_state(self), "moved", on_place_changed);
    follow(self, get_settings(), "changed", refresh);
    follow(self, self->extent, "notify::selected", on_extent_changed);
    follow(self, self, "map", on_map);
    on_place_changed(self);
    return GTK_WIDGET(self);
}

static void iso_variability_view_dispose(GObject *object)
{
    IsoVariabilityView *self = ISO_VARIABILITY_VIEW(object);
    iso_task_cancel(&self->task);
    g_clear_pointer(&self->survey, iso_survey_unref);
    G_OBJECT_CLASS(iso_variability_view_parent_class)->dispose(object);
    g_clear_object(&self->document);
}

static void iso_variability_view_class_init(IsoVariabilityViewClass *class)
{
    GtkWidgetClass *widget = GTK_WIDGET_CLASS(class);
    G_OBJECT_CLASS(class)->dispose = iso_variability_view_dispose;
    g_type_ensure(ISO_TYPE_SURVEY_CARDS);
    gtk_widget_class_set_template_from_resource(widget, "/org/isoline/Isoline/variability/view.ui");
    gtk_widget_class_bind_template_child(widget, IsoVariabilityView, extent);
    gtk_widget_class_bind_template_child(widget, IsoVariabilityView, from_pulse);
    gtk_widget_class_bind_template_child(widget, IsoVariabilityView, span);
    gtk_widget_class_bind_template_child(widget, IsoVariabilityView, spinner);
    gtk_widget_class_bind_template_child(widget, IsoVariabilityView, baselines);
    gtk_widget_class_bind_template_child(widget, IsoVariabilityView, amo);
    gtk_widget_class_bind_template_child(widget, IsoVariabilityView, pnn50);
    gtk_widget_class_bind_template_child(widget, IsoVariabilityView, medsd);
    gtk_widget_class_bind_template_child(widget, IsoVariabilityView, stack);
    gtk_widget_class_bind_template_child(widget, IsoVariabilityView, status);
    gtk_widget_class_bind_template_child(widget, IsoVariabilityView, cards);
    gtk_widget_class_bind_template_callback(widget, on_reset_baselines);
}

static void iso_variability_view_init(IsoVariabilityView *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
    iso_access_name_drop_down(self->extent);
    GtkAdjustment *baselines[] = {self->amo, self->pnn50, self->medsd};
    for (gsize i = 0; i < G_N_ELEMENTS(baselines); i++) {
        g_settings_bind(get_settings(), BASELINE_KEYS[i], baselines[i], "value",
                        G_SETTINGS_BIND_DEFAULT);
    }

    GtkWidget *trend = GTK_WIDGET(iso_survey_cards_get_trend(self->cards));
    GtkGesture *drag = gtk_gesture_drag_new();
    g_signal_connect(drag, "drag-update", G_CALLBACK(on_trend_dragged), self);
    g_signal_connect(drag, "drag-end", G_CALLBACK(on_trend_released), self);
    gtk_widget_add_controller(trend, GTK_EVENT_CONTROLLER(drag));
    GtkEventController *keys = gtk_event_controller_key_new();
    g_signal_connect(keys, "key-pressed", G_CALLBACK(on_trend_key), self);
    gtk_widget_add_controller(trend, keys);
    gtk_widget_set_cursor_from_name(trend, "crosshair");
}
