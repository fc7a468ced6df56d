#include "formats/scp/tags.h"

#include <glib/gi18n.h>

#include "base/error.h"

/* The last byte is the version of the extensions. */
static const guint8 extension_mark[] = {'I', 'S', 'O', 'L', 1};

static void clear_tag(gpointer data)
{
    g_bytes_unref(((IsoScpTag *)data)->value);
}

GArray *iso_scp_tags_new(void)
{
    GArray *tags = g_array_new(FALSE, FALSE, sizeof(IsoScpTag));
    g_array_set_clear_func(tags, clear_tag);
    return tags;
}

GArray *iso_scp_tags_copy(const GArray *tags)
{
    GArray *copy = iso_scp_tags_new();
    g_array_append_vals(copy, tags->data, tags->len);
    for (guint i = 0; i < copy->len; i++)
        g_bytes_ref(g_array_index(copy, IsoScpTag, i).value);
    return copy;
}

static guint find(const GArray *tags, guint8 number)
{
    guint index = 0;
    while (index < tags->len && g_array_index(tags, IsoScpTag, index).number != number)
        index++;
    return index;
}

IsoCursor iso_scp_tags_get(const GArray *tags, guint8 number)
{
    guint index = find(tags, number);
    if (index == tags->len)
        return iso_scp_cursor(NULL);
    return iso_scp_cursor(g_array_index(tags, IsoScpTag, index).value);
}

gboolean iso_scp_tags_have(const GArray *tags, guint8 number)
{
    return find(tags, number) < tags->len;
}

void iso_scp_tags_add(GArray *tags, guint8 number, const void *value, gsize size)
{
    guint index = tags->len;
    while (index > 0 && g_array_index(tags, IsoScpTag, index - 1).number > number)
        index--;
    IsoScpTag tag = {.number = number, .value = g_bytes_new(value, size)};
    g_array_insert_val(tags, index, tag);
}

void iso_scp_tags_set(GArray *tags, guint8 number, const void *value, gsize size)
{
    guint index = find(tags, number);
    if (index == tags->len) {
        iso_scp_tags_add(tags, number, value, size);
        return;
    }
    IsoScpTag tag = {.number = number, .value = g_bytes_new(value, size)};
    iso_scp_tags_remove(tags, number);
    g_array_insert_val(tags, index, tag);
}

void iso_scp_tags_remove(GArray *tags, guint8 number)
{
    for (guint i = tags->len; i-- > 0;) {
        if (g_array_index(tags, IsoScpTag, i).number == number)
            g_array_remove_index(tags, i);
    }
}

void iso_scp_tag_replace(IsoScpTag *tag, const GByteArray *value)
{
    g_bytes_unref(tag->value);
    tag->value = g_bytes_new(value->data, value->len);
}

GByteArray *iso_scp_tags_write(const GArray *tags, GError **error)
{
    g_autoptr(GByteArray) out = g_byte_array_new();
    for (guint i = 0; i < tags->len; i++) {
        const IsoScpTag *tag = &g_array_index(tags, IsoScpTag, i);
        gsize size = g_bytes_get_size(tag->value);
        if (size > G_MAXUINT16 || i + 1 >= ISO_SCP_MAX_TAGS) {
            iso_fail(error, ISO_ERROR_LIMIT, _("A value is too long for SCP-ECG's tag %u."),
                     tag->number);
            return NULL;
        }
        iso_scp_put_u8(out, tag->number);
        iso_scp_put_u16(out, size);
        iso_scp_put_bytes(out, tag->value);
    }
    iso_scp_put_u8(out, ISO_SCP_TAG_END);
    iso_scp_put_u16(out, 0);
    return g_steal_pointer(&out);
}

guint iso_scp_tag_get_extension(const IsoScpTag *tag, IsoCursor *payload)
{
    IsoCursor value = iso_scp_cursor(tag->value);
    const guint8 *mark = iso_cursor_take(&value, sizeof extension_mark);
    if (tag->number != ISO_SCP_TAG_EXTENSION || !mark ||
        memcmp(mark, extension_mark, sizeof extension_mark) != 0)
        return 0;
    guint kind = iso_cursor_u8(&value);
    if (payload)
        *payload = value;
    return kind;
}

gboolean iso_scp_tags_next_extension(const GArray *tags, IsoScpExtension kind, guint *index,
                                     IsoCursor *payload)
{
    while (*index < tags->len) {
        if (iso_scp_tag_get_extension(&g_array_index(tags, IsoScpTag, (*index)++), payload) == kind)
            return TRUE;
    }
    return FALSE;
}

void iso_scp_tags_add_extension(GArray *tags, IsoScpExtension kind, const GByteArray *payload)
{
    g_autoptr(GByteArray) value = g_byte_array_new();
    g_byte_array_append(value, extension_mark, sizeof extension_mark);
    iso_scp_put_u8(value, kind);
    g_byte_array_append(value, payload->data, payload->len);
    iso_scp_tags_add(tags, ISO_SCP_TAG_EXTENSION, value->data, value->len);
}

void iso_scp_tags_remove_extension(GArray *tags, IsoScpExtension kind)
{
    for (guint i = tags->len; i-- > 0;) {
        if (iso_scp_tag_get_extension(&g_array_index(tags, IsoScpTag, i), NULL) == kind)
            g_array_remove_index(tags, i);
    }
}
