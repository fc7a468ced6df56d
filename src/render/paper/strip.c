#include "render/paper/strip.h"

#include <string.h>

#include "render/paper/trace.h"

#define DEFAULT_LEADS 2

static void show_best_leads(IsoPaperSetup *setup, const IsoRecord *record, guint wanted)
{
    static const IsoLead preferred[] = {ISO_LEAD_II, ISO_LEAD_V1, ISO_LEAD_V5};
    g_autoptr(GArray) candidates = iso_record_list_ecg_channels(record);
    /* A record without an ECG shows whatever it has. */
    gboolean has_ecg = candidates->len > 0;
    for (guint i = 0; !has_ecg && i < record->channels->len; i++)
        g_array_append_val(candidates, i);
    if (iso_layout_has_twelve_leads(record)) {
        for (guint i = G_N_ELEMENTS(preferred); i > 0; i--) {
            int channel = iso_record_find_lead(record, preferred[i - 1]);
            if (channel >= 0)
                g_array_prepend_val(candidates, channel);
        }
    }

    memset(setup->hidden, TRUE, sizeof setup->hidden);
    for (guint i = 0; i < candidates->len && wanted > 0; i++) {
        guint8 *hidden = &setup->hidden[g_array_index(candidates, guint, i)];
        wanted -= *hidden;
        *hidden = FALSE;
    }
}

static double get_speed_mm_s(const IsoPaperStrip *strip)
{
    return strip->speed_mm_s > 0 ? strip->speed_mm_s : ISO_STANDARD_SPEED_MM_S;
}

static double get_em_mm(const IsoPaperStrip *strip)
{
    return strip->em_mm > 0 ? strip->em_mm : ISO_PRINT_EM_MM;
}

IsoTime iso_paper_strip_get_duration(const IsoPaperStrip *strip, double width_mm)
{
    IsoMargins margins = iso_sheet_get_margins(get_em_mm(strip), FALSE);
    return iso_time_from_s(fmax(0, width_mm - margins.left) / get_speed_mm_s(strip));
}

gboolean iso_paper_strip_draw(cairo_t *cr, const IsoPalette *palette, const IsoPaperStrip *strip,
                              cairo_rectangle_t area, GError **error)
{
    IsoPaperSetup setup = iso_paper_setup_default();
    setup.layout = ISO_LAYOUT_STACKED;
    setup.speed_mm_s = get_speed_mm_s(strip);
    if (strip->gain_mm_mv > 0)
        setup.gain_mm_mv = strip->gain_mm_mv;
    setup.filters = strip->filters;
    setup.overlays &= ~strip->omitted;
    show_best_leads(&setup, strip->record, strip->max_leads > 0 ? strip->max_leads : DEFAULT_LEADS);

    gboolean printed = palette == iso_palette_get(ISO_THEME_PRINT);
    IsoSheetView view = {
        .palette = palette,
        .area = area,
        .em = get_em_mm(strip),
        .line_width = fmax(ISO_TRACE_LINE_MM, printed ? 0 : 1.2 * iso_device_unit(cr)),
        .excerpt = TRUE,
        .rhythm = strip->rhythm,
    };
    IsoTime start_us = MAX(0, strip->start_us);
    IsoSheetRequest request = {
        .setup = &setup,
        .span = {start_us, start_us + iso_paper_strip_get_duration(strip, area.width)},
        .height_mm = iso_sheet_view_get_body(&view).height,
    };
    g_autoptr(IsoSheet) sheet = iso_sheet_new(strip->record, &request, error);
    if (!sheet)
        return FALSE;
    iso_sheet_draw_in(cr, sheet, &view, area);
    return TRUE;
}
