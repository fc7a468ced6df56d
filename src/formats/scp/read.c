#include <glib/gi18n.h>

#include "formats/scp/decode.h"
#include "formats/scp/details.h"
#include "formats/scp/measurements.h"
#include "formats/scp/part-name.h"
#include "formats/scp/patient-read.h"
#include "formats/scp/scp.h"
#include "formats/scp/series.h"
#include "formats/scp/statements.h"

/* A series may have thousands of files; the first few faults say enough. */
#define MAX_WARNINGS 20
#define SET_OF_BEATS "beats"
#define SET_OF_SPIKES "pacemaker"

typedef struct {
    IsoRecord *record;
    IsoScpSeries *series;
    IsoAnnotationSet *beats;
    IsoAnnotationSet *spikes;
} Reading;

static void read_patient(IsoRecord *record, IsoScpFile *file)
{
    for (IsoField field = 0; field < ISO_FIELD_COUNT; field++) {
        g_autofree char *text = iso_scp_field_read(file->tags, file->charset, field);
        if (text)
            iso_record_store_field(record, field, text);
    }
    IsoReport *report = iso_scp_statements_read(file);
    if (report && report->status == ISO_REPORT_CONFIRMED)
        report->confirmed_by =
            g_strdup(iso_patient_get(record->stored_patient, ISO_FIELD_CONFIRMING_PHYSICIAN));
    record->stored_report = report;
}

static void read_marks(Reading *reading, const IsoScpFile *file, const IsoScpSignal *signal,
                       gint64 first)
{
    if (signal->rate_hz == 0)
        return;
    gint64 length = iso_scp_signal_length(signal);
    for (guint i = 0; i < signal->map.beats->len; i++) {
        const IsoScpBeat *beat = &g_array_index(signal->map.beats, IsoScpBeat, i);
        IsoAnnotation mark = {
            .time_us = iso_time_from_s((double)(first + beat->fiducial) / signal->rate_hz),
            .code = iso_code_from_beat_class(beat->label),
            .subtype = (gint8)MIN(beat->type, G_MAXINT8),
        };
        if (beat->fiducial >= 0 && beat->fiducial < length)
            iso_annotation_set_add(reading->beats, mark);
    }
    g_autoptr(GArray) spikes = iso_scp_spikes_read(file);
    for (guint i = 0; i < spikes->len; i++) {
        IsoTime time_us = iso_time_from_s((double)first / signal->rate_hz) +
                          g_array_index(spikes, IsoScpSpike, i).time_ms * ISO_MILLISECOND;
        iso_annotation_set_add(reading->spikes,
                               (IsoAnnotation){.time_us = time_us, .code = ISO_CODE_PACER_SPIKE});
    }
}

static void warn_of_sections(IsoRecord *record, const IsoScpFile *file, const IsoScpSignal *signal)
{
    gboolean long_rhythm_read = signal->rate_hz > 0 && signal->rhythm.interval_us == 0;
    for (guint i = 0; i < file->sections->len; i++) {
        guint id = g_array_index(file->sections, IsoScpSection, i).id;
        if (id >= ISO_SCP_LONG_RHYTHM + (guint)long_rhythm_read &&
            id < ISO_SCP_FIRST_VENDOR_SECTION)
            iso_record_warn(record,
                            _("Section %u belongs to a later version of SCP-ECG and is not shown."),
                            id);
    }
    if (signal->rate_hz == 0)
        iso_record_warn(record, _("The file holds no rhythm data."));
}

static void take_warnings(IsoRecord *record, const IsoScpFile *file, const char *name)
{
    g_autofree char *shown = name ? g_filename_display_name(name) : NULL;
    for (guint i = 0; i < file->warnings->len && record->warnings->len < MAX_WARNINGS; i++)
        iso_record_warn(record, "%s%s%s", shown ? shown : "", shown ? ": " : "",
                        (const char *)file->warnings->pdata[i]);
}

