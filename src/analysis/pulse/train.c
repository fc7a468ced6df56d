#include "analysis/pulse/train.h"

#include <glib/gi18n.h>

#include "analysis/pulse/screening.h"
#include "analysis/variability/statistics.h"
#include "base/error.h"

#define LOWEST_RATE_HZ 10.0
#define PIECE_US (120 * ISO_SECOND)
#define MARGIN_US (30 * ISO_SECOND) /* for the filters to settle and the neighbours to be seen */

#define POLARITY_PROBES 7
#define PROBE_US (20 * ISO_SECOND)
#define INVERTED_SKEWNESS (-0.3)

/* A pulse wave cannot tell a pause from a lost pulse, so neither is measured. */
#define MISSING_PERIODS 1.7
#define LONGEST_INTERVAL_US (3 * ISO_SECOND)
/* An unreadable stretch keeps this far from the pulses at its ends. */
#define CLEARANCE_US (100 * ISO_MILLISECOND)

typedef struct {
    const IsoChannel *channel;
    IsoSignalKind kind;
    gboolean inverted;
    IsoPulseTrain *pieces;
} Search;

static IsoTime duration_of(const IsoChannel *channel)
{
    return iso_channel_time_of(channel, channel->length);
}

/* Monitors store blood volume, but many sensors store the light that passes, which falls. */
static gboolean find_polarity(Search *search, GError **error)
{
    search->inverted = search->kind == ISO_SIGNAL_IMPEDANCE;
    if (search->inverted)
        return TRUE;
    double skewness[POLARITY_PROBES];
    guint count = 0;
    for (int i = 0; i < POLARITY_PROBES; i++) {
        IsoTime start_us = duration_of(search->channel) / POLARITY_PROBES * i;
        g_auto(IsoPulseWave) wave = {0};
        if (!iso_pulse_wave_read(&wave, search->channel, search->kind, FALSE,
                                 (IsoSpan){start_us, start_us + PROBE_US}, error))
            return FALSE;
        skewness[count] = iso_pulse_wave_skewness(&wave);
        count += !isnan(skewness[count]);
    }
    search->inverted = iso_statistics_median(skewness, count) < INVERTED_SKEWNESS;
    return TRUE;
}

static GArray *list_invalid_spans(const IsoPulseWave *wave)
{
    GArray *spans = g_array_new(FALSE, FALSE, sizeof(IsoSpan));
    for (int i = 0; i < wave->length; i++) {
        int first = i;
        while (i < wave->length && isnan(wave->level[i]))
            i++;
        if (i == first)
            continue;
        IsoSpan span = {iso_time_from_s(wave->start_s + first / wave->rate_hz),
                        iso_time_from_s(wave->start_s + i / wave->rate_hz)};
        g_array_append_val(spans, span);
    }
    return spans;
}

static gboolean search_piece(gint64 index, gpointer data, GError **error)
{
    const Search *search = data;
    IsoSpan span = {index * PIECE_US - MARGIN_US, (index + 1) * PIECE_US + MARGIN_US};
    g_auto(IsoPulseWave) wave = {0};
    if (!iso_pulse_wave_read(&wave, search->channel, search->kind, search->inverted, span, error))
        return FALSE;
    search->pieces[index] = (IsoPulseTrain){iso_screen_pulses(&wave), list_invalid_spans(&wave)};
    return TRUE;
}

/* Two pieces may time the pulse at their border a little differently, so each takes it. */
static void append_piece(IsoPulseTrain *train, const IsoPulseTrain *piece, IsoTime start_us)
{
    IsoTime from_us = start_us - CLEARANCE_US;
    if (train->pulses->len > 0) {
        IsoTime last_us = g_array_index(train->pulses, IsoPulse, train->pulses->len - 1).time_us;
        from_us = MAX(from_us, last_us + 2 * CLEARANCE_US);
    }
    for (guint i = 0; i < piece->pulses->len; i++) {
        const IsoPulse *pulse = &g_array_index(piece->pulses, IsoPulse, i);
        if (pulse->time_us >= from_us && pulse->time_us < start_us + PIECE_US)
            g_array_append_val(train->pulses, *pulse);
    }
    g_array_append_vals(train->unreadable, piece->unreadable->data, piece->unreadable->len);
}

