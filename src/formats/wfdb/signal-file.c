#include "formats/wfdb/signal-file.h"

#include <glib/gi18n.h>
#include <glib/gstdio.h>

#include "base/error.h"
#include "formats/common/sound.h"
#include "record/channel.h"

/* Samples of all signals in one read: few system calls, and still within the processor's cache. */
#define CHUNK_SAMPLES 65536
/* In format 8 a value is the sum of all steps before it. One sum is kept for so many samples. */
#define CHECKPOINT_SAMPLES 16384

typedef struct {
    gint64 position; /* of its first sample in a frame */
    gint64 frame_samples;
    GArray *sums; /* guint32: in format 8, the value before each checkpoint reached so far */
} Slot;

struct IsoWfdbFile {
    IsoInput *header_input;
    char *name;
    char *path;
    gint64 size_bytes;
    IsoInput *input; /* these two are NULL once released */
    IsoSound *sound;
    struct timespec modified; /* as it was on opening */

    const IsoWfdbPacking *packing;
    gint64 offset;
    gint64 frame_samples;
    gint64 frames;
    GArray *slots;
    GMutex sums_lock;
};

IsoInput *iso_wfdb_open_named(IsoInput *header_input, const char *name, GError **error)
{
    g_autofree char *path = g_strdelimit(g_strdup(name), "\\", '/');
    const char *slash = strrchr(path, '/');
    if (slash && path[0] != '/' && !strstr(path, "..")) {
        IsoInput *input = iso_input_open_sibling(header_input, path, NULL);
        if (input)
            return input;
    }
    return iso_input_open_sibling(header_input, slash ? slash + 1 : path, error);
}

/* Zero for a file in memory. */
static struct timespec find_modified(const char *path)
{
    GStatBuf status;
    return g_stat(path, &status) == 0 ? status.st_mtim : (struct timespec){0};
}

static gboolean is_flac(const IsoWfdbFile *file)
{
    return file->packing->group_samples == 0;
}

static gboolean add_slots(IsoWfdbFile *file, const IsoWfdbHeader *header, GError **error)
{
    for (guint i = 0; i < header->signals->len; i++) {
        const IsoWfdbSignal *signal = iso_wfdb_header_get_signal(header, i);
        if (!g_str_equal(signal->file, file->name))
            continue;
        if (!file->packing) {
            file->packing = signal->packing;
            file->offset = signal->offset;
        }
        if (signal->packing != file->packing)
            return iso_fail(error, ISO_ERROR_DAMAGED,
                            _("The signals in %s differ in their storage format."), file->name);
        Slot slot = {file->frame_samples, signal->frame_samples};
        if (file->packing->format == ISO_WFDB_FORMAT_DIFFERENCES) {
            guint32 first_value = signal->first_value;
            slot.sums = g_array_new(FALSE, FALSE, sizeof(guint32));
            g_array_append_val(slot.sums, first_value);
        }
        g_array_append_val(file->slots, slot);
        file->frame_samples += signal->frame_samples;
    }
    return TRUE;
}

static gboolean open_flac(IsoWfdbFile *file, GError **error)
{
    file->sound = iso_sound_open(file->input, error);
    if (!file->sound) {
        g_prefix_error(error, "%s: ", file->name);
        return FALSE;
    }
    const SF_INFO *info = iso_sound_get_info(file->sound);
    gint64 each = g_array_index(file->slots, Slot, 0).frame_samples;
    gboolean fits = (info->format & SF_FORMAT_TYPEMASK) == SF_FORMAT_FLAC &&
                    (guint)info->channels == file->slots->len &&
                    iso_sound_get_bits(file->sound) <= file->packing->bits;
    for (guint i = 0; i < file->slots->len; i++)
        fits = fits && g_array_index(file->slots, Slot, i).frame_samples == each;
    if (!fits)
        return iso_fail(error, ISO_ERROR_DAMAGED,
                        _("%s is not the FLAC stream that the header describes."), file->name);
    file->frames = MAX(iso_sound_count_frames(file->sound) - file->offset, 0) / each;
    return TRUE;
}

