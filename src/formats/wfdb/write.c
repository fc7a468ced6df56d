#include "formats/wfdb/wfdb.h"

#include <glib/gi18n.h>

#include "base/text.h"
#include "formats/common/annotate.h"
#include "formats/common/batch.h"
#include "formats/common/calendar.h"
#include "formats/common/fit.h"
#include "formats/wfdb/annotations.h"
#include "formats/wfdb/comments.h"
#include "formats/wfdb/target.h"

/* Each stretch between gaps takes two files. Past this many, gaps become invalid samples. */
#define MAX_SEGMENTS 500
#define RATE_WITHOUT_SIGNALS_HZ 1000

typedef struct {
    IsoExcerpt excerpt;
    const IsoWfdbHeader *native; /* NULL if the record came from another format */
    IsoWfdbTarget target;
    IsoBatch batch;
    IsoWriteOutcome *outcome;
    const IsoJob *job;
    double frame_rate_hz;
    GArray *fits;
    const IsoWfdbPacking *packing;
} Writer;

/* What a header says of one signal's samples. */
typedef struct {
    gint32 first_value;
    guint16 checksum;
} Summary;

static void writer_clear(Writer *writer)
{
    g_clear_pointer(&writer->fits, g_array_unref);
    iso_batch_clear(&writer->batch);
    iso_wfdb_target_clear(&writer->target);
    iso_excerpt_clear(&writer->excerpt);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Writer, writer_clear)

static IsoFit *get_fit(const Writer *writer, guint index)
{
    return &g_array_index(writer->fits, IsoFit, index);
}

/* The source's format if it is one of these and still fits, else the narrowest from 16 bits. */
static void choose_packing(Writer *writer)
{
    static const int formats[] = {80, 212, 16, 24, 32};
    int own = writer->native ? iso_wfdb_header_get_signal(writer->native, 0)->packing->format : 16;
    for (guint i = 0; i < G_N_ELEMENTS(formats); i++) {
        writer->packing = iso_wfdb_packing_find(formats[i]);
        gboolean holds = writer->packing->bits >= 16 || formats[i] == own;
        for (guint k = 0; k < writer->fits->len; k++)
            holds = holds && iso_fit_holds(get_fit(writer, k), writer->packing->bits, TRUE);
        if (holds)
            break;
    }
    for (guint i = 0; i < writer->fits->len; i++) {
        IsoFit *fit = get_fit(writer, i);
        iso_fit_choose(fit, writer->packing->bits, TRUE, writer->outcome);
        iso_fit_make_zero_whole(fit, writer->outcome);
    }
}

static void summarise(const Writer *writer, const gint32 *samples, gint64 frames, gboolean is_first,
                      Summary *summaries)
{
    gint64 stride = iso_fits_count_frame_samples(writer->fits);
    for (guint i = 0; i < writer->fits->len; i++) {
        if (is_first)
            summaries[i].first_value = *samples;
        guint32 sum = summaries[i].checksum;
        for (gint64 k = 0; k < get_fit(writer, i)->source->frame_samples; k++, samples++)
            for (gint64 frame = 0; frame < frames; frame++)
                sum += (guint32)samples[frame * stride];
        summaries[i].checksum = sum;
    }
}

static gboolean write_samples(Writer *writer, const IsoStretch *stretch, Summary *summaries,
                              GError **error)
{
    const IsoExcerpt *excerpt = &writer->excerpt;
    gint64 frame_samples = iso_fits_count_frame_samples(writer->fits);
    /* An even number of frames ends with a whole pair of format 212. */
    gint64 chunk = MAX(ISO_FIT_CHUNK_SAMPLES / frame_samples / 2, 1) * 2;
    g_autofree gint32 *samples = g_new(gint32, chunk * frame_samples);
    g_autofree guint8 *bytes = g_malloc_n(chunk * frame_samples, sizeof(gint32));
    gint64 before = iso_excerpt_count_frames(excerpt, stretch->start_us);
    gint64 total = iso_excerpt_count_frames(excerpt, excerpt->span.end_us) + 1;
    for (gint64 first = 0; first < stretch->frames; first += chunk) {
        gint64 frames = MIN(chunk, stretch->frames - first);
        if (!iso_fits_step(writer->job, before + first, total, error) ||
            !iso_fits_read_frames(writer->fits, stretch, first, frames, samples, error))
            return FALSE;
        summarise(writer, samples, frames, first == 0, summaries);
        gsize size = iso_wfdb_pack(writer->packing, samples, frames * frame_samples, bytes);
        if (!iso_batch_write(&writer->batch, bytes, size, error))
            return FALSE;
    }
    return TRUE;
}

