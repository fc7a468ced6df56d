#include "formats/common/sound.h"

#include <glib/gi18n.h>

#include "base/error.h"
#include "record/channel.h"

/* Samples of all channels that are decoded at once and kept for the next read. */
#define BLOCK_SAMPLES 131072
/* Floats become integers of this width, which is all the precision of a 32-bit float. */
#define FLOAT_BITS 24

struct IsoSound {
    IsoInput *input;
    SNDFILE *file;
    SF_INFO info;
    int bits;
    double float_step;

    GMutex lock; /* over all below, and the decoder */
    gint64 position;
    GError *input_error;
    gint32 *block;
    gint64 block_first;
    gint64 block_frames;
    gint64 next_frame; /* where the decoder stands; -1 if unknown */
    gboolean last_block_damaged;
    gboolean ends_in_damage;
};

static sf_count_t input_size(void *data)
{
    return iso_input_get_size(((IsoSound *)data)->input);
}

static sf_count_t input_seek(sf_count_t offset, int whence, void *data)
{
    IsoSound *sound = data;
    gint64 origin = whence == SEEK_CUR   ? sound->position
                    : whence == SEEK_END ? input_size(data)
                                         : 0;
    gint64 position;
    if (__builtin_add_overflow(origin, offset, &position) || position < 0)
        return -1;
    sound->position = position;
    return position;
}

static sf_count_t input_read(void *buffer, sf_count_t count, void *data)
{
    IsoSound *sound = data;
    count = MIN(count, input_size(data) - sound->position);
    if (count <= 0 || sound->input_error ||
        !iso_input_read(sound->input, sound->position, buffer, count, &sound->input_error))
        return 0;
    sound->position += count;
    return count;
}

static sf_count_t input_tell(void *data)
{
    return ((IsoSound *)data)->position;
}

static gint64 block_capacity(const IsoSound *sound)
{
    return BLOCK_SAMPLES / sound->info.channels;
}

/* Floats have no full scale that files keep to, so the step follows from the largest of them. */
static double find_float_step(IsoSound *sound)
{
    g_autofree double *values = g_new(double, BLOCK_SAMPLES);
    double peak = 0;
    sf_count_t frames;
    while ((frames = sf_readf_double(sound->file, values, block_capacity(sound))) > 0)
        for (gint64 i = 0; i < frames * sound->info.channels; i++)
            if (fabs(values[i]) <= G_MAXFLOAT)
                peak = fmax(peak, fabs(values[i]));
    int exponent;
    frexp(fmax(peak, G_MINFLOAT), &exponent);
    return ldexp(1, exponent - (FLOAT_BITS - 1));
}

static void find_sample_width(IsoSound *sound)
{
    switch (sound->info.format & SF_FORMAT_SUBMASK) {
    case SF_FORMAT_PCM_S8:
    case SF_FORMAT_PCM_U8:
        sound->bits = 8;
        break;
    case SF_FORMAT_PCM_24:
        sound->bits = 24;
        break;
    case SF_FORMAT_PCM_32:
        sound->bits = 32;
        break;
    case SF_FORMAT_FLOAT:
    case SF_FORMAT_DOUBLE:
        sound->bits = FLOAT_BITS;
        sound->float_step = find_float_step(sound);
        sound->next_frame = -1;
        break;
    default:
        sound->bits = 16;
    }
}

IsoSound *iso_sound_open(IsoInput *input, GError **error)
{
    /* libsndfile keeps the cause of a failed opening in one global. */
    static GMutex opening;
    static SF_VIRTUAL_IO callbacks = {input_size, input_seek, input_read, NULL, input_tell};

    g_autoptr(IsoSound) sound = g_atomic_rc_box_new0(IsoSound);
    g_mutex_init(&sound->lock);
    sound->input = iso_input_ref(input);
    g_mutex_lock(&opening);
    sound->file = sf_open_virtual(&callbacks, SFM_READ, &sound->info, sound);
    if (!sound->file)
        iso_fail(error, ISO_ERROR_DAMAGED, _("The audio data cannot be decoded: %s"),
                 sf_strerror(NULL));
    g_mutex_unlock(&opening);
    if (!sound->file)
        return NULL;
    find_sample_width(sound);
    return g_steal_pointer(&sound);
}

