#include "formats/scp/draft.h"

#include <glib/gi18n.h>

#include "formats/scp/binding.h"
#include "formats/scp/charset.h"
#include "formats/scp/device.h"
#include "formats/scp/statement-list.h"

/* Takes `bytes`. */
static void put_section(IsoScpDraft *draft, guint id, GBytes *bytes)
{
    iso_scp_draft_remove(draft, id, id);
    guint index = 0;
    while (index < draft->sections->len &&
           g_array_index(draft->sections, IsoScpSection, index).id < id)
        index++;
    IsoScpSection section = {.id = id, .bytes = bytes};
    g_array_insert_val(draft->sections, index, section);
}

IsoScpDraft *iso_scp_draft_new(const IsoScpFile *source, IsoWriteOutcome *outcome)
{
    IsoScpDraft *draft = g_new(IsoScpDraft, 1);
    *draft = (IsoScpDraft){
        .source = source,
        .original = source,
        .sections = iso_scp_sections_new(),
        .tags = source ? iso_scp_tags_copy(source->tags) : iso_scp_tags_new(),
        .version = source ? source->version : SCPECG_PROTOCOL_VERSION,
        .charset = source ? source->charset : ISO_SCP_ASCII,
        .outcome = outcome,
    };
    for (guint i = 0; source && i < source->sections->len; i++) {
        const IsoScpSection *section = &g_array_index(source->sections, IsoScpSection, i);
        if (section->id > ISO_SCP_PATIENT)
            put_section(draft, section->id, g_bytes_ref(section->bytes));
    }
    return draft;
}

void iso_scp_draft_free(IsoScpDraft *draft)
{
    g_array_unref(draft->sections);
    g_array_unref(draft->tags);
    g_free(draft);
}

IsoCursor iso_scp_draft_data(const IsoScpDraft *draft, guint id)
{
    return iso_scp_section_data(iso_scp_sections_find(draft->sections, id));
}

static GBytes *seal(guint id, guint8 version, const guint8 *data, gsize data_size)
{
    gsize size = SCPECG_SECTION_HEADER_SIZE + data_size + data_size % 2;
    guint8 *bytes = g_malloc0(size);
    if (data_size > 0)
        memcpy(bytes + SCPECG_SECTION_HEADER_SIZE, data, data_size);
    scpecg_section_seal(bytes, size, id, version);
    return g_bytes_new_take(bytes, size);
}

guint16 iso_scp_draft_set(IsoScpDraft *draft, guint id, const GByteArray *data)
{
    /* What Isoline writes has fields that older versions lack. */
    GBytes *bytes = seal(id, MAX(draft->version, SCPECG_PROTOCOL_VERSION), data->data, data->len);
    put_section(draft, id, bytes);
    IsoCursor header = iso_scp_cursor(bytes);
    return iso_cursor_u16(&header);
}

gboolean iso_scp_draft_remove(IsoScpDraft *draft, guint first_id, guint last_id)
{
    guint before = draft->sections->len;
    for (guint i = before; i-- > 0;) {
        guint id = g_array_index(draft->sections, IsoScpSection, i).id;
        if (id >= first_id && id <= last_id)
            g_array_remove_index(draft->sections, i);
    }
    return draft->sections->len < before;
}

void iso_scp_draft_trim(IsoScpDraft *draft, guint id, gsize size)
{
    const IsoScpSection *section = iso_scp_sections_find(draft->sections, id);
    if (!section)
        return;
    IsoCursor data = iso_scp_section_data(section);
    guint8 version = iso_scp_section_version(section, draft->version);
    g_autoptr(GBytes) clean = seal(id, version, data.data, MIN(size, data.size));
    /* A section that is clean already keeps its CRC, and with a wrong one its warning. */
    IsoCursor old = iso_scp_cursor(section->bytes);
    IsoCursor new = iso_scp_cursor(clean);
    if (old.size != new.size || memcmp(old.data + 2, new.data + 2, old.size - 2) != 0)
        put_section(draft, id, g_steal_pointer(&clean));
}

static gboolean recode_tag(IsoScpTag *tag, guint8 from, guint8 to)
{
    IsoCursor old = iso_scp_cursor(tag->value);
    g_autoptr(GByteArray) value = g_byte_array_append(g_byte_array_new(), old.data, old.size);
    int place = iso_scp_tag_text_place(tag->number);
    gboolean held = TRUE;
    if (iso_scp_tag_is_device(tag->number)) {
        held = iso_scp_device_recode(value, from, to);
    } else if (place >= 0) {
        iso_cursor_seek(&old, place);
        if (!iso_scp_charset_fits(ISO_SCP_ASCII, old))
            held = iso_scp_text_recode(g_byte_array_set_size(value, place), from, to, old);
    }
    iso_scp_tag_replace(tag, value);
    return held;
}

