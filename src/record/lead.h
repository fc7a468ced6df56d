/* Lead identities and the recognition of channel names. */
#pragma once

#include <glib.h>

/* The standard twelve come first, in their usual order. */
typedef enum {
    ISO_LEAD_NONE = -1,
    ISO_LEAD_I,
    ISO_LEAD_II,
    ISO_LEAD_III,
    ISO_LEAD_AVR,
    ISO_LEAD_AVL,
    ISO_LEAD_AVF,
    ISO_LEAD_V1,
    ISO_LEAD_V2,
    ISO_LEAD_V3,
    ISO_LEAD_V4,
    ISO_LEAD_V5,
    ISO_LEAD_V6,
    ISO_LEAD_COUNT,
} IsoLead;

typedef enum {
    ISO_SIGNAL_UNKNOWN, /* the name says nothing, as "Channel 1"; a voltage may be an ECG */
    ISO_SIGNAL_ECG,
    ISO_SIGNAL_PULSE, /* photoplethysmogram */
    ISO_SIGNAL_IMPEDANCE,
    ISO_SIGNAL_OTHER, /* known not to be an ECG: EEG, pressure, respiration, motion */
} IsoSignalKind;

/* "aVR", "V1" and so on; not translated. */
const char *iso_lead_name(IsoLead lead);
/* Any spelling: "EKG aVR", "MDC_ECG_LEAD_AVR", "DII". MLII and "Lead 2" are not lead II. */
IsoLead iso_lead_from_name(const char *name);
IsoSignalKind iso_signal_kind_from_name(const char *name);
