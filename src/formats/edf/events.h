/* What the texts of EDF+ annotations mean. EDF+ has only text, so the rest is spelt out:
 * "Beat V", "Mark + (AFIB", "Artefact@@ECG II" for a channel, "<age>: 51" for a patient's field. */
#pragma once

#include "formats/common/excerpt.h"

/* Marks where the samples of a last data record end. */
#define ISO_EDF_PADDING_TEXT "Recording ends, padding follows"

/* The text for an annotation of the set. */
char *iso_edf_event_format(const IsoAnnotationSet *set, const IsoAnnotation *annotation,
                           const IsoExcerpt *excerpt);
/* The text for a field; an empty `value` clears what the header seems to say. */
char *iso_edf_event_format_field(IsoField field, const char *value);

/* Removes the note with ISO_EDF_PADDING_TEXT and gives its time; without one, G_MAXINT64. */
IsoTime iso_edf_events_take_padding(IsoAnnotationSet *notes, IsoSpan last_record);

/* Gives the record, which has its channels and its header's patient, what the notes mean. */
void iso_edf_events_apply(const IsoAnnotationSet *notes, IsoRecord *record);
