#include "formats/edf/edf.h"

#include <glib/gi18n.h>

#include "base/error.h"
#include "formats/common/batch.h"
#include "formats/common/calendar.h"
#include "formats/common/names.h"
#include "formats/edf/describe.h"
#include "formats/edf/events.h"
#include "formats/edf/lists.h"

/* The standard's advice on the size of a data record, less some room for annotations. */
#define ADVISED_RECORD_BYTES 60000
#define MAX_RECORD_BYTES (8 << 20)
#define MAX_RECORDS 99999999
#define LONGEST_RECORD_S 60
/* A relative error in the rate that moves the end of a day by less than 0.1 ms. */
#define EXACT_RATE 1e-9

typedef struct {
    IsoExcerpt excerpt;
    const IsoEdfHeader *native; /* NULL if the record came from another format */
    IsoEdfHeader *header;
    IsoEdfLists lists;
    IsoBatch batch;
    IsoWriteOutcome *outcome;
    const IsoJob *job;

    gint64 record_frames; /* 0 in a file of annotations alone */
    gint64 records;
    GArray *stretches;
    GArray *fits;
    IsoTime origin_us; /* the record's time that the header's clock names */
} Writer;

static void writer_clear(Writer *writer)
{
    g_clear_pointer(&writer->fits, g_array_unref);
    g_clear_pointer(&writer->stretches, g_array_unref);
    iso_batch_clear(&writer->batch);
    iso_edf_lists_clear(&writer->lists);
    iso_edf_header_free(writer->header);
    iso_excerpt_clear(&writer->excerpt);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Writer, writer_clear)

static IsoStretch *get_stretch(const Writer *writer, guint index)
{
    return &g_array_index(writer->stretches, IsoStretch, index);
}

static gint64 greatest_common_divisor(gint64 a, gint64 b)
{
    return b == 0 ? a : greatest_common_divisor(b, a % b);
}

static double rate_error(const Writer *writer, gint64 frames)
{
    double exact_s = (double)frames / writer->excerpt.frame_rate_hz;
    return fabs(iso_edf_round_number(exact_s) / exact_s - 1);
}

/* Lower is better. What counts first is that eight characters state the duration exactly, then
 * that the record is not too large, needs no padding, and lasts about a second. */
static double judge_record(const Writer *writer, gint64 frames, gint64 frame_bytes, gint64 divisor)
{
    double seconds = (double)frames / writer->excerpt.frame_rate_hz;
    double error = rate_error(writer, frames);
    if (!(error <= EXACT_RATE))
        return 1e4 + log(isnan(error) ? 1 : error);
    if (writer->native && divisor % frames == 0 &&
        iso_edf_round_number(seconds) == writer->native->record_s)
        return -1;
    /* Very short records would be mostly annotation signal. */
    const double padding_cost = log(10.01);
    return (frames * frame_bytes > ADVISED_RECORD_BYTES ? 100 : 0) +
           (divisor % frames != 0 ? padding_cost : 0) + fabs(log(seconds));
}

static gboolean choose_record(Writer *writer, GError **error)
{
    const IsoExcerpt *excerpt = &writer->excerpt;
    g_autoptr(GArray) stretches = iso_excerpt_list_stretches(excerpt, 1, FALSE);
    gint64 divisor = 0;
    for (guint i = 0; i < stretches->len; i++)
        divisor = greatest_common_divisor(g_array_index(stretches, IsoStretch, i).frames, divisor);
    gint64 frame_bytes = 0;
    for (guint i = 0; i < excerpt->channels->len; i++)
        frame_bytes +=
            iso_excerpt_get_channel(excerpt, i)->frame_samples * writer->header->sample_bytes;

    double longest_s = fmax(LONGEST_RECORD_S, writer->native ? writer->native->record_s : 0);
    gint64 most = MIN(MAX_RECORD_BYTES / frame_bytes, llround(longest_s * excerpt->frame_rate_hz));
    double best = INFINITY;
    for (gint64 frames = 1; frames <= MAX(most, 1); frames++) {
        double score = judge_record(writer, frames, frame_bytes, divisor);
        if (score < best) {
            best = score;
            writer->record_frames = frames;
        }
    }
    double error_ppm = 1e6 * rate_error(writer, writer->record_frames);
    if (!(error_ppm < 1000))
        return iso_fail(error, ISO_ERROR_LIMIT, _("EDF cannot state the sampling rate."));
    if (error_ppm > 1e6 * EXACT_RATE)
        iso_write_outcome_note(
            writer->outcome, _("The sampling rate changes by %.2g parts in a million."), error_ppm);
    writer->header->record_s =
        iso_edf_round_number((double)writer->record_frames / excerpt->frame_rate_hz);
    return TRUE;
}

