/* Annotation sets that came with the file. They are shown and written back, never edited. */
#pragma once

#include "record/beat.h"

/* WFDB's annotation codes serve every format. These are the ones that Isoline gives a meaning. */
enum {
    ISO_CODE_NOISE = 14,
    ISO_CODE_NOTE = 22,
    ISO_CODE_P_PEAK = 24,
    ISO_CODE_PACER_SPIKE = 26,
    ISO_CODE_T_PEAK = 27,
    ISO_CODE_RHYTHM = 28,
    ISO_CODE_WAVE_ONSET = 39,
    ISO_CODE_WAVE_END = 40,
    ISO_CODE_COUNT = 64,
};

typedef struct {
    IsoTime time_us;
    IsoTime duration_us;
    const char *text; /* NULL if none; owned by the set */
    guint8 code;
    gint8 subtype;
    guint8 channel;
    gint8 number;
} IsoAnnotation;

typedef struct {
    char *name;     /* a WFDB annotator's ending, else what the format calls the set */
    double rate_hz; /* the time base in the file; 0 if it has none */
    GArray *items;  /* IsoAnnotation, in time order once the record is finished */
    const char *custom_symbols[ISO_CODE_COUNT]; /* codes that the file defines itself */
    const char *custom_descriptions[ISO_CODE_COUNT];
    GStringChunk *texts;
} IsoAnnotationSet;

IsoAnnotationSet *iso_annotation_set_new(const char *name);
void iso_annotation_set_free(IsoAnnotationSet *set);
/* Copies the text. */
void iso_annotation_set_add(IsoAnnotationSet *set, IsoAnnotation annotation);
void iso_annotation_set_define(IsoAnnotationSet *set, guint8 code, const char *symbol,
                               const char *description);
/* "N", "V", "+" and so on; never NULL. */
const char *iso_annotation_set_symbol(const IsoAnnotationSet *set, guint8 code);
/* The index of the first annotation at or after the time; their number if there is none. */
guint iso_annotation_set_lower_bound(const IsoAnnotationSet *set, IsoTime time_us);
/* The set's beats, by AAMI class, as a new list. */
GArray *iso_annotation_set_to_beats(const IsoAnnotationSet *set);

/* By time; annotations at one time keep their order. */
void iso_annotations_sort(GArray *annotations);

/* The IsoBeatClass of a code, or 0 if it marks no beat; and the plain code of a class. */
char iso_code_to_beat_class(guint8 code);
guint8 iso_code_from_beat_class(char label);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(IsoAnnotationSet, iso_annotation_set_free)