/* Changes nothing unless the set holds all of the draft's text. */
static gboolean change_charset(IsoScpDraft *draft, guint8 charset)
{
    static const guint ids[] = {ISO_SCP_STATEMENTS, ISO_SCP_STATEMENT_CODES};
    gboolean held = TRUE;
    g_autoptr(GArray) tags = iso_scp_tags_copy(draft->tags);
    for (guint i = 0; i < tags->len; i++)
        held &= recode_tag(&g_array_index(tags, IsoScpTag, i), draft->charset, charset);
    g_autoptr(GPtrArray) lists = g_ptr_array_new_with_free_func((GDestroyNotify)g_byte_array_unref);
    for (gsize i = 0; i < G_N_ELEMENTS(ids); i++)
        g_ptr_array_add(lists, iso_scp_statement_list_recode(iso_scp_draft_data(draft, ids[i]),
                                                             draft->charset, charset, &held));
    if (!held)
        return FALSE;

    for (gsize i = 0; i < G_N_ELEMENTS(ids); i++) {
        const GByteArray *list = lists->pdata[i];
        if (list->len == 0)
            continue;
        iso_scp_draft_set(draft, ids[i], list);
        if (draft->source)
            iso_scp_draft_note(
                draft, _("The text of section %u was converted to %s, which the new text needs."),
                ids[i], iso_scp_charset_name(charset));
    }
    g_array_unref(draft->tags);
    draft->tags = g_steal_pointer(&tags);
    draft->charset = charset;
    iso_scp_device_set_byte(draft->tags, ISO_SCP_DEVICE_CHARSET, charset);
    return TRUE;
}

void iso_scp_draft_require_text(IsoScpDraft *draft, const char *text)
{
    if (iso_scp_charset_holds(draft->charset, text))
        return;
    /* Latin-1 is what every reader of version 2 knows. */
    if (draft->version >= ISO_SCP_VERSION_3_DRAFT || !iso_scp_charset_is_ascii(draft->charset) ||
        !iso_scp_charset_holds(ISO_SCP_LATIN_1, text) || !change_charset(draft, ISO_SCP_LATIN_1))
        change_charset(draft, ISO_SCP_UTF_8);
}

void iso_scp_draft_note(IsoScpDraft *draft, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *text = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    iso_write_outcome_note(draft->outcome, "%s", text);
}

static gboolean tags_are_unchanged(const IsoScpDraft *draft)
{
    if (!draft->source || draft->tags->len != draft->source->tags->len)
        return FALSE;
    for (guint i = 0; i < draft->tags->len; i++) {
        const IsoScpTag *new = &g_array_index(draft->tags, IsoScpTag, i);
        const IsoScpTag *old = &g_array_index(draft->source->tags, IsoScpTag, i);
        if (new->number != old->number || !g_bytes_equal(new->value, old->value))
            return FALSE;
    }
    return TRUE;
}

static gboolean sections_are_unchanged(const IsoScpDraft *draft)
{
    if (!draft->source || draft->sections->len + 1 != draft->source->sections->len)
        return FALSE;
    for (guint i = 0; i < draft->sections->len; i++) {
        const IsoScpSection *new = &g_array_index(draft->sections, IsoScpSection, i);
        const IsoScpSection *old = iso_scp_file_find(draft->source, new->id);
        if (!old || !g_bytes_equal(old->bytes, new->bytes))
            return FALSE;
    }
    return TRUE;
}

static bool append_bytes(void *context, const uint8_t *bytes, size_t size)
{
    return g_byte_array_append(context, bytes, size) != NULL;
}

GBytes *iso_scp_draft_finish(IsoScpDraft *draft, GError **error)
{
    if (!tags_are_unchanged(draft)) {
        g_autoptr(GByteArray) data = iso_scp_tags_write(draft->tags, error);
        if (!data)
            return NULL;
        put_section(draft, ISO_SCP_PATIENT,
                    seal(ISO_SCP_PATIENT, draft->version, data->data, data->len));
    } else if (iso_scp_file_find(draft->source, ISO_SCP_PATIENT)) {
        put_section(draft, ISO_SCP_PATIENT,
                    g_bytes_ref(iso_scp_file_find(draft->source, ISO_SCP_PATIENT)->bytes));
    }
    if (sections_are_unchanged(draft))
        return g_bytes_ref(draft->source->bytes);

    g_autofree scpecg_section *sections = g_new(scpecg_section, draft->sections->len);
    for (guint i = 0; i < draft->sections->len; i++) {
        const IsoScpSection *section = &g_array_index(draft->sections, IsoScpSection, i);
        IsoCursor bytes = iso_scp_cursor(section->bytes);
        sections[i] = (scpecg_section){section->id, bytes.data, bytes.size};
    }
    GByteArray *out = g_byte_array_new();
    scpecg_record_write(sections, draft->sections->len, draft->version, append_bytes, out);
    return g_byte_array_free_to_bytes(out);
}
