#include "cli/files/batch-plan.h"

#include <glib/gi18n.h>
#include <glib/gstdio.h>

#include "base/error.h"
#include "base/text.h"
#include "study/catalogue.h"
#include "study/review-file.h"

typedef struct {
    char *path;
    char *subfolder;
    gboolean named;  /* by the user, rather than found in a folder */
    char *main_path; /* of the recording that it opens as */
    GError *error;
} Candidate;

typedef struct {
    const IsoCall *call;
    gboolean recursive;
    GArray *candidates;
    GHashTable *folders; /* identities of those not to enter again */
    GMutex lock;
    GHashTable *parts; /* identities of files that belong to another file's recording */
} Search;

char *iso_file_identity(const char *path)
{
    GStatBuf status;

    if (g_stat(path, &status) != 0)
        return NULL;
    return g_strdup_printf("%llx:%llx", (unsigned long long)status.st_dev,
                           (unsigned long long)status.st_ino);
}

static GHashTable *new_file_set(void)
{
    return g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
}

/* Whether the file exists and is new to the set. */
static gboolean add_file(GHashTable *set, const char *path)
{
    char *identity = iso_file_identity(path);
    return identity && g_hash_table_add(set, identity);
}

static gboolean has_file(GHashTable *set, const char *path)
{
    g_autofree char *identity = iso_file_identity(path);
    return identity && g_hash_table_contains(set, identity);
}

static void clear_candidate(gpointer data)
{
    Candidate *candidate = data;
    g_free(candidate->path);
    g_free(candidate->subfolder);
    g_free(candidate->main_path);
    g_clear_error(&candidate->error);
}

static void clear_source(gpointer data)
{
    IsoBatchSource *source = data;
    g_free(source->path);
    g_free(source->subfolder);
}

static void add_candidate(Search *search, const char *path, const char *subfolder, gboolean named,
                          GError *error)
{
    Candidate candidate = {g_strdup(path), g_strdup(subfolder), named, .error = error};
    g_array_append_val(search->candidates, candidate);
}

static void add_folder(Search *search, const char *folder, const char *subfolder)
{
    GError *error = NULL;
    g_autoptr(GDir) listing = g_dir_open(folder, 0, &error);
    g_autoptr(GPtrArray) names = g_ptr_array_new_with_free_func(g_free);

    if (!listing) {
        add_candidate(search, folder, subfolder, TRUE, error);
        return;
    }
    for (const char *name; (name = g_dir_read_name(listing));) {
        if (!iso_catalogue_skips_name(name))
            g_ptr_array_add(names, g_strdup(name));
    }
    g_ptr_array_sort(names, iso_compare_strings);

    for (guint i = 0; i < names->len; i++) {
        g_autofree char *path = g_build_filename(folder, names->pdata[i], NULL);
        if (!g_file_test(path, G_FILE_TEST_IS_DIR)) {
            add_candidate(search, path, subfolder, FALSE, NULL);
        } else if (!search->recursive) {
            iso_cli_warn(path, _("Skipped: --recursive converts folders inside a folder."));
        } else if (add_file(search->folders, path)) {
            g_autofree char *below = g_build_filename(subfolder, names->pdata[i], NULL);
            add_folder(search, path, below);
        }
    }
}

static gboolean examine(gint64 index, gpointer data, GError **error)
{
    Search *search = data;
    Candidate *candidate = &g_array_index(search->candidates, Candidate, index);

    /* Without this, every member of a series would open the whole series. */
    g_mutex_lock(&search->lock);
    gboolean is_part = has_file(search->parts, candidate->path);
    g_mutex_unlock(&search->lock);
    if (is_part || candidate->error)
        return TRUE;

    g_autoptr(IsoRecord) record =
        iso_formats_open(candidate->path, &search->call->read, NULL, &candidate->error);
    if (!record)
        return TRUE;

    g_autofree char *main_identity = iso_file_identity(record->path);
    candidate->main_path = g_strdup(record->path);
    g_mutex_lock(&search->lock);
    for (guint i = 0; i < record->files->len; i++) {
        g_autofree char *identity = iso_file_identity(record->files->pdata[i]);
        if (identity && g_strcmp0(identity, main_identity) != 0)
            g_hash_table_add(search->parts, g_steal_pointer(&identity));
    }
    g_mutex_unlock(&search->lock);
    return TRUE;
}

static void report_failure(IsoBatchPlan *plan, const Candidate *candidate)
{
    if (!candidate->named && g_error_matches(candidate->error, ISO_ERROR, ISO_ERROR_UNRECOGNISED)) {
        iso_cli_warn(candidate->path, _("Skipped: this is not a recording."));
        return;
    }
    iso_cli_warn(NULL, candidate->error->message);
    plan->failures++;
}

static int compare_sources(gconstpointer a, gconstpointer b)
{
    return strcmp(((const IsoBatchSource *)a)->path, ((const IsoBatchSource *)b)->path);
}

static IsoBatchPlan *collect(const Search *search)
{
    IsoBatchPlan *plan = g_new0(IsoBatchPlan, 1);
    g_autoptr(GHashTable) chosen = new_file_set();
    GHashTableIter parts;

    plan->sources = g_array_new(FALSE, FALSE, sizeof(IsoBatchSource));
    g_array_set_clear_func(plan->sources, clear_source);
    plan->inputs = new_file_set();
    g_hash_table_iter_init(&parts, search->parts);
    for (gpointer identity; g_hash_table_iter_next(&parts, &identity, NULL);)
        g_hash_table_add(plan->inputs, g_strdup(identity));

    for (guint i = 0; i < search->candidates->len; i++) {
        const Candidate *candidate = &g_array_index(search->candidates, Candidate, i);
        const char *main_path = candidate->main_path;

        add_file(plan->inputs, candidate->path);
        if (candidate->error && !has_file(search->parts, candidate->path))
            report_failure(plan, candidate);
        if (main_path && !has_file(search->parts, main_path) && add_file(chosen, main_path)) {
            IsoBatchSource source = {g_strdup(main_path), g_strdup(candidate->subfolder)};
            g_array_append_val(plan->sources, source);
            add_file(plan->inputs, main_path);
        }
    }
    g_array_sort(plan->sources, compare_sources);
    return plan;
}

IsoBatchPlan *iso_batch_plan_new(const IsoCall *call, gboolean recursive, GError **error)
{
    g_autoptr(GArray) candidates = g_array_new(FALSE, FALSE, sizeof(Candidate));
    g_autoptr(GHashTable) folders = new_file_set();
    g_autoptr(GHashTable) parts = new_file_set();
    Search search = {call, recursive, candidates, folders, .parts = parts};

    g_array_set_clear_func(candidates, clear_candidate);
    for (int i = 0; i < call->operand_count; i++)
        add_file(folders, call->operands[i]);
    for (int i = 0; i < call->operand_count - 1; i++) {
        const char *path = call->operands[i];
        if (g_file_test(path, G_FILE_TEST_IS_DIR))
            add_folder(&search, path, "");
        else if (!g_str_has_suffix(path, ISO_REVIEW_ENDING))
            add_candidate(&search, path, "", TRUE, NULL);
    }

    g_mutex_init(&search.lock);
    gboolean done = iso_parallel_for(candidates->len, examine, &search, call->job, error);
    g_mutex_clear(&search.lock);
    return done ? collect(&search) : NULL;
}

void iso_batch_plan_free(IsoBatchPlan *plan)
{
    g_array_unref(plan->sources);
    g_hash_table_unref(plan->inputs);
    g_free(plan);
}
