#include "formats/audio/audio.h"

#include <errno.h>
#include <glib/gi18n.h>
#include <unistd.h>

#include "base/error.h"
#include "formats/audio/legend.h"
#include "formats/common/batch.h"
#include "formats/common/names.h"
#include "formats/common/sound.h"

/* libsndfile skips a longer comment when it reads a WAV file. */
#define MAX_WAV_COMMENT_BYTES 2040
#define MAX_FLAC_COMMENT_BYTES 65000
#define MAX_FLAC_CHANNELS 8
#define MAX_WAV_DATA_BYTES (G_MAXUINT32 - 65536)

typedef struct {
    IsoExcerpt excerpt;
    IsoBatch batch;
    IsoWriteOutcome *outcome;
    IsoSound *native; /* NULL if the record came from another format */
    gboolean is_flac;
    IsoStretch whole;
    GArray *fits;
    int bits;

    SNDFILE *file;
    gint64 position;
    int failure; /* errno of the first failed write */
} Writer;

static void writer_clear(Writer *writer)
{
    g_clear_pointer(&writer->file, sf_close);
    g_clear_pointer(&writer->fits, g_array_unref);
    iso_batch_clear(&writer->batch);
    iso_excerpt_clear(&writer->excerpt);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Writer, writer_clear)

/* libsndfile writes through these, so that a dry run needs no file and a failure keeps its cause.
 */
static sf_count_t output_size(void *data)
{
    return ((Writer *)data)->batch.size_bytes;
}

static sf_count_t output_tell(void *data)
{
    return ((Writer *)data)->position;
}

static sf_count_t output_seek(sf_count_t offset, int whence, void *data)
{
    Writer *writer = data;
    writer->position = offset + (whence == SEEK_CUR   ? writer->position
                                 : whence == SEEK_END ? output_size(data)
                                                      : 0);
    return writer->position;
}

static sf_count_t output_write(const void *bytes, sf_count_t size, void *data)
{
    Writer *writer = data;
    IsoOutput *output = iso_batch_get_output(&writer->batch);
    for (sf_count_t done = 0; output && done < size && !writer->failure;) {
        gssize written = pwrite(iso_output_get_fd(output), (const char *)bytes + done, size - done,
                                writer->position + done);
        if (written >= 0)
            done += written;
        else if (errno != EINTR)
            writer->failure = errno;
    }
    writer->position += size;
    writer->batch.size_bytes = MAX(writer->batch.size_bytes, writer->position);
    return size;
}

/* An audio file has one rate: that of the first ECG channel, else of the first channel. */
static double choose_rate(const IsoRecord *record)
{
    g_autoptr(GArray) ecg = iso_record_list_ecg_channels(record);
    return iso_record_get_channel(record, ecg->len ? g_array_index(ecg, guint, 0) : 0)->rate_hz;
}

static gboolean all_hold(const Writer *writer, int bits)
{
    for (guint i = 0; i < writer->fits->len; i++) {
        const IsoFit *fit = &g_array_index(writer->fits, IsoFit, i);
        if (!iso_fit_holds(fit, bits, fit->has_invalid))
            return FALSE;
    }
    return TRUE;
}

static void choose_width(Writer *writer)
{
    int widest = writer->is_flac ? 24 : 32;
    writer->bits = writer->native ? MIN(iso_sound_get_bits(writer->native), widest) : 16;
    while (writer->bits < widest && !all_hold(writer, writer->bits))
        writer->bits += 8;
    for (guint i = 0; i < writer->fits->len; i++) {
        IsoFit *fit = &g_array_index(writer->fits, IsoFit, i);
        iso_fit_choose(fit, writer->bits, fit->has_invalid, writer->outcome);
        if (fit->has_invalid)
            iso_write_outcome_note(writer->outcome, _("Other programs will show invalid samples as "
                                                      "the lowest value."));
    }
}

