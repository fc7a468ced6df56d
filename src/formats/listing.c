#include "formats/listing.h"

#include <sys/stat.h>

#include "base/text.h"

/* FAT keeps times in steps of 2 s, within which a second change would not show. */
#define SETTLED_S 3
/* A network file system may tell of a change late or never. */
#define KEPT_US G_USEC_PER_SEC

static GMutex lock;
static struct {
    GPtrArray *names;
    struct stat folder;
    gint64 listed_us;
} last;

static GPtrArray *read_names(const char *folder)
{
    GPtrArray *names = g_ptr_array_new_with_free_func(g_free);
    g_autoptr(GDir) listing = g_dir_open(folder, 0, NULL);
    for (const char *name; listing && (name = g_dir_read_name(listing));)
        g_ptr_array_add(names, g_strdup(name));
    g_ptr_array_sort(names, iso_compare_strings);
    return names;
}

static gboolean last_still_holds(const struct stat *folder)
{
    return last.names && g_get_monotonic_time() - last.listed_us < KEPT_US &&
           last.folder.st_dev == folder->st_dev && last.folder.st_ino == folder->st_ino &&
           last.folder.st_mtime == folder->st_mtime && last.folder.st_ctime == folder->st_ctime;
}

GPtrArray *iso_list_folder(const char *folder)
{
    struct stat status;
    if (stat(folder, &status) != 0 ||
        g_get_real_time() / G_USEC_PER_SEC - status.st_ctime < SETTLED_S)
        return read_names(folder);
    G_GNUC_UNUSED g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&lock);
    if (!last_still_holds(&status)) {
        g_clear_pointer(&last.names, g_ptr_array_unref);
        last.names = read_names(folder);
        last.folder = status;
        last.listed_us = g_get_monotonic_time();
    }
    return g_ptr_array_ref(last.names);
}
