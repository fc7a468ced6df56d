#include "analysis/waves/chances.h"

#include "analysis/waves/network.h"
#include "analysis/waves/series.h"

G_STATIC_ASSERT(ISO_FRAME_MS == 1000 * ISO_NETWORK_FRAME / (int)ISO_WAVELET_RATE_HZ);

static GArray *list_live_leads(const IsoClip *clip)
{
    GArray *live = g_array_new(FALSE, FALSE, sizeof(guint));
    for (guint lead = 0; lead < clip->lead_count; lead++) {
        if (iso_series_range(iso_clip_lead(clip, lead), clip->length, 0, G_MAXINT) > 0)
            g_array_append_val(live, lead);
    }
    return live;
}

static void read_lead(IsoChances *chances, const IsoActivations *activations, int index, guint lead)
{
    for (int frame = 0; frame < chances->frames; frame++) {
        float own[ISO_NETWORK_CLASSES];
        float global[ISO_NETWORK_CLASSES];
        iso_network_read(activations, index, frame, ISO_NETWORK_HEAD_LEAD, own);
        iso_network_read(activations, index, frame, ISO_NETWORK_HEAD_GLOBAL, global);
        for (int kind = 0; kind < ISO_WAVE_KIND_COUNT; kind++) {
            iso_chances_of(chances, lead, kind)[frame] = own[kind];
            iso_chances_of(chances, chances->lead_count, kind)[frame] +=
                global[kind] / (float)activations->lead_count;
        }
    }
}

IsoChances *iso_chances_new(const IsoClip *clip)
{
    double step = clip->rate_hz / ISO_WAVELET_RATE_HZ;
    int length = (int)(clip->length / step);
    IsoChances *chances = g_new(IsoChances, 1);
    chances->frames = MAX(length / ISO_NETWORK_FRAME, 1);
    chances->lead_count = clip->lead_count;
    chances->start_us = iso_clip_time(clip, -step / 2);
    chances->values =
        g_new0(float, (gsize)(clip->lead_count + 1) * ISO_WAVE_KIND_COUNT * chances->frames);
    g_autoptr(GArray) live = list_live_leads(clip);
    if (live->len == 0 || length < ISO_NETWORK_FRAME)
        return chances;

    g_autoptr(IsoActivations) activations = iso_activations_new((int)live->len, length, FALSE);
    g_autofree float *values = g_new(float, length);
    for (int i = 0; i < activations->lead_count; i++) {
        iso_series_resample(iso_clip_lead(clip, g_array_index(live, guint, i)), clip->length, 0,
                            step, values, length);
        iso_series_bridge(values, length);
        iso_wavelet_transform(values, length, 1, iso_tensor_lead(&activations->tensors[0], i));
    }
    iso_network_run(iso_network_fitted_weights(), activations);
    for (int i = 0; i < activations->lead_count; i++)
        read_lead(chances, activations, i, g_array_index(live, guint, i));
    return chances;
}

void iso_chances_free(IsoChances *chances)
{
    g_free(chances->values);
    g_free(chances);
}
