#include <string.h>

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

/* Shell's sort, which needs no room of its own. `entries` are the table's, writable. */
static void sort_table(const scpecg_tables *tables, size_t table, uint8_t *entries)
{
    size_t count = tables->entry_counts[table];
    for (size_t gap = count; gap > 1;) {
        gap = gap / 3 + 1;
        for (size_t next = gap; next < count; next++) {
            uint8_t moved[TABLE_ENTRY_SIZE];
            memcpy(moved, entries + next * TABLE_ENTRY_SIZE, sizeof moved);
            uint32_t bits = lowest_bits(get_entry(tables, table, next));
            size_t i = next;
            for (; i >= gap && lowest_bits(get_entry(tables, table, i - gap)) > bits; i -= gap)
                memcpy(entries + i * TABLE_ENTRY_SIZE, entries + (i - gap) * TABLE_ENTRY_SIZE,
                       sizeof moved);
            memcpy(entries + i * TABLE_ENTRY_SIZE, moved, sizeof moved);
        }
    }
}

scpecg_status scpecg_tables_sort(uint8_t *data, size_t size)
{
    scpecg_tables tables;
    scpecg_status status = scpecg_tables_read(&tables, data, size);
    for (size_t table = 0; status == SCPECG_OK && table < tables.count; table++) {
        if (tables.entry_counts[table] <= SHORT_TABLE_ENTRIES)
            continue;
        sort_table(&tables, table, data + (tables.entries[table] - data));
        if (!table_is_sorted(&tables, table))
            status = SCPECG_ERROR_INVALID;
    }
    return status;
}
