#include "formats/scp/section.h"

#include <glib/gi18n.h>

static void clear_section(gpointer data)
{
    g_bytes_unref(((IsoScpSection *)data)->bytes);
}

GArray *iso_scp_sections_new(void)
{
    GArray *sections = g_array_new(FALSE, FALSE, sizeof(IsoScpSection));
    g_array_set_clear_func(sections, clear_section);
    return sections;
}

const IsoScpSection *iso_scp_sections_find(const GArray *sections, guint id)
{
    for (guint i = 0; i < sections->len; i++) {
        if (g_array_index(sections, IsoScpSection, i).id == id)
            return &g_array_index(sections, IsoScpSection, i);
    }
    return NULL;
}

static IsoCursor seek_in(const IsoScpSection *section, gsize position)
{
    IsoCursor cursor = iso_scp_cursor(section ? section->bytes : NULL);
    iso_cursor_seek(&cursor, position);
    return cursor;
}

IsoCursor iso_scp_section_data(const IsoScpSection *section)
{
    IsoCursor cursor = seek_in(section, SCPECG_SECTION_HEADER_SIZE);
    return iso_scp_take_part(&cursor, iso_cursor_left(&cursor));
}

guint16 iso_scp_section_stored_crc(const IsoScpSection *section)
{
    IsoCursor cursor = seek_in(section, 0);
    return iso_cursor_u16(&cursor);
}

guint8 iso_scp_section_version(const IsoScpSection *section, guint8 otherwise)
{
    IsoCursor cursor = seek_in(section, ISO_SCP_HEADER_VERSION_PLACE);
    guint8 version = iso_cursor_u8(&cursor);
    return iso_scp_version_is_plausible(version) ? version : otherwise;
}

gboolean iso_scp_version_is_plausible(guint8 version)
{
    return version >= 10 && version < 40;
}

const char *iso_scp_section_name(guint id)
{
    static const char *const names[] = {
        N_("Pointers"),
        N_("Patient and acquisition"),
        N_("Huffman tables"),
        N_("Leads"),
        N_("Beat positions"),
        N_("Reference beat"),
        N_("Rhythm"),
        N_("Global measurements"),
        N_("Statements"),
        N_("Maker’s statements"),
        N_("Lead measurements"),
        N_("Statement codes"),
        N_("Long-term rhythm"),
    };
    if (id < G_N_ELEMENTS(names))
        return _(names[id]);
    return id >= ISO_SCP_FIRST_VENDOR_SECTION ? _("Maker’s own") : _("Unknown");
}
