/* A window of a pulse channel, thinned out and filtered. NaN marks invalid samples. */
#pragma once

#include "record/channel.h"

typedef struct {
    double rate_hz;
    double start_s; /* the time of the first value */
    int length;
    float *level;     /* low-passed, as the channel has it */
    float *shape;     /* the same without its slow drift, turned so that a pulse rises */
    float *band;      /* 0.5 to 5 Hz and turned likewise: where pulses are sought */
    float resolution; /* one step of the channel's samples */
} IsoPulseWave;

/* `inverted`: the channel falls with each pulse. */
gboolean iso_pulse_wave_read(IsoPulseWave *wave, const IsoChannel *channel, IsoSignalKind kind,
                             gboolean inverted, IsoSpan span, GError **error);
void iso_pulse_wave_clear(IsoPulseWave *wave);

/* The skewness of the slope: positive where rises are steeper than falls, as in a pulse. */
double iso_pulse_wave_skewness(const IsoPulseWave *wave);

static inline int iso_pulse_wave_samples(const IsoPulseWave *wave, double seconds)
{
    return (int)lround(seconds * wave->rate_hz);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(IsoPulseWave, iso_pulse_wave_clear)
