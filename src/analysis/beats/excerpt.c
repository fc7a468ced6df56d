#include "analysis/beats/excerpt.h"

#include "analysis/beats/vector.h"

/* A raised cosine of this length passes the QRS, has a null at 50 Hz and does not ring. */
#define KERNEL_S 0.040
/* Kernels are tabulated for positions this close together. */
#define PHASE_STEP_S 0.0001
#define MAX_PHASES 128
/* Samples are read in blocks that stay in the processor's cache. */
#define BLOCK_SAMPLES 32768
/* A median over samples this far apart removes pacemaker spikes, which the kernel would widen into
 * something like a QRS. At lower rates a spike cannot be told from an R wave. */
#define SPIKE_S 0.004
#define MIN_SPIKE_RATE_HZ 200
/* About half a cycle of the mains. */
#define RIPPLE_S 0.009
/* Shorter runs of invalid samples are bridged without a trace. */
#define MIN_LOST_S 0.03
/* A living baseline changes by at least one step in this time. */
#define STUCK_TICKS (2 * ISO_TICKS_PER_S)
/* The kernel spreads the edge of a loss over this many ticks. */
#define LOST_EDGE_TICKS 3

typedef struct {
    const IsoChannel *channel;
    int taps;   /* a multiple of ISO_LANE_COUNT */
    int before; /* taps before the sample at or before the tick */
    int block_ticks;
    int phases;
    int spike_lag; /* 0 if spikes are left in */
    float *kernels;
    gint32 *raw;
    float *samples;
    float *despiked;
    gint32 origin; /* the first valid sample: without it a large offset would cost precision */
    gboolean has_origin;
} Resampler;

static void resampler_init(Resampler *self, const IsoChannel *channel, int length)
{
    double step = channel->rate_hz / ISO_TICKS_PER_S;
    double half = fmax(1, KERNEL_S / 2 * channel->rate_hz);
    int reach = (int)ceil(half);
    *self = (Resampler){
        .channel = channel,
        .taps = (2 * reach + ISO_LANE_COUNT - 1) / ISO_LANE_COUNT * ISO_LANE_COUNT,
        .block_ticks = (int)fmax(1, fmin(length, BLOCK_SAMPLES / step)),
        .before = reach - 1,
        .spike_lag =
            channel->rate_hz >= MIN_SPIKE_RATE_HZ ? (int)lround(SPIKE_S * channel->rate_hz) : 0,
        .phases = (int)fmin(MAX_PHASES, ceil(1 / (PHASE_STEP_S * channel->rate_hz))),
    };
    self->kernels = g_new0(float, (gsize)self->taps * self->phases);
    for (int phase = 0; phase < self->phases; phase++) {
        float *kernel = self->kernels + (gsize)phase * self->taps;
        double sum = 0;
        for (int tap = 0; tap < self->taps; tap++) {
            double distance = (tap - self->before - (phase + 0.5) / self->phases) / half;
            kernel[tap] = fabs(distance) < 1 ? 1 + cosf((float)(G_PI * distance)) : 0;
            sum += kernel[tap];
        }
        for (int tap = 0; tap < self->taps; tap++)
            kernel[tap] /= sum;
    }
    int room = (int)(self->block_ticks * step) + self->taps + 2 * self->spike_lag + 2;
    self->raw = g_new(gint32, room);
    self->samples = g_new(float, room);
    self->despiked = g_new(float, room);
}

static void resampler_clear(Resampler *self)
{
    g_free(self->kernels);
    g_free(self->raw);
    g_free(self->samples);
    g_free(self->despiked);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Resampler, resampler_clear)

/* Returns whether all samples are valid. */
ISO_VECTORISED static gboolean convert(const gint32 *restrict raw, int count, double origin,
                                       float *restrict out)
{
    int invalid = 0;
    for (int i = 0; i < count; i++) {
        invalid |= raw[i] == ISO_SAMPLE_INVALID;
        out[i] = (float)(raw[i] - origin);
    }
    return !invalid;
}

