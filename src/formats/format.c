#include "formats/format.h"

#include <glib/gi18n.h>

#include "base/error.h"
#include "formats/registry.h"

#define DECLARE(name) extern const IsoFormat iso_format_##name;
#define ADDRESS(name) &iso_format_##name,

ISO_REGISTRY(DECLARE)
static const IsoFormat *const FORMATS[] = {ISO_REGISTRY(ADDRESS) NULL};

void iso_write_outcome_init(IsoWriteOutcome *outcome)
{
    *outcome = (IsoWriteOutcome){
        .paths = g_ptr_array_new_with_free_func(g_free),
        .notes = g_ptr_array_new_with_free_func(g_free),
    };
}

void iso_write_outcome_clear(IsoWriteOutcome *outcome)
{
    g_clear_pointer(&outcome->paths, g_ptr_array_unref);
    g_clear_pointer(&outcome->notes, g_ptr_array_unref);
}

void iso_write_outcome_note(IsoWriteOutcome *outcome, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *text = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    g_autofree char *note = g_utf8_make_valid(text, -1);
    if (!g_ptr_array_find_with_equal_func(outcome->notes, note, g_str_equal, NULL))
        g_ptr_array_add(outcome->notes, g_steal_pointer(&note));
}

const IsoFormat *iso_formats_probe(IsoInput *input, IsoProbe *certainty, GError **error)
{
    guint8 head[ISO_PROBE_BYTES];
    gsize size = MIN(iso_input_get_size(input), ISO_PROBE_BYTES);
    if (!iso_input_read(input, 0, head, size, error))
        return NULL;
    const IsoFormat *best = NULL;
    IsoProbe surest = ISO_PROBE_NO;
    for (const IsoFormat *const *each = FORMATS; *each && surest < ISO_PROBE_CERTAIN; each++) {
        IsoProbe answer = (*each)->probe ? (*each)->probe(input, head, size) : ISO_PROBE_NO;
        if (answer > surest) {
            surest = answer;
            best = *each;
        }
    }
    if (certainty)
        *certainty = surest;
    if (!best)
        iso_fail(error, ISO_ERROR_UNRECOGNISED,
                 size == 0 ? _("%s: The file is empty.")
                           : _("%s: The content is not an ECG format that Isoline knows."),
                 iso_input_get_path(input));
    return best;
}

const IsoFormat *iso_formats_find_writer(const char *path, GError **error)
{
    const char *dot = strrchr(path, '.');
    g_autoptr(GString) known = g_string_new(NULL);
    for (const IsoFormat *const *each = FORMATS; *each; each++) {
        const char *const *ending = (*each)->write ? (*each)->endings : NULL;
        for (; ending && *ending; ending++) {
            if (dot && g_ascii_strcasecmp(dot + 1, *ending) == 0)
                return *each;
            g_string_append_printf(known, " .%s", *ending);
        }
    }
    iso_fail(error, ISO_ERROR_UNSUPPORTED, _("%s: The name must end in one of:%s"), path,
             known->str);
    return NULL;
}

static void name_file(GError **error, const char *path)
{
    g_autofree char *name = g_filename_display_name(path);
    g_autofree char *prefix = g_strconcat(name, ": ", NULL);
    if (error && *error && !g_str_has_prefix((*error)->message, prefix))
        g_prefix_error_literal(error, prefix);
}

IsoRecord *iso_formats_read(IsoInput *input, const IsoReadOptions *options, const IsoJob *job,
                            GError **error)
{
    const IsoFormat *format = iso_formats_probe(input, NULL, error);
    if (!format)
        return NULL;
    const IsoReadOptions defaults = {0};
    g_autoptr(IsoRecord) record = format->read(input, options ? options : &defaults, job, error);
    if (!record || !iso_record_finish(record, error)) {
        name_file(error, iso_input_get_path(input));
        return NULL;
    }
    if (!record->path)
        record->path = g_strdup(iso_input_get_path(input));
    if (record->files->len == 0)
        g_ptr_array_add(record->files, g_strdup(record->path));
    return g_steal_pointer(&record);
}

IsoRecord *iso_formats_open(const char *path, const IsoReadOptions *options, const IsoJob *job,
                            GError **error)
{
    g_autoptr(IsoInput) input = iso_input_open(path, error);
    return input ? iso_formats_read(input, options, job, error) : NULL;
}

gboolean iso_formats_write(const IsoRecord *record, const char *path,
                           const IsoWriteOptions *options, IsoWriteOutcome *outcome,
                           const IsoJob *job, GError **error)
{
    const IsoFormat *format = iso_formats_find_writer(path, error);
    if (!format)
        return FALSE;
    const IsoWriteOptions defaults = {0};
    g_auto(IsoWriteOutcome) unwanted = {0};
    if (!outcome)
        outcome = &unwanted;
    if (!outcome->paths)
        iso_write_outcome_init(outcome);
    if (format->write(record, path, options ? options : &defaults, outcome, job, error))
        return TRUE;
    name_file(error, path);
    return FALSE;
}
