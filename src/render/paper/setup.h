/* What a reader chooses about the paper, on screen and in print alike. */
#pragma once

#include "analysis/filters/display.h"
#include "record/record.h"

#define ISO_STANDARD_SPEED_MM_S 25.0
#define ISO_STANDARD_GAIN_MM_MV 10.0
/* Ten seconds at the standard speed. */
#define ISO_SHEET_WIDTH_MM 250.0
/* A record up to this long is a resting ECG: it is printed whole, and its times are seconds. */
#define ISO_LONGEST_RESTING_US (60 * ISO_SECOND)

/* A record without most of the twelve leads is stacked whatever is chosen. */
typedef enum {
    ISO_LAYOUT_3X4_1,
    ISO_LAYOUT_3X4_3,
    ISO_LAYOUT_6X2,
    ISO_LAYOUT_STACKED,
    ISO_LAYOUT_COUNT,
} IsoLayoutKind;

typedef enum {
    ISO_OVERLAY_BEATS = 1 << 0,
    ISO_OVERLAY_RR = 1 << 1,
    ISO_OVERLAY_WAVES = 1 << 2, /* on one rhythm lead */
    ISO_OVERLAY_ALL_WAVES = 1 << 3,
    ISO_OVERLAY_NOISE = 1 << 4,
    ISO_OVERLAY_MARKS = 1 << 5,
} IsoOverlays;

typedef struct {
    IsoLayoutKind layout;
    gboolean cabrera;
    double speed_mm_s;
    double gain_mm_mv;
    IsoDisplayFilters filters;
    IsoOverlays overlays;
    guint8 hidden[ISO_MAX_CHANNELS]; /* both by channel */
    guint8 inverted[ISO_MAX_CHANNELS];
} IsoPaperSetup;

/* 3x4 with one rhythm strip, 25 mm/s, 10 mm/mV, unfiltered. */
IsoPaperSetup iso_paper_setup_default(void);

/* As `--layout` and the settings spell it: 3x4+1, 3x4+3, 6x2, 12x1. ISO_LAYOUT_COUNT for any
 * other key. */
IsoLayoutKind iso_layout_from_key(const char *key);

/* Speed, gain and filters as the paper prints them; translated. */
char *iso_paper_setup_describe(const IsoPaperSetup *setup);
