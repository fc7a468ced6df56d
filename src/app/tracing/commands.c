#include "app/tracing/commands.h"

#include <glib/gi18n.h>

#include "app/tracing/annotate.h"
#include "app/tracing/calibration.h"
#include "app/tracing/calipers.h"
#include "app/tracing/comparison.h"
#include "app/tracing/deliver.h"
#include "app/tracing/leads.h"
#include "app/tracing/marks-panel.h"
#include "app/tracing/navigate.h"
#include "app/tracing/preferences.h"
#include "app/tracing/tracing-view.h"

/* A sample at 250 Hz, and a tenth of a small square. */
#define BEAT_STEP_US (4 * ISO_MILLISECOND)

static gboolean is_in_front(IsoWindow *window)
{
    return g_strcmp0(iso_window_get_view_name(window), "tracing") == 0;
}

static gboolean shows_median(IsoWindow *window)
{
    return g_strcmp0(iso_window_get_view_name(window), "median") == 0;
}

/* The median beat is that of the 10 s at which the paper stands. */
static gboolean follows_paper(IsoWindow *window)
{
    return is_in_front(window) || shows_median(window);
}

static IsoTracingView *get_view(IsoWindow *window)
{
    return ISO_TRACING_VIEW(iso_window_get_page(window, "tracing"));
}

static void clear(IsoPaper *paper)
{
    IsoViewState *state = iso_document_get_view_state(iso_paper_get_document(paper));
    IsoSpan selection = iso_view_state_get_selection(state);
    if (iso_paper_get_caliper(paper))
        iso_paper_remove_caliper(paper);
    else if (selection.end_us > selection.start_us)
        iso_view_state_set_selection(state, (IsoSpan){0});
    else
        iso_view_state_set_cursor(state, ISO_NO_CURSOR);
    gtk_widget_grab_focus(GTK_WIDGET(paper));
}

static void use_true_size(IsoPaper *paper, gboolean true_size)
{
    g_settings_set_boolean(iso_tracing_settings(), "opens-at-true-size", true_size);
    iso_paper_use_true_size(paper, true_size);
}

static void turn_page(IsoPaper *paper, int direction)
{
    if (shows_median(iso_window_of(GTK_WIDGET(paper))))
        iso_navigate_strip(paper, direction);
    else
        iso_navigate_page(paper, direction);
}

static void show_all(IsoPaper *paper)
{
    iso_viewport_show_all(iso_paper_get_viewport(paper));
    iso_paper_moved(paper);
}

static void show_leads(IsoWindow *window)
{
    iso_tracing_view_show_leads(get_view(window));
}

static void browse_bookmarks(IsoWindow *window)
{
    iso_window_show_page(window, "marks");
    iso_marks_panel_show_bookmarks(ISO_MARKS_PANEL(iso_window_get_page(window, "marks")));
}

