#include "app/live/live-view.h"

#include <glib/gi18n.h>

#include "app/files/open.h"
#include "app/files/recent.h"
#include "app/files/session.h"
#include "app/live/ended.h"
#include "app/live/sweep-area.h"
#include "app/shell.h"
#include "live/capture.h"
#include "study/filing.h"

#define FRAME_MS 40
#define FRAMES_PER_READOUT 6
#define BOOKMARK_US (10 * ISO_SECOND)
#define SHOWN_ALERTS 4
#define SHOWN_INTERVALS 5

struct _IsoLiveView {
    GtkBox parent_instance;
    IsoWindow *window; /* owns this */
    IsoCapture *capture;
    IsoPlayback *playback;
    char *address;
    guint timer;
    guint frame;
    gboolean frozen;
    gboolean listed; /* among the recent files */
    GPtrArray *alerts;
    GArray *bookmarks; /* IsoSpan */

    GtkLabel *name;
    GtkLabel *link;
    GtkLabel *rate;
    GtkLabel *intervals;
    GtkButton *freeze_button;
    GtkWidget *alert_banner;
    GtkLabel *alert_label;
    GtkLabel *remark;
    IsoSweepArea *sweep;
};

G_DEFINE_FINAL_TYPE(IsoLiveView, iso_live_view, GTK_TYPE_BOX)

IsoLiveView *iso_live_view_of(IsoWindow *window)
{
    return g_object_get_data(G_OBJECT(window), "live");
}

static IsoAlertLimits chosen_limits(void)
{
    GSettings *settings = iso_settings("live");
    return (IsoAlertLimits){g_settings_get_double(settings, "high-rate"),
                            g_settings_get_double(settings, "low-rate"),
                            g_settings_get_double(settings, "pause")};
}

/* The window's own banner shows whenever something else is in front. */
static void show_banners(IsoLiveView *self)
{
    g_autoptr(GString) text = g_string_new(NULL);
    for (guint i = self->alerts->len; i-- > 0;)
        g_string_append_printf(text, "%s%s", text->len ? "  ·  " : "",
                               (const char *)self->alerts->pdata[i]);
    gtk_label_set_text(self->alert_label, text->str);
    gtk_widget_set_visible(self->alert_banner, text->len > 0);
    const char *notice = text->len ? text->str : _("A live stream is being recorded.");
    gboolean in_front = gtk_widget_get_parent(GTK_WIDGET(self)) != NULL;
    iso_window_set_standing_banner(self->window, "live", in_front ? NULL : notice, _("Watch"),
                                   "win.watch");
}

static void take_event(IsoLiveView *self, const IsoCaptureEvent *event)
{
    if (!event->alert) {
        gtk_label_set_text(self->remark, event->text);
        gtk_widget_show(GTK_WIDGET(self->remark));
        return;
    }
    g_autofree char *time =
        iso_record_format_time(iso_capture_get_description(self->capture), event->time_us);
    g_ptr_array_add(self->alerts, g_strdup_printf("%s (%s)", event->text, time));
    if (self->alerts->len > SHOWN_ALERTS)
        g_ptr_array_remove_index(self->alerts, 0);
    show_banners(self);
    /* Notifications show on locked screens, so they name no patient. */
    g_autoptr(GNotification) notification = g_notification_new(event->text);
    g_notification_set_body(notification, time);
    g_notification_set_priority(notification, G_NOTIFICATION_PRIORITY_URGENT);
    g_application_send_notification(g_application_get_default(), "live-alert", notification);
    gtk_widget_error_bell(GTK_WIDGET(self->window));
}

static void show_link(IsoLiveView *self, const IsoMonitorView *now)
{
    IsoLinkState state = iso_capture_get_state(self->capture);
    g_autoptr(GString) text = g_string_new(NULL);
    g_string_printf(text,
                    state == ISO_LINK_CONNECTING  ? _("Connecting to %s…")
                    : state == ISO_LINK_RECEIVING ? _("Recording from %s")
                                                  : _("No signal from %s; trying again…"),
                    self->playback ? _("the replay") : self->address);
    if (state == ISO_LINK_RECEIVING && !now->analysed)
        g_string_append_printf(text, "  ·  %s", _("No ECG to analyse, so no rhythm alerts"));
    for (IsoAlertKind kind = 0; kind < ISO_ALERT_COUNT && state == ISO_LINK_RECEIVING; kind++)
        if (now->alerts.standing >> kind & 1)
            g_string_append_printf(text, "  ·  %s", iso_alert_name(kind));
    if (self->frozen)
        g_string_append_printf(text, "  ·  %s", _("The trace is frozen"));
    gtk_label_set_text(self->link, text->str);
    gboolean calm = state != ISO_LINK_INTERRUPTED && !now->alerts.standing;
    gtk_widget_set_css_classes(GTK_WIDGET(self->link),
                               (const char *[]){calm ? "dim-label" : "error", NULL});
}

