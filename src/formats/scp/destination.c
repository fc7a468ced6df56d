#include "formats/scp/destination.h"

#include <glib/gi18n.h>
#include <glib/gstdio.h>

#include "base/error.h"
#include "base/output.h"
#include "formats/scp/part-name.h"

struct IsoScpDestination {
    char *path;
    guint count;
    IsoOutput **outputs;
};

static gboolean read_tag(const char *path, IsoScpSeriesTag *tag)
{
    g_autoptr(IsoInput) input = iso_input_open(path, NULL);
    g_autoptr(IsoScpFile) file = input ? iso_scp_file_load(input, NULL) : NULL;
    return file && iso_scp_series_tag_read(file->tags, tag);
}

IsoScpDestination *iso_scp_destination_new(const char *path, guint count, GError **error)
{
    for (guint number = 2; number <= count; number++) {
        IsoScpSeriesTag tag;
        g_autofree char *part = iso_scp_part_path(path, number);
        if (g_file_test(part, G_FILE_TEST_EXISTS) && !read_tag(part, &tag)) {
            g_autofree char *name = g_filename_display_basename(part);
            iso_fail(error, ISO_ERROR_INVALID,
                     _("The series would replace %s, which is another file."), name);
            return NULL;
        }
    }
    IsoScpDestination *destination = g_new(IsoScpDestination, 1);
    *destination = (IsoScpDestination){g_strdup(path), count, g_new0(IsoOutput *, count)};
    return destination;
}

void iso_scp_destination_free(IsoScpDestination *destination)
{
    for (guint i = 0; i < destination->count; i++)
        g_clear_pointer(&destination->outputs[i], iso_output_free);
    g_free(destination->outputs);
    g_free(destination->path);
    g_free(destination);
}

static GArray *list_later_numbers(const IsoScpDestination *destination)
{
    g_autoptr(IsoInput) input = iso_input_open(destination->path, NULL);
    g_autofree char *name = g_path_get_basename(destination->path);
    return input ? iso_scp_list_part_numbers(input, name)
                 : g_array_new(FALSE, FALSE, sizeof(guint));
}

static gboolean is_in_series(const char *path, const guint8 *id)
{
    IsoScpSeriesTag tag;
    return read_tag(path, &tag) && memcmp(tag.id, id, sizeof tag.id) == 0;
}

static gboolean was_read(const IsoScpSeries *source, guint number)
{
    for (guint i = 0; i < iso_scp_series_count(source); i++) {
        if (iso_scp_series_get_part(source, i)->number == number)
            return TRUE;
    }
    return FALSE;
}

static gboolean names_later_part(const IsoScpSeries *source, const char *path)
{
    g_autofree char *name = g_path_get_basename(path);
    for (guint i = 1; i < iso_scp_series_count(source); i++) {
        if (g_str_equal(iso_scp_series_get_part(source, i)->name, name))
            return TRUE;
    }
    return FALSE;
}

gboolean iso_scp_destination_check_source(const IsoScpDestination *destination,
                                          const IsoScpSeries *source, GError **error)
{
    IsoScpSeriesTag own;
    if (!iso_scp_series_tag_read(iso_scp_series_get_first_file(source)->tags, &own) ||
        !is_in_series(destination->path, own.id))
        return TRUE;
    if (names_later_part(source, destination->path)) {
        g_autofree char *first = g_filename_display_name(iso_scp_series_get_part(source, 0)->name);
        return iso_fail(error, ISO_ERROR_INVALID,
                        _("This file is a part of %s, which would be left with a gap. Export to "
                          "that file, or under another name."),
                        first);
    }
    g_autoptr(GArray) numbers = list_later_numbers(destination);
    for (guint i = 0; i < numbers->len; i++) {
        guint number = g_array_index(numbers, guint, i);
        g_autofree char *part = iso_scp_part_path(destination->path, number);
        if (was_read(source, number) ||
            (number > destination->count && !is_in_series(part, own.id)))
            continue;
        g_autofree char *name = g_filename_display_basename(part);
        return iso_fail(
            error, ISO_ERROR_INVALID,
            _("%s was not read with its series and would be lost. Export under another name."),
            name);
    }
    return TRUE;
}

gboolean iso_scp_destination_write(IsoScpDestination *destination, guint index, GBytes *bytes,
                                   GError **error)
{
    g_autofree char *path = iso_scp_part_path(destination->path, index + 1);
    IsoOutput *output = destination->outputs[index] = iso_output_new(path, error);
    if (!output)
        return FALSE;
    iso_output_write(output, g_bytes_get_data(bytes, NULL), g_bytes_get_size(bytes));
    return iso_output_close(output, error);
}

/* They are the rest of the recording that was replaced, and may hold its patient's name. */
static void remove_stale_parts(const IsoScpDestination *destination, const guint8 *old_id,
                               IsoWriteOutcome *outcome)
{
    g_autoptr(GArray) numbers = list_later_numbers(destination);
    for (guint i = 0; i < numbers->len; i++) {
        guint number = g_array_index(numbers, guint, i);
        g_autofree char *part = iso_scp_part_path(destination->path, number);
        if (number > destination->count && is_in_series(part, old_id) && g_unlink(part) != 0)
            iso_write_outcome_note(
                outcome, _("Files of the series that was replaced could not be removed."));
    }
}

gboolean iso_scp_destination_commit(IsoScpDestination *destination, IsoWriteOutcome *outcome,
                                    GError **error)
{
    IsoScpSeriesTag old;
    gboolean replaces_series = read_tag(destination->path, &old) && old.number == 1;
    if (!iso_output_commit_all(destination->outputs, destination->count, error))
        return FALSE;
    if (replaces_series)
        remove_stale_parts(destination, old.id, outcome);
    return TRUE;
}
