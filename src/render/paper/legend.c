/* The words that say how a sheet is to be read. */
#include <glib/gi18n.h>

#include "render/paper/sheet.h"

char *iso_cell_describe_scale(const IsoSheet *sheet, const IsoCell *cell)
{
    if (!cell->channel->calibrated)
        return g_strdup(_("not calibrated"));
    if (!cell->true_scale && isfinite(cell->low))
        return g_strdup_printf(_("scaled to fit: %.5g to %.5g %s"), cell->low, cell->high,
                               cell->channel->unit);
    /* Inverting the −aVR of the Cabrera order gives plain aVR. */
    gboolean inverted = sheet->setup.inverted[cell->place.channel] && !cell->place.negated;
    return inverted ? g_strdup(_("inverted")) : NULL;
}

static void append_recording_filters(GString *legend, const IsoRecord *record)
{
    const IsoPatient *patient = iso_record_get_patient(record);
    double high_pass_hz = iso_patient_get_number(patient, ISO_FIELD_HIGH_PASS_HZ);
    double low_pass_hz = iso_patient_get_number(patient, ISO_FIELD_LOW_PASS_HZ);
    if (low_pass_hz > 0 && high_pass_hz >= 0) {
        g_string_append(legend, " · ");
        g_string_append_printf(legend, _("Recorded at %g–%g Hz"), high_pass_hz, low_pass_hz);
    }
    if (record->lossy)
        g_string_append_printf(legend, " · %s", _("Lossy compression"));
}

static void append_hidden_leads(GString *legend, const IsoSheet *sheet)
{
    g_autoptr(GString) names = g_string_new(NULL);
    for (guint i = 0; i < sheet->record->channels->len; i++) {
        if (sheet->setup.hidden[i])
            g_string_append_printf(names, names->len > 0 ? ", %s" : "%s",
                                   iso_channel_label(iso_record_get_channel(sheet->record, i)));
    }
    if (names->len > 0) {
        g_string_append(legend, " · ");
        g_string_append_printf(legend, _("Hidden: %s"), names->str);
    }
}

static char *describe_paper(const IsoSheet *sheet)
{
    gboolean any_true_scale = FALSE;
    for (guint i = 0; i < sheet->cells->len; i++)
        any_true_scale |= g_array_index(sheet->cells, IsoCell, i).true_scale;
    if (any_true_scale)
        return iso_paper_setup_describe(&sheet->setup);

    g_autofree char *filters = iso_display_filters_describe(&sheet->setup.filters);
    return g_strdup_printf(_("%.3g mm/s · No voltage scale · %s"), sheet->setup.speed_mm_s,
                           filters);
}

char *iso_sheet_describe(const IsoSheet *sheet, gboolean with_hidden_leads)
{
    g_autofree char *paper = describe_paper(sheet);
    GString *legend = g_string_new(paper);
    append_recording_filters(legend, sheet->record);
    if (with_hidden_leads)
        append_hidden_leads(legend, sheet);
    return g_string_free(legend, FALSE);
}
