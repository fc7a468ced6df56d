#include "base/text.h"

#include <math.h>

/* Room for any double in fixed notation. */
#define NUMBER_BYTES 400

gboolean iso_parse_number(const char *text, double *value)
{
    char buffer[NUMBER_BYTES];
    if (g_strlcpy(buffer, text, sizeof buffer) >= sizeof buffer)
        return FALSE;
    g_strdelimit(g_strstrip(buffer), ",", '.');
    /* strtod() would also take hexadecimal, "inf" and "nan". */
    if (!*buffer || buffer[strspn(buffer, "0123456789+-.eE")])
        return FALSE;
    char *end = NULL;
    double parsed = g_ascii_strtod(buffer, &end);
    if (*end || !isfinite(parsed))
        return FALSE;
    *value = parsed;
    return TRUE;
}

static void append_formatted(GString *out, double value, int precision, char conversion)
{
    char format[16];
    char buffer[NUMBER_BYTES];
    g_snprintf(format, sizeof format, "%%.%d%c", precision, conversion);
    g_ascii_formatd(buffer, sizeof buffer, format, value);
    gboolean negative_zero = buffer[0] == '-' && !buffer[1 + strspn(buffer + 1, "0.")];
    g_string_append(out, buffer + negative_zero);
}

void iso_append_number(GString *out, double value, int digits)
{
    append_formatted(out, value, digits, 'g');
}

void iso_append_fixed(GString *out, double value, int decimals)
{
    append_formatted(out, value, decimals, 'f');
}

void iso_append_csv_text(GString *out, const char *text)
{
    gboolean formula = *text && strchr("=+-@\t\r", *text);
    gboolean quoted = formula || strpbrk(text, ",;\"\n\r\t");
    if (quoted)
        g_string_append_c(out, '"');
    if (formula)
        g_string_append_c(out, '\'');
    for (const char *at = text; *at; at++) {
        if (*at == '"')
            g_string_append_c(out, '"');
        g_string_append_c(out, *at);
    }
    if (quoted)
        g_string_append_c(out, '"');
}

char *iso_text_from_bytes(const void *bytes, gsize size)
{
    const char *text = bytes;
    size = size ? strnlen(text, size) : 0;
    if (size == 0)
        return g_strdup("");
    if (g_utf8_validate_len(text, size, NULL))
        return g_strstrip(g_strndup(text, size));
    GString *out = g_string_sized_new(size);
    for (gsize i = 0; i < size; i++)
        g_string_append_unichar(out, (guint8)text[i]);
    return g_strstrip(g_string_free(out, FALSE));
}

int iso_compare_strings(gconstpointer a, gconstpointer b)
{
    return strcmp(*(const char *const *)a, *(const char *const *)b);
}
