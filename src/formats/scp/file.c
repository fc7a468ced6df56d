#include "formats/scp/file.h"

#include <glib/gi18n.h>

#include "base/error.h"
#include "formats/scp/device.h"
#include "formats/scp/heal-force.h"

#define POINTER_SIZE 10
#define FIXED_POINTERS 12
#define FIRST_VERSION 10
#define HEADER_RESERVED 10
/* Limits, so that a file cannot ask for endless work or fill the log. */
#define MAX_POINTERS 1024
#define MAX_LOG_LINES 500

static const char *log_at(IsoScpFile *file, guint id, gsize offset, gboolean warn, const char *text)
{
    if (file->departures->len == MAX_LOG_LINES)
        g_ptr_array_set_size(file->departures, MAX_LOG_LINES - 1);
    if (warn && file->warnings->len < MAX_LOG_LINES)
        g_ptr_array_add(file->warnings, g_strdup_printf(_("Section %u: %s"), id, text));
    char *line = g_strdup_printf(_("Section %u, offset %zu: %s"), id, offset, text);
    g_ptr_array_add(file->departures, line);
    return line;
}

G_GNUC_PRINTF(5, 0)
static const char *log_in_data(IsoScpFile *file, guint id, gsize position, gboolean warn,
                               const char *format, va_list arguments)
{
    const IsoScpSection *section = iso_scp_file_find(file, id);
    gsize offset = section ? section->offset + SCPECG_SECTION_HEADER_SIZE + position : 0;
    g_autofree char *text = g_strdup_vprintf(format, arguments);
    return log_at(file, id, offset, warn, text);
}

void iso_scp_file_depart(IsoScpFile *file, guint id, gsize position, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    log_in_data(file, id, position, FALSE, format, arguments);
    va_end(arguments);
}

void iso_scp_file_warn(IsoScpFile *file, guint id, gsize position, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    log_in_data(file, id, position, TRUE, format, arguments);
    va_end(arguments);
}

void iso_scp_file_caution(IsoScpFile *file, const char *text)
{
    g_ptr_array_add(file->warnings, g_strdup(text));
}

gboolean iso_scp_file_fail(IsoScpFile *file, guint id, gsize position, GError **error,
                           const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    const char *line = log_in_data(file, id, position, FALSE, format, arguments);
    va_end(arguments);
    return iso_fail(error, ISO_ERROR_DAMAGED, "%s", line);
}

static void check_header(IsoScpFile *file, const IsoScpSection *section)
{
    guint id = section->id;
    gsize size = 0;
    const guint8 *header = g_bytes_get_data(section->bytes, &size);
    IsoCursor stated_size = iso_cursor(header + 4, 4);
    if (section->cut_short)
        log_at(file, id, section->offset, TRUE, _("The file ends inside this section."));
    else if (!section->crc_matches)
        log_at(file, id, section->offset, TRUE, _("The CRC is wrong; the data may be damaged."));
    if (!section->cut_short && iso_cursor_u32(&stated_size) != size)
        log_at(file, id, section->offset + 4, FALSE, _("The length differs from the pointer’s."));
    if (!section->cut_short && size % 2 != 0)
        log_at(file, id, section->offset + 4, FALSE, _("The length is odd."));
    if (!iso_scp_version_is_plausible(header[ISO_SCP_HEADER_VERSION_PLACE]))
        log_at(file, id, section->offset + ISO_SCP_HEADER_VERSION_PLACE, FALSE,
               _("The protocol version is unknown."));

    const char *reserved = id == ISO_SCP_POINTERS ? "SCPECG" : "\0\0\0\0\0\0";
    if (memcmp(header + HEADER_RESERVED, reserved, 6) != 0)
        log_at(file, id, section->offset + HEADER_RESERVED, FALSE,
               id == ISO_SCP_POINTERS ? _("The mark SCPECG is missing.")
                                      : _("Reserved bytes are not zero."));
}

static gboolean overlaps_another(const IsoScpFile *file, gsize offset, gsize size)
{
    for (guint i = 0; i < file->sections->len; i++) {
        const IsoScpSection *other = &g_array_index(file->sections, IsoScpSection, i);
        /* A length that is somewhat too large does no harm; a shared start does. */
        if (offset >= other->offset &&
            offset + size <= other->offset + g_bytes_get_size(other->bytes))
            return TRUE;
    }
    return FALSE;
}

static void follow_pointer(IsoScpFile *file, gsize index)
{
    gsize size = 0;
    const guint8 *bytes = g_bytes_get_data(file->bytes, &size);
    scpecg_section found;
    scpecg_status status = scpecg_record_get_section(bytes, size, index, &found);
    if (status == SCPECG_ERROR_ABSENT)
        return;
    if (iso_scp_file_find(file, found.id)) {
        iso_scp_file_warn(file, ISO_SCP_POINTERS, index * POINTER_SIZE,
                          _("Section %u is listed twice; the first is used."), found.id);
        return;
    }

    IsoCursor header = iso_cursor(found.bytes, found.size);
    iso_cursor_seek(&header, 2);
    if (found.size < SCPECG_SECTION_HEADER_SIZE || iso_cursor_u16(&header) != found.id ||
        overlaps_another(file, found.bytes - bytes, found.size)) {
        iso_scp_file_warn(file, ISO_SCP_POINTERS, index * POINTER_SIZE,
                          _("Section %u is not where its pointer says."), found.id);
        g_array_append_val(file->lost_ids, found.id);
        return;
    }

    IsoScpSection section = {
        .id = found.id,
        .offset = found.bytes - bytes,
        .bytes = g_bytes_new_from_bytes(file->bytes, found.bytes - bytes, found.size),
        .crc_matches = scpecg_crc_matches(found.bytes, found.size),
        .cut_short = status == SCPECG_ERROR_TRUNCATED,
    };
    g_array_append_val(file->sections, section);
    check_header(file, &section);
}

