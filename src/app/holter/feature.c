#include "app/feature.h"

#include <glib/gi18n.h>

#include "app/holter/holter-view.h"

#define PAGE "holter"

static gboolean applies(IsoDocument *document)
{
    const IsoRecord *record = iso_document_get_record(document);
    g_autoptr(GArray) leads = iso_record_list_ecg_channels(record);
    return record->duration_us >= ISO_HOLTER_SHORTEST_US &&
           (leads->len > 0 || iso_document_get_rhythm(document));
}

static gboolean is_long(IsoWindow *window)
{
    return applies(iso_window_get_document(window));
}

static gboolean has_pages(IsoWindow *window)
{
    return is_long(window) &&
           iso_document_get_record(iso_window_get_document(window))->channels->len > 0;
}

static gboolean is_in_front(IsoWindow *window, const char *page)
{
    return g_strcmp0(iso_window_get_view_name(window), page) == 0;
}

static IsoHolterView *get_view(IsoWindow *window)
{
    return ISO_HOLTER_VIEW(iso_window_get_page(window, PAGE));
}

static void show_section(IsoWindow *window, const char *name)
{
    iso_window_show_page(window, PAGE);
    iso_holter_view_show_section(get_view(window), name);
}

static void show_episodes(IsoWindow *window)
{
    show_section(window, "episodes");
}

static void show_templates(IsoWindow *window)
{
    show_section(window, "templates");
}

static void show_disclosure(IsoWindow *window)
{
    show_section(window, "disclosure");
}

static void show_intervals(IsoWindow *window)
{
    show_section(window, "intervals");
}

static void show_hours(IsoWindow *window)
{
    show_section(window, "hours");
}

static void show_thresholds(IsoWindow *window)
{
    iso_window_show_page(window, PAGE);
    iso_holter_view_show_thresholds(get_view(window));
}

/* Episodes can be read in the tracing too. */
static gboolean shows_episodes(IsoWindow *window)
{
    return is_long(window) && (is_in_front(window, PAGE) || is_in_front(window, "tracing"));
}

static void step_episode(IsoWindow *window, int direction)
{
    if (!shows_episodes(window))
        show_episodes(window);
    iso_holter_view_step_episode(get_view(window), direction);
}

static void next_episode(IsoWindow *window)
{
    step_episode(window, +1);
}

static void previous_episode(IsoWindow *window)
{
    step_episode(window, -1);
}

static void judge(IsoWindow *window, IsoVerdict verdict)
{
    IsoHolterView *view = get_view(window);
    if (iso_episode_list_judge(iso_holter_view_get_episodes(view), verdict))
        iso_holter_view_step_episode(view, +1);
}

static void accept_episode(IsoWindow *window)
{
    judge(window, ISO_VERDICT_ACCEPTED);
}

static void reject_episode(IsoWindow *window)
{
    judge(window, ISO_VERDICT_REJECTED);
}

static IsoTemplateGrid *get_templates(IsoWindow *window)
{
    return iso_holter_view_get_templates(get_view(window));
}

static guint count_selected(IsoWindow *window)
{
    IsoHolterView *view = iso_holter_view_peek(iso_window_get_document(window));
    return view ? iso_template_grid_count_selected(iso_holter_view_get_templates(view)) : 0;
}

/* Thousands of beats change at once, so only a selection that is in sight is edited. */
static guint count_in_sight(IsoWindow *window)
{
    guint count = count_selected(window);
    return count > 0 && is_in_front(window, PAGE) &&
                   g_str_equal(iso_holter_view_get_section(get_view(window)), "templates")
               ? count
               : 0;
}

static gboolean can_relabel(IsoWindow *window)
{
    return count_in_sight(window) > 0;
}

static gboolean can_merge(IsoWindow *window)
{
    return count_in_sight(window) > 1;
}

static gboolean can_split(IsoWindow *window)
{
    return count_in_sight(window) == 1;
}

static gboolean can_step(IsoWindow *window)
{
    return count_selected(window) > 0;
}

static void label_normal(IsoWindow *window)
{
    iso_template_grid_relabel(get_templates(window), ISO_BEAT_NORMAL);
}

static void label_supraventricular(IsoWindow *window)
{
    iso_template_grid_relabel(get_templates(window), ISO_BEAT_SUPRAVENTRICULAR);
}

