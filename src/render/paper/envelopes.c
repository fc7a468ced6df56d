#include "render/paper/envelopes.h"

/* A sixty-fourth of the memory of the values; shorter spans are drawn from the samples. */
#define FIRST_BUCKET_SAMPLES 128
/* Caps a channel at 16 MiB by making its buckets longer. */
#define MAX_FIRST_BUCKETS (1 << 21)
#define LEVEL_RATIO 4
#define LEVELS 6
/* At least one for each pixel of a wide window. */
#define WANTED_BUCKETS 2000
#define BLOCK_SAMPLES (1 << 16)

typedef struct {
    double rate_hz;
    gint64 bucket_samples; /* of the first level */
    gint64 counts[LEVELS];
    float *pairs[LEVELS]; /* NaN where a bucket has no valid sample */
} Envelope;

struct IsoEnvelopes {
    guint count;
    Envelope *channels;
};

typedef struct {
    const IsoRecord *record;
    IsoEnvelopes *envelopes;
    gint64 parts;
} Build;

static gint64 divide_up(gint64 value, gint64 divisor)
{
    return (value + divisor - 1) / divisor;
}

static void find_extremes(const float *values, gint64 count, float *pair)
{
    float low = INFINITY;
    float high = -INFINITY;
    for (gint64 i = 0; i < count; i++) {
        low = values[i] < low ? values[i] : low;
        high = values[i] > high ? values[i] : high;
    }
    pair[0] = low <= high ? low : NAN;
    pair[1] = low <= high ? high : NAN;
}

static gboolean fill_buckets(const IsoChannel *channel, Envelope *envelope, gint64 from, gint64 to,
                             GError **error)
{
    gint64 size = envelope->bucket_samples;
    gint64 per_block = MAX(1, BLOCK_SAMPLES / size);
    g_autofree float *values = g_new(float, size *per_block);
    for (gint64 first = from; first < to; first += per_block) {
        gint64 count = MIN(per_block, to - first);
        if (!iso_channel_read_values(channel, first * size, count * size, values, error))
            return FALSE;
        for (gint64 i = 0; i < count; i++)
            find_extremes(values + i * size, size, envelope->pairs[0] + 2 * (first + i));
    }
    return TRUE;
}

/* A part is the same time in all channels, which most files store side by side. */
static gboolean fill_part(gint64 part, gpointer data, GError **error)
{
    const Build *build = data;
    for (guint i = 0; i < build->envelopes->count; i++) {
        Envelope *envelope = &build->envelopes->channels[i];
        gint64 count = envelope->counts[0];
        if (!fill_buckets(iso_record_get_channel(build->record, i), envelope,
                          count * part / build->parts, count * (part + 1) / build->parts, error))
            return FALSE;
    }
    return TRUE;
}

static void allocate_levels(Envelope *envelope, const IsoChannel *channel)
{
    envelope->rate_hz = channel->rate_hz;
    envelope->bucket_samples =
        MAX(FIRST_BUCKET_SAMPLES, divide_up(channel->length, MAX_FIRST_BUCKETS));
    gint64 count = divide_up(channel->length, envelope->bucket_samples);
    for (int level = 0; level < LEVELS; level++) {
        envelope->counts[level] = count;
        envelope->pairs[level] = g_new(float, 2 * count);
        count = divide_up(count, LEVEL_RATIO);
    }
}

static void fill_upper_levels(Envelope *envelope)
{
    for (int level = 1; level < LEVELS; level++) {
        for (gint64 i = 0; i < envelope->counts[level]; i++) {
            gint64 first = i * LEVEL_RATIO;
            gint64 count = MIN(LEVEL_RATIO, envelope->counts[level - 1] - first);
            find_extremes(envelope->pairs[level - 1] + 2 * first, 2 * count,
                          envelope->pairs[level] + 2 * i);
        }
    }
}

IsoEnvelopes *iso_envelopes_build(const IsoRecord *record, const IsoJob *job, GError **error)
{
    g_autoptr(IsoEnvelopes) self = g_new0(IsoEnvelopes, 1);
    self->count = record->channels->len;
    self->channels = g_new0(Envelope, self->count);
    Build build = {record, self, 1};
    for (guint i = 0; i < self->count; i++) {
        const IsoChannel *channel = iso_record_get_channel(record, i);
        allocate_levels(&self->channels[i], channel);
        build.parts = MAX(build.parts, divide_up(channel->length, BLOCK_SAMPLES));
    }
    if (!iso_parallel_for(build.parts, fill_part, &build, job, error))
        return NULL;
    for (guint i = 0; i < self->count; i++)
        fill_upper_levels(&self->channels[i]);
    return g_steal_pointer(&self);
}

void iso_envelopes_free(IsoEnvelopes *envelopes)
{
    for (guint i = 0; i < envelopes->count; i++) {
        for (int level = 0; level < LEVELS; level++)
            g_free(envelopes->channels[i].pairs[level]);
    }
    g_free(envelopes->channels);
    g_free(envelopes);
}

IsoSeries iso_envelopes_get(const IsoEnvelopes *envelopes, guint channel, IsoSpan span)
{
    const Envelope *envelope = &envelopes->channels[channel];
    double from_s = iso_time_to_s(span.start_us);
    double to_s = iso_time_to_s(span.end_us);
    double bucket_s = (double)envelope->bucket_samples / envelope->rate_hz;
    int level = 0;
    while (level + 1 < LEVELS && (to_s - from_s) / (bucket_s * LEVEL_RATIO) >= WANTED_BUCKETS) {
        bucket_s *= LEVEL_RATIO;
        level++;
    }

    double count = (double)envelope->counts[level];
    double first = fmax(0, fmin(count, floor(from_s / bucket_s)));
    double end = fmax(0, fmin(count, ceil(to_s / bucket_s)));
    if (first >= end)
        return (IsoSeries){0};
    return (IsoSeries){envelope->pairs[level] + 2 * (gsize)first, 2 * (gsize)(end - first),
                       (first + 0.25) * bucket_s, bucket_s / 2};
}
