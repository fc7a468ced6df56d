/* Beats, and the reader's changes to them. A list of beats is a GArray of IsoBeat in time order. */
#pragma once

#include "record/time.h"

typedef enum {
    ISO_ORIGIN_FILE,
    ISO_ORIGIN_ANALYSIS,
    ISO_ORIGIN_READER,
} IsoOrigin;

/* The AAMI classes; each value is its letter. */
typedef enum {
    ISO_BEAT_NORMAL = 'N',
    ISO_BEAT_SUPRAVENTRICULAR = 'S',
    ISO_BEAT_VENTRICULAR = 'V',
    ISO_BEAT_FUSION = 'F',
    ISO_BEAT_UNKNOWN = 'Q', /* paced or unclassifiable */
} IsoBeatClass;

#define ISO_BEAT_LETTERS "NSVFQ"
#define ISO_TEMPLATE_NONE (-1)
/* Templates that the reader made by merging or splitting are numbered from here. */
#define ISO_TEMPLATE_FIRST_OF_READER 1000000

typedef struct {
    IsoTime time_us;    /* of the main deflection */
    gint32 template_id; /* the cluster of beats of this shape */
    char label;         /* IsoBeatClass */
    guint8 origin;      /* IsoOrigin */
} IsoBeat;

GArray *iso_beats_new(void);
/* The index of the first beat at or after the time; the length if there is none. */
guint iso_beats_lower_bound(const GArray *beats, IsoTime time_us);
/* The index of the nearest beat, or -1 if none lies within the tolerance. */
int iso_beats_find_nearest(const GArray *beats, IsoTime time_us, IsoTime tolerance_us);
/* Translated. */
const char *iso_beat_class_name(IsoBeatClass label);

/* The reader's word on one place. It replaces any detected beat within ISO_BEAT_SAME_US, so it
 * outlives a change of detector. A move is a removal and then a beat. */
typedef struct {
    IsoTime time_us;
    gint32 template_id;
    char label; /* IsoBeatClass, or 0 for "no beat here" */
} IsoBeatChange;

/* Half the heart's refractory period: two marks this close mean one beat. */
#define ISO_BEAT_SAME_US (100 * ISO_MILLISECOND)

/* A new list: `beats` with the IsoBeatChanges applied in order. */
GArray *iso_beats_apply_changes(const GArray *beats, const GArray *changes);
