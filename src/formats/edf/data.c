#include "formats/edf/data.h"

#include "formats/edf/timeline.h"

#define CHUNK_BYTES (128 << 10)
/* Copying this much that is not needed takes as long as one more system call. */
#define SKIP_WORTHY_BYTES 4096

typedef struct {
    gint64 first; /* on the channel's grid */
    gint64 count;
    gint64 first_stored;
} Run;

typedef struct {
    IsoEdfSlice slice;
    gint64 record_samples;
    int sample_bytes;
    gboolean marks_invalid;
    GArray *runs;
} Source;

typedef struct {
    gint64 samples; /* of each visit */
    int sample_bytes;
    gint32 *out;
} Decoding;

gboolean iso_edf_slice_visit(const IsoEdfSlice *slice, gint64 first_record, gint64 records,
                             IsoEdfVisitor visit, gpointer data, GError **error)
{
    gint64 step = slice->record_bytes - slice->size > SKIP_WORTHY_BYTES
                      ? 1
                      : CLAMP(CHUNK_BYTES / slice->record_bytes, 1, records);
    g_autofree guint8 *bytes = g_malloc((step - 1) * slice->record_bytes + slice->size);
    for (gint64 first = first_record; first < first_record + records; first += step) {
        gint64 count = MIN(step, first_record + records - first);
        if (!iso_input_read(slice->input, slice->offset + first * slice->record_bytes, bytes,
                            (count - 1) * slice->record_bytes + slice->size, error))
            return FALSE;
        for (gint64 i = 0; i < count; i++)
            visit(first + i, bytes + i * slice->record_bytes, data);
    }
    return TRUE;
}

/* Blocks of a fixed length let the compiler use vector instructions. */
static void decode_16(const guint8 *restrict bytes, gint64 count, gint32 *restrict out)
{
    enum {
        BLOCK = 8
    };
    gint64 i = 0;
    for (; i + BLOCK <= count; i += BLOCK) {
        gint16 block[BLOCK];
        memcpy(block, bytes + 2 * i, sizeof block);
        for (int k = 0; k < BLOCK; k++)
            out[i + k] = GINT16_FROM_LE(block[k]);
    }
    for (; i < count; i++)
        out[i] = (gint16)(bytes[2 * i] | bytes[2 * i + 1] << 8);
}

static void decode_record(gint64 record, const guint8 *bytes, gpointer data)
{
    Decoding *decoding = data;
    if (decoding->sample_bytes == 2)
        decode_16(bytes, decoding->samples, decoding->out);
    else
        for (gint64 i = 0; i < decoding->samples; i++, bytes += 3)
            decoding->out[i] = ((bytes[0] | bytes[1] << 8 | bytes[2] << 16) ^ 0x800000) - 0x800000;
    decoding->out += decoding->samples;
}

/* In up to three parts: the end of one record, whole records, and the start of another. */
static gboolean read_stored(const Source *source, gint64 first, gint64 count, gint32 *out,
                            GError **error)
{
    Decoding decoding = {.sample_bytes = source->sample_bytes, .out = out};
    for (gint64 at = first, end = first + count; at < end;) {
        gint64 skipped = at % source->record_samples;
        decoding.samples = MIN(source->record_samples - skipped, end - at);
        gint64 records =
            decoding.samples == source->record_samples ? (end - at) / source->record_samples : 1;
        IsoEdfSlice slice = source->slice;
        slice.offset += skipped * source->sample_bytes;
        slice.size = decoding.samples * source->sample_bytes;
        if (!iso_edf_slice_visit(&slice, at / source->record_samples, records, decode_record,
                                 &decoding, error))
            return FALSE;
        at += records * decoding.samples;
    }
    gint32 lowest = -(1 << (8 * source->sample_bytes - 1));
    for (gint64 i = 0; source->marks_invalid && i < count; i++)
        out[i] = out[i] == lowest ? ISO_SAMPLE_INVALID : out[i];
    return TRUE;
}

static gboolean source_read(gpointer data, gint64 first, gint64 count, gint32 *out, GError **error)
{
    const Source *source = data;
    const Run *runs = (const Run *)source->runs->data;
    guint index = 0;
    for (guint high = source->runs->len; index + 1 < high;) {
        guint middle = index + (high - index) / 2;
        if (runs[middle].first <= first)
            index = middle;
        else
            high = middle;
    }
    /* A read never leaves its run. */
    return read_stored(source, runs[index].first_stored + (first - runs[index].first), count, out,
                       error);
}

static void source_free(gpointer data)
{
    Source *source = data;
    iso_input_unref(source->slice.input);
    g_array_unref(source->runs);
    g_free(source);
}

void iso_edf_attach_samples(IsoChannel *channel, IsoInput *input, const IsoEdfHeader *header,
                            const IsoEdfSignal *signal, const GArray *stretches, IsoTime padding_us)
{
    Source *source = g_new(Source, 1);
    *source = (Source){
        .slice = {iso_input_ref(input), iso_edf_header_size(header) + signal->offset,
                  header->record_bytes},
        .record_samples = signal->samples,
        .sample_bytes = header->sample_bytes,
        .marks_invalid = g_str_equal(signal->fields[ISO_EDF_RESERVED], ISO_EDF_MARKS_INVALID),
        .runs = g_array_new(FALSE, FALSE, sizeof(Run)),
    };
    gint64 limit = iso_channel_sample_at(channel, padding_us);
    gint64 length = 0;
    for (guint i = 0; i < stretches->len; i++) {
        const IsoEdfStretch *stretch = &g_array_index(stretches, IsoEdfStretch, i);
        Run run = {MAX(llround(iso_time_to_s(stretch->start_us) * channel->rate_hz), length),
                   stretch->records * signal->samples, stretch->first_record * signal->samples};
        run.count = MIN(run.count, limit - run.first);
        if (run.count <= 0)
            break;
        g_array_append_val(source->runs, run);
        if (stretches->len > 1)
            iso_channel_add_run(channel, run.first, run.count, stretch->start_us);
        length = run.first + run.count;
    }
    iso_channel_set_source(channel, length, source_read, source, source_free);
}
