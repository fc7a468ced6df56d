#include "formats/wfdb/header.h"

#include <glib/gi18n.h>

#include "base/error.h"
#include "base/text.h"
#include "formats/common/calendar.h"
#include "record/record.h"

#define MAX_HEADER_BYTES (4 << 20)
#define DEFAULT_RATE_HZ 250.0
#define BLANKS " \t"

typedef struct {
    char *text;
    guint number;
} Line;

/* Ends the next word of `*rest` in place and returns it, or NULL at the end of the line. */
static char *take_word(char **rest)
{
    char *word = *rest + strspn(*rest, BLANKS);
    if (*word == '\0')
        return NULL;
    *rest = word + strcspn(word, BLANKS);
    if (**rest != '\0')
        *(*rest)++ = '\0';
    return word;
}

/* Ends `text` at the first `mark` and returns what follows it, or NULL without one. */
static char *cut_at(char *text, char mark)
{
    char *found = strchr(text, mark);
    if (!found)
        return NULL;
    *found = '\0';
    return found + 1;
}

static gboolean refuse(const char *word, GError **error)
{
    return iso_fail(error, ISO_ERROR_DAMAGED, _("“%s” is not a valid number here."), word);
}

/* An absent word leaves the default. Some writers give whole numbers as "1024.0". */
static gboolean parse_integer(const char *word, gint64 minimum, gint64 maximum, gint64 *value,
                              GError **error)
{
    double number;
    if (!word)
        return TRUE;
    /* "650,000" must not pass as 650. */
    if (strchr(word, ',') || g_str_has_suffix(word, ".000") || !iso_parse_number(word, &number) ||
        number != floor(number) || number < (double)minimum || number > (double)maximum)
        return refuse(word, error);
    *value = (gint64)number;
    return TRUE;
}

/* [[HH:]MM:]SS, with decimals. */
static char *parse_clock(const char *word)
{
    g_auto(GStrv) parts = g_strsplit(word, ":", 3);
    double seconds = 0;
    for (guint i = 0; parts[i]; i++) {
        double part;
        if (!iso_parse_number(parts[i], &part) || part < 0 || (i > 0 && part >= 60))
            return NULL;
        seconds = seconds * 60 + part;
    }
    return iso_calendar_format_clock(iso_time_from_s(seconds));
}

/* Time and date come in either order. */
static void parse_start(IsoWfdbHeader *header, char *rest)
{
    for (int i = 0; i < 2; i++) {
        const char *word = take_word(&rest);
        if (!word)
            return;
        gboolean is_date = strpbrk(word, "/-") || strchr(word, '.') != strrchr(word, '.');
        char **field = is_date ? &header->date : &header->time;
        g_free(*field);
        *field = is_date ? iso_calendar_parse_date(word) : parse_clock(word);
        gboolean is_placeholder = word[strspn(word, "0/")] == '\0';
        if (!*field && !is_placeholder)
            g_ptr_array_add(header->warnings,
                            g_strdup_printf(_("The start “%s” is no clear date or time and is "
                                              "left out."),
                                            word));
    }
}

static gboolean parse_record_line(IsoWfdbHeader *header, char *rest, gint64 *signals,
                                  gint64 *segments, GError **error)
{
    const char *slash = strrchr(take_word(&rest), '/');
    if (slash)
        g_ascii_string_to_signed(slash + 1, 10, 1, G_MAXINT, segments, NULL);

    const char *count = take_word(&rest);
    if (!count)
        return iso_fail(error, ISO_ERROR_DAMAGED, _("The number of signals is missing."));
    if (!parse_integer(count, 0, G_MAXINT, signals, error))
        return FALSE;
    if (*signals > ISO_MAX_CHANNELS)
        return iso_fail(error, ISO_ERROR_LIMIT, _("More than %d signals are not supported."),
                        ISO_MAX_CHANNELS);

    char *rate = take_word(&rest);
    header->frame_rate_hz = DEFAULT_RATE_HZ;
    if (rate) {
        header->counter = g_strdup(cut_at(rate, '/'));
        if (!iso_parse_number(rate, &header->frame_rate_hz) || header->frame_rate_hz < 1e-6 ||
            header->frame_rate_hz > ISO_MAX_RATE_HZ)
            return refuse(rate, error);
    } else {
        g_ptr_array_add(header->warnings, g_strdup(_("The header states no sampling rate. WFDB’s "
                                                     "default of 250 Hz is used.")));
    }
    if (!parse_integer(take_word(&rest), 0, ISO_WFDB_MAX_FRAMES, &header->frames, error))
        return FALSE;
    parse_start(header, rest);
    return TRUE;
}

