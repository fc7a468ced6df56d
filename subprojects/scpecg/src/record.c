#include "bytes.h"

#define POINTER_SIZE 10u
#define FIRST_POINTER (SCPECG_RECORD_HEADER_SIZE + SCPECG_SECTION_HEADER_SIZE)
/* Sections 0 to 11 have a pointer even when they are absent. */
#define LAST_FIXED_POINTER 11u

bool scpecg_record_probe(const uint8_t *bytes, size_t size)
{
    /* Section 0 comes first and points at itself. Real files lack the "SCPECG" mark. */
    return size >= FIRST_POINTER + POINTER_SIZE && get_u16(bytes + 8) == 0 &&
           get_u16(bytes + 22) == 0 && get_u32(bytes + 28) == SCPECG_RECORD_HEADER_SIZE + 1 &&
           get_u32(bytes + 10) == get_u32(bytes + 24) &&
           get_u32(bytes + 10) >= SCPECG_SECTION_HEADER_SIZE + POINTER_SIZE;
}

size_t scpecg_record_count_pointers(const uint8_t *bytes, size_t size)
{
    if (!scpecg_record_probe(bytes, size))
        return 0;
    size_t stated = get_u32(bytes + 10) - SCPECG_SECTION_HEADER_SIZE;
    size_t present = size - FIRST_POINTER;
    return (stated < present ? stated : present) / POINTER_SIZE;
}

scpecg_status scpecg_record_get_section(const uint8_t *bytes, size_t size, size_t index,
                                        scpecg_section *section)
{
    *section = (scpecg_section){0};
    if (index >= scpecg_record_count_pointers(bytes, size))
        return SCPECG_ERROR_ARGUMENT;
    const uint8_t *pointer = bytes + FIRST_POINTER + index * POINTER_SIZE;
    uint32_t length = get_u32(pointer + 2);
    uint32_t position = get_u32(pointer + 6);
    section->id = get_u16(pointer);
    if (length == 0)
        return SCPECG_ERROR_ABSENT;
    if (length < SCPECG_SECTION_HEADER_SIZE || position <= SCPECG_RECORD_HEADER_SIZE)
        return SCPECG_ERROR_INVALID;
    if (position > size)
        return SCPECG_ERROR_TRUNCATED;
    size_t left = size - (position - 1);
    section->bytes = bytes + position - 1;
    section->size = length < left ? length : left;
    return length <= left ? SCPECG_OK : SCPECG_ERROR_TRUNCATED;
}

scpecg_status scpecg_record_find_section(const uint8_t *bytes, size_t size, uint16_t id,
                                         scpecg_section *section)
{
    size_t count = scpecg_record_count_pointers(bytes, size);
    for (size_t i = 0; i < count; i++) {
        scpecg_status status = scpecg_record_get_section(bytes, size, i, section);
        if (section->id == id)
            return status;
    }
    *section = (scpecg_section){.id = id};
    return count > 0 ? SCPECG_ERROR_ABSENT : SCPECG_ERROR_INVALID;
}

static void put_header(uint8_t *bytes, size_t size, uint16_t id, uint8_t version)
{
    static const char mark[] = "SCPECG";
    put_u32(put_u16(bytes + 2, id), (uint32_t)size);
    bytes[8] = bytes[9] = version;
    for (size_t i = 0; i < sizeof mark - 1; i++)
        bytes[10 + i] = id == 0 ? (uint8_t)mark[i] : 0;
}

scpecg_status scpecg_section_seal(uint8_t *bytes, size_t size, uint16_t id, uint8_t version)
{
    if (size < SCPECG_SECTION_HEADER_SIZE || size % 2 != 0 || (uint32_t)size != size)
        return SCPECG_ERROR_ARGUMENT;
    put_header(bytes, size, id, version);
    put_u16(bytes, scpecg_crc(SCPECG_CRC_START, bytes + 2, size - 2));
    return SCPECG_OK;
}

/* CRCs stand before what they cover. With no room to hold a record, its parts are therefore
 * produced once for each CRC and once more for the output. */
typedef struct {
    const scpecg_section *sections;
    size_t count;
    uint32_t pointers_size; /* of section 0 */
    scpecg_write_function write;
    void *context;
} record_pass;

static bool add_to_crc(void *context, const uint8_t *bytes, size_t size)
{
    uint16_t *crc = context;
    *crc = scpecg_crc(*crc, bytes, size);
    return true;
}

static bool pass_pointer(const record_pass *pass, uint32_t id, uint32_t size, uint32_t *position)
{
    uint8_t pointer[POINTER_SIZE];
    put_u32(put_u32(put_u16(pointer, id), size), size > 0 ? *position : 0);
    *position += size;
    return pass->write(pass->context, pointer, sizeof pointer);
}

static bool pass_pointers(const record_pass *pass)
{
    uint32_t position = SCPECG_RECORD_HEADER_SIZE + 1;
    bool good = pass_pointer(pass, 0, pass->pointers_size, &position);
    size_t next = 0;
    for (uint32_t id = 1; good && (id <= LAST_FIXED_POINTER || next < pass->count); id++) {
        if (next < pass->count && pass->sections[next].id == id)
            good = pass_pointer(pass, id, (uint32_t)pass->sections[next++].size, &position);
        else if (id <= LAST_FIXED_POINTER)
            good = pass_pointer(pass, id, 0, &position);
    }
    return good;
}

static bool pass_sections(const record_pass *pass)
{
    bool good = pass_pointers(pass);
    for (size_t i = 0; good && i < pass->count; i++)
        good = pass->write(pass->context, pass->sections[i].bytes, pass->sections[i].size);
    return good;
}

scpecg_status scpecg_record_write(const scpecg_section *sections, size_t count, uint8_t version,
                                  scpecg_write_function write, void *context)
{
    uint32_t pointers_size = SCPECG_SECTION_HEADER_SIZE + (LAST_FIXED_POINTER + 1) * POINTER_SIZE;
    uint64_t total = SCPECG_RECORD_HEADER_SIZE;
    for (size_t i = 0; i < count; i++) {
        if (sections[i].id <= (i > 0 ? sections[i - 1].id : 0) ||
            sections[i].size < SCPECG_SECTION_HEADER_SIZE)
            return SCPECG_ERROR_ARGUMENT;
        if (sections[i].id > LAST_FIXED_POINTER)
            pointers_size += POINTER_SIZE;
        total += sections[i].size;
    }
    total += pointers_size;
    if (total > UINT32_MAX)
        return SCPECG_ERROR_FULL;

    uint8_t head[FIRST_POINTER];
    uint8_t *header = head + SCPECG_RECORD_HEADER_SIZE;
    put_header(header, pointers_size, 0, version);
    uint16_t crc = scpecg_crc(SCPECG_CRC_START, header + 2, SCPECG_SECTION_HEADER_SIZE - 2);
    record_pass pass = {sections, count, pointers_size, add_to_crc, &crc};
    pass_pointers(&pass);
    put_u16(header, crc);

    put_u32(head + 2, (uint32_t)total);
    crc = scpecg_crc(SCPECG_CRC_START, head + 2, sizeof head - 2);
    pass_sections(&pass);
    put_u16(head, crc);

    pass.write = write;
    pass.context = context;
    bool written = write(context, head, sizeof head) && pass_sections(&pass);
    return written ? SCPECG_OK : SCPECG_ERROR_WRITE;
}
