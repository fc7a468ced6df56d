#include "formats/common/fit.h"

#include <glib/gi18n.h>

/* The share of an export that the scan takes. */
#define SCAN_PROGRESS 0.3
/* A zero between two codes mostly lies halfway, and rarely needs more than this. */
#define MAX_FACTOR 16
#define WHOLE_WITHIN_STEPS 1e-6

static void scan_samples(IsoFit *fit, const gint32 *samples, gint64 count)
{
    /* One less than the invalid sample wraps round to the top, where it is never the least. */
    gint32 least_less_one = G_MAXINT32;
    gint32 least = G_MAXINT32;
    gint32 most = G_MININT32;
    for (gint64 i = 0; i < count; i++) {
        least_less_one = MIN(least_less_one, (gint32)((guint32)samples[i] - 1));
        least = MIN(least, samples[i]);
        most = MAX(most, samples[i]);
    }
    fit->has_invalid |= least == ISO_SAMPLE_INVALID;
    fit->minimum = MIN(fit->minimum, (gint64)least_less_one + 1);
    fit->maximum = MAX(fit->maximum, most);
}

static gboolean scan_channel(IsoFit *fit, const IsoExcerpt *excerpt, const GArray *stretches,
                             const IsoJob *job, double progress, GError **error)
{
    const IsoChannel *channel = fit->source->channel;
    g_autofree gint32 *samples = g_new(gint32, ISO_FIT_CHUNK_SAMPLES);
    for (guint i = 0; i < stretches->len; i++) {
        const IsoStretch *stretch = &g_array_index(stretches, IsoStretch, i);
        gint64 first = iso_channel_sample_at(channel, stretch->start_us);
        gint64 end = first + stretch->frames * fit->source->frame_samples;
        if (i + 1 == stretches->len)
            end = MIN(end, iso_channel_sample_at(channel, excerpt->samples_end_us));
        for (; first < end; first += ISO_FIT_CHUNK_SAMPLES) {
            gint64 count = MIN(ISO_FIT_CHUNK_SAMPLES, end - first);
            if (!iso_job_step(job, progress, error) ||
                !iso_channel_read(channel, first, count, samples, error))
                return FALSE;
            scan_samples(fit, samples, count);
        }
    }
    if (fit->minimum > fit->maximum)
        fit->minimum = fit->maximum = 0;
    return TRUE;
}

GArray *iso_fits_scan(const IsoExcerpt *excerpt, const GArray *stretches, const IsoJob *job,
                      GError **error)
{
    g_autoptr(GArray) fits = g_array_new(FALSE, FALSE, sizeof(IsoFit));
    for (guint i = 0; i < excerpt->channels->len; i++) {
        IsoFit fit = {iso_excerpt_get_channel(excerpt, i), G_MAXINT64, G_MININT64};
        if (!scan_channel(&fit, excerpt, stretches, job, SCAN_PROGRESS * i / excerpt->channels->len,
                          error))
            return NULL;
        g_array_append_val(fits, fit);
    }
    return g_steal_pointer(&fits);
}

gboolean iso_fits_step(const IsoJob *job, gint64 done, gint64 total, GError **error)
{
    return iso_job_step(job, SCAN_PROGRESS + (1 - SCAN_PROGRESS) * (double)done / (double)total,
                        error);
}

static gint64 highest_code(int bits)
{
    return (G_GINT64_CONSTANT(1) << (bits - 1)) - 1;
}

gboolean iso_fit_holds(const IsoFit *fit, int bits, gboolean spare_lowest)
{
    return fit->maximum <= highest_code(bits) &&
           fit->minimum >= -highest_code(bits) - !spare_lowest;
}

void iso_fit_choose(IsoFit *fit, int bits, gboolean spare_lowest, IsoWriteOutcome *outcome)
{
    const IsoChannel *channel = fit->source->channel;
    gint64 highest = highest_code(bits);
    fit->invalid = -highest - 1;
    fit->offset = 0;
    fit->factor = 1;
    fit->divisor = 1;
    if (!iso_fit_holds(fit, bits, spare_lowest)) {
        gint64 range = fit->maximum - fit->minimum;
        fit->offset = fit->minimum + (range + 1) / 2;
        if (range > 2 * highest + !spare_lowest)
            fit->divisor = (range + 1) / (2 * highest) + 1;
    }
    fit->scale = channel->scale * (double)fit->divisor;
    fit->zero = (channel->zero - (double)fit->offset) / (double)fit->divisor;
    gint64 largest_error_steps = fit->divisor / 2;
    if (largest_error_steps > 0)
        iso_fit_note_error(fit, fabs(channel->scale) * (double)largest_error_steps, outcome);
}

