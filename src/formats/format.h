/* The table of file formats: probing by content, reading, writing. */
#pragma once

#include "base/job.h"
#include "formats/input.h"
#include "record/record.h"

/* What the user knows and the file may not. Zeroed, it says nothing. */
typedef struct {
    double rate_hz;
    const char *unit;
    gboolean summary_only; /* for a worklist: patient, time and status suffice */
    gboolean faults_only;  /* for `validate`: no warning about how a sound file is understood */
} IsoReadOptions;

typedef enum {
    ISO_COMPRESSION_DEFAULT, /* an SCP source's own coding, else standard */
    ISO_COMPRESSION_NONE,
    ISO_COMPRESSION_STANDARD,
    ISO_COMPRESSION_SMALLEST,
    ISO_COMPRESSION_HIGH,
} IsoCompression;

/* A writer stores the record's channels, annotation sets and reviewed patient, the review's marks,
 * and the review's report, else the stored one. Zeroed options add nothing to that. */
typedef struct {
    IsoCompression compression;
    IsoSpan range; /* empty for the whole record */
    /* Leave out all that could identify beyond the patient's fields, which the caller has cleared:
     * native data, comments, free text and the stored patient's identifiers wherever they stand. */
    gboolean anonymise;
    gboolean dry_run; /* fill the outcome and write no file */

    const GArray *beats; /* IsoBeat, for compression; may be NULL */
    /* Store `beats` and these two, which may be NULL, in place of the file's own. */
    gboolean store_results;
    const IsoMedianBeat *median;
    const IsoMeasurements *measurements;

    /* What anonymising strikes from the text that it keeps; NULL for the stored patient. */
    const IsoPatient *identity;
    /* IsoMark that the review no longer has, whose copies in the source are left out; or NULL. */
    const GPtrArray *removed_marks;
} IsoWriteOptions;

typedef struct {
    GPtrArray *paths; /* written, the one to open first */
    GPtrArray *notes; /* translated: all that was not carried, or not exactly */
    gint64 size_bytes;
    double largest_error_uv;
    double rms_error_uv;
} IsoWriteOutcome;

void iso_write_outcome_init(IsoWriteOutcome *outcome);
void iso_write_outcome_clear(IsoWriteOutcome *outcome);
void iso_write_outcome_note(IsoWriteOutcome *outcome, const char *format, ...) G_GNUC_PRINTF(2, 3);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(IsoWriteOutcome, iso_write_outcome_clear)

typedef enum {
    ISO_PROBE_NO,
    ISO_PROBE_WEAK,   /* could be: any table of numbers */
    ISO_PROBE_LIKELY, /* a companion file, or a damaged signature */
    ISO_PROBE_CERTAIN,
} IsoProbe;

/* Probes see this much of the file's start, or all of a shorter one. */
#define ISO_PROBE_BYTES 8192

typedef struct {
    const char *id;
    const char *name;           /* for people; not translated */
    const char *const *endings; /* that it writes: lower case, no dot, NULL-ended; may be NULL */
    IsoProbe (*probe)(IsoInput *input, const guint8 *head, gsize size);
    /* Returns an unfinished record. The table finishes it and puts the file's name before errors,
     * and sets `path` and `files` where the reader has not. `options` is never NULL. */
    IsoRecord *(*read)(IsoInput *input, const IsoReadOptions *options, const IsoJob *job,
                       GError **error);
    /* May be NULL. Writes through IsoOutput; neither `options` nor `outcome` is NULL. */
    gboolean (*write)(const IsoRecord *record, const char *path, const IsoWriteOptions *options,
                      IsoWriteOutcome *outcome, const IsoJob *job, GError **error);
    /* May be NULL. Adds a translated line for each departure from the format's standard. */
    gboolean (*validate)(IsoInput *input, GPtrArray *departures, GError **error);
} IsoFormat;

/* The format most sure of the content, or ISO_ERROR_UNRECOGNISED. */
const IsoFormat *iso_formats_probe(IsoInput *input, IsoProbe *certainty, GError **error);
/* The format that writes the path's ending, or ISO_ERROR_UNSUPPORTED. */
const IsoFormat *iso_formats_find_writer(const char *path, GError **error);

/* `options` and `outcome` may be NULL in these three. */
IsoRecord *iso_formats_read(IsoInput *input, const IsoReadOptions *options, const IsoJob *job,
                            GError **error);
IsoRecord *iso_formats_open(const char *path, const IsoReadOptions *options, const IsoJob *job,
                            GError **error);
gboolean iso_formats_write(const IsoRecord *record, const char *path,
                           const IsoWriteOptions *options, IsoWriteOutcome *outcome,
                           const IsoJob *job, GError **error);
