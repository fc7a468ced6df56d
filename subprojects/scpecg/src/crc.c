#include "bytes.h"

uint16_t scpecg_crc(uint16_t crc, const void *bytes, size_t size)
{
    const uint8_t *next = bytes;
    /* The polynomial 0x1021 a byte at a time, without a table that would take 512 bytes. */
    for (size_t i = 0; i < size; i++) {
        unsigned top = (unsigned)(crc >> 8) ^ next[i];
        top ^= top >> 4;
        crc = (uint16_t)((unsigned)crc << 8 ^ top << 12 ^ top << 5 ^ top);
    }
    return crc;
}

bool scpecg_crc_matches(const uint8_t *bytes, size_t size)
{
    return size >= 2 && get_u16(bytes) == scpecg_crc(SCPECG_CRC_START, bytes + 2, size - 2);
}
