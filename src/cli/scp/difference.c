#include "cli/scp/difference.h"

#define CHUNK_SAMPLES 65536
/* Equal values under two scales differ by the rounding of the arithmetic. */
#define SAME_SHARE 1e-12

static double to_value(const IsoChannel *channel, gint32 sample)
{
    return (sample - channel->zero) * channel->scale * (iso_channel_is_voltage(channel) ? 1000 : 1);
}

static void add_pair(IsoDifference *difference, double original, double other)
{
    double size = fabs(other - original);
    if (size > SAME_SHARE * (1 + fabs(original))) {
        difference->largest = fmax(difference->largest, size);
        difference->absolute_sum += size;
        difference->squared_sum += size * size;
    }
    /* Welford's update, which a large offset does not spoil. */
    double from_mean = original - difference->mean;
    difference->mean += from_mean / (double)++difference->count;
    difference->variation += from_mean * (original - difference->mean);
}

gboolean iso_difference_measure(IsoDifference *difference, const IsoChannel *original,
                                const IsoChannel *other, GError **error)
{
    *difference = (IsoDifference){0};
    g_autofree gint32 *ones = g_new(gint32, CHUNK_SAMPLES);
    g_autofree gint32 *others = g_new(gint32, CHUNK_SAMPLES);
    gint64 length = MAX(original->length, other->length);
    for (gint64 first = 0; first < length; first += CHUNK_SAMPLES) {
        gint64 count = MIN(CHUNK_SAMPLES, length - first);
        if (!iso_channel_read(original, first, count, ones, error) ||
            !iso_channel_read(other, first, count, others, error))
            return FALSE;
        for (gint64 i = 0; i < count; i++) {
            if (ones[i] != ISO_SAMPLE_INVALID && others[i] != ISO_SAMPLE_INVALID)
                add_pair(difference, to_value(original, ones[i]), to_value(other, others[i]));
            else if (ones[i] != others[i])
                difference->unmatched++;
        }
    }
    return TRUE;
}

void iso_difference_add(IsoDifference *total, const IsoDifference *lead)
{
    total->count += lead->count;
    total->unmatched += lead->unmatched;
    total->largest = fmax(total->largest, lead->largest);
    total->absolute_sum += lead->absolute_sum;
    total->squared_sum += lead->squared_sum;
    total->variation += lead->variation;
}

static double finite_or_nan(double value)
{
    return isfinite(value) ? value : NAN;
}

double iso_difference_mse(const IsoDifference *difference)
{
    return finite_or_nan(difference->squared_sum / (double)difference->count);
}

double iso_difference_prd_percent(const IsoDifference *difference)
{
    if (difference->count > 0 && difference->squared_sum == 0)
        return 0;
    return finite_or_nan(100 * sqrt(difference->squared_sum / difference->variation));
}

double iso_difference_snr_db(const IsoDifference *difference)
{
    return finite_or_nan(10 * log10(difference->variation / difference->squared_sum));
}
