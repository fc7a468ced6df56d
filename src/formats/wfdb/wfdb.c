#include "formats/wfdb/wfdb.h"

#include <glib/gi18n.h>

#include "base/error.h"
#include "formats/common/annotate.h"
#include "formats/common/names.h"
#include "formats/wfdb/annotations.h"
#include "formats/wfdb/comments.h"
#include "formats/wfdb/signal-file.h"
#include "formats/wfdb/signals.h"

/* Headers that are searched for the owner of a signal file that is not named after it. */
#define MAX_HEADERS_SEARCHED 2000
#define MAX_ANNOTATION_SETS 256

static const char *const header_endings[] = {"hea", NULL};
static const char *const signal_endings[] = {"dat", "mat", NULL};

static gboolean names_signal_file(const IsoWfdbHeader *header, const char *path)
{
    g_autofree char *name = g_path_get_basename(path);
    for (guint i = 0; i < header->signals->len; i++) {
        g_autofree char *named = g_path_get_basename(iso_wfdb_header_get_signal(header, i)->file);
        if (g_ascii_strcasecmp(named, name) == 0)
            return TRUE;
    }
    return FALSE;
}

static gboolean header_owns(IsoInput *header_input, IsoInput *signal_input)
{
    g_autoptr(IsoWfdbHeader) header = iso_wfdb_header_read(header_input, NULL);
    return header && names_signal_file(header, iso_input_get_path(signal_input));
}

static IsoInput *search_headers(IsoInput *input)
{
    g_autoptr(GPtrArray) names = iso_input_list_siblings(input, "");
    for (guint i = 0, searched = 0; i < names->len && searched < MAX_HEADERS_SEARCHED; i++) {
        if (!iso_path_has_ending(names->pdata[i], header_endings))
            continue;
        searched++;
        g_autoptr(IsoInput) other = iso_input_open_sibling(input, names->pdata[i], NULL);
        if (other && header_owns(other, input))
            return g_steal_pointer(&other);
    }
    return NULL;
}

/* The header of the record that a signal or annotation file belongs to, or NULL. */
static IsoInput *find_header_of(IsoInput *input)
{
    const char *path = iso_input_get_path(input);
    g_autofree char *stem = iso_path_stem(path);
    g_autofree char *name = g_strconcat(stem, ".hea", NULL);
    g_autoptr(IsoInput) namesake = iso_input_open_sibling(input, name, NULL);
    if (namesake && (header_owns(namesake, input) || iso_wfdb_holds_annotations(input)))
        return g_steal_pointer(&namesake);
    if (!iso_path_has_ending(path, signal_endings))
        return NULL;
    IsoInput *owner = search_headers(input);
    if (owner || !namesake)
        return owner;
    /* A header that cannot be parsed is the one to complain of. */
    g_autoptr(IsoWfdbHeader) parsed = iso_wfdb_header_read(namesake, NULL);
    return parsed ? NULL : g_steal_pointer(&namesake);
}

/* Without its usual ending, a header is known by a signal file that is really there. */
static gboolean is_header(IsoInput *input)
{
    if (iso_path_has_ending(iso_input_get_path(input), header_endings))
        return TRUE;
    g_autoptr(IsoWfdbHeader) header =
        iso_input_get_size(input) <= ISO_PROBE_BYTES ? iso_wfdb_header_read(input, NULL) : NULL;
    if (!header || header->signals->len == 0)
        return FALSE;
    g_autoptr(IsoInput) signals =
        iso_wfdb_open_named(input, iso_wfdb_header_get_signal(header, 0)->file, NULL);
    return signals != NULL;
}

static IsoProbe probe(IsoInput *input, const guint8 *head, gsize size)
{
    const char *path = iso_input_get_path(input);
    if (is_header(input)) {
        g_autoptr(IsoWfdbHeader) header = iso_wfdb_header_read(input, NULL);
        return header ? ISO_PROBE_CERTAIN : ISO_PROBE_LIKELY;
    }
    g_autoptr(IsoInput) header_input = find_header_of(input);
    if (header_input)
        return ISO_PROBE_LIKELY;
    gboolean is_binary = size > 0 && !g_utf8_validate((const char *)head, size, NULL);
    gboolean is_part =
        iso_wfdb_has_annotator_ending(path) || iso_path_has_ending(path, signal_endings);
    return is_binary && is_part ? ISO_PROBE_WEAK : ISO_PROBE_NO;
}

static void add_annotation_set(IsoRecord *record, IsoAnnotationSet *set, gboolean whole)
{
    if (!whole)
        iso_record_warn(record, _("The annotation file “%s” is damaged or cut short."), set->name);
    iso_record_add_annotation_set(record, set);
}

/* The reference annotations come first, as the first set stands in for missing signals. */
static int compare_annotators(gconstpointer a, gconstpointer b)
{
    const char *const *names[] = {a, b};
    gboolean is_reference[2];
    for (int i = 0; i < 2; i++)
        is_reference[i] = g_ascii_strcasecmp(iso_path_ending(*names[i]), "atr") == 0;
    return is_reference[0] != is_reference[1] ? is_reference[1] - is_reference[0]
                                              : strcmp(*names[0], *names[1]);
}

