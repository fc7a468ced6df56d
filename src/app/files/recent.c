#include "app/files/recent.h"

#include "app/feature.h"

#define KEY "recent-files"
#define MOST_RECENT 6

GStrv iso_recent_list(void)
{
    g_autoptr(GVariant) value = g_settings_get_value(iso_settings(NULL), KEY);
    return g_variant_dup_bytestring_array(value, NULL);
}

void iso_recent_add(const char *path)
{
    g_auto(GStrv) old = iso_recent_list();
    const char *paths[MOST_RECENT] = {path};
    int count = 1;
    for (char **each = old; *each && count < MOST_RECENT; each++)
        if (!g_str_equal(*each, path))
            paths[count++] = *each;
    g_settings_set_value(iso_settings(NULL), KEY, g_variant_new_bytestring_array(paths, count));
}

void iso_recent_clear(void)
{
    g_settings_reset(iso_settings(NULL), KEY);
}