static void show_readout(IsoLiveView *self, IsoMonitor *monitor)
{
    IsoMonitorView now = {0};
    if (monitor) {
        iso_monitor_configure(monitor, iso_chosen_detector(), chosen_limits());
        iso_monitor_look(monitor, 0, &now);
        const IsoPatient *patient =
            iso_record_get_patient(iso_capture_get_description(self->capture));
        g_autofree char *name = iso_patient_format_name(patient);
        const char *id = iso_patient_get(patient, ISO_FIELD_ID);
        g_autofree char *id_text = id ? g_strdup_printf(_("ID %s"), id) : NULL;
        g_autofree char *who = g_strjoin("  ·  ", name ? name : _("No name"), id_text, NULL);
        gtk_label_set_text(self->name, who);
    }
    show_link(self, &now);
    if (iso_capture_get_state(self->capture) != ISO_LINK_RECEIVING)
        now.alerts.interval_count = 0;
    double rate_bpm = iso_alerts_get_rate_bpm(&now.alerts);
    g_autofree char *number = isnan(rate_bpm) ? g_strdup("–") : g_strdup_printf("%.0f", rate_bpm);
    g_autofree char *rate = g_strjoin(" ", number, _("bpm"), NULL);
    gtk_label_set_text(self->rate, rate);
    g_autoptr(GString) intervals = g_string_new("RR");
    for (int i = MIN(now.alerts.interval_count, SHOWN_INTERVALS); i-- > 0;)
        g_string_append_printf(intervals, "  %.0f",
                               1000 * iso_time_to_s(now.alerts.intervals_us[i]));
    gtk_label_set_text(self->intervals,
                       g_string_append(intervals, now.alerts.interval_count ? " ms" : " –")->str);
    iso_monitor_view_clear(&now);
}

static gboolean on_frame(gpointer data)
{
    IsoLiveView *self = data;
    /* Asked first, so that the last events are taken too. */
    gboolean closed = iso_capture_get_state(self->capture) == ISO_LINK_CLOSED;
    for (IsoCaptureEvent *event; (event = iso_capture_take_event(self->capture, 0));) {
        take_event(self, event);
        iso_capture_event_free(event);
    }
    if (closed) {
        iso_live_stop(self->window, ISO_LIVE_ENDED);
        return G_SOURCE_REMOVE;
    }
    IsoMonitor *monitor = iso_capture_get_monitor(self->capture);
    if (monitor && !self->frozen && gtk_widget_get_mapped(GTK_WIDGET(self)))
        iso_sweep_area_follow(self->sweep, monitor);
    if (self->frame++ % FRAMES_PER_READOUT == 0)
        show_readout(self, monitor);
    /* So that it is found again after a crash. */
    if (!self->listed && iso_capture_get_path(self->capture)) {
        self->listed = TRUE;
        iso_recent_add(iso_capture_get_path(self->capture));
    }
    return G_SOURCE_CONTINUE;
}

void iso_live_view_toggle_freeze(IsoLiveView *self)
{
    self->frozen = !self->frozen;
    gtk_button_set_label(self->freeze_button, self->frozen ? _("Resume") : C_("command", "Pause"));
}

void iso_live_view_bookmark(IsoLiveView *self)
{
    /* A hidden trace has stopped where it was last seen. */
    IsoMonitor *monitor = iso_capture_get_monitor(self->capture);
    if (monitor && !self->frozen)
        iso_sweep_area_follow(self->sweep, monitor);
    IsoTime end_us = iso_sweep_area_get_view(self->sweep)->end_us;
    if (end_us == 0)
        return;
    IsoSpan span = {MAX(end_us - BOOKMARK_US, 0), end_us};
    g_array_append_val(self->bookmarks, span);
    iso_capture_add_mark(self->capture, end_us, iso_mark_kind_name(ISO_MARK_BOOKMARK));
    iso_window_toast(self->window, _("The last ten seconds are bookmarked"));
}

void iso_live_view_acknowledge(IsoLiveView *self)
{
    g_ptr_array_set_size(self->alerts, 0);
    g_application_withdraw_notification(g_application_get_default(), "live-alert");
    show_banners(self);
}

const char *iso_live_view_get_alert_text(IsoLiveView *self)
{
    return gtk_label_get_text(self->alert_label);
}

/* As bookmarks of a review they can be captioned, and go into the report. */
static gboolean save_bookmarks(const char *path, const GArray *spans, GError **error)
{
    g_autoptr(IsoFiling) filing = NULL;
    g_autoptr(IsoRecord) record =
        iso_filing_open(path, &(IsoReadOptions){.summary_only = TRUE}, &filing, NULL, error);
    if (!record)
        return FALSE;
    g_autoptr(IsoReview) review = iso_review_derive(record->review);
    for (guint i = 0; i < spans->len; i++)
        iso_review_add_mark(review, &(IsoMark){ISO_MARK_BOOKMARK, g_array_index(spans, IsoSpan, i),
                                               -1, _("Bookmarked live")});
    g_autoptr(IsoRecord) reviewed = iso_record_with_review(record, review);
    g_autofree char *note = NULL;
    return iso_filing_save(filing, reviewed, &note, error);
}

