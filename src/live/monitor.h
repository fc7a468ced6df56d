/* Watches a stream on a thread of its own: keeps its last minute, finds beats and raises alerts.
 * Adding samples never waits for that; what the analysis cannot keep up with, it passes over. */
#pragma once

#include "formats/stream/block.h"
#include "live/alerts.h"

#define ISO_MONITOR_MAX_LEADS 12

typedef struct IsoMonitor IsoMonitor;

/* Called on the monitor's thread. */
typedef void (*IsoAlertFunc)(gpointer data, IsoAlertKind kind, IsoTime time_us);

IsoMonitor *iso_monitor_new(const IsoRecord *described, IsoDetector detector, IsoAlertLimits limits,
                            IsoAlertFunc raised, gpointer data);
/* Analyses what is left and ends the thread. The monitor can still be looked at. */
void iso_monitor_finish(IsoMonitor *monitor);
void iso_monitor_free(IsoMonitor *monitor);

void iso_monitor_add_block(IsoMonitor *monitor, const IsoBlock *block, const gint32 *samples);
void iso_monitor_configure(IsoMonitor *monitor, IsoDetector detector, IsoAlertLimits limits);

typedef struct {
    const IsoChannel *leads[ISO_MONITOR_MAX_LEADS]; /* they hold as long as the monitor */
    guint lead_count;
    guint sent_count;  /* the stream's ECG leads, with those that are only recorded */
    gboolean analysed; /* FALSE if the stream has no ECG to find beats in */
    float *values;     /* `count` for each lead, one lead after the other */
    gint64 first;
    gint64 count;
    IsoTime end_us;
    GArray *beats; /* IsoBeat */
    IsoAlerts alerts;
} IsoMonitorView;

/* A copy of the latest stretch. */
void iso_monitor_look(IsoMonitor *monitor, double seconds, IsoMonitorView *view);
void iso_monitor_view_clear(IsoMonitorView *view);
