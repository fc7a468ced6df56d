/* A marked record as the trainer needs it: samples and a class for every moment of every lead. */
#pragma once

#include "analysis/waves/network.h"
#include "ludb.h"

/* Classes are kept at LUDB's own rate, twice that of the samples. */
#define LESSON_TICKS_PER_SAMPLE 2
#define LESSON_NO_WAVE ISO_WAVE_KIND_COUNT
#define LESSON_UNMARKED (-1)

/* The parts of the cardiac cycle, as most leads have them. */
typedef enum {
    PHASE_P,
    PHASE_PQ,
    PHASE_QRS,
    PHASE_ST_T,
    PHASE_REST,
    PHASE_COUNT,
} Phase;

typedef struct {
    int length;                     /* in samples at ISO_WAVELET_RATE_HZ */
    float *values[ISO_LEAD_COUNT];  /* each lead 1 high */
    gint8 *classes[ISO_LEAD_COUNT]; /* for each tick */
    guint8 *phases;                 /* for each sample */
    int first_marked;
    int last_marked;
} Lesson;

/* Silent and unmarked. Fill in the values, paint the classes and finish it. */
Lesson *lesson_new(int length);
void lesson_paint(Lesson *lesson, int lead, IsoSpan span, int class);
void lesson_finish(Lesson *lesson);

Lesson *lesson_from_ludb(const LudbRecord *marked, GError **error);
void lesson_free(Lesson *lesson);

/* The share of the marked leads that are in each class; FALSE if most leads are unmarked. */
gboolean lesson_count_votes(const Lesson *lesson, int tick, float shares[ISO_NETWORK_CLASSES]);
