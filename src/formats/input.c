#include "formats/input.h"

#include <errno.h>
#include <fcntl.h>
#include <glib/gi18n.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/error.h"
#include "base/text.h"
#include "formats/listing.h"

struct IsoInput {
    char *path;
    gint64 size;
    /* On disk. The descriptor keeps the opened content, even once the name leads elsewhere. */
    int fd;
    struct timespec modified;
    /* In memory. */
    GBytes *bytes;
    GHashTable *siblings;
};

/* A long series of files needs more descriptors than the usual soft limit of 1024. */
static gboolean raise_descriptor_limit(void)
{
    struct rlimit limit;
    if (getrlimit(RLIMIT_NOFILE, &limit) != 0 || limit.rlim_cur == limit.rlim_max)
        return FALSE;
    limit.rlim_cur = limit.rlim_max;
    return setrlimit(RLIMIT_NOFILE, &limit) == 0;
}

IsoInput *iso_input_open(const char *path, GError **error)
{
    /* Without O_NONBLOCK, opening a named pipe would wait for a writer. */
    const int flags = O_RDONLY | O_CLOEXEC | O_NONBLOCK;
    g_autoptr(IsoInput) input = g_atomic_rc_box_new0(IsoInput);
    input->path = g_strdup(path);
    input->fd = open(path, flags);
    if (input->fd < 0 && errno == EMFILE && raise_descriptor_limit())
        input->fd = open(path, flags);
    struct stat status;
    if (input->fd < 0 || fstat(input->fd, &status) != 0) {
        iso_fail_errno(error, errno, path);
        return NULL;
    }
    if (!S_ISREG(status.st_mode)) {
        iso_fail(error, ISO_ERROR_UNRECOGNISED,
                 S_ISDIR(status.st_mode) ? _("%s: This is a folder, not a file.")
                                         : _("%s: This is not a regular file."),
                 path);
        return NULL;
    }
    input->size = status.st_size;
    input->modified = status.st_mtim;
    return g_steal_pointer(&input);
}

IsoInput *iso_input_new_for_bytes(const char *name, GBytes *bytes, GHashTable *siblings)
{
    IsoInput *input = g_atomic_rc_box_new0(IsoInput);
    input->path = g_strdup(name);
    input->size = (gint64)g_bytes_get_size(bytes);
    input->fd = -1;
    input->bytes = g_bytes_ref(bytes);
    input->siblings = siblings ? g_hash_table_ref(siblings) : NULL;
    return input;
}

IsoInput *iso_input_ref(IsoInput *input)
{
    return g_atomic_rc_box_acquire(input);
}

static void clear_input(gpointer data)
{
    IsoInput *input = data;
    if (input->fd >= 0)
        close(input->fd);
    g_clear_pointer(&input->bytes, g_bytes_unref);
    g_clear_pointer(&input->siblings, g_hash_table_unref);
    g_free(input->path);
}

void iso_input_unref(IsoInput *input)
{
    g_atomic_rc_box_release_full(input, clear_input);
}

const char *iso_input_get_path(const IsoInput *input)
{
    return input->path;
}

gint64 iso_input_get_size(const IsoInput *input)
{
    return input->size;
}

static gboolean read_from_disk(IsoInput *input, gint64 offset, guint8 *buffer, gsize size,
                               GError **error)
{
    while (size > 0) {
        gssize got = pread(input->fd, buffer, size, offset);
        if (got < 0 && errno == EINTR)
            continue;
        if (got < 0)
            return iso_fail_errno(error, errno, input->path);
        if (got == 0)
            break;
        buffer += got;
        offset += got;
        size -= got;
    }
    struct stat status;
    if (fstat(input->fd, &status) != 0)
        return iso_fail_errno(error, errno, input->path);
    if (size > 0 || status.st_size != input->size ||
        status.st_mtim.tv_sec != input->modified.tv_sec ||
        status.st_mtim.tv_nsec != input->modified.tv_nsec)
        return iso_fail(error, ISO_ERROR_CHANGED,
                        _("%s: The file was changed or cut short while it was open."), input->path);
    return TRUE;
}

