/* What the beats of a template look like, and how they fall into two kinds. */
#pragma once

#include "analysis/episodes/templates.h"

#define ISO_SHAPE_LEADS 2
#define ISO_SHAPE_POINTS 160
#define ISO_SHAPE_STEP_US (4 * ISO_MILLISECOND)
/* The first point lies this long before the beat. */
#define ISO_SHAPE_BEFORE_US (260 * ISO_MILLISECOND)

/* In each channel's unit, around its own mean; NaN in a lead that is invalid there. */
typedef struct {
    float points[ISO_SHAPE_LEADS][ISO_SHAPE_POINTS];
} IsoShape;

typedef struct {
    guint lead_count; /* 0 for a recording without an ECG */
    guint channels[ISO_SHAPE_LEADS];
    guint count;
    IsoShape median;
    IsoShape beats[];
} IsoShapes;

/* Reads up to `most` beats, spread evenly over the template. Free the result with g_free(). */
IsoShapes *iso_shapes_read(const IsoRecord *record, const IsoTemplate *source, guint most,
                           GError **error);

/* Parts a template where its beats differ most: in shape, or without a signal in how early they
 * come. Gives the smaller part as a GArray of IsoTime; ISO_ERROR_UNAVAILABLE if all are alike. */
GArray *iso_template_split(const IsoRecord *record, const IsoRrSeries *intervals,
                           const IsoTemplate *source, const IsoJob *job, GError **error);
