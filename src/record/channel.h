/* One signal: the file's own integers, read by window, and what turns them into values.
 *
 * Sample n lies at n / rate_hz. A gap keeps its place on that grid and reads as invalid samples,
 * so no caller converts between stored and true positions. Immutable once its record is finished,
 * and readable from any thread. */
#pragma once

#include "record/lead.h"
#include "record/time.h"

#define ISO_SAMPLE_INVALID G_MININT32

/* Fills `out` with samples first..first+count-1, which lie inside the channel. Thread-safe. */
typedef gboolean (*IsoSampleReader)(gpointer source, gint64 first, gint64 count, gint32 *out,
                                    GError **error);

/* A stretch that was recorded without a gap. */
typedef struct {
    gint64 first;
    gint64 count;
    IsoTime start_us; /* exact; may differ from the grid by up to half a sample */
} IsoRun;

typedef struct {
    char *name;      /* as in the file, in UTF-8 */
    char *unit;      /* of the values: "mV" for every voltage, "" when unknown */
    char *file_unit; /* as the file spelt it */
    IsoLead lead;
    IsoSignalKind kind;
    double rate_hz;
    gint64 length; /* samples on the grid, gaps included */
    double scale;  /* value = (sample - zero) * scale */
    double zero;
    gboolean calibrated; /* FALSE: the scale is not known, and no voltage may be claimed */
    gboolean derived;    /* computed from leads I and II, not stored */
    GArray *runs;        /* IsoRun; NULL when the channel has no gap */

    IsoSampleReader read;
    gpointer source;
    GDestroyNotify free_source;
} IsoChannel;

/* Recognises lead and kind from the name. Uncalibrated and empty until the calls below. */
IsoChannel *iso_channel_new(const char *name, double rate_hz);
IsoChannel *iso_channel_ref(IsoChannel *channel);
void iso_channel_unref(IsoChannel *channel);

/* `scale` is in `unit` per step. Voltages become mV; an empty unit leaves it uncalibrated. */
void iso_channel_set_scale(IsoChannel *channel, double scale, double zero, const char *unit);
/* Takes `samples`, which came from g_malloc(). */
void iso_channel_take_samples(IsoChannel *channel, gint32 *samples, gint64 length);
void iso_channel_set_source(IsoChannel *channel, gint64 length, IsoSampleReader read,
                            gpointer source, GDestroyNotify free_source);
/* Runs are added in order. A channel with any run has a gap wherever it has none. */
void iso_channel_add_run(IsoChannel *channel, gint64 first, gint64 count, IsoTime start_us);

/* Any range may be asked for: what lies outside the channel is invalid. */
gboolean iso_channel_read(const IsoChannel *channel, gint64 first, gint64 count, gint32 *out,
                          GError **error);
/* The same in the channel's unit, with NaN for an invalid sample. */
gboolean iso_channel_read_values(const IsoChannel *channel, gint64 first, gint64 count, float *out,
                                 GError **error);

/* At least one for a channel with samples, whether or not it has gaps. */
guint iso_channel_count_runs(const IsoChannel *channel);
IsoRun iso_channel_get_run(const IsoChannel *channel, guint index);
/* Without the gaps. */
gint64 iso_channel_count_recorded(const IsoChannel *channel);

/* The nearest sample, which may lie outside the channel. */
gint64 iso_channel_sample_at(const IsoChannel *channel, IsoTime time_us);
IsoTime iso_channel_time_of(const IsoChannel *channel, gint64 sample);
/* The standard name of a standard lead, else the file's. */
const char *iso_channel_label(const IsoChannel *channel);
/* Calibrated and in mV. */
gboolean iso_channel_is_voltage(const IsoChannel *channel);

/* Millivolts in one `unit` ("uV", "µV", "mv", "Volt"), or 0 if it is no voltage. */
double iso_unit_to_mv(const char *unit);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(IsoChannel, iso_channel_unref)
