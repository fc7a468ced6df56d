/* The tables of the view and the report, as translated text. */
#pragma once

#include "analysis/variability/variability.h"

/* The first row holds the headings, the first column the names. */
typedef struct {
    guint columns;
    GPtrArray *cells; /* row by row */
} IsoTextTable;

/* With a column of reference values where they apply. */
IsoTextTable iso_table_time_domain(const IsoVariability *variability);
IsoTextTable iso_table_spectrum_and_shape(const IsoVariability *variability);
IsoTextTable iso_table_natural_time(const IsoVariability *variability);

static inline void iso_text_table_clear(IsoTextTable *table)
{
    g_clear_pointer(&table->cells, g_ptr_array_unref);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(IsoTextTable, iso_text_table_clear)
