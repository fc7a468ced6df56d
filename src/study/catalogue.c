#include "study/catalogue.h"

#include "base/error.h"
#include "study/review-file.h"
#include "study/study.h"

IsoCatalogueEntry *iso_catalogue_entry_new(const IsoRecord *record)
{
    g_autoptr(IsoReport) report = iso_study_get_report(record, NULL);
    IsoCatalogueEntry *entry = g_new0(IsoCatalogueEntry, 1);
    entry->path = g_strdup(record->path);
    entry->format = record->format;
    entry->patient = iso_patient_ref(record->review->patient);
    entry->status = report->status;
    entry->reviewed = record->review->log != NULL;
    return entry;
}

void iso_catalogue_entry_free(IsoCatalogueEntry *entry)
{
    if (!entry)
        return;
    iso_patient_unref(entry->patient);
    g_free(entry->problem);
    g_free(entry->path);
    g_free(entry);
}

static char *stem_of(const char *path)
{
    const char *dot = strrchr(path, '.');
    return dot && !strchr(dot, '/') ? g_strndup(path, dot - path) : g_strdup(path);
}

static gboolean is_header(const char *path)
{
    const char *dot = strrchr(path, '.');
    return dot && g_ascii_strcasecmp(dot, ".hea") == 0;
}

/* Headers go first, because they name the other files of their record. */
static int compare_paths(gconstpointer a, gconstpointer b)
{
    const char *left = *(const char *const *)a;
    const char *right = *(const char *const *)b;
    int order = is_header(right) - is_header(left);
    return order ? order : strverscmp(left, right);
}

gboolean iso_catalogue_skips_name(const char *name)
{
    /* PhysioNet's list of record numbers would pass for a column of values. */
    return name[0] == '.' || g_str_has_suffix(name, ISO_REVIEW_ENDING) ||
           strstr(name, ISO_REVIEW_ENDING ".") || g_str_equal(name, "RECORDS");
}

static GPtrArray *list_paths(const char *folder, GError **error)
{
    g_autoptr(GDir) listing = g_dir_open(folder, 0, error);
    if (!listing)
        return NULL;
    GPtrArray *paths = g_ptr_array_new_with_free_func(g_free);
    for (const char *name; (name = g_dir_read_name(listing));)
        if (!iso_catalogue_skips_name(name))
            g_ptr_array_add(paths, g_build_filename(folder, name, NULL));
    g_ptr_array_sort(paths, compare_paths);
    return paths;
}

typedef struct {
    GHashTable *main_paths;   /* of the records described so far */
    GHashTable *parts;        /* their other files */
    GHashTable *header_stems; /* of the WFDB headers, whose companions share them */
} Scan;

static IsoCatalogueEntry *describe(Scan *scan, const char *path)
{
    if (g_hash_table_contains(scan->main_paths, path) || g_hash_table_contains(scan->parts, path))
        return NULL;
    g_autofree char *stem = stem_of(path);
    g_autoptr(IsoInput) input = iso_input_open(path, NULL);
    IsoProbe certainty = ISO_PROBE_NO;
    const IsoFormat *format = input ? iso_formats_probe(input, &certainty, NULL) : NULL;
    if (!format ||
        (certainty < ISO_PROBE_CERTAIN && g_hash_table_contains(scan->header_stems, stem)))
        return NULL;
    if (is_header(path))
        g_hash_table_add(scan->header_stems, g_steal_pointer(&stem));

    g_autoptr(GError) error = NULL;
    g_autoptr(IsoRecord) record =
        iso_study_open(path, &(IsoReadOptions){.summary_only = TRUE}, NULL, &error);
    if (record) {
        gboolean listed = !g_hash_table_add(scan->main_paths, g_strdup(record->path));
        for (guint i = 0; i < record->files->len; i++)
            if (!g_str_equal(record->files->pdata[i], record->path))
                g_hash_table_add(scan->parts, g_strdup(record->files->pdata[i]));
        return listed ? NULL : iso_catalogue_entry_new(record);
    }
    gboolean needs_rate = g_error_matches(error, ISO_ERROR, ISO_ERROR_NEEDS_RATE);
    if (certainty == ISO_PROBE_WEAK && !needs_rate)
        return NULL;
    IsoCatalogueEntry *entry = g_new0(IsoCatalogueEntry, 1);
    entry->path = g_strdup(path);
    entry->format = format->name;
    entry->patient = iso_patient_new();
    entry->problem = needs_rate ? NULL : g_strdup(error->message);
    return entry;
}

/* Empties `held`, and passes on those that no other record has claimed since. */
static void pass_on(const Scan *scan, GPtrArray *held, IsoCatalogueFunc found, gpointer data)
{
    for (guint i = 0; i < held->len; i++) {
        const IsoCatalogueEntry *entry = held->pdata[i];
        if (!g_hash_table_contains(scan->parts, entry->path))
            found(g_steal_pointer(&held->pdata[i]), data);
    }
    g_ptr_array_set_size(held, 0);
}

static GHashTable *new_path_set(void)
{
    return g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
}

gboolean iso_catalogue_scan(const char *folder, IsoCatalogueFunc found, gpointer data,
                            const IsoJob *job, GError **error)
{
    g_autoptr(GPtrArray) paths = list_paths(folder, error);
    if (!paths)
        return FALSE;
    g_autoptr(GHashTable) main_paths = new_path_set();
    g_autoptr(GHashTable) parts = new_path_set();
    g_autoptr(GHashTable) stems = new_path_set();
    g_autoptr(GPtrArray) held =
        g_ptr_array_new_with_free_func((GDestroyNotify)iso_catalogue_entry_free);
    Scan scan = {main_paths, parts, stems};
    for (guint i = 0; i < paths->len; i++) {
        if (!iso_job_step(job, (double)i / paths->len, error))
            return FALSE;
        IsoCatalogueEntry *entry = describe(&scan, paths->pdata[i]);
        if (entry)
            g_ptr_array_add(held, entry);
        /* Until the last header is read, any of them may prove to be another's segment. */
        if (i + 1 == paths->len || !is_header(paths->pdata[i + 1]))
            pass_on(&scan, held, found, data);
    }
    return TRUE;
}
