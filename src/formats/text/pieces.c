#include "formats/text/pieces.h"

typedef struct {
    gint64 first;
    gint64 count;
    gint32 *samples;
} Piece;

static void clear_piece(gpointer data)
{
    g_free(((Piece *)data)->samples);
}

static gboolean read_pieces(gpointer source, gint64 first, gint64 count, gint32 *out,
                            GError **error)
{
    const GArray *pieces = source;
    guint low = 0;

    for (guint high = pieces->len; low < high;) {
        guint middle = low + (high - low) / 2;
        const Piece *piece = &g_array_index(pieces, Piece, middle);
        if (piece->first + piece->count <= first)
            low = middle + 1;
        else
            high = middle;
    }
    for (gint64 i = 0; i < count; i++)
        out[i] = ISO_SAMPLE_INVALID;
    for (guint i = low; i < pieces->len; i++) {
        const Piece *piece = &g_array_index(pieces, Piece, i);
        gint64 from = MAX(first, piece->first);
        gint64 to = MIN(first + count, piece->first + piece->count);
        if (from >= to)
            break;
        memcpy(out + (from - first), piece->samples + (from - piece->first),
               (to - from) * sizeof *out);
    }
    return TRUE;
}

void iso_channel_append_piece(IsoChannel *channel, IsoTime start_us, gint32 *samples, gint64 count)
{
    if (!channel->source) {
        GArray *pieces = g_array_new(FALSE, FALSE, sizeof(Piece));
        g_array_set_clear_func(pieces, clear_piece);
        iso_channel_set_source(channel, 0, read_pieces, pieces, (GDestroyNotify)g_array_unref);
    }
    if (count == 0) {
        g_free(samples);
        return;
    }

    Piece piece = {MAX(channel->length, iso_channel_sample_at(channel, start_us)), count, samples};
    if (piece.first > channel->length) {
        if (!channel->runs && channel->length > 0)
            iso_channel_add_run(channel, 0, channel->length, 0);
        iso_channel_add_run(channel, piece.first, count, start_us);
    } else if (channel->runs) {
        g_array_index(channel->runs, IsoRun, channel->runs->len - 1).count += count;
    }
    g_array_append_val((GArray *)channel->source, piece);
    channel->length = piece.first + count;
}