static void append_scale(GString *out, const Writer *writer, const IsoFit *fit,
                         const IsoWfdbSignal *own)
{
    const IsoChannel *channel = fit->source->channel;
    const char *stated = own ? own->unit : channel->calibrated ? channel->unit : ISO_WFDB_NO_UNIT;
    g_autofree char *unit = iso_excerpt_copy_text(&writer->excerpt, stated);
    double gain = !own ? 1 / fit->scale : own->has_gain ? own->gain * (double)fit->factor : 0;
    iso_append_number(out, gain, ISO_WFDB_DIGITS);
    g_string_append_printf(out, "(%lld)/%s", llround(fit->zero),
                           g_strdelimit(unit, " \t\r\n", '_'));
}

static void append_signal_lines(GString *out, const Writer *writer, const char *file,
                                const Summary *summaries)
{
    gboolean is_layout = g_str_equal(file, ISO_WFDB_NO_FILE);
    for (guint i = 0; i < writer->fits->len; i++) {
        const IsoFit *fit = get_fit(writer, i);
        const IsoWfdbSignal *own =
            writer->native ? iso_wfdb_header_get_signal(writer->native, i) : NULL;
        g_string_append_printf(out, "%s %d", file,
                               is_layout ? ISO_WFDB_FORMAT_NULL : writer->packing->format);
        if (fit->source->frame_samples > 1)
            g_string_append_printf(out, "x%" G_GINT64_FORMAT, fit->source->frame_samples);
        g_string_append_c(out, ' ');
        append_scale(out, writer, fit, own);
        gboolean keeps_converter = own && writer->native->segments->len == 0;
        g_autofree char *name = g_strdelimit(g_strdup(fit->source->name), "\r\n\x1a", ' ');
        g_string_append_printf(out, " %lld %lld %d %d 0 %s\n",
                               (long long)(keeps_converter ? own->adc_bits : writer->packing->bits),
                               (long long)(keeps_converter ? own->adc_zero : 0),
                               summaries[i].first_value, (gint16)summaries[i].checksum, name);
    }
}

/* Without its line end, as the start may follow. */
static GString *format_record_line(const Writer *writer, const char *name, guint segments,
                                   guint signals, gint64 frames)
{
    GString *out = g_string_new(name);
    if (segments > 0)
        g_string_append_printf(out, "/%u", segments);
    g_string_append_printf(out, " %u ", signals);
    iso_append_number(out, writer->frame_rate_hz, ISO_WFDB_DIGITS);
    /* The base of the counter belongs to the first sample. */
    if (writer->native && writer->native->counter && writer->excerpt.is_whole &&
        !writer->excerpt.options->anonymise)
        g_string_append_printf(out, "/%s", writer->native->counter);
    g_string_append_printf(out, " %" G_GINT64_FORMAT, frames);
    return out;
}

static gboolean write_file(Writer *writer, const char *path, const void *bytes, gsize size,
                           GError **error)
{
    return iso_batch_begin(&writer->batch, path, error) &&
           iso_batch_write(&writer->batch, bytes, size, error);
}

/* Writes NAME.dat, unless there is no stretch, and appends the lines that describe it. */
static gboolean write_signal_file(Writer *writer, const char *name, const IsoStretch *stretch,
                                  GString *lines, GError **error)
{
    g_autofree Summary *summaries = g_new0(Summary, writer->fits->len);
    g_autofree char *file = stretch ? g_strconcat(name, ".dat", NULL) : g_strdup(ISO_WFDB_NO_FILE);
    g_autofree char *path = iso_wfdb_target_path(&writer->target, name, "dat");
    if (stretch && (!iso_batch_begin(&writer->batch, path, error) ||
                    !write_samples(writer, stretch, summaries, error)))
        return FALSE;
    append_signal_lines(lines, writer, file, summaries);
    return TRUE;
}

