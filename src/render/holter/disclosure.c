#include "render/holter/disclosure.h"

#include <glib/gi18n.h>

#include "analysis/filters/display.h"
#include "base/error.h"
#include "base/order.h"
#include "render/paper/trace.h"

#define TIMES_EM 5.2
#define LEGEND_EM 1.5
/* An ectopic beat is coloured from this long before its time to this long after. */
#define BEFORE_BEAT_US (120 * ISO_MILLISECOND)
#define AFTER_BEAT_US (250 * ISO_MILLISECOND)
/* A smaller signal is not enlarged any further, or a page of asystole would look like fibrillation.
 */
#define LEAST_HEIGHT_MV 0.5
/* Room for a tall beat, without letting an artefact blot out the rows around it. */
#define SPILL_ROWS 0.5

static cairo_rectangle_t get_body(const IsoChartFrame *frame)
{
    cairo_rectangle_t area = frame->area;
    double em = frame->em;
    return (cairo_rectangle_t){area.x + TIMES_EM * em, area.y + em / 2,
                               MAX(area.width - (TIMES_EM + 0.8) * em, em),
                               MAX(area.height - (LEGEND_EM + 0.5) * em, em)};
}

static IsoSpan get_row_span(const IsoDisclosure *page, int row)
{
    return (IsoSpan){page->start_us + row * page->row_us,
                     page->start_us + (row + 1) * page->row_us};
}

IsoTime iso_disclosure_time_at(const IsoChartFrame *frame, const IsoDisclosure *page, double x,
                               double y)
{
    cairo_rectangle_t body = get_body(frame);
    int row = (int)CLAMP((y - body.y) / body.height * page->rows, 0, page->rows - 1);
    double share = CLAMP((x - body.x) / body.width, 0, 1);
    return get_row_span(page, row).start_us + (IsoTime)(share * (double)(page->row_us - 1));
}

cairo_rectangle_t iso_disclosure_locate(const IsoChartFrame *frame, const IsoDisclosure *page,
                                        int row, IsoSpan span)
{
    cairo_rectangle_t body = get_body(frame);
    IsoTime start_us = get_row_span(page, row).start_us;
    double from = CLAMP((double)(span.start_us - start_us) / (double)page->row_us, 0, 1);
    double to = CLAMP((double)(span.end_us - start_us) / (double)page->row_us, from, 1);
    double pitch = body.height / page->rows;
    return (cairo_rectangle_t){body.x + from * body.width, body.y + row * pitch,
                               (to - from) * body.width, pitch};
}

/* The median range of two-second pieces, which a few artefacts do not sway. */
static double find_beat_height(const float *values, gint64 count, double rate_hz)
{
    gint64 piece = MAX(1, llround(2 * rate_hz));
    g_autoptr(GArray) ranges = g_array_new(FALSE, FALSE, sizeof(float));

    for (gint64 first = 0; first + piece <= count; first += piece) {
        float low = INFINITY;
        float high = -INFINITY;
        for (gint64 i = first; i < first + piece; i++) {
            low = values[i] < low ? values[i] : low;
            high = values[i] > high ? values[i] : high;
        }
        float range = high - low;
        if (range > 0)
            g_array_append_val(ranges, range);
    }
    iso_floats_sort((float *)ranges->data, ranges->len);
    return ranges->len > 0 ? g_array_index(ranges, float, ranges->len / 2) : 1;
}

typedef struct {
    cairo_t *cr;
    const IsoChartFrame *frame;
    const IsoHolter *holter;
    const IsoDisclosure *page;
    const IsoChannel *channel;
    const float *values;
    gint64 first; /* the sample of values[0] */
    double gain;
} Drawing;

static void draw_piece(const Drawing *drawing, int row, IsoSpan span, IsoColour colour)
{
    IsoSpan whole = get_row_span(drawing->page, row);
    cairo_rectangle_t place = iso_disclosure_locate(drawing->frame, drawing->page, row, span);
    gint64 first = iso_channel_sample_at(drawing->channel, MAX(span.start_us, whole.start_us));
    gint64 last = iso_channel_sample_at(drawing->channel, MIN(span.end_us, whole.end_us));
    if (last <= first)
        return;

    IsoTrace trace = {
        .values = drawing->values + (first - drawing->first),
        .count = last - first + 1,
        .x = place.x,
        .step = place.width / (double)(last - first),
        .baseline = place.y + 0.6 * place.height,
        .gain = drawing->gain,
        .line_width = 0.075 * drawing->frame->em,
        .colour = colour,
    };
    iso_trace_draw(drawing->cr, &trace);
}

