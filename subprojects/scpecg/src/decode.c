#include "bytes.h"

typedef struct {
    const uint8_t *next;
    size_t bytes_left;
    uint64_t window; /* the next bits from the top down, then zeros */
    unsigned window_bits;
    size_t table;
    uint32_t bisected; /* a bit for each table that is long and sorted */
    scpecg_status status;
} bit_reader;

/* The next 32 bits; zeros stand for what lies past the end. */
static uint32_t peek(bit_reader *reader)
{
    while (reader->window_bits <= 56 && reader->bytes_left > 0) {
        reader->window |= (uint64_t)*reader->next++ << (56 - reader->window_bits);
        reader->window_bits += 8;
        reader->bytes_left--;
    }
    return (uint32_t)(reader->window >> 32);
}

/* Passes over bits that were peeked at. */
static void skip(bit_reader *reader, unsigned count)
{
    if (count > reader->window_bits) {
        reader->status = SCPECG_ERROR_TRUNCATED;
        return;
    }
    reader->window <<= count;
    reader->window_bits -= count;
}

static int32_t read_signed(bit_reader *reader, unsigned count)
{
    int32_t value = to_signed(peek(reader) >> (32 - count), count);
    skip(reader, count);
    return value;
}

static int32_t read_raw(bit_reader *reader)
{
    uint32_t word = peek(reader) >> 16;
    skip(reader, 16);
    return to_signed(word << 8 | word >> 8, 16);
}

static int32_t read_default(bit_reader *reader)
{
    uint32_t bits = peek(reader);
    unsigned ones = 0;
    for (; ones < 10 && bits >> 31; bits <<= 1)
        ones++;
    if (ones > 8) {
        skip(reader, 10);
        return read_signed(reader, ones == 9 ? 8 : 16);
    }
    skip(reader, ones == 0 ? 1 : ones + 2);
    return bits >> 30 ? -(int32_t)ones : (int32_t)ones;
}

/* The only entry of a sorted table that the bits can start with. */
static size_t bisect(const scpecg_tables *tables, size_t table, uint32_t bits)
{
    size_t low = 0;
    for (size_t high = tables->entry_counts[table]; high - low > 1;) {
        size_t middle = (low + high) / 2;
        if (lowest_bits(get_entry(tables, table, middle)) <= bits)
            low = middle;
        else
            high = middle;
    }
    return low;
}

static bool read_entry(bit_reader *reader, const scpecg_tables *tables, table_entry *entry)
{
    uint32_t bits = reverse_bits(peek(reader));
    size_t end = tables->entry_counts[reader->table];
    for (size_t i = 0; i < end; i++) {
        if (i == SHORT_TABLE_ENTRIES && reader->bisected >> reader->table & 1) {
            i = bisect(tables, reader->table, peek(reader));
            end = i + 1;
        }
        *entry = get_entry(tables, reader->table, i);
        if (low_bits(bits ^ entry->prefix, entry->prefix_bits) == 0) {
            skip(reader, entry->prefix_bits);
            return reader->status == SCPECG_OK;
        }
    }
    reader->status = reader->window_bits < 8 ? SCPECG_ERROR_TRUNCATED : SCPECG_ERROR_INVALID;
    return false;
}

static int32_t read_custom(bit_reader *reader, const scpecg_tables *tables)
{
    table_entry entry;
    while (read_entry(reader, tables, &entry)) {
        int32_t value = entry.extra_bits ? read_signed(reader, entry.extra_bits) : entry.value;
        if (!entry.switches)
            return value;
        reader->table = (size_t)entry.value - 1;
    }
    return 0;
}

static uint32_t find_bisected(const scpecg_tables *tables)
{
    uint32_t found = 0;
    for (size_t table = 0; table < tables->count; table++) {
        if (tables->entry_counts[table] > SHORT_TABLE_ENTRIES && table_is_sorted(tables, table))
            found |= (uint32_t)1 << table;
    }
    return found;
}

scpecg_status scpecg_decode(const scpecg_coding *coding, const uint8_t *bytes, size_t size,
                            int32_t *samples, size_t count, size_t *decoded)
{
    bit_reader reader = {.next = bytes, .bytes_left = size};
    if (!coding_is_valid(coding))
        reader.status = SCPECG_ERROR_ARGUMENT;
    else if (coding->method == SCPECG_CUSTOM_TABLES)
        reader.bisected = find_bisected(coding->tables);

    size_t done = 0;
    while (done < count && reader.status == SCPECG_OK) {
        int64_t sample = predict(samples, done, coding->differences);
        if (coding->method == SCPECG_DEFAULT_TABLE)
            sample += read_default(&reader);
        else if (coding->method == SCPECG_RAW)
            sample += read_raw(&reader);
        else
            sample += read_custom(&reader, coding->tables);
        if (reader.status == SCPECG_OK && !fits_bits(sample, 32))
            reader.status = SCPECG_ERROR_INVALID;
        if (reader.status == SCPECG_OK)
            samples[done++] = (int32_t)sample;
    }
    if (decoded)
        *decoded = done;
    return reader.status;
}
