/* What a file gets as annotations: the record's sets, the beats to store, the review's marks. */
#pragma once

#include "formats/common/excerpt.h"

/* New IsoAnnotationSets, the stored beats first. Each is sorted, cut to the span, timed from its
 * start, and without free text if the file is anonymised. */
GPtrArray *iso_excerpt_list_annotations(const IsoExcerpt *excerpt, IsoWriteOutcome *outcome);

/* Whether it is the set of the beats to store or that of the marks. */
gboolean iso_annotations_are_ours(const IsoAnnotationSet *set);
gboolean iso_annotator_is_ours(const char *name);