static void shade_row(const Drawing *drawing, int row)
{
    const IsoPalette *palette = drawing->frame->palette;
    const GArray *episodes = drawing->holter->episodes;
    IsoSpan span = get_row_span(drawing->page, row);

    for (guint i = 0; i < episodes->len; i++) {
        const IsoEpisode *episode = &g_array_index(episodes, IsoEpisode, i);
        if (episode->span.end_us <= span.start_us || episode->span.start_us >= span.end_us ||
            episode->verdict == ISO_VERDICT_REJECTED)
            continue;
        cairo_rectangle_t place =
            iso_disclosure_locate(drawing->frame, drawing->page, row, episode->span);
        if (episode->kind == ISO_EPISODE_NOISE)
            iso_fill_rectangle(drawing->cr, place, palette->shade);
        else if (episode->kind == ISO_EPISODE_AF)
            iso_fill_rectangle(drawing->cr, place,
                               iso_colour_fade(iso_palette_beat(palette, ISO_BEAT_FUSION), 0.1));
        else if (episode->kind == ISO_EPISODE_PAUSE || episode->kind == ISO_EPISODE_NO_BEATS)
            iso_fill_rectangle(drawing->cr, place, iso_colour_fade(palette->warning, 0.2));
    }
}

static void draw_row(const Drawing *drawing, int row)
{
    const IsoRrSeries *intervals = &drawing->holter->intervals;
    const IsoPalette *palette = drawing->frame->palette;
    IsoSpan span = get_row_span(drawing->page, row);
    IsoTime drawn_us = span.start_us;
    cairo_rectangle_t place = iso_disclosure_locate(drawing->frame, drawing->page, row, span);

    cairo_save(drawing->cr);
    cairo_rectangle(drawing->cr, place.x, place.y - SPILL_ROWS * place.height, place.width,
                    (1 + 2 * SPILL_ROWS) * place.height);
    cairo_clip(drawing->cr);
    for (guint i = iso_beats_lower_bound(intervals->rhythm.beats, span.start_us - AFTER_BEAT_US);
         i < intervals->count && intervals->beats[i].time_us < span.end_us + BEFORE_BEAT_US; i++) {
        const IsoBeat *beat = &intervals->beats[i];
        if (beat->label == ISO_BEAT_NORMAL)
            continue;
        IsoSpan coloured = {MAX(drawn_us, beat->time_us - BEFORE_BEAT_US),
                            beat->time_us + AFTER_BEAT_US};
        draw_piece(drawing, row, (IsoSpan){drawn_us, coloured.start_us}, palette->trace);
        draw_piece(drawing, row, coloured, iso_palette_beat(palette, beat->label));
        drawn_us = coloured.end_us;
    }
    draw_piece(drawing, row, (IsoSpan){drawn_us, span.end_us}, palette->trace);
    cairo_restore(drawing->cr);
}

static void draw_legend(const Drawing *drawing, const IsoDisplayFilters *filters)
{
    const IsoChartFrame *frame = drawing->frame;
    cairo_rectangle_t body = get_body(frame);
    IsoLabelStyle style = {0.85 * frame->em, frame->palette->dim_text, .max_width = body.width,
                           .max_lines = 1};
    g_autofree char *filtered = iso_display_filters_describe(filters);

    iso_label_printf(drawing->cr, body.x, body.y + body.height + 0.25 * frame->em, &style,
                     _("%s · %.0f s in a row · Scaled to fit · %s"),
                     iso_channel_label(drawing->channel), iso_time_to_s(drawing->page->row_us),
                     filtered);
}

gboolean iso_disclosure_draw(cairo_t *cr, const IsoChartFrame *frame, const IsoHolter *holter,
                             const IsoDisclosure *page, GError **error)
{
    const IsoRecord *record = holter->record;
    const IsoChannel *channel = iso_record_get_channel(record, page->channel);
    IsoDisplayFilters filters = {.baseline = TRUE};
    IsoFilter filter = iso_display_filters_design(&filters, channel->rate_hz);
    gint64 first = iso_channel_sample_at(channel, page->start_us);
    gint64 count =
        iso_channel_sample_at(channel, get_row_span(page, page->rows).start_us) - first + 1;
    g_autofree float *values = g_try_new(float, count);
    if (!values)
        return iso_fail(error, ISO_ERROR_LIMIT, _("This page has too many samples to show."));
    if (!iso_filter_read(&filter, channel, first, count, values, error))
        return FALSE;

    cairo_rectangle_t body = get_body(frame);
    double pitch = body.height / page->rows;
    double height = fmax(find_beat_height(values, count, channel->rate_hz),
                         iso_channel_is_voltage(channel) ? LEAST_HEIGHT_MV : 0);
    Drawing drawing = {cr, frame, holter, page, channel, values, first, 0.8 * pitch / height};
    IsoLabelStyle style = {0.85 * frame->em, frame->palette->dim_text, ISO_ALIGN_RIGHT,
                           .middle = TRUE};
    int labelled_every = (int)ceil(1.1 * frame->em / pitch);

    for (int row = 0; row < page->rows; row++) {
        IsoTime start_us = get_row_span(page, row).start_us;
        if (start_us >= record->duration_us)
            break;
        shade_row(&drawing, row);
        draw_row(&drawing, row);
        if (row % labelled_every == 0) {
            g_autofree char *time = iso_record_format_time(record, start_us);
            iso_label_draw(cr, body.x - frame->em / 2, body.y + (row + 0.6) * pitch, &style, time);
        }
    }
    draw_legend(&drawing, &filters);
    return TRUE;
}