/* The sibling, if it is that very part of the series. */
static IsoScpFile *open_part(const IsoInput *beside, const char *name, const guint8 *id,
                             guint number, IsoScpSeriesTag *tag, IsoInput **input)
{
    g_autoptr(IsoInput) opened = iso_input_open_sibling(beside, name, NULL);
    g_autoptr(IsoScpFile) file = opened ? iso_scp_file_load(opened, NULL) : NULL;
    if (!file || !iso_scp_series_tag_read(file->tags, tag) || tag->number != number ||
        memcmp(tag->id, id, sizeof tag->id) != 0)
        return NULL;
    *input = g_steal_pointer(&opened);
    return g_steal_pointer(&file);
}

/* A tag can outlive its file's patient, when another program edits one part. */
static gboolean is_same_patient(const IsoScpFile *one, const IsoScpFile *other)
{
    static const IsoField fields[] = {ISO_FIELD_ID, ISO_FIELD_LAST_NAME, ISO_FIELD_FIRST_NAME};
    for (gsize i = 0; i < G_N_ELEMENTS(fields); i++) {
        g_autofree char *text = iso_scp_field_read(one->tags, one->charset, fields[i]);
        g_autofree char *other_text = iso_scp_field_read(other->tags, other->charset, fields[i]);
        if (g_strcmp0(text, other_text) != 0)
            return FALSE;
    }
    return TRUE;
}

static gboolean add_part(Reading *reading, IsoScpFile *file, const char *name, gint64 first)
{
    g_autoptr(IsoScpSignal) signal = iso_scp_survey(file, NULL);
    if (!signal || !is_same_patient(iso_scp_series_get_first_file(reading->series), file) ||
        !iso_scp_series_add(reading->series, name, file, signal, first))
        return FALSE;
    reading->record->lossy |= signal->lossy;
    read_marks(reading, file, signal, first);
    take_warnings(reading->record, file, name);
    return TRUE;
}

static void warn_of_missing(IsoRecord *record, const char *first_name, guint from, guint last)
{
    if (last < from || record->warnings->len >= MAX_WARNINGS)
        return;
    g_autofree char *name = iso_scp_part_path(first_name, from);
    g_autofree char *shown = g_filename_display_name(name);
    if (last == G_MAXUINT)
        iso_record_warn(record,
                        _("The recording is incomplete: from %s on, its files are missing, damaged "
                          "or of another recording."),
                        shown);
    else
        iso_record_warn(record,
                        ngettext("The recording is incomplete: %u file, %s, is missing, damaged or "
                                 "of another recording.",
                                 "The recording is incomplete: %u files from %s on are missing, "
                                 "damaged or of another recording.",
                                 last - from + 1),
                        last - from + 1, shown);
}

static gboolean read_later_parts(Reading *reading, IsoInput *input, const char *first_name,
                                 const IsoScpSeriesTag *start, const IsoJob *job, GError **error)
{
    IsoRecord *record = reading->record;
    g_ptr_array_add(record->files, g_strdup(record->path));
    warn_of_missing(record, first_name, 1, start->number - 1);
    IsoScpSeriesTag previous = *start;
    g_autoptr(GArray) numbers = iso_scp_list_part_numbers(input, first_name);
    for (guint i = 0; i < numbers->len && !previous.is_last; i++) {
        guint number = g_array_index(numbers, guint, i);
        if (!iso_job_step(job, (double)i / numbers->len, error))
            return FALSE;
        if (number <= previous.number)
            continue;
        IsoScpSeriesTag tag;
        g_autofree char *name = iso_scp_part_path(first_name, number);
        g_autoptr(IsoInput) part = NULL;
        g_autoptr(IsoScpFile) file = open_part(input, name, start->id, number, &tag, &part);
        if (!file || !add_part(reading, file, name, tag.first_frame - start->first_frame))
            continue;
        g_ptr_array_add(record->files, g_strdup(iso_input_get_path(part)));
        warn_of_missing(record, first_name, previous.number + 1, number - 1);
        previous = tag;
    }
    if (!previous.is_last)
        warn_of_missing(record, first_name, previous.number + 1, G_MAXUINT);
    iso_record_add_detail(record, _("Series"), _("Files"), "%u", record->files->len);
    return TRUE;
}

