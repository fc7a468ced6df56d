#include "formats/audio/audio.h"

#include <glib/gi18n.h>

#include "base/error.h"
#include "base/text.h"
#include "formats/audio/legend.h"
#include "formats/common/names.h"
#include "formats/common/sound.h"
#include "formats/cursor.h"

typedef struct {
    IsoSound *sound;
    int channel;
    gboolean marks_invalid;
} Source;

static IsoProbe probe(IsoInput *input, const guint8 *head, gsize size)
{
    static const char *const own_endings[] = {"flac", "fla", NULL};
    if (size < 12)
        return ISO_PROBE_NO;
    /* Under another ending it may be a WFDB signal file, whose header knows its true rate. */
    if (memcmp(head, "fLaC", 4) == 0)
        return iso_path_has_ending(iso_input_get_path(input), own_endings) ? ISO_PROBE_CERTAIN
                                                                           : ISO_PROBE_WEAK;
    gboolean is_riff = memcmp(head, "RIFF", 4) == 0 || memcmp(head, "RIFX", 4) == 0 ||
                       memcmp(head, "RF64", 4) == 0;
    return is_riff && memcmp(head + 8, "WAVE", 4) == 0 ? ISO_PROBE_CERTAIN : ISO_PROBE_NO;
}

static gboolean source_read(gpointer data, gint64 first, gint64 count, gint32 *out, GError **error)
{
    const Source *source = data;
    if (!iso_sound_read(source->sound, source->channel, first, count, out, error))
        return FALSE;
    gint32 lowest = G_MININT32 >> (32 - iso_sound_get_bits(source->sound));
    for (gint64 i = 0; source->marks_invalid && i < count; i++)
        out[i] = out[i] == lowest ? ISO_SAMPLE_INVALID : out[i];
    return TRUE;
}

static void source_free(gpointer data)
{
    iso_sound_unref(((Source *)data)->sound);
    g_free(data);
}

static gboolean describes_samples(GKeyFile *legend, IsoSound *sound)
{
    const SF_INFO *info = iso_sound_get_info(sound);
    guint32 fingerprint = iso_legend_fingerprint_start(info->samplerate, info->frames);
    gint64 count = MIN(info->frames, ISO_LEGEND_CHECKED_FRAMES);
    gint32 samples[ISO_LEGEND_CHECKED_FRAMES];
    for (int end = 0; end < 2; end++) {
        for (int channel = 0; channel < info->channels; channel++) {
            if (!iso_sound_read(sound, channel, end * (info->frames - count), count, samples, NULL))
                return FALSE;
            fingerprint = iso_legend_fingerprint_add(fingerprint, samples, count);
        }
    }
    return iso_legend_matches(legend, fingerprint);
}

/* The legend if it still describes the samples; else NULL. */
static GKeyFile *apply_comment(IsoRecord *record, IsoSound *sound)
{
    const char *comment = iso_sound_get_text(sound, SF_STR_COMMENT);
    g_autoptr(GKeyFile) legend = iso_legend_parse(comment);
    if (!legend) {
        g_autofree char *text = comment ? iso_text_from_bytes(comment, strlen(comment)) : NULL;
        if (text)
            iso_record_add_detail(record, _("Header"), _("Comment"), "%s", text);
        return NULL;
    }
    iso_legend_store_patient(legend, record);
    if (describes_samples(legend, sound))
        return g_steal_pointer(&legend);
    iso_record_warn(record, _("The samples were changed after the file was written, so the scales "
                              "in its comment are not used."));
    return NULL;
}

static IsoChannel *make_plain_channel(IsoSound *sound, int index)
{
    g_autofree char *name = g_strdup_printf("Channel %d", index + 1);
    IsoChannel *channel = iso_channel_new(name, iso_sound_get_info(sound)->samplerate);
    double float_step = iso_sound_get_float_step(sound);
    iso_channel_set_scale(channel, float_step > 0 ? float_step : 1, 0, "");
    return channel;
}

static gboolean is_lossy(const SF_INFO *info)
{
    int coding = info->format & SF_FORMAT_SUBMASK;
    return coding < SF_FORMAT_PCM_S8 || coding > SF_FORMAT_DOUBLE;
}

/* libsndfile reads what is there without a word. A recorder that streams states no true size. */
static void warn_if_cut_short(IsoRecord *record, IsoInput *input)
{
    guint8 head[8];
    if (!iso_input_read(input, 0, head, sizeof head, NULL) || memcmp(head, "RIFF", 4) != 0)
        return;
    IsoCursor cursor = iso_cursor(head + 4, 4);
    gint64 stated = iso_cursor_u32(&cursor);
    if (stated > iso_input_get_size(input) && stated != G_MAXUINT32)
        iso_record_warn(record, _("Bytes in the file: %lld; stated in the header: %lld."),
                        (long long)iso_input_get_size(input), (long long)stated + 8);
}

static IsoRecord *read_record(IsoInput *input, const IsoReadOptions *options, const IsoJob *job,
                              GError **error)
{
    IsoSound *sound = iso_sound_open(input, error);
    if (!sound)
        return NULL;
    const SF_INFO *info = iso_sound_get_info(sound);
    gboolean is_flac = (info->format & SF_FORMAT_TYPEMASK) == SF_FORMAT_FLAC;
    g_autoptr(IsoRecord) record = iso_record_new(is_flac ? "FLAC" : "WAV");
    record->native_format = iso_format_audio.id;
    record->native = sound;
    record->free_native = (GDestroyNotify)iso_sound_unref;
    record->lossy = is_lossy(info);
    warn_if_cut_short(record, input);
    gint64 frames = iso_sound_count_frames(sound);
    if (iso_sound_ends_in_damage(sound))
        iso_record_warn(record,
                        _("The audio data is damaged. Only the first %lld samples are read."),
                        (long long)frames);

    g_autoptr(GKeyFile) legend = apply_comment(record, sound);
    for (int i = 0; i < info->channels; i++) {
        Source *source = g_new(Source, 1);
        *source = (Source){iso_sound_ref(sound), i};
        IsoChannel *channel =
            legend ? iso_legend_make_channel(legend, i, &source->marks_invalid) : NULL;
        if (!channel)
            channel = make_plain_channel(sound, i);
        /* The user's unit is that of the values as they are: integers, or floats. */
        if (!channel->calibrated && options->unit)
            iso_channel_set_scale(channel, channel->scale, channel->zero, options->unit);
        if (!channel->calibrated)
            iso_record_warn(record, _("The file states no scale, so it is uncalibrated."));
        iso_channel_set_source(channel, frames, source_read, source, source_free);
        iso_record_add_channel(record, channel);
    }
    return g_steal_pointer(&record);
}

const IsoFormat iso_format_audio = {
    .id = "audio",
    .name = "WAV, FLAC",
    .endings = (const char *const[]){"wav", "flac", NULL},
    .probe = probe,
    .read = read_record,
    .write = iso_audio_write,
};
