/* The annotations that a file gets: the record's sets, the beats to store and the review's marks.
 */
#pragma once

#include "formats/common/excerpt.h"

#define ISO_SET_OF_BEATS "beats"
#define ISO_SET_OF_MARKS "marks"

/* New IsoAnnotationSets, the stored beats first. Each is sorted, cut to the span, timed from its
 * start, and without free text if the file is anonymised. */
GPtrArray *iso_excerpt_list_annotations(const IsoExcerpt *excerpt, IsoWriteOutcome *outcome);

/* Stable. */
void iso_annotations_sort(GArray *annotations);
