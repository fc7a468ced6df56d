#include "check.h"

#define ENTRY(prefix_bits, total_bits, yields, value, prefix)                                      \
    prefix_bits, total_bits, yields, (uint8_t)(value), (uint8_t)((value) < 0 ? 0xFF : 0), prefix,  \
        0, 0, 0

/* Table 1: 0 is 0, 10 is -1, 11 switches. Table 2: 0 and 8 bits are a value, 1 switches back. */
static const uint8_t two_tables[] = {
    2,
    0,
    3,
    0,
    ENTRY(1, 1, 1, 0, 0),
    ENTRY(2, 2, 1, -1, 1),
    ENTRY(2, 2, 0, 2, 3),
    2,
    0,
    ENTRY(1, 9, 1, 0, 0),
    ENTRY(1, 1, 0, 1, 1),
};

static void test_crc(void)
{
    CHECK(scpecg_crc(SCPECG_CRC_START, "123456789", 9) == 0x29B1);
    CHECK(scpecg_crc(scpecg_crc(SCPECG_CRC_START, "1234", 4), "56789", 5) == 0x29B1);
}

static void test_example_of_the_standard(void)
{
    static const uint8_t coded[] = {0xFF, 0x83, 0x7F, 0xE0, 0xE6, 0xF1, 0x53, 0x65,
                                    0x59, 0xB6, 0x5B, 0x96, 0x4B, 0x96, 0x00};
    static const int32_t samples[] = {13, 14, 15, 14, 16, 18, 19, 20, 22, 22, 23, 23, 23, 22,
                                      22, 20, 17, 15, 12, 8,  6,  3,  1,  0,  -2, -2, -3, -3};
    const scpecg_coding coding = {SCPECG_DEFAULT_TABLE, 2, NULL};
    int32_t decoded[COUNT(samples)];
    CHECK(scpecg_decode(&coding, coded, sizeof coded, decoded, COUNT(samples), NULL) == SCPECG_OK);
    CHECK(memcmp(decoded, samples, sizeof samples) == 0);

    uint8_t bytes[sizeof coded];
    size_t size = 0;
    CHECK(scpecg_encode(&coding, samples, COUNT(samples), bytes, sizeof bytes, &size) == SCPECG_OK);
    CHECK(size >= sizeof coded - 1 && memcmp(bytes, coded, size) == 0);
}

static void test_round_trips(void)
{
    enum {
        MOST = 300
    };
    uint32_t state = 1;
    for (int trial = 0; trial < 3000; trial++) {
        scpecg_coding coding = {trial % 2 ? SCPECG_RAW : SCPECG_DEFAULT_TABLE, (uint8_t)(trial % 3),
                                NULL};
        /* A second difference is up to four times the largest sample. */
        uint32_t range = 2u << random_below(&state, coding.differences ? 14 : 16);
        size_t count = (size_t)random_below(&state, MOST);
        int32_t samples[MOST], decoded[MOST];
        for (size_t i = 0; i < count; i++)
            samples[i] = random_below(&state, range) - (int32_t)(range / 2);

        uint8_t bytes[SCPECG_ENCODED_BOUND(MOST)];
        size_t size = 0, measured = 0, done = 0;
        CHECK(scpecg_encode(&coding, samples, count, bytes, SCPECG_ENCODED_BOUND(count), &size) ==
              SCPECG_OK);
        CHECK(scpecg_encode(&coding, samples, count, NULL, size, &measured) == SCPECG_OK &&
              measured == size);
        CHECK(scpecg_decode(&coding, bytes, size, decoded, count, NULL) == SCPECG_OK);
        CHECK(memcmp(decoded, samples, count * sizeof *samples) == 0);
        if (count == 0)
            continue;
        CHECK(scpecg_decode(&coding, bytes, size - 1, decoded, count, &done) ==
                  SCPECG_ERROR_TRUNCATED &&
              done < count);
        CHECK(scpecg_encode(&coding, samples, count, bytes, size - 1, &size) == SCPECG_ERROR_FULL);
    }
}

static void test_refusals(void)
{
    const int32_t jump[] = {-32768, 32767};
    uint8_t bytes[8];
    size_t size = 0;
    CHECK(scpecg_encode(&(scpecg_coding){SCPECG_RAW, 0, NULL}, jump, 2, bytes, 8, &size) ==
          SCPECG_OK);
    CHECK(size == 4 && memcmp(bytes, "\x00\x80\xFF\x7F", 4) == 0);
    CHECK(scpecg_encode(&(scpecg_coding){SCPECG_DEFAULT_TABLE, 1, NULL}, jump, 2, bytes, 8,
                        &size) == SCPECG_ERROR_RANGE);
    CHECK(scpecg_encode(&(scpecg_coding){SCPECG_RAW, 3, NULL}, jump, 2, bytes, 8, &size) ==
          SCPECG_ERROR_ARGUMENT);
    CHECK(scpecg_encode(&(scpecg_coding){SCPECG_CUSTOM_TABLES, 0, NULL}, jump, 2, bytes, 8,
                        &size) == SCPECG_ERROR_ARGUMENT);
}

