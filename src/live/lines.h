/* Turns lines of numbers, as hobby boards send them, into the stream's packets. */
#pragma once

#include "formats/format.h"

typedef struct IsoLines IsoLines;

/* `options` gives the rate, and may give the unit. */
IsoLines *iso_lines_new(const IsoReadOptions *options);
void iso_lines_free(IsoLines *lines);

/* Appends the packets for the lines that are now whole. */
void iso_lines_feed(IsoLines *lines, const char *text, gsize size, GByteArray *out);
/* The link has dropped: gives up the unfinished line and appends what was held back. */
void iso_lines_interrupt(IsoLines *lines, GByteArray *out);
/* Lines carry no time, so a gap is as long as the link was down. */
void iso_lines_skip(IsoLines *lines, IsoTime duration_us);

/* Lines that became invalid samples, and values that had more decimals than the first ones. */
gint64 iso_lines_count_damaged(const IsoLines *lines);
gint64 iso_lines_count_rounded(const IsoLines *lines);
