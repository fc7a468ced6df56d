/* A recording may become several files whose names only its writer knows. So each is written to a
 * folder of its own and moved into place only if no name is that of an input or another output. */
#include "cli/files/batch.h"

#include <errno.h>
#include <glib/gi18n.h>
#include <glib/gstdio.h>

#include "base/error.h"
#include "base/text.h"
#include "cli/files/batch-plan.h"

typedef struct {
    const IsoCall *call;
    const char *folder;
    const char *ending;
    IsoBatchPlan *plan;
    GPtrArray *targets; /* a path for each source */
    GMutex lock;        /* over the plan, `names` and the output streams */
    GHashTable *names;  /* of targets, in lower case, as some file systems ignore case */
} Batch;

static gboolean is_protected(const Batch *batch, const char *path)
{
    g_autofree char *identity = iso_file_identity(path);
    return identity && g_hash_table_contains(batch->plan->inputs, identity);
}

/* For a.edf the first free one of a.scp, a_edf.scp, a_edf_2.scp and so on. */
static char *take_target(Batch *batch, const IsoBatchSource *source)
{
    g_autofree char *long_stem = g_path_get_basename(source->path);
    char *dot = strrchr(long_stem, '.');
    g_autofree char *stem =
        g_strndup(long_stem, dot ? (gsize)(dot - long_stem) : strlen(long_stem));

    if (dot)
        *dot = '_';
    for (guint attempt = 0;; attempt++) {
        g_autofree char *name =
            attempt < 2 ? g_strdup_printf("%s.%s", attempt ? long_stem : stem, batch->ending)
                        : g_strdup_printf("%s_%u.%s", long_stem, attempt, batch->ending);
        g_autofree char *target = g_build_filename(batch->folder, source->subfolder, name, NULL);
        if (g_hash_table_add(batch->names, g_ascii_strdown(target, -1)) &&
            !is_protected(batch, target))
            return g_steal_pointer(&target);
    }
}

static char *path_in(const char *folder, const char *other_path)
{
    g_autofree char *name = g_path_get_basename(other_path);
    return g_build_filename(folder, name, NULL);
}

static gboolean would_overwrite(const Batch *batch, const GPtrArray *staged, const char *folder)
{
    for (guint i = 0; i < staged->len; i++) {
        g_autofree char *path = path_in(folder, staged->pdata[i]);
        if (is_protected(batch, path))
            return TRUE;
    }
    return FALSE;
}

/* The file to open comes last, so that it never stands without the others. */
static gboolean move_into(Batch *batch, const GPtrArray *staged, const char *folder, GError **error)
{
    for (guint i = staged->len; i-- > 0;) {
        g_autofree char *path = path_in(folder, staged->pdata[i]);
        g_autofree char *identity = iso_file_identity(staged->pdata[i]);
        if (g_rename(staged->pdata[i], path) != 0)
            return iso_fail_errno(error, errno, path);
        if (identity)
            g_hash_table_add(batch->plan->inputs, g_steal_pointer(&identity));
    }
    return TRUE;
}

static void print_result(const IsoRecord *record, const IsoWriteOutcome *outcome,
                         const char *folder)
{
    g_autofree char *target = path_in(folder, outcome->paths->pdata[0]);
    g_autofree char *source_name = g_filename_display_name(record->path);
    g_autofree char *target_name = g_filename_display_name(target);
    g_autoptr(GString) row = g_string_new(NULL);

    for (guint i = 0; i < record->warnings->len; i++)
        iso_cli_warn(record->path, record->warnings->pdata[i]);
    for (guint i = 0; i < outcome->notes->len; i++)
        iso_cli_warn(target, outcome->notes->pdata[i]);
    iso_append_csv_text(row, source_name);
    g_string_append_c(row, ',');
    iso_append_csv_text(row, target_name);
    g_string_append_c(row, '\n');
    iso_cli_print(row->str);
}

