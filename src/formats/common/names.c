#include "formats/common/names.h"

const char *iso_path_ending(const char *path)
{
    const char *dot = strrchr(path, '.');
    return dot && !strchr(dot, G_DIR_SEPARATOR) ? dot + 1 : "";
}

char *iso_path_stem(const char *path)
{
    char *stem = g_path_get_basename(path);
    char *dot = strrchr(stem, '.');
    if (dot)
        *dot = '\0';
    return stem;
}

gboolean iso_path_has_ending(const char *path, const char *const *endings)
{
    g_autofree char *ending = g_ascii_strdown(iso_path_ending(path), -1);
    return g_strv_contains(endings, ending);
}
