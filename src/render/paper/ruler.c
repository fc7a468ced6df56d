/* The times along the foot of a sheet. */
#include <glib/gi18n.h>

#include "render/paper/overlay.h"

#define LABEL_SPACING_EM 7.0

static IsoTime choose_step_us(double shortest_s, gboolean in_seconds)
{
    static const double steps_s[] = {0.2, 1,   2,    5,    10,   30,    60,    120,
                                     300, 600, 1800, 3600, 7200, 21600, 43200, 86400};
    for (guint i = in_seconds ? 0 : 1; i < G_N_ELEMENTS(steps_s); i++) {
        if (steps_s[i] >= shortest_s)
            return iso_time_from_s(steps_s[i]);
    }
    double day_s = steps_s[G_N_ELEMENTS(steps_s) - 1];
    return iso_time_from_s(ceil(shortest_s / day_s) * day_s);
}

void iso_ruler_draw(const IsoCanvas *canvas)
{
    const IsoSheet *sheet = canvas->sheet;
    double em = canvas->view->em;
    gboolean in_seconds = sheet->record->duration_us <= ISO_LONGEST_RESTING_US;
    IsoTime step_us = choose_step_us(LABEL_SPACING_EM * em / sheet->setup.speed_mm_s, in_seconds);
    gint64 clock_us = 0;
    if (in_seconds || !iso_patient_get_clock(iso_record_get_patient(sheet->record), &clock_us))
        clock_us = 0;

    double top = canvas->body.y + canvas->body.height;
    IsoLabelStyle style = {.size = 0.85 * em, .colour = canvas->palette->dim_text};
    IsoTime first_us =
        (canvas->span.start_us + clock_us + step_us - 1) / step_us * step_us - clock_us;
    for (IsoTime time_us = first_us; time_us < canvas->span.end_us; time_us += step_us) {
        double x = iso_sheet_x_at(sheet, time_us);
        iso_stroke_line(canvas->cr, x, top, x, top + em, canvas->hairline, style.colour);
        g_autofree char *text = in_seconds ? g_strdup_printf(_("%g s"), iso_time_to_s(time_us))
                                           : iso_record_format_time(sheet->record, time_us);
        double room = canvas->body.x + canvas->body.width - x - 0.3 * em;
        if (room > LABEL_SPACING_EM * em ||
            iso_label_measure(canvas->cr, &style, text).width < room)
            iso_label_draw(canvas->cr, x + 0.3 * em, top + 0.15 * em, &style, text);
    }
}
