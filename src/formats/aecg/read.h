/* What the parts of the aECG reader share. */
#pragma once

#include "formats/aecg/codes.h"
#include "formats/aecg/values.h"
#include "formats/format.h"

/* Far above one set for each lead and reader. */
#define ISO_AECG_MAX_SETS 1024

/* A series and its place in time. */
typedef struct {
    const xmlNode *node;
    IsoStamp zero;   /* of its relative times; may lack date or time */
    IsoTime zero_us; /* the same in the record, or for a median beat from the beat's start */
} IsoAecgSeries;

typedef struct {
    IsoRecord *record;
    const IsoReadOptions *options;
    const xmlNode *root;
    GArray *rhythms;      /* IsoAecgSeries; never empty once the waveforms are read */
    IsoAecgSeries median; /* its node may be NULL */
    IsoStamp start;       /* of the first sample */
    IsoTime duration_us;
} IsoAecgReader;

/* The part of a series that an annotation concerns. */
typedef struct {
    gboolean has_start;
    gboolean has_end;
    gboolean is_point; /* then it has a start and no end */
    IsoTime start_us;
    IsoTime end_us;
    const xmlNode *lead; /* the boundary that names it; NULL for all leads or several */
} IsoAecgRegion;

/* In this order. */
gboolean iso_aecg_read_waveforms(IsoAecgReader *reader, GError **error);
void iso_aecg_read_annotations(IsoAecgReader *reader);
void iso_aecg_read_findings(IsoAecgReader *reader);
void iso_aecg_read_subject(IsoAecgReader *reader);

IsoAecgRegion iso_aecg_read_region(const IsoAecgSeries *series, const xmlNode *annotation);
/* The name of the lead that a sequence or a boundary has the code of. */
const char *iso_aecg_lead_name(const xmlNode *node);
gboolean iso_aecg_is_median(const xmlNode *series);
/* The first top-level series that is no median beat, else the first of any kind. */
xmlNode *iso_aecg_main_series(const xmlNode *root);