/* Moves from any part to the earliest that is there, and gives the name of the series. */
static char *find_start(IsoInput **input, IsoScpFile **file, IsoScpSeriesTag *tag)
{
    g_autofree char *name = g_path_get_basename(iso_input_get_path(*input));
    char *first_name = tag->number > 1 ? iso_scp_first_part_name(name) : NULL;
    if (!first_name)
        return g_steal_pointer(&name);
    g_autoptr(GArray) numbers = iso_scp_list_part_numbers(*input, first_name);
    g_array_prepend_val(numbers, (guint){1});
    for (guint i = 0; i < numbers->len && g_array_index(numbers, guint, i) < tag->number; i++) {
        guint number = g_array_index(numbers, guint, i);
        IsoScpSeriesTag found;
        g_autofree char *part_name = iso_scp_part_path(first_name, number);
        g_autoptr(IsoInput) part = NULL;
        g_autoptr(IsoScpFile) earlier =
            open_part(*input, part_name, tag->id, number, &found, &part);
        g_autoptr(IsoScpSignal) signal = earlier ? iso_scp_survey(earlier, NULL) : NULL;
        if (!signal || !is_same_patient(earlier, *file))
            continue;
        iso_input_unref(*input);
        iso_scp_file_free(*file);
        *input = g_steal_pointer(&part);
        *file = g_steal_pointer(&earlier);
        *tag = found;
    }
    return first_name;
}

static void add_set(IsoRecord *record, IsoAnnotationSet **set)
{
    if ((*set)->items->len > 0)
        iso_record_add_annotation_set(record, g_steal_pointer(set));
}

IsoRecord *iso_scp_read(IsoInput *opened, const IsoReadOptions *options, const IsoJob *job,
                        GError **error)
{
    g_autoptr(IsoInput) input = iso_input_ref(opened);
    g_autoptr(IsoScpFile) file = iso_scp_file_load(input, error);
    if (!file)
        return NULL;
    IsoScpSeriesTag tag;
    gboolean in_series =
        iso_scp_series_tag_read(file->tags, &tag) && !(tag.number == 1 && tag.is_last);
    g_autofree char *first_name = in_series ? find_start(&input, &file, &tag) : NULL;
    g_autoptr(IsoScpSignal) signal =
        options->summary_only ? iso_scp_survey(file, error) : iso_scp_decode(file, error);
    if (!signal)
        return NULL;

    g_autoptr(IsoRecord) record = iso_record_new("SCP-ECG");
    record->path = g_strdup(iso_input_get_path(input));
    record->lossy = signal->lossy;
    read_patient(record, file);
    if (!options->summary_only) {
        record->stored_median = iso_scp_decode_median(signal, file);
        record->stored_measurements = iso_scp_measurements_read(file, signal);
        iso_scp_add_details(record, file, signal);
    }
    take_warnings(record, file, NULL);
    warn_of_sections(record, file, signal);

    g_autoptr(IsoAnnotationSet) beats = iso_annotation_set_new(SET_OF_BEATS);
    g_autoptr(IsoAnnotationSet) spikes = iso_annotation_set_new(SET_OF_SPIKES);
    beats->rate_hz = signal->rate_hz;
    Reading reading = {record, NULL, beats, spikes};
    read_marks(&reading, file, signal, 0);
    g_autoptr(IsoScpSeries) series = iso_scp_series_new(input, g_steal_pointer(&file), signal);
    reading.series = series;
    if (first_name && !read_later_parts(&reading, input, first_name, &tag, job, error))
        return NULL;
    iso_scp_series_attach(series, record);
    add_set(record, &beats);
    add_set(record, &spikes);
    return g_steal_pointer(&record);
}