static void label_ventricular(IsoWindow *window)
{
    iso_template_grid_relabel(get_templates(window), ISO_BEAT_VENTRICULAR);
}

static void label_fusion(IsoWindow *window)
{
    iso_template_grid_relabel(get_templates(window), ISO_BEAT_FUSION);
}

static void label_unknown(IsoWindow *window)
{
    iso_template_grid_relabel(get_templates(window), ISO_BEAT_UNKNOWN);
}

static void delete_templates(IsoWindow *window)
{
    iso_template_grid_relabel(get_templates(window), 0);
}

static void merge_templates(IsoWindow *window)
{
    iso_template_grid_merge(get_templates(window));
}

static void split_template(IsoWindow *window)
{
    iso_template_grid_split(get_templates(window));
}

static void next_beat(IsoWindow *window)
{
    iso_template_grid_step(get_templates(window), +1);
}

static void previous_beat(IsoWindow *window)
{
    iso_template_grid_step(get_templates(window), -1);
}

enum {
    SECTION = 30
};

#define VIEW(name, label, accel, run, can)                                                         \
    {                                                                                              \
        name, label, accel, ISO_MENU_VIEW, SECTION, N_("Holter"), run, .enabled = (can)            \
    }
#define EPISODE(name, label, accel, run, can)                                                      \
    {                                                                                              \
        name, label, accel, ISO_MENU_ANALYSIS, SECTION, N_("Episodes"), run, .enabled = (can)      \
    }
#define TEMPLATE(name, label, accel, run, can)                                                     \
    {                                                                                              \
        name, label, accel, ISO_MENU_ANALYSIS, SECTION, N_("Templates"), run, .enabled = (can)     \
    }

static const IsoCommand commands[] = {
    VIEW("holter-episodes", N_("Episodes"), "<Alt><Shift>l", show_episodes, is_long),
    VIEW("holter-templates", N_("Templates"), "<Alt><Shift>t", show_templates, is_long),
    VIEW("holter-disclosure", N_("Full Disclosure"), "<Alt><Shift>p", show_disclosure, has_pages),
    VIEW("holter-intervals", N_("Intervals"), "<Alt><Shift>i", show_intervals, is_long),
    VIEW("holter-hours", N_("Hours"), "<Alt><Shift>h", show_hours, is_long),
    EPISODE("next-episode", N_("Next Episode"), "<Alt>e", next_episode, is_long),
    EPISODE("previous-episode", N_("Previous Episode"), "<Alt><Shift>e", previous_episode, is_long),
    EPISODE("accept-episode", N_("Accept Episode"), "<Alt>a", accept_episode, shows_episodes),
    EPISODE("reject-episode", N_("Reject Episode"), "<Alt>r", reject_episode, shows_episodes),
    EPISODE("episode-thresholds", N_("Thresholds…"), "<Alt>t", show_thresholds, is_long),
    TEMPLATE("template-n", N_("Label Template Normal"), "<Alt><Shift>n", label_normal, can_relabel),
    TEMPLATE("template-s", N_("Label Template Supraventricular"), "<Alt><Shift>s",
             label_supraventricular, can_relabel),
    TEMPLATE("template-v", N_("Label Template Ventricular"), "<Alt><Shift>v", label_ventricular,
             can_relabel),
    TEMPLATE("template-f", N_("Label Template Fusion"), "<Alt><Shift>f", label_fusion, can_relabel),
    TEMPLATE("template-q", N_("Label Template Paced or Unknown"), "<Alt><Shift>q", label_unknown,
             can_relabel),
    TEMPLATE("template-delete", N_("Delete Template as Artefact"), "<Alt><Shift>d",
             delete_templates, can_relabel),
    TEMPLATE("template-merge", N_("Merge Templates"), "<Alt><Shift>m", merge_templates, can_merge),
    TEMPLATE("template-split", N_("Split Template"), "<Alt><Shift>x", split_template, can_split),
    TEMPLATE("template-next", N_("Next Beat of Template"), "<Alt><Shift>k", next_beat, can_step),
    TEMPLATE("template-previous", N_("Previous Beat of Template"), "<Alt><Shift>j", previous_beat,
             can_step),
    {NULL},
};

static const IsoPage views[] = {
    {PAGE, N_("Holter"), "<Alt>3", 3, applies, iso_holter_view_new},
    {NULL},
};

const IsoFeature iso_feature_holter = {.settings = "holter", .views = views, .commands = commands};
