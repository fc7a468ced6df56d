#include "formats/scp/statement-list.h"

#include "formats/scp/charset.h"

void iso_scp_statement_list_read(IsoScpStatementList *list, IsoCursor data)
{
    iso_cursor_seek(&data, ISO_SCP_STATEMENT_HEAD_SIZE);
    guint stated = iso_cursor_u8(&data);
    list->count = 0;
    while (list->count < stated && !data.overrun) {
        iso_cursor_u8(&data); /* the sequence number, which some carts count from 0 */
        list->bodies[list->count++] = iso_scp_take_part(&data, iso_cursor_u16(&data));
    }
    list->cut_short = data.overrun;
}

gboolean iso_scp_statement_list_append(GByteArray *section, const guint8 *body, gsize size)
{
    if (section->data[ISO_SCP_STATEMENT_HEAD_SIZE] == ISO_SCP_MAX_STATEMENTS || size > G_MAXUINT16)
        return FALSE;
    iso_scp_put_u8(section, ++section->data[ISO_SCP_STATEMENT_HEAD_SIZE]);
    iso_scp_put_u16(section, size);
    g_byte_array_append(section, body, size);
    return TRUE;
}

GByteArray *iso_scp_statement_list_recode(IsoCursor data, guint8 from, guint8 to, gboolean *held)
{
    IsoScpStatementList list;
    iso_scp_statement_list_read(&list, data);
    GByteArray *section = g_byte_array_new();
    if (list.count == 0)
        return section;
    g_byte_array_append(section, data.data, ISO_SCP_STATEMENT_HEAD_SIZE);
    iso_scp_put_u8(section, 0);

    gboolean changed = FALSE;
    for (guint i = 0; i < list.count; i++) {
        IsoCursor old = list.bodies[i];
        g_autoptr(GByteArray) body = g_byte_array_new();
        if (iso_scp_charset_fits(ISO_SCP_ASCII, old)) {
            g_byte_array_append(body, old.data, old.size);
        } else {
            *held &= iso_scp_text_recode(body, from, to, old);
            changed |= body->len > old.size || memcmp(body->data, old.data, body->len) != 0;
        }
        if (!iso_scp_statement_list_append(section, body->data, body->len))
            iso_scp_statement_list_append(section, old.data, old.size);
    }
    return g_byte_array_set_size(section, changed ? section->len : 0);
}