/* The source's signal for a channel, or NULL. */
static const IsoEdfSignal *find_own_signal(const Writer *writer, guint channel)
{
    for (guint i = 0; writer->native && i < writer->native->signals->len; i++) {
        const IsoEdfSignal *signal = iso_edf_header_get_signal(writer->native, i);
        if (!iso_edf_signal_is_annotations(signal) && signal->samples > 0 && channel-- == 0)
            return signal;
    }
    return NULL;
}

static gboolean plan_signals(Writer *writer, GError **error)
{
    if (!choose_record(writer, error))
        return FALSE;
    writer->stretches = iso_excerpt_list_stretches(&writer->excerpt, writer->record_frames, FALSE);
    /* Even without samples there is one record, for the annotations. */
    get_stretch(writer, 0)->frames = MAX(get_stretch(writer, 0)->frames, writer->record_frames);
    for (guint i = 0; i < writer->stretches->len; i++)
        writer->records += get_stretch(writer, i)->frames / writer->record_frames;
    if (writer->records > MAX_RECORDS)
        return iso_fail(error, ISO_ERROR_LIMIT, _("The recording is too long for this format."));

    /* The file ends with its last sample, also where the record goes on without any. */
    g_autoptr(GArray) unpadded = iso_excerpt_list_stretches(&writer->excerpt, 1, FALSE);
    IsoStretch last = g_array_index(unpadded, IsoStretch, unpadded->len - 1);
    IsoTime end_us =
        last.start_us + iso_time_from_s((double)last.frames / writer->excerpt.frame_rate_hz);
    writer->excerpt.samples_end_us = MIN(writer->excerpt.samples_end_us, end_us);
    writer->fits = iso_fits_scan(&writer->excerpt, writer->stretches, writer->job, error);
    if (!writer->fits)
        return FALSE;

    int bits = 8 * writer->header->sample_bytes;
    for (guint i = 0; i < writer->fits->len; i++) {
        IsoFit *fit = &g_array_index(writer->fits, IsoFit, i);
        iso_fit_choose(fit, bits, fit->has_invalid, writer->outcome);
        if (fit->divisor > 1 && bits == 16)
            iso_write_outcome_note(writer->outcome, _("A .bdf file would keep 24 bits."));
        gboolean same_width = writer->native && writer->native->sample_bytes * 8 <= bits;
        if (!iso_edf_describe_signal(writer->header, &writer->excerpt, fit,
                                     writer->record_frames * fit->source->frame_samples,
                                     same_width ? find_own_signal(writer, i) : NULL,
                                     writer->outcome, error))
            return FALSE;
    }
    return TRUE;
}

/* Where the samples end, in seconds from the start of the last stretch. */
static double find_last_sample_end_s(const Writer *writer)
{
    const IsoStretch *last = get_stretch(writer, writer->stretches->len - 1);
    double frames = iso_time_to_s(writer->excerpt.samples_end_us - last->start_us) *
                    writer->excerpt.frame_rate_hz;
    return frames / (double)writer->record_frames * writer->header->record_s;
}

