/* What the parts of the aECG writer share. */
#pragma once

#include "formats/aecg/build.h"
#include "formats/aecg/codes.h"
#include "formats/common/excerpt.h"

typedef struct {
    const IsoExcerpt *excerpt;
    IsoWriteOutcome *outcome;
    xmlNode *root;
    xmlNode *series;
    IsoStamp start;
    gboolean amends; /* the document is a copy of the source, so only changes are written */
} IsoAecgWriter;

gboolean iso_aecg_write(const IsoRecord *record, const char *path, const IsoWriteOptions *options,
                        IsoWriteOutcome *outcome, const IsoJob *job, GError **error);

gboolean iso_aecg_write_rhythm(const IsoAecgWriter *writer, const IsoJob *job, GError **error);
/* Returns the new series. */
xmlNode *iso_aecg_write_median(const IsoAecgWriter *writer, const IsoMedianBeat *median);
void iso_aecg_write_subject(const IsoAecgWriter *writer);
/* After conforming: a vendor's copy of a value that was corrected would name another patient. */
void iso_aecg_remove_stale_copies(const IsoAecgWriter *writer);
gboolean iso_aecg_write_annotations(const IsoAecgWriter *writer, GError **error);
void iso_aecg_write_findings(const IsoAecgWriter *writer);

gboolean iso_aecg_fail_too_long(GError **error);
/* The time of the whole excerpt, as far as it is known. */
void iso_aecg_add_effective_time(const IsoAecgWriter *writer, xmlNode *node);
/* The code of a sequence or a boundary. */
void iso_aecg_add_lead_code(xmlNode *node, const char *name, gboolean is_ecg);
/* Bounds an annotation in time from its series' start. NaN leaves an end open; equal ends are a
 * point. */
void iso_aecg_add_time_boundary(xmlNode *annotation, double start_ms, double end_ms);
void iso_aecg_add_lead_boundary(xmlNode *annotation, const char *name);
/* Adds an annotation of a wave such as "PWAVE". */
xmlNode *iso_aecg_add_wave(xmlNode *set, const char *wave);
/* Adds an annotation set in place of Isoline's earlier one of this code and name, if any. */
xmlNode *iso_aecg_replace_set(xmlNode *series, const char *code, const char *name);
