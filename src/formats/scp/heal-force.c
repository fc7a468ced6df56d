#include "formats/scp/heal-force.h"

#include <glib/gi18n.h>

#include "formats/scp/lead-ids.h"

#define PC80B_SAMPLE_MASK 0x0FFF
#define PC80B_ZERO 2048
#define TABLE_PREFIX_PLACE 5

#define PRINCE_POINTERS 6
#define PRINCE_SAMPLE_MASK 0x03FF
#define PRINCE_SAMPLE_BITS 10
#define PRINCE_ZERO 512
#define PRINCE_LEADS 3

gboolean iso_scp_is_pc80b(const scpecg_tables *tables)
{
    if (tables->method != SCPECG_RAW || tables->count != 1)
        return FALSE;
    /* Its one code has no prefix, and that field holds the samples' zero. */
    IsoCursor value = iso_cursor(tables->entries[0] + TABLE_PREFIX_PLACE, 2);
    return iso_cursor_u16(&value) == PC80B_ZERO;
}

void iso_scp_pc80b_unpack(IsoScpSignal *signal, IsoScpFile *file)
{
    iso_scp_file_depart(file, ISO_SCP_RHYTHM, 0,
                        _("The samples are packed in Heal Force’s own way."));
    for (guint index = 0; index < signal->leads->len; index++) {
        IsoScpLead *lead = &g_array_index(signal->leads, IsoScpLead, index);
        for (gint64 i = 0; i < lead->count; i++)
            lead->samples[i] = (lead->samples[i] & PC80B_SAMPLE_MASK) - PC80B_ZERO;
    }
}

gboolean iso_scp_is_prince(const guint8 *bytes, gsize size)
{
    IsoCursor cursor = iso_cursor(bytes, size);
    iso_cursor_seek(&cursor, 2);
    gboolean short_length = iso_cursor_u16(&cursor) == 0;
    iso_cursor_seek(&cursor, SCPECG_RECORD_HEADER_SIZE + 2);
    const guint32 pointers_size = SCPECG_SECTION_HEADER_SIZE + PRINCE_POINTERS * 10;
    if (!short_length || iso_cursor_u16(&cursor) != 0 || iso_cursor_u32(&cursor) != pointers_size)
        return FALSE;
    iso_cursor_seek(&cursor, SCPECG_RECORD_HEADER_SIZE + SCPECG_SECTION_HEADER_SIZE);
    /* Its positions count from 0. */
    return iso_cursor_u16(&cursor) == 0 && iso_cursor_u32(&cursor) == pointers_size &&
           iso_cursor_u32(&cursor) == SCPECG_RECORD_HEADER_SIZE;
}

/* Its CRCs start from zero and are stored in either byte order. */
static gboolean prince_crc_matches(IsoCursor bytes)
{
    guint16 stored = iso_cursor_u16(&bytes);
    guint16 crc = scpecg_crc(0, bytes.data + bytes.position, iso_cursor_left(&bytes));
    return stored == crc || stored == GUINT16_SWAP_LE_BE(crc);
}

void iso_scp_prince_split(IsoScpFile *file)
{
    IsoCursor cursor = iso_scp_cursor(file->bytes);
    iso_cursor_seek(&cursor, 4);
    file->stated_size = iso_cursor_u16(&cursor);
    file->crc_matches =
        prince_crc_matches(iso_cursor(cursor.data, MIN(file->stated_size, cursor.size)));
    iso_cursor_take(&cursor, SCPECG_SECTION_HEADER_SIZE);
    for (guint i = 0; i < PRINCE_POINTERS; i++) {
        IsoScpSection section = {.id = iso_cursor_u16(&cursor)};
        gsize size = iso_cursor_u32(&cursor);
        section.offset = iso_cursor_u32(&cursor);
        if (section.offset > cursor.size)
            continue;
        section.cut_short = size > cursor.size - section.offset;
        size = MIN(size, cursor.size - section.offset);
        if (size < SCPECG_SECTION_HEADER_SIZE)
            continue;
        section.bytes = g_bytes_new_from_bytes(file->bytes, section.offset, size);
        section.crc_matches = prince_crc_matches(iso_scp_cursor(section.bytes));
        g_array_append_val(file->sections, section);
    }
    iso_scp_file_depart(file, ISO_SCP_POINTERS, 0,
                        _("The pointers and CRCs are in Heal Force’s own form."));
}

/* Three words hold four samples: one in the low bits of each, and one spread over the next four. */
static void unpack_prince(IsoScpSignal *signal, IsoCursor words, gint64 frames)
{
    gint64 done = 0;
    while (done < frames * PRINCE_LEADS) {
        guint samples[4] = {0};
        for (guint k = 0; k < 3; k++) {
            guint word = iso_cursor_u16(&words);
            samples[k] = word;
            samples[3] = samples[3] << 4 | (word >> PRINCE_SAMPLE_BITS & 0xF);
        }
        for (guint k = 0; k < 4 && done < frames * PRINCE_LEADS; k++, done++) {
            IsoScpLead *lead = &g_array_index(signal->leads, IsoScpLead, done % PRINCE_LEADS);
            lead->samples[done / PRINCE_LEADS] =
                (int)(samples[k] & PRINCE_SAMPLE_MASK) - PRINCE_ZERO;
        }
    }
}

IsoScpSignal *iso_scp_prince_read(IsoScpFile *file, GError **error)
{
    IsoCursor leads = iso_scp_file_data(file, ISO_SCP_LEADS);
    IsoCursor rhythm = iso_scp_file_data(file, ISO_SCP_RHYTHM);
    guint nanovolts = iso_cursor_u16(&rhythm);
    guint rate_hz = iso_cursor_u16(&rhythm); /* where the standard has the interval */
    iso_cursor_take(&rhythm, 2);
    IsoCursor words = iso_scp_take_part(&rhythm, iso_cursor_u16(&rhythm));
    gint64 frames = (gint64)(words.size / 6 * 4 / PRINCE_LEADS);
    if (iso_cursor_u8(&leads) != PRINCE_LEADS || rate_hz == 0 || frames == 0) {
        iso_scp_file_fail(
            file, ISO_SCP_RHYTHM, 0, error,
            _("Of this recorder’s files, only whole ones with three leads can be read."));
        return NULL;
    }
    if (rhythm.overrun)
        iso_scp_file_warn(file, ISO_SCP_RHYTHM, 6, _("The section ends too early."));
    iso_scp_file_depart(file, ISO_SCP_RHYTHM, 0,
                        _("The samples are packed in Heal Force’s own way."));
    iso_scp_file_caution(file,
                         /* xgettext:no-c-format */
                         _("This recorder’s scale is not confirmed; voltages may be 5 % low."));

    IsoScpSignal *signal = iso_scp_signal_new();
    signal->rate_hz = rate_hz;
    /* The file names no leads, but its third is the second less the first. */
    for (IsoLead which = ISO_LEAD_I; which <= ISO_LEAD_III; which++) {
        IsoScpLead *lead = iso_scp_signal_add_lead(signal, iso_scp_lead_id(NULL, which), frames);
        lead->scale_mv = nanovolts / ISO_SCP_NV_PER_MV;
        lead->samples = g_new(gint32, frames);
    }
    unpack_prince(signal, words, frames);
    return signal;
}