/* Without a stretch it is the layout segment. */
static gboolean write_segment(Writer *writer, const char *suffix, const IsoStretch *stretch,
                              GString *list, GError **error)
{
    g_autofree char *name = iso_wfdb_target_take_name(&writer->target, suffix, TRUE);
    g_autofree char *path = iso_wfdb_target_path(&writer->target, name, "hea");
    gint64 frames = stretch ? stretch->frames : 0;
    g_autoptr(GString) text = format_record_line(writer, name, 0, writer->fits->len, frames);
    g_string_append_c(text, '\n');
    g_string_append_printf(list, "%s %" G_GINT64_FORMAT "\n", name, frames);
    return write_signal_file(writer, name, stretch, text, error) &&
           write_file(writer, path, text->str, text->len, error);
}

static gboolean write_segments(Writer *writer, const GArray *stretches, gint64 frames,
                               GString *list, guint *segments, GError **error)
{
    if (!write_segment(writer, "_layout", NULL, list, error))
        return FALSE;
    *segments = 1 + stretches->len;
    gint64 reached = 0;
    for (guint i = 0; i <= stretches->len; i++) {
        const IsoStretch *stretch =
            i < stretches->len ? &g_array_index(stretches, IsoStretch, i) : NULL;
        gint64 first =
            stretch ? iso_excerpt_count_frames(&writer->excerpt, stretch->start_us) : frames;
        if (first > reached) {
            g_string_append_printf(list, ISO_WFDB_NO_FILE " %" G_GINT64_FORMAT "\n",
                                   first - reached);
            ++*segments;
        }
        if (!stretch)
            break;
        g_autofree char *suffix = g_strdup_printf("_%04u", i + 1);
        if (!write_segment(writer, suffix, stretch, list, error))
            return FALSE;
        reached = first + stretch->frames;
    }
    return TRUE;
}

/* Writes the signals and gives the header's record line; `body` gets the lines after it. */
static GString *write_signals(Writer *writer, GString *body, GError **error)
{
    const IsoExcerpt *excerpt = &writer->excerpt;
    if (excerpt->channels->len == 0) {
        double seconds = iso_time_to_s(excerpt->span.end_us - excerpt->span.start_us);
        return format_record_line(writer, writer->target.name, 0, 0,
                                  llround(seconds * writer->frame_rate_hz));
    }
    g_autoptr(GArray) stretches = iso_excerpt_list_stretches(excerpt, 1, TRUE);
    writer->fits = iso_fits_scan(excerpt, stretches, writer->job, error);
    if (!writer->fits)
        return NULL;
    choose_packing(writer);

    const IsoStretch *last = &g_array_index(stretches, IsoStretch, stretches->len - 1);
    IsoStretch whole = {excerpt->span.start_us,
                        MAX(iso_excerpt_count_frames(excerpt, excerpt->span.end_us),
                            iso_excerpt_count_frames(excerpt, last->start_us) + last->frames)};
    gboolean has_gaps = last->frames < whole.frames && last->frames > 0;
    guint segments = 0;
    if (has_gaps && stretches->len <= MAX_SEGMENTS) {
        if (!write_segments(writer, stretches, whole.frames, body, &segments, error))
            return NULL;
    } else {
        if (has_gaps)
            iso_write_outcome_note(writer->outcome, _("Gaps are written as invalid samples."));
        g_autofree char *name = iso_wfdb_target_take_name(&writer->target, "", FALSE);
        if (!write_signal_file(writer, name, &whole, body, error))
            return NULL;
    }
    return format_record_line(writer, writer->target.name, segments, writer->fits->len,
                              whole.frames);
}

