#include "formats/wfdb/annotations.h"

#include <glib/gi18n.h>

#include "base/text.h"
#include "formats/common/annotate.h"
#include "formats/wfdb/header.h"

/* WFDB keeps a text's length in one byte. */
#define MAX_TEXT_BYTES 255
#define FINEST_RATE_HZ 1e6

typedef struct {
    GByteArray *bytes;
    gint64 tick;
    guint8 channel;
    gint8 number;
    gboolean cut_text;
} Encoder;

static void put_word(Encoder *encoder, guint word)
{
    guint8 bytes[] = {word & 0xff, word >> 8 & 0xff};
    g_byte_array_append(encoder->bytes, bytes, sizeof bytes);
}

static void put_code(Encoder *encoder, guint code, guint value)
{
    put_word(encoder, code << ISO_WFDB_VALUE_BITS | (value & ISO_WFDB_VALUE_MAX));
}

static void put_skip(Encoder *encoder, gint32 ticks)
{
    put_code(encoder, ISO_WFDB_SKIP, 0);
    put_word(encoder, (guint32)ticks >> 16);
    put_word(encoder, (guint32)ticks);
}

static void put_text(Encoder *encoder, const char *text)
{
    gsize size = strlen(text);
    if (size > MAX_TEXT_BYTES) {
        size = g_utf8_find_prev_char(text, text + MAX_TEXT_BYTES + 1) - text;
        encoder->cut_text = TRUE;
    }
    put_code(encoder, ISO_WFDB_TEXT, size);
    g_byte_array_append(encoder->bytes, (const guint8 *)text, size);
    g_byte_array_append(encoder->bytes, (const guint8 *)"", size % 2);
}

static void put_file_note(Encoder *encoder, const char *text)
{
    put_code(encoder, ISO_CODE_NOTE, 0);
    put_text(encoder, text);
}

static void put_preamble(Encoder *encoder, const IsoAnnotationSet *set, double rate_hz,
                         double frame_rate_hz)
{
    g_autoptr(GString) text = g_string_new(ISO_WFDB_RESOLUTION " ");
    iso_append_number(text, rate_hz, ISO_WFDB_DIGITS);
    if (rate_hz != frame_rate_hz)
        put_file_note(encoder, text->str);

    gboolean defining = FALSE;
    for (int code = 1; code < ISO_WFDB_SKIP; code++) {
        if (!set->custom_symbols[code])
            continue;
        if (!defining)
            put_file_note(encoder, ISO_WFDB_DEFINITIONS_START);
        defining = TRUE;
        g_string_printf(text, "%d %s %s", code, set->custom_symbols[code],
                        set->custom_descriptions[code]);
        put_file_note(encoder, text->str);
    }
    if (defining)
        put_file_note(encoder, ISO_WFDB_DEFINITIONS_END);
    /* A null annotation at time 0 ends the preamble. Its own word would be the end mark, so it is
     * reached by one step back and one forward. */
    if (encoder->bytes->len > 0) {
        put_skip(encoder, -1);
        put_code(encoder, 0, 1);
    }
}

static void put_annotation(Encoder *encoder, const IsoAnnotation *annotation, gint64 tick)
{
    gint64 interval = tick - encoder->tick;
    encoder->tick = tick;
    while (interval < 0 || interval > ISO_WFDB_VALUE_MAX) {
        gint32 step = CLAMP(interval, -G_MAXINT32, G_MAXINT32);
        put_skip(encoder, step);
        interval -= step;
    }
    gboolean has_code = annotation->code > 0 && annotation->code < ISO_WFDB_SKIP;
    put_code(encoder, has_code ? annotation->code : ISO_CODE_NOTE, interval);
    if (annotation->subtype != 0)
        put_code(encoder, ISO_WFDB_SUBTYPE, annotation->subtype);
    if (annotation->channel != encoder->channel)
        put_code(encoder, ISO_WFDB_CHANNEL, annotation->channel);
    if (annotation->number != encoder->number)
        put_code(encoder, ISO_WFDB_NUMBER, annotation->number);
    encoder->channel = annotation->channel;
    encoder->number = annotation->number;
    if (annotation->text)
        put_text(encoder, annotation->text);
}

