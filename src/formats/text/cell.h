/* What one cell of a table holds. */
#pragma once

#include "formats/text/lines.h"

typedef enum {
    ISO_CELL_MISSING,
    ISO_CELL_NUMBER,
    ISO_CELL_CLOCK,
    ISO_CELL_TEXT,
    ISO_CELL_KIND_COUNT,
} IsoCellKind;

typedef struct {
    IsoCellKind kind;
    double value; /* of a clock, in seconds from midnight; NaN for text */
    int decimals;
    char mark;   /* a number's decimal point or comma; 0 if it has none */
    guint32 day; /* GDate's Julian day, where a clock has a date with the year first; else 0 */
} IsoCell;

IsoCell iso_cell_read(IsoSlice text);

static inline gboolean iso_cell_is_value(const IsoCell *cell)
{
    return cell->kind == ISO_CELL_NUMBER || cell->kind == ISO_CELL_CLOCK;
}
