#include <errno.h>
#include <glib/gi18n.h>
#include <locale.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdio.h>
#include <unistd.h>

#include "base/error.h"
#include "cli/options.h"
#include "cli/registry.h"

#define DECLARE(name) extern const IsoCliCommand iso_command_##name;
#define ADDRESS(name) &iso_command_##name,

ISO_REGISTRY(DECLARE)
static const IsoCliCommand *const COMMANDS[] = {ISO_REGISTRY(ADDRESS) NULL};

#define CALL_COLUMNS 31
#define PROGRESS_INTERVAL_US (G_USEC_PER_SEC / 2)

static void print_help(FILE *stream)
{
    fprintf(stream, "%s\n\n", _("Usage: isoline-cli COMMAND [OPTION...] FILE..."));
    for (const IsoCliCommand *const *each = COMMANDS; *each; each++) {
        g_autofree char *call = g_strconcat((*each)->name, " ", (*each)->operands, NULL);
        g_auto(GStrv) summary = g_strsplit(_((*each)->summary), "\n", 2);
        fprintf(stream, "  %s%*s %s\n", call, (int)MAX(CALL_COLUMNS - g_utf8_strlen(call, -1), 0),
                "", summary[0]);
    }
    fprintf(stream, "\n%s\n",
            _("“isoline-cli COMMAND --help” lists a command's options.\n"
              "Exit status: 0 done, 1 failed, 2 wrong call."));
}

static void show_progress(double fraction, gpointer data)
{
    _Atomic gint64 *due_us = data;
    gint64 now_us = g_get_monotonic_time();
    if (now_us < *due_us)
        return;
    *due_us = now_us + PROGRESS_INTERVAL_US;
    fprintf(stderr, "%3.0f %%\r", 100 * fraction);
}

static int report_failure(const IsoCall *call, const GError *error)
{
    if (error && error->domain == G_OPTION_ERROR) {
        iso_cli_warn(NULL, error->message);
        iso_cli_warn(NULL, _("See --help."));
        return ISO_EXIT_WRONG_CALL;
    }
    /* The analysis knows a record and not its file, so its errors get the name here. */
    if (error) {
        gboolean unnamed =
            error->domain == ISO_ERROR && call->operand_count > 0 && !strstr(error->message, ": ");
        iso_cli_warn(unnamed ? call->operands[0] : NULL, error->message);
    }
    return ISO_EXIT_FAILED;
}

static int run_command(const IsoCliCommand *command, char **given)
{
    g_autofree char *name = g_strconcat("isoline-cli ", command->name, NULL);
    g_set_prgname(name);
    _Atomic gint64 progress_due_us = g_get_monotonic_time() + PROGRESS_INTERVAL_US;
    const IsoJob progress = {.report = show_progress, .data = &progress_due_us};
    IsoCall call = {.job = isatty(STDERR_FILENO) ? &progress : NULL};

    g_auto(GStrv) arguments = g_strdupv(given);
    g_autoptr(GError) error = NULL;
    gboolean done =
        iso_call_parse(&call, command, &arguments, &error) && command->run(&call, &error);
    if (call.job)
        fputs("     \r", stderr);
    if (done && (fflush(stdout) != 0 || ferror(stdout)))
        done = iso_fail_errno(&error, errno, _("standard output"));
    return done ? ISO_EXIT_DONE : report_failure(&call, error);
}

int main(int argc, char **argv)
{
    /* Scripts read our output, so no locale changes it. Arguments are UTF-8. */
    setlocale(LC_CTYPE, "C.UTF-8");
    /* A file size limit then fails the write, which is cleaned up, and does not kill us. */
    signal(SIGXFSZ, SIG_IGN);

    if (argc < 2) {
        print_help(stderr);
        return ISO_EXIT_WRONG_CALL;
    }
    if (g_strv_contains((const char *const[]){"--help", "-h", "help", NULL}, argv[1])) {
        print_help(stdout);
        return ISO_EXIT_DONE;
    }
    if (g_str_equal(argv[1], "--version")) {
        puts("isoline-cli " ISO_VERSION);
        return ISO_EXIT_DONE;
    }
    for (const IsoCliCommand *const *each = COMMANDS; *each; each++)
        if (g_str_equal(argv[1], (*each)->name))
            return run_command(*each, argv + 1);
    g_autofree char *message = g_strdup_printf(_("There is no command “%s”. See --help."), argv[1]);
    iso_cli_warn(NULL, message);
    return ISO_EXIT_WRONG_CALL;
}