static void test_switching(void)
{
    scpecg_tables tables;
    CHECK(scpecg_tables_read(&tables, two_tables, sizeof two_tables) == SCPECG_OK);
    CHECK(tables.size == sizeof two_tables);
    const scpecg_coding coding = {SCPECG_CUSTOM_TABLES, 1, &tables};
    const int32_t samples[] = {0, -1, -101, -101};
    const uint8_t choices[] = {0, 0, 1, 0};
    /* 0, 10, 11, 0 10011100, 1, 0 */
    const uint8_t coded[] = {0x5A, 0x72};

    uint8_t bytes[4];
    size_t size = 0;
    int32_t decoded[4];
    CHECK(scpecg_encode_switching(&coding, samples, choices, 4, bytes, 4, &size) == SCPECG_OK);
    CHECK(size == 2 && memcmp(bytes, coded, 2) == 0);
    CHECK(scpecg_decode(&coding, coded, 2, decoded, 4, NULL) == SCPECG_OK);
    CHECK(memcmp(decoded, samples, sizeof samples) == 0);
    CHECK(scpecg_encode(&coding, samples, 4, bytes, 4, &size) == SCPECG_ERROR_RANGE);
    CHECK(scpecg_encode_switching(&coding, samples, (const uint8_t[]){7}, 1, bytes, 4, &size) ==
          SCPECG_ERROR_RANGE);
}

static void test_bad_tables(void)
{
    static const uint8_t to_nowhere[] = {1, 0, 1, 0, ENTRY(1, 1, 0, 2, 0)};
    static const uint8_t of_no_bits[] = {1, 0, 1, 0, ENTRY(0, 0, 1, 5, 0)};
    static const uint8_t uncompressed[] = {1, 0, 1, 0, ENTRY(0, 16, 1, 0, 0)};
    scpecg_tables tables;
    CHECK(scpecg_tables_read(&tables, to_nowhere, sizeof to_nowhere) == SCPECG_ERROR_INVALID);
    CHECK(scpecg_tables_read(&tables, of_no_bits, sizeof of_no_bits) == SCPECG_ERROR_INVALID);
    CHECK(scpecg_tables_read(&tables, uncompressed, sizeof uncompressed) == SCPECG_OK &&
          tables.method == SCPECG_RAW);
    for (size_t size = 0; size < sizeof two_tables; size++)
        CHECK(scpecg_tables_read(&tables, two_tables, size) == SCPECG_ERROR_TRUNCATED);
}

/* Codes of 9 bits for the values from 0 on, in no order, and a last one of 1 bit for -1. */
static void test_long_table(void)
{
    enum {
        ENTRIES = 201
    };
    uint8_t data[4 + 9 * ENTRIES] = {1, 0, ENTRIES, 0};
    int32_t samples[ENTRIES], decoded[ENTRIES];
    for (size_t i = 0; i < ENTRIES - 1; i++) {
        const uint8_t entry[] = {9, 9, 1, (uint8_t)i, 0, (uint8_t)(2 * i), (uint8_t)(i >> 7), 0, 0};
        memcpy(data + 4 + 9 * i, entry, sizeof entry);
        samples[i] = (int32_t)i;
    }
    const uint8_t last[] = {ENTRY(1, 1, 1, -1, 1)};
    memcpy(data + sizeof data - sizeof last, last, sizeof last);
    samples[ENTRIES - 1] = -1;

    scpecg_tables tables;
    const scpecg_coding coding = {SCPECG_CUSTOM_TABLES, 0, &tables};
    uint8_t bytes[2 * ENTRIES];
    size_t size = 0;
    CHECK(scpecg_tables_read(&tables, data, sizeof data) == SCPECG_OK);
    CHECK(scpecg_encode(&coding, samples, ENTRIES, bytes, sizeof bytes, &size) == SCPECG_OK);
    for (int sorted = 0; sorted < 2; sorted++) {
        CHECK(scpecg_decode(&coding, bytes, size, decoded, ENTRIES, NULL) == SCPECG_OK);
        CHECK(memcmp(decoded, samples, sizeof samples) == 0);
        CHECK(scpecg_decode(&coding, (const uint8_t[]){0x7F, 0xFF}, 2, decoded, 1, NULL) ==
              SCPECG_ERROR_INVALID);
        CHECK(scpecg_tables_sort(data, sizeof data) == SCPECG_OK);
    }

    const uint8_t ambiguous[] = {ENTRY(1, 1, 1, -1, 0)};
    memcpy(data + sizeof data - sizeof ambiguous, ambiguous, sizeof ambiguous);
    CHECK(scpecg_tables_sort(data, sizeof data) == SCPECG_ERROR_INVALID);
}

int main(void)
{
    test_crc();
    test_example_of_the_standard();
    test_round_trips();
    test_refusals();
    test_switching();
    test_bad_tables();
    test_long_table();
    return 0;
}
