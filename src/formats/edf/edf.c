#include "formats/edf/edf.h"

#include <glib/gi18n.h>

#include "base/error.h"
#include "base/text.h"
#include "formats/common/calendar.h"
#include "formats/edf/data.h"
#include "formats/edf/events.h"
#include "formats/edf/identity.h"
#include "formats/edf/timeline.h"

/* The patient's fields come first among the annotations, at least one to a data record. */
#define SUMMARY_RECORDS ISO_FIELD_COUNT

static IsoProbe probe(IsoInput *input, const guint8 *head, gsize size)
{
    if (size < 8)
        return ISO_PROBE_NO;
    if (memcmp(head, "\377BIOSEMI", 8) == 0)
        return ISO_PROBE_CERTAIN;
    if (head[0] != '0' || (head[1] != ' ' && head[1] != '\0'))
        return ISO_PROBE_NO;
    g_autoptr(IsoEdfHeader) header = iso_edf_header_read(input, NULL);
    /* A table of numbers can start with a zero and blanks too, but soon ends its line. */
    gboolean has_signature =
        memcmp(head, "0       ", 8) == 0 && !memchr(head, '\n', MIN(size, ISO_EDF_TEXT_WIDTH));
    if (header)
        return has_signature ? ISO_PROBE_CERTAIN : ISO_PROBE_LIKELY;
    return has_signature ? ISO_PROBE_LIKELY : ISO_PROBE_NO;
}

static const char *name_format(const IsoEdfHeader *header)
{
    gboolean wide = header->sample_bytes == 3;
    if (iso_edf_header_is_plus(header, 'D'))
        return wide ? "BDF+D" : "EDF+D";
    if (iso_edf_header_is_plus(header, 'C'))
        return wide ? "BDF+C" : "EDF+C";
    return wide ? "BDF" : "EDF";
}

/* The whole data records that are there, whatever the header says. */
static gint64 count_records(IsoRecord *record, IsoInput *input, const IsoEdfHeader *header)
{
    gint64 data_bytes = iso_input_get_size(input) - iso_edf_header_size(header);
    gint64 records = header->record_bytes > 0 ? data_bytes / header->record_bytes : 0;
    gint64 rest = data_bytes - records * header->record_bytes;
    double stated;
    if (!iso_parse_number(header->fields[ISO_EDF_RECORDS], &stated) || stated != (double)records)
        iso_record_warn(record, _("Data records in the file: %lld; stated in the header: %s."),
                        (long long)records, header->fields[ISO_EDF_RECORDS]);
    if (rest > 0)
        iso_record_warn(record,
                        _("The file has %lld bytes, and its whole data records end at %lld. The "
                          "rest is left out."),
                        (long long)iso_input_get_size(input),
                        (long long)(iso_input_get_size(input) - rest));
    if (!iso_parse_number(header->fields[ISO_EDF_HEADER_BYTES], &stated) ||
        stated != (double)iso_edf_header_size(header))
        iso_record_warn(record, _("Bytes in the header: %lld; stated: %s."),
                        (long long)iso_edf_header_size(header),
                        header->fields[ISO_EDF_HEADER_BYTES]);
    return records;
}

static void add_text_detail(IsoRecord *record, const char *group, const char *name,
                            const char *text)
{
    if (text && *text)
        iso_record_add_detail(record, group, name, "%s", text);
}

static IsoChannel *make_channel(IsoRecord *record, const IsoEdfHeader *header,
                                const IsoEdfSignal *signal)
{
    const char *label = signal->fields[ISO_EDF_LABEL];
    g_autofree char *name =
        *label ? g_strdup(label) : g_strdup_printf("Signal %u", record->channels->len);
    IsoChannel *channel = iso_channel_new(name, (double)signal->samples / header->record_s);
    double scale;
    double zero;
    if (iso_edf_signal_get_scale(signal, &scale, &zero)) {
        iso_channel_set_scale(channel, scale, zero, signal->fields[ISO_EDF_UNIT]);
    } else {
        iso_channel_set_scale(channel, 1, 0, "");
        iso_record_warn(record, _("%s is uncalibrated: its minimum and maximum give no scale."),
                        name);
    }
    /* BioSemi's status channel holds bits, whatever unit it is given. */
    if (header->sample_bytes == 3 && g_str_equal(label, "Status")) {
        channel->kind = ISO_SIGNAL_OTHER;
        channel->calibrated = FALSE;
    }
    add_text_detail(record, name, _("Transducer"), signal->fields[ISO_EDF_TRANSDUCER]);
    add_text_detail(record, name, _("Filters"), signal->fields[ISO_EDF_FILTERS]);
    return channel;
}

static gboolean add_channels(IsoRecord *record, IsoInput *input, const IsoEdfHeader *header,
                             IsoEdfTimeline *timeline, GError **error)
{
    const IsoEdfStretch *last =
        &g_array_index(timeline->stretches, IsoEdfStretch, timeline->stretches->len - 1);
    IsoTime end_us = last->start_us + iso_time_from_s((double)last->records * header->record_s);
    IsoSpan last_record = {end_us - iso_time_from_s(header->record_s), end_us};
    IsoTime padding_us = iso_edf_events_take_padding(timeline->events, last_record);
    for (guint i = 0; i < header->signals->len; i++) {
        const IsoEdfSignal *signal = iso_edf_header_get_signal(header, i);
        if (iso_edf_signal_is_annotations(signal))
            continue;
        if (signal->samples == 0) {
            iso_record_warn(record, _("Signal “%s” has no samples and is left out."),
                            signal->fields[ISO_EDF_LABEL]);
            continue;
        }
        if (header->record_s == 0)
            return iso_fail(error, ISO_ERROR_DAMAGED,
                            _("The data records last 0 s, so the signals have no sampling rate."));
        if (end_us > ISO_MAX_DURATION_US ||
            (double)signal->samples / header->record_s > ISO_MAX_RATE_HZ)
            return iso_fail(error, ISO_ERROR_LIMIT,
                            _("The recording is too long or its sampling rate too high."));
        IsoChannel *channel = make_channel(record, header, signal);
        iso_edf_attach_samples(channel, input, header, signal, timeline->stretches, padding_us);
        iso_record_add_channel(record, channel);
    }
    return TRUE;
}

