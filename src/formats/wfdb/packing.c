#include "formats/wfdb/packing.h"

#include "record/channel.h"

#ifdef __x86_64__
#include <tmmintrin.h>
#endif

static const IsoWfdbPacking packings[] = {
    {0, 16, 1, 2},   {8, 16, 1, 1},  {16, 16, 1, 2},  {24, 24, 1, 3},  {32, 32, 1, 4},
    {61, 16, 1, 2},  {80, 8, 1, 1},  {160, 16, 1, 2}, {212, 12, 2, 3}, {310, 10, 3, 4},
    {311, 10, 3, 4}, {508, 8, 0, 0}, {516, 16, 0, 0}, {524, 24, 0, 0},
};

const IsoWfdbPacking *iso_wfdb_packing_find(int format)
{
    for (guint i = 0; i < G_N_ELEMENTS(packings); i++)
        if (packings[i].format == format)
            return &packings[i];
    return NULL;
}

gint64 iso_wfdb_packing_count_samples(const IsoWfdbPacking *packing, gint64 size_bytes)
{
    gint64 whole = size_bytes / packing->group_bytes * packing->group_samples;
    int rest = size_bytes % packing->group_bytes;
    if (packing->group_samples == 1 || rest < 2)
        return whole;
    /* A last group may be cut short. Only format 311 has a second sample within three bytes. */
    return whole + (packing->format == 311 && rest == 3 ? 2 : 1);
}

static inline guint32 load(const guint8 *bytes)
{
    guint32 word;
    memcpy(&word, bytes, sizeof word);
    return GUINT32_FROM_LE(word);
}

/* The low `bits` of a word as a signed sample. */
static inline gint32 widen(guint32 word, int bits)
{
    gint32 top = (gint32)(word << (32 - bits));
    return top == G_MININT32 ? ISO_SAMPLE_INVALID : top >> (32 - bits);
}

static inline gint32 sample_212(const guint8 *bytes, gsize index)
{
    guint32 pair = load(bytes + index / 2 * 3);
    return widen(index % 2 ? (pair >> 4 & 0xf00) | (pair >> 16 & 0xff) : pair, 12);
}

static inline gint32 sample_310(const guint8 *bytes, gsize index)
{
    guint32 triple = load(bytes + index / 3 * 4);
    if (index % 3 == 2)
        return widen((triple >> 11 & 0x1f) | (triple >> 27) << 5, 10);
    return widen(triple >> (index % 3 ? 17 : 1), 10);
}

static gint32 sample_of_any(int format, const guint8 *bytes, gsize index)
{
    switch (format) {
    case ISO_WFDB_FORMAT_DIFFERENCES:
        return (bytes[index] ^ 0x80) - 0x80;
    case 24:
        return widen(load(bytes + 3 * index), 24);
    case 32:
        return widen(load(bytes + 4 * index), 32);
    case 61:
        return widen(bytes[2 * index] << 8 | bytes[2 * index + 1], 16);
    case 80:
        return widen(bytes[index] ^ 0x80, 8);
    case 160:
        return widen(load(bytes + 2 * index) ^ 0x8000, 16);
    case 310:
        return sample_310(bytes, index);
    default:
        return widen(load(bytes + index / 3 * 4) >> (index % 3 * 10), 10);
    }
}

#ifdef __x86_64__
/* Four samples that stand in the top bits of their lanes, with the lower bits clear. */
static inline void store_four(__m128i top, int bits, gint32 *out)
{
    __m128i invalid = _mm_cmpeq_epi32(top, _mm_set1_epi32(G_MININT32));
    __m128i values = _mm_andnot_si128(invalid, _mm_srai_epi32(top, 32 - bits));
    _mm_storeu_si128((__m128i *)out, _mm_or_si128(values, _mm_and_si128(invalid, top)));
}

/* Two signals in format 212 are the usual day-long record. Returns how many samples it did. */
__attribute__((target("ssse3"))) static gsize unpack_212_pairs(const guint8 *bytes, gsize first,
                                                               gsize count, gint32 *out)
{
    /* Each lane gets the shared byte on top and the sample's own byte below it. */
    const char own = first % 2 ? 2 : 0;
    const __m128i order =
        _mm_setr_epi8(-1, -1, own, 1, -1, -1, own + 3, 4, -1, -1, own + 6, 7, -1, -1, own + 9, 10);
    const __m128i keep_shifted = _mm_set1_epi32(first % 2 ? 0x0ff00000 : -1);
    const __m128i keep_in_place = _mm_set1_epi32(first % 2 ? (gint32)0xf0000000 : 0);
    const guint8 *pairs = bytes + first / 2 * 3;
    gsize done = 0;
    for (; done + 4 <= count; done += 4) {
        __m128i lanes =
            _mm_shuffle_epi8(_mm_loadu_si128((const __m128i *)(pairs + 3 * done)), order);
        store_four(_mm_or_si128(_mm_and_si128(_mm_slli_epi32(lanes, 4), keep_shifted),
                                _mm_and_si128(lanes, keep_in_place)),
                   12, out + done);
    }
    return done;
}

static gsize unpack_16_pairs(const guint8 *bytes, gsize first, gsize count, gint32 *out)
{
    gsize done = 0;
    for (; done + 4 <= count; done += 4) {
        __m128i lanes = _mm_loadu_si128((const __m128i *)(bytes + 2 * first + 4 * done));
        store_four(_mm_slli_epi32(lanes, 16), 16, out + done);
    }
    return done;
}
#endif

void iso_wfdb_unpack(const IsoWfdbPacking *packing, const guint8 *bytes, gsize first, gsize stride,
                     gsize count, gint32 *out)
{
    int format = packing->format;
    gsize i = 0;
#ifdef __x86_64__
    if (stride == 2 && format == 212 && __builtin_cpu_supports("ssse3"))
        i = unpack_212_pairs(bytes, first, count, out);
    else if (stride == 2 && format == 16)
        i = unpack_16_pairs(bytes, first, count, out);
#endif
    if (format == 16) {
        for (; i < count; i++)
            out[i] = widen(load(bytes + 2 * (first + i * stride)), 16);
    } else if (format == 212) {
        for (; i < count; i++)
            out[i] = sample_212(bytes, first + i * stride);
    } else {
        for (; i < count; i++)
            out[i] = sample_of_any(format, bytes, first + i * stride);
    }
}

gsize iso_wfdb_pack(const IsoWfdbPacking *packing, const gint32 *samples, gsize count, guint8 *out)
{
    gsize size = 0;
    if (packing->format == 212) {
        for (gsize i = 0; i < count; i += 2) {
            guint32 second = i + 1 < count ? samples[i + 1] : 0;
            out[size++] = samples[i] & 0xff;
            out[size++] = (samples[i] >> 8 & 0x0f) | (second >> 4 & 0xf0);
            if (i + 1 < count)
                out[size++] = second & 0xff;
        }
        return size;
    }
    /* Whole words are stored, and the next sample overwrites what is too much. */
    guint32 flipped = packing->format == 80 ? 0x80 : 0;
    for (gsize i = 0; i < count; i++, size += packing->group_bytes) {
        guint32 word = GUINT32_TO_LE((guint32)samples[i] ^ flipped);
        memcpy(out + size, &word, sizeof word);
    }
    return size;
}
