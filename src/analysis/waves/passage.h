/* A span of a record made ready for measuring: its leads with some context, cleared of what must
 * not be measured, and its beats and waves. */
#pragma once

#include "analysis/beats/detect.h"
#include "analysis/waves/delineate.h"

/* A lead that moves by less than this shows its amplifier and no heart. */
#define ISO_FLAT_LEAD_UV 30

typedef struct {
    IsoClip *clip;
    GArray *unusable; /* IsoSpan: gaps, unreadable stretches and calibration pulses */
    GArray *spikes;   /* IsoTime of each pacemaker spike */
    GArray *beats;    /* IsoBeat, those of the span that lie outside `unusable` */
    IsoDelineation delineation;
} IsoPassage;

gboolean iso_passage_read(IsoPassage *passage, const IsoRecord *record, const IsoRhythm *rhythm,
                          IsoSpan span, GError **error);
void iso_passage_clear(IsoPassage *passage);

/* From the beat before `index` to that beat; NaN if anything unusable lies between them. */
double iso_passage_rr_ms(const IsoPassage *passage, guint index);
/* NaN without any interval. */
double iso_passage_mean_rr_ms(const IsoPassage *passage);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(IsoPassage, iso_passage_clear)
