#include "formats/scp/beat-map.h"

#include <glib/gi18n.h>

#include "record/beat.h"

#define HEAD_SIZE 6
#define BEAT_SIZE 14
#define PROTECTED_SIZE 8

void iso_scp_beat_map_init(IsoScpBeatMap *map)
{
    *map = (IsoScpBeatMap){
        .reference_fiducial = -1,
        .beats = g_array_new(FALSE, FALSE, sizeof(IsoScpBeat)),
    };
}

void iso_scp_beat_map_clear(IsoScpBeatMap *map)
{
    g_clear_pointer(&map->beats, g_array_unref);
}

void iso_scp_beat_map_copy(IsoScpBeatMap *map, const IsoScpBeatMap *from)
{
    *map = *from;
    map->beats = g_array_copy(from->beats);
}

static gint64 take_sample_number(IsoCursor *cursor)
{
    return (gint64)iso_cursor_u32(cursor) - 1;
}

static char default_class(guint type)
{
    return type == ISO_SCP_DOMINANT_TYPE ? ISO_BEAT_NORMAL : ISO_BEAT_UNKNOWN;
}

static char *read_classes(const IsoScpFile *file)
{
    guint index = 0;
    IsoCursor payload;
    if (!iso_scp_tags_next_extension(file->tags, ISO_SCP_EXTENSION_BEAT_CLASSES, &index,
                                     &payload) ||
        iso_cursor_u16(&payload) != iso_scp_file_stored_crc(file, ISO_SCP_BEATS))
        return NULL;
    return iso_scp_take_string(&payload);
}

gboolean iso_scp_beat_map_read(IsoScpBeatMap *map, IsoScpFile *file)
{
    if (!iso_scp_file_find(file, ISO_SCP_BEATS))
        return TRUE;
    IsoCursor cursor = iso_scp_file_data(file, ISO_SCP_BEATS);
    map->reference_ms = iso_cursor_u16(&cursor);
    map->reference_fiducial = (int)iso_cursor_u16(&cursor) - 1;
    guint count = iso_cursor_u16(&cursor);
    if (cursor.overrun || iso_cursor_left(&cursor) < (gsize)count * BEAT_SIZE) {
        iso_scp_file_warn(file, ISO_SCP_BEATS, 0, _("The section ends too early."));
        return FALSE;
    }

    g_autofree char *classes = read_classes(file);
    gsize class_count = classes ? strspn(classes, ISO_BEAT_LETTERS) : 0;
    for (guint i = 0; i < count; i++) {
        IsoScpBeat beat = {.type = iso_cursor_u16(&cursor), .protected = ISO_SCP_NO_RANGE};
        beat.label = beat.type < class_count ? classes[beat.type] : default_class(beat.type);
        beat.zone.first = take_sample_number(&cursor);
        beat.fiducial = take_sample_number(&cursor);
        beat.zone.last = take_sample_number(&cursor);
        if (beat.type != ISO_SCP_DOMINANT_TYPE || beat.zone.last < 0)
            beat.zone = ISO_SCP_NO_RANGE;
        g_array_append_val(map->beats, beat);
    }

    map->has_protected = count > 0 && iso_cursor_left(&cursor) >= (gsize)count * PROTECTED_SIZE;
    for (guint i = 0; map->has_protected && i < count; i++) {
        IsoScpRange *range = &g_array_index(map->beats, IsoScpBeat, i).protected;
        range->first = take_sample_number(&cursor);
        range->last = take_sample_number(&cursor);
    }
    return TRUE;
}

static void put_bound(GByteArray *out, IsoScpRange range, gint64 bound)
{
    iso_scp_put_u32(out, range.last < range.first ? 0 : bound + 1);
}

GByteArray *iso_scp_beat_map_write(const IsoScpBeatMap *map)
{
    GByteArray *out = g_byte_array_new();
    iso_scp_put_u16(out, map->reference_ms);
    iso_scp_put_u16(out, map->reference_fiducial + 1);
    iso_scp_put_u16(out, map->beats->len);
    for (guint i = 0; i < map->beats->len; i++) {
        const IsoScpBeat *beat = &g_array_index(map->beats, IsoScpBeat, i);
        iso_scp_put_u16(out, beat->type);
        put_bound(out, beat->zone, beat->zone.first);
        iso_scp_put_u32(out, beat->fiducial + 1);
        put_bound(out, beat->zone, beat->zone.last);
    }
    for (guint i = 0; map->has_protected && i < map->beats->len; i++) {
        IsoScpRange range = g_array_index(map->beats, IsoScpBeat, i).protected;
        put_bound(out, range, range.first);
        put_bound(out, range, range.last);
    }
    return out;
}

gsize iso_scp_beat_map_size(const IsoScpBeatMap *map)
{
    return HEAD_SIZE + map->beats->len * (BEAT_SIZE + (map->has_protected ? PROTECTED_SIZE : 0));
}

gsize iso_scp_beat_position(guint index)
{
    return HEAD_SIZE + index * BEAT_SIZE;
}

void iso_scp_beat_map_write_classes(const IsoScpBeatMap *map, guint16 section_crc, GArray *tags)
{
    g_autoptr(GString) classes = g_string_new(NULL);
    for (guint i = 0; i < map->beats->len; i++) {
        const IsoScpBeat *beat = &g_array_index(map->beats, IsoScpBeat, i);
        if (beat->label == default_class(beat->type))
            continue;
        while (classes->len <= beat->type)
            g_string_append_c(classes, default_class(classes->len));
        classes->str[beat->type] = beat->label;
    }
    iso_scp_tags_remove_extension(tags, ISO_SCP_EXTENSION_BEAT_CLASSES);
    if (classes->len == 0)
        return;
    g_autoptr(GByteArray) payload = g_byte_array_new();
    iso_scp_put_u16(payload, section_crc);
    iso_scp_put_string(payload, classes->str);
    iso_scp_tags_add_extension(tags, ISO_SCP_EXTENSION_BEAT_CLASSES, payload);
}

gint64 iso_scp_reference_length(guint length_ms, guint interval_us)
{
    /* Rounded: at 1667 us, truncating would drop the last sample of most files. */
    return ((gint64)length_ms * 1000 + interval_us / 2) / interval_us;
}

void iso_scp_beat_map_add_reference(const IsoScpBeatMap *map, const gint32 *reference,
                                    gint64 reference_length, double factor, double *samples,
                                    gint64 first, gint64 count)
{
    for (guint i = 0; i < map->beats->len; i++) {
        const IsoScpBeat *beat = &g_array_index(map->beats, IsoScpBeat, i);
        gint64 start = beat->fiducial - map->reference_fiducial;
        gint64 from = MAX(beat->zone.first, MAX(start, first));
        gint64 end = MIN(beat->zone.last + 1, MIN(start + reference_length, first + count));
        for (gint64 sample = from; sample < end; sample++)
            samples[sample - first] += factor * reference[sample - start];
    }
}
