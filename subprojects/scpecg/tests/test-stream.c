#include "check.h"

#define FRAMES 5000
#define BUFFER_SIZE 2000

/* Checks each file as it arrives, with the library's own reading functions. */
typedef struct {
    int16_t (*frames)[SCPECG_STREAM_MAX_LEADS];
    size_t lead_count;
    size_t frames_seen;
    uint32_t part;
    uint8_t file[2 * BUFFER_SIZE];
    size_t size;
    uint8_t last_date[4];
} receiver;

static size_t u16_at(const uint8_t *bytes)
{
    return (size_t)bytes[0] | (size_t)bytes[1] << 8;
}

static const uint8_t *section_data(const receiver *in, uint16_t id)
{
    scpecg_section section;
    CHECK(scpecg_record_find_section(in->file, in->size, id, &section) == SCPECG_OK);
    CHECK(section.size % 2 == 0 && scpecg_crc_matches(section.bytes, section.size));
    return section.bytes + SCPECG_SECTION_HEADER_SIZE;
}

static void check_file(receiver *in)
{
    CHECK(scpecg_crc_matches(in->file, in->size) && u16_at(in->file + 2) == in->size);
    CHECK(scpecg_record_count_pointers(in->file, in->size) == 12);
    scpecg_section absent;
    CHECK(scpecg_record_find_section(in->file, in->size, 5, &absent) == SCPECG_ERROR_ABSENT);
    CHECK(u16_at(section_data(in, 0) + 6) == 7 && u16_at(section_data(in, 2)) == 19999);
    for (const uint8_t *tag = section_data(in, 1); *tag != 255; tag += 3 + u16_at(tag + 1)) {
        if (*tag == 25)
            memcpy(in->last_date, tag + 3, sizeof in->last_date);
    }

    size_t count = u16_at(section_data(in, 3) + 6);
    const uint8_t *rhythm = section_data(in, 6);
    const uint8_t *bytes = rhythm + 6 + 2 * in->lead_count;
    const scpecg_coding coding = {SCPECG_DEFAULT_TABLE, rhythm[4], NULL};
    CHECK(in->frames_seen + count <= FRAMES);
    for (size_t lead = 0; lead < in->lead_count; lead++) {
        static int32_t samples[FRAMES];
        size_t size = u16_at(rhythm + 6 + 2 * lead);
        CHECK(scpecg_decode(&coding, bytes, size, samples, count, NULL) == SCPECG_OK);
        for (size_t i = 0; i < count; i++)
            CHECK(samples[i] == in->frames[in->frames_seen + i][lead]);
        bytes += size;
    }
    in->frames_seen += count;
    in->size = 0;
}

static bool receive(void *context, uint32_t part, const uint8_t *bytes, size_t size)
{
    receiver *in = context;
    if (part != in->part && in->part > 0)
        check_file(in);
    CHECK(part == in->part || part == in->part + 1);
    CHECK(in->size + size <= sizeof in->file);
    in->part = part;
    memcpy(in->file + in->size, bytes, size);
    in->size += size;
    return true;
}

static bool refuse(void *context, uint32_t part, const uint8_t *bytes, size_t size)
{
    (void)context, (void)part, (void)bytes, (void)size;
    return false;
}

static void test_series(uint8_t lead_count)
{
    static int16_t frames[FRAMES][SCPECG_STREAM_MAX_LEADS];
    uint32_t state = lead_count;
    for (size_t i = 0; i < FRAMES; i++) {
        for (size_t lead = 0; lead < lead_count; lead++)
            frames[i][lead] = (int16_t)(random_below(&state, 40) - 20);
    }
    frames[100][0] = INT16_MIN;
    frames[101][0] = INT16_MAX;

    /* The longest texts, to show that the overhead holds them. */
    char text[SCPECG_STREAM_MAX_TEXT + 1] = {0};
    memset(text, 'x', SCPECG_STREAM_MAX_TEXT);
    receiver in = {.frames = frames, .lead_count = lead_count};
    const scpecg_stream_config config = {
        .lead_count = lead_count,
        .rate_hz = 100,
        .nanovolts = 5000,
        .start = {2023, 12, 31, 23, 59, 55},
        .patient_id = text,
        .last_name = text,
        .first_name = text,
        .write = receive,
        .context = &in,
    };
    uint8_t buffer[BUFFER_SIZE];
    scpecg_stream stream;
    CHECK(scpecg_stream_start(&stream, &config, buffer, sizeof buffer) == SCPECG_OK);
    for (size_t i = 0; i < FRAMES; i++)
        CHECK(scpecg_stream_push(&stream, frames[i]) == SCPECG_OK);
    CHECK(scpecg_stream_finish(&stream) == SCPECG_OK);
    check_file(&in);
    CHECK(in.frames_seen == FRAMES && in.part > 2);
    CHECK(u16_at(in.last_date) == 2024 && in.last_date[2] == 1 && in.last_date[3] == 1);
    CHECK(scpecg_stream_push(&stream, frames[0]) == SCPECG_ERROR_ARGUMENT);
}

static void test_errors(void)
{
    uint8_t buffer[BUFFER_SIZE];
    const int16_t frame[1] = {0};
    scpecg_stream stream;
    scpecg_stream_config config = {
        .lead_count = 1, .rate_hz = 250, .nanovolts = 1000, .write = refuse};
    CHECK(scpecg_stream_start(&stream, &config, buffer, SCPECG_STREAM_OVERHEAD) ==
          SCPECG_ERROR_ARGUMENT);
    CHECK(scpecg_stream_push(&stream, frame) == SCPECG_ERROR_ARGUMENT);

    CHECK(scpecg_stream_start(&stream, &config, buffer, sizeof buffer) == SCPECG_OK);
    CHECK(scpecg_stream_push(&stream, frame) == SCPECG_OK);
    CHECK(scpecg_stream_finish(&stream) == SCPECG_ERROR_WRITE);
    CHECK(scpecg_stream_push(&stream, frame) == SCPECG_ERROR_WRITE);

    config.start = (scpecg_time){2023, 2, 29, 0, 0, 0};
    CHECK(scpecg_stream_start(&stream, &config, buffer, sizeof buffer) == SCPECG_ERROR_ARGUMENT);
}

int main(void)
{
    test_series(1);
    test_series(3);
    test_series(SCPECG_STREAM_MAX_LEADS);
    test_errors();
    return 0;
}
