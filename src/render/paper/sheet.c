#include "render/paper/sheet.h"

#include "render/paper/grid.h"
#include "render/paper/trace.h"

/* As many samples of a channel as can be read and filtered within a frame. */
#define QUICK_SAMPLES (1 << 17)
/* So short a span is read even at an audio rate, since it may be magnified. */
#define SHORT_SPAN_US (30 * ISO_SECOND)
#define MAX_SAMPLES (1 << 22)
/* R waves are taller than S waves are deep in most leads, so the baseline lies low in its row. */
#define BASELINE_IN_ROW 0.56
#define FITTED_SHARE_OF_ROW 0.6
/* Rows at least this high can spare the room to put their baselines on heavy lines. */
#define MIN_ALIGNED_PITCH_MM 24
#define MAX_HEADROOM_SHARE 0.1
#define MAX_OTHER_PITCH_MM 18.0

static gboolean may_be_ecg(const IsoChannel *channel)
{
    return channel->kind == ISO_SIGNAL_ECG || channel->kind == ISO_SIGNAL_UNKNOWN;
}

static gboolean needs_envelope(const IsoCell *cell, const IsoSheetRequest *request)
{
    IsoTime length_us = cell->span.end_us - cell->span.start_us;
    double samples = iso_time_to_s(length_us) * cell->channel->rate_hz;
    gboolean hurried = request->envelopes || request->may_not_wait;
    return samples > (hurried && length_us > SHORT_SPAN_US ? QUICK_SAMPLES : MAX_SAMPLES);
}

static gboolean read_samples(IsoCell *cell, const IsoDisplayFilters *filters, GError **error)
{
    const IsoChannel *channel = cell->channel;
    gint64 first = MAX(0, iso_channel_sample_at(channel, cell->span.start_us) - 1);
    gint64 end = MIN(channel->length, iso_channel_sample_at(channel, cell->span.end_us) + 2);
    if (first >= end)
        return TRUE;

    IsoFilter filter = {0};
    if (may_be_ecg(channel))
        filter = iso_display_filters_design(filters, channel->rate_hz);
    cell->samples = g_new(float, end - first);
    cell->series = (IsoSeries){cell->samples, (gsize)(end - first),
                               (double)first / channel->rate_hz, 1 / channel->rate_hz};
    return iso_filter_read(&filter, channel, first, end - first, cell->samples, error);
}

static void fit_to_row(IsoCell *cell, double height_mm)
{
    cell->low = cell->high = NAN;
    for (gsize i = 0; i < cell->series.count; i++) {
        cell->low = fmin(cell->low, cell->series.values[i]);
        cell->high = fmax(cell->high, cell->series.values[i]);
    }
    cell->centre = isfinite(cell->low + cell->high) ? (cell->low + cell->high) / 2 : 0;
    cell->mm_per_unit = cell->high > cell->low ? height_mm / (cell->high - cell->low) : 1;
}

static void choose_scale(const IsoSheet *sheet, IsoCell *cell)
{
    const IsoPaperSetup *setup = &sheet->setup;
    cell->true_scale = iso_channel_is_voltage(cell->channel) && may_be_ecg(cell->channel);
    if (cell->true_scale) {
        cell->centre = iso_trace_find_centre(cell->series.values, cell->series.count);
        cell->mm_per_unit = setup->gain_mm_mv;
    } else {
        fit_to_row(cell, FITTED_SHARE_OF_ROW * cell->pitch_mm);
    }
    if (cell->place.negated != (setup->inverted[cell->place.channel] != 0))
        cell->mm_per_unit = -cell->mm_per_unit;
}

static gboolean is_ecg_place(const IsoSheet *sheet, const IsoPlace *place)
{
    const IsoChannel *channel = iso_record_get_channel(sheet->record, place->channel);
    return channel->kind == ISO_SIGNAL_ECG ||
           (may_be_ecg(channel) && iso_channel_is_voltage(channel));
}

static gboolean starts_row(const IsoSheet *sheet, guint index)
{
    const IsoCell *cell = &g_array_index(sheet->cells, IsoCell, index);
    return index == 0 || cell[-1].place.row != cell->place.row;
}

/* Channels that are scaled to fit anyway leave their spare height to the ECG. */
static void share_height(IsoSheet *sheet)
{
    guint ecg_rows = 0;
    guint other_rows = 0;
    for (guint i = 0; i < sheet->cells->len; i++) {
        if (!starts_row(sheet, i))
            continue;
        if (is_ecg_place(sheet, &g_array_index(sheet->cells, IsoCell, i).place))
            ecg_rows++;
        else
            other_rows++;
    }
    guint rows = MAX(1, ecg_rows + other_rows);
    /* The first row has no neighbour above to lend room to its calibration pulse. */
    double top_mm =
        fmax(0, fmin(sheet->setup.gain_mm_mv + 1 - BASELINE_IN_ROW * sheet->height_mm / rows,
                     MAX_HEADROOM_SHARE * sheet->height_mm));
    double height_mm = sheet->height_mm - top_mm;
    double other_mm = height_mm / rows;
    if (ecg_rows > 0)
        other_mm = fmin(other_mm, MAX_OTHER_PITCH_MM);
    double ecg_mm = (height_mm - other_rows * other_mm) / MAX(1, ecg_rows);

    double pitch_mm = 0;
    for (guint i = 0; i < sheet->cells->len; i++) {
        IsoCell *cell = &g_array_index(sheet->cells, IsoCell, i);
        if (starts_row(sheet, i)) {
            top_mm += pitch_mm;
            pitch_mm = is_ecg_place(sheet, &cell->place) ? ecg_mm : other_mm;
        }
        double step_mm = pitch_mm >= MIN_ALIGNED_PITCH_MM ? ISO_GRID_MAJOR_MM : 1;
        cell->pitch_mm = pitch_mm;
        cell->baseline_mm = round((top_mm + BASELINE_IN_ROW * pitch_mm) / step_mm) * step_mm;
    }
}

