/* The Median beat view, the Measurements panel and their commands. */
#include "app/feature.h"

#include <glib/gi18n.h>

#include "app/median/class-watch.h"
#include "app/median/measurements-panel.h"
#include "app/median/median-canvas.h"
#include "app/median/median-view.h"

#define MENU_SECTION 60

static gboolean has_ecg(IsoDocument *document)
{
    g_autoptr(GArray) leads = iso_record_list_ecg_channels(iso_document_get_record(document));
    return leads->len > 0;
}

static gboolean has_measurements(IsoDocument *document)
{
    return has_ecg(document) || iso_document_get_record(document)->stored_measurements;
}

static IsoMarkEditor *get_editor(IsoWindow *window)
{
    return iso_mark_editor_of(iso_window_get_document(window));
}

/* A mark is only changed where the reader can see it. */
static gboolean shows_marks(IsoWindow *window)
{
    return g_strcmp0(iso_window_get_view_name(window), "median") == 0;
}

static void select_next(IsoWindow *window)
{
    IsoMarkEditor *editor = get_editor(window);
    iso_mark_editor_select(editor,
                           (iso_mark_editor_get_marks(editor)->selected + 1) % ISO_BOUND_COUNT);
}

static void move_earlier(IsoWindow *window)
{
    iso_mark_editor_nudge(get_editor(window), -ISO_NUDGE_MS);
}

static void move_later(IsoWindow *window)
{
    iso_mark_editor_nudge(get_editor(window), ISO_NUDGE_MS);
}

static void toggle_wave(IsoWindow *window)
{
    iso_mark_editor_toggle_wave(get_editor(window));
}

static void reset(IsoWindow *window)
{
    iso_mark_editor_reset(get_editor(window));
}

static void attach(IsoWindow *window)
{
    g_signal_connect(window, "document-changed", G_CALLBACK(iso_class_watch_begin), NULL);
}

static const IsoPage views[] = {
    {"median", N_("Median Beat"), "<Alt>2", 2, has_ecg, iso_median_view_new},
    {0},
};

static const IsoPage panels[] = {
    {"measurements", N_("Measurements"), "<Control>2", 2, has_measurements,
     iso_measurements_panel_new},
    {0},
};

#define IN_MENU ISO_MENU_ANALYSIS, MENU_SECTION, N_("Median Beat")

static const IsoCommand commands[] = {
    {"median-next-mark", N_("Select the Next Mark"), "<Alt>m", IN_MENU, select_next,
     .enabled = shows_marks},
    {"median-earlier", N_("Move the Mark Earlier"), "<Alt>j", IN_MENU, move_earlier,
     .enabled = shows_marks},
    {"median-later", N_("Move the Mark Later"), "<Alt>k", IN_MENU, move_later,
     .enabled = shows_marks},
    {"median-toggle-wave", N_("Add or Remove the Wave"), "<Alt>h", IN_MENU, toggle_wave,
     .enabled = shows_marks},
    {"median-reset", N_("Reset the Marks"), "<Alt>0", IN_MENU, reset, .enabled = shows_marks},
    {"median-superimposed", N_("Superimpose the Leads"), "<Alt>u", IN_MENU},
    {0},
};

const IsoFeature iso_feature_median = {
    .settings = "median",
    .views = views,
    .panels = panels,
    .commands = commands,
    .attach = attach,
};
