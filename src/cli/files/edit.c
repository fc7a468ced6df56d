/* `edit` and `anonymize`: a copy of a recording with other patient data. */
#include <glib/gi18n.h>

#include "cli/command.h"
#include "record/history.h"

static char **set_options;

static const GOptionEntry edit_options[] = {
    /* Taken as file names are, so that UTF-8 also passes in the C locale. */
    {"set", 0, 0, G_OPTION_ARG_FILENAME_ARRAY, &set_options,
     N_("Set a patient field; no text clears it. Repeat it for each item of a list, or keep the "
        "list's items with KEY+=TEXT"),
     "KEY=TEXT"},
    G_OPTION_ENTRY_NULL,
};

static gboolean refuse_key(const char *key, GError **error)
{
    g_autoptr(GString) keys = g_string_new(NULL);

    for (IsoField field = 0; field < ISO_FIELD_COUNT; field++)
        g_string_append_printf(keys, "%s%s", field ? ", " : "", iso_field_info(field)->key);
    return iso_cli_wrong_call(error, _("There is no field “%s”. The fields are: %s"), key,
                              keys->str);
}

/* `assigned` tells which fields earlier assignments have set. */
static gboolean assign(IsoReview *review, const char *argument, gboolean *assigned, GError **error)
{
    g_autofree char *key = g_utf8_validate(argument, -1, NULL)
                               ? g_strdup(argument)
                               : g_locale_to_utf8(argument, -1, NULL, NULL, NULL);
    if (!key)
        return iso_cli_wrong_call(error, _("The text of --set is not valid UTF-8."));

    char *sign = strchr(key, '=');
    if (!sign)
        return iso_cli_wrong_call(error, _("--set takes KEY=TEXT, not “%s”."), key);
    const char *text = sign + 1;
    gboolean adds = sign > key && sign[-1] == '+';
    sign[adds ? -1 : 0] = '\0';

    IsoField field = iso_field_from_key(key);
    if (field == ISO_FIELD_COUNT)
        return refuse_key(key, error);
    gboolean is_list = iso_field_info(field)->type == ISO_VALUE_LIST;
    if (adds && !is_list)
        return iso_cli_wrong_call(error, _("The field “%s” is not a list."), key);

    const char *kept =
        is_list && (adds || assigned[field]) ? iso_patient_get(review->patient, field) : NULL;
    g_autofree char *value = kept ? g_strconcat(kept, "\n", text, NULL) : g_strdup(text);
    g_autoptr(GError) refusal = NULL;
    assigned[field] = TRUE;
    if (!iso_review_set_field(review, field, value, &refusal))
        return iso_cli_wrong_call(error, "%s: %s", key, refusal->message);
    return TRUE;
}

static gboolean is_confirmed(const IsoRecord *record)
{
    const IsoReport *report = iso_record_get_report(record);
    return report && report->status == ISO_REPORT_CONFIRMED;
}

static gboolean run_edit(const IsoCall *call, GError **error)
{
    g_auto(GStrv) arguments = g_steal_pointer(&set_options);
    const char *path = call->operands[0];

    if (!arguments)
        return iso_cli_wrong_call(error, _("Name a change with --set KEY=TEXT."));

    g_autoptr(IsoRecord) record = iso_call_open(call, path, error);
    if (!record)
        return FALSE;

    g_autoptr(IsoReview) review = iso_review_derive(record->review);
    gboolean assigned[ISO_FIELD_COUNT] = {FALSE};
    for (char **argument = arguments; *argument; argument++) {
        if (!assign(review, *argument, assigned, error))
            return FALSE;
    }

    g_autoptr(IsoHistory) history = iso_history_new(record);
    iso_history_commit(history, review, g_get_user_name(), _("Edit patient data"));
    const IsoRecord *edited = iso_history_get_record(history);

    g_autoptr(GPtrArray) conflicts = iso_patient_find_conflicts(iso_record_get_patient(edited));
    for (guint i = 0; i < conflicts->len; i++)
        iso_cli_warn(path, g_ptr_array_index(conflicts, i));
    if (is_confirmed(record) && !is_confirmed(edited))
        iso_cli_warn(call->output, _("The edit takes back the report's confirmation."));

    return iso_call_export(call, edited, call->output, &call->export, error);
}

static gboolean run_anonymize(const IsoCall *call, GError **error)
{
    g_autoptr(IsoRecord) record = iso_call_open(call, call->operands[0], error);
    if (!record)
        return FALSE;

    IsoExportOptions options = call->export;
    options.anonymise = TRUE;
    return iso_call_export(call, record, call->output, &options, error);
}

const IsoCliCommand iso_command_edit = {
    .name = "edit",
    .operands = "IN --set KEY=TEXT… -o OUT",
    .summary = N_("Write a recording with changed patient data"),
    .min_operands = 1,
    .max_operands = 1,
    .shared = ISO_TAKES_INPUT | ISO_TAKES_OUTPUT | ISO_TAKES_EXPORT,
    .options = edit_options,
    .run = run_edit,
};

const IsoCliCommand iso_command_anonymize = {
    .name = "anonymize",
    .operands = "IN -o OUT",
    .summary = N_("Write a recording without names, identifiers, dates and free text"),
    .min_operands = 1,
    .max_operands = 1,
    .shared = ISO_TAKES_INPUT | ISO_TAKES_OUTPUT | ISO_TAKES_EXPORT,
    .run = run_anonymize,
};
