#include "formats/scp/results.h"

#include <glib/gi18n.h>

#include "formats/common/annotate.h"
#include "formats/scp/series.h"

/* So many fit a lead even at the longest codes. */
#define MAX_MEDIAN_SAMPLES 19000

static GArray *new_annotations(void)
{
    return g_array_new(FALSE, FALSE, sizeof(IsoAnnotation));
}

/* Takes the beats of the first set that has any and all spikes. Gives the count of the rest. */
static guint take_annotations(IsoScpResults *results, const IsoAnnotationSet *set)
{
    gboolean takes_beats = results->beats->len == 0;
    guint left = 0;
    for (guint i = 0; i < set->items->len; i++) {
        IsoAnnotation mark = g_array_index(set->items, IsoAnnotation, i);
        mark.text = NULL;
        if (mark.code == ISO_CODE_PACER_SPIKE)
            g_array_append_val(results->spikes, mark);
        else if (takes_beats && iso_code_to_beat_class(mark.code))
            g_array_append_val(results->beats, mark);
        else
            left++;
    }
    return left;
}

static void take_hints(IsoScpResults *results, const IsoExcerpt *excerpt)
{
    const GArray *beats = excerpt->options->beats;
    results->beats_are_hints = TRUE;
    for (guint i = 0; beats && i < beats->len; i++) {
        const IsoBeat *beat = &g_array_index(beats, IsoBeat, i);
        IsoAnnotation mark = {.time_us = beat->time_us - excerpt->span.start_us,
                              .code = iso_code_from_beat_class(beat->label)};
        g_array_append_val(results->beats, mark);
    }
}

static void note_annotations(const IsoScpResults *results, guint left, IsoWriteOutcome *outcome)
{
    if (left > 0)
        iso_write_outcome_note(outcome,
                               ngettext("%u mark or annotation is left out: SCP-ECG holds only one "
                                        "set of beats and the pacemaker spikes.",
                                        "%u marks or annotations are left out: SCP-ECG holds only "
                                        "one set of beats and the pacemaker spikes.",
                                        left),
                               left);
    for (guint i = 0; i < results->beats->len; i++) {
        guint8 code = g_array_index(results->beats, IsoAnnotation, i).code;
        if (iso_code_from_beat_class(iso_code_to_beat_class(code)) != code) {
            iso_write_outcome_note(outcome,
                                   _("Beat labels are reduced to the classes N, S, V, F and Q."));
            break;
        }
    }
}

void iso_scp_results_init(IsoScpResults *results, const IsoExcerpt *excerpt,
                          IsoWriteOutcome *outcome)
{
    const IsoRecord *record = excerpt->record;
    const IsoWriteOptions *options = excerpt->options;
    const IsoScpSeries *series = iso_scp_series_of(record);
    gboolean from_one_file = series && iso_scp_series_count(series) == 1 && !options->store_results;
    *results = (IsoScpResults){
        .beats = new_annotations(),
        .keeps_types = from_one_file,
        .spikes = new_annotations(),
        .source_spikes = series ? iso_scp_spikes_read(iso_scp_series_get_first_file(series)) : NULL,
        .start_us = excerpt->span.start_us,
        .median = options->store_results ? options->median : record->stored_median,
        .measurements =
            options->store_results ? options->measurements : record->stored_measurements,
        .keeps_measurements = from_one_file && excerpt->is_whole,
    };

    guint left = 0;
    g_autoptr(GPtrArray) sets = iso_excerpt_list_annotations(excerpt, outcome);
    for (guint i = 0; i < sets->len; i++)
        left += take_annotations(results, sets->pdata[i]);
    iso_annotations_sort(results->spikes);
    note_annotations(results, left, outcome);
    if (results->beats->len == 0 && (options->compression == ISO_COMPRESSION_SMALLEST ||
                                     options->compression == ISO_COMPRESSION_HIGH))
        take_hints(results, excerpt);
}

void iso_scp_results_clear(IsoScpResults *results)
{
    g_clear_pointer(&results->beats, g_array_unref);
    g_clear_pointer(&results->spikes, g_array_unref);
    g_clear_pointer(&results->source_spikes, g_array_unref);
}

