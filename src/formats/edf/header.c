#include "formats/edf/header.h"

#include <glib/gi18n.h>

#include "base/error.h"
#include "base/text.h"
#include "formats/cursor.h"
#include "record/record.h"

/* The most that the field's eight digits can say. */
#define MAX_RECORD_SAMPLES 99999999

static const int file_widths[ISO_EDF_FILE_FIELD_COUNT] = {8, 80, 80, 8, 8, 8, 44, 8, 8, 4};
static const int signal_widths[ISO_EDF_SIGNAL_FIELD_COUNT] = {16, 80, 8, 8, 8, 8, 8, 80, 8, 32};

static void signal_clear(gpointer data)
{
    IsoEdfSignal *signal = data;
    for (int i = 0; i < ISO_EDF_SIGNAL_FIELD_COUNT; i++)
        g_free(signal->fields[i]);
}

IsoEdfHeader *iso_edf_header_new(int sample_bytes)
{
    IsoEdfHeader *header = g_new0(IsoEdfHeader, 1);
    header->signals = g_array_new(FALSE, TRUE, sizeof(IsoEdfSignal));
    g_array_set_clear_func(header->signals, signal_clear);
    header->sample_bytes = sample_bytes;
    header->is_ascii = TRUE;
    return header;
}

void iso_edf_header_free(IsoEdfHeader *header)
{
    for (int i = 0; i < ISO_EDF_FILE_FIELD_COUNT; i++)
        g_free(header->fields[i]);
    g_array_unref(header->signals);
    g_free(header);
}

static void place_signal(IsoEdfHeader *header, IsoEdfSignal *signal, gint64 samples)
{
    signal->samples = samples;
    signal->offset = header->record_bytes;
    header->record_bytes += samples * header->sample_bytes;
}

IsoEdfSignal *iso_edf_header_add_signal(IsoEdfHeader *header, gint64 samples)
{
    g_array_set_size(header->signals, header->signals->len + 1);
    IsoEdfSignal *signal = iso_edf_header_get_signal(header, header->signals->len - 1);
    place_signal(header, signal, samples);
    signal->fields[ISO_EDF_SAMPLES] = g_strdup_printf("%" G_GINT64_FORMAT, samples);
    return signal;
}

/* Control characters, NUL among them, count as blanks. */
static char *take_field(IsoEdfHeader *header, IsoCursor *cursor, int width)
{
    guint8 text[ISO_EDF_TEXT_WIDTH];
    for (int i = 0; i < width; i++) {
        guint8 byte = iso_cursor_u8(cursor);
        header->is_ascii = header->is_ascii && g_ascii_isprint(byte);
        text[i] = g_ascii_iscntrl(byte) ? ' ' : byte;
    }
    return iso_text_from_bytes(text, width);
}

static gboolean parse_count(const char *text, gint64 *count)
{
    double number;
    if (!iso_parse_number(text, &number) || number < 0 || number > MAX_RECORD_SAMPLES ||
        number != floor(number))
        return FALSE;
    *count = (gint64)number;
    return TRUE;
}

static gboolean read_signals(IsoEdfHeader *header, IsoInput *input, guint count, GError **error)
{
    gsize size = (gsize)count * ISO_EDF_BLOCK_BYTES;
    if (iso_input_get_size(input) < ISO_EDF_BLOCK_BYTES + (gint64)size)
        return iso_fail(error, ISO_ERROR_DAMAGED, _("The file ends inside its header."));
    g_autofree guint8 *bytes = g_malloc(size);
    if (!iso_input_read(input, ISO_EDF_BLOCK_BYTES, bytes, size, error))
        return FALSE;

    IsoCursor cursor = iso_cursor(bytes, size);
    g_array_set_size(header->signals, count);
    for (int field = 0; field < ISO_EDF_SIGNAL_FIELD_COUNT; field++)
        for (guint i = 0; i < count; i++)
            iso_edf_header_get_signal(header, i)->fields[field] =
                take_field(header, &cursor, signal_widths[field]);
    for (guint i = 0; i < count; i++) {
        IsoEdfSignal *signal = iso_edf_header_get_signal(header, i);
        gint64 samples;
        if (!parse_count(signal->fields[ISO_EDF_SAMPLES], &samples))
            return iso_fail(error, ISO_ERROR_DAMAGED,
                            _("Signal %u has “%s” as its number of samples."), i + 1,
                            signal->fields[ISO_EDF_SAMPLES]);
        place_signal(header, signal, samples);
    }
    return TRUE;
}

