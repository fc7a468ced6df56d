#include "base/install.h"

#include <glib/gi18n.h>

char *iso_find_data_folder(const char *name, const char *in_build)
{
    g_autofree char *program = g_file_read_link("/proc/self/exe", NULL);
    if (!program)
        return NULL;
    g_autofree char *folder = g_path_get_dirname(program);
    g_autofree char *installed = g_build_filename(folder, "..", "share", name, NULL);
    if (g_file_test(installed, G_FILE_TEST_IS_DIR))
        return g_steal_pointer(&installed);
    g_autofree char *built = g_build_filename(folder, "..", "..", in_build, NULL);
    return g_file_test(built, G_FILE_TEST_IS_DIR) ? g_steal_pointer(&built) : NULL;
}

void iso_bind_translations(void)
{
    g_autofree char *folder = iso_find_data_folder("locale", "po");
    if (folder)
        bindtextdomain(GETTEXT_PACKAGE, folder);
    bind_textdomain_codeset(GETTEXT_PACKAGE, "UTF-8");
    textdomain(GETTEXT_PACKAGE);
}
