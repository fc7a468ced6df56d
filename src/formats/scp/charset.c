#include "formats/scp/charset.h"

#define ESCAPE 0x1B

/* With the names that iconv knows. Text ends at a zero byte, so ISO 10646 can only be UTF-8. */
static const struct {
    guint8 code;
    const char *name;
} charsets[] = {
    {0x03, "ISO-8859-2"}, {0x0B, "ISO-8859-4"}, {0x13, "ISO-8859-5"},     {0x1B, "ISO-8859-6"},
    {0x23, "ISO-8859-7"}, {0x2B, "ISO-8859-8"}, {0x33, "ISO-8859-11"},    {0x3B, "ISO-8859-15"},
    {0x07, "UTF-8"},      {0x0F, "SHIFT_JIS"},  {0x17, "EUC-JP"},         {0x1F, "EUC-JP"},
    {0x27, "GB2312"},     {0x2F, "EUC-KR"},     {ISO_SCP_UTF_8, "UTF-8"},
};

const char *iso_scp_charset_name(guint8 charset)
{
    for (gsize i = 0; i < G_N_ELEMENTS(charsets); i++) {
        if (charsets[i].code == charset)
            return charsets[i].name;
    }
    return (charset & 3) == ISO_SCP_LATIN_1 ? "ISO-8859-1" : "ASCII";
}

gboolean iso_scp_charset_is_ascii(guint8 charset)
{
    return g_str_equal(iso_scp_charset_name(charset), "ASCII");
}

static char *convert(const char *text, const char *to, const char *from)
{
    return g_convert(text, -1, to, from, NULL, NULL, NULL);
}

static char *copy_terminated(IsoCursor bytes)
{
    IsoCursor text = iso_scp_take_terminated(&bytes);
    return text.size ? g_strndup((const char *)text.data, text.size) : g_strdup("");
}

static char *encode(guint8 charset, const char *text)
{
    if (g_str_is_ascii(text))
        return g_strdup(text);
    const char *name = iso_scp_charset_name(charset);
    g_autofree char *coded = convert(text, name, "UTF-8");
    /* Some converters put a similar character for one that they lack. */
    g_autofree char *back = coded ? convert(coded, "UTF-8", name) : NULL;
    return g_strcmp0(back, text) == 0 ? g_steal_pointer(&coded) : NULL;
}

static char *decode(guint8 charset, IsoCursor bytes)
{
    g_autofree char *coded = copy_terminated(bytes);
    char *text = strchr(coded, ESCAPE) ? convert(coded, "UTF-8", "ISO-2022-JP-2") : NULL;
    if (!text && !g_str_is_ascii(coded))
        text = convert(coded, "UTF-8", iso_scp_charset_name(charset));
    if (text && g_utf8_validate(text, -1, NULL))
        return text;
    g_free(text);
    /* Carts that declare ASCII write Latin-1, and version 3 has UTF-8. */
    if (g_utf8_validate(coded, -1, NULL))
        return g_steal_pointer(&coded);
    return convert(coded, "UTF-8", "ISO-8859-1");
}

gboolean iso_scp_charset_holds(guint8 charset, const char *text)
{
    g_autofree char *coded = encode(charset, text ? text : "");
    return coded != NULL;
}

gboolean iso_scp_charset_fits(guint8 charset, IsoCursor bytes)
{
    g_autofree char *coded = copy_terminated(bytes);
    if (g_str_is_ascii(coded))
        return TRUE;
    g_autofree char *text = convert(coded, "UTF-8", iso_scp_charset_name(charset));
    return text != NULL;
}

char *iso_scp_text_read(guint8 charset, IsoCursor bytes)
{
    g_autofree char *text = decode(charset, bytes);
    g_autoptr(GString) line = g_string_new(NULL);
    for (const char *next = text; *next; next = g_utf8_next_char(next)) {
        gunichar character = g_utf8_get_char(next);
        g_string_append_unichar(line, g_unichar_iscntrl(character) ? ' ' : character);
    }
    return *g_strstrip(line->str) ? g_strdup(line->str) : NULL;
}

void iso_scp_text_write(GByteArray *out, guint8 charset, const char *text)
{
    g_autofree char *coded = encode(charset, text ? text : "");
    iso_scp_put_string(out, coded ? coded : text);
}

gboolean iso_scp_text_recode(GByteArray *out, guint8 from, guint8 to, IsoCursor bytes)
{
    g_autofree char *text = decode(from, bytes);
    iso_scp_text_write(out, to, text);
    return iso_scp_charset_holds(to, text);
}
