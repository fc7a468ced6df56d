/* How far one channel's values lie from another's. Voltages are counted in microvolts. */
#pragma once

#include "record/channel.h"

typedef struct {
    gint64 count;     /* of the samples that are valid in both */
    gint64 unmatched; /* valid in one only */
    double largest;
    double absolute_sum;
    double squared_sum;
    double variation; /* the original's summed squares about its mean */
    double mean;
} IsoDifference;

/* Sample by sample; the two have one rate and one unit. */
gboolean iso_difference_measure(IsoDifference *difference, const IsoChannel *original,
                                const IsoChannel *other, GError **error);
/* Adds a lead to the total of several. */
void iso_difference_add(IsoDifference *total, const IsoDifference *lead);

/* These are NaN where they have no finite value. */
double iso_difference_mse(const IsoDifference *difference);
double iso_difference_prd_percent(const IsoDifference *difference);
double iso_difference_snr_db(const IsoDifference *difference);