static void log_record(IsoScpFile *file, gsize offset, gboolean warn, const char *text)
{
    g_ptr_array_add(file->departures, g_strdup_printf(_("Record, offset %zu: %s"), offset, text));
    if (warn)
        iso_scp_file_caution(file, text);
}

static void log_bad_crc(IsoScpFile *file)
{
    log_record(file, 0, TRUE, _("The file’s CRC is wrong; the data may be damaged."));
}

static void check_record(IsoScpFile *file)
{
    IsoCursor cursor = iso_scp_cursor(file->bytes);
    iso_cursor_seek(&cursor, 2);
    file->stated_size = iso_cursor_u32(&cursor);
    gboolean cut_short = file->stated_size > cursor.size;
    file->crc_matches = !cut_short && scpecg_crc_matches(cursor.data, file->stated_size);
    if (!cut_short && !file->crc_matches)
        log_bad_crc(file);
    if (file->stated_size != cursor.size) {
        g_autofree char *text = g_strdup_printf(_("The file has %zu bytes; its header says %zu."),
                                                cursor.size, file->stated_size);
        log_record(file, 2, cut_short, text);
    }
}

static void split(IsoScpFile *file, gsize pointers)
{
    check_record(file);
    for (gsize i = 0; i < pointers; i++)
        follow_pointer(file, i);
    if (pointers < FIXED_POINTERS)
        iso_scp_file_depart(file, ISO_SCP_POINTERS, 0,
                            _("Not all of sections 0 to 11 have a pointer."));
}

static void read_tags(IsoScpFile *file)
{
    IsoCursor cursor = iso_scp_file_data(file, ISO_SCP_PATIENT);
    while (iso_cursor_left(&cursor) >= ISO_SCP_TAG_HEADER_SIZE &&
           file->tags->len < ISO_SCP_MAX_TAGS) {
        IsoScpTag tag = {.position = cursor.position};
        tag.number = iso_cursor_u8(&cursor);
        if (tag.number == ISO_SCP_TAG_END)
            return;
        IsoCursor value = iso_scp_take_part(&cursor, iso_cursor_u16(&cursor));
        if (cursor.overrun) {
            iso_scp_file_warn(file, ISO_SCP_PATIENT, tag.position,
                              _("Tag %u runs past the end of the section."), tag.number);
            return;
        }
        /* Zeros in place of the end mark would read as empty last names. */
        if (tag.number == 0 && value.size == 0 && file->tags->len > 0)
            continue;
        tag.value = g_bytes_new(value.data, value.size);
        g_array_append_val(file->tags, tag);
    }
    if (iso_scp_file_find(file, ISO_SCP_PATIENT))
        iso_scp_file_depart(file, ISO_SCP_PATIENT, cursor.position, _("Tag %u is missing."),
                            ISO_SCP_TAG_END);
}

IsoScpFile *iso_scp_file_new(GBytes *bytes, GError **error)
{
    IsoCursor all = iso_scp_cursor(bytes);
    gsize pointers = scpecg_record_count_pointers(all.data, all.size);
    gboolean prince = iso_scp_is_prince(all.data, all.size);
    if (!prince && (pointers == 0 || pointers > MAX_POINTERS)) {
        iso_fail(error, ISO_ERROR_DAMAGED, _("The table of sections is damaged."));
        return NULL;
    }

    IsoScpFile *file = g_new0(IsoScpFile, 1);
    file->bytes = g_bytes_ref(bytes);
    file->sections = iso_scp_sections_new();
    file->lost_ids = g_array_new(FALSE, FALSE, sizeof(guint16));
    file->tags = iso_scp_tags_new();
    file->warnings = g_ptr_array_new_with_free_func(g_free);
    file->departures = g_ptr_array_new_with_free_func(g_free);

    file->prince = prince;
    if (prince) {
        iso_scp_prince_split(file);
        if (!file->crc_matches)
            log_bad_crc(file);
    } else {
        split(file, pointers);
    }
    read_tags(file);
    guint8 device_version = iso_scp_device_get_byte(file->tags, ISO_SCP_DEVICE_VERSION);
    file->version = iso_scp_section_version(
        iso_scp_file_find(file, ISO_SCP_POINTERS),
        iso_scp_version_is_plausible(device_version) ? device_version : FIRST_VERSION);
    file->charset = iso_scp_device_get_byte(file->tags, ISO_SCP_DEVICE_CHARSET);
    return file;
}

IsoScpFile *iso_scp_file_load(IsoInput *input, GError **error)
{
    g_autoptr(GBytes) bytes = iso_input_read_all(input, ISO_SCP_MAX_FILE_BYTES, error);
    return bytes ? iso_scp_file_new(bytes, error) : NULL;
}

void iso_scp_file_free(IsoScpFile *file)
{
    g_bytes_unref(file->bytes);
    g_array_unref(file->sections);
    g_array_unref(file->lost_ids);
    g_array_unref(file->tags);
    g_ptr_array_unref(file->warnings);
    g_ptr_array_unref(file->departures);
    g_free(file);
}

const IsoScpSection *iso_scp_file_find(const IsoScpFile *file, guint id)
{
    return iso_scp_sections_find(file->sections, id);
}

IsoCursor iso_scp_file_data(const IsoScpFile *file, guint id)
{
    return iso_scp_section_data(iso_scp_file_find(file, id));
}

guint16 iso_scp_file_stored_crc(const IsoScpFile *file, guint id)
{
    return iso_scp_section_stored_crc(iso_scp_file_find(file, id));
}