ISO_VECTORISED static void despike(const float *restrict samples, int count, int lag,
                                   float *restrict out)
{
    for (int i = 0; i < count; i++) {
        float low = MIN(samples[i], samples[i + 2 * lag]);
        float high = MAX(samples[i], samples[i + 2 * lag]);
        float capped = MIN(samples[i + lag], high);
        out[i] = MAX(capped, low);
    }
}

/* Positions are in samples, with 32 bits of fraction. */
ISO_VECTORISED static void convolve(const Resampler *self, guint64 position, guint64 step,
                                    int count, float *restrict out)
{
    for (int i = 0; i < count; i++, position += step) {
        guint64 phase = (position & G_MAXUINT32) * self->phases >> 32;
        out[i] = iso_dot(self->despiked + (position >> 32), self->kernels + phase * self->taps,
                         self->taps);
    }
}

/* Holds a valid neighbour through each run of invalid samples, and marks the ticks of long runs.
 * Tick 0 lies at sample `first_position` of the block. */
static void hold_invalid(Resampler *self, int count, double first_position, int ticks, guint8 *lost)
{
    double step = self->channel->rate_hz / ISO_TICKS_PER_S;
    for (int start = 0; start < count; start++) {
        if (self->raw[start] != ISO_SAMPLE_INVALID)
            continue;
        int end = start;
        while (end < count && self->raw[end] == ISO_SAMPLE_INVALID)
            end++;
        float held = start > 0 ? self->samples[start - 1] : end < count ? self->samples[end] : 0;
        for (int i = start; i < end; i++)
            self->samples[i] = held;
        if (end - start >= MIN_LOST_S * self->channel->rate_hz) {
            int from = (int)fmax(0, ceil((start - first_position) / step));
            int to = (int)fmin(ticks, ceil((end - first_position) / step));
            if (to > from)
                memset(lost + from, 1, to - from);
        }
        start = end;
    }
}

/* A sine's height from peak to peak, told from its steps over half a cycle. */
ISO_VECTORISED static float measure_ripple(const float *samples, int taps, int lag)
{
    IsoLanes sum = {0};
    int count = 0;
    for (; count + ISO_LANE_COUNT + lag <= taps + 2; count += ISO_LANE_COUNT) {
        IsoLanes step =
            *(const IsoLanes *)(samples + count + lag) - *(const IsoLanes *)(samples + count);
        sum += step * step;
    }
    return count > 0 ? sqrtf(2 * iso_lanes_sum(&sum) / (float)count) : 0;
}

static gboolean resample(const IsoChannel *channel, gint64 first_tick, int length,
                         IsoExcerptLead *lead, GError **error)
{
    g_auto(Resampler) self;
    resampler_init(&self, channel, length);
    double step = channel->rate_hz / ISO_TICKS_PER_S;
    int ripple_lag = (int)fmax(1, round(RIPPLE_S * channel->rate_hz));
    for (int done = 0; done < length; done += self.block_ticks) {
        int ticks = MIN(self.block_ticks, length - done);
        double position = (double)(first_tick + done) * channel->rate_hz / ISO_TICKS_PER_S;
        double fraction = position - floor(position);
        int before = self.before + self.spike_lag;
        int count = (int)((ticks - 1) * step) + self.taps + 2 * self.spike_lag + 2;
        if (!iso_channel_read(channel, (gint64)floor(position) - before, count, self.raw, error))
            return FALSE;
        for (int i = 0; i < count && !self.has_origin; i++) {
            self.origin = self.raw[i];
            self.has_origin = self.origin != ISO_SAMPLE_INVALID;
        }
        if (!convert(self.raw, count, self.origin, self.samples))
            hold_invalid(&self, count, before + fraction, ticks, lead->lost + done);
        despike(self.samples, count - 2 * self.spike_lag, self.spike_lag, self.despiked);
        convolve(&self, (guint64)ldexp(fraction, 32), (guint64)ldexp(step, 32), ticks,
                 lead->values + done);
        for (int block = (done + ISO_BLOCK_TICKS - 1) / ISO_BLOCK_TICKS;
             block * ISO_BLOCK_TICKS < done + ticks; block++)
            lead->ripples[block] =
                measure_ripple(self.samples + (int)((block * ISO_BLOCK_TICKS - done) * step),
                               self.taps, ripple_lag);
    }
    return TRUE;
}

