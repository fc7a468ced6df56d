#include "formats/wfdb/track.h"

#include <glib/gi18n.h>

/* Segments of different gains share a scale up to so many times finer than the finest of them. */
#define MAX_REFINEMENT 256
/* That scale keeps to 24 bits where it can, which BDF and FLAC can hold. */
#define SHARED_SCALE_STEPS 8388607.0

typedef struct {
    GArray *pieces;
    double gain;
    double baseline;
} Source;

static void piece_clear(gpointer data)
{
    g_clear_pointer(&((IsoWfdbPiece *)data)->file, iso_wfdb_file_unref);
}

GArray *iso_wfdb_track_new(void)
{
    GArray *track = g_array_new(FALSE, TRUE, sizeof(IsoWfdbPiece));
    g_array_set_clear_func(track, piece_clear);
    return track;
}

static void source_free(gpointer data)
{
    g_array_unref(((Source *)data)->pieces);
    g_free(data);
}

static void rescale(const Source *source, const IsoWfdbPiece *piece, gint32 *samples, gint64 count)
{
    if (piece->gain == source->gain && piece->baseline == source->baseline)
        return;
    double factor = source->gain / piece->gain;
    for (gint64 i = 0; i < count; i++) {
        double value = (samples[i] - piece->baseline) * factor + source->baseline;
        if (samples[i] != ISO_SAMPLE_INVALID)
            samples[i] = fabs(value) <= G_MAXINT32 ? lround(value) : ISO_SAMPLE_INVALID;
    }
}

static guint find_piece_ending_after(const GArray *pieces, gint64 sample)
{
    guint low = 0;
    for (guint high = pieces->len; low < high;) {
        guint middle = low + (high - low) / 2;
        const IsoWfdbPiece *piece = &g_array_index(pieces, IsoWfdbPiece, middle);
        if (piece->first + piece->count <= sample)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

/* A read never reaches into a gap, so its pieces follow each other. */
static gboolean source_read(gpointer data, gint64 first, gint64 count, gint32 *out, GError **error)
{
    const Source *source = data;
    guint index = find_piece_ending_after(source->pieces, first);
    for (gint64 at = first, length; at < first + count; at += length, out += length) {
        const IsoWfdbPiece *piece = &g_array_index(source->pieces, IsoWfdbPiece, index++);
        length = MIN(piece->first + piece->count, first + count) - at;
        if (!iso_wfdb_file_read(piece->file, piece->signal, at - piece->first + piece->skew_samples,
                                length, out, error))
            return FALSE;
        rescale(source, piece, out, length);
    }
    return TRUE;
}

/* Returns whether the pieces have to be rounded to the scale. */
static gboolean choose_scale(const GArray *track, IsoWfdbSignal *signal)
{
    if (track->len == 0)
        return FALSE;
    const IsoWfdbPiece *pieces = (const IsoWfdbPiece *)track->data;
    gboolean one_gain = TRUE;
    double finest = 0;
    double peak = 0;
    for (guint i = 0; i < track->len; i++) {
        one_gain = one_gain && pieces[i].gain == pieces[0].gain;
        finest = fmax(finest, fabs(pieces[i].gain));
        peak = fmax(peak, (ldexp(1, pieces[i].bits - 1) + fabs(pieces[i].baseline)) /
                              fabs(pieces[i].gain));
    }
    signal->gain = one_gain ? pieces[0].gain : finest;
    signal->baseline = one_gain ? pieces[0].baseline : 0;
    if (one_gain)
        return FALSE;
    while (signal->gain < finest * MAX_REFINEMENT && 2 * signal->gain * peak <= SHARED_SCALE_STEPS)
        signal->gain *= 2;
    return TRUE;
}

static void add_runs(IsoChannel *channel, const GArray *track)
{
    const IsoWfdbPiece *pieces = (const IsoWfdbPiece *)track->data;
    for (guint i = 0; i < track->len;) {
        gint64 first = pieces[i].first;
        gint64 end = first;
        for (; i < track->len && pieces[i].first == end; i++)
            end += pieces[i].count;
        if (end - first < channel->length)
            iso_channel_add_run(channel, first, end - first,
                                iso_time_from_s((double)first / channel->rate_hz));
    }
}

void iso_wfdb_track_add_channel(GArray *track, IsoWfdbSignal *signal, double frame_rate_hz,
                                gint64 frames, IsoRecord *record)
{
    g_autofree char *name = *signal->description
                                ? g_strdup(signal->description)
                                : g_strdup_printf("Signal %u", record->channels->len);
    if (choose_scale(track, signal))
        iso_record_add_detail(record, _("Signals"), name, "%s",
                              _("Segments of different gains, rounded to one finer scale"));
    IsoChannel *channel = iso_channel_new(name, frame_rate_hz * (double)signal->frame_samples);
    iso_channel_set_scale(channel, 1 / signal->gain, signal->baseline,
                          g_str_equal(signal->unit, ISO_WFDB_NO_UNIT) ? "" : signal->unit);
    if (!signal->has_gain) {
        channel->calibrated = FALSE;
        iso_record_warn(record,
                        _("%s is uncalibrated: the header states no gain, so WFDB’s default of "
                          "200 steps per unit is used."),
                        name);
    }

    Source *source = g_new(Source, 1);
    *source = (Source){g_array_ref(track), signal->gain, signal->baseline};
    iso_channel_set_source(channel, track->len ? frames * signal->frame_samples : 0, source_read,
                           source, source_free);
    add_runs(channel, track);
    iso_record_add_channel(record, channel);
}
