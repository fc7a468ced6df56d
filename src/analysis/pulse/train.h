/* The pulses of an optical (PPG) or impedance channel. */
#pragma once

#include "analysis/beats/detect.h"

typedef struct {
    IsoTime time_us; /* of the steepest rise in blood volume */
    float level;     /* the channel's value just before that rise: the diastolic impedance */
    float height;    /* of the rise, in the channel's unit; positive */
    gboolean usual;  /* neither premature nor misshapen */
} IsoPulse;

/* Counted by reference and immutable. */
typedef struct {
    GArray *pulses;     /* IsoPulse, in time order */
    GArray *unreadable; /* IsoSpan, sorted and disjoint: gaps, noise and missing pulses */
} IsoPulseTrain;

/* `kind` is ISO_SIGNAL_PULSE or ISO_SIGNAL_IMPEDANCE, whatever the channel's name says. */
IsoPulseTrain *iso_pulse_train_find(const IsoChannel *channel, IsoSignalKind kind,
                                    const IsoJob *job, GError **error);
IsoPulseTrain *iso_pulse_train_ref(IsoPulseTrain *train);
void iso_pulse_train_unref(IsoPulseTrain *train);

/* Usual pulses become N beats, the others Q. */
GArray *iso_pulse_train_list_beats(const IsoPulseTrain *train);
/* The unreadable spans, with those that the reader marked as noise. */
GArray *iso_pulse_train_list_noise(const IsoPulseTrain *train, const IsoRecord *record);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(IsoPulseTrain, iso_pulse_train_unref)