IsoSound *iso_sound_ref(IsoSound *sound)
{
    return g_atomic_rc_box_acquire(sound);
}

static void sound_clear(gpointer data)
{
    IsoSound *sound = data;
    g_clear_pointer(&sound->file, sf_close);
    iso_input_unref(sound->input);
    g_clear_error(&sound->input_error);
    g_mutex_clear(&sound->lock);
    g_free(sound->block);
}

void iso_sound_unref(IsoSound *sound)
{
    g_atomic_rc_box_release_full(sound, sound_clear);
}

const SF_INFO *iso_sound_get_info(const IsoSound *sound)
{
    return &sound->info;
}

const char *iso_sound_get_text(const IsoSound *sound, int kind)
{
    return sf_get_string(sound->file, kind);
}

int iso_sound_get_bits(const IsoSound *sound)
{
    return sound->bits;
}

double iso_sound_get_float_step(const IsoSound *sound)
{
    return sound->float_step;
}

static gint64 decode_floats(IsoSound *sound)
{
    const double largest = (1 << (FLOAT_BITS - 1)) - 1;
    g_autofree double *values = g_new(double, BLOCK_SAMPLES);
    gint64 frames = sf_readf_double(sound->file, values, block_capacity(sound));
    for (gint64 i = 0; i < frames * sound->info.channels; i++) {
        double steps = CLAMP(values[i] / sound->float_step, -largest, largest);
        sound->block[i] = fabs(values[i]) <= G_MAXFLOAT ? lround(steps) : ISO_SAMPLE_INVALID;
    }
    return frames;
}

static gint64 decode_integers(IsoSound *sound)
{
    gint64 frames = sf_readf_int(sound->file, sound->block, block_capacity(sound));
    /* libsndfile widens every sample to 32 bits. */
    for (gint64 i = 0; i < frames * sound->info.channels; i++)
        sound->block[i] >>= 32 - sound->bits;
    return frames;
}

static gboolean load_block(IsoSound *sound, gint64 frame, GError **error)
{
    if (!sound->block)
        sound->block = g_new(gint32, BLOCK_SAMPLES);
    gint64 first = frame - frame % block_capacity(sound);
    sound->block_first = first;
    sound->block_frames = 0;
    if (first == sound->next_frame || sf_seek(sound->file, first, SEEK_SET) == first)
        sound->block_frames = sound->float_step > 0 ? decode_floats(sound) : decode_integers(sound);
    sound->next_frame = first + sound->block_frames;

    /* A FLAC frame that fails its checksum is decoded as silence, which must not be shown. */
    sound->last_block_damaged = sound->input_error || sf_error(sound->file) != SF_ERR_NO_ERROR;
    if (!sound->last_block_damaged && frame < sound->next_frame)
        return TRUE;
    sound->block_frames = 0;
    sound->next_frame = -1;
    if (sound->input_error) {
        g_propagate_error(error, g_steal_pointer(&sound->input_error));
        return FALSE;
    }
    return iso_fail(error, ISO_ERROR_DAMAGED, _("%s: the audio data is damaged near sample %lld."),
                    iso_input_get_path(sound->input), (long long)frame);
}

gboolean iso_sound_read(IsoSound *sound, int channel, gint64 first, gint64 count, gint32 *out,
                        GError **error)
{
    G_GNUC_UNUSED g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&sound->lock);
    for (gint64 frame = first; frame < first + count;) {
        if ((frame < sound->block_first || frame >= sound->block_first + sound->block_frames) &&
            !load_block(sound, frame, error))
            return FALSE;
        gint64 end = MIN(first + count, sound->block_first + sound->block_frames);
        for (; frame < end; frame++)
            *out++ = sound->block[(frame - sound->block_first) * sound->info.channels + channel];
    }
    return TRUE;
}

gint64 iso_sound_count_frames(IsoSound *sound)
{
    G_GNUC_UNUSED g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&sound->lock);
    if (sound->info.frames == SF_COUNT_MAX) {
        gint64 frames = 0;
        while (load_block(sound, frames, NULL))
            frames += sound->block_frames;
        sound->info.frames = frames;
        sound->ends_in_damage = sound->last_block_damaged;
    }
    return sound->info.frames;
}

gboolean iso_sound_ends_in_damage(const IsoSound *sound)
{
    return sound->ends_in_damage;
}
