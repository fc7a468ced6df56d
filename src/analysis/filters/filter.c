#include "analysis/filters/filter.h"

#include <string.h>

#define SETTLED_FRACTION 1e-3
/* Bounds the memory of a filter whose cutoff is tiny against the rate. */
#define MAX_SETTLING_SAMPLES (1 << 21)
/* Added to each input, it keeps the delays of a flat line out of the slow denormal range. */
#define DENORMAL_GUARD 1e-30

static void add_section(IsoFilter *filter, IsoBiquad section)
{
    g_assert(filter->count < ISO_FILTER_MAX_SECTIONS);
    filter->sections[filter->count++] = section;
}

static gboolean is_representable(double frequency_hz, double rate_hz)
{
    return frequency_hz > 0 && frequency_hz < rate_hz / 2;
}

static gboolean add_butterworth(IsoFilter *filter, int order, double cutoff_hz, double rate_hz,
                                gboolean high_pass)
{
    if (!is_representable(cutoff_hz, rate_hz))
        return FALSE;

    double warped = tan(G_PI * cutoff_hz / rate_hz);
    double squared = warped * warped;
    double sign = high_pass ? -1 : 1;
    for (int pair = 0; pair < order / 2; pair++) {
        double damping = 2 * sin(G_PI * (2 * pair + 1) / (2 * order));
        double norm = 1 / (1 + damping * warped + squared);
        double b0 = high_pass ? norm : squared * norm;
        add_section(filter, (IsoBiquad){b0, 2 * sign * b0, b0, 2 * (squared - 1) * norm,
                                        (1 - damping * warped + squared) * norm});
    }
    if (order % 2 == 1) {
        double b0 = (high_pass ? 1 : warped) / (1 + warped);
        add_section(filter, (IsoBiquad){b0, sign * b0, 0, (warped - 1) / (1 + warped), 0});
    }
    return TRUE;
}

gboolean iso_filter_add_low_pass(IsoFilter *filter, int order, double cutoff_hz, double rate_hz)
{
    return add_butterworth(filter, order, cutoff_hz, rate_hz, FALSE);
}

gboolean iso_filter_add_high_pass(IsoFilter *filter, int order, double cutoff_hz, double rate_hz)
{
    return add_butterworth(filter, order, cutoff_hz, rate_hz, TRUE);
}

gboolean iso_filter_add_notch(IsoFilter *filter, double centre_hz, double width_hz, double rate_hz)
{
    if (!is_representable(centre_hz, rate_hz) || !is_representable(width_hz, rate_hz))
        return FALSE;

    double gain = 1 / (1 + tan(G_PI * width_hz / rate_hz));
    double middle = -2 * gain * cos(2 * G_PI * centre_hz / rate_hz);
    add_section(filter, (IsoBiquad){gain, middle, gain, middle, 2 * gain - 1});
    return TRUE;
}

static double largest_pole(const IsoBiquad *section)
{
    double discriminant = section->a1 * section->a1 - 4 * section->a2;
    return discriminant < 0 ? sqrt(section->a2) : (fabs(section->a1) + sqrt(discriminant)) / 2;
}

gint64 iso_filter_settling_samples(const IsoFilter *filter)
{
    double radius = 0;
    for (int i = 0; i < filter->count; i++)
        radius = fmax(radius, largest_pole(&filter->sections[i]));
    if (radius >= 1)
        return MAX_SETTLING_SAMPLES;

    double decay = radius > 0 ? ceil(log(SETTLED_FRACTION) / log(radius)) : 0;
    return (gint64)fmin(decay + 2 * filter->count, MAX_SETTLING_SAMPLES);
}

static void settle_on(const IsoFilter *filter, IsoFilterState *state, double value)
{
    for (int i = 0; i < filter->count; i++) {
        const IsoBiquad *section = &filter->sections[i];
        double out =
            value * (section->b0 + section->b1 + section->b2) / (1 + section->a1 + section->a2);
        state->delays[i][0] = out - section->b0 * value;
        state->delays[i][1] = section->b2 * value - section->a2 * out;
        value = out;
    }
    state->running = TRUE;
}

static inline float step(const IsoFilter *filter, IsoFilterState *state, double value)
{
    value += DENORMAL_GUARD;
    for (int i = 0; i < filter->count; i++) {
        const IsoBiquad *section = &filter->sections[i];
        double *delays = state->delays[i];
        double out = section->b0 * value + delays[0];
        delays[0] = section->b1 * value + delays[1] - section->a1 * out;
        delays[1] = section->b2 * value - section->a2 * out;
        value = out;
    }
    return (float)value;
}

void iso_filter_run(const IsoFilter *filter, IsoFilterState *state, float *values, gsize count)
{
    if (filter->count == 0)
        return;

    for (gsize i = 0; i < count; i++) {
        if (!isfinite(values[i])) {
            state->running = FALSE;
            continue;
        }
        if (!state->running)
            settle_on(filter, state, values[i]);
        values[i] = step(filter, state, values[i]);
    }
}

/* The ends are mirrored. That keeps the local mean, so a stretch that ends inside a QRS complex
 * does not bend the baseline before it. */
static void zero_phase_stretch(const IsoFilter *filter, float *values, gsize count, gsize settling)
{
    gsize padding = MIN(settling, count - 1);
    g_autofree float *tail = g_new(float, padding + 1);
    for (gsize i = 0; i <= padding; i++)
        tail[i] = values[count - 1 - i];

    IsoFilterState state;
    settle_on(filter, &state, values[padding]);
    for (gsize i = padding; i > 0; i--)
        step(filter, &state, values[i]);
    for (gsize i = 0; i < count; i++)
        values[i] = step(filter, &state, values[i]);
    tail[0] = values[count - 1];
    for (gsize i = 1; i <= padding; i++)
        tail[i] = step(filter, &state, tail[i]);

    settle_on(filter, &state, tail[padding]);
    for (gsize i = padding; i > 0; i--)
        step(filter, &state, tail[i]);
    for (gsize i = count; i > 0; i--)
        values[i - 1] = step(filter, &state, values[i - 1]);
}

void iso_filter_zero_phase(const IsoFilter *filter, float *values, gsize count)
{
    if (filter->count == 0)
        return;

    gsize settling = (gsize)iso_filter_settling_samples(filter);
    for (gsize start = 0; start < count;) {
        gsize end = start;
        while (end < count && isfinite(values[end]))
            end++;
        if (end > start)
            zero_phase_stretch(filter, values + start, end - start, settling);
        start = end + 1;
    }
}

gboolean iso_filter_read(const IsoFilter *filter, const IsoChannel *channel, gint64 first,
                         gint64 count, float *out, GError **error)
{
    if (filter->count == 0 || count <= 0)
        return iso_channel_read_values(channel, first, count, out, error);

    gint64 margin = iso_filter_settling_samples(filter);
    gint64 total = count + 2 * margin;
    g_autofree float *wide = g_new(float, total);
    if (!iso_channel_read_values(channel, first - margin, total, wide, error))
        return FALSE;
    iso_filter_zero_phase(filter, wide, (gsize)total);
    memcpy(out, wide + margin, (gsize)count * sizeof *out);
    return TRUE;
}
