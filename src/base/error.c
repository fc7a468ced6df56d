#include "base/error.h"

#include <gio/gio.h>

G_DEFINE_QUARK(iso_error, iso_error)

gboolean iso_fail(GError **error, IsoError code, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *message = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    /* Messages quote paths and file content, which may be any bytes. */
    g_autofree char *valid = g_utf8_make_valid(message, -1);
    g_set_error_literal(error, ISO_ERROR, code, valid);
    return FALSE;
}

gboolean iso_fail_errno(GError **error, int saved_errno, const char *path)
{
    g_autofree char *name = g_filename_display_name(path);
    g_set_error(error, G_IO_ERROR, g_io_error_from_errno(saved_errno), "%s: %s", name,
                g_strerror(saved_errno));
    return FALSE;
}