static gboolean read_fields(IsoEdfHeader *header, IsoInput *input, GError **error)
{
    guint8 bytes[ISO_EDF_BLOCK_BYTES];
    if (iso_input_get_size(input) < ISO_EDF_BLOCK_BYTES)
        return iso_fail(error, ISO_ERROR_DAMAGED, _("The file ends inside its header."));
    if (!iso_input_read(input, 0, bytes, sizeof bytes, error))
        return FALSE;
    /* The kind field is no guide: there are 24-bit files that say EDF+ in it. */
    header->sample_bytes = bytes[0] == 0xff ? 3 : 2;
    IsoCursor cursor = iso_cursor(bytes, sizeof bytes);
    iso_cursor_seek(&cursor, file_widths[ISO_EDF_VERSION]);
    for (int field = ISO_EDF_PATIENT; field < ISO_EDF_FILE_FIELD_COUNT; field++)
        header->fields[field] = take_field(header, &cursor, file_widths[field]);

    gint64 signals;
    if (!parse_count(header->fields[ISO_EDF_SIGNALS], &signals) || signals == 0)
        return iso_fail(error, ISO_ERROR_DAMAGED,
                        _("The header has “%s” as its number of signals."),
                        header->fields[ISO_EDF_SIGNALS]);
    /* A record with the most channels is written with one more signal, for its annotations. */
    if (signals > ISO_MAX_CHANNELS + 1)
        return iso_fail(error, ISO_ERROR_LIMIT, _("More than %d signals are not supported."),
                        ISO_MAX_CHANNELS);
    if (!iso_parse_number(header->fields[ISO_EDF_RECORD_SECONDS], &header->record_s) ||
        header->record_s < 0 || header->record_s > iso_time_to_s(ISO_MAX_DURATION_US))
        return iso_fail(error, ISO_ERROR_DAMAGED,
                        _("The header has “%s” as the duration of a data record."),
                        header->fields[ISO_EDF_RECORD_SECONDS]);
    return read_signals(header, input, signals, error);
}

IsoEdfHeader *iso_edf_header_read(IsoInput *input, GError **error)
{
    g_autoptr(IsoEdfHeader) header = iso_edf_header_new(0);
    return read_fields(header, input, error) ? g_steal_pointer(&header) : NULL;
}

static void append_field(GString *out, const char *text, int width)
{
    g_string_append_printf(out, "%-*.*s", width, width, text ? text : "");
}

GString *iso_edf_header_format(const IsoEdfHeader *header)
{
    GString *out = g_string_new(header->sample_bytes == 3 ? "\377BIOSEMI" : "0       ");
    for (int field = ISO_EDF_PATIENT; field < ISO_EDF_FILE_FIELD_COUNT; field++)
        append_field(out, header->fields[field], file_widths[field]);
    for (int field = 0; field < ISO_EDF_SIGNAL_FIELD_COUNT; field++)
        for (guint i = 0; i < header->signals->len; i++)
            append_field(out, iso_edf_header_get_signal(header, i)->fields[field],
                         signal_widths[field]);
    return out;
}

gint64 iso_edf_header_size(const IsoEdfHeader *header)
{
    return (gint64)(header->signals->len + 1) * ISO_EDF_BLOCK_BYTES;
}

gboolean iso_edf_header_is_plus(const IsoEdfHeader *header, char kind)
{
    const char *text = header->fields[ISO_EDF_KIND];
    return (g_str_has_prefix(text, "EDF+") || g_str_has_prefix(text, "BDF+")) && text[4] == kind;
}

gboolean iso_edf_signal_is_annotations(const IsoEdfSignal *signal)
{
    const char *label = signal->fields[ISO_EDF_LABEL];
    return g_ascii_strcasecmp(label, "EDF Annotations") == 0 ||
           g_ascii_strcasecmp(label, "BDF Annotations") == 0;
}

gboolean iso_edf_signal_get_scale(const IsoEdfSignal *signal, double *scale, double *zero)
{
    double physical[2];
    double digital[2];
    for (int end = 0; end < 2; end++)
        if (!iso_parse_number(signal->fields[ISO_EDF_PHYSICAL_MIN + end], &physical[end]) ||
            !iso_parse_number(signal->fields[ISO_EDF_DIGITAL_MIN + end], &digital[end]))
            return FALSE;
    if (physical[0] == physical[1] || digital[0] == digital[1])
        return FALSE;
    double step = (physical[1] - physical[0]) / (digital[1] - digital[0]);
    double origin = digital[0] - physical[0] / step;
    if (!(fabs(log10(fabs(step))) < 20 && fabs(origin) < 1e15))
        return FALSE;
    *scale = step;
    /* Division leaves a trace of error on what is mostly a whole number. */
    *zero = fabs(origin - round(origin)) < 1e-7 ? round(origin) : origin;
    return TRUE;
}