void iso_live_stop(IsoWindow *window, IsoLiveEnding ending)
{
    g_autoptr(IsoLiveView) self = g_object_steal_data(G_OBJECT(window), "live");
    if (!self)
        return;
    g_clear_handle_id(&self->timer, g_source_remove);
    g_signal_handlers_disconnect_by_func(self, show_banners, NULL);
    g_autoptr(GError) error = NULL;
    iso_capture_stop(self->capture, &error);
    const char *path = iso_capture_get_path(self->capture);
    if (path && self->bookmarks->len > 0)
        save_bookmarks(path, self->bookmarks, error ? NULL : &error);
    if (ending == ISO_LIVE_WINDOW_GONE)
        return;
    iso_window_set_standing_banner(window, "live", NULL, NULL, NULL);
    gboolean in_front = iso_window_get_cover(window) == GTK_WIDGET(self);
    if (in_front)
        iso_window_set_cover(window, NULL);
    iso_window_update_commands(window);
    /* The patient must not change under a reader who has turned to another recording. One who is
     * asked about unsaved changes may cancel, and then needs the way to the recording too. */
    gboolean expected = in_front || ending == ISO_LIVE_STOPPED;
    if (path && (!expected || !iso_session_may_leave(window)))
        iso_live_offer_recording(window, path, iso_live_view_get_alert_text(self));
    if (path && expected)
        iso_open_file(window, path, NULL);
    if (error)
        iso_window_show_error(
            window, path ? _("The Recording Has Ended") : _("Cannot Receive the Stream"), error);
}

void iso_live_start(IsoWindow *window, const char *address, const IsoReadOptions *read,
                    IsoPlayback *playback)
{
    g_autoptr(IsoLiveView) self = g_object_ref_sink(g_object_new(ISO_TYPE_LIVE_VIEW, NULL));
    self->window = window;
    self->playback = playback;
    self->address = g_strdup(address);
    g_return_if_fail(!iso_live_view_of(window));

    g_autoptr(GDateTime) now = g_date_time_new_now_local();
    g_autofree char *name = g_date_time_format(now, "%Y-%m-%d-%H%M%S");
    g_autofree char *folder =
        g_build_filename(g_get_user_data_dir(), "isoline", "recordings", NULL);
    g_autofree char *stem = g_build_filename(folder, name, NULL);
    g_mkdir_with_parents(folder, 0700);
    const IsoCaptureOptions options = {address,        stem, *read, INFINITY, iso_chosen_detector(),
                                       chosen_limits()};
    g_autoptr(GError) error = NULL;
    self->capture = iso_capture_start(&options, &error);
    if (!self->capture) {
        iso_window_show_error(window, _("Cannot Receive the Stream"), error);
        return;
    }
    /* Below the drawing in rank, so that a slow screen drops frames and stays responsive. */
    self->timer = g_timeout_add_full(G_PRIORITY_DEFAULT_IDLE, FRAME_MS, on_frame, self, NULL);
    g_object_set_data(G_OBJECT(window), "live", g_object_ref(self));
    g_signal_connect(self, "notify::parent", G_CALLBACK(show_banners), NULL);
    iso_window_set_cover(window, GTK_WIDGET(self));
}

static void iso_live_view_finalize(GObject *object)
{
    IsoLiveView *self = ISO_LIVE_VIEW(object);
    g_clear_pointer(&self->capture, iso_capture_free);
    g_clear_pointer(&self->playback, iso_playback_free);
    g_ptr_array_unref(self->alerts);
    g_array_unref(self->bookmarks);
    g_free(self->address);
    G_OBJECT_CLASS(iso_live_view_parent_class)->finalize(object);
}

static void iso_live_view_class_init(IsoLiveViewClass *class)
{
    GtkWidgetClass *widget = GTK_WIDGET_CLASS(class);
    G_OBJECT_CLASS(class)->finalize = iso_live_view_finalize;
    g_type_ensure(ISO_TYPE_SWEEP_AREA);
    gtk_widget_class_set_template_from_resource(widget, "/org/isoline/Isoline/live/live-view.ui");
    gtk_widget_class_bind_template_child(widget, IsoLiveView, name);
    gtk_widget_class_bind_template_child(widget, IsoLiveView, link);
    gtk_widget_class_bind_template_child(widget, IsoLiveView, rate);
    gtk_widget_class_bind_template_child(widget, IsoLiveView, intervals);
    gtk_widget_class_bind_template_child(widget, IsoLiveView, freeze_button);
    gtk_widget_class_bind_template_child(widget, IsoLiveView, alert_banner);
    gtk_widget_class_bind_template_child(widget, IsoLiveView, alert_label);
    gtk_widget_class_bind_template_child(widget, IsoLiveView, remark);
    gtk_widget_class_bind_template_child(widget, IsoLiveView, sweep);
}

static void iso_live_view_init(IsoLiveView *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
    gtk_button_set_label(self->freeze_button, C_("command", "Pause"));
    self->alerts = g_ptr_array_new_with_free_func(g_free);
    self->bookmarks = g_array_new(FALSE, FALSE, sizeof(IsoSpan));
}
