/* scpecg: the SCP-ECG (EN 1064) codec. C11, no heap, no floating point, no global state.
 *
 * The caller owns all memory. Structures that describe a file point into the caller's bytes and
 * hold as long as those do. Any function may run on any thread with its own arguments. */
#ifndef SCPECG_H
#define SCPECG_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef enum {
    SCPECG_OK,
    SCPECG_ERROR_ARGUMENT,  /* a value that the function's comment rules out */
    SCPECG_ERROR_FULL,      /* the output does not fit the room given */
    SCPECG_ERROR_RANGE,     /* a sample or difference has no code */
    SCPECG_ERROR_TRUNCATED, /* the input ends too early */
    SCPECG_ERROR_INVALID,   /* the input is not what the format allows */
    SCPECG_ERROR_ABSENT,    /* the record has no such section */
    SCPECG_ERROR_WRITE,     /* the caller's write function failed */
} scpecg_status;

/* A short English phrase; never NULL. */
const char *scpecg_status_text(scpecg_status status);

/* ---- CRC ---- */

#define SCPECG_CRC_START 0xFFFFu

/* CRC-16/CCITT-FALSE. Pass SCPECG_CRC_START, or an earlier result to go on from it. */
uint16_t scpecg_crc(uint16_t crc, const void *bytes, size_t size);

/* ---- Blocks of samples ---- */

#define SCPECG_MAX_TABLES 32
#define SCPECG_MAX_TABLE_ENTRIES 4096
/* Sections 5 and 6 count each lead's bytes in 16 bits. */
#define SCPECG_MAX_LEAD_BYTES 65535u
/* Enough for `count` samples, raw or by the default table, whose longest code has 26 bits. */
#define SCPECG_ENCODED_BOUND(count) (((size_t)(count)*26 + 7) / 8)

typedef enum {
    SCPECG_RAW,           /* 16-bit little-endian words */
    SCPECG_DEFAULT_TABLE, /* the standard's Huffman table */
    SCPECG_CUSTOM_TABLES,
} scpecg_method;

/* The Huffman tables of a section 2. Fill it with scpecg_tables_read(). */
typedef struct {
    scpecg_method method;
    size_t size; /* the bytes of the section's data that the tables take */
    uint16_t count;
    uint16_t entry_counts[SCPECG_MAX_TABLES];
    const uint8_t *entries[SCPECG_MAX_TABLES];
} scpecg_tables;

/* Checks the data of a section 2. The table that stands for "no compression" gives SCPECG_RAW. */
scpecg_status scpecg_tables_read(scpecg_tables *tables, const uint8_t *data, size_t size);

/* Reorders the long tables in the data of a section 2, in place, so that decoding can bisect them.
 * Do so with a file that you do not trust: a table may have thousands of entries to try for every
 * bit. SCPECG_ERROR_INVALID also if one code of a long table begins another. */
scpecg_status scpecg_tables_sort(uint8_t *data, size_t size);

typedef struct {
    scpecg_method method;
    uint8_t differences;         /* 0 amplitudes, 1 first differences, 2 second differences */
    const scpecg_tables *tables; /* for SCPECG_CUSTOM_TABLES only */
} scpecg_coding;

/* Codes one lead's samples as a block that stands alone, and gives its size in bytes.
 * Each coded value must fit 16 bits. With `out` NULL it only measures, within `capacity`. */
scpecg_status scpecg_encode(const scpecg_coding *coding, const int32_t *samples, size_t count,
                            uint8_t *out, size_t capacity, size_t *size);

/* The same with custom tables, where `choices` names each sample's table, counted from 0.
 * A table must have a code that switches straight to the one chosen after it. */
scpecg_status scpecg_encode_switching(const scpecg_coding *coding, const int32_t *samples,
                                      const uint8_t *choices, size_t count, uint8_t *out,
                                      size_t capacity, size_t *size);

/* Decodes `count` samples. `decoded` may be NULL; after an error it says how many were given. */
scpecg_status scpecg_decode(const scpecg_coding *coding, const uint8_t *bytes, size_t size,
                            int32_t *samples, size_t count, size_t *decoded);

/* ---- Records and sections ---- */

#define SCPECG_RECORD_HEADER_SIZE 6u
#define SCPECG_SECTION_HEADER_SIZE 16u
/* Ten times the version of the standard that the library writes. */
#define SCPECG_PROTOCOL_VERSION 20u

