#include "live/alerts.h"
#include "live/contact.h"
#include "live/monitor.h"
#include "support/support.h"

typedef struct {
    IsoAlerts alerts;
    IsoBeatStreamState state;
} Watch;

/* Feeds a beat for each letter, and returns how often the alert began. */
static int feed(Watch *watch, const char *labels, int interval_ms, IsoAlertKind kind)
{
    int begun = 0;
    for (; *labels; labels++) {
        g_autoptr(GArray) beats = iso_beats_new();
        watch->state.settled_us += interval_ms * ISO_MILLISECOND;
        if (*labels != ' ')
            g_array_append_vals(beats, &(IsoBeat){watch->state.settled_us, .label = *labels}, 1);
        begun += (int)(iso_alerts_update(&watch->alerts, beats, watch->state) >> kind & 1);
    }
    return begun;
}

static void test_rates(void)
{
    Watch watch = {.alerts.limits = ISO_ALERT_LIMITS_DEFAULT};
    feed(&watch, "NNNNNNNNNN", 800, ISO_ALERT_HIGH_RATE);
    g_assert_cmpuint(watch.alerts.standing, ==, 0);
    g_assert_cmpfloat_with_epsilon(iso_alerts_get_rate_bpm(&watch.alerts), 75, 1e-9);
    g_assert_cmpint(feed(&watch, "NNNNNNNNNN", 395, ISO_ALERT_HIGH_RATE), ==, 1);
    feed(&watch, "NNNNNNNNNN", 405, ISO_ALERT_HIGH_RATE);
    g_assert_cmpint(feed(&watch, "NNNNNNNNNN", 395, ISO_ALERT_HIGH_RATE), ==, 0);
    g_assert_cmpint(feed(&watch, "NNNNNNNNNN", 1700, ISO_ALERT_LOW_RATE), ==, 1);
    g_assert_cmpuint(watch.alerts.standing, ==, 1U << ISO_ALERT_LOW_RATE);
}

static void test_run(void)
{
    Watch watch = {.alerts.limits = ISO_ALERT_LIMITS_DEFAULT};
    g_assert_cmpint(feed(&watch, "NVNVVNVN", 600, ISO_ALERT_VENTRICULAR_RUN), ==, 0);
    g_assert_cmpint(feed(&watch, "VVVVVNVVV", 600, ISO_ALERT_VENTRICULAR_RUN), ==, 2);
}

static void test_pause_and_loss(void)
{
    Watch watch = {.alerts.limits = ISO_ALERT_LIMITS_DEFAULT};
    g_assert_cmpint(feed(&watch, "NNNNNN N    ", 1000, ISO_ALERT_PAUSE), ==, 1);
    g_assert_true(isnan(iso_alerts_get_rate_bpm(&watch.alerts)));
    g_assert_cmpint(feed(&watch, "NN", 1000, ISO_ALERT_PAUSE), ==, 0);

    watch.state.lost = TRUE;
    g_assert_cmpint(feed(&watch, "      ", 1000, ISO_ALERT_PAUSE), ==, 0);
    g_assert_cmpuint(watch.alerts.standing, ==, 1U << ISO_ALERT_LOST_SIGNAL);
    watch.state.lost = FALSE;
    watch.state.unreadable_until_us = watch.state.settled_us;
    g_assert_cmpint(feed(&watch, "NNNNN", 1000, ISO_ALERT_PAUSE), ==, 0);
    g_assert_cmpfloat_with_epsilon(iso_alerts_get_rate_bpm(&watch.alerts), 60, 1e-9);
}

static void ignore_alert(gpointer data, IsoAlertKind kind, IsoTime time_us)
{
}

static gboolean is_watched(double rate_hz)
{
    g_autoptr(IsoRecord) record = iso_record_new("Test");
    iso_test_add_channel(record, "II", rate_hz, 5, &(gint32){0}, 1);
    iso_test_finish(record);
    IsoMonitor *monitor = iso_monitor_new(record, ISO_DETECTOR_MULTILEAD, ISO_ALERT_LIMITS_DEFAULT,
                                          ignore_alert, NULL);
    IsoMonitorView view;
    iso_monitor_look(monitor, 0, &view);
    gboolean analysed = view.analysed;
    iso_monitor_view_clear(&view);
    iso_monitor_free(monitor);
    return analysed;
}

static void test_unwatched_rates(void)
{
    g_assert_true(is_watched(250));
    g_assert_false(is_watched(2));
    g_assert_false(is_watched(1e6));
}

static void test_contact(void)
{
    g_autofree char *call = iso_contact_call_uri("+1 (555) 010-0100");
    g_assert_cmpstr(call, ==, "tel:+15550100100");
    g_assert_null(iso_contact_call_uri("ward@example.org"));
    g_autofree char *mail = iso_contact_message_uri("a?cc=b@example.org", "A&B", "ü ?");
    g_assert_cmpstr(mail, ==, "mailto:a%3Fcc%3Db@example.org?subject=A%26B&body=%C3%BC%20%3F");
    g_assert_null(iso_contact_message_uri("the ward", "", ""));
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/alerts/rates", test_rates);
    g_test_add_func("/alerts/run", test_run);
    g_test_add_func("/alerts/pause-and-loss", test_pause_and_loss);
    g_test_add_func("/alerts/unwatched-rates", test_unwatched_rates);
    g_test_add_func("/contact/addresses", test_contact);
    return g_test_run();
}
