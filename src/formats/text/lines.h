/* Text as people save it: encodings, line ends, quotes and blanks. */
#pragma once

#include <glib.h>

/* Part of a text; not ended by a NUL. */
typedef struct {
    const char *start;
    const char *end;
} IsoSlice;

typedef struct {
    IsoSlice rest;
    guint number; /* of the line last taken, from 1 */
} IsoLines;

/* Any run of blanks and tabs; and no separator, for a single column. */
#define ISO_SEPARATOR_BLANKS ' '
#define ISO_SEPARATOR_NONE '\n'

/* The bytes without a byte-order mark, UTF-16 and UTF-32 as UTF-8. NULL if they are not text. */
GBytes *iso_lines_decode(GBytes *bytes);

IsoLines iso_lines_begin(GBytes *text);
/* Takes the next line that is not blank, whichever way it ends. */
gboolean iso_lines_next(IsoLines *lines, IsoSlice *line);

/* Fills `cells` with IsoSlices without outer blanks and quotes, at most `limit` of them. */
void iso_slice_split(IsoSlice line, char separator, guint limit, GArray *cells);
/* Whether it starts with '#' or '%'. */
gboolean iso_slice_is_comment(IsoSlice line);
/* As UTF-8, from Latin-1 if need be, and cut to a length that a message can show. */
char *iso_slice_to_text(IsoSlice slice);
/* The same for a cell as its author meant it: doubled quotes single, full-width characters plain,
 * and without the apostrophe that keeps a spreadsheet from running it as a formula. */
char *iso_slice_to_words(IsoSlice cell);
