#include "formats/text/lines.h"

#include "base/text.h"
#include "formats/text/decimal.h"

enum {
    SNIFFED_BYTES = 4096,
    LONGEST_TEXT_BYTES = 1000,
    DOS_END_OF_FILE = 0x1a,
};

static gboolean starts_with(const guint8 *data, gsize size, const char *mark, gsize length)
{
    return size >= length && memcmp(data, mark, length) == 0;
}

/* NULL for an encoding of single bytes. `skip` gets the length of the byte-order mark. */
static const char *find_encoding(const guint8 *data, gsize size, gsize *skip)
{
    static const struct {
        const char *mark;
        gsize length;
        const char *encoding;
    } marks[] = {
        {"\xef\xbb\xbf", 3, NULL},       {"\xff\xfe\0\0", 4, "UTF-32LE"},
        {"\0\0\xfe\xff", 4, "UTF-32BE"}, {"\xff\xfe", 2, "UTF-16LE"},
        {"\xfe\xff", 2, "UTF-16BE"},
    };
    gsize sniffed = MIN(size, SNIFFED_BYTES);
    gsize zeros[2] = {0};

    for (gsize i = 0; i < G_N_ELEMENTS(marks); i++) {
        *skip = marks[i].length;
        if (starts_with(data, size, marks[i].mark, marks[i].length))
            return marks[i].encoding;
    }
    *skip = 0;
    /* Digits in UTF-16 have a zero in every other byte. */
    for (gsize i = 0; i < sniffed; i++)
        zeros[i % 2] += data[i] == 0;
    if (MAX(zeros[0], zeros[1]) <= sniffed / 3)
        return NULL;
    return zeros[1] > zeros[0] ? "UTF-16LE" : "UTF-16BE";
}

static gboolean is_text(GBytes *bytes)
{
    gsize size;
    const char *text = g_bytes_get_data(bytes, &size);

    for (gsize i = 0; i < MIN(size, SNIFFED_BYTES); i++) {
        if (g_ascii_iscntrl(text[i]) && !g_ascii_isspace(text[i]) && text[i] != DOS_END_OF_FILE)
            return FALSE;
    }
    return size > 0;
}

GBytes *iso_lines_decode(GBytes *bytes)
{
    gsize size;
    gsize skip;
    const guint8 *data = g_bytes_get_data(bytes, &size);
    const char *encoding = find_encoding(data, size, &skip);
    g_autoptr(GBytes) text = g_bytes_new_from_bytes(bytes, skip, size - skip);

    if (encoding) {
        gsize used; /* asking for it allows a character that is cut off at the end */
        gsize length;
        char *utf8 = g_convert((const char *)data + skip, (gssize)(size - skip), "UTF-8", encoding,
                               &used, &length, NULL);
        g_bytes_unref(text);
        text = g_bytes_new_take(utf8, utf8 ? length : 0);
    }
    return is_text(text) ? g_steal_pointer(&text) : NULL;
}

IsoLines iso_lines_begin(GBytes *text)
{
    gsize size;
    const char *start = g_bytes_get_data(text, &size);
    return (IsoLines){{start, start + size}};
}

static gboolean is_blank(char character)
{
    return character == ' ' || character == '\t' || character == DOS_END_OF_FILE;
}

/* Spreadsheets also pad with no-break spaces. */
static IsoSlice trim(IsoSlice slice)
{
    for (;;) {
        gboolean two = slice.end - slice.start >= 2;
        if (slice.start == slice.end)
            return slice;
        if (is_blank(*slice.start) || *slice.start == '\xa0')
            slice.start++;
        else if (is_blank(slice.end[-1]))
            slice.end--;
        else if (two && slice.start[0] == '\xc2' && slice.start[1] == '\xa0')
            slice.start += 2;
        else if (two && slice.end[-1] == '\xa0' && slice.end[-2] == '\xc2')
            slice.end -= 2;
        else
            return slice;
    }
}

gboolean iso_lines_next(IsoLines *lines, IsoSlice *line)
{
    while (lines->rest.start < lines->rest.end) {
        const char *at = lines->rest.start;

        while (at < lines->rest.end && *at != '\n' && *at != '\r')
            at++;
        *line = (IsoSlice){lines->rest.start, at};
        if (lines->rest.end - at >= 2 && at[0] == '\r' && at[1] == '\n')
            at++;
        lines->rest.start = at < lines->rest.end ? at + 1 : at;
        lines->number++;

        IsoSlice content = trim(*line);
        if (content.start < content.end)
            return TRUE;
    }
    return FALSE;
}

static gboolean separates(char character, char separator)
{
    return character == separator || (separator == ISO_SEPARATOR_BLANKS && character == '\t');
}

/* The quote that closes the one at `at`, or NULL. A doubled quote stands for itself. */
static const char *find_closing_quote(const char *at, const char *end)
{
    for (const char *next = at + 1; next < end; next++) {
        if (*next != *at)
            continue;
        if (next + 1 == end || next[1] != *at)
            return next;
        next++;
    }
    return NULL;
}

void iso_slice_split(IsoSlice line, char separator, guint limit, GArray *cells)
{
    guint count = 0;

    if (separator == ISO_SEPARATOR_BLANKS)
        line = trim(line);
    for (const char *at = line.start; count < limit; at++) {
        while (at < line.end && is_blank(*at) && (*at != separator || *at == ISO_SEPARATOR_BLANKS))
            at++;

        const char *start = at;
        gboolean opens = at < line.end && (*at == '"' || *at == '\'');
        const char *closing = opens ? find_closing_quote(at, line.end) : NULL;
        for (at = closing ? closing : at; at < line.end && !separates(*at, separator);)
            at++;

        IsoSlice cell = trim((IsoSlice){start, at});
        if (closing && closing == cell.end - 1)
            cell = trim((IsoSlice){start + 1, closing});
        if (count == cells->len)
            g_array_set_size(cells, count + 1);
        g_array_index(cells, IsoSlice, count++) = cell;
        if (at == line.end)
            break;
    }
    if (count != cells->len)
        g_array_set_size(cells, count);
}

gboolean iso_slice_is_comment(IsoSlice line)
{
    const char *end = line.start;

    if (line.start == line.end || (*line.start != '#' && *line.start != '%'))
        return FALSE;
    /* "#N/A" and "#DIV/0!" are a spreadsheet's values. */
    while (end < line.end && !is_blank(*end) && *end != ',' && *end != ';')
        end++;
    return !iso_is_missing_value(line.start, end);
}

char *iso_slice_to_text(IsoSlice slice)
{
    gsize length = MIN(slice.end - slice.start, LONGEST_TEXT_BYTES);

    while (length > 0 && slice.start + length < slice.end && (slice.start[length] & 0xc0) == 0x80)
        length--;
    return iso_text_from_bytes(slice.start, length);
}

char *iso_slice_to_words(IsoSlice cell)
{
    g_autofree char *written = iso_slice_to_text(cell);
    gboolean has_full_width = strstr(written, "\xef\xbc") != NULL;
    g_autofree char *plain =
        has_full_width ? g_utf8_normalize(written, -1, G_NORMALIZE_NFKC) : NULL;
    GString *text = g_string_new(plain ? plain : written);

    g_string_replace(text, "\"\"", "\"", 0);
    if (text->len > 1 && text->str[0] == '\'' && strchr("=+-@", text->str[1]))
        g_string_erase(text, 0, 1);
    return g_string_free(text, FALSE);
}
