/* The Variability view's place in the window, and its commands. */
#include <glib/gi18n.h>

#include "analysis/synth/synth.h"
#include "app/feature.h"
#include "app/files/open.h"
#include "app/variability/view.h"

#define MENU_SECTION 40

static gboolean applies(IsoDocument *document)
{
    return iso_survey_applies(iso_document_get_record(document));
}

static gboolean has_view(IsoWindow *window)
{
    return applies(iso_window_get_document(window));
}

static gboolean has_pressure(IsoWindow *window)
{
    const IsoRecord *record = iso_document_get_record(iso_window_get_document(window));
    return iso_survey_offers_method(record, ISO_PRESSURE_IMPEDANCE) ||
           iso_survey_offers_method(record, ISO_PRESSURE_TRANSIT);
}

static IsoVariabilityView *show_view(IsoWindow *window)
{
    iso_window_show_page(window, ISO_VARIABILITY_PAGE);
    return ISO_VARIABILITY_VIEW(iso_window_get_page(window, ISO_VARIABILITY_PAGE));
}

static void analyse_record(IsoWindow *window)
{
    iso_variability_view_set_extent(show_view(window), ISO_EXTENT_RECORD);
}

static void analyse_selection(IsoWindow *window)
{
    iso_variability_view_set_extent(show_view(window), ISO_EXTENT_SELECTION);
}

static void analyse_one_minute(IsoWindow *window)
{
    iso_variability_view_set_extent(show_view(window), ISO_EXTENT_ONE_MINUTE);
}

static void analyse_two_minutes(IsoWindow *window)
{
    iso_variability_view_set_extent(show_view(window), ISO_EXTENT_TWO_MINUTES);
}

static void edit_baselines(IsoWindow *window)
{
    iso_variability_view_edit_baselines(show_view(window));
}

static void add_cuff(IsoWindow *window)
{
    iso_variability_view_add_cuff(show_view(window));
}

static void open_example(IsoWindow *window)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(IsoRecord) record = iso_synth_pulse_example(&error);
    if (record != NULL)
        iso_open_record(window, record);
    else
        iso_window_show_error(window, _("Could Not Make the Example"), error);
}

#define IN_SUBMENU ISO_MENU_ANALYSIS, MENU_SECTION, N_("Variability")

static const IsoCommand COMMANDS[] = {
    {"variability-of-record", N_("Whole Record"), "<Control><Alt>w", IN_SUBMENU, analyse_record,
     .enabled = has_view},
    {"variability-of-selection", N_("Selected Span"), "<Control><Alt>s", IN_SUBMENU,
     analyse_selection, .enabled = has_view},
    {"variability-of-one-minute", N_("60 s at the Cursor"), "<Control><Alt>m", IN_SUBMENU,
     analyse_one_minute, .enabled = has_view},
    {"variability-of-two-minutes", N_("120 s at the Cursor"), "<Control><Alt>n", IN_SUBMENU,
     analyse_two_minutes, .enabled = has_view},
    {"from-pulse", N_("From the Pulse Wave"), "<Control><Alt>p", IN_SUBMENU},
    {"interval-gate", N_("150 ms Gate"), "<Control><Alt>g", IN_SUBMENU},
    {"stress-baselines", N_("Stress Baselines…"), "<Control><Alt>b", IN_SUBMENU, edit_baselines,
     .enabled = has_view},
    {"add-cuff", N_("Add a Cuff Reading…"), "<Control><Alt>c", IN_SUBMENU, add_cuff,
     .enabled = has_pressure},
    {"pressure-method", N_("Pressure from Bio-impedance"), "<Control><Alt>i", IN_SUBMENU,
     .target = "impedance"},
    {"pressure-method", N_("Pressure from Transit Time"), "<Control><Alt>r", IN_SUBMENU,
     .target = "transit"},
    {"open-pulse-example", N_("Open the Pulse Example"), "<Control><Alt>e", ISO_MENU_FILE,
     .activate = open_example, .without_document = TRUE},
    {0},
};

static const IsoPage VIEWS[] = {
    {ISO_VARIABILITY_PAGE, N_("Variability"), "<Alt>4", 4, applies, iso_variability_view_new},
    {0},
};

const IsoFeature iso_feature_variability = {
    .settings = ISO_VARIABILITY_PAGE,
    .views = VIEWS,
    .commands = COMMANDS,
};
