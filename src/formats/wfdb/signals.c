#include "formats/wfdb/signals.h"

#include <glib/gi18n.h>

#include "base/error.h"
#include "formats/wfdb/track.h"

/* Segments times signals; the longest public records have a few ten thousand. */
#define MAX_PIECES 1000000
#define CHECKSUM_CHUNK_SAMPLES 65536

typedef struct {
    IsoRecord *record;
    IsoInput *input;
    IsoWfdbHeader *header;
    GPtrArray *tracks; /* one for each of the header's signals */
    gboolean by_name;  /* a layout segment makes signals match by description, not by place */
    guint pieces;
    guint missing_files;
    char *first_missing; /* why the first of them could not be opened */
} Assembly;

static void assembly_clear(Assembly *assembly)
{
    g_ptr_array_unref(assembly->tracks);
    g_free(assembly->first_missing);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Assembly, assembly_clear)

/* Takes `cause`. A file that cannot be opened is left out; one that is damaged is an error. */
static gboolean tolerate_missing(Assembly *assembly, GError *cause, GError **error)
{
    if (cause->domain == ISO_ERROR) {
        g_propagate_error(error, cause);
        return FALSE;
    }
    if (assembly->missing_files++ == 0)
        assembly->first_missing = g_strdup(cause->message);
    g_error_free(cause);
    return TRUE;
}

static gboolean has_samples(const IsoWfdbSignal *signal)
{
    return signal->packing->format != ISO_WFDB_FORMAT_NULL &&
           !g_str_equal(signal->file, ISO_WFDB_NO_FILE);
}

/* Returns the signal's number within its file, and gives the header's first signal in that file. */
static guint place_in_file(const IsoWfdbHeader *header, guint index, guint *leader)
{
    const char *name = iso_wfdb_header_get_signal(header, index)->file;
    guint place = 0;
    *leader = index;
    for (guint i = index; i-- > 0;) {
        if (g_str_equal(iso_wfdb_header_get_signal(header, i)->file, name)) {
            *leader = i;
            place++;
        }
    }
    return place;
}

static gint64 count_usable_frames(IsoRecord *record, const IsoWfdbFile *file, gint64 stated)
{
    gint64 held = iso_wfdb_file_count_frames(file);
    if (stated == 0)
        return MIN(held, ISO_WFDB_MAX_FRAMES);
    /* Old files are padded to whole blocks. */
    const gint64 padding_frames = 1024;
    if (held < stated || held > stated + padding_frames) {
        g_autofree char *name = g_filename_display_basename(iso_wfdb_file_get_path(file));
        iso_record_warn(record, _("Samples per signal in %s: %lld; stated in the header: %lld."),
                        name, (long long)held, (long long)stated);
    }
    return MIN(held, stated);
}

/* One piece for each signal of an ordinary header; one without samples has no file. */
static GArray *open_pieces(Assembly *assembly, const IsoWfdbHeader *header, gint64 stated_frames,
                           GError **error)
{
    g_autoptr(GArray) pieces = iso_wfdb_track_new();
    g_array_set_size(pieces, header->signals->len);
    for (guint i = 0; i < pieces->len; i++) {
        const IsoWfdbSignal *signal = iso_wfdb_header_get_signal(header, i);
        IsoWfdbPiece *piece = &g_array_index(pieces, IsoWfdbPiece, i);
        guint leader;
        piece->signal = place_in_file(header, i, &leader);
        IsoWfdbFile *shared = g_array_index(pieces, IsoWfdbPiece, leader).file;
        if (shared) {
            piece->file = iso_wfdb_file_ref(shared);
        } else if (leader == i && has_samples(signal)) {
            GError *cause = NULL;
            piece->file = iso_wfdb_file_open(assembly->input, header, signal->file, &cause);
            if (piece->file)
                g_ptr_array_add(assembly->record->files,
                                g_strdup(iso_wfdb_file_get_path(piece->file)));
            else if (!tolerate_missing(assembly, cause, error))
                return NULL;
        }
        if (!piece->file)
            continue;
        piece->count = count_usable_frames(assembly->record, piece->file, stated_frames) *
                       signal->frame_samples;
        piece->skew_samples = signal->skew_frames * signal->frame_samples;
        piece->gain = signal->gain;
        piece->baseline = signal->baseline;
        piece->bits = signal->packing->bits;
    }
    return g_steal_pointer(&pieces);
}

static GArray *get_track(Assembly *assembly, guint index)
{
    while (assembly->tracks->len <= index)
        g_ptr_array_add(assembly->tracks, iso_wfdb_track_new());
    return assembly->tracks->pdata[index];
}

static void add_piece(Assembly *assembly, guint index, IsoWfdbPiece piece)
{
    if (piece.count == 0)
        return;
    iso_wfdb_file_ref(piece.file);
    g_array_append_val(get_track(assembly, index), piece);
}