static gboolean export_through(Batch *batch, gint64 index, const IsoRecord *record,
                               const char *stage, const IsoJob *job, GError **error)
{
    const IsoBatchSource *source = &g_array_index(batch->plan->sources, IsoBatchSource, index);
    g_autofree char *target = g_strdup(batch->targets->pdata[index]);
    g_autofree char *folder = g_path_get_dirname(target);

    for (;;) {
        g_autofree char *staged = path_in(stage, target);
        g_auto(IsoWriteOutcome) outcome;
        iso_write_outcome_init(&outcome);
        if (!iso_study_export(record, staged, &batch->call->export, &outcome, job, error))
            return FALSE;

        G_GNUC_UNUSED g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&batch->lock);
        if (would_overwrite(batch, outcome.paths, folder)) {
            g_free(target);
            target = take_target(batch, source);
            continue;
        }
        if (!move_into(batch, outcome.paths, folder, error))
            return FALSE;
        print_result(record, &outcome, folder);
        return TRUE;
    }
}

static void remove_stage(const char *stage)
{
    g_autoptr(GDir) listing = g_dir_open(stage, 0, NULL);

    for (const char *name; listing && (name = g_dir_read_name(listing));) {
        g_autofree char *path = g_build_filename(stage, name, NULL);
        g_unlink(path);
    }
    g_rmdir(stage);
}

static gboolean convert_source(Batch *batch, gint64 index, GError **error)
{
    const IsoCall *call = batch->call;
    const char *path = g_array_index(batch->plan->sources, IsoBatchSource, index).path;
    const IsoJob silent = {.cancellable = call->job ? call->job->cancellable : NULL};
    g_autoptr(IsoRecord) record = iso_call_open_quietly(call, path, &silent, error);
    if (!record)
        return FALSE;

    g_autofree char *folder = g_path_get_dirname(batch->targets->pdata[index]);
    g_autofree char *stage = g_build_filename(folder, ".converting-XXXXXX", NULL);
    if (g_mkdir_with_parents(folder, 0777) != 0 || !g_mkdtemp(stage))
        return iso_fail_errno(error, errno, folder);

    gboolean done = export_through(batch, index, record, stage, &silent, error);
    remove_stage(stage);
    if (!done && *error) {
        /* The message names the file where the user expects it. */
        g_autoptr(GString) message = g_string_new((*error)->message);
        g_string_replace(message, stage, folder, 0);
        g_free((*error)->message);
        (*error)->message = g_strdup(message->str);
    }
    return done;
}

static gboolean convert_or_report(gint64 index, gpointer data, GError **error)
{
    Batch *batch = data;
    g_autoptr(GError) failure = NULL;

    if (convert_source(batch, index, &failure))
        return TRUE;
    if (g_error_matches(failure, G_IO_ERROR, G_IO_ERROR_CANCELLED)) {
        g_propagate_error(error, g_steal_pointer(&failure));
        return FALSE;
    }
    g_mutex_lock(&batch->lock);
    iso_cli_warn(g_array_index(batch->plan->sources, IsoBatchSource, index).path, failure->message);
    batch->plan->failures++;
    g_mutex_unlock(&batch->lock);
    return TRUE;
}

gboolean iso_batch_convert(const IsoCall *call, const char *ending, gboolean recursive,
                           GError **error)
{
    const char *folder = call->operands[call->operand_count - 1];

    if (g_file_test(folder, G_FILE_TEST_IS_REGULAR))
        return iso_cli_wrong_call(error, _("With --format, the last name must be a folder."));

    g_autoptr(IsoBatchPlan) plan = iso_batch_plan_new(call, recursive, error);
    if (!plan)
        return FALSE;
    if (plan->sources->len == 0)
        return iso_fail(error, ISO_ERROR_UNAVAILABLE, _("There is no recording to convert."));

    g_autoptr(GPtrArray) targets = g_ptr_array_new_with_free_func(g_free);
    g_autoptr(GHashTable) names = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    Batch batch = {call, folder, ending, plan, targets, .names = names};

    /* Before the threads start, so that the names do not depend on their timing. */
    for (guint i = 0; i < plan->sources->len; i++)
        g_ptr_array_add(targets,
                        take_target(&batch, &g_array_index(plan->sources, IsoBatchSource, i)));

    iso_cli_print("input,output\n");
    g_mutex_init(&batch.lock);
    gboolean done =
        iso_parallel_for(plan->sources->len, convert_or_report, &batch, call->job, error);
    g_mutex_clear(&batch.lock);
    if (done && plan->failures > 0)
        return iso_fail(error, ISO_ERROR_UNAVAILABLE,
                        ngettext("%u file could not be converted.",
                                 "%u files could not be converted.", plan->failures),
                        plan->failures);
    return done;
}
