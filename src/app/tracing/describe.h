/* What is on the paper, in words: for the readout, the status line and screen readers. */
#pragma once

#include "app/tracing/paper.h"

/* To the millisecond: as seconds in a resting ECG, else as the clock. */
char *iso_describe_time(const IsoRecord *record, IsoTime time_us);
/* The lead, the time, and the height of the trace over its baseline. */
char *iso_describe_point(const IsoSheet *sheet, const IsoCell *cell, IsoTime time_us);
/* The calipers, else the selection, else the cursor, else the span in view. */
char *iso_describe_status(IsoPaper *paper);
/* The whole picture. */
char *iso_describe_paper(IsoPaper *paper);

/* A name from a file, with an ellipsis in its middle if it is too long for a menu or a button. */
char *iso_describe_briefly(const char *name, int max_chars);
