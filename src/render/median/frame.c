#include "render/median/frame.h"

#include "analysis/waves/landmarks.h"
#include "render/paper/grid.h"

#define DEFAULT_EM_MM 3.0
#define SLOWEST_MM_S 12.5
#define FASTEST_MM_S 400.0
#define LOWEST_MM_MV 1.25
#define HIGHEST_MM_MV 80.0

/* Shown before the P wave and after the T wave, and assumed for a wave that is missing. */
#define LEAD_IN_MS 40
#define LEAD_OUT_MS 60
#define USUAL_PR_MS 200
#define USUAL_QRS_MS 90
#define USUAL_QT_MS 440

static double bound_or(const double *bounds_ms, IsoBound bound, double fallback_ms)
{
    return bounds_ms && !isnan(bounds_ms[bound]) ? bounds_ms[bound] : fallback_ms;
}

static double find_qrs_onset_ms(const IsoMedianPlot *plot)
{
    double onset_ms = bound_or(plot->bounds_ms, ISO_BOUND_QRS_ONSET, NAN);
    return isnan(onset_ms) ? iso_find_qrs_centre_ms(plot->beat) - USUAL_QRS_MS / 2.0 : onset_ms;
}

static double find_other_shift_ms(const IsoMedianPlot *plot)
{
    double shift_ms = bound_or(plot->bounds_ms, ISO_BOUND_QRS_ONSET, NAN) -
                      bound_or(plot->other_bounds_ms, ISO_BOUND_QRS_ONSET, NAN);
    return isnan(shift_ms)
               ? iso_find_qrs_centre_ms(plot->beat) - iso_find_qrs_centre_ms(plot->other)
               : shift_ms;
}

static gboolean is_same_lead(const IsoMedianLead *a, const IsoMedianLead *b)
{
    return a->lead == ISO_LEAD_NONE ? g_str_equal(a->name, b->name) : a->lead == b->lead;
}

/* Recorders may give several channels one name; those are paired in their order. */
static const IsoMedianLead *find_counterpart(const IsoMedianPlot *plot, guint lead)
{
    const IsoMedianLead *own = &g_array_index(plot->beat->leads, IsoMedianLead, lead);
    guint namesakes_before = 0;
    for (guint i = 0; i < lead; i++)
        namesakes_before += is_same_lead(own, &g_array_index(plot->beat->leads, IsoMedianLead, i));
    for (guint i = 0; i < plot->other->leads->len; i++) {
        const IsoMedianLead *other = &g_array_index(plot->other->leads, IsoMedianLead, i);
        if (is_same_lead(own, other) && namesakes_before-- == 0)
            return other;
    }
    return NULL;
}

const float *iso_median_frame_other(const IsoMedianFrame *frame, const IsoMedianPlot *plot,
                                    guint lead, double *level_mv)
{
    const IsoMedianBeat *other = plot->other;
    if (!other || (plot->leads && !plot->leads[lead].calibrated))
        return NULL;
    const IsoMedianLead *match = find_counterpart(plot, lead);
    if (!match)
        return NULL;
    double onset_ms = find_qrs_onset_ms(plot) - frame->other_shift_ms;
    *level_mv = iso_find_level(match->values_mv, other->length, other->rate_hz, onset_ms);
    if (isnan(*level_mv))
        *level_mv = 0;
    return match->values_mv;
}

static void fit_time(IsoMedianFrame *frame, const IsoMedianPlot *plot)
{
    double onset_ms = find_qrs_onset_ms(plot);
    double from_ms = bound_or(plot->bounds_ms, ISO_BOUND_P_ONSET, onset_ms - USUAL_PR_MS);
    double to_ms = bound_or(plot->bounds_ms, ISO_BOUND_T_END, onset_ms + USUAL_QT_MS);
    if (plot->other) {
        const double *other_ms = plot->other_bounds_ms;
        from_ms = fmin(from_ms, bound_or(other_ms, ISO_BOUND_P_ONSET, NAN) + frame->other_shift_ms);
        to_ms = fmax(to_ms, bound_or(other_ms, ISO_BOUND_T_END, NAN) + frame->other_shift_ms);
    }
    from_ms -= LEAD_IN_MS;
    to_ms += LEAD_OUT_MS;

    frame->speed_mm_s = FASTEST_MM_S;
    while (frame->speed_mm_s > SLOWEST_MM_S &&
           (to_ms - from_ms) / 1000 * frame->speed_mm_s > frame->column_width)
        frame->speed_mm_s /= 2;
    frame->first_ms = (from_ms + to_ms - 1000 * frame->column_width / frame->speed_mm_s) / 2;
}

