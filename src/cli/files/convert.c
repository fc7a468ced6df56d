/* `convert`: one recording to one file, or many into a folder. */
#include <glib/gi18n.h>

#include "cli/command.h"
#include "cli/files/batch.h"

static char *format_option;
static gboolean recursive_option;

static const GOptionEntry options[] = {
    {"format", 0, 0, G_OPTION_ARG_STRING, &format_option,
     N_("Convert many files or folders into the folder OUT, as files with this ending"), "ENDING"},
    {"recursive", 'r', 0, G_OPTION_ARG_NONE, &recursive_option,
     N_("Also convert the folders inside a folder"), NULL},
    G_OPTION_ENTRY_NULL,
};

static gboolean convert_one(const IsoCall *call, GError **error)
{
    const char *target = call->operands[1];

    /* Before a long read, and so before its warnings. */
    if (!iso_formats_find_writer(target, error))
        return FALSE;

    g_autoptr(IsoRecord) record = iso_call_open(call, call->operands[0], error);
    return record && iso_call_export(call, record, target, &call->export, error);
}

static gboolean run_convert(const IsoCall *call, GError **error)
{
    g_autofree char *format = g_steal_pointer(&format_option);

    if (!format) {
        if (call->operand_count > 2 || g_file_test(call->operands[0], G_FILE_TEST_IS_DIR) ||
            g_file_test(call->operands[1], G_FILE_TEST_IS_DIR))
            return iso_cli_wrong_call(
                error, _("To convert into a folder, name the format, as in --format scp."));
        return convert_one(call, error);
    }

    const char *ending = format + (*format == '.');
    g_autofree char *example = g_strconcat("*.", ending, NULL);
    g_autoptr(GError) refusal = NULL;
    if (!iso_formats_find_writer(example, &refusal))
        return iso_cli_wrong_call(error, "%s", refusal->message);
    return iso_batch_convert(call, ending, recursive_option, error);
}

const IsoCliCommand iso_command_convert = {
    .name = "convert",
    .operands = "IN… OUT",
    .summary = N_("Write a recording in the format that OUT's ending names"),
    .min_operands = 2,
    .max_operands = -1,
    .shared = ISO_TAKES_INPUT | ISO_TAKES_EXPORT,
    .options = options,
    .run = run_convert,
};