gboolean iso_input_read(IsoInput *input, gint64 offset, void *buffer, gsize size, GError **error)
{
    if (offset < 0 || offset > input->size || size > (guint64)(input->size - offset))
        return iso_fail(error, ISO_ERROR_DAMAGED,
                        _("%s: The file ends at byte %lld, but data is expected at byte %lld."),
                        input->path, (long long)input->size, (long long)MAX(offset, input->size));
    if (size == 0)
        return TRUE;
    if (!input->bytes)
        return read_from_disk(input, offset, buffer, size, error);
    memcpy(buffer, (const guint8 *)g_bytes_get_data(input->bytes, NULL) + offset, size);
    return TRUE;
}

GBytes *iso_input_read_all(IsoInput *input, gint64 limit, GError **error)
{
    if (input->size > limit) {
        g_autofree char *size = g_format_size_full(input->size, G_FORMAT_SIZE_IEC_UNITS);
        g_autofree char *most = g_format_size_full(limit, G_FORMAT_SIZE_IEC_UNITS);
        iso_fail(error, ISO_ERROR_LIMIT, _("%s: The file has %s; the limit for its kind is %s."),
                 input->path, size, most);
        return NULL;
    }
    if (input->bytes)
        return g_bytes_ref(input->bytes);
    g_autofree void *data = g_malloc(MAX(input->size, 1));
    if (!iso_input_read(input, 0, data, input->size, error))
        return NULL;
    return g_bytes_new_take(g_steal_pointer(&data), input->size);
}

static GPtrArray *list_all_siblings(const IsoInput *input)
{
    if (!input->bytes) {
        g_autofree char *folder = g_path_get_dirname(input->path);
        return iso_list_folder(folder);
    }
    GPtrArray *names = g_ptr_array_new();
    g_autoptr(GList) keys = input->siblings ? g_hash_table_get_keys(input->siblings) : NULL;
    for (GList *key = keys; key; key = key->next)
        g_ptr_array_add(names, key->data);
    g_ptr_array_sort(names, iso_compare_strings);
    return names;
}

GPtrArray *iso_input_list_siblings(const IsoInput *input, const char *prefix)
{
    g_autoptr(GPtrArray) all = list_all_siblings(input);
    GPtrArray *names = g_ptr_array_new_with_free_func(g_free);
    for (guint i = 0; i < all->len; i++)
        if (g_str_has_prefix(all->pdata[i], prefix))
            g_ptr_array_add(names, g_strdup(all->pdata[i]));
    return names;
}

static IsoInput *open_exactly(const IsoInput *input, const char *name, GError **error)
{
    if (input->bytes) {
        GBytes *bytes = input->siblings ? g_hash_table_lookup(input->siblings, name) : NULL;
        if (!bytes)
            iso_fail_errno(error, ENOENT, name);
        return bytes ? iso_input_new_for_bytes(name, bytes, input->siblings) : NULL;
    }
    g_autofree char *folder = g_path_get_dirname(input->path);
    g_autofree char *path =
        strchr(input->path, '/') ? g_build_filename(folder, name, NULL) : g_strdup(name);
    return iso_input_open(path, error);
}

IsoInput *iso_input_open_sibling(const IsoInput *input, const char *name, GError **error)
{
    /* A file from elsewhere must not pull the user's other files into an export. */
    g_auto(GStrv) parts = g_strsplit(name, "/", -1);
    if (g_path_is_absolute(name) || g_strv_contains((const char *const *)parts, "..")) {
        iso_fail(error, ISO_ERROR_UNSUPPORTED, _("%s: “%s” lies outside the record's folder."),
                 input->path, name);
        return NULL;
    }
    g_autoptr(GError) first_error = NULL;
    IsoInput *sibling = open_exactly(input, name, &first_error);
    if (sibling)
        return sibling;
    g_autoptr(GPtrArray) names = list_all_siblings(input);
    for (guint i = 0; i < names->len; i++)
        if (g_ascii_strcasecmp(names->pdata[i], name) == 0)
            return open_exactly(input, names->pdata[i], error);
    g_propagate_error(error, g_steal_pointer(&first_error));
    return NULL;
}
