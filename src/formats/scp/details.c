#include "formats/scp/details.h"

#include <glib/gi18n.h>

#include "formats/scp/charset.h"
#include "formats/scp/device.h"

static char *describe_crc(gsize size, guint crc, gboolean matches)
{
    return g_strdup_printf(
        matches ? _("%zu bytes, CRC %04X correct") : _("%zu bytes, CRC %04X wrong"), size, crc);
}

static void add_sections(IsoRecord *record, const IsoScpFile *file)
{
    IsoCursor bytes = iso_scp_cursor(file->bytes);
    g_autofree char *whole = describe_crc(bytes.size, iso_cursor_u16(&bytes), file->crc_matches);
    iso_record_add_detail(record, _("Sections"), _("Whole file"), "%s", whole);
    for (guint i = 0; i < file->sections->len; i++) {
        const IsoScpSection *section = &g_array_index(file->sections, IsoScpSection, i);
        g_autofree char *name =
            g_strdup_printf("%u %s", section->id, iso_scp_section_name(section->id));
        g_autofree char *value =
            describe_crc(g_bytes_get_size(section->bytes), iso_scp_section_stored_crc(section),
                         section->crc_matches);
        iso_record_add_detail(record, _("Sections"), name, "%s", value);
    }
}

static void add_coding(IsoRecord *record, const IsoScpFile *file, const IsoScpSignal *signal)
{
    static const char *const differences[] = {N_("Amplitudes"), N_("First differences"),
                                              N_("Second differences")};
    const char *group = _("Coding");
    iso_record_add_detail(record, group, _("Version"), "%u.%u", file->version / 10U,
                          file->version % 10U);
    iso_record_add_detail(record, group, _("Character set"), "%s",
                          iso_scp_charset_name(file->charset));
    const IsoScpStreams *rhythm = &signal->rhythm;
    if (rhythm->interval_us == 0)
        return;
    iso_record_add_detail(record, group, _("Step and interval"), "%u nV, %u µs", rhythm->nanovolts,
                          rhythm->interval_us);
    iso_record_add_detail(record, group, _("Stored as"), "%s",
                          _(differences[rhythm->coding.differences]));
    if (rhythm->coding.method == SCPECG_CUSTOM_TABLES)
        iso_record_add_detail(record, group, _("Huffman tables"), _("%u of its own"),
                              signal->tables.count);
    else
        iso_record_add_detail(record, group, _("Huffman tables"), "%s",
                              rhythm->coding.method == SCPECG_RAW ? _("None") : _("Default"));
    if (signal->subtracted)
        iso_record_add_detail(record, group, _("Reference beat"), _("Subtracted"));
    if (signal->factor > 1)
        iso_record_add_detail(record, group, _("Bimodal"), _("1 in %u samples outside QRS"),
                              signal->factor);
    iso_record_add_detail(record, group, _("Compression"), "%s",
                          signal->lossy ? _("Lossy") : _("Lossless"));
}

static void add_device(IsoRecord *record, const IsoScpFile *file, guint8 tag, const char *group)
{
    static const char *const labels[] = {
        [ISO_SCP_DEVICE_PROGRAM] = N_("Analysis program"),
        [ISO_SCP_DEVICE_SERIAL] = N_("Serial number"),
        [ISO_SCP_DEVICE_SOFTWARE] = N_("Software"),
        [ISO_SCP_DEVICE_WRITER] = N_("SCP-ECG software"),
    };
    IsoCursor device = iso_scp_tags_get(file->tags, tag);
    g_autofree char *maker = iso_scp_device_get_maker(device, file->charset);
    g_autofree char *model = iso_scp_device_get_model(device, file->charset);
    if (maker)
        iso_record_add_detail(record, group, _("Maker"), "%s", maker);
    if (model)
        iso_record_add_detail(record, group, _("Model"), "%s", model);
    for (IsoScpDeviceString which = 0; which < G_N_ELEMENTS(labels); which++) {
        g_autofree char *text = iso_scp_device_get_string(device, file->charset, which);
        if (text)
            iso_record_add_detail(record, group, _(labels[which]), "%s", text);
    }
}

void iso_scp_add_details(IsoRecord *record, const IsoScpFile *file, const IsoScpSignal *signal)
{
    add_device(record, file, ISO_SCP_TAG_DEVICE, _("Acquiring device"));
    add_device(record, file, ISO_SCP_TAG_ANALYSING_DEVICE, _("Analysing device"));
    add_coding(record, file, signal);
    add_sections(record, file);
}