static void add_identity(IsoRecord *record, const IsoEdfHeader *header, IsoTime first_sample_us)
{
    g_auto(IsoEdfIdentity) identity;
    iso_edf_identity_read(&identity, header);
    iso_calendar_shift_start(identity.patient, first_sample_us);
    iso_patient_unref(record->stored_patient);
    record->stored_patient = g_steal_pointer(&identity.patient);
    if (identity.start_in_doubt)
        iso_record_warn(record,
                        _("The start “%s %s” is not valid or contradicts the recording field."),
                        header->fields[ISO_EDF_DATE], header->fields[ISO_EDF_TIME]);
    add_text_detail(record, _("Header"), _("Patient field"), header->fields[ISO_EDF_PATIENT]);
    add_text_detail(record, _("Header"), _("Recording field"), header->fields[ISO_EDF_RECORDING]);
    iso_record_add_detail(record, _("Header"), _("Data record"), "%s s",
                          header->fields[ISO_EDF_RECORD_SECONDS]);
}

static void warn_of_timeline(IsoRecord *record, const IsoEdfTimeline *timeline)
{
    if (timeline->mistimed_records > 0)
        iso_record_warn(record,
                        _("Data records with a missing or impossible time: %lld. Each is taken to "
                          "follow the one before, so times may be wrong."),
                        (long long)timeline->mistimed_records);
    if (timeline->damaged_lists > 0)
        iso_record_warn(record, _("Annotations that cannot be read: %lld."),
                        (long long)timeline->damaged_lists);
}

static IsoRecord *read_record(IsoInput *input, const IsoReadOptions *options, const IsoJob *job,
                              GError **error)
{
    IsoEdfHeader *header = iso_edf_header_read(input, error);
    if (!header)
        return NULL;
    g_autoptr(IsoRecord) record = iso_record_new(name_format(header));
    record->native_format = iso_format_edf.id;
    record->native = header;
    record->free_native = (GDestroyNotify)iso_edf_header_free;

    gint64 records = count_records(record, input, header);
    gint64 scanned = options->summary_only ? MIN(records, SUMMARY_RECORDS) : records;
    g_auto(IsoEdfTimeline) timeline;
    if (!iso_edf_timeline_scan(&timeline, input, header, records, scanned, job, error))
        return NULL;
    add_identity(record, header, timeline.first_sample_us);
    if (!add_channels(record, input, header, &timeline, error))
        return NULL;
    iso_edf_events_apply(timeline.events, record);
    warn_of_timeline(record, &timeline);
    return g_steal_pointer(&record);
}

static void check_signal(const IsoEdfHeader *header, const IsoEdfSignal *signal,
                         GPtrArray *departures)
{
    double limit = ldexp(1, 8 * header->sample_bytes - 1);
    double low;
    double high;
    if (!iso_parse_number(signal->fields[ISO_EDF_DIGITAL_MIN], &low) ||
        !iso_parse_number(signal->fields[ISO_EDF_DIGITAL_MAX], &high) || low >= high ||
        low < -limit || high >= limit)
        g_ptr_array_add(departures, g_strdup_printf(_("The digital range of “%s” is not valid."),
                                                    signal->fields[ISO_EDF_LABEL]));
    if (strchr(signal->fields[ISO_EDF_PHYSICAL_MIN], ',') ||
        strchr(signal->fields[ISO_EDF_PHYSICAL_MAX], ','))
        g_ptr_array_add(departures, g_strdup_printf(_("The range of “%s” has a decimal comma."),
                                                    signal->fields[ISO_EDF_LABEL]));
}

static gboolean validate(IsoInput *input, GPtrArray *departures, GError **error)
{
    g_autoptr(IsoEdfHeader) header = iso_edf_header_read(input, error);
    if (!header)
        return FALSE;
    gboolean has_annotations = FALSE;
    for (guint i = 0; i < header->signals->len; i++) {
        const IsoEdfSignal *signal = iso_edf_header_get_signal(header, i);
        has_annotations |= iso_edf_signal_is_annotations(signal) && signal->samples > 0;
        check_signal(header, signal, departures);
    }
    if (!header->is_ascii)
        g_ptr_array_add(departures, g_strdup(_("The header is not all printable ASCII.")));
    if (!iso_edf_header_is_plus(header, 'C') && !iso_edf_header_is_plus(header, 'D'))
        return TRUE;

    g_auto(IsoEdfIdentity) identity;
    iso_edf_identity_read(&identity, header);
    if (!has_annotations)
        g_ptr_array_add(departures, g_strdup(_("EDF+ needs an annotation signal.")));
    if (!identity.patient_conforms || !identity.recording_conforms)
        g_ptr_array_add(departures,
                        g_strdup(_("The patient or recording field lacks the subfields of EDF+.")));
    if ((header->fields[ISO_EDF_KIND][0] == 'B') != (header->sample_bytes == 3))
        g_ptr_array_add(departures, g_strdup(_("The header says both EDF and BDF.")));
    return TRUE;
}

const IsoFormat iso_format_edf = {
    .id = "edf",
    .name = "EDF",
    .endings = (const char *const[]){"edf", "bdf", NULL},
    .probe = probe,
    .read = read_record,
    .write = iso_edf_write,
    .validate = validate,
};
