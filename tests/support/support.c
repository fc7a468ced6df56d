#include "support/support.h"

#include <ftw.h>
#include <stdio.h>

static char *scratch_folder;

static int remove_entry(const char *path, const struct stat *status, int type, struct FTW *walk)
{
    return remove(path);
}

static void remove_scratch_folder(void)
{
    nftw(scratch_folder, remove_entry, 16, FTW_DEPTH | FTW_PHYS);
    g_free(scratch_folder);
}

char *iso_test_path(const char *name)
{
    if (!scratch_folder) {
        scratch_folder = g_dir_make_tmp("isoline-test-XXXXXX", NULL);
        g_assert_nonnull(scratch_folder);
        atexit(remove_scratch_folder);
    }
    return g_build_filename(scratch_folder, name, NULL);
}

char *iso_test_corpus_path(const char *relative)
{
    const char *corpus = g_getenv("ISOLINE_CORPUS");
    if (corpus && *corpus)
        return g_build_filename(corpus, relative, NULL);
    g_test_skip("ISOLINE_CORPUS is not set");
    return NULL;
}

IsoChannel *iso_test_add_channel(IsoRecord *record, const char *name, double rate_hz,
                                 double uv_per_step, const gint32 *samples, gint64 length)
{
    IsoChannel *channel = iso_channel_new(name, rate_hz);
    iso_channel_set_scale(channel, uv_per_step, 0, "uV");
    iso_channel_take_samples(channel, g_memdup2(samples, length * sizeof *samples), length);
    iso_record_add_channel(record, channel);
    return channel;
}

void iso_test_finish(IsoRecord *record)
{
    g_autoptr(GError) error = NULL;
    iso_record_finish(record, &error);
    g_assert_no_error(error);
}

gboolean iso_test_any_contains(const GPtrArray *strings, const char *part)
{
    for (guint i = 0; i < strings->len; i++)
        if (strstr(strings->pdata[i], part))
            return TRUE;
    return FALSE;
}
