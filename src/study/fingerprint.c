#include "study/fingerprint.h"

#include "formats/input.h"

/* Long recordings are sampled, so that opening them takes no longer than opening short ones. */
#define MOST_FILES 16
#define BLOCKS 64
#define BLOCK_BYTES 16384

static gboolean add_file(GChecksum *checksum, const char *path, GError **error)
{
    g_autoptr(IsoInput) input = iso_input_open(path, error);
    if (!input)
        return FALSE;
    gint64 size = iso_input_get_size(input);
    guint64 size_bytes = GUINT64_TO_LE(size);
    g_checksum_update(checksum, (const guchar *)&size_bytes, sizeof size_bytes);

    gboolean whole = size <= BLOCKS * BLOCK_BYTES;
    guint8 block[BLOCK_BYTES];
    for (gint64 i = 0; i < BLOCKS && i * BLOCK_BYTES < size; i++) {
        gint64 offset = whole ? i * BLOCK_BYTES : i * (size - BLOCK_BYTES) / (BLOCKS - 1);
        gsize length = MIN(BLOCK_BYTES, size - offset);
        if (!iso_input_read(input, offset, block, length, error))
            return FALSE;
        g_checksum_update(checksum, block, (gssize)length);
    }
    return TRUE;
}

char *iso_fingerprint(const IsoRecord *record, GError **error)
{
    g_autoptr(GChecksum) checksum = g_checksum_new(G_CHECKSUM_SHA256);
    for (guint i = 0; i < MIN(record->files->len, MOST_FILES); i++)
        if (!add_file(checksum, record->files->pdata[i], error))
            return NULL;
    return g_strdup(g_checksum_get_string(checksum));
}

char *iso_fingerprint_file(const char *path, GError **error)
{
    g_autoptr(GChecksum) checksum = g_checksum_new(G_CHECKSUM_SHA256);
    return add_file(checksum, path, error) ? g_strdup(g_checksum_get_string(checksum)) : NULL;
}
