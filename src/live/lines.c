#include "live/lines.h"

#include "base/text.h"
#include "formats/stream/block.h"
#include "formats/stream/description.h"

#define MAX_COLUMNS 64
#define MAX_LINE_BYTES 4096
#define MAX_DECIMALS 6
/* The step of the samples is the finest seen in the lines of the first quarter second. */
#define LEARNING_S 0.25

struct IsoLines {
    IsoReadOptions options;
    GString *line;
    GStrv titles;
    guint columns; /* 0 until a line of numbers has come */
    GArray *rows;  /* doubles, `columns` to a row, not yet sent */
    int decimals;
    double step; /* 0 until the stream is described */
    gint64 position;
    guint32 next_block;
    gint64 damaged;
    gint64 rounded;
};

IsoLines *iso_lines_new(const IsoReadOptions *options)
{
    IsoLines *lines = g_new0(IsoLines, 1);
    lines->options = *options;
    lines->line = g_string_new(NULL);
    lines->rows = g_array_new(FALSE, FALSE, sizeof(double));
    /* Voltages get a microvolt at least, even if the line starts flat at "0". */
    double mv = iso_unit_to_mv(options->unit);
    lines->decimals = mv > 0 ? MAX((int)lround(log10(mv * 1000)), 0) : 0;
    return lines;
}

void iso_lines_free(IsoLines *lines)
{
    g_string_free(lines->line, TRUE);
    g_strfreev(lines->titles);
    g_array_unref(lines->rows);
    g_free(lines);
}

/* A comma parts values unless a semicolon or a tab does; then it is a decimal comma. */
static GStrv split_line(const char *line)
{
    const char *separators = strpbrk(line, ";\t") ? ";\t" : strchr(line, ',') ? "," : " ";
    GStrv fields = g_strsplit_set(line, separators, -1);
    guint kept = 0;
    for (char **each = fields; *each; each++) {
        if (*g_strstrip(*each) || (*separators != ' ' && each[1]))
            fields[kept++] = *each;
        else
            g_free(*each);
    }
    fields[kept] = NULL;
    return fields;
}

/* The end of a line of numbers, as ",34", is no line of titles. */
static gboolean has_titles(const IsoLines *lines)
{
    if (!lines->titles || lines->columns == 0 || g_strv_length(lines->titles) != lines->columns)
        return FALSE;
    double number;
    return !iso_parse_number(lines->titles[lines->columns - 1], &number);
}

static void describe(IsoLines *lines, GByteArray *out)
{
    /* Long decimals give way to the range of 32 bits, with room for larger values to come. */
    const double headroom = 100;
    for (guint i = 0; i < lines->rows->len; i++)
        while (lines->decimals > 0 &&
               fabs(g_array_index(lines->rows, double, i)) * headroom * pow(10, lines->decimals) >
                   G_MAXINT32)
            lines->decimals--;
    lines->step = pow(10, -lines->decimals);
    g_autoptr(IsoRecord) record = iso_record_new("");
    gboolean titled = has_titles(lines);
    for (guint i = 0; i < lines->columns; i++) {
        g_autofree char *name = titled ? iso_text_from_bytes(lines->titles[i], MAX_LINE_BYTES)
                                       : g_strdup_printf("ECG %u", i + 1);
        IsoChannel *channel = iso_channel_new(name, lines->options.rate_hz);
        iso_channel_set_scale(channel, lines->step, 0, lines->options.unit);
        iso_record_add_channel(record, channel);
    }
    iso_description_append(out, record, NULL);
}

static gint32 quantise(IsoLines *lines, double value)
{
    double steps = value / lines->step;
    if (!(fabs(steps) < G_MAXINT32)) {
        lines->damaged += !isnan(value);
        return ISO_SAMPLE_INVALID;
    }
    lines->rounded += fabs(steps - round(steps)) > 1e-3;
    return (gint32)lround(steps);
}