static void place_cells(IsoSheet *sheet, const IsoSheetRequest *request)
{
    g_autoptr(GArray) places = iso_layout_arrange(sheet->record, request->setup);
    IsoTime start_us = sheet->span.start_us;
    IsoTime length_us = MAX(0, MIN(sheet->span.end_us, sheet->record->duration_us) - start_us);
    for (guint i = 0; i < places->len; i++) {
        IsoPlace place = g_array_index(places, IsoPlace, i);
        if (place.row < request->first_row ||
            (request->rows > 0 && place.row >= request->first_row + request->rows))
            continue;
        IsoCell cell = {
            .place = place,
            .channel = iso_record_get_channel(sheet->record, place.channel),
            .span = {start_us + length_us * place.column / place.columns,
                     start_us + length_us * (place.column + 1) / place.columns},
        };
        g_array_append_val(sheet->cells, cell);
    }
    share_height(sheet);
}

/* The legend must name no filter that did nothing. Envelopes are of the unfiltered samples. */
static IsoDisplayFilters choose_filters(const IsoSheet *sheet, const IsoSheetRequest *request)
{
    double rate_hz = 0;
    for (guint i = 0; i < sheet->cells->len; i++) {
        const IsoCell *cell = &g_array_index(sheet->cells, IsoCell, i);
        if (needs_envelope(cell, request))
            return (IsoDisplayFilters){0};
        if (may_be_ecg(cell->channel))
            rate_hz = fmax(rate_hz, cell->channel->rate_hz);
    }
    return iso_display_filters_at_rate(request->setup->filters, rate_hz);
}

static void clear_cell(gpointer cell)
{
    g_free(((IsoCell *)cell)->samples);
}

IsoSheet *iso_sheet_new(const IsoRecord *record, const IsoSheetRequest *request, GError **error)
{
    g_autoptr(IsoSheet) sheet = g_new0(IsoSheet, 1);
    sheet->record = iso_record_ref(record);
    sheet->setup = *request->setup;
    sheet->span = request->span;
    sheet->height_mm = request->height_mm;
    sheet->cells = g_array_new(FALSE, FALSE, sizeof(IsoCell));
    g_array_set_clear_func(sheet->cells, clear_cell);
    place_cells(sheet, request);

    sheet->setup.filters = choose_filters(sheet, request);
    for (guint i = 0; i < sheet->cells->len; i++) {
        IsoCell *cell = &g_array_index(sheet->cells, IsoCell, i);
        if (!needs_envelope(cell, request)) {
            if (!read_samples(cell, &sheet->setup.filters, error))
                return NULL;
        } else if (request->envelopes) {
            cell->series = iso_envelopes_get(request->envelopes, cell->place.channel, cell->span);
        } else {
            sheet->lacks_envelopes = TRUE;
        }
        choose_scale(sheet, cell);
    }
    return g_steal_pointer(&sheet);
}

void iso_sheet_free(IsoSheet *sheet)
{
    g_array_unref(sheet->cells);
    iso_record_unref(sheet->record);
    g_free(sheet);
}

double iso_sheet_x_at(const IsoSheet *sheet, IsoTime time_us)
{
    return iso_time_to_s(time_us - sheet->span.start_us) * sheet->setup.speed_mm_s;
}

IsoTime iso_sheet_time_at(const IsoSheet *sheet, double x_mm)
{
    return sheet->span.start_us + iso_time_from_s(x_mm / sheet->setup.speed_mm_s);
}

const IsoCell *iso_sheet_cell_at(const IsoSheet *sheet, IsoTime time_us, double y_mm)
{
    const IsoCell *nearest = NULL;
    for (guint i = 0; i < sheet->cells->len; i++) {
        const IsoCell *cell = &g_array_index(sheet->cells, IsoCell, i);
        if (time_us < cell->span.start_us || time_us >= cell->span.end_us)
            continue;
        if (!nearest || fabs(cell->baseline_mm - y_mm) < fabs(nearest->baseline_mm - y_mm))
            nearest = cell;
    }
    return nearest;
}

const IsoCell *iso_sheet_get_rhythm_cell(const IsoSheet *sheet)
{
    const IsoCell *found = NULL;
    for (guint i = 0; i < sheet->cells->len; i++) {
        const IsoCell *cell = &g_array_index(sheet->cells, IsoCell, i);
        if (cell->channel->lead == ISO_LEAD_II && cell->place.columns == 1)
            return cell;
        if (cell->place.columns == 1 &&
            (!found || (!may_be_ecg(found->channel) && may_be_ecg(cell->channel))))
            found = cell;
    }
    return found;
}

double iso_cell_y_at(const IsoCell *cell, double value)
{
    return cell->baseline_mm - (value - cell->centre) * cell->mm_per_unit;
}

double iso_cell_value_at_y(const IsoCell *cell, double y_mm)
{
    return cell->centre + (cell->baseline_mm - y_mm) / cell->mm_per_unit;
}

double iso_cell_value_at(const IsoCell *cell, IsoTime time_us)
{
    const IsoSeries *series = &cell->series;
    if (series->count == 0)
        return NAN;
    double index = round((iso_time_to_s(time_us) - series->start_s) / series->step_s);
    return index >= 0 && index < (double)series->count ? series->values[(gsize)index] : NAN;
}

char *iso_cell_format_name(const IsoCell *cell)
{
    return g_strconcat(cell->mm_per_unit < 0 ? "−" : "", iso_channel_label(cell->channel), NULL);
}
