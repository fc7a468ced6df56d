#include "live/journal.h"

#include <errno.h>
#include <fcntl.h>
#include <gio/gio.h>
#include <unistd.h>

#include "base/error.h"
#include "formats/stream/description.h"

#define FLUSH_INTERVAL_US (G_USEC_PER_SEC / 2)
#define FLUSH_BYTES (1024 * 1024)

/* Short blocks are joined, as a reader keeps the place of each. */
typedef struct {
    gint64 first;
    GArray *samples;
} Pending;

struct IsoJournal {
    char *path;
    int fd;
    gint64 flushed_us;

    GMutex mutex;
    GByteArray *out;
    Pending *pending;
    guint channel_count;
    guint32 next_block;
    gboolean has_samples;
};

IsoJournal *iso_journal_new(const char *stem, GError **error)
{
    g_autofree char *path = g_strconcat(stem, ISO_STREAM_ENDING, NULL);
    int fd = -1;
    for (int number = 2; (fd = open(path, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0600)) < 0;
         number++) {
        if (errno != EEXIST) {
            iso_fail_errno(error, errno, path);
            return NULL;
        }
        g_free(path);
        path = g_strdup_printf("%s-%d" ISO_STREAM_ENDING, stem, number);
    }
    IsoJournal *journal = g_new0(IsoJournal, 1);
    journal->path = g_steal_pointer(&path);
    journal->fd = fd;
    journal->out = g_byte_array_new();
    g_mutex_init(&journal->mutex);
    return journal;
}

void iso_journal_free(IsoJournal *journal)
{
    close(journal->fd);
    if (!journal->has_samples)
        unlink(journal->path);
    for (guint i = 0; i < journal->channel_count; i++)
        g_array_unref(journal->pending[i].samples);
    g_free(journal->pending);
    g_byte_array_unref(journal->out);
    g_mutex_clear(&journal->mutex);
    g_free(journal->path);
    g_free(journal);
}

const char *iso_journal_get_path(const IsoJournal *journal)
{
    return journal->path;
}

gboolean iso_journal_begin(IsoJournal *journal, const IsoRecord *described, GError **error)
{
    g_mutex_lock(&journal->mutex);
    journal->channel_count = iso_record_count_stored_channels(described);
    journal->pending = g_new0(Pending, journal->channel_count);
    for (guint i = 0; i < journal->channel_count; i++)
        journal->pending[i].samples = g_array_new(FALSE, FALSE, sizeof(gint32));
    gboolean fits = iso_description_append(journal->out, described, error);
    g_mutex_unlock(&journal->mutex);
    return fits;
}

static void pack_pending(IsoJournal *journal, guint channel)
{
    Pending *pending = &journal->pending[channel];
    if (pending->samples->len == 0)
        return;
    const IsoBlock block = {journal->next_block++, channel, pending->first, pending->samples->len};
    iso_block_append(journal->out, &block, (const gint32 *)pending->samples->data);
    g_array_set_size(pending->samples, 0);
}

void iso_journal_add_block(IsoJournal *journal, const IsoBlock *block, const gint32 *samples)
{
    g_mutex_lock(&journal->mutex);
    Pending *pending = &journal->pending[block->channel];
    if (block->first != pending->first + pending->samples->len ||
        pending->samples->len + block->count > ISO_BLOCK_MAX_SAMPLES)
        pack_pending(journal, block->channel);
    if (pending->samples->len == 0)
        pending->first = block->first;
    g_array_append_vals(pending->samples, samples, block->count);
    journal->has_samples = TRUE;
    g_mutex_unlock(&journal->mutex);
}

void iso_journal_add_mark(IsoJournal *journal, IsoTime time_us, const char *text)
{
    g_mutex_lock(&journal->mutex);
    guint start = iso_packet_begin(journal->out, ISO_PACKET_MARK);
    iso_packet_put(journal->out, MAX(time_us, 0), 8);
    iso_packet_put_text(journal->out, text);
    iso_packet_end(journal->out, start);
    g_mutex_unlock(&journal->mutex);
}

gboolean iso_journal_has_samples(IsoJournal *journal)
{
    g_mutex_lock(&journal->mutex);
    gboolean has_samples = journal->has_samples;
    g_mutex_unlock(&journal->mutex);
    return has_samples;
}

static gboolean flush(IsoJournal *journal, gboolean last, GError **error)
{
    g_mutex_lock(&journal->mutex);
    for (guint i = 0; i < journal->channel_count; i++)
        pack_pending(journal, i);
    g_autoptr(GByteArray) out = journal->out;
    journal->out = g_byte_array_new();
    g_mutex_unlock(&journal->mutex);

    if (last)
        iso_packet_append_empty(out, ISO_PACKET_END);
    journal->flushed_us = g_get_monotonic_time();
    for (guint done = 0; done < out->len;) {
        gssize written = write(journal->fd, out->data + done, out->len - done);
        if (written < 0 && errno != EINTR)
            return iso_fail_errno(error, errno, journal->path);
        done += MAX(written, 0);
    }
    return TRUE;
}

gboolean iso_journal_flush_if_due(IsoJournal *journal, GError **error)
{
    g_mutex_lock(&journal->mutex);
    gboolean much = journal->out->len > FLUSH_BYTES;
    g_mutex_unlock(&journal->mutex);
    gboolean old = g_get_monotonic_time() - journal->flushed_us > FLUSH_INTERVAL_US;
    return !(much || old) || flush(journal, FALSE, error);
}

gboolean iso_journal_finish(IsoJournal *journal, GError **error)
{
    return flush(journal, TRUE, error) && (fsync(journal->fd) == 0 || errno == EINVAL ||
                                           iso_fail_errno(error, errno, journal->path));
}
