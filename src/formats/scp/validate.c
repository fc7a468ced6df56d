/* Parsing logs most departures. These are the checks that reading has no need of. */
#include <glib/gi18n.h>

#include "formats/scp/binding.h"
#include "formats/scp/charset.h"
#include "formats/scp/decode.h"
#include "formats/scp/device.h"
#include "formats/scp/lead-ids.h"
#include "formats/scp/measurements.h"
#include "formats/scp/patient-read.h"
#include "formats/scp/scp.h"
#include "formats/scp/statement-list.h"
#include "formats/scp/statements.h"

#define FIRST_VENDOR_LEAD 200

static void check_text(IsoScpFile *file, guint id, gsize position, IsoCursor text)
{
    gsize left = iso_cursor_left(&text);
    if (left > 0 && !memchr(text.data + text.position, 0, left))
        iso_scp_file_depart(file, id, position, _("The text does not end with a zero byte."));
    guint8 charset = file->version >= ISO_SCP_VERSION_3_DRAFT ? ISO_SCP_UTF_8 : file->charset;
    if (!iso_scp_charset_fits(file->charset, text) && !iso_scp_charset_fits(charset, text))
        iso_scp_file_depart(file, id, position,
                            _("The text is not in the declared character set, %s."),
                            iso_scp_charset_name(charset));
}

static void check_device(IsoScpFile *file, const IsoScpTag *tag)
{
    IsoCursor device = iso_scp_cursor(tag->value);
    if (device.size < ISO_SCP_DEVICE_FIXED_SIZE)
        return;
    gsize start = tag->position + ISO_SCP_TAG_HEADER_SIZE;
    check_text(file, ISO_SCP_PATIENT, start + ISO_SCP_DEVICE_MODEL,
               iso_cursor(device.data + ISO_SCP_DEVICE_MODEL, ISO_SCP_DEVICE_MODEL_SIZE));
    iso_cursor_seek(&device, ISO_SCP_DEVICE_FIRST_STRING_SIZE);
    gsize first_size = iso_cursor_u8(&device);
    gboolean sound = iso_scp_take_terminated(&device).size + 1 == first_size;
    for (guint i = 1; i < ISO_SCP_DEVICE_STRING_COUNT && file->version >= SCPECG_PROTOCOL_VERSION;
         i++)
        iso_scp_take_terminated(&device);
    if (!sound || device.overrun)
        iso_scp_file_depart(file, ISO_SCP_PATIENT, start + ISO_SCP_DEVICE_FIRST_STRING_SIZE,
                            _("The strings of tag %u are not laid out as they should be."),
                            tag->number);
}

static gboolean may_repeat(guint8 tag)
{
    return tag == ISO_SCP_TAG_DRUG || tag == ISO_SCP_TAG_REFERRAL || tag == ISO_SCP_TAG_FREE_TEXT ||
           tag == ISO_SCP_TAG_HISTORY_CODES || tag == ISO_SCP_TAG_HISTORY_TEXT;
}

static void check_values(IsoScpFile *file, const IsoScpTag *tag)
{
    for (IsoField field = 0; field < ISO_FIELD_COUNT; field++) {
        const IsoScpBinding *binding = iso_scp_binding_find(field);
        if (!binding || binding->tag != tag->number)
            continue;
        g_autofree char *text = iso_scp_field_read_standard(file->tags, file->charset, field);
        g_autofree char *canonical = NULL;
        if (!iso_field_parse(field, text, &canonical, NULL))
            iso_scp_file_depart(file, ISO_SCP_PATIENT, tag->position,
                                _("Tag %u holds “%s”, which is not a valid value."), tag->number,
                                text);
        if (binding->kind != ISO_SCP_DATE || !canonical)
            continue;
        IsoCursor value = iso_scp_cursor(tag->value);
        if (iso_cursor_u16(&value) != g_ascii_strtoull(canonical, NULL, 10))
            iso_scp_file_depart(file, ISO_SCP_PATIENT, tag->position,
                                _("The year in tag %u has its bytes swapped."), tag->number);
    }
}

static void check_tag(IsoScpFile *file, const IsoScpTag *tag, gboolean repeated)
{
    IsoCursor value = iso_scp_cursor(tag->value);
    if (tag->number > ISO_SCP_TAG_HISTORY_TEXT) {
        if (tag->number < ISO_SCP_TAG_FIRST_VENDOR && file->version < ISO_SCP_VERSION_3_DRAFT)
            iso_scp_file_depart(file, ISO_SCP_PATIENT, tag->position, _("Tag %u is reserved."),
                                tag->number);
        return;
    }
    if (repeated && !may_repeat(tag->number))
        iso_scp_file_depart(file, ISO_SCP_PATIENT, tag->position, _("Tag %u is repeated."),
                            tag->number);
    int text_place = iso_scp_tag_text_place(tag->number);
    gboolean is_device = iso_scp_tag_is_device(tag->number);
    gboolean may_be_longer =
        text_place >= 0 || is_device || tag->number == ISO_SCP_TAG_HISTORY_CODES;
    gsize size = iso_scp_tag_size(tag->number);
    if (value.size > 0 && (value.size < size || (value.size > size && !may_be_longer)))
        iso_scp_file_depart(file, ISO_SCP_PATIENT, tag->position, _("Tag %u has the wrong length."),
                            tag->number);
    if (is_device)
        check_device(file, tag);
    if (text_place >= 0) {
        iso_cursor_seek(&value, text_place);
        check_text(file, ISO_SCP_PATIENT, tag->position, value);
    }
    if (!repeated)
        check_values(file, tag);
}

