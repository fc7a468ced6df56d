#include "render/variability/tables.h"

#include <glib/gi18n.h>

#include "render/variability/wording.h"

#define RATIO_DECIMALS 2

static IsoTextTable start_table(const char *const *headings, guint columns)
{
    IsoTextTable table = {columns, g_ptr_array_new_with_free_func(g_free)};
    for (guint i = 0; i < columns; i++)
        g_ptr_array_add(table.cells, g_strdup(headings[i]));
    return table;
}

static IsoTextTable list_measures(const IsoVariability *variability, const char *heading,
                                  IsoHrvMeasure first, IsoHrvMeasure last)
{
    gboolean with_references = FALSE;
    for (IsoHrvMeasure measure = first; measure <= last; measure++)
        with_references |= !isnan(variability->references[measure]);
    IsoTextTable table =
        start_table((const char *[]){heading, "", _("Reference")}, with_references ? 3 : 2);

    for (IsoHrvMeasure measure = first; measure <= last; measure++) {
        const IsoHrvInfo *info = iso_hrv_info(measure);
        double reference = variability->references[measure];
        g_ptr_array_add(table.cells, g_strdup(_(info->label)));
        g_ptr_array_add(table.cells, iso_wording_measure(variability, measure));
        if (with_references) {
            g_ptr_array_add(table.cells, isnan(reference)
                                             ? g_strdup("")
                                             : iso_wording_number(reference, 0, _(info->unit)));
        }
    }
    return table;
}

IsoTextTable iso_table_time_domain(const IsoVariability *variability)
{
    return list_measures(variability, _("Time domain"), ISO_HRV_MEAN_RATE,
                         ISO_HRV_TRIANGULAR_INDEX);
}

IsoTextTable iso_table_spectrum_and_shape(const IsoVariability *variability)
{
    return list_measures(variability, _("Spectral, non-linear"), ISO_HRV_VLF, ISO_HRV_DFA_ALPHA2);
}

static void add_ratio(IsoTextTable *table, double value)
{
    g_ptr_array_add(table->cells, iso_wording_number(value, RATIO_DECIMALS, NULL));
}

static char *mark_against_limits(const IsoVariability *variability, IsoSeriesKind series,
                                 IsoComplexity measure)
{
    double value = variability->natural_time[series].recorded[measure];
    const double *limits = iso_complexity_info(measure)->healthy[series];
    char *text = iso_wording_number(value, RATIO_DECIMALS, NULL);
    if (!variability->day_long || !(value < limits[0] || value > limits[1]))
        return text;
    g_autofree char *plain = text;
    return g_strconcat(value < limits[0] ? "▼ " : "▲ ", plain, NULL);
}

IsoTextTable iso_table_natural_time(const IsoVariability *variability)
{
    const char *headings[] = {"", "RR", _("Shuffled"), "NN", _("Shuffled")};
    IsoTextTable table = start_table(headings, G_N_ELEMENTS(headings));
    for (int measure = 0; measure < ISO_COMPLEXITY_COUNT; measure++) {
        g_ptr_array_add(table.cells, g_strdup(iso_complexity_info(measure)->symbol));
        for (int series = 0; series < ISO_SERIES_COUNT; series++) {
            g_ptr_array_add(table.cells, mark_against_limits(variability, series, measure));
            add_ratio(&table, variability->natural_time[series].shuffled[measure]);
        }
    }
    for (int is_long = 0; is_long <= 1; is_long++) {
        g_ptr_array_add(table.cells, g_strdup(is_long ? "νL" : "νs"));
        for (int series = 0; series < ISO_SERIES_COUNT; series++) {
            const IsoNaturalTime *values = &variability->natural_time[series];
            add_ratio(&table, is_long ? values->nu_long : values->nu_short);
            g_ptr_array_add(table.cells, g_strdup(""));
        }
    }
    return table;
}
