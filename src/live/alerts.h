/* Decides from the beats as they come which alerts stand. */
#pragma once

#include "analysis/beats/stream.h"

typedef enum {
    ISO_ALERT_PAUSE,
    ISO_ALERT_VENTRICULAR_RUN,
    ISO_ALERT_HIGH_RATE,
    ISO_ALERT_LOW_RATE,
    ISO_ALERT_LOST_SIGNAL,
    ISO_ALERT_COUNT,
} IsoAlertKind;

typedef struct {
    double high_rate_bpm;
    double low_rate_bpm;
    double pause_s;
} IsoAlertLimits;

#define ISO_ALERT_LIMITS_DEFAULT ((IsoAlertLimits){150, 40, 3})
/* The rate is the mean over this many intervals. */
#define ISO_RATE_INTERVALS 8

/* Zeroed but for the limits at the start. */
typedef struct {
    IsoAlertLimits limits;
    IsoTime intervals_us[ISO_RATE_INTERVALS]; /* the newest first */
    int interval_count;
    IsoTime last_beat_us;
    gboolean has_beat;
    int ventricular_count;
    guint standing; /* bits by IsoAlertKind */
} IsoAlerts;

/* Takes the beats that are new, and returns the bits of the alerts that have begun. */
guint iso_alerts_update(IsoAlerts *alerts, const GArray *beats, IsoBeatStreamState state);
/* NaN while it is not known. */
double iso_alerts_get_rate_bpm(const IsoAlerts *alerts);

/* Translated. */
const char *iso_alert_name(IsoAlertKind kind);
