/* WFDB annotation files, in the MIT format. */
#pragma once

#include "formats/format.h"

/* Each word has a code in its top six bits and a value, mostly an interval, in the other ten. */
enum {
    ISO_WFDB_VALUE_BITS = 10,
    ISO_WFDB_VALUE_MAX = 1023,
    ISO_WFDB_SKIP = 59,
    ISO_WFDB_NUMBER = 60,
    ISO_WFDB_SUBTYPE = 61,
    ISO_WFDB_CHANNEL = 62,
    ISO_WFDB_TEXT = 63,
};

/* Notes at time 0 with these texts describe the file itself. */
#define ISO_WFDB_RESOLUTION "## time resolution:"
#define ISO_WFDB_DEFINITIONS_START "## annotation type definitions"
#define ISO_WFDB_DEFINITIONS_END "## end of definitions"

/* Ends the text of a note that lasts, before its seconds. */
#define ISO_WFDB_DURATION " duration: "

/* Whether files with this ending are never taken for annotations. */
gboolean iso_wfdb_is_foreign_ending(const char *ending);
/* Whether the ending is one that annotation files commonly have. */
gboolean iso_wfdb_has_annotator_ending(const char *path);

/* NULL if the file, judged by its ending and content, holds no annotations. `rate_hz` serves where
 * the file states no time base; if it is 0 too, so is the set's, and its times mean nothing.
 * `whole` tells whether the file has its end mark. */
IsoAnnotationSet *iso_wfdb_annotations_read(IsoInput *input, double rate_hz, gboolean *whole);
gboolean iso_wfdb_holds_annotations(IsoInput *input);

/* A whole annotation file, for a record whose fastest signal has `sample_rate_hz`. */
GByteArray *iso_wfdb_annotations_encode(const IsoAnnotationSet *set, double frame_rate_hz,
                                        double sample_rate_hz, IsoWriteOutcome *outcome);