typedef struct {
    uint16_t id;
    const uint8_t *bytes; /* from the section's header on; its data follows the header */
    size_t size;
} scpecg_section;

/* Whether the first 32 bytes or more have the shape of a record. */
bool scpecg_record_probe(const uint8_t *bytes, size_t size);

/* The number of pointers in section 0, as far as the bytes hold them; 0 if they are no record. */
size_t scpecg_record_count_pointers(const uint8_t *bytes, size_t size);

/* Follows a pointer. The ID is set even where the section is absent or lies outside the bytes.
 * For one that is cut short, SCPECG_ERROR_TRUNCATED comes with the part that is there. */
scpecg_status scpecg_record_get_section(const uint8_t *bytes, size_t size, size_t index,
                                        scpecg_section *section);
scpecg_status scpecg_record_find_section(const uint8_t *bytes, size_t size, uint16_t id,
                                         scpecg_section *section);

/* Whether the CRC in the first two bytes fits the rest. Serves records and sections alike. */
bool scpecg_crc_matches(const uint8_t *bytes, size_t size);

/* Fills the header in front of a section's data, CRC included. `size` counts the header too and
 * must be even. `version` is ten times the standard's. */
scpecg_status scpecg_section_seal(uint8_t *bytes, size_t size, uint16_t id, uint8_t version);

/* Takes the next bytes of a file; false stops the writing. */
typedef bool (*scpecg_write_function)(void *context, const uint8_t *bytes, size_t size);

/* Writes a record: its header, section 0, and the sealed sections, whose IDs rise from 1. */
scpecg_status scpecg_record_write(const scpecg_section *sections, size_t count, uint8_t version,
                                  scpecg_write_function write, void *context);

/* ---- Streams ---- */

#define SCPECG_STREAM_MAX_LEADS 16
#define SCPECG_SERIES_ID_SIZE 16
#define SCPECG_STREAM_MAX_TEXT 63
/* The part of a stream's buffer that holds no samples. */
#define SCPECG_STREAM_OVERHEAD 608u

typedef struct {
    uint16_t year;
    uint8_t month, day, hour, minute, second;
} scpecg_time;

typedef struct {
    uint8_t lead_count;
    uint8_t lead_ids[SCPECG_STREAM_MAX_LEADS]; /* 0 unspecified, 1 I, 2 II, 3 to 8 V1 to V6 */
    uint16_t rate_hz;                          /* at least 16 */
    uint16_t nanovolts;                        /* per step */
    scpecg_time start;                         /* all zero if unknown */
    /* UTF-8 of at most SCPECG_STREAM_MAX_TEXT bytes, or NULL; kept until the stream ends. */
    const char *patient_id;
    const char *last_name;
    const char *first_name;
    /* Ties the files of one recording together: random bytes, or a serial number and a counter. */
    uint8_t series_id[SCPECG_SERIES_ID_SIZE];
    /* Takes the next bytes of file `part`. Parts count from 1, and each is written in one go. */
    bool (*write)(void *context, uint32_t part, const uint8_t *bytes, size_t size);
    void *context;
} scpecg_stream_config;

/* Every member is private. */
typedef struct {
    scpecg_stream_config config;
    uint8_t *buffer;
    uint32_t lead_capacity;
    uint32_t part;
    uint32_t frames;
    uint64_t first_frame;
    scpecg_status status;
    uint32_t bits[SCPECG_STREAM_MAX_LEADS];
    int16_t previous[SCPECG_STREAM_MAX_LEADS];
} scpecg_stream;

/* Starts a recording of any length, as a series of valid files. A file is written whenever the
 * buffer is full, so its size sets theirs: SCPECG_STREAM_OVERHEAD and 16 bytes a lead at least. */
scpecg_status scpecg_stream_start(scpecg_stream *stream, const scpecg_stream_config *config,
                                  uint8_t *buffer, size_t size);

/* Adds one sample of each lead. After an error every call gives that error again. */
scpecg_status scpecg_stream_push(scpecg_stream *stream, const int16_t *frame);

/* Writes the last file. A stream without frames writes none. */
scpecg_status scpecg_stream_finish(scpecg_stream *stream);

#ifdef __cplusplus
}
#endif

#endif
