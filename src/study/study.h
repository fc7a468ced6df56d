/* The steps that the window and the command line share, so that they give one answer. */
#pragma once

#include "analysis/waves/measure.h"
#include "formats/format.h"

/* Opens a recording under its saved review. A review that cannot be applied is a warning. */
IsoRecord *iso_study_open(const char *path, const IsoReadOptions *options, const IsoJob *job,
                          GError **error);

typedef struct {
    IsoDetector detector;
    int channel;           /* -1 for all ECG leads; a pulse channel gives its own beats */
    const char *annotator; /* take the beats of this annotation set; may be NULL */
} IsoBeatSource;

#define ISO_BEAT_SOURCE_DEFAULT ((IsoBeatSource){.channel = -1})

/* Beats before the reader's changes. A record without an ECG gives those of its annotations. */
gboolean iso_study_find_beats(const IsoRecord *record, const IsoBeatSource *source,
                              IsoRhythm *found, const IsoJob *job, GError **error);
/* Adds the reader's beat changes and noise marks. */
void iso_study_review_beats(const IsoRecord *record, const IsoRhythm *found, IsoRhythm *reviewed);
/* Both steps. */
gboolean iso_study_get_rhythm(const IsoRecord *record, const IsoBeatSource *source,
                              IsoRhythm *reviewed, const IsoJob *job, GError **error);

/* Short enough for the findings of one strip to stand for the whole record. */
gboolean iso_study_is_resting(const IsoRecord *record);
/* The statements to show: the reader's, else the file's and, for a resting ECG, ours. `strip` may
 * be NULL. */
IsoReport *iso_study_get_report(const IsoRecord *record, const IsoStrip *strip);

typedef enum {
    ISO_RESULTS_AUTO, /* when the reader changed them, or a resting ECG has none of its own */
    ISO_RESULTS_ALWAYS,
    ISO_RESULTS_NEVER,
} IsoResultsChoice;

typedef struct {
    IsoCompression compression;
    IsoSpan range;
    IsoResultsChoice results;
    gboolean anonymise;
    gboolean dry_run;
    const IsoRhythm *rhythm; /* reviewed beats if they are at hand; else found where needed */
} IsoExportOptions;

/* Writes the format that the path's ending names. `outcome` may be NULL. */
gboolean iso_study_export(const IsoRecord *record, const char *path,
                          const IsoExportOptions *options, IsoWriteOutcome *outcome,
                          const IsoJob *job, GError **error);
/* Whether exporting to this path replaces the recording itself. */
gboolean iso_study_is_own_file(const IsoRecord *record, const char *path);