static gboolean take_fingerprint(const Writer *writer, int nominal_rate_hz, guint32 *fingerprint,
                                 GError **error)
{
    *fingerprint = iso_legend_fingerprint_start(nominal_rate_hz, writer->whole.frames);
    gint64 count = MIN(writer->whole.frames, ISO_LEGEND_CHECKED_FRAMES);
    gint32 samples[ISO_LEGEND_CHECKED_FRAMES];
    for (int end = 0; end < 2; end++) {
        for (guint i = 0; i < writer->fits->len; i++) {
            if (!iso_fit_read(&g_array_index(writer->fits, IsoFit, i), &writer->whole,
                              end * (writer->whole.frames - count), count, samples, error))
                return FALSE;
            *fingerprint = iso_legend_fingerprint_add(*fingerprint, samples, count);
        }
    }
    return TRUE;
}

/* Titles, dates and the like of an audio source. Its comment gives way to the legend. */
static void copy_own_texts(Writer *writer)
{
    if (!writer->native || writer->excerpt.options->anonymise)
        return;
    for (int kind = SF_STR_FIRST; kind <= SF_STR_LAST; kind++) {
        const char *text = iso_sound_get_text(writer->native, kind);
        g_autoptr(GKeyFile) legend = iso_legend_parse(text);
        if (!text || legend)
            continue;
        if (kind == SF_STR_COMMENT)
            iso_write_outcome_note(writer->outcome, _("The file’s own comment is replaced."));
        else
            sf_set_string(writer->file, kind, text);
    }
}

static gboolean open_file(Writer *writer, GError **error)
{
    static SF_VIRTUAL_IO callbacks = {output_size, output_seek, NULL, output_write, output_tell};
    const int codings[] = {writer->is_flac ? SF_FORMAT_PCM_S8 : SF_FORMAT_PCM_U8, SF_FORMAT_PCM_16,
                           SF_FORMAT_PCM_24, SF_FORMAT_PCM_32};
    gint64 data_bytes = writer->whole.frames * writer->fits->len * (writer->bits / 8);
    int container = writer->is_flac                   ? SF_FORMAT_FLAC
                    : data_bytes > MAX_WAV_DATA_BYTES ? SF_FORMAT_RF64
                                                      : SF_FORMAT_WAV;
    SF_INFO info = {.samplerate = MAX(lround(writer->excerpt.frame_rate_hz), 1),
                    .channels = writer->fits->len,
                    .format = container | codings[writer->bits / 8 - 1]};
    if (info.samplerate != writer->excerpt.frame_rate_hz)
        iso_write_outcome_note(writer->outcome, _("Other programs will take the rate to be %d Hz."),
                               info.samplerate);
    guint32 fingerprint;
    if (!take_fingerprint(writer, info.samplerate, &fingerprint, error))
        return FALSE;
    writer->file = sf_open_virtual(&callbacks, SFM_WRITE, &info, writer);
    if (!writer->file)
        return iso_fail(error, ISO_ERROR_LIMIT, _("This format cannot hold %d channels at %d Hz."),
                        info.channels, info.samplerate);

    copy_own_texts(writer);
    g_autofree char *legend = iso_legend_format(
        &writer->excerpt, writer->fits, fingerprint,
        writer->is_flac ? MAX_FLAC_COMMENT_BYTES : MAX_WAV_COMMENT_BYTES, writer->outcome);
    if (legend)
        sf_set_string(writer->file, SF_STR_COMMENT, legend);
    /* Without samples, FLAC's header would never be written. */
    if (writer->whole.frames == 0)
        sf_command(writer->file, SFC_UPDATE_HEADER_NOW, NULL, 0);
    return TRUE;
}

