/* CSV and other text: samples in columns, or a list of RR intervals. */
#include <glib/gi18n.h>

#include "base/error.h"
#include "formats/common/names.h"
#include "formats/text/intervals.h"
#include "formats/text/signals.h"
#include "formats/text/write.h"

static const char *const endings[] = {"csv", NULL};

static IsoProbe probe_text(IsoInput *input, const guint8 *head, gsize size)
{
    g_autoptr(GBytes) bytes = g_bytes_new_static(head, size);
    g_autoptr(GBytes) text = iso_lines_decode(bytes);
    g_auto(IsoLayout) layout = {0};
    g_autoptr(GError) error = NULL;

    if (!text || strchr("<{", *(const char *)g_bytes_get_data(text, NULL)))
        return ISO_PROBE_NO;
    /* The reader then says what is wrong with the table. */
    if (iso_path_has_ending(iso_input_get_path(input), endings))
        return ISO_PROBE_WEAK;
    iso_layout_find(&layout, text, &error);
    return g_error_matches(error, ISO_ERROR, ISO_ERROR_UNRECOGNISED) ? ISO_PROBE_NO
                                                                     : ISO_PROBE_WEAK;
}

static IsoTable *read_table(IsoInput *input, IsoRecord *record, const IsoJob *job, GError **error)
{
    g_autoptr(GBytes) bytes = iso_input_read_all(input, ISO_TEXT_MAX_BYTES, error);
    g_autoptr(GBytes) text = bytes ? iso_lines_decode(bytes) : NULL;

    if (bytes && !text)
        iso_fail(error, ISO_ERROR_DAMAGED, _("The file is not text in a known encoding."));
    return text ? iso_table_read(text, record, job, error) : NULL;
}

static IsoRecord *read_text(IsoInput *input, const IsoReadOptions *options, const IsoJob *job,
                            GError **error)
{
    g_autoptr(IsoRecord) record = iso_record_new("CSV");
    g_autoptr(IsoTable) table = read_table(input, record, job, error);
    if (!table)
        return NULL;

    int intervals = iso_intervals_find(table, iso_input_get_path(input), options, record);
    record->native_format = ISO_TEXT_FORMAT_ID;
    if (intervals >= 0 ? !iso_intervals_read(table, intervals, options, record, error)
                       : !iso_signals_read(table, options, record, error))
        return NULL;
    return g_steal_pointer(&record);
}

const IsoFormat iso_format_text = {
    .id = ISO_TEXT_FORMAT_ID,
    .name = "CSV",
    .endings = endings,
    .probe = probe_text,
    .read = read_text,
    .write = iso_csv_write,
};
