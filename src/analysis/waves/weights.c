#include "analysis/waves/network.h"

static const gint16 steps[] = {
#include "../../../data/weights/waves.inc"
};

const float *iso_network_fitted_weights(void)
{
    static float weights[G_N_ELEMENTS(steps)];
    static gsize ready;
    if (g_once_init_enter(&ready)) {
        g_assert(iso_network_count_weights() == G_N_ELEMENTS(steps));
        for (gsize i = 0; i < G_N_ELEMENTS(steps); i++)
            weights[i] = (float)steps[i] * ISO_NETWORK_WEIGHT_STEP;
        g_once_init_leave(&ready, 1);
    }
    return weights;
}
