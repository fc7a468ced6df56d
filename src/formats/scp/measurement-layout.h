/* What the reading and the writing of sections 7 and 10 share. */
#pragma once

#include "formats/scp/bytes.h"
#include "record/measurements.h"

#define ISO_SCP_BLOCK_SIZE 16
#define ISO_SCP_SPIKE_SIZE 4
#define ISO_SCP_SPIKE_INFO_SIZE 6
/* The values of a lead that the standard defines. */
#define ISO_SCP_LEAD_VALUE_COUNT 31

enum {
    ISO_SCP_FORMULA_UNKNOWN,
    ISO_SCP_FORMULA_BAZETT,
    ISO_SCP_FORMULA_HODGES
};

/* The parts of a section 7. Those that it lacks are empty. */
typedef struct {
    IsoCursor intervals; /* mean RR and PP */
    IsoCursor blocks;
    IsoCursor spikes;
    IsoCursor spike_info;
    IsoCursor rates; /* ventricular, atrial, QTc and its formula */
    gsize size;      /* up to the tagged fields and the maker's own data */
    gboolean cut_short;
} IsoScpGlobalParts;

IsoScpGlobalParts iso_scp_global_split(IsoCursor data, guint8 version);
void iso_scp_global_read(IsoMeasurements *measurements, const IsoScpGlobalParts *parts);
/* NaN for the values that stand for none, and past the end. */
double iso_scp_take_measurement(IsoCursor *cursor);

/* The measure at a place in a lead's entry, or ISO_LEAD_MEASURE_COUNT. */
IsoLeadMeasure iso_scp_lead_measure_at(guint place);

/* Every value that Isoline's tag can hold has a fixed number; NULL for one that has no place. */
#define ISO_SCP_VALUE_NUMBER_COUNT 256
double *iso_scp_measurement_by_number(IsoMeasurements *measurements, guint number);