void iso_fit_make_zero_whole(IsoFit *fit, IsoWriteOutcome *outcome)
{
    gint64 peak = MAX(ABS(fit->minimum - fit->offset), ABS(fit->maximum - fit->offset));
    double error_steps = fabs(remainder(fit->zero, 1));
    for (int factor = 2; factor <= MAX_FACTOR && peak * factor < -(gint64)fit->invalid; factor++) {
        double left_steps = fabs(remainder(fit->zero * factor, 1)) / factor;
        if (left_steps < error_steps - WHOLE_WITHIN_STEPS) {
            error_steps = left_steps;
            fit->factor = factor;
        }
    }
    if (error_steps > WHOLE_WITHIN_STEPS)
        iso_fit_note_error(fit, error_steps * fabs(fit->scale), outcome);
    fit->scale /= (double)fit->factor;
    fit->zero = round(fit->zero * (double)fit->factor);
}

void iso_fit_note_error(const IsoFit *fit, double error, IsoWriteOutcome *outcome)
{
    const IsoChannel *channel = fit->source->channel;
    gboolean is_voltage = iso_channel_is_voltage(channel);
    double shown = is_voltage ? error * 1000 : error;
    iso_write_outcome_note(outcome, _("The values of %s are rounded, by up to %.3g %s."),
                           fit->source->name, shown, is_voltage ? "µV" : channel->unit);
    if (!is_voltage)
        return;
    outcome->largest_error_uv = fmax(outcome->largest_error_uv, shown);
    /* That of an error spread evenly up to the largest. */
    outcome->rms_error_uv = outcome->largest_error_uv / sqrt(3);
}

gint32 iso_fit_apply(const IsoFit *fit, gint64 sample)
{
    gint64 shifted = (sample - fit->offset) * fit->factor;
    return fit->divisor == 1 ? shifted : llround((double)shifted / (double)fit->divisor);
}

gboolean iso_fit_read(const IsoFit *fit, const IsoStretch *stretch, gint64 first_frame,
                      gint64 frames, gint32 *out, GError **error)
{
    const IsoExcerptChannel *source = fit->source;
    gint64 first = iso_channel_sample_at(source->channel, stretch->start_us) +
                   first_frame * source->frame_samples;
    gint64 count = frames * source->frame_samples;
    if (!iso_channel_read(source->channel, first, count, out, error))
        return FALSE;
    const IsoFit local = *fit; /* which the compiler knows that `out` does not change */
    for (gint64 i = 0; i < count; i++)
        out[i] = out[i] == ISO_SAMPLE_INVALID ? local.invalid : iso_fit_apply(&local, out[i]);
    return TRUE;
}

gint64 iso_fits_count_frame_samples(const GArray *fits)
{
    gint64 samples = 0;
    for (guint i = 0; i < fits->len; i++)
        samples += g_array_index(fits, IsoFit, i).source->frame_samples;
    return samples;
}

gboolean iso_fits_read_frames(const GArray *fits, const IsoStretch *stretch, gint64 first_frame,
                              gint64 frames, gint32 *out, GError **error)
{
    gint64 stride = iso_fits_count_frame_samples(fits);
    g_autofree gint32 *samples = g_new(gint32, frames * stride);
    for (guint i = 0; i < fits->len; i++) {
        const IsoFit *fit = &g_array_index(fits, IsoFit, i);
        gint64 each = fit->source->frame_samples;
        if (!iso_fit_read(fit, stretch, first_frame, frames, samples, error))
            return FALSE;
        for (gint64 k = 0; k < each; k++, out++)
            for (gint64 frame = 0; frame < frames; frame++)
                out[frame * stride] = samples[frame * each + k];
    }
    return TRUE;
}
