#include "bytes.h"

#define MAX_CODE_BITS 32u

static bool entry_is_valid(table_entry entry, unsigned table_count)
{
    if (entry.prefix_bits > MAX_CODE_BITS || entry.extra_bits > MAX_CODE_BITS)
        return false;
    /* A code of no bits would never advance through the data. */
    if (entry.switches)
        return entry.prefix_bits > 0 && entry.value >= 1 && entry.value <= (int32_t)table_count;
    return entry.prefix_bits + entry.extra_bits > 0;
}

static bool stands_for_raw(const scpecg_tables *tables)
{
    if (tables->count != 1 || tables->entry_counts[0] != 1)
        return false;
    table_entry entry = get_entry(tables, 0, 0);
    return entry.prefix_bits == 0 && entry.extra_bits == 16;
}

scpecg_status scpecg_tables_read(scpecg_tables *tables, const uint8_t *data, size_t size)
{
    *tables = (scpecg_tables){.method = SCPECG_DEFAULT_TABLE, .size = 2};
    if (size < 2)
        return SCPECG_ERROR_TRUNCATED;
    uint16_t count = get_u16(data);
    if (count == DEFAULT_TABLE_MARK)
        return SCPECG_OK;
    if (count == 0 || count > SCPECG_MAX_TABLES)
        return SCPECG_ERROR_INVALID;

    for (size_t table = 0; table < count; table++) {
        if (size - tables->size < 2)
            return SCPECG_ERROR_TRUNCATED;
        uint16_t entries = get_u16(data + tables->size);
        tables->size += 2;
        if (entries > SCPECG_MAX_TABLE_ENTRIES)
            return SCPECG_ERROR_INVALID;
        if ((size - tables->size) / TABLE_ENTRY_SIZE < entries)
            return SCPECG_ERROR_TRUNCATED;
        tables->entry_counts[table] = entries;
        tables->entries[table] = data + tables->size;
        tables->size += (size_t)entries * TABLE_ENTRY_SIZE;
        for (size_t i = 0; i < entries; i++) {
            if (!entry_is_valid(get_entry(tables, table, i), count))
                return SCPECG_ERROR_INVALID;
        }
    }
    tables->count = count;
    tables->method = stands_for_raw(tables) ? SCPECG_RAW : SCPECG_CUSTOM_TABLES;
    return SCPECG_OK;
}
