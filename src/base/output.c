#include "base/output.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/error.h"

#define BUFFER_BYTES (256 * 1024)

struct IsoOutput {
    char *path;   /* as the user named it */
    char *target; /* with links resolved, so that a link stays a link */
    char *folder;
    char *temporary; /* NULL while the file has no name, and once committed */
    int fd;
    int failure; /* errno of the first failed call */
    GByteArray *buffer;
};

/* A rename would replace a write-protected file or a device without a word. */
static int check_replaceable(const char *target, const struct stat *status)
{
    if (S_ISDIR(status->st_mode))
        return EISDIR;
    if (!S_ISREG(status->st_mode))
        return ENOTSUP;
    return access(target, W_OK) == 0 ? 0 : errno;
}

static char *descriptor_path(int fd)
{
    return g_strdup_printf("/proc/self/fd/%d", fd);
}

/* A file without a name leaves no patient data behind when the program is killed. */
static int open_unnamed(const char *folder, mode_t mode)
{
    int fd = open(folder, O_TMPFILE | O_RDWR | O_CLOEXEC, mode);
    g_autofree char *path = descriptor_path(fd);
    if (fd < 0 || access(path, F_OK) == 0)
        return fd;
    close(fd);
    return -1;
}

/* Sets errno on failure. */
static gboolean open_temporary(IsoOutput *output, mode_t mode)
{
    output->fd = open_unnamed(output->folder, mode);
    if (output->fd >= 0)
        return TRUE;
    g_autofree char *name = g_build_filename(output->folder, ".isoline-XXXXXX", NULL);
    output->fd = g_mkstemp_full(name, O_RDWR | O_CLOEXEC, (int)mode);
    if (output->fd >= 0)
        output->temporary = g_steal_pointer(&name);
    return output->fd >= 0;
}

/* The errno of a failure, else 0. */
static int give_name(IsoOutput *output)
{
    g_autofree char *unnamed = descriptor_path(output->fd);
    while (!output->temporary) {
        g_autofree char *name = g_strdup_printf("%s/.isoline-%08x", output->folder, g_random_int());
        if (linkat(AT_FDCWD, unnamed, AT_FDCWD, name, AT_SYMLINK_FOLLOW) == 0)
            output->temporary = g_steal_pointer(&name);
        else if (errno != EEXIST)
            return errno;
    }
    return 0;
}

static IsoOutput *open_output(const char *path, gboolean private, GError **error)
{
    g_autoptr(IsoOutput) output = g_new0(IsoOutput, 1);
    output->fd = -1;
    output->path = g_strdup(path);
    char *resolved = realpath(path, NULL);
    output->target = g_strdup(resolved ? resolved : path);
    free(resolved);

    struct stat old;
    gboolean exists = stat(output->target, &old) == 0;
    int refusal = exists ? check_replaceable(output->target, &old) : 0;
    if (refusal) {
        iso_fail_errno(error, refusal, path);
        return NULL;
    }
    output->folder = g_path_get_dirname(output->target);
    if (!open_temporary(output, private || exists ? 0600 : 0666)) {
        iso_fail_errno(error, errno, path);
        return NULL;
    }
    if (exists && !private) {
        /* Where the group cannot be kept, its rights must not pass to another group. */
        gboolean same_group = fchown(output->fd, (uid_t)-1, old.st_gid) == 0;
        fchmod(output->fd, old.st_mode & (same_group ? 0777 : 0707));
    }
    output->buffer = g_byte_array_new();
    return g_steal_pointer(&output);
}

IsoOutput *iso_output_new(const char *path, GError **error)
{
    return open_output(path, FALSE, error);
}

IsoOutput *iso_output_new_private(const char *path, GError **error)
{
    return open_output(path, TRUE, error);
}

void iso_output_free(IsoOutput *output)
{
    if (!output)
        return;
    if (output->fd >= 0)
        close(output->fd);
    if (output->temporary)
        unlink(output->temporary);
    g_clear_pointer(&output->buffer, g_byte_array_unref);
    g_free(output->temporary);
    g_free(output->folder);
    g_free(output->target);
    g_free(output->path);
    g_free(output);
}

static void write_through(IsoOutput *output, const guint8 *bytes, gsize size)
{
    while (size > 0 && !output->failure) {
        gssize written = write(output->fd, bytes, size);
        if (written >= 0) {
            bytes += written;
            size -= written;
        } else if (errno != EINTR) {
            output->failure = errno;
        }
    }
}

static void flush(IsoOutput *output)
{
    write_through(output, output->buffer->data, output->buffer->len);
    g_byte_array_set_size(output->buffer, 0);
}

void iso_output_write(IsoOutput *output, const void *bytes, gsize size)
{
    g_return_if_fail(output->fd >= 0);
    if (output->buffer->len + size > BUFFER_BYTES)
        flush(output);
    if (size > BUFFER_BYTES)
        write_through(output, bytes, size);
    else if (size > 0)
        g_byte_array_append(output->buffer, bytes, size);
}

void iso_output_write_text(IsoOutput *output, const char *text)
{
    iso_output_write(output, text, strlen(text));
}

gboolean iso_output_has_failed(const IsoOutput *output)
{
    return output->failure != 0;
}

int iso_output_get_fd(const IsoOutput *output)
{
    return output->fd;
}

gboolean iso_output_close(IsoOutput *output, GError **error)
{
    if (output->fd >= 0) {
        flush(output);
        g_clear_pointer(&output->buffer, g_byte_array_unref);
        /* EINVAL: the file system has nothing to synchronise. */
        if (!output->failure && fsync(output->fd) != 0 && errno != EINVAL)
            output->failure = errno;
        if (!output->failure)
            output->failure = give_name(output);
        if (close(output->fd) != 0 && !output->failure)
            output->failure = errno;
        output->fd = -1;
    }
    return !output->failure || iso_fail_errno(error, output->failure, output->path);
}

/* Until this is done, a power cut can undo the rename. Not every file system offers it. */
static void synchronise_folder(const char *folder)
{
    int fd = open(folder, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    if (fd < 0)
        return;
    fsync(fd);
    close(fd);
}

gboolean iso_output_commit(IsoOutput *output, GError **error)
{
    if (!iso_output_close(output, error))
        return FALSE;
    if (rename(output->temporary, output->target) != 0)
        return iso_fail_errno(error, errno, output->path);
    g_clear_pointer(&output->temporary, g_free);
    synchronise_folder(output->folder);
    return TRUE;
}

gboolean iso_output_commit_all(IsoOutput *const *outputs, gsize count, GError **error)
{
    for (gsize i = 0; i < count; i++)
        if (!iso_output_close(outputs[i], error))
            return FALSE;
    for (gsize i = 0; i < count; i++)
        if (!iso_output_commit(outputs[i], error))
            return FALSE;
    return TRUE;
}

gboolean iso_write_file(const char *path, const void *bytes, gsize size, GError **error)
{
    g_autoptr(IsoOutput) output = iso_output_new(path, error);
    if (!output)
        return FALSE;
    iso_output_write(output, bytes, size);
    return iso_output_commit(output, error);
}
