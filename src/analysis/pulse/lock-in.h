/* Impedance from a sampled carrier: its amplitude over that across a known resistor. */
#pragma once

#include "base/job.h"
#include "record/channel.h"

/* A new channel in ohms, at about 100 Hz. The carrier's frequency is found from the reference;
 * ISO_ERROR_UNAVAILABLE if that holds no steady tone or the two are not sampled alike. */
IsoChannel *iso_lock_in_demodulate(const IsoChannel *carrier, const IsoChannel *reference,
                                   double reference_ohm, const IsoJob *job, GError **error);

/* Whether a steady tone makes up much of the channel; FALSE if it cannot be read. */
gboolean iso_lock_in_hears_carrier(const IsoChannel *reference);
