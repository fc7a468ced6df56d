/* Beat-by-beat comparison with the reference, as ANSI/AAMI EC57 counts it. */
#pragma once

#include "analysis/beats/detect.h"
#include "reference.h"

#define TALLY_WINDOW_US (150 * ISO_MILLISECOND)

enum {
    TALLY_CLASSES = sizeof ISO_BEAT_LETTERS - 1,
    TALLY_NO_BEAT = TALLY_CLASSES,
};

typedef struct {
    long counts[TALLY_CLASSES + 1][TALLY_CLASSES + 1]; /* reference, then ours */
    IsoTime duration_us;
    IsoTime unreadable_us;
} Tally;

/* The place of a class in ISO_BEAT_LETTERS. */
int tally_class_index(char label);
/* Adds one record, whose unreadable spans may be NULL. With `list`, prints a line for it. */
void tally_add(Tally *tally, const Reference *reference, const IsoRhythm *rhythm, gboolean list);
/* The confusion matrix, then Se, PPV and accuracy. */
void tally_print(const Tally *tally);