static void mark_padding(Writer *writer)
{
    const IsoStretch *last = get_stretch(writer, writer->stretches->len - 1);
    gint64 records = last->frames / writer->record_frames;
    IsoTime filled_us = iso_time_from_s(find_last_sample_end_s(writer));
    if (iso_time_from_s((double)records * writer->header->record_s) - filled_us <=
        ISO_EXCERPT_ROUNDING_US)
        return;
    iso_edf_lists_add(&writer->lists, last->start_us - writer->origin_us + filled_us, 0,
                      ISO_EDF_PADDING_TEXT);
    iso_write_outcome_note(writer->outcome,
                           _("The last data record is padded, which other programs will show."));
}

static void plan_annotations(Writer *writer)
{
    /* The file starts with its first sample; the header's clock names the second before it. */
    IsoExcerpt *excerpt = &writer->excerpt;
    IsoTime start_us =
        writer->stretches ? get_stretch(writer, 0)->start_us : excerpt->span.start_us;
    if (start_us > excerpt->span.start_us)
        iso_write_outcome_note(writer->outcome, _("The file starts after the gap at the start."));
    iso_calendar_shift_start(excerpt->patient, start_us - excerpt->span.start_us);
    gint64 clock_us = 0;
    iso_patient_get_clock(excerpt->patient, &clock_us);
    writer->origin_us = start_us - clock_us % ISO_SECOND;

    g_autoptr(GPtrArray) fields = iso_edf_describe_patient(
        writer->header, excerpt->patient, excerpt->options->anonymise ? NULL : writer->native,
        writer->outcome);
    for (guint i = 0; i < fields->len; i++)
        iso_edf_lists_add(&writer->lists, start_us - writer->origin_us, 0, fields->pdata[i]);
    iso_edf_lists_add_excerpt(&writer->lists, excerpt, excerpt->span.start_us - writer->origin_us,
                              writer->outcome);
    if (writer->stretches)
        mark_padding(writer);
    else
        writer->records = (gint64)writer->lists.bytes->len / ADVISED_RECORD_BYTES + 1;

    int width = writer->header->sample_bytes;
    gint64 size = (gint64)iso_edf_lists_plan(&writer->lists, writer->records);
    iso_edf_describe_annotations(writer->header, (size + width - 1) / width);
}

static gboolean write_header(Writer *writer, GError **error)
{
    IsoEdfHeader *header = writer->header;
    gboolean has_gaps = writer->stretches && writer->stretches->len > 1;
    header->fields[ISO_EDF_HEADER_BYTES] =
        iso_edf_format_number((double)iso_edf_header_size(header));
    header->fields[ISO_EDF_KIND] =
        g_strdup_printf("%cDF+%c", header->sample_bytes == 3 ? 'B' : 'E', has_gaps ? 'D' : 'C');
    header->fields[ISO_EDF_RECORDS] = iso_edf_format_number((double)writer->records);
    header->fields[ISO_EDF_RECORD_SECONDS] = iso_edf_format_number(header->record_s);
    header->fields[ISO_EDF_SIGNALS] = iso_edf_format_number(header->signals->len);
    g_autoptr(GString) text = iso_edf_header_format(header);
    return iso_batch_write(&writer->batch, text->str, text->len, error);
}

/* Padding repeats the last sample, which draws no step and sets off no detector. */
static void pad_samples(const Writer *writer, const IsoFit *fit, const IsoStretch *stretch,
                        gint64 first_frame, gint32 *samples, gint64 count)
{
    const IsoChannel *channel = fit->source->channel;
    gint64 filled = iso_channel_sample_at(channel, writer->excerpt.samples_end_us) -
                    iso_channel_sample_at(channel, stretch->start_us) -
                    first_frame * fit->source->frame_samples;
    for (gint64 i = MAX(filled, 0); i < count; i++)
        samples[i] = i > 0 ? samples[i - 1] : iso_fit_apply(fit, fit->minimum);
}