static void send_rows(IsoLines *lines, GByteArray *out)
{
    if (lines->rows->len == 0)
        return;
    if (lines->step == 0)
        describe(lines, out);
    guint count = lines->rows->len / lines->columns;
    gint32 samples[ISO_BLOCK_MAX_SAMPLES];
    for (guint column = 0; column < lines->columns; column++) {
        for (guint i = 0; i < count; i++)
            samples[i] =
                quantise(lines, g_array_index(lines->rows, double, i * lines->columns + column));
        iso_block_append(out, &(IsoBlock){lines->next_block++, column, lines->position, count},
                         samples);
    }
    lines->position += count;
    g_array_set_size(lines->rows, 0);
}

static gboolean parse_row(IsoLines *lines, GStrv fields, double *row)
{
    guint count = g_strv_length(fields);
    /* A board does not wait for its receiver, so the first line may have lost its start. */
    gboolean after_fragment = count > lines->columns && lines->step == 0 &&
                              lines->rows->len == lines->columns && !has_titles(lines);
    if (count == 0 || count > MAX_COLUMNS ||
        (lines->columns && count != lines->columns && !after_fragment))
        return FALSE;
    for (guint i = 0; i < count; i++) {
        if (!iso_parse_number(fields[i], &row[i]))
            return FALSE;
        const char *point = strpbrk(fields[i], ".,");
        int decimals = strpbrk(fields[i], "eE") ? MAX_DECIMALS : point ? (int)strlen(point + 1) : 0;
        lines->decimals = MAX(lines->decimals, MIN(decimals, MAX_DECIMALS));
    }
    if (after_fragment)
        g_array_set_size(lines->rows, 0);
    lines->columns = count;
    return TRUE;
}

static void take_line(IsoLines *lines, GByteArray *out)
{
    if (!*g_strstrip(lines->line->str))
        return;
    g_auto(GStrv) fields = split_line(lines->line->str);
    double row[MAX_COLUMNS];
    if (lines->line->len >= MAX_LINE_BYTES || !parse_row(lines, fields, row)) {
        if (lines->columns == 0) {
            g_strfreev(lines->titles);
            lines->titles = g_steal_pointer(&fields);
            return;
        }
        if (lines->titles &&
            g_strv_equal((const char *const *)fields, (const char *const *)lines->titles))
            return;
        /* It stands for a sample all the same, as "!" does for a loose electrode. */
        lines->damaged++;
        for (guint i = 0; i < lines->columns; i++)
            row[i] = NAN;
    }
    g_array_append_vals(lines->rows, row, lines->columns);
    if (lines->rows->len / lines->columns == ISO_BLOCK_MAX_SAMPLES)
        send_rows(lines, out);
}

void iso_lines_feed(IsoLines *lines, const char *text, gsize size, GByteArray *out)
{
    for (gsize i = 0; i < size; i++) {
        if (text[i] == '\n' || text[i] == '\r') {
            take_line(lines, out);
            g_string_truncate(lines->line, 0);
        } else if (lines->line->len < MAX_LINE_BYTES) {
            /* A NUL would hide the rest of a garbled line. */
            g_string_append_c(lines->line, text[i] ? text[i] : '?');
        }
    }
    if (lines->step > 0 || lines->rows->len >= LEARNING_S * lines->options.rate_hz * lines->columns)
        send_rows(lines, out);
}

void iso_lines_interrupt(IsoLines *lines, GByteArray *out)
{
    g_string_truncate(lines->line, 0);
    send_rows(lines, out);
}

void iso_lines_skip(IsoLines *lines, IsoTime duration_us)
{
    if (lines->position > 0)
        lines->position += MAX(llround(iso_time_to_s(duration_us) * lines->options.rate_hz), 1);
}

gint64 iso_lines_count_damaged(const IsoLines *lines)
{
    return lines->damaged;
}

gint64 iso_lines_count_rounded(const IsoLines *lines)
{
    return lines->rounded;
}