static gboolean assemble_ordinary(Assembly *assembly, GError **error)
{
    IsoWfdbHeader *header = assembly->header;
    g_autoptr(GArray) pieces = open_pieces(assembly, header, header->frames, error);
    if (!pieces)
        return FALSE;
    for (guint i = 0; i < pieces->len; i++) {
        IsoWfdbPiece piece = g_array_index(pieces, IsoWfdbPiece, i);
        gint64 frames = piece.count / iso_wfdb_header_get_signal(header, i)->frame_samples;
        add_piece(assembly, i, piece);
        if (piece.file)
            iso_wfdb_track_add_channel(get_track(assembly, i),
                                       iso_wfdb_header_get_signal(header, i), header->frame_rate_hz,
                                       frames, assembly->record);
    }
    /* Signals without a file get no channel. */
    for (guint i = pieces->len; i-- > 0;)
        if (!g_array_index(pieces, IsoWfdbPiece, i).file)
            g_array_remove_index(header->signals, i);
    return TRUE;
}

/* How many of the record's units make one of the segment's; 0 if they do not compare. */
static double unit_ratio(const IsoWfdbSignal *of_record, const IsoWfdbSignal *of_segment)
{
    if (iso_unit_to_mv(of_record->unit) > 0)
        return iso_unit_to_mv(of_segment->unit) / iso_unit_to_mv(of_record->unit);
    return g_ascii_strcasecmp(of_record->unit, of_segment->unit) == 0;
}

/* The record's signal that a segment's continues; the number of signals if there is none. */
static guint match_signal(Assembly *assembly, const IsoWfdbSignal *signal, guint place,
                          const gboolean *taken)
{
    const IsoWfdbHeader *header = assembly->header;
    /* Even without a layout the name goes first: no lead may be continued by another. */
    for (guint i = 0; i < header->signals->len; i++) {
        guint index = assembly->by_name ? i : (place + i) % header->signals->len;
        const IsoWfdbSignal *known = iso_wfdb_header_get_signal(header, index);
        gboolean unnamed = !*signal->description || !*known->description;
        gboolean same = g_str_equal(known->description, signal->description) ||
                        (unnamed && index == place && !assembly->by_name);
        /* A layout's own rates and units are often mere defaults. */
        gboolean fits = get_track(assembly, index)->len == 0 ||
                        (known->frame_samples == signal->frame_samples &&
                         known->has_gain == signal->has_gain && unit_ratio(known, signal) > 0);
        if (same && fits && !taken[index])
            return index;
    }
    return header->signals->len;
}

static gboolean add_segment_pieces(Assembly *assembly, const IsoWfdbHeader *segment,
                                   gint64 first_frame, gint64 frames, GError **error)
{
    g_autoptr(GArray) pieces = open_pieces(assembly, segment, frames, error);
    if (!pieces)
        return FALSE;
    gboolean taken[ISO_MAX_CHANNELS] = {FALSE};
    for (guint i = 0; i < pieces->len; i++) {
        const IsoWfdbSignal *signal = iso_wfdb_header_get_signal(segment, i);
        IsoWfdbPiece piece = g_array_index(pieces, IsoWfdbPiece, i);
        guint index = match_signal(assembly, signal, i, taken);
        if (index == ISO_MAX_CHANNELS || ++assembly->pieces > MAX_PIECES)
            return iso_fail(error, ISO_ERROR_LIMIT,
                            _("The record has too many segments or signals."));
        if (index == assembly->header->signals->len)
            iso_wfdb_header_add_signal(assembly->header, signal);
        taken[index] = TRUE;
        if (!piece.file)
            continue;

        IsoWfdbSignal *known = iso_wfdb_header_get_signal(assembly->header, index);
        if (get_track(assembly, index)->len == 0) {
            g_free(known->unit);
            known->unit = g_strdup(signal->unit);
            known->frame_samples = signal->frame_samples;
            known->has_gain = signal->has_gain;
        }
        iso_wfdb_file_release(piece.file);
        piece.first = first_frame * signal->frame_samples;
        piece.gain /= unit_ratio(known, signal);
        add_piece(assembly, index, piece);
    }
    return TRUE;
}

static gboolean add_segment(Assembly *assembly, const IsoWfdbSegment *listed, gint64 first_frame,
                            GError **error)
{
    GError *cause = NULL;
    g_autofree char *name = g_strconcat(listed->name, ".hea", NULL);
    g_autoptr(IsoInput) input = iso_wfdb_open_named(assembly->input, name, &cause);
    if (!input)
        return tolerate_missing(assembly, cause, error);
    g_autoptr(IsoWfdbHeader) segment = iso_wfdb_header_read(input, error);
    if (!segment) {
        g_prefix_error(error, "%s: ", name);
        return FALSE;
    }
    if (segment->segments->len > 0)
        return iso_fail(error, ISO_ERROR_LIMIT, _("Segment %s has segments of its own."), name);
    g_ptr_array_add(assembly->record->files, g_strdup(iso_input_get_path(input)));

    if (listed->frames > 0) {
        if (fabs(segment->frame_rate_hz / assembly->header->frame_rate_hz - 1) > 1e-6)
            return iso_fail(error, ISO_ERROR_DAMAGED,
                            _("Segment %s has another sampling rate than the record."), name);
        return add_segment_pieces(assembly, segment, first_frame, listed->frames, error);
    }
    if (assembly->header->signals->len == 0) {
        assembly->by_name = TRUE;
        for (guint i = 0; i < segment->signals->len; i++)
            iso_wfdb_header_add_signal(assembly->header, iso_wfdb_header_get_signal(segment, i));
    }
    return TRUE;
}