static void mark_missing_pulses(IsoPulseTrain *train, IsoTime duration_us)
{
    const GArray *pulses = train->pulses;
    for (guint i = 0; i <= pulses->len; i++) {
        gboolean first = i == 0;
        gboolean last = i == pulses->len;
        IsoTime from_us = first ? 0 : g_array_index(pulses, IsoPulse, i - 1).time_us;
        IsoTime to_us = last ? duration_us : g_array_index(pulses, IsoPulse, i).time_us;
        double longest_us = LONGEST_INTERVAL_US;
        if (!first && !last)
            longest_us = fmin(longest_us, MISSING_PERIODS * iso_pulses_local_period_us(pulses, i));
        if ((double)(to_us - from_us) <= longest_us)
            continue;
        IsoSpan span = {first ? 0 : from_us + CLEARANCE_US, last ? to_us : to_us - CLEARANCE_US};
        g_array_append_val(train->unreadable, span);
    }
    iso_spans_normalise(train->unreadable);
}

static void clear_train(gpointer data)
{
    IsoPulseTrain *train = data;
    g_clear_pointer(&train->pulses, g_array_unref);
    g_clear_pointer(&train->unreadable, g_array_unref);
}

IsoPulseTrain *iso_pulse_train_find(const IsoChannel *channel, IsoSignalKind kind,
                                    const IsoJob *job, GError **error)
{
    if (channel->rate_hz < LOWEST_RATE_HZ) {
        iso_fail(error, ISO_ERROR_UNAVAILABLE,
                 _("Channel “%s” is sampled at under 10 Hz, too slowly to show pulses."),
                 channel->name);
        return NULL;
    }
    gint64 count = duration_of(channel) / PIECE_US + 1;
    g_autofree IsoPulseTrain *pieces = g_new0(IsoPulseTrain, count);
    Search search = {.channel = channel, .kind = kind, .pieces = pieces};
    gboolean done =
        find_polarity(&search, error) && iso_parallel_for(count, search_piece, &search, job, error);

    g_autoptr(IsoPulseTrain) train = g_atomic_rc_box_new(IsoPulseTrain);
    train->pulses = g_array_new(FALSE, FALSE, sizeof(IsoPulse));
    train->unreadable = g_array_new(FALSE, FALSE, sizeof(IsoSpan));
    for (gint64 i = 0; i < count; i++) {
        if (done)
            append_piece(train, &pieces[i], i * PIECE_US);
        clear_train(&pieces[i]);
    }
    if (!done)
        return NULL;
    mark_missing_pulses(train, duration_of(channel));
    return g_steal_pointer(&train);
}

IsoPulseTrain *iso_pulse_train_ref(IsoPulseTrain *train)
{
    return g_atomic_rc_box_acquire(train);
}

void iso_pulse_train_unref(IsoPulseTrain *train)
{
    g_atomic_rc_box_release_full(train, clear_train);
}

GArray *iso_pulse_train_list_beats(const IsoPulseTrain *train)
{
    GArray *beats = iso_beats_new();
    for (guint i = 0; i < train->pulses->len; i++) {
        const IsoPulse *pulse = &g_array_index(train->pulses, IsoPulse, i);
        IsoBeat beat = {
            .time_us = pulse->time_us,
            .template_id = ISO_TEMPLATE_NONE,
            .label = pulse->usual ? ISO_BEAT_NORMAL : ISO_BEAT_UNKNOWN,
            .origin = ISO_ORIGIN_ANALYSIS,
        };
        g_array_append_val(beats, beat);
    }
    return beats;
}

GArray *iso_pulse_train_list_noise(const IsoPulseTrain *train, const IsoRecord *record)
{
    GArray *noise = iso_review_list_noise(record->review);
    g_array_append_vals(noise, train->unreadable->data, train->unreadable->len);
    iso_spans_normalise(noise);
    return noise;
}
