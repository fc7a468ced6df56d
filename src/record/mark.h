/* What a reader attaches to a place in the record, other than a beat. Immutable. */
#pragma once

#include "record/time.h"

typedef enum {
    ISO_MARK_NOTE,
    ISO_MARK_RHYTHM,   /* text names the rhythm */
    ISO_MARK_NOISE,    /* nothing is measured inside it */
    ISO_MARK_CALIPER,  /* values: the heights of its two ends, in the channel's unit */
    ISO_MARK_BOOKMARK, /* text is the strip's caption */
    ISO_MARK_ACCEPTED, /* a verdict on an episode; text is the episode's kind */
    ISO_MARK_REJECTED,
    ISO_MARK_CUFF,  /* values: systolic and diastolic pressure in mmHg */
    ISO_MARK_BOUND, /* over the measured span; values: the IsoBound, its ms from the QRS centre */
    ISO_MARK_KIND_COUNT,
} IsoMarkKind;

typedef struct {
    IsoMarkKind kind;
    IsoSpan span; /* empty for a point */
    int channel;  /* -1 for all */
    char *text;   /* may be NULL */
    double values[2];
} IsoMark;

/* A counted copy of `fields`, text included. */
IsoMark *iso_mark_new(const IsoMark *fields);
IsoMark *iso_mark_ref(IsoMark *mark);
void iso_mark_unref(IsoMark *mark);

/* As stored in the review file. */
const char *iso_mark_kind_key(IsoMarkKind kind);
/* Translated. */
const char *iso_mark_kind_name(IsoMarkKind kind);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(IsoMark, iso_mark_unref)