/* FORMAT[xSAMPLES][:SKEW][+OFFSET] */
static gboolean parse_storage(IsoWfdbSignal *signal, char *word, GError **error)
{
    if (!word)
        return iso_fail(error, ISO_ERROR_DAMAGED, _("The storage format is missing."));
    const char *offset = cut_at(word, '+');
    const char *skew = cut_at(word, ':');
    const char *samples = cut_at(word, 'x');
    gint64 format = 0;
    if (!parse_integer(word, 0, G_MAXINT, &format, error) ||
        !parse_integer(samples, 1, ISO_WFDB_MAX_FRAME_SAMPLES, &signal->frame_samples, error) ||
        !parse_integer(skew, 0, G_MAXINT, &signal->skew_frames, error) ||
        !parse_integer(offset, 0, ISO_WFDB_MAX_FRAMES, &signal->offset, error))
        return FALSE;
    signal->packing = iso_wfdb_packing_find(format);
    if (!signal->packing)
        return iso_fail(error, ISO_ERROR_UNSUPPORTED, _("Storage format %s is not supported."),
                        word);
    return TRUE;
}

/* GAIN[(BASELINE)][/UNIT]; the baseline stays NaN where it is not given. */
static gboolean parse_scale(IsoWfdbSignal *signal, char *word, GError **error)
{
    if (!word)
        return TRUE;
    char *unit = cut_at(word, '/');
    if (unit && *unit)
        signal->unit = unit;
    char *baseline = cut_at(word, '(');
    if (baseline && (!cut_at(baseline, ')') || !iso_parse_number(baseline, &signal->baseline) ||
                     fabs(signal->baseline) > 1e15))
        return refuse(baseline, error);
    double gain;
    if (!iso_parse_number(word, &gain) || (gain != 0 && fabs(log10(fabs(gain))) > 20))
        return refuse(word, error);
    signal->has_gain = gain != 0;
    if (signal->has_gain)
        signal->gain = gain;
    return TRUE;
}

/* The numbers after the gain may stop anywhere, and some writers go on with the description. */
static gboolean take_optional_integer(char **rest, gint64 *value)
{
    char *start = *rest + strspn(*rest, BLANKS);
    g_autofree char *word = g_strndup(start, strcspn(start, BLANKS));
    if (!parse_integer(word, G_MININT32, G_MAXUINT32, value, NULL))
        return FALSE;
    *rest = start + strlen(word);
    return TRUE;
}

static gboolean parse_signal_line(IsoWfdbHeader *header, char *rest, GError **error)
{
    IsoWfdbSignal signal = {
        .frame_samples = 1, .gain = ISO_WFDB_DEFAULT_GAIN, .baseline = NAN, .unit = "mV"};
    signal.file = take_word(&rest);
    if (!parse_storage(&signal, take_word(&rest), error) ||
        !parse_scale(&signal, take_word(&rest), error))
        return FALSE;

    gint64 block_size;
    gint64 *numbers[] = {&signal.adc_bits, &signal.adc_zero, &signal.first_value, &signal.checksum,
                         &block_size};
    guint given = 0;
    while (given < G_N_ELEMENTS(numbers) && take_optional_integer(&rest, numbers[given]))
        given++;
    signal.description = g_strstrip(rest);
    /* Read as a name, a damaged ADC zero would shift every value. */
    if (given < 2 && strchr("+-0123456789", *signal.description) && *signal.description)
        return refuse(take_word(&signal.description), error);
    if (given < 3)
        signal.first_value = signal.adc_zero;
    signal.has_checksum = given >= 4;
    if (isnan(signal.baseline))
        signal.baseline = (double)signal.adc_zero;
    iso_wfdb_header_add_signal(header, &signal);
    return TRUE;
}

static gboolean parse_segment_line(IsoWfdbHeader *header, char *rest, GError **error)
{
    const char *name = take_word(&rest);
    IsoWfdbSegment segment = {0};
    if (!parse_integer(take_word(&rest), 0, ISO_WFDB_MAX_FRAMES, &segment.frames, error))
        return FALSE;
    segment.name = g_strdup(name);
    g_array_append_val(header->segments, segment);
    return TRUE;
}

/* "mitdb/100" is a name with a folder and "041s/2" one with two segments: the next line tells. */
static gboolean is_segment_line(const char *line)
{
    g_autofree char *copy = g_strdup(line);
    char *rest = copy;
    const char *name = take_word(&rest);
    return !strchr(name, '.') && take_word(&rest) && !take_word(&rest);
}

/* UTF-8 with or without a mark, UTF-16 with one, or else Latin-1. */
static char *decode_text(const guint8 *bytes, gsize size)
{
    if (size >= 2 && (memcmp(bytes, "\xff\xfe", 2) == 0 || memcmp(bytes, "\xfe\xff", 2) == 0)) {
        char *text = g_convert((const char *)bytes, size, "UTF-8", "UTF-16", NULL, NULL, NULL);
        return text ? text : g_strdup("");
    }
    gsize mark = size >= 3 && memcmp(bytes, "\xef\xbb\xbf", 3) == 0 ? 3 : 0;
    return size > mark ? iso_text_from_bytes(bytes + mark, size - mark) : g_strdup("");
}