static void check_patient(IsoScpFile *file)
{
    if (!iso_scp_file_find(file, ISO_SCP_PATIENT)) {
        iso_scp_file_depart(file, ISO_SCP_POINTERS, 0, _("Section 1 is missing."));
        return;
    }
    gboolean seen[G_MAXUINT8 + 1] = {0};
    for (guint i = 0; i < file->tags->len; i++) {
        const IsoScpTag *tag = &g_array_index(file->tags, IsoScpTag, i);
        check_tag(file, tag, seen[tag->number]);
        seen[tag->number] = TRUE;
    }
    for (guint tag = 0; tag <= ISO_SCP_TAG_HISTORY_TEXT; tag++) {
        if (iso_scp_tag_is_required(tag) && !seen[tag])
            iso_scp_file_depart(file, ISO_SCP_PATIENT, 0, _("Tag %u is missing."), tag);
    }
}

static void check_leads(IsoScpFile *file, const IsoScpSignal *signal)
{
    IsoCursor head = iso_scp_file_data(file, ISO_SCP_LEADS);
    guint count = iso_cursor_u8(&head);
    guint flags = iso_cursor_u8(&head);
    if (flags & ISO_SCP_SIMULTANEOUS && count <= ISO_SCP_MAX_SIMULTANEOUS &&
        flags >> ISO_SCP_SIMULTANEOUS_SHIFT != count)
        iso_scp_file_depart(file, ISO_SCP_LEADS, 1, _("The count of simultaneous leads is wrong."));
    for (guint i = 0; i < signal->leads->len && signal->rhythm.interval_us > 0; i++) {
        guint id = g_array_index(signal->leads, IsoScpLead, i).id;
        if (id != ISO_SCP_LEAD_UNSPECIFIED && id < FIRST_VENDOR_LEAD && !iso_scp_lead_name(id) &&
            file->version < ISO_SCP_VERSION_3_DRAFT)
            iso_scp_file_depart(file, ISO_SCP_LEADS, 2 + i * ISO_SCP_LEAD_ENTRY_SIZE,
                                _("Lead number %u is reserved."), id);
    }
    gint64 length = iso_scp_signal_length(signal);
    for (guint i = 0; i < signal->map.beats->len; i++) {
        const IsoScpBeat *beat = &g_array_index(signal->map.beats, IsoScpBeat, i);
        if (beat->fiducial < 0 ||
            MAX(beat->fiducial, MAX(beat->zone.last, beat->protected.last)) >= length)
            iso_scp_file_depart(file, ISO_SCP_BEATS, iso_scp_beat_position(i),
                                _("Beat %u lies outside the recording."), i + 1);
    }
}

static void check_statements(IsoScpFile *file)
{
    IsoCursor data = iso_scp_file_data(file, ISO_SCP_STATEMENTS);
    IsoScpStatementList list;
    iso_scp_statement_list_read(&list, data);
    for (guint i = 0; i < list.count; i++) {
        if (list.bodies[i].size == 0)
            continue;
        gsize position = list.bodies[i].data - data.data;
        check_text(file, ISO_SCP_STATEMENTS, position, list.bodies[i]);
        /* The sequence number stands before the two bytes of the length. */
        if (i == 0 && data.data[position - 3] != 1)
            iso_scp_file_depart(file, ISO_SCP_STATEMENTS, position - 3,
                                _("The statements are not numbered from 1."));
    }
}

static void check_section_ids(IsoScpFile *file)
{
    for (guint i = 0; i < file->sections->len; i++) {
        guint id = g_array_index(file->sections, IsoScpSection, i).id;
        if (id > ISO_SCP_LAST_VENDOR_SECTION ||
            (id > ISO_SCP_STATEMENT_CODES && id < ISO_SCP_FIRST_VENDOR_SECTION &&
             file->version < ISO_SCP_VERSION_3_DRAFT))
            iso_scp_file_depart(file, id, 0, _("This section number is reserved."));
    }
}

gboolean iso_scp_validate(IsoInput *input, GPtrArray *departures, GError **error)
{
    g_autoptr(IsoScpFile) file = iso_scp_file_load(input, error);
    if (!file)
        return FALSE;
    check_section_ids(file);
    check_patient(file);

    g_autoptr(GError) failure = NULL;
    g_autoptr(IsoScpSignal) signal = iso_scp_decode(file, &failure);
    if (signal) {
        check_leads(file, signal);
        IsoMedianBeat *median = iso_scp_decode_median(signal, file);
        g_clear_pointer(&median, iso_median_beat_unref);
        IsoMeasurements *measurements = iso_scp_measurements_read(file, signal);
        g_clear_pointer(&measurements, iso_measurements_unref);
    }
    IsoReport *report = iso_scp_statements_read(file);
    g_clear_pointer(&report, iso_report_unref);
    check_statements(file);

    if (failure &&
        !g_ptr_array_find_with_equal_func(file->departures, failure->message, g_str_equal, NULL))
        g_ptr_array_add(file->departures, g_strdup(failure->message));
    g_ptr_array_extend(departures, file->departures, (GCopyFunc)(GCallback)g_strdup, NULL);
    return TRUE;
}
