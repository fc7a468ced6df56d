#include "bytes.h"

typedef struct {
    uint8_t *bytes; /* NULL to measure */
    size_t capacity;
    size_t position; /* in bits */
} bit_writer;

static scpecg_status write_word(bit_writer *writer, code_word word)
{
    if ((writer->position + word.count + 7) / 8 > writer->capacity)
        return SCPECG_ERROR_FULL;
    if (writer->bytes)
        put_bits(writer->bytes, writer->position, word);
    writer->position += word.count;
    return SCPECG_OK;
}

static bool entry_holds(table_entry entry, bool switches, int32_t value)
{
    if (entry.switches != switches)
        return false;
    if (switches || entry.extra_bits == 0)
        return entry.value == value;
    return fits_bits(value, entry.extra_bits);
}

/* Writes the table's shortest code for a value, or for a switch to table `value`. */
static scpecg_status write_custom(bit_writer *writer, const scpecg_tables *tables, size_t table,
                                  bool switches, int32_t value)
{
    table_entry best = {0};
    unsigned best_bits = UINT8_MAX;
    for (size_t i = 0; i < tables->entry_counts[table]; i++) {
        table_entry entry = get_entry(tables, table, i);
        unsigned bits = entry.prefix_bits + entry.extra_bits;
        if (bits < best_bits && entry_holds(entry, switches, value)) {
            best = entry;
            best_bits = bits;
        }
    }
    if (best_bits == UINT8_MAX)
        return SCPECG_ERROR_RANGE;

    uint32_t prefix = (uint32_t)((uint64_t)reverse_bits(best.prefix) >> (32 - best.prefix_bits));
    scpecg_status status = write_word(writer, (code_word){prefix, best.prefix_bits});
    if (status != SCPECG_OK)
        return status;
    return write_word(writer, (code_word){(uint32_t)value, best.extra_bits});
}

static scpecg_status write_value(bit_writer *writer, const scpecg_coding *coding, size_t table,
                                 int32_t value)
{
    if (coding->method == SCPECG_CUSTOM_TABLES)
        return write_custom(writer, coding->tables, table, false, value);
    if (coding->method == SCPECG_DEFAULT_TABLE)
        return write_word(writer, default_code(value));
    uint32_t word = low_bits((uint32_t)value, 16);
    return write_word(writer, (code_word){word << 8 | word >> 8, 16});
}

static scpecg_status encode(const scpecg_coding *coding, const int32_t *samples,
                            const uint8_t *choices, size_t count, bit_writer writer, size_t *size)
{
    size_t table = 0;
    for (size_t i = 0; i < count; i++) {
        scpecg_status status = SCPECG_OK;
        if (choices && choices[i] != table) {
            /* No valid table switches past the last, so a bad choice ends here. */
            status = write_custom(&writer, coding->tables, table, true, choices[i] + 1);
            table = choices[i];
        }
        int64_t value = samples[i] - predict(samples, i, coding->differences);
        if (!fits_bits(value, 16))
            status = SCPECG_ERROR_RANGE;
        if (status == SCPECG_OK)
            status = write_value(&writer, coding, table, (int32_t)value);
        if (status != SCPECG_OK)
            return status;
    }
    *size = (writer.position + 7) / 8;
    return SCPECG_OK;
}

scpecg_status scpecg_encode(const scpecg_coding *coding, const int32_t *samples, size_t count,
                            uint8_t *out, size_t capacity, size_t *size)
{
    if (!coding_is_valid(coding))
        return SCPECG_ERROR_ARGUMENT;
    return encode(coding, samples, NULL, count, (bit_writer){out, capacity, 0}, size);
}

scpecg_status scpecg_encode_switching(const scpecg_coding *coding, const int32_t *samples,
                                      const uint8_t *choices, size_t count, uint8_t *out,
                                      size_t capacity, size_t *size)
{
    if (!coding_is_valid(coding) || coding->method != SCPECG_CUSTOM_TABLES)
        return SCPECG_ERROR_ARGUMENT;
    return encode(coding, samples, choices, count, (bit_writer){out, capacity, 0}, size);
}