static void slot_clear(gpointer data)
{
    g_clear_pointer(&((Slot *)data)->sums, g_array_unref);
}

IsoWfdbFile *iso_wfdb_file_open(IsoInput *header_input, const IsoWfdbHeader *header,
                                const char *name, GError **error)
{
    g_autoptr(IsoWfdbFile) file = g_atomic_rc_box_new0(IsoWfdbFile);
    g_mutex_init(&file->sums_lock);
    file->header_input = iso_input_ref(header_input);
    file->name = g_strdup(name);
    file->slots = g_array_new(FALSE, FALSE, sizeof(Slot));
    g_array_set_clear_func(file->slots, slot_clear);
    if (!add_slots(file, header, error))
        return NULL;
    file->input = iso_wfdb_open_named(header_input, name, error);
    if (!file->input)
        return NULL;
    file->path = g_strdup(iso_input_get_path(file->input));
    file->size_bytes = iso_input_get_size(file->input);
    file->modified = find_modified(file->path);

    if (is_flac(file))
        return open_flac(file, error) ? g_steal_pointer(&file) : NULL;
    gint64 data_bytes = MAX(file->size_bytes - file->offset, 0);
    file->frames = iso_wfdb_packing_count_samples(file->packing, data_bytes) / file->frame_samples;
    return g_steal_pointer(&file);
}

IsoWfdbFile *iso_wfdb_file_ref(IsoWfdbFile *file)
{
    return g_atomic_rc_box_acquire(file);
}

void iso_wfdb_file_release(IsoWfdbFile *file)
{
    g_clear_pointer(&file->sound, iso_sound_unref);
    g_clear_pointer(&file->input, iso_input_unref);
}

static void file_clear(gpointer data)
{
    IsoWfdbFile *file = data;
    iso_wfdb_file_release(file);
    iso_input_unref(file->header_input);
    g_free(file->name);
    g_free(file->path);
    g_array_unref(file->slots);
    g_mutex_clear(&file->sums_lock);
}

void iso_wfdb_file_unref(IsoWfdbFile *file)
{
    g_atomic_rc_box_release_full(file, file_clear);
}

const char *iso_wfdb_file_get_path(const IsoWfdbFile *file)
{
    return file->path;
}

gint64 iso_wfdb_file_count_frames(const IsoWfdbFile *file)
{
    return file->frames;
}

/* Where a signal's sample stands among those of all signals. */
static gint64 position_of(const IsoWfdbFile *file, const Slot *slot, gint64 sample)
{
    return sample / slot->frame_samples * file->frame_samples + slot->position +
           sample % slot->frame_samples;
}

static gboolean read_packed(const IsoWfdbFile *file, IsoInput *input, const Slot *slot,
                            gint64 first, gint64 count, gint32 *out, GError **error)
{
    const IsoWfdbPacking *packing = file->packing;
    gint64 chunk = MAX(CHUNK_SAMPLES / file->frame_samples, 1) * slot->frame_samples;
    for (gint64 from = first, end; from < first + count; from = end) {
        end = MIN(first + count, from - from % slot->frame_samples + chunk);
        gint64 group = position_of(file, slot, from) / packing->group_samples;
        gint64 groups = position_of(file, slot, end - 1) / packing->group_samples - group + 1;
        gint64 offset = file->offset + group * packing->group_bytes;
        gsize size = MIN(groups * packing->group_bytes, file->size_bytes - offset);
        g_autofree guint8 *bytes = g_malloc(size + ISO_WFDB_UNPACK_SLACK);
        if (!iso_input_read(input, offset, bytes, size, error))
            return FALSE;
        memset(bytes + size, 0, ISO_WFDB_UNPACK_SLACK);

        gint64 stride = slot->frame_samples == 1 ? file->frame_samples : 1;
        for (gint64 at = from, run; at < end; at += run) {
            run = end - at;
            if (slot->frame_samples > 1)
                run = MIN(run, slot->frame_samples - at % slot->frame_samples);
            gint64 position = position_of(file, slot, at) - group * packing->group_samples;
            iso_wfdb_unpack(packing, bytes, position, stride, run, out + (at - first));
        }
    }
    return TRUE;
}

