#include "render/holter/template-card.h"

#include <glib/gi18n.h>

#include "render/paper/trace.h"

#define SUPERIMPOSED 24
/* A smaller beat is not enlarged any further, so that noise does not pass for a QRS. */
#define LEAST_RANGE_MV 1.5

static void draw_lead(cairo_t *cr, const IsoChartFrame *frame, const IsoChannel *channel,
                      const IsoShapes *shapes, guint lead, IsoColour colour)
{
    cairo_rectangle_t area = frame->area;
    const float *median = shapes->median.points[lead];
    gboolean is_voltage = iso_channel_is_voltage(channel);
    double low = 0;
    double high = 0;
    for (int i = 0; i < ISO_SHAPE_POINTS; i++) {
        low = fmin(low, median[i]);
        high = fmax(high, median[i]);
    }

    double gain = area.height / fmax(1.2 * (high - low), is_voltage ? LEAST_RANGE_MV : G_MINFLOAT);
    IsoTrace trace = {
        .count = ISO_SHAPE_POINTS,
        .x = area.x,
        .step = area.width / (ISO_SHAPE_POINTS - 1),
        .baseline = area.y + area.height / 2 + gain * (high + low) / 2,
        .gain = gain,
        .line_width = 0.07 * frame->em,
        .colour = iso_colour_fade(colour, fmax(0.25, 1.0 / shapes->count)),
    };
    for (guint beat = 0; beat < shapes->count; beat++) {
        trace.values = shapes->beats[beat].points[lead];
        iso_trace_draw(cr, &trace);
    }
    trace.values = median;
    trace.line_width = 0.1 * frame->em;
    trace.colour = frame->palette->trace;
    iso_trace_draw(cr, &trace);

    IsoLabelStyle style = {0.75 * frame->em, frame->palette->dim_text, .max_width = area.width / 2,
                           .max_lines = 1, .backing = iso_colour_fade(frame->palette->paper, 0.8)};
    iso_label_draw(cr, area.x, area.y, &style, iso_channel_label(channel));
    /* Each card has its own scale, so it says how high the beat is. */
    style.align = ISO_ALIGN_RIGHT;
    style.max_width = 0;
    if (is_voltage && high > low)
        iso_label_printf(cr, area.x + area.width, area.y, &style, _("%.1f mV"), high - low);
}

gboolean iso_template_card_draw(cairo_t *cr, const IsoChartFrame *frame, const IsoRecord *record,
                                const IsoTemplate *source, GError **error)
{
    g_autofree IsoShapes *shapes = iso_shapes_read(record, source, SUPERIMPOSED, error);
    if (!shapes)
        return FALSE;

    double em = frame->em;
    double left = frame->area.x + 0.4 * em;
    double width = frame->area.width - 0.8 * em;
    double top = frame->area.y + 1.7 * em;
    double height = frame->area.height - 2 * em;
    IsoColour colour = iso_palette_beat(frame->palette, source->label);
    IsoLabelStyle name_style = {em, colour, .bold = TRUE};
    IsoLabelStyle count_style = {em, frame->palette->text, ISO_ALIGN_RIGHT};
    g_autofree char *name = iso_template_format_name(source);

    iso_label_draw(cr, left, frame->area.y + 0.25 * em, &name_style, name);
    iso_label_printf(cr, left + width, frame->area.y + 0.25 * em, &count_style, "%u",
                     source->beats->len);
    if (shapes->lead_count == 0) {
        IsoLabelStyle style = {0.9 * em, frame->palette->dim_text, ISO_ALIGN_CENTRE,
                               .middle = TRUE};
        iso_label_draw(cr, left + width / 2, top + height / 2, &style, _("No signal"));
    }

    cairo_save(cr);
    cairo_rectangle(cr, left, top, width, height);
    cairo_clip(cr);
    for (guint lead = 0; lead < shapes->lead_count; lead++) {
        double share = height / shapes->lead_count;
        IsoChartFrame row = {frame->palette, {left, top + lead * share, width, share}, em};
        draw_lead(cr, &row, iso_record_get_channel(record, shapes->channels[lead]), shapes, lead,
                  colour);
    }
    cairo_restore(cr);
    return TRUE;
}
