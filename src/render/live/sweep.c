#include "render/live/sweep.h"

#include <glib/gi18n.h>

#include "render/paper/grid.h"
#include "render/paper/label.h"
#include "render/paper/trace.h"

#define GAIN_MM_MV 10.0
#define MARGIN_MM 10.0 /* holds the calibration pulses */
#define TEXT_MM 3.2
#define BAND_MM 6.0 /* of the letters above and the legend below */
#define BLANK_MM 5.0
#define LOWEST_ROW_MM 22.0
/* The share by which a lead's level follows its median in one frame. */
#define STEADYING 0.03

typedef struct {
    double rate_hz;
    gint64 period; /* samples across the paper */
    gint64 oldest; /* the first sample that shows */
    gint64 end;
    double left;
} Geometry;

static double x_of(const Geometry *geometry, gint64 sample)
{
    return geometry->left +
           (double)(sample % geometry->period) / geometry->rate_hz * ISO_SWEEP_SPEED_MM_S;
}

static double fitting_gain(const float *values, gint64 count, double level, double height)
{
    double reach = 0;
    for (gint64 i = 0; i < count; i++)
        reach = fmax(reach, fabs(values[i] - level));
    /* Powers of two, so that the size does not breathe with every beat. */
    return reach > 0 ? height / 2 / exp2(ceil(log2(reach))) : 1;
}

static void draw_lead(cairo_t *cr, const IsoPalette *palette, const IsoSweep *sweep, guint lead,
                      const Geometry *geometry, cairo_rectangle_t row)
{
    const IsoChannel *channel = sweep->leads[lead];
    const float *values = sweep->values + lead * sweep->count + (geometry->oldest - sweep->first);
    gint64 count = geometry->end - geometry->oldest;
    double median = iso_trace_find_centre(values, count);
    gboolean voltage = iso_channel_is_voltage(channel);
    double gain = voltage ? GAIN_MM_MV : fitting_gain(values, count, median, row.height);
    double *level = &sweep->levels[lead];
    *level = fabs(median - *level) * gain < row.height / 2 ? *level + STEADYING * (median - *level)
                                                           : median;
    double middle = row.y + 0.6 * row.height;

    for (gint64 from = geometry->oldest, to; from < geometry->end; from = to) {
        to = MIN(geometry->end, (from / geometry->period + 1) * geometry->period);
        const IsoTrace trace = {values + (from - geometry->oldest),
                                to - from,
                                x_of(geometry, from),
                                ISO_SWEEP_SPEED_MM_S / geometry->rate_hz,
                                middle + *level * gain,
                                gain,
                                1.4 * ISO_TRACE_LINE_MM,
                                palette->trace};
        iso_trace_draw(cr, &trace);
    }
    if (voltage)
        iso_calibration_pulse_draw(cr, palette->trace, row.x + 1.5, middle, 5, gain,
                                   ISO_TRACE_LINE_MM);
    IsoLabelStyle style = {TEXT_MM, palette->text, .bold = TRUE, .backing = palette->paper};
    cairo_rectangle_t name =
        iso_label_draw(cr, geometry->left, row.y + 1, &style, iso_channel_label(channel));
    style.colour = palette->warning;
    if (!voltage)
        iso_label_draw(cr, name.x + name.width + 2, name.y, &style, _("not calibrated"));
}

static guint count_rows(const IsoSweep *sweep, double height_mm)
{
    return MIN(sweep->lead_count, (guint)fmax((height_mm - 2 * BAND_MM) / LOWEST_ROW_MM, 1));
}

char *iso_sweep_describe_hidden(const IsoSweep *sweep, double height_mm)
{
    guint rows = count_rows(sweep, height_mm);
    if (rows >= sweep->sent_count)
        return NULL;
    guint hidden = sweep->sent_count - rows;
    return g_strdup_printf(ngettext("%u more lead is recorded but not shown",
                                    "%u more leads are recorded but not shown", hidden),
                           hidden);
}

void iso_sweep_draw(cairo_t *cr, const IsoPalette *palette, const IsoSweep *sweep,
                    cairo_rectangle_t area)
{
    cairo_rectangle_t paper = {area.x, area.y + BAND_MM, area.width, area.height - 2 * BAND_MM};
    iso_fill_rectangle(cr, area, palette->paper);
    iso_grid_draw(cr, palette, paper, area.x + MARGIN_MM, paper.y);
    if (sweep->lead_count == 0 || area.width < 3 * MARGIN_MM)
        return;
    Geometry geometry = {.rate_hz = sweep->leads[0]->rate_hz,
                         .end = sweep->first + sweep->count,
                         .left = area.x + MARGIN_MM};
    double samples_per_mm = geometry.rate_hz / ISO_SWEEP_SPEED_MM_S;
    geometry.period = MAX((gint64)((area.width - MARGIN_MM) * samples_per_mm), 1);
    geometry.oldest =
        MAX(sweep->first, geometry.end - geometry.period + (gint64)(BLANK_MM * samples_per_mm));

    guint rows = count_rows(sweep, area.height);
    for (guint i = 0; i < rows; i++)
        draw_lead(cr, palette, sweep, i, &geometry,
                  (cairo_rectangle_t){paper.x, paper.y + i * paper.height / rows, paper.width,
                                      paper.height / rows});
    for (guint i = 0; i < sweep->beats->len; i++) {
        const IsoBeat *beat = &g_array_index(sweep->beats, IsoBeat, i);
        gint64 sample = iso_channel_sample_at(sweep->leads[0], beat->time_us);
        const IsoLabelStyle style = {TEXT_MM, iso_palette_beat(palette, beat->label),
                                     ISO_ALIGN_CENTRE, beat->label != ISO_BEAT_NORMAL};
        if (sample >= geometry.oldest && sample < geometry.end)
            iso_label_printf(cr, x_of(&geometry, sample), area.y + 1, &style, "%c", beat->label);
    }
    g_autofree char *hidden = iso_sweep_describe_hidden(sweep, area.height);
    g_autofree char *legend = g_strjoin(" · ", _("25 mm/s · 10 mm/mV · Filters off"), hidden, NULL);
    iso_label_draw(cr, area.x + 2, paper.y + paper.height + 1,
                   &(IsoLabelStyle){TEXT_MM, palette->text}, legend);
}