static guint class_index(char label)
{
    return strchr(ISO_BEAT_LETTERS, label) - (const char *)ISO_BEAT_LETTERS;
}

/* The most frequent class gets the type of the reference beat; the others follow it. */
static void assign_types(GArray *beats)
{
    guint counts[sizeof ISO_BEAT_LETTERS] = {0};
    guint dominant = 0;
    for (guint i = 0; i < beats->len; i++) {
        guint index = class_index(g_array_index(beats, IsoScpBeat, i).label);
        if (++counts[index] > counts[dominant])
            dominant = index;
    }
    for (guint i = 0; i < beats->len; i++) {
        IsoScpBeat *beat = &g_array_index(beats, IsoScpBeat, i);
        guint index = class_index(beat->label);
        beat->type = index == dominant ? ISO_SCP_DOMINANT_TYPE : index + 1;
    }
}

static gint64 frame_of(const GArray *marks, guint index, double rate_hz)
{
    return llround(iso_time_to_s(g_array_index(marks, IsoAnnotation, index).time_us) * rate_hz);
}

static guint find_first(const GArray *marks, double rate_hz, gint64 frame)
{
    guint low = 0;
    guint high = marks->len;
    while (low < high) {
        guint middle = low + (high - low) / 2;
        if (frame_of(marks, middle, rate_hz) < frame)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

void iso_scp_results_add_beats(const IsoScpResults *results, IsoScpContent *content, double rate_hz,
                               gint64 first)
{
    guint from = find_first(results->beats, rate_hz, first);
    guint end =
        MIN(find_first(results->beats, rate_hz, first + content->frames), from + G_MAXUINT16);
    for (guint i = from; i < end; i++) {
        const IsoAnnotation *mark = &g_array_index(results->beats, IsoAnnotation, i);
        IsoScpBeat beat = {MAX(mark->subtype, 0), iso_code_to_beat_class(mark->code),
                           frame_of(results->beats, i, rate_hz) - first, ISO_SCP_NO_RANGE,
                           ISO_SCP_NO_RANGE};
        g_array_append_val(content->map.beats, beat);
    }
    if (!results->keeps_types || results->beats_are_hints)
        assign_types(content->map.beats);
    content->beats_are_fixed = !results->beats_are_hints;
    /* PixelMed expects the list of protected areas even where they are all empty. */
    content->map.has_protected = content->map.beats->len > 0;
}

/* Several leads may have one name, so each is given once. */
static const float *take_lead(const IsoMedianBeat *median, const char *name, gboolean *taken)
{
    IsoLead standard = iso_lead_from_name(name);
    for (guint i = 0; i < median->leads->len; i++) {
        const IsoMedianLead *lead = &g_array_index(median->leads, IsoMedianLead, i);
        if (!taken[i] &&
            (standard != ISO_LEAD_NONE ? lead->lead == standard : g_str_equal(lead->name, name))) {
            taken[i] = TRUE;
            return lead->values_mv;
        }
    }
    return NULL;
}

/* The rhythm's own step, or a multiple if that is too fine. BioSig scales the rhythm wrongly under
 * any other. 0 if none will do. */
static guint choose_median_step(const float *const *leads, guint count, int length, guint rhythm_nv)
{
    double step_nv = rhythm_nv > 0 ? rhythm_nv : ISO_SCP_NV_PER_UV;
    double peak_nv = 0;
    for (guint lead = 0; lead < count; lead++) {
        for (int i = 0; leads[lead] && i < length; i++)
            peak_nv = fmax(peak_nv, fabs(leads[lead][i] * ISO_SCP_NV_PER_MV));
    }
    step_nv *= fmax(ceil(peak_nv / step_nv / G_MAXINT16), 1);
    return step_nv <= G_MAXUINT16 ? (guint)step_nv : 0;
}

/* Between samples on a straight line, and past the end the last. */
static double median_at(const float *values, int length, double place)
{
    int before = (int)fmin(place, length - 1);
    double share = place - before;
    if (share == 0 || before == length - 1)
        return values[before];
    return values[before] + share * (values[before + 1] - values[before]);
}

void iso_scp_results_add_median(const IsoScpResults *results, IsoScpContent *content,
                                const IsoScpSignal *signal, IsoScpDraft *draft)
{
    const IsoMedianBeat *median = results->median;
    if (!median || median->length == 0)
        return;
    guint count = signal->leads->len;
    guint found = 0;
    g_autofree const float **leads = g_new(const float *, count);
    g_autofree gboolean *taken = g_new0(gboolean, median->leads->len);
    for (guint i = 0; i < count; i++) {
        leads[i] = take_lead(median, g_array_index(signal->leads, IsoScpLead, i).name, taken);
        found += leads[i] != NULL;
    }
    /* Readers take the recording's rate from the reference beat, so the two must have one. */
    guint interval_us = content->rhythm.interval_us;
    double stride =
        round(1e6 / median->rate_hz) == interval_us ? 1 : median->rate_hz / signal->rate_hz;
    double length = ceil(median->length / stride);
    guint step_nv = choose_median_step(leads, count, median->length, content->rhythm.nanovolts);
    if (found == 0 || step_nv == 0 || !(length >= 1 && length <= MAX_MEDIAN_SAMPLES) ||
        length * interval_us / 1000 > G_MAXINT16) {
        iso_scp_draft_note(draft, _("The median beat does not fit SCP-ECG and is left out."));
        return;
    }
    if (found < count)
        iso_scp_draft_note(draft, _("The median beat is flat in the leads that it lacks."));
    if (stride != 1)
        iso_scp_draft_note(draft, _("The median beat is resampled to the rate of the rhythm."));

    IsoScpTrace *trace = &content->reference;
    iso_scp_content_allocate_reference(content, (gint64)length);
    content->map.reference_fiducial =
        median->fiducial < 0 ? -1 : (int)lround(median->fiducial / stride);
    trace->nanovolts = step_nv;
    for (guint lead = 0; lead < count; lead++) {
        gint32 *values = iso_scp_trace_lead(trace, lead);
        for (gint64 i = 0; leads[lead] && i < trace->length; i++) {
            double steps = median_at(leads[lead], median->length, (double)i * stride) *
                           ISO_SCP_NV_PER_MV / step_nv;
            values[i] = !isnan(steps) ? (gint32)lround(steps) : i > 0 ? values[i - 1] : 0;
        }
    }
}

/* With what the source knew about it. */
static IsoScpSpike describe_spike(const IsoScpResults *results, IsoTime time_us)
{
    for (guint i = 0; results->source_spikes && i < results->source_spikes->len; i++) {
        IsoScpSpike spike = g_array_index(results->source_spikes, IsoScpSpike, i);
        if (spike.time_ms * ISO_MILLISECOND == results->start_us + time_us)
            return spike;
    }
    return (IsoScpSpike){.amplitude_uv = ISO_SCP_NOT_COMPUTED};
}

void iso_scp_results_store(const IsoScpResults *results, IsoScpDraft *draft,
                           const IsoScpSignal *signal, gint64 first)
{
    g_autoptr(GArray) spikes = g_array_new(FALSE, FALSE, sizeof(IsoScpSpike));
    guint end = find_first(results->spikes, signal->rate_hz, first + iso_scp_signal_length(signal));
    for (guint i = find_first(results->spikes, signal->rate_hz, first); i < end; i++) {
        IsoTime time_us = g_array_index(results->spikes, IsoAnnotation, i).time_us;
        double time_ms = round((iso_time_to_s(time_us) - (double)first / signal->rate_hz) * 1000);
        if (time_ms > G_MAXUINT16 || spikes->len == ISO_SCP_MAX_SPIKES) {
            iso_scp_draft_note(
                draft,
                _("Pacemaker spikes are left out: a file holds 255, in its first 65 seconds."));
            break;
        }
        IsoScpSpike spike = describe_spike(results, time_us);
        spike.time_ms = (guint16)MAX(time_ms, 0);
        g_array_append_val(spikes, spike);
    }
    iso_scp_measurements_write(draft, first == 0 ? results->measurements : NULL, spikes, signal);
}