/* Splits `text` in place. Comments go to the header and the other lines are returned. */
static GArray *split_lines(char *text, IsoWfdbHeader *header)
{
    GArray *lines = g_array_new(FALSE, FALSE, sizeof(Line));
    for (guint number = 1; *text; number++) {
        char *end = text + strcspn(text, "\r\n\x1a");
        char *next = end + (end[0] == '\r' && end[1] == '\n' ? 2 : end[0] != '\0');
        *end = '\0';
        Line line = {g_strstrip(text), number};
        if (*line.text == '#')
            g_ptr_array_add(header->comments, g_strdup(line.text + 1));
        else if (*line.text)
            g_array_append_val(lines, line);
        text = next;
    }
    return lines;
}

static gboolean fail_at(const Line *line, GError **error)
{
    g_prefix_error(error, _("Line %u: "), line->number);
    return FALSE;
}

static gboolean parse_lines(IsoWfdbHeader *header, const Line *lines, guint count, GError **error)
{
    gint64 signals = 0;
    gint64 segments = 0;
    if (count == 0)
        return iso_fail(error, ISO_ERROR_DAMAGED, _("The header is empty."));
    if (!parse_record_line(header, lines[0].text, &signals, &segments, error))
        return fail_at(&lines[0], error);

    header->declared_signals = signals;
    for (guint i = 1; i < count; i++)
        g_string_append_printf(header->body, "%s\n", lines[i].text);

    gint64 listed = count - 1;
    if (segments > 0 && listed > 0 && is_segment_line(lines[1].text)) {
        for (guint i = 1; i < count; i++)
            if (!parse_segment_line(header, lines[i].text, error))
                return fail_at(&lines[i], error);
        if (listed != segments)
            g_ptr_array_add(header->warnings,
                            g_strdup_printf(_("Segments declared: %lld; listed and read: %lld."),
                                            (long long)segments, (long long)listed));
        return TRUE;
    }

    /* The number of signals decides how a file is interleaved, so a doubt about it is fatal. */
    for (guint i = 1; i <= MIN(listed, signals); i++)
        if (!parse_signal_line(header, lines[i].text, error))
            return fail_at(&lines[i], error);
    if (listed < signals ||
        (listed > signals && parse_signal_line(header, lines[signals + 1].text, NULL)))
        return iso_fail(error, ISO_ERROR_DAMAGED, _("Signals declared: %lld; listed: %lld."),
                        (long long)signals, (long long)listed);
    return TRUE;
}

static void signal_clear(gpointer data)
{
    IsoWfdbSignal *signal = data;
    g_free(signal->file);
    g_free(signal->unit);
    g_free(signal->description);
}

static void segment_clear(gpointer data)
{
    g_free(((IsoWfdbSegment *)data)->name);
}

static IsoWfdbHeader *parse_header(const guint8 *bytes, gsize size, GError **error)
{
    g_autoptr(IsoWfdbHeader) header = g_new0(IsoWfdbHeader, 1);
    header->signals = g_array_new(FALSE, FALSE, sizeof(IsoWfdbSignal));
    g_array_set_clear_func(header->signals, signal_clear);
    header->segments = g_array_new(FALSE, FALSE, sizeof(IsoWfdbSegment));
    g_array_set_clear_func(header->segments, segment_clear);
    header->body = g_string_new(NULL);
    header->comments = g_ptr_array_new_with_free_func(g_free);
    header->warnings = g_ptr_array_new_with_free_func(g_free);

    g_autofree char *text = decode_text(bytes, size);
    g_autoptr(GArray) lines = split_lines(text, header);
    if (!parse_lines(header, (const Line *)lines->data, lines->len, error))
        return NULL;
    return g_steal_pointer(&header);
}

IsoWfdbHeader *iso_wfdb_header_read(IsoInput *input, GError **error)
{
    g_autoptr(GBytes) bytes = iso_input_read_all(input, MAX_HEADER_BYTES, error);
    if (!bytes)
        return NULL;
    return parse_header(g_bytes_get_data(bytes, NULL), g_bytes_get_size(bytes), error);
}

void iso_wfdb_header_free(IsoWfdbHeader *header)
{
    g_free(header->counter);
    g_free(header->date);
    g_free(header->time);
    g_string_free(header->body, TRUE);
    g_array_unref(header->signals);
    g_array_unref(header->segments);
    g_ptr_array_unref(header->comments);
    g_ptr_array_unref(header->warnings);
    g_free(header);
}

IsoWfdbSignal *iso_wfdb_header_add_signal(IsoWfdbHeader *header, const IsoWfdbSignal *signal)
{
    IsoWfdbSignal copy = *signal;
    copy.file = g_strdup(signal->file);
    copy.unit = g_strdup(signal->unit);
    copy.description = g_strdup(signal->description);
    g_array_append_val(header->signals, copy);
    return iso_wfdb_header_get_signal(header, header->signals->len - 1);
}
