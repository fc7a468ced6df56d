/* What the channels of one synthetic record share: its options, its beats and its noise. */
#pragma once

#include "analysis/synth/synth.h"

#define ISO_SYNTH_BREATHING_HZ 0.25

typedef struct {
    IsoSynthOptions options;
    GArray *beats; /* IsoSynthBeat, from before the first sample to after the last */
} IsoSynthModel;

/* The options must be valid. */
IsoSynthModel *iso_synth_model_new(const IsoSynthOptions *options);
IsoSynthModel *iso_synth_model_ref(IsoSynthModel *model);
void iso_synth_model_unref(IsoSynthModel *model);

/* The index of the first beat at or after the time. */
guint iso_synth_model_find_beat(const IsoSynthModel *model, double time_s);
/* Nearly Gaussian with unit variance; the same for a sample however it is read. */
double iso_synth_model_noise(const IsoSynthModel *model, guint stream, gint64 sample);
gboolean iso_synth_is_in_af(const IsoSynthOptions *options, double time_s);
/* The tissue's impedance without its pulse, as a share of the resting value. */
double iso_synth_tissue_level(double time_s);

/* One hump, of which all waves are built. It is zero outside its bounds. */
typedef struct {
    double start_s;
    double peak_s;
    double end_s;
    double height;
    double abruptness; /* from 0, leaving the baseline smoothly, to 1, at a corner */
} IsoSynthLobe;

/* `out` holds the `length` samples from `first`. */
void iso_synth_lobe_add(const IsoSynthLobe *lobe, double rate_hz, gint64 first, gint64 length,
                        double *out);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(IsoSynthModel, iso_synth_model_unref)