/* WFDB has no durations. Noise ends with a clean mark, and a note says how long it lasts. The text
 * of any other code has to stay as it is, so a note beside it says so. */
static GArray *spell_durations(const IsoAnnotationSet *set, GStringChunk *texts)
{
    GArray *items = g_array_new(FALSE, FALSE, sizeof(IsoAnnotation));
    for (guint i = 0; i < set->items->len; i++) {
        IsoAnnotation item = g_array_index(set->items, IsoAnnotation, i);
        if (item.duration_us == 0 || item.code != ISO_CODE_NOTE)
            g_array_append_val(items, item);
        if (item.duration_us == 0)
            continue;
        IsoAnnotation added = {item.time_us + item.duration_us, .code = ISO_CODE_NOISE,
                               .channel = item.channel};
        if (item.code != ISO_CODE_NOISE) {
            g_autoptr(GString) text =
                g_string_new(item.text ? item.text : iso_annotation_set_symbol(set, item.code));
            g_string_append(text, ISO_WFDB_DURATION);
            iso_append_number(text, iso_time_to_s(item.duration_us), ISO_WFDB_DIGITS);
            added = (IsoAnnotation){item.time_us, .text = g_string_chunk_insert(texts, text->str),
                                    .code = ISO_CODE_NOTE, .channel = item.channel};
        }
        g_array_append_val(items, added);
    }
    iso_annotations_sort(items);
    return items;
}

static gboolean lie_on_grid(const GArray *items, double rate_hz)
{
    for (guint i = 0; i < items->len; i++) {
        IsoTime time_us = g_array_index(items, IsoAnnotation, i).time_us;
        double tick = round(iso_time_to_s(time_us) * rate_hz);
        if (ABS(iso_time_from_s(tick / rate_hz) - time_us) > 1)
            return FALSE;
    }
    return TRUE;
}

/* Many programs know only the record's own time base, so it is left only for the sake of a file's
 * annotations. Beats and marks are no more precise than a sample. */
static double choose_rate(const IsoAnnotationSet *set, const GArray *items, double sample_rate_hz)
{
    gboolean is_ours = iso_annotations_are_ours(set);
    const double rates_hz[] = {set->rate_hz, sample_rate_hz, 1000};
    for (guint i = 0; i < G_N_ELEMENTS(rates_hz); i++)
        if (rates_hz[i] > 0 && ((is_ours && i > 0) || lie_on_grid(items, rates_hz[i])))
            return rates_hz[i];
    return FINEST_RATE_HZ;
}

GByteArray *iso_wfdb_annotations_encode(const IsoAnnotationSet *set, double frame_rate_hz,
                                        double sample_rate_hz, IsoWriteOutcome *outcome)
{
    g_autoptr(GStringChunk) texts = g_string_chunk_new(MAX_TEXT_BYTES);
    g_autoptr(GArray) items = spell_durations(set, texts);
    double rate_hz = choose_rate(set, items, sample_rate_hz);
    Encoder encoder = {g_byte_array_new()};
    put_preamble(&encoder, set, rate_hz, frame_rate_hz);
    for (guint i = 0; i < items->len; i++) {
        const IsoAnnotation *item = &g_array_index(items, IsoAnnotation, i);
        if (ABS(item->time_us) <= ISO_MAX_DURATION_US)
            put_annotation(&encoder, item, llround(iso_time_to_s(item->time_us) * rate_hz));
        else
            iso_write_outcome_note(outcome, _("Annotations far outside the record are left out."));
    }
    put_word(&encoder, 0);
    if (encoder.cut_text)
        iso_write_outcome_note(outcome, _("Annotation texts are cut to 255 bytes."));
    return encoder.bytes;
}