static gboolean write_annotations(Writer *writer, gboolean only_ours, GError **error)
{
    double sample_rate_hz = writer->frame_rate_hz;
    for (guint i = 0; i < writer->excerpt.channels->len; i++)
        sample_rate_hz =
            fmax(sample_rate_hz, iso_excerpt_get_channel(&writer->excerpt, i)->channel->rate_hz);
    g_autoptr(GPtrArray) sets = iso_excerpt_list_annotations(&writer->excerpt, writer->outcome);
    for (guint i = 0; i < sets->len; i++) {
        const IsoAnnotationSet *set = sets->pdata[i];
        if (only_ours && !iso_annotations_are_ours(set))
            continue;
        g_autofree char *path = iso_wfdb_target_take_annotator(&writer->target, set->name);
        g_autoptr(GByteArray) bytes = iso_wfdb_annotations_encode(set, writer->frame_rate_hz,
                                                                  sample_rate_hz, writer->outcome);
        if (!write_file(writer, path, bytes->data, bytes->len, error))
            return FALSE;
    }
    return TRUE;
}

/* Ends the record line, and adds the body and the comments. */
static void complete_header(const Writer *writer, GString *header, const char *body)
{
    g_autoptr(IsoPatient) rest = iso_patient_copy(writer->excerpt.patient);
    const char *time = iso_patient_get(writer->excerpt.patient, ISO_FIELD_RECORDING_TIME);
    GDate date;
    if (time) {
        g_string_append_printf(header, " %s", time);
        if (iso_patient_get_date(rest, ISO_FIELD_RECORDING_DATE, &date))
            g_string_append_printf(header, " %02d/%02d/%04d", g_date_get_day(&date),
                                   g_date_get_month(&date), g_date_get_year(&date));
        iso_patient_set(rest, ISO_FIELD_RECORDING_TIME, "", NULL);
        iso_patient_set(rest, ISO_FIELD_RECORDING_DATE, "", NULL);
    }
    g_string_append_printf(header, "\n%s", body);
    const GPtrArray *own = writer->native ? writer->native->comments : NULL;
    if (own && own->len > 0 && writer->excerpt.options->anonymise) {
        iso_write_outcome_note(writer->outcome, _("The header’s comments are left out."));
        own = NULL;
    }
    iso_wfdb_comments_append(header, own, rest);
}

gboolean iso_wfdb_write(const IsoRecord *record, const char *path, const IsoWriteOptions *options,
                        IsoWriteOutcome *outcome, const IsoJob *job, GError **error)
{
    g_auto(Writer) writer = {.outcome = outcome, .job = job};
    if (!iso_excerpt_init(&writer.excerpt, record, options, 0, error))
        return FALSE;
    if (g_strcmp0(record->native_format, iso_format_wfdb.id) == 0)
        writer.native = record->native;
    iso_wfdb_target_init(&writer.target, path, record);
    iso_batch_init(&writer.batch, options);

    /* Over its own source a record keeps its signal files and annotations untouched. */
    gboolean in_place =
        writer.native && writer.target.is_source && writer.excerpt.is_whole && !options->anonymise;
    gboolean has_signals = writer.excerpt.channels->len > 0;
    writer.frame_rate_hz = has_signals && !in_place ? writer.excerpt.frame_rate_hz
                           : writer.native          ? writer.native->frame_rate_hz
                                                    : RATE_WITHOUT_SIGNALS_HZ;
    g_autoptr(GString) body = g_string_new(in_place ? writer.native->body->str : "");
    g_autoptr(GString) header =
        in_place ? format_record_line(&writer, writer.target.name, writer.native->segments->len,
                                      writer.native->declared_signals, writer.native->frames)
                 : write_signals(&writer, body, error);
    if (!header || !write_annotations(&writer, in_place, error))
        return FALSE;
    complete_header(&writer, header, body->str);
    iso_excerpt_note_results(&writer.excerpt, outcome);
    if (!write_file(&writer, path, header->str, header->len, error) ||
        !iso_batch_commit(&writer.batch, outcome, error))
        return FALSE;
    if (!in_place)
        iso_wfdb_target_set_leftovers_aside(&writer.target, options->dry_run, outcome);
    return TRUE;
}
