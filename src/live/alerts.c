#include "live/alerts.h"

#include <glib/gi18n.h>

#define RUN_BEATS 3
#define FEWEST_INTERVALS 4
/* A rate at its limit would otherwise raise the alert with every other beat. */
#define HYSTERESIS_BPM 5
/* Noise that lasts this long is a lost signal: nothing is being watched. */
#define LONGEST_NOISE_US (10 * ISO_SECOND)

const char *iso_alert_name(IsoAlertKind kind)
{
    static const char *const NAMES[ISO_ALERT_COUNT] = {
        N_("Pause"),          N_("Ventricular run"), N_("High heart rate"),
        N_("Low heart rate"), N_("Signal lost"),
    };
    return _(NAMES[kind]);
}

double iso_alerts_get_rate_bpm(const IsoAlerts *alerts)
{
    IsoTime sum_us = 0;
    for (int i = 0; i < alerts->interval_count; i++)
        sum_us += alerts->intervals_us[i];
    return alerts->interval_count >= FEWEST_INTERVALS
               ? 60 * alerts->interval_count / iso_time_to_s(sum_us)
               : NAN;
}

static gboolean stands(const IsoAlerts *alerts, IsoAlertKind kind)
{
    return (alerts->standing >> kind & 1) != 0;
}

static guint set(IsoAlerts *alerts, IsoAlertKind kind, gboolean standing)
{
    guint bit = 1U << kind;
    guint begun = standing ? bit & ~alerts->standing : 0;
    alerts->standing = standing ? alerts->standing | bit : alerts->standing & ~bit;
    return begun;
}

static guint judge_rate(IsoAlerts *alerts)
{
    double rate_bpm = iso_alerts_get_rate_bpm(alerts);
    double high_bpm =
        alerts->limits.high_rate_bpm - HYSTERESIS_BPM * stands(alerts, ISO_ALERT_HIGH_RATE);
    double low_bpm =
        alerts->limits.low_rate_bpm + HYSTERESIS_BPM * stands(alerts, ISO_ALERT_LOW_RATE);
    guint begun = set(alerts, ISO_ALERT_HIGH_RATE, rate_bpm > high_bpm);
    return begun | set(alerts, ISO_ALERT_LOW_RATE, rate_bpm < low_bpm);
}

static guint judge_pause(IsoAlerts *alerts, IsoTime now_us, IsoBeatStreamState state)
{
    IsoTime quiet_us = now_us - MAX(alerts->last_beat_us, state.unreadable_until_us);
    return set(alerts, ISO_ALERT_PAUSE,
               !state.lost && iso_time_to_s(quiet_us) >= alerts->limits.pause_s);
}

static guint take_beat(IsoAlerts *alerts, const IsoBeat *beat, IsoBeatStreamState state)
{
    guint begun = judge_pause(alerts, beat->time_us, state);
    if (alerts->has_beat && alerts->last_beat_us >= state.unreadable_until_us) {
        memmove(alerts->intervals_us + 1, alerts->intervals_us,
                (ISO_RATE_INTERVALS - 1) * sizeof(IsoTime));
        alerts->intervals_us[0] = beat->time_us - alerts->last_beat_us;
        alerts->interval_count = MIN(alerts->interval_count + 1, ISO_RATE_INTERVALS);
    } else {
        alerts->interval_count = 0;
        alerts->ventricular_count = 0;
    }
    alerts->has_beat = TRUE;
    alerts->last_beat_us = beat->time_us;
    alerts->ventricular_count =
        beat->label == ISO_BEAT_VENTRICULAR ? alerts->ventricular_count + 1 : 0;
    set(alerts, ISO_ALERT_PAUSE, FALSE);
    begun |= set(alerts, ISO_ALERT_VENTRICULAR_RUN, alerts->ventricular_count >= RUN_BEATS);
    return begun | judge_rate(alerts);
}

guint iso_alerts_update(IsoAlerts *alerts, const GArray *beats, IsoBeatStreamState state)
{
    guint begun = 0;
    for (guint i = 0; i < beats->len; i++)
        begun |= take_beat(alerts, &g_array_index(beats, IsoBeat, i), state);
    begun |= judge_pause(alerts, state.settled_us, state);
    gboolean long_noise = state.unreadable_until_us - alerts->last_beat_us > LONGEST_NOISE_US;
    begun |= set(alerts, ISO_ALERT_LOST_SIGNAL, state.lost || long_noise);
    /* A rate from before the silence must not stay on show. */
    if (stands(alerts, ISO_ALERT_LOST_SIGNAL) || stands(alerts, ISO_ALERT_PAUSE))
        alerts->interval_count = 0;
    return begun | judge_rate(alerts);
}