static gboolean assemble_segments(Assembly *assembly, const IsoJob *job, GError **error)
{
    IsoWfdbHeader *header = assembly->header;
    gint64 frames = 0;
    for (guint i = 0; i < header->segments->len; i++) {
        const IsoWfdbSegment *segment = &g_array_index(header->segments, IsoWfdbSegment, i);
        if (frames + segment->frames > ISO_WFDB_MAX_FRAMES)
            return iso_fail(error, ISO_ERROR_LIMIT,
                            _("The record has too many segments or signals."));
        if (!iso_job_step(job, (double)i / header->segments->len, error))
            return FALSE;
        if (!g_str_equal(segment->name, ISO_WFDB_NO_FILE) &&
            !add_segment(assembly, segment, frames, error))
            return FALSE;
        frames += segment->frames;
    }
    if (header->frames != 0 && header->frames != frames)
        iso_record_warn(assembly->record,
                        _("Samples per signal in the segments: %lld; stated in the header: %lld."),
                        (long long)frames, (long long)header->frames);
    iso_record_add_detail(assembly->record, _("Signals"), _("Segments"), "%u",
                          header->segments->len);
    for (guint i = 0; i < header->signals->len; i++)
        iso_wfdb_track_add_channel(get_track(assembly, i), iso_wfdb_header_get_signal(header, i),
                                   header->frame_rate_hz, frames, assembly->record);
    return TRUE;
}

gboolean iso_wfdb_add_channels(IsoRecord *record, IsoInput *header_input, IsoWfdbHeader *header,
                               char **missing, const IsoJob *job, GError **error)
{
    g_auto(Assembly) assembly = {record, header_input, header,
                                 g_ptr_array_new_with_free_func((GDestroyNotify)g_array_unref)};
    if (header->segments->len > 0 ? !assemble_segments(&assembly, job, error)
                                  : !assemble_ordinary(&assembly, error))
        return FALSE;
    if (assembly.missing_files == 0)
        return TRUE;
    *missing = g_strdup(assembly.first_missing);
    iso_record_warn(record,
                    ngettext("%u file of the record is missing, and its signals are left out (%s).",
                             "%u files of the record are missing, and their signals are left out "
                             "(%s).",
                             assembly.missing_files),
                    assembly.missing_files, assembly.first_missing);
    return TRUE;
}

static gboolean sum_signal(IsoWfdbFile *file, guint place, const IsoWfdbSignal *signal,
                           gint64 frames, guint16 *sum, GError **error)
{
    g_autofree gint32 *samples = g_new(gint32, CHECKSUM_CHUNK_SAMPLES);
    guint32 invalid = 0U - (1U << (signal->packing->bits - 1));
    gint64 length = frames * signal->frame_samples;
    for (gint64 first = 0; first < length; first += CHECKSUM_CHUNK_SAMPLES) {
        gint64 count = MIN(CHECKSUM_CHUNK_SAMPLES, length - first);
        if (!iso_wfdb_file_read(file, place, first, count, samples, error))
            return FALSE;
        for (gint64 i = 0; i < count; i++)
            *sum += samples[i] == ISO_SAMPLE_INVALID ? invalid : (guint32)samples[i];
    }
    return TRUE;
}

gboolean iso_wfdb_check_sums(IsoInput *header_input, const IsoWfdbHeader *header,
                             GPtrArray *departures, GError **error)
{
    for (guint i = 0; i < header->signals->len && header->frames > 0; i++) {
        const IsoWfdbSignal *signal = iso_wfdb_header_get_signal(header, i);
        if (!signal->has_checksum || !has_samples(signal))
            continue;
        /* Reading warns of files that are missing or short. */
        g_autoptr(IsoWfdbFile) file = iso_wfdb_file_open(header_input, header, signal->file, NULL);
        if (!file || iso_wfdb_file_count_frames(file) < header->frames)
            continue;
        guint leader;
        guint16 sum = 0;
        if (!sum_signal(file, place_in_file(header, i, &leader), signal, header->frames, &sum,
                        error))
            return FALSE;
        if (sum != (guint16)signal->checksum)
            g_ptr_array_add(departures,
                            g_strdup_printf(_("The checksum of signal %u does not match."), i));
    }
    return TRUE;
}