static gboolean write_samples(Writer *writer, const char *path, const IsoJob *job, GError **error)
{
    gint64 chunk = ISO_FIT_CHUNK_SAMPLES / writer->fits->len;
    g_autofree gint32 *samples = g_new(gint32, ISO_FIT_CHUNK_SAMPLES);
    for (gint64 first = 0; first < writer->whole.frames && !writer->failure; first += chunk) {
        gint64 frames = MIN(chunk, writer->whole.frames - first);
        if (!iso_fits_step(job, first, writer->whole.frames, error) ||
            !iso_fits_read_frames(writer->fits, &writer->whole, first, frames, samples, error))
            return FALSE;
        /* libsndfile takes every width from the top of 32 bits. */
        for (gint64 i = 0; i < frames * writer->fits->len; i++)
            samples[i] = (gint32)((guint32)samples[i] << (32 - writer->bits));
        if (sf_writef_int(writer->file, samples, frames) != frames)
            return iso_fail(error, ISO_ERROR_LIMIT, _("The audio data cannot be encoded: %s"),
                            sf_strerror(writer->file));
    }
    g_clear_pointer(&writer->file, sf_close);
    return !writer->failure || iso_fail_errno(error, writer->failure, path);
}

static void note_omissions(const Writer *writer)
{
    const IsoRecord *record = writer->excerpt.record;
    const IsoWriteOptions *options = writer->excerpt.options;
    guint stored = iso_record_count_stored_channels(record);
    for (guint i = 0; i < stored; i++) {
        const IsoChannel *channel = iso_record_get_channel(record, i);
        if (channel->rate_hz != writer->excerpt.frame_rate_hz)
            iso_write_outcome_note(writer->outcome, _("%s has another rate and is left out."),
                                   channel->name);
    }
    if (record->gaps->len > 0)
        iso_write_outcome_note(writer->outcome, _("Gaps are written as invalid samples."));
    if (record->annotation_sets->len > 0 || record->review->marks->len > 0 ||
        (options->store_results && options->beats))
        iso_write_outcome_note(writer->outcome,
                               _("This format has no room for beats, annotations and marks."));
    if (writer->native && iso_sound_get_float_step(writer->native) > 0)
        iso_write_outcome_note(writer->outcome,
                               _("Floating-point samples are written as 24-bit integers."));
    iso_excerpt_note_results(&writer->excerpt, writer->outcome);
}

gboolean iso_audio_write(const IsoRecord *record, const char *path, const IsoWriteOptions *options,
                         IsoWriteOutcome *outcome, const IsoJob *job, GError **error)
{
    if (record->channels->len == 0)
        return iso_fail(error, ISO_ERROR_UNAVAILABLE, _("The record has no signals to write."));
    g_auto(Writer) writer = {.outcome = outcome,
                             .is_flac = g_ascii_strcasecmp(iso_path_ending(path), "flac") == 0};
    if (g_strcmp0(record->native_format, iso_format_audio.id) == 0)
        writer.native = record->native;
    iso_batch_init(&writer.batch, options);
    if (!iso_excerpt_init(&writer.excerpt, record, options, choose_rate(record), error))
        return FALSE;
    if (writer.is_flac && writer.excerpt.channels->len > MAX_FLAC_CHANNELS)
        return iso_fail(error, ISO_ERROR_LIMIT, _("FLAC holds eight channels at most; use WAV."));

    writer.whole =
        (IsoStretch){writer.excerpt.span.start_us,
                     iso_excerpt_count_frames(&writer.excerpt, writer.excerpt.samples_end_us)};
    g_autoptr(GArray) stretches = g_array_new(FALSE, FALSE, sizeof(IsoStretch));
    g_array_append_val(stretches, writer.whole);
    writer.fits = iso_fits_scan(&writer.excerpt, stretches, job, error);
    if (!writer.fits)
        return FALSE;
    choose_width(&writer);
    note_omissions(&writer);
    return iso_batch_begin(&writer.batch, path, error) && open_file(&writer, error) &&
           write_samples(&writer, path, job, error) &&
           iso_batch_commit(&writer.batch, outcome, error);
}
