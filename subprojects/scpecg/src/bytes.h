/* Little-endian integers, and the bit stream of Huffman codes. Private to the library. */
#pragma once

#include "scpecg.h"

static inline uint16_t get_u16(const uint8_t *bytes)
{
    return (uint16_t)(bytes[0] | bytes[1] << 8);
}

static inline uint32_t get_u32(const uint8_t *bytes)
{
    return get_u16(bytes) | (uint32_t)get_u16(bytes + 2) << 16;
}

/* These return the place after what they wrote. */
static inline uint8_t *put_u16(uint8_t *bytes, uint32_t value)
{
    bytes[0] = (uint8_t)value;
    bytes[1] = (uint8_t)(value >> 8);
    return bytes + 2;
}

static inline uint8_t *put_u32(uint8_t *bytes, uint32_t value)
{
    return put_u16(put_u16(bytes, value), value >> 16);
}

static inline uint32_t low_bits(uint32_t value, unsigned count)
{
    return (uint32_t)(value & (((uint64_t)1 << count) - 1));
}

/* The two's-complement number in the low 1 to 32 bits. */
static inline int32_t to_signed(uint32_t value, unsigned count)
{
    int64_t sign = (int64_t)1 << (count - 1);
    return (int32_t)((low_bits(value, count) ^ sign) - sign);
}

static inline bool fits_bits(int64_t value, unsigned count)
{
    int64_t limit = (int64_t)1 << (count - 1);
    return value >= -limit && value < limit;
}

/* The last bit of the stream is the lowest. */
typedef struct {
    uint32_t bits;
    unsigned count;
} code_word;

#define LONGEST_DEFAULT_CODE_BITS 26u
#define DEFAULT_TABLE_MARK 19999u
#define TABLE_ENTRY_SIZE 9u

/* `value` fits 16 bits. */
static inline code_word default_code(int32_t value)
{
    uint32_t magnitude = (uint32_t)(value < 0 ? -value : value);
    if (magnitude == 0)
        return (code_word){0, 1};
    if (magnitude <= 8)
        return (code_word){((1u << magnitude) - 1) << 2 | (value < 0), magnitude + 2};
    if (fits_bits(value, 8))
        return (code_word){0x3FEu << 8 | low_bits((uint32_t)value, 8), 18};
    return (code_word){0x3FFu << 16 | low_bits((uint32_t)value, 16), LONGEST_DEFAULT_CODE_BITS};
}

/* Writes at a position in bits, high bit first, and clears the rest of the last byte. */
static inline void put_bits(uint8_t *bytes, size_t position, code_word word)
{
    while (word.count > 0) {
        unsigned room = 8 - (unsigned)(position % 8);
        unsigned taken = word.count < room ? word.count : room;
        uint32_t piece = word.bits >> (word.count - taken) & ((1u << taken) - 1);
        uint32_t earlier = room == 8 ? 0 : bytes[position / 8];
        bytes[position / 8] = (uint8_t)(earlier | piece << (room - taken));
        position += taken;
        word.count -= taken;
    }
}

static inline uint32_t reverse_bits(uint32_t value)
{
    value = value >> 16 | value << 16;
    value = (value & 0xFF00FF00u) >> 8 | (value & 0x00FF00FFu) << 8;
    value = (value & 0xF0F0F0F0u) >> 4 | (value & 0x0F0F0F0Fu) << 4;
    value = (value & 0xCCCCCCCCu) >> 2 | (value & 0x33333333u) << 2;
    return (value & 0xAAAAAAAAu) >> 1 | (value & 0x55555555u) << 1;
}

typedef struct {
    unsigned prefix_bits;
    unsigned extra_bits; /* that follow the prefix and hold the value */
    bool switches;
    int32_t value;   /* or the table to switch to, counted from 1 */
    uint32_t prefix; /* the first bit of the stream is the lowest */
} table_entry;

static inline table_entry get_entry(const scpecg_tables *tables, size_t table, size_t index)
{
    const uint8_t *bytes = tables->entries[table] + index * TABLE_ENTRY_SIZE;
    return (table_entry){
        .prefix_bits = bytes[0],
        .extra_bits = (unsigned)(bytes[1] - bytes[0]),
        .switches = bytes[2] == 0,
        .value = to_signed(get_u16(bytes + 3), 16),
        .prefix = get_u32(bytes + 5),
    };
}

/* Trying this many entries in turn is quick enough, as the frequent codes tend to stand first. */
#define SHORT_TABLE_ENTRIES 64u

/* The lowest 32 bits of a stream that start with the entry's prefix. */
static inline uint32_t lowest_bits(table_entry entry)
{
    return reverse_bits(low_bits(entry.prefix, entry.prefix_bits));
}

/* Whether the codes rise, and none begins the next. */
static inline bool table_is_sorted(const scpecg_tables *tables, size_t table)
{
    uint64_t free_from = 0;
    for (size_t i = 0; i < tables->entry_counts[table]; i++) {
        table_entry entry = get_entry(tables, table, i);
        if (lowest_bits(entry) < free_from)
            return false;
        free_from = lowest_bits(entry) + ((uint64_t)1 << (32 - entry.prefix_bits));
    }
    return true;
}

static inline bool coding_is_valid(const scpecg_coding *coding)
{
    if (coding->differences > 2)
        return false;
    if (coding->method == SCPECG_CUSTOM_TABLES)
        return coding->tables && coding->tables->method == SCPECG_CUSTOM_TABLES;
    return coding->method == SCPECG_RAW || coding->method == SCPECG_DEFAULT_TABLE;
}

/* The first one or two samples of a block are amplitudes, whatever the differences. */
static inline int64_t predict(const int32_t *samples, size_t index, unsigned differences)
{
    if (differences == 0 || index < differences)
        return 0;
    if (differences == 1)
        return samples[index - 1];
    return 2 * (int64_t)samples[index - 1] - samples[index - 2];
}
