#include <glib/gi18n.h>
#include <locale.h>

#include "base/error.h"
#include "base/install.h"
#include "base/text.h"
#include "cli/command.h"
#include "render/report/compose.h"

static struct {
    char *paper;
    char *layout;
    char *speed;
    char *gain;
    char *mains;
    char *low_pass;
    char *at;
    char *language;
    gboolean cabrera;
    gboolean baseline;
    gboolean no_overlays;
    gboolean no_bookmarks;
    gboolean variability;
} given;

static const GOptionEntry options[] = {
    {"paper", 0, 0, G_OPTION_ARG_STRING, &given.paper, N_("Size of the page"), "a4|letter"},
    {"layout", 0, 0, G_OPTION_ARG_STRING, &given.layout, N_("Layout of the twelve leads"),
     "3x4+1|3x4+3|6x2|12x1"},
    {"cabrera", 0, 0, G_OPTION_ARG_NONE, &given.cabrera, N_("Limb leads in the Cabrera order")},
    {"speed", 0, 0, G_OPTION_ARG_STRING, &given.speed, N_("Paper speed in mm/s"), "25|12.5|50"},
    {"gain", 0, 0, G_OPTION_ARG_STRING, &given.gain, N_("Gain in mm/mV"), "10|5|20"},
    {"baseline", 0, 0, G_OPTION_ARG_NONE, &given.baseline, N_("Filter out baseline wander")},
    {"mains", 0, 0, G_OPTION_ARG_STRING, &given.mains, N_("Mains filter in Hz"), "50|60"},
    {"low-pass", 0, 0, G_OPTION_ARG_STRING, &given.low_pass, N_("Low-pass filter in Hz"), "40|150"},
    {"at", 0, 0, G_OPTION_ARG_STRING, &given.at, N_("Where the measured strip starts"),
     N_("SECONDS")},
    {"no-overlays", 0, 0, G_OPTION_ARG_NONE, &given.no_overlays,
     N_("Leave beats and marks off the tracing")},
    {"no-bookmarks", 0, 0, G_OPTION_ARG_NONE, &given.no_bookmarks,
     N_("Leave out the bookmarked strips")},
    {"variability", 0, 0, G_OPTION_ARG_NONE, &given.variability,
     N_("Add the variability pages to a short record")},
    {"language", 0, 0, G_OPTION_ARG_STRING, &given.language, N_("Language of the report"),
     "en|de|el"},
    {NULL},
};

/* The placeholder in an option's help is the list of its values. */
static gboolean check_choices(GError **error)
{
    for (const GOptionEntry *option = options; option->long_name; option++) {
        if (option->arg != G_OPTION_ARG_STRING || option->arg_data == &given.at)
            continue;
        const char *value = *(char **)option->arg_data;
        g_auto(GStrv) choices = g_strsplit(option->arg_description, "|", -1);
        if (value && !g_strv_contains((const char *const *)choices, value))
            return iso_cli_wrong_call(error, _("--%s must be one of %s"), option->long_name,
                                      option->arg_description);
    }
    return TRUE;
}

static double number_or(const char *text, double otherwise)
{
    return text ? g_ascii_strtod(text, NULL) : otherwise;
}

static gboolean read_options(const IsoCall *call, IsoReportContents *contents, GError **error)
{
    g_autoptr(GError) refusal = NULL;
    if (!iso_pages_check_path(call->output, &refusal))
        return iso_cli_wrong_call(error, "%s", refusal->message);
    double at_s = 0;
    if (given.at && (!iso_parse_number(given.at, &at_s) || at_s < 0))
        return iso_cli_wrong_call(error, _("--at must be a number of seconds from 0"));
    if (!check_choices(error))
        return FALSE;

    IsoPaperSetup setup = iso_paper_setup_default();
    if (given.layout)
        setup.layout = iso_layout_from_key(given.layout);
    setup.cabrera = given.cabrera;
    setup.speed_mm_s = number_or(given.speed, setup.speed_mm_s);
    setup.gain_mm_mv = number_or(given.gain, setup.gain_mm_mv);
    setup.filters = (IsoDisplayFilters){given.baseline, (int)number_or(given.mains, 0),
                                        (int)number_or(given.low_pass, 0)};
    if (given.no_overlays)
        setup.overlays = 0;
    *contents = (IsoReportContents){
        .start_us = iso_time_from_s(at_s),
        .setup = setup,
        .page_size = g_strcmp0(given.paper, "letter") == 0 ? ISO_PAGE_LETTER : ISO_PAGE_A4,
        .with_bookmarks = !given.no_bookmarks,
        .with_variability = given.variability,
    };
    return TRUE;
}

/* gettext obeys LANGUAGE in any locale but "C". From glibc 2.39 it takes C.UTF-8 for "C" too, so
 * the user's locale and a common one are tried next. */
static gboolean use_language(const char *language, GError **error)
{
    if (!language || g_str_equal(language, "en"))
        return TRUE;
    g_setenv("LANGUAGE", language, TRUE);
    iso_bind_translations();
    static const char *const locales[] = {"C.UTF-8", "", "en_US.UTF-8"};
    for (gsize i = 0; i < G_N_ELEMENTS(locales); i++)
        if (setlocale(LC_MESSAGES, locales[i]) &&
            !g_str_equal(_("translator-credits"), "translator-credits"))
            return TRUE;
    return iso_fail(
        error, ISO_ERROR_UNAVAILABLE,
        _("--language %s: the translation is not installed, or the system has no locale but C"),
        language);
}

static gboolean run(const IsoCall *call, GError **error)
{
    IsoReportContents contents = {0};
    if (!read_options(call, &contents, error) || !use_language(given.language, error))
        return FALSE;
    const char *path = call->operands[0];
    g_autoptr(IsoRecord) record = iso_call_open(call, path, error);
    if (!record)
        return FALSE;
    if (contents.start_us > 0 && contents.start_us >= record->duration_us)
        return iso_cli_wrong_call(error, _("--at lies past the end of the record"));

    g_auto(IsoRhythm) rhythm = {0};
    g_autoptr(IsoStrip) strip = NULL;
    g_autoptr(GError) problem = NULL;
    if (iso_study_get_rhythm(record, &call->beats, &rhythm, call->job, &problem))
        strip = iso_strip_measure(record, &rhythm, iso_strip_span_at(record, contents.start_us),
                                  call->job, &problem);
    if (problem) {
        /* Signals without an ECG can still be printed, unless beats were asked for by name. */
        gboolean named = !rhythm.beats && (call->beats.annotator || call->beats.channel >= 0);
        if (named || !g_error_matches(problem, ISO_ERROR, ISO_ERROR_UNAVAILABLE)) {
            g_propagate_error(error, g_steal_pointer(&problem));
            return FALSE;
        }
        iso_cli_warn(NULL, problem->message);
    }

    g_autoptr(IsoReport) report = iso_study_get_report(record, strip);
    contents.record = record;
    contents.rhythm = rhythm.beats ? &rhythm : NULL;
    contents.strip = strip;
    contents.report = report;
    g_autoptr(IsoPages) pages = iso_report_compose(&contents, call->job, error);
    return pages && iso_pages_write(pages, call->output, call->job, error);
}

const IsoCliCommand iso_command_report = {
    .name = "report",
    .operands = "FILE",
    .summary = N_("Write the report as PDF, SVG or PNG"),
    .min_operands = 1,
    .max_operands = 1,
    .shared = ISO_TAKES_INPUT | ISO_TAKES_BEATS | ISO_TAKES_OUTPUT,
    .options = options,
    .run = run,
};
