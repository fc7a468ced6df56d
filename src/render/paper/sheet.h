/* A span of a record laid out on paper, with its samples read. Lengths are millimetres: x counts
 * from the start of the span and y from the top of the first row. */
#pragma once

#include "render/paper/envelopes.h"
#include "render/paper/layout.h"

/* One channel in one place. */
typedef struct {
    IsoPlace place;
    const IsoChannel *channel;
    IsoSpan span;
    double pitch_mm; /* the height of its row */
    double baseline_mm;
    double centre;       /* the value that lies on the baseline */
    double mm_per_unit;  /* negative when drawn upside down */
    gboolean true_scale; /* at the paper's gain; any other channel is scaled to fit its row */
    double low, high;    /* of the values, where it is scaled to fit */
    IsoSeries series;
    float *samples; /* owns the series, unless that is an envelope */
} IsoCell;

typedef struct {
    const IsoPaperSetup *setup;
    IsoSpan span;
    double height_mm; /* shared by the rows */
    guint first_row;
    guint rows; /* 0 for all */
    /* In place of the samples of a long span. While they are NULL a sheet that may not wait leaves
     * such cells empty, and any other reads as many samples as it can hold. */
    const IsoEnvelopes *envelopes;
    gboolean may_not_wait;
} IsoSheetRequest;

typedef struct {
    IsoRecord *record;
    IsoPaperSetup setup; /* as drawn: without the filters that act on no cell */
    IsoSpan span;
    double height_mm;
    GArray *cells; /* IsoCell */
    gboolean lacks_envelopes;
} IsoSheet;

/* The envelopes must outlive the sheet. */
IsoSheet *iso_sheet_new(const IsoRecord *record, const IsoSheetRequest *request, GError **error);
void iso_sheet_free(IsoSheet *sheet);

double iso_sheet_x_at(const IsoSheet *sheet, IsoTime time_us);
IsoTime iso_sheet_time_at(const IsoSheet *sheet, double x_mm);
/* The cell of that time whose baseline is nearest; NULL if there is none. */
const IsoCell *iso_sheet_cell_at(const IsoSheet *sheet, IsoTime time_us, double y_mm);
/* The lead to read the rhythm in: lead II or else the first that runs across the sheet. NULL if
 * none does. */
const IsoCell *iso_sheet_get_rhythm_cell(const IsoSheet *sheet);

double iso_cell_y_at(const IsoCell *cell, double value);
double iso_cell_value_at_y(const IsoCell *cell, double y_mm);
/* The nearest value that is drawn; NaN if there is none. */
double iso_cell_value_at(const IsoCell *cell, IsoTime time_us);
/* As the paper names it, with a minus sign if it is upside down. */
char *iso_cell_format_name(const IsoCell *cell);
/* Why the paper's gain does not tell this cell's values, translated; NULL if it does. */
char *iso_cell_describe_scale(const IsoSheet *sheet, const IsoCell *cell);
/* Speed, gain and filters as the foot of the sheet gives them. */
char *iso_sheet_describe(const IsoSheet *sheet, gboolean with_hidden_leads);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(IsoSheet, iso_sheet_free)
