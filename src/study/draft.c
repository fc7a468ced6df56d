#include "study/draft.h"

#include <errno.h>
#include <fcntl.h>
#include <glib/gstdio.h>
#include <sys/file.h>

#include "base/error.h"
#include "base/output.h"

#define LOCK_ENDING ".lock"

struct IsoDraft {
    char *fingerprint;
    char *uri;
    IsoReadOptions read;
    char *path;
    char *lock_path;
    int lock_fd;

    GMutex mutex;
    guint turns_given;
    guint turn_done;
};

static char *draft_folder(void)
{
    return g_build_filename(g_get_user_state_dir(), "isoline", "drafts", NULL);
}

IsoDraft *iso_draft_new(const IsoReviewKey *key, const char *recording, GError **error)
{
    g_autofree char *folder = draft_folder();
    g_autofree char *absolute = g_canonicalize_filename(recording, NULL);
    g_autoptr(IsoDraft) draft = g_atomic_rc_box_new0(IsoDraft);
    g_mutex_init(&draft->mutex);
    draft->fingerprint = g_strdup(key->fingerprint);
    draft->uri = g_filename_to_uri(absolute, NULL, NULL);
    draft->read = key->read;
    draft->path = g_strdup_printf("%s/%s-%" G_GINT64_FORMAT "-%08x" ISO_REVIEW_ENDING, folder,
                                  key->fingerprint, g_get_real_time(), g_random_int());
    draft->lock_path = g_strconcat(draft->path, LOCK_ENDING, NULL);
    draft->lock_fd = g_mkdir_with_parents(folder, 0700) == 0
                         ? open(draft->lock_path, O_RDWR | O_CREAT | O_CLOEXEC, 0600)
                         : -1;
    if (draft->lock_fd < 0 || flock(draft->lock_fd, LOCK_EX) != 0) {
        iso_fail_errno(error, errno, folder);
        return NULL;
    }
    return g_steal_pointer(&draft);
}

IsoDraft *iso_draft_ref(IsoDraft *draft)
{
    return g_atomic_rc_box_acquire(draft);
}

static void clear_draft(gpointer data)
{
    IsoDraft *draft = data;
    if (draft->lock_fd >= 0) {
        g_unlink(draft->lock_path);
        close(draft->lock_fd);
    }
    g_mutex_clear(&draft->mutex);
    g_free(draft->lock_path);
    g_free(draft->path);
    g_free(draft->uri);
    g_free(draft->fingerprint);
}

void iso_draft_unref(IsoDraft *draft)
{
    g_atomic_rc_box_release_full(draft, clear_draft);
}

static gboolean is_held(const char *lock_path)
{
    int fd = open(lock_path, O_RDONLY | O_CLOEXEC);
    if (fd < 0)
        return FALSE;
    gboolean held = flock(fd, LOCK_SH | LOCK_NB) != 0;
    close(fd);
    return held;
}

static GPtrArray *list_files(const char *fingerprint, const char *ending)
{
    GPtrArray *paths = g_ptr_array_new_with_free_func(g_free);
    g_autofree char *folder = draft_folder();
    g_autoptr(GDir) listing = g_dir_open(folder, 0, NULL);
    for (const char *name; listing && (name = g_dir_read_name(listing));)
        if (g_str_has_suffix(name, ending) && (!fingerprint || g_str_has_prefix(name, fingerprint)))
            g_ptr_array_add(paths, g_build_filename(folder, name, NULL));
    return paths;
}

gboolean iso_draft_is_open_elsewhere(const IsoDraft *draft)
{
    g_autoptr(GPtrArray) locks = list_files(draft->fingerprint, LOCK_ENDING);
    gboolean elsewhere = FALSE;
    for (guint i = 0; i < locks->len; i++) {
        if (!is_held(locks->pdata[i]))
            g_unlink(locks->pdata[i]);
        else if (!g_str_equal(locks->pdata[i], draft->lock_path))
            elsewhere = TRUE;
    }
    return elsewhere;
}

guint iso_draft_take_turn(IsoDraft *draft)
{
    return g_atomic_int_add(&draft->turns_given, 1) + 1;
}

gboolean iso_draft_write(IsoDraft *draft, guint turn, const IsoRecord *record, GError **error)
{
    const IsoReviewKey key = {draft->fingerprint, draft->read, draft->uri};
    g_autofree char *text = iso_review_to_text(record, &key);
    g_autoptr(IsoOutput) output = iso_output_new_private(draft->path, error);
    if (!output)
        return FALSE;
    iso_output_write_text(output, text);
    if (!iso_output_close(output, error))
        return FALSE;
    g_mutex_lock(&draft->mutex);
    gboolean done = turn < draft->turn_done || iso_output_commit(output, error);
    draft->turn_done = MAX(draft->turn_done, turn);
    g_mutex_unlock(&draft->mutex);
    return done;
}

void iso_draft_discard(IsoDraft *draft)
{
    g_mutex_lock(&draft->mutex);
    draft->turn_done = iso_draft_take_turn(draft);
    g_unlink(draft->path);
    g_mutex_unlock(&draft->mutex);
}

/* After the fingerprint, a draft's name holds the time of opening. */
static int compare_newest_first(gconstpointer a, gconstpointer b)
{
    const char *left = strrchr(*(const char *const *)a, '/');
    const char *right = strrchr(*(const char *const *)b, '/');
    return g_strcmp0(strchr(right, '-'), strchr(left, '-'));
}

GPtrArray *iso_drafts_list_left(const char *fingerprint)
{
    GPtrArray *paths = list_files(fingerprint, ISO_REVIEW_ENDING);
    for (guint i = paths->len; i-- > 0;) {
        g_autofree char *lock_path = g_strconcat(paths->pdata[i], LOCK_ENDING, NULL);
        if (is_held(lock_path))
            g_ptr_array_remove_index_fast(paths, i);
    }
    g_ptr_array_sort(paths, compare_newest_first);
    return paths;
}

void iso_drafts_remove(const char *path)
{
    g_autofree char *lock_path = g_strconcat(path, LOCK_ENDING, NULL);
    g_unlink(path);
    g_unlink(lock_path);
}
