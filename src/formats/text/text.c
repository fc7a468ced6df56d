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

/* A micro sign or a degree is all but certain to mean that. */
static gboolean may_be_misread(const char *text)
{
    return text && g_regex_match_simple("[^\\x00-\\x7f\\xb0\\xb2\\xb5]", text, 0, 0);
}

/* Nothing in a file says which code page it has. */
static void warn_of_code_page(const IsoTable *table, IsoRecord *record)
{
    const char *text = NULL;
    for (IsoField field = 0; field < ISO_FIELD_COUNT && !may_be_misread(text); field++)
        text = iso_patient_get(record->stored_patient, field);
    for (guint i = 0; i < table->columns->len && !may_be_misread(text); i++)
        text = iso_table_column(table, i)->name;
    if (table->is_latin1 && may_be_misread(text))
        iso_record_warn(record,
                        _("The text is read as Latin-1. If “%s” is wrong, save the file as UTF-8."),
                        text);
}

static void warn_of_unread_dates(const IsoTable *table, IsoRecord *record)
{
    for (guint i = 0; i < table->columns->len; i++) {
        const IsoColumn *column = iso_table_column(table, i);
        if (column->first_clock && !column->first_day &&
            g_regex_match_simple("[0-9]([/.-])[0-9]+\\1[0-9]", column->first_clock, 0, 0))
            iso_record_warn(record,
                            _("The date in “%s” is not read, as it does not start with the year."),
                            column->first_clock);
    }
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
    if (!options->faults_only) {
        warn_of_code_page(table, record);
        warn_of_unread_dates(table, record);
    }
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