static gboolean fill_signals(const Writer *writer, const IsoStretch *stretch, gint64 first_record,
                             gint64 records, guint8 *bytes, GError **error)
{
    const IsoEdfHeader *header = writer->header;
    const int width = header->sample_bytes;
    gint64 first_frame = first_record * writer->record_frames;
    for (guint i = 0; i < writer->fits->len; i++) {
        const IsoFit *fit = &g_array_index(writer->fits, IsoFit, i);
        const IsoEdfSignal signal = *iso_edf_header_get_signal(header, i);
        g_autofree gint32 *samples = g_new(gint32, records * signal.samples);
        if (!iso_fit_read(fit, stretch, first_frame, records * writer->record_frames, samples,
                          error))
            return FALSE;
        pad_samples(writer, fit, stretch, first_frame, samples, records * signal.samples);
        for (gint64 record = 0; record < records; record++) {
            guint8 *out = bytes + record * header->record_bytes + signal.offset;
            /* Whole words are stored: the next sample, or signal, overwrites what is too much. */
            for (gint64 k = 0; k < signal.samples; k++, out += width) {
                guint32 word = GUINT32_TO_LE(samples[record * signal.samples + k]);
                memcpy(out, &word, sizeof word);
            }
        }
    }
    return TRUE;
}

/* `written` counts the records of the whole file. */
static gboolean write_stretch(Writer *writer, const IsoStretch *stretch, gint64 records,
                              gint64 *written, GError **error)
{
    const IsoEdfHeader *header = writer->header;
    const IsoEdfSignal *lists = iso_edf_header_get_signal(header, header->signals->len - 1);
    gint64 chunk = MAX(ISO_FIT_CHUNK_SAMPLES * header->sample_bytes / header->record_bytes, 1);
    g_autofree guint8 *bytes = g_malloc(chunk * header->record_bytes);
    double start_s = iso_time_to_s(stretch->start_us - writer->origin_us);
    for (gint64 first = 0; first < records; first += chunk) {
        gint64 count = MIN(chunk, records - first);
        if (!iso_fits_step(writer->job, *written, writer->records, error) ||
            (writer->fits && !fill_signals(writer, stretch, first, count, bytes, error)))
            return FALSE;
        for (gint64 i = 0; i < count; i++)
            iso_edf_lists_fill(&writer->lists, start_s + (double)(first + i) * header->record_s,
                               header->record_s, writer->records - ++*written,
                               bytes + i * header->record_bytes + lists->offset,
                               lists->samples * header->sample_bytes);
        if (!iso_batch_write(&writer->batch, bytes, count * header->record_bytes, error))
            return FALSE;
    }
    return TRUE;
}

static gboolean write_records(Writer *writer, GError **error)
{
    gint64 written = 0;
    if (!writer->stretches)
        return write_stretch(writer, &(IsoStretch){writer->excerpt.span.start_us}, writer->records,
                             &written, error);
    for (guint i = 0; i < writer->stretches->len; i++) {
        const IsoStretch *stretch = get_stretch(writer, i);
        if (!write_stretch(writer, stretch, stretch->frames / writer->record_frames, &written,
                           error))
            return FALSE;
    }
    return TRUE;
}

gboolean iso_edf_write(const IsoRecord *record, const char *path, const IsoWriteOptions *options,
                       IsoWriteOutcome *outcome, const IsoJob *job, GError **error)
{
    gboolean wide = g_ascii_strcasecmp(iso_path_ending(path), "bdf") == 0;
    g_auto(Writer)
        writer = {.header = iso_edf_header_new(wide ? 3 : 2), .outcome = outcome, .job = job};
    iso_edf_lists_init(&writer.lists);
    iso_batch_init(&writer.batch, options);
    if (g_strcmp0(record->native_format, iso_format_edf.id) == 0)
        writer.native = record->native;
    if (!iso_excerpt_init(&writer.excerpt, record, options, 0, error) ||
        !iso_batch_begin(&writer.batch, path, error) ||
        (writer.excerpt.channels->len > 0 && !plan_signals(&writer, error)))
        return FALSE;
    plan_annotations(&writer);
    iso_excerpt_note_results(&writer.excerpt, outcome);
    return write_header(&writer, error) && write_records(&writer, error) &&
           iso_batch_commit(&writer.batch, outcome, error);
}
