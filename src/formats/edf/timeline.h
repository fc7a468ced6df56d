/* What the annotation signals of an EDF+ file say: when each data record starts, and events. */
#pragma once

#include "base/job.h"
#include "formats/edf/header.h"
#include "record/annotation.h"

/* Separators in a time-stamped annotation list. */
#define ISO_EDF_DURATION_MARK '\x15'
#define ISO_EDF_TEXT_MARK '\x14'

/* Data records that follow each other without a gap. */
typedef struct {
    gint64 first_record;
    gint64 records;
    IsoTime start_us; /* from the first sample */
} IsoEdfStretch;

typedef struct {
    GArray *stretches;        /* IsoEdfStretch */
    IsoTime first_sample_us;  /* from the header's time */
    IsoAnnotationSet *events; /* notes with the file's texts, timed from the first sample */
    gint64 mistimed_records;  /* whose time is missing or cannot be followed */
    gint64 damaged_lists;
} IsoEdfTimeline;

/* Looks at the first `scanned` of the file's `records`. Clear the timeline even on failure. */
gboolean iso_edf_timeline_scan(IsoEdfTimeline *timeline, IsoInput *input,
                               const IsoEdfHeader *header, gint64 records, gint64 scanned,
                               const IsoJob *job, GError **error);
void iso_edf_timeline_clear(IsoEdfTimeline *timeline);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(IsoEdfTimeline, iso_edf_timeline_clear)
