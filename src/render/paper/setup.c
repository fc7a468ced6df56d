#include "render/paper/setup.h"

#include <glib/gi18n.h>

IsoPaperSetup iso_paper_setup_default(void)
{
    return (IsoPaperSetup){
        .speed_mm_s = ISO_STANDARD_SPEED_MM_S,
        .gain_mm_mv = ISO_STANDARD_GAIN_MM_MV,
        .overlays = ISO_OVERLAY_BEATS | ISO_OVERLAY_RR | ISO_OVERLAY_WAVES | ISO_OVERLAY_NOISE |
                    ISO_OVERLAY_MARKS,
    };
}

IsoLayoutKind iso_layout_from_key(const char *key)
{
    static const char *const keys[ISO_LAYOUT_COUNT] = {"3x4+1", "3x4+3", "6x2", "12x1"};
    IsoLayoutKind layout = 0;
    while (layout < ISO_LAYOUT_COUNT && g_strcmp0(keys[layout], key) != 0)
        layout++;
    return layout;
}

char *iso_paper_setup_describe(const IsoPaperSetup *setup)
{
    g_autofree char *filters = iso_display_filters_describe(&setup->filters);
    /* Translators: paper speed, gain, and the filters in use. */
    return g_strdup_printf(_("%.3g mm/s · %g mm/mV · %s"), setup->speed_mm_s, setup->gain_mm_mv,
                           filters);
}