static gboolean read_differences(IsoWfdbFile *file, IsoInput *input, const Slot *slot, gint64 first,
                                 gint64 count, gint32 *out, GError **error)
{
    G_GNUC_UNUSED g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&file->sums_lock);
    g_autofree gint32 *steps = g_new(gint32, CHECKPOINT_SAMPLES);
    gint64 checkpoint = MIN(first / CHECKPOINT_SAMPLES, slot->sums->len - 1);
    guint32 sum = g_array_index(slot->sums, guint32, checkpoint);
    for (gint64 at = checkpoint * CHECKPOINT_SAMPLES; at < first + count;) {
        gint64 length = MIN(CHECKPOINT_SAMPLES, first + count - at);
        if (!read_packed(file, input, slot, at, length, steps, error))
            return FALSE;
        for (gint64 i = 0; i < length; i++, at++) {
            sum += (guint32)steps[i];
            if (at >= first)
                out[at - first] = (gint32)sum;
        }
        if (at == (gint64)slot->sums->len * CHECKPOINT_SAMPLES)
            g_array_append_val(slot->sums, sum);
    }
    return TRUE;
}

static gboolean read_flac(const IsoWfdbFile *file, IsoInput *input, guint signal, gint64 first,
                          gint64 count, gint32 *out, GError **error)
{
    g_autoptr(IsoSound) sound =
        file->sound ? iso_sound_ref(file->sound) : iso_sound_open(input, error);
    if (!sound)
        return FALSE;
    if ((guint)iso_sound_get_info(sound)->channels != file->slots->len)
        return iso_fail(error, ISO_ERROR_CHANGED, _("%s was changed while it was open."),
                        file->path);
    if (!iso_sound_read(sound, signal, file->offset + first, count, out, error))
        return FALSE;
    gint32 invalid = -(1 << (file->packing->bits - 1));
    for (gint64 i = 0; i < count; i++)
        if (out[i] == invalid)
            out[i] = ISO_SAMPLE_INVALID;
    return TRUE;
}

/* Another record of the same length may have been written under the name in the meantime. */
static IsoInput *open_again(const IsoWfdbFile *file, GError **error)
{
    g_autoptr(IsoInput) input = iso_wfdb_open_named(file->header_input, file->name, error);
    if (!input)
        return NULL;
    struct timespec modified = find_modified(file->path);
    if (iso_input_get_size(input) == file->size_bytes && modified.tv_sec == file->modified.tv_sec &&
        modified.tv_nsec == file->modified.tv_nsec)
        return g_steal_pointer(&input);
    iso_fail(error, ISO_ERROR_CHANGED, _("%s was changed while it was open."), file->path);
    return NULL;
}

gboolean iso_wfdb_file_read(IsoWfdbFile *file, guint signal, gint64 first, gint64 count,
                            gint32 *out, GError **error)
{
    const Slot *slot = &g_array_index(file->slots, Slot, signal);
    gint64 held = CLAMP(file->frames * slot->frame_samples - first, 0, count);
    for (gint64 i = held; i < count; i++)
        out[i] = ISO_SAMPLE_INVALID;
    if (held == 0)
        return TRUE;

    g_autoptr(IsoInput) input = file->input ? iso_input_ref(file->input) : open_again(file, error);
    if (!input)
        return FALSE;
    if (is_flac(file))
        return read_flac(file, input, signal, first, held, out, error);
    if (slot->sums)
        return read_differences(file, input, slot, first, held, out, error);
    return read_packed(file, input, slot, first, held, out, error);
}