static void add_annotation_files(IsoRecord *record, IsoInput *input, const IsoWfdbHeader *header)
{
    g_autofree char *stem = iso_path_stem(iso_input_get_path(input));
    g_autofree char *prefix = g_strconcat(stem, ".", NULL);
    g_autoptr(GPtrArray) names = iso_input_list_siblings(input, prefix);
    g_ptr_array_sort(names, compare_annotators);
    for (guint i = 0; i < names->len; i++) {
        const char *name = names->pdata[i];
        if (strchr(name + strlen(prefix), '.') || names_signal_file(header, name))
            continue;
        g_autoptr(IsoInput) file = iso_input_open_sibling(input, name, NULL);
        gboolean whole;
        IsoAnnotationSet *set =
            file ? iso_wfdb_annotations_read(file, header->frame_rate_hz, &whole) : NULL;
        if (set && record->annotation_sets->len == MAX_ANNOTATION_SETS) {
            iso_annotation_set_free(set);
            iso_record_warn(record, _("Only the first %d annotation files are read."),
                            MAX_ANNOTATION_SETS);
            return;
        }
        /* Without signals, the annotations are the recording. */
        if (set && record->channels->len == 0 && !iso_annotations_are_ours(set))
            g_ptr_array_add(record->files, g_strdup(iso_input_get_path(file)));
        if (set)
            add_annotation_set(record, set, whole);
        else if (iso_wfdb_has_annotator_ending(name) ||
                 iso_annotator_is_ours(iso_path_ending(name)))
            iso_record_warn(record, _("The annotation file “%s” cannot be read."),
                            iso_path_ending(name));
    }
}

static void add_header_texts(IsoRecord *record, const IsoWfdbHeader *header)
{
    for (guint i = 0; i < header->warnings->len; i++)
        iso_record_warn(record, "%s", (const char *)header->warnings->pdata[i]);
    g_autoptr(GPtrArray) others = iso_wfdb_comments_read(header->comments, record->stored_patient);
    for (guint i = 0; i < others->len; i++)
        iso_record_add_detail(record, _("Header"), _("Comment"), "%s", g_strchug(others->pdata[i]));
    if (header->date)
        iso_record_store_field(record, ISO_FIELD_RECORDING_DATE, header->date);
    if (header->time)
        iso_record_store_field(record, ISO_FIELD_RECORDING_TIME, header->time);
}

static IsoRecord *read_from_header(IsoInput *input, const IsoReadOptions *options,
                                   const IsoJob *job, GError **error)
{
    IsoWfdbHeader *header = iso_wfdb_header_read(input, error);
    if (!header)
        return NULL;
    g_autoptr(IsoRecord) record = iso_record_new("WFDB");
    record->native_format = iso_format_wfdb.id;
    record->native = header;
    record->free_native = (GDestroyNotify)iso_wfdb_header_free;
    record->path = g_strdup(iso_input_get_path(input));
    g_ptr_array_add(record->files, g_strdup(record->path));
    add_header_texts(record, header);

    g_autofree char *missing = NULL;
    if (!iso_wfdb_add_channels(record, input, header, &missing, job, error))
        return NULL;
    /* A summary needs annotations only where they are all that there is. */
    if (!options->summary_only || record->channels->len == 0)
        add_annotation_files(record, input, header);
    if (missing && record->channels->len + record->annotation_sets->len == 0) {
        iso_fail(error, ISO_ERROR_DAMAGED, _("The signals cannot be opened: %s"), missing);
        return NULL;
    }
    if (record->channels->len == 0)
        record->duration_us = iso_time_from_s((double)header->frames / header->frame_rate_hz);
    return g_steal_pointer(&record);
}

static IsoRecord *read_without_header(IsoInput *input, const IsoReadOptions *options,
                                      GError **error)
{
    gboolean whole;
    g_autoptr(IsoAnnotationSet) set = iso_wfdb_annotations_read(input, options->rate_hz, &whole);
    if (!set) {
        iso_fail(error, ISO_ERROR_UNRECOGNISED,
                 _("No WFDB header (.hea) in this folder names the file."));
        return NULL;
    }
    if (set->rate_hz <= 0) {
        iso_fail(error, ISO_ERROR_NEEDS_RATE,
                 _("The annotations have no header (.hea) to give their sampling rate."));
        return NULL;
    }
    IsoRecord *record = iso_record_new("WFDB");
    add_annotation_set(record, g_steal_pointer(&set), whole);
    return record;
}

static IsoInput *resolve_header(IsoInput *input)
{
    return is_header(input) ? iso_input_ref(input) : find_header_of(input);
}

static IsoRecord *read_record(IsoInput *input, const IsoReadOptions *options, const IsoJob *job,
                              GError **error)
{
    g_autoptr(IsoInput) header_input = resolve_header(input);
    if (!header_input)
        return read_without_header(input, options, error);
    IsoRecord *record = read_from_header(header_input, options, job, error);
    if (!record && header_input != input) {
        g_autofree char *name = g_filename_display_basename(iso_input_get_path(header_input));
        g_prefix_error(error, "%s: ", name);
    }
    return record;
}

static gboolean validate(IsoInput *input, GPtrArray *departures, GError **error)
{
    g_autoptr(IsoInput) header_input = resolve_header(input);
    if (!header_input)
        return TRUE;
    g_autoptr(IsoWfdbHeader) header = iso_wfdb_header_read(header_input, error);
    return header && iso_wfdb_check_sums(header_input, header, departures, error);
}

const IsoFormat iso_format_wfdb = {
    .id = "wfdb",
    .name = "WFDB",
    .endings = header_endings,
    .probe = probe,
    .read = read_record,
    .write = iso_wfdb_write,
    .validate = validate,
};