static void mark_stuck(IsoExcerptLead *lead, int length)
{
    const float *values = lead->values;
    for (int probe = 0; probe < length; probe += STUCK_TICKS / 2) {
        int start = probe;
        int end = probe;
        while (start > 0 && iso_is_same_step(values[probe], values[start - 1]))
            start--;
        while (end < length && iso_is_same_step(values[probe], values[end]))
            end++;
        if (end - start >= MIN(STUCK_TICKS, length)) {
            memset(lead->lost + start, 1, end - start);
            probe = end;
        }
    }
}

void iso_excerpt_bridge_losses(IsoExcerptLead *lead, int length)
{
    float *values = lead->values;
    const guint8 *next = memchr(lead->lost, 1, length);
    while (next) {
        int start = (int)(next - lead->lost);
        const guint8 *found = memchr(next, 0, length - start);
        int end = found ? (int)(found - lead->lost) : length;
        int from = MAX(0, start - LOST_EDGE_TICKS);
        int to = MIN(length - 1, end + LOST_EDGE_TICKS);
        float left = values[start > 0 ? from : to];
        float right = end < length ? values[to] : left;
        for (int i = from; i <= to; i++)
            values[i] = left + (right - left) * (float)(i - from) / (float)MAX(1, to - from);
        next = memchr(lead->lost + end, 1, length - end);
    }
    for (int i = 1; i <= ISO_EXCERPT_PAD; i++) {
        values[-i] = values[0];
        values[length - 1 + i] = values[length - 1];
    }
}

float *iso_padded_new(int length)
{
    float *store = g_new(float, length + 2 * ISO_EXCERPT_PAD);
    memset(store, 0, ISO_EXCERPT_PAD * sizeof *store);
    memset(store + ISO_EXCERPT_PAD + length, 0, ISO_EXCERPT_PAD * sizeof *store);
    return store + ISO_EXCERPT_PAD;
}

void iso_padded_free(float *values)
{
    g_free(values - ISO_EXCERPT_PAD);
}

IsoExcerpt *iso_excerpt_read(const GPtrArray *channels, gint64 first_tick, int length,
                             GError **error)
{
    g_autoptr(IsoExcerpt) excerpt = g_new0(IsoExcerpt, 1);
    excerpt->channels = channels;
    excerpt->first_tick = first_tick;
    excerpt->length = length;
    excerpt->leads = g_new0(IsoExcerptLead, channels->len);
    for (guint i = 0; i < channels->len; i++) {
        const IsoChannel *channel = channels->pdata[i];
        IsoExcerptLead *lead = &excerpt->leads[excerpt->lead_count++];
        lead->values = iso_padded_new(length);
        lead->lost = g_new0(guint8, length);
        lead->ripples = g_new(float, length / ISO_BLOCK_TICKS + 1);
        if (!resample(channel, first_tick, length, lead, error))
            return NULL;
        mark_stuck(lead, length);
        iso_excerpt_bridge_losses(lead, length);
    }
    return g_steal_pointer(&excerpt);
}

void iso_excerpt_add_span(const IsoExcerpt *excerpt, int from, int to, GArray *spans)
{
    IsoSpan span = {iso_excerpt_time_at(excerpt, MAX(0, from)),
                    iso_excerpt_time_at(excerpt, MIN(excerpt->length, to))};
    g_array_append_val(spans, span);
}

void iso_excerpt_free(IsoExcerpt *excerpt)
{
    for (int i = 0; i < excerpt->lead_count; i++) {
        iso_padded_free(excerpt->leads[i].values);
        g_free(excerpt->leads[i].lost);
        g_free(excerpt->leads[i].ripples);
    }
    g_free(excerpt->leads);
    g_free(excerpt);
}
