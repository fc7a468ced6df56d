#include "formats/wfdb/annotations.h"

#include "base/text.h"
#include "formats/common/names.h"
#include "formats/cursor.h"
#include "record/record.h"

/* Room for ten million annotations with a little text each. */
#define MAX_FILE_BYTES (64 << 20)

typedef struct {
    IsoAnnotationSet *set;
    IsoAnnotation pending; /* the words after an annotation still change it */
    char *pending_text;
    gint64 pending_tick;
    gboolean in_definitions;
} Decoder;

gboolean iso_wfdb_is_foreign_ending(const char *ending)
{
    static const char *const endings[] = {"hea", "dat",     "mat", "edf", "bdf", "rec", "scp",
                                          "wav", "flac",    "dcm", "xml", "csv", "txt", "json",
                                          "zip", "gz",      "tar", "npy", "pdf", "png", "bak",
                                          "tmp", "isoline", "",    NULL};
    g_autofree char *lower = g_ascii_strdown(ending, -1);
    return g_strv_contains(endings, lower);
}

gboolean iso_wfdb_has_annotator_ending(const char *path)
{
    static const char *const endings[] = {"atr",  "qrs",  "qrsc", "ari",
                                          "gqrs", "sqrs", "wqrs", NULL};
    return iso_path_has_ending(path, endings);
}

/* "CODE SYMBOL DESCRIPTION" */
static void define_code(IsoAnnotationSet *set, const char *text)
{
    g_auto(GStrv) parts = g_strsplit_set(text, " \t", 3);
    guint64 code;
    if (g_strv_length(parts) >= 2 && *parts[1] &&
        g_ascii_string_to_unsigned(parts[0], 10, 1, ISO_WFDB_SKIP - 1, &code, NULL))
        iso_annotation_set_define(set, code, parts[1], parts[2] ? parts[2] : "");
}

static gboolean take_file_note(Decoder *decoder, const char *text)
{
    double rate_hz;
    if (g_str_has_prefix(text, ISO_WFDB_RESOLUTION) &&
        iso_parse_number(text + strlen(ISO_WFDB_RESOLUTION), &rate_hz) && rate_hz >= 1e-6 &&
        rate_hz <= ISO_MAX_RATE_HZ)
        decoder->set->rate_hz = rate_hz;
    else if (g_str_equal(text, ISO_WFDB_DEFINITIONS_START))
        decoder->in_definitions = TRUE;
    else if (g_str_equal(text, ISO_WFDB_DEFINITIONS_END))
        decoder->in_definitions = FALSE;
    else if (decoder->in_definitions)
        define_code(decoder->set, text);
    else
        return FALSE;
    return TRUE;
}

static IsoTime take_duration(char *text)
{
    char *mark = g_strrstr(text, ISO_WFDB_DURATION);
    double seconds;
    if (!mark || !iso_parse_number(mark + strlen(ISO_WFDB_DURATION), &seconds) || seconds <= 0)
        return 0;
    *mark = '\0';
    return iso_time_from_s(seconds);
}

/* Until the whole file is read, and with it the time base, `time_us` holds ticks. */
static void flush(Decoder *decoder)
{
    g_autofree char *text = g_steal_pointer(&decoder->pending_text);
    IsoAnnotation annotation = decoder->pending;
    annotation.time_us = decoder->pending_tick;
    annotation.text = text && *text ? text : NULL;
    if (annotation.code == ISO_CODE_NOTE && text)
        annotation.duration_us = take_duration(text);
    gboolean may_describe_file =
        annotation.code == ISO_CODE_NOTE && annotation.time_us == 0 && annotation.text;
    if (annotation.code != 0 && !(may_describe_file && take_file_note(decoder, text)))
        iso_annotation_set_add(decoder->set, annotation);
    /* Channel and number carry over to the next annotation. */
    decoder->pending.subtype = 0;
}

/* Returns whether it met the end mark. */
static gboolean decode(Decoder *decoder, IsoCursor *cursor)
{
    gint64 tick = 0;
    guint16 word;
    while ((word = iso_cursor_u16(cursor)) != 0) {
        int code = word >> ISO_WFDB_VALUE_BITS;
        int value = word & ISO_WFDB_VALUE_MAX;
        if (code == ISO_WFDB_SKIP) {
            guint32 high = iso_cursor_u16(cursor);
            tick += (gint32)(high << 16 | iso_cursor_u16(cursor));
        } else if (code == ISO_WFDB_NUMBER) {
            decoder->pending.number = (gint8)value;
        } else if (code == ISO_WFDB_SUBTYPE) {
            decoder->pending.subtype = (gint8)value;
        } else if (code == ISO_WFDB_CHANNEL) {
            decoder->pending.channel = value;
        } else if (code == ISO_WFDB_TEXT) {
            const guint8 *text = iso_cursor_take(cursor, value + value % 2);
            g_free(decoder->pending_text);
            decoder->pending_text = text ? iso_text_from_bytes(text, value) : NULL;
        } else {
            flush(decoder);
            tick += value;
            decoder->pending.code = code;
            decoder->pending_tick = tick;
        }
    }
    flush(decoder);
    return !cursor->overrun;
}

static gboolean only_padding_is_left(IsoCursor *cursor)
{
    while (iso_cursor_left(cursor) > 0)
        if (iso_cursor_u8(cursor) != 0)
            return FALSE;
    return TRUE;
}

/* A cheap look before a file of any size is read whole. */
static gboolean may_hold_annotations(IsoInput *input)
{
    const char *path = iso_input_get_path(input);
    gint64 size = iso_input_get_size(input);
    guint16 last = 1;
    if (iso_wfdb_has_annotator_ending(path))
        return TRUE;
    return !iso_wfdb_is_foreign_ending(iso_path_ending(path)) && size >= 2 && size % 2 == 0 &&
           iso_input_read(input, size - 2, &last, 2, NULL) && last == 0;
}

IsoAnnotationSet *iso_wfdb_annotations_read(IsoInput *input, double rate_hz, gboolean *whole)
{
    g_autoptr(GBytes) bytes =
        may_hold_annotations(input) ? iso_input_read_all(input, MAX_FILE_BYTES, NULL) : NULL;
    if (!bytes)
        return NULL;
    const char *path = iso_input_get_path(input);
    g_autofree char *name =
        iso_text_from_bytes(iso_path_ending(path), strlen(iso_path_ending(path)));
    g_autoptr(IsoAnnotationSet) set = iso_annotation_set_new(name);
    set->rate_hz = rate_hz;

    IsoCursor cursor = iso_cursor(g_bytes_get_data(bytes, NULL), g_bytes_get_size(bytes));
    Decoder decoder = {set};
    *whole = decode(&decoder, &cursor) && only_padding_is_left(&cursor);
    if (!*whole && !iso_wfdb_has_annotator_ending(path))
        return NULL;
    for (guint i = 0; i < set->items->len && set->rate_hz > 0; i++) {
        IsoAnnotation *annotation = &g_array_index(set->items, IsoAnnotation, i);
        annotation->time_us = iso_time_from_s((double)annotation->time_us / set->rate_hz);
    }
    return g_steal_pointer(&set);
}

gboolean iso_wfdb_holds_annotations(IsoInput *input)
{
    gboolean whole;
    g_autoptr(IsoAnnotationSet) set = iso_wfdb_annotations_read(input, 0, &whole);
    return set != NULL;
}
