#include "study/kept.h"

#include <glib/gstdio.h>

char *iso_kept_path_beside(const char *recording)
{
    return g_strconcat(recording, ISO_REVIEW_ENDING, NULL);
}

char *iso_kept_own_folder(void)
{
    return g_build_filename(g_get_user_data_dir(), "isoline", "reviews", NULL);
}

char *iso_kept_own_path(const char *fingerprint)
{
    g_autofree char *folder = iso_kept_own_folder();
    return g_strconcat(folder, "/", fingerprint, ISO_REVIEW_ENDING, NULL);
}

/* -1 if there is no such file. */
static double modified_s(const char *path)
{
    GStatBuf status;
    return g_stat(path, &status) == 0 ? status.st_mtim.tv_sec + status.st_mtim.tv_nsec / 1e9 : -1;
}

gboolean iso_kept_may_exist(const char *recording)
{
    g_autofree char *beside = iso_kept_path_beside(recording);
    g_autofree char *folder = iso_kept_own_folder();
    return modified_s(beside) >= 0 || modified_s(folder) >= 0;
}

/* The newer of the two places; NULL if neither holds a review. */
static char *find_review(const char *recording, const char *fingerprint)
{
    g_autofree char *beside = iso_kept_path_beside(recording);
    g_autofree char *own = iso_kept_own_path(fingerprint);
    if (modified_s(own) > modified_s(beside))
        return g_steal_pointer(&own);
    return modified_s(beside) >= 0 ? g_steal_pointer(&beside) : NULL;
}

void iso_kept_clear(IsoKept *kept)
{
    g_clear_pointer(&kept->fingerprint, g_free);
    g_clear_pointer(&kept->file, iso_review_file_free);
    g_clear_error(&kept->error);
}

void iso_kept_look_up(IsoKept *kept, const char *recording, char *fingerprint)
{
    iso_kept_clear(kept);
    kept->fingerprint = fingerprint;
    g_autofree char *path = fingerprint ? find_review(recording, fingerprint) : NULL;
    if (path)
        kept->file = iso_review_file_load(path, &kept->error);
}

const IsoReviewKey *iso_kept_get_matching_key(const IsoKept *kept)
{
    const IsoReviewKey *key = kept->file ? iso_review_file_get_key(kept->file) : NULL;
    return key && g_str_equal(key->fingerprint, kept->fingerprint) ? key : NULL;
}