static void widen(const float *values, int length, double level_mv, double *above, double *below)
{
    for (int n = 0; values && n < length; n++) {
        *above = fmax(*above, values[n] - level_mv);
        *below = fmax(*below, level_mv - values[n]);
    }
}

/* Each row is as high as its leads need, and the room that is left is shared out. */
static void fit_rows(IsoMedianFrame *frame, const IsoMedianPlot *plot)
{
    double above_mv[ISO_MEDIAN_MOST_ROWS] = {0};
    double below_mv[ISO_MEDIAN_MOST_ROWS] = {0};
    for (guint lead = 0; lead < plot->beat->leads->len; lead++) {
        int row = (int)lead % frame->rows;
        double level_mv = 0;
        widen(g_array_index(plot->beat->leads, IsoMedianLead, lead).values_mv, plot->beat->length,
              0, &above_mv[row], &below_mv[row]);
        const float *other = iso_median_frame_other(frame, plot, lead, &level_mv);
        if (other)
            widen(other, plot->other->length, level_mv, &above_mv[row], &below_mv[row]);
    }
    double total_mv = 0;
    for (int row = 0; row < frame->rows; row++)
        total_mv += above_mv[row] + below_mv[row];

    double room = frame->traces.height - frame->rows * frame->em_mm;
    double gain = HIGHEST_MM_MV;
    while (gain > LOWEST_MM_MV && total_mv * gain > room)
        gain /= 2;
    frame->gain_mm_mv = ldexp(gain, plot->gain_steps);

    double spare = (frame->traces.height - total_mv * gain) / frame->rows;
    double top = frame->traces.y;
    for (int row = 0; row < frame->rows; row++) {
        double baseline = spare / 2 + above_mv[row] * gain + top - frame->traces.y;
        /* On a heavy line where the room allows it, else on a fine one. */
        double step = spare > ISO_GRID_MAJOR_MM ? ISO_GRID_MAJOR_MM : 1;
        frame->tops[row] = top;
        frame->baselines[row] = frame->traces.y + step * round(baseline / step);
        top += spare + (above_mv[row] + below_mv[row]) * gain;
    }
}

/* Three rows give twelve leads their usual places. */
static int count_rows(int leads)
{
    if (leads <= 3)
        return 1;
    if (leads == 4 || leads == 8)
        return 2;
    return leads <= 18 ? 3 : MIN((int)sqrt(leads), ISO_MEDIAN_MOST_ROWS);
}

IsoMedianFrame iso_median_frame_fit(const IsoMedianPlot *plot, cairo_rectangle_t area)
{
    int leads = plot->superimposed ? 1 : (int)MAX(plot->beat->leads->len, 1);
    IsoMedianFrame frame = {
        .em_mm = plot->em_mm > 0 ? plot->em_mm : DEFAULT_EM_MM,
        .rows = count_rows(leads),
        .other_shift_ms = plot->other ? find_other_shift_ms(plot) : 0,
    };
    double line = 1.8 * frame.em_mm;
    frame.traces = (cairo_rectangle_t){area.x, area.y + line, area.width, area.height - 2 * line};
    frame.columns = (leads + frame.rows - 1) / frame.rows;
    frame.column_width = fmax(area.width / frame.columns, 1);
    fit_time(&frame, plot);
    fit_rows(&frame, plot);
    return frame;
}

double iso_median_frame_x(const IsoMedianFrame *frame, int column, double time_ms)
{
    return frame->traces.x + column * frame->column_width +
           (time_ms - frame->first_ms) / 1000 * frame->speed_mm_s;
}

double iso_median_frame_ms(const IsoMedianFrame *frame, int column, double x)
{
    return (x - iso_median_frame_x(frame, column, 0)) / frame->speed_mm_s * 1000;
}

int iso_median_frame_column_at(const IsoMedianFrame *frame, double x)
{
    double column = floor((x - frame->traces.x) / frame->column_width);
    return (int)CLAMP(column, 0, frame->columns - 1);
}
