#include "formats/scp/long-rhythm.h"

#include <glib/gi18n.h>

#include "base/error.h"

#define VARIABLE_SIZES_PLACE 62
#define LEAD_ENTRY_SIZE 4

static gint32 take_sample(IsoCursor *cursor, guint size)
{
    guint32 bits = 0;
    for (guint i = 0; i < size; i++)
        bits |= (guint32)iso_cursor_u8(cursor) << 8 * i;
    gint64 sign = (gint64)1 << (8 * size - 1);
    return (gint32)((bits ^ sign) - sign);
}

IsoScpSignal *iso_scp_long_rhythm_read(IsoScpFile *file, GError **error)
{
    IsoCursor cursor = iso_scp_file_data(file, ISO_SCP_LONG_RHYTHM);
    guint32 rate_hz = iso_cursor_u32(&cursor);
    guint lead_count = iso_cursor_u8(&cursor);
    gint64 frames = iso_cursor_u32(&cursor);
    guint sample_size = iso_cursor_u8(&cursor);
    iso_cursor_seek(&cursor, VARIABLE_SIZES_PLACE);
    gsize variable_size = iso_cursor_u32(&cursor);
    iso_cursor_take(&cursor, variable_size + iso_cursor_u32(&cursor));
    IsoCursor entries = iso_scp_take_part(&cursor, lead_count * LEAD_ENTRY_SIZE);

    /* The final standard may differ from the draft; only an exact fit makes the reading safe. */
    gint64 spare = (gint64)iso_cursor_left(&cursor) - frames * lead_count * sample_size;
    if (cursor.overrun || rate_hz == 0 || lead_count == 0 || frames == 0 || sample_size == 0 ||
        sample_size > 4 || spare < 0 || spare > 1) {
        iso_fail(
            error, ISO_ERROR_UNSUPPORTED,
            _("The rhythm is in section 12 of version 3, in a layout that Isoline does not know."));
        return NULL;
    }
    iso_scp_file_caution(file, _("Section 12 was read by a draft of version 3 of the standard."));

    IsoScpSignal *signal = iso_scp_signal_new();
    signal->rate_hz = rate_hz;
    for (guint i = 0; i < lead_count; i++) {
        IsoScpLead *lead = iso_scp_signal_add_lead(signal, iso_cursor_u8(&entries), frames);
        lead->scale_mv = iso_cursor_u16(&entries) / ISO_SCP_NV_PER_MV;
        iso_cursor_u8(&entries);
        lead->samples = g_new(gint32, frames);
    }
    for (gint64 frame = 0; frame < frames; frame++) {
        for (guint i = 0; i < lead_count; i++)
            g_array_index(signal->leads, IsoScpLead, i).samples[frame] =
                take_sample(&cursor, sample_size);
    }
    return signal;
}