/* Defines a command's function as a call on the window's paper. */
#define ON_PAPER(name, function, ...)                                                              \
    static void name(IsoWindow *window)                                                            \
    {                                                                                              \
        function(iso_tracing_view_get_paper(get_view(window)), ##__VA_ARGS__);                     \
    }

// clang-format off
ON_PAPER(zoom_in, iso_navigate_zoom, 1)
ON_PAPER(zoom_out, iso_navigate_zoom, -1)
ON_PAPER(zoom_fit, use_true_size, FALSE)
ON_PAPER(zoom_true, use_true_size, TRUE)
ON_PAPER(zoom_all, show_all)
ON_PAPER(calibrate, iso_calibration_show)
ON_PAPER(invert_lead, iso_leads_invert)
ON_PAPER(hide_lead, iso_leads_hide)
ON_PAPER(restore_leads, iso_leads_restore)
ON_PAPER(next_annotations, iso_leads_show_next_annotations)
ON_PAPER(next_page, turn_page, 1)
ON_PAPER(previous_page, turn_page, -1)
ON_PAPER(step_forward, iso_navigate_step, 1)
ON_PAPER(step_back, iso_navigate_step, -1)
ON_PAPER(go_to_end, iso_navigate_to_end, 1)
ON_PAPER(go_to_start, iso_navigate_to_end, -1)
ON_PAPER(go_to_time, iso_navigate_ask_time)
ON_PAPER(next_beat, iso_navigate_beat, 1)
ON_PAPER(previous_beat, iso_navigate_beat, -1)
ON_PAPER(next_abnormal, iso_navigate_abnormal_beat, 1)
ON_PAPER(previous_abnormal, iso_navigate_abnormal_beat, -1)
ON_PAPER(cursor_right, iso_navigate_cursor, 1)
ON_PAPER(cursor_left, iso_navigate_cursor, -1)
ON_PAPER(next_lead, iso_paper_step_cell, 1)
ON_PAPER(previous_lead, iso_paper_step_cell, -1)
ON_PAPER(select_right, iso_navigate_select, 1)
ON_PAPER(select_left, iso_navigate_select, -1)
ON_PAPER(clear_placed, clear)
ON_PAPER(label_n, iso_annotate_label_beat, ISO_BEAT_NORMAL)
ON_PAPER(label_s, iso_annotate_label_beat, ISO_BEAT_SUPRAVENTRICULAR)
ON_PAPER(label_v, iso_annotate_label_beat, ISO_BEAT_VENTRICULAR)
ON_PAPER(label_f, iso_annotate_label_beat, ISO_BEAT_FUSION)
ON_PAPER(label_q, iso_annotate_label_beat, ISO_BEAT_UNKNOWN)
ON_PAPER(add_beat, iso_annotate_add_beat)
ON_PAPER(move_beat_later, iso_annotate_move_beat, BEAT_STEP_US)
ON_PAPER(move_beat_earlier, iso_annotate_move_beat, -BEAT_STEP_US)
ON_PAPER(delete_at_cursor, iso_annotate_delete)
ON_PAPER(mark_rhythm, iso_annotate_add_mark, ISO_MARK_RHYTHM)
ON_PAPER(mark_noise, iso_annotate_add_mark, ISO_MARK_NOISE)
ON_PAPER(add_note, iso_annotate_add_mark, ISO_MARK_NOTE)
ON_PAPER(add_bookmark, iso_annotate_add_mark, ISO_MARK_BOOKMARK)
ON_PAPER(place_calipers, iso_paper_place_caliper)
ON_PAPER(march_calipers, iso_paper_toggle_marching)
ON_PAPER(keep_calipers, iso_paper_keep_caliper)

/* Where an entry stands: its menu, section and submenu. */
#define REPORT      ISO_MENU_FILE, 30, NULL
#define REPORT_PAGE ISO_MENU_FILE, 30, N_("Report Options")
#define LAYOUT      ISO_MENU_PAPER, 0, N_("Layout")
#define SPEED       ISO_MENU_PAPER, 0, N_("Speed")
#define GAIN        ISO_MENU_PAPER, 0, N_("Gain")
#define FILTERS     ISO_MENU_PAPER, 0, N_("Filters")
#define OVERLAYS    ISO_MENU_PAPER, 0, N_("Overlays")
#define LEADS       ISO_MENU_PAPER, 0, N_("Leads")
#define ZOOM        ISO_MENU_PAPER, 1, NULL
#define PAGES       ISO_MENU_GO, 10, NULL
#define CURSOR      ISO_MENU_GO, 11, N_("Cursor")
#define BEATS       ISO_MENU_ANNOTATE, 0, NULL
#define MOVE        ISO_MENU_ANNOTATE, 1, NULL
#define MARKS       ISO_MENU_ANNOTATE, 2, NULL
#define CALIPERS    ISO_MENU_ANNOTATE, 3, N_("Calipers")
#define DO(function) function, .enabled = is_in_front

const IsoCommand iso_tracing_commands[] = {
    {"print", N_("Print…"), "<Control>p", REPORT, iso_deliver_print, .issues_patient_data = TRUE},
    {"export-report", N_("Export Report…"), "<Control><Shift>p", REPORT, iso_deliver_export, .issues_patient_data = TRUE},
    {"send-report", N_("Send Report…"), "<Control>m", REPORT, iso_deliver_send, .issues_patient_data = TRUE},
    {"compare", N_("Compare with Earlier ECG…"), "<Control>d", ISO_MENU_ANALYSIS, 30, NULL, iso_comparison_show},
    {"page-size", N_("Local Page Size"), "<Control><Shift>F1", REPORT_PAGE, .target = "local"},
    {"page-size", N_("A4 Pages"), "<Control><Shift>F2", REPORT_PAGE, .target = "a4"},
    {"page-size", N_("Letter Pages"), "<Control><Shift>F3", REPORT_PAGE, .target = "letter"},
    {"report-bookmarks", N_("Include Bookmarked Strips"), "<Shift>k", REPORT_PAGE},
    {"report-variability", N_("Include Variability"), "<Shift>y", REPORT_PAGE},

    {"layout", N_("3×4 with One Rhythm Strip"), "1", LAYOUT, .target = "3x4+1"},
    {"layout", N_("3×4 with Three Rhythm Strips"), "2", LAYOUT, .target = "3x4+3"},
    {"layout", N_("6×2"), "3", LAYOUT, .target = "6x2"},
    {"layout", N_("12×1"), "4", LAYOUT, .target = "12x1"},
    {"cabrera", N_("Cabrera Order"), "o", LAYOUT},
    {"speed", N_("12.5 mm/s"), "5", SPEED, .target = "12.5"},
    {"speed", N_("25 mm/s"), "6", SPEED, .target = "25"},
    {"speed", N_("50 mm/s"), "7", SPEED, .target = "50"},
    {"gain", N_("5 mm/mV"), "8", GAIN, .target = "5"},
    {"gain", N_("10 mm/mV"), "9", GAIN, .target = "10"},
    {"gain", N_("20 mm/mV"), "0", GAIN, .target = "20"},
    {"baseline-filter", N_("Baseline Filter"), "<Shift>b", FILTERS},
    {"low-pass-filter", N_("No Low-Pass"), "<Shift>F1", FILTERS, .target = "off"},
    {"low-pass-filter", N_("Low-Pass 40 Hz"), "<Shift>F2", FILTERS, .target = "40"},
    {"low-pass-filter", N_("Low-Pass 150 Hz"), "<Shift>F3", FILTERS, .target = "150"},
    {"mains-filter", N_("No Mains Filter"), "<Shift>F6", FILTERS, .target = "off"},
    {"mains-filter", N_("Mains 50 Hz"), "<Shift>F7", FILTERS, .target = "50"},
    {"mains-filter", N_("Mains 60 Hz"), "<Shift>F8", FILTERS, .target = "60"},
    {"show-beats", N_("Beat Letters"), "<Shift>l", OVERLAYS},
    {"show-rr", N_("RR Intervals"), "<Shift>r", OVERLAYS},
    {"show-waves", N_("Wave Bounds in the Rhythm Lead"), "<Shift>w", OVERLAYS},
    {"show-all-waves", N_("Wave Bounds in Every Lead"), "<Shift>e", OVERLAYS},
    {"show-noise", N_("Unreadable Stretches"), "<Shift>x", OVERLAYS},
    {"show-notes", N_("Notes and Marks"), "<Shift>m", OVERLAYS},
    {"next-annotations", N_("Next Annotation Set of the File"), "<Shift>a", OVERLAYS, DO(next_annotations)},
    {"choose-leads", N_("Choose Leads…"), "d", LEADS, DO(show_leads)},
    {"invert-lead", N_("Invert Lead"), "i", LEADS, DO(invert_lead)},
    {"hide-lead", N_("Hide Lead"), "h", LEADS, DO(hide_lead)},
    {"restore-leads", N_("Restore All Leads"), "<Shift>h", LEADS, DO(restore_leads)},
    {"zoom-in", N_("Zoom In"), "plus equal KP_Add <Control>plus <Control>equal", ZOOM, DO(zoom_in)},
    {"zoom-out", N_("Zoom Out"), "minus KP_Subtract <Control>minus", ZOOM, DO(zoom_out)},
    {"zoom-fit", N_("Fit to Window"), "<Control>0", ZOOM, DO(zoom_fit)},
    {"zoom-true", N_("True Size"), "z", ZOOM, DO(zoom_true)},
    {"zoom-all", N_("Whole Record"), "w", ZOOM, DO(zoom_all)},
    {"calibrate", N_("Calibrate Screen…"), "<Shift>z", ZOOM, DO(calibrate)},

    {"next-page", N_("Next Page"), "Page_Down", PAGES, next_page, .enabled = follows_paper},
    {"previous-page", N_("Previous Page"), "Page_Up", PAGES, previous_page, .enabled = follows_paper},
    {"step-forward", N_("Step Forward"), "Right", PAGES, DO(step_forward)},
    {"step-back", N_("Step Back"), "Left", PAGES, DO(step_back)},
    {"go-to-start", N_("Start"), "Home", PAGES, go_to_start, .enabled = follows_paper},
    {"go-to-end", N_("End"), "End", PAGES, go_to_end, .enabled = follows_paper},
    {"go-to-time", N_("Time…"), "g", PAGES, DO(go_to_time)},
    {"browse-bookmarks", N_("Bookmarks"), "<Control>b", PAGES, browse_bookmarks},
    {"next-beat", N_("Next Beat"), "period <Control>Right", CURSOR, DO(next_beat)},
    {"previous-beat", N_("Previous Beat"), "comma <Control>Left", CURSOR, DO(previous_beat)},
    {"next-abnormal", N_("Next Abnormal Beat"), "e", CURSOR, DO(next_abnormal)},
    {"previous-abnormal", N_("Previous Abnormal Beat"), "p", CURSOR, DO(previous_abnormal)},
    {"cursor-right", N_("Cursor Right"), "l", CURSOR, DO(cursor_right)},
    {"cursor-left", N_("Cursor Left"), "j", CURSOR, DO(cursor_left)},
    {"next-lead", N_("Next Lead"), "Down", CURSOR, DO(next_lead)},
    {"previous-lead", N_("Previous Lead"), "Up", CURSOR, DO(previous_lead)},
    {"select-right", N_("Select to the Right"), "<Shift>Right", CURSOR, DO(select_right)},
    {"select-left", N_("Select to the Left"), "<Shift>Left", CURSOR, DO(select_left)},
    {"clear", N_("Clear Calipers, Selection or Cursor"), "Escape", CURSOR, DO(clear_placed)},

    {"label-n", N_("Normal Beat"), "n", BEATS, DO(label_n)},
    {"label-s", N_("Supraventricular Beat"), "s", BEATS, DO(label_s)},
    {"label-v", N_("Ventricular Beat"), "v", BEATS, DO(label_v)},
    {"label-f", N_("Fusion Beat"), "f", BEATS, DO(label_f)},
    {"label-q", N_("Paced or Unknown Beat"), "q", BEATS, DO(label_q)},
    {"add-beat", N_("Add Beat"), "a Insert", MOVE, DO(add_beat)},
    {"move-beat-earlier", N_("Move Beat Earlier"), "<Alt>Left", MOVE, DO(move_beat_earlier)},
    {"move-beat-later", N_("Move Beat Later"), "<Alt>Right", MOVE, DO(move_beat_later)},
    {"delete-at-cursor", N_("Delete Beat or Mark"), "Delete", MOVE, DO(delete_at_cursor)},
    {"mark-rhythm", N_("Mark Rhythm…"), "r", MARKS, DO(mark_rhythm)},
    {"mark-noise", N_("Mark Noise"), "x", MARKS, DO(mark_noise)},
    {"add-note", N_("Add Note…"), "t", MARKS, DO(add_note)},
    {"add-bookmark", N_("Bookmark Strip…"), "b", MARKS, DO(add_bookmark)},
    {"place-calipers", N_("Place Calipers or Change Leg"), "c", CALIPERS, DO(place_calipers)},
    {"march-calipers", N_("March Out"), "m", CALIPERS, DO(march_calipers)},
    {"keep-calipers", N_("Keep as a Mark"), "k", CALIPERS, DO(keep_calipers)},
    {"snap-calipers", N_("Snap to Marks"), "<Shift>c", CALIPERS},
    {NULL},
};
// clang-format on

static gboolean belongs_to(const IsoCommand *command, IsoTracingMenu which)
{
    static const char *const submenus[] = {"Layout", "Speed", "Gain", "Filters", "Overlays"};
    if (which == ISO_TRACING_MENU_CONTEXT)
        return command->menu == ISO_MENU_ANNOTATE;
    return g_strcmp0(command->submenu, submenus[which]) == 0;
}

/* The choices of one setting stand between rules. */
static gboolean starts_section(const IsoCommand *command, const IsoCommand *before)
{
    return !before || command->section != before->section ||
           ((command->target || before->target) && !g_str_equal(command->name, before->name));
}

GMenuModel *iso_tracing_make_menu(IsoTracingMenu which)
{
    GMenu *menu = g_menu_new();
    g_autoptr(GMenu) section = NULL;
    const IsoCommand *before = NULL;
    for (const IsoCommand *command = iso_tracing_commands; command->name; command++) {
        if (!belongs_to(command, which))
            continue;
        if (starts_section(command, before)) {
            g_clear_object(&section);
            section = g_menu_new();
            g_menu_append_section(menu, NULL, G_MENU_MODEL(section));
        }
        g_autofree char *action = g_strconcat("win.", command->name, NULL);
        g_auto(GStrv) accels = g_strsplit(command->accel, " ", 2);
        g_autoptr(GMenuItem) item = g_menu_item_new(_(command->label), NULL);
        g_menu_item_set_action_and_target_value(
            item, action, command->target ? g_variant_new_string(command->target) : NULL);
        g_menu_item_set_attribute(item, "accel", "s", accels[0]);
        g_menu_append_item(section, item);
        before = command;
    }
    return G_MENU_MODEL(menu);
}
