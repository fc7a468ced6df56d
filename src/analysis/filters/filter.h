/* Recursive filters as cascades of second-order sections. NaN marks an invalid sample: it stays
 * NaN, and each valid stretch is filtered by itself. */
#pragma once

#include "record/channel.h"

/* Room for a total order of 32. */
#define ISO_FILTER_MAX_SECTIONS 16

typedef struct {
    double b0, b1, b2, a1, a2;
} IsoBiquad;

/* A plain value. Zeroed, it passes everything. */
typedef struct {
    int count;
    IsoBiquad sections[ISO_FILTER_MAX_SECTIONS];
} IsoFilter;

/* Butterworth, 3 dB down at the cutoff in one pass and so 6 dB at zero phase. All three add
 * nothing and return FALSE when the frequency is not below half the rate. */
gboolean iso_filter_add_low_pass(IsoFilter *filter, int order, double cutoff_hz, double rate_hz);
gboolean iso_filter_add_high_pass(IsoFilter *filter, int order, double cutoff_hz, double rate_hz);
gboolean iso_filter_add_notch(IsoFilter *filter, double centre_hz, double width_hz, double rate_hz);

/* After this many samples a transient has fallen to a thousandth. */
gint64 iso_filter_settling_samples(const IsoFilter *filter);

/* What one pass remembers between blocks. Zeroed, it starts as if the first value had always
 * been there. */
typedef struct {
    gboolean running;
    double delays[ISO_FILTER_MAX_SECTIONS][2];
} IsoFilterState;

/* One causal pass, in place. */
void iso_filter_run(const IsoFilter *filter, IsoFilterState *state, float *values, gsize count);
/* Forwards and backwards, in place, so that no wave moves in time. */
void iso_filter_zero_phase(const IsoFilter *filter, float *values, gsize count);
/* iso_channel_read_values() at zero phase. It reads past both ends, so adjacent windows join. */
gboolean iso_filter_read(const IsoFilter *filter, const IsoChannel *channel, gint64 first,
                         gint64 count, float *out, GError **error);
