#include <glib/gi18n.h>

#include "base/error.h"
#include "base/text.h"
#include "cli/command.h"

/* What reading warns of, or fails at, departs from any format. */
static void add_warnings(IsoInput *input, const IsoCall *call, GPtrArray *departures)
{
    g_autoptr(GError) failure = NULL;
    IsoReadOptions read = call->read;
    read.faults_only = TRUE;
    g_autoptr(IsoRecord) record = iso_formats_read(input, &read, call->job, &failure);
    if (!record) {
        g_ptr_array_add(departures, g_strdup(failure->message));
        return;
    }
    for (guint i = 0; i < record->warnings->len; i++)
        g_ptr_array_add(departures, g_strdup(record->warnings->pdata[i]));
}

static void print_json(const IsoFormat *format, const GPtrArray *departures)
{
    g_autoptr(JsonBuilder) builder = json_builder_new();
    json_builder_begin_object(builder);
    iso_json_add_text(builder, "format", format->name);
    json_builder_set_member_name(builder, "departures");
    json_builder_begin_array(builder);
    for (guint i = 0; i < departures->len; i++)
        json_builder_add_string_value(builder, departures->pdata[i]);
    json_builder_end_array(builder);
    json_builder_end_object(builder);
    g_autofree char *text = iso_json_to_text(builder);
    iso_cli_print(text);
}

static void print_lines(const IsoFormat *format, const GPtrArray *departures)
{
    g_autoptr(GString) text = g_string_new(NULL);
    for (guint i = 0; i < departures->len; i++)
        g_string_append_printf(text, "%s\n", (const char *)departures->pdata[i]);
    if (departures->len == 0)
        g_string_append_printf(text, _("No departures from %s were found.\n"), format->name);
    iso_cli_print(text->str);
}

static gboolean run(const IsoCall *call, GError **error)
{
    g_autoptr(IsoInput) input = iso_input_open(call->operands[0], error);
    const IsoFormat *format = input ? iso_formats_probe(input, NULL, error) : NULL;
    if (!format)
        return FALSE;

    g_autoptr(GPtrArray) departures = g_ptr_array_new_with_free_func(g_free);
    /* SCP-ECG's own check gives all that reading finds too, and with the place of each. */
    if (!g_str_equal(format->id, "scp"))
        add_warnings(input, call, departures);
    g_autoptr(GError) failure = NULL;
    if (format->validate && !format->validate(input, departures, &failure) && departures->len == 0)
        g_ptr_array_add(departures, g_strdup(failure->message));

    (call->json ? print_json : print_lines)(format, departures);
    g_autofree char *name = g_filename_display_name(call->operands[0]);
    return departures->len == 0 || iso_fail(error, ISO_ERROR_DAMAGED,
                                            ngettext("%s: %u departure from %s.",
                                                     "%s: %u departures from %s.", departures->len),
                                            name, departures->len, format->name);
}

const IsoCliCommand iso_command_validate = {
    .name = "validate",
    .operands = "FILE",
    .summary = N_("List a file’s departures from its format’s standard"),
    .min_operands = 1,
    .max_operands = 1,
    .shared = ISO_TAKES_INPUT | ISO_TAKES_JSON,
    .run = run,
};
