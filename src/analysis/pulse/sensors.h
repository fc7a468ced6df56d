/* Which channels of a record show the pulse, and their beats. */
#pragma once

#include "analysis/pulse/train.h"

/* Channel indices; -1 for none. */
typedef struct {
    int optical;
    int impedance;
    int carrier; /* with `reference`, stands in for a missing impedance channel */
    int reference;
    double reference_ohm;
} IsoPulseSensors;

/* The first of each kind, by name or unit. A sound card's two channels are taken for a carrier
 * and its reference if the second holds a tone. */
IsoPulseSensors iso_pulse_sensors_find(const IsoRecord *record);
gboolean iso_pulse_sensors_have_impedance(const IsoPulseSensors *sensors);
/* Makes `channel`, whose beats are pulses, the sensor of its kind, and gives that kind. */
IsoSignalKind iso_pulse_sensors_prefer(IsoPulseSensors *sensors, const IsoRecord *record,
                                       int channel);

/* `kind` is ISO_SIGNAL_PULSE or ISO_SIGNAL_IMPEDANCE. ISO_ERROR_UNAVAILABLE without that sensor. */
IsoPulseTrain *iso_pulse_sensors_read(const IsoPulseSensors *sensors, const IsoRecord *record,
                                      IsoSignalKind kind, const IsoJob *job, GError **error);

/* Whether the beats of `channel` are pulses. For -1: whether the record has a pulse and no ECG. */
gboolean iso_pulse_gives_beats(const IsoRecord *record, int channel);
/* Those beats. */
gboolean iso_pulse_detect_beats(const IsoRecord *record, int channel, IsoRhythm *rhythm,
                                const IsoJob *job, GError **error);
