/* Encodes a stream of 16-bit little-endian frames from standard input, one frame at a time:
 *
 *     record-stream STEM RATE_HZ NANOVOLTS LEAD_ID... < frames
 *
 * It writes STEM.scp, STEM.part0002.scp and so on, as a recorder would write them to its card. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include <scpecg.h>

#define FIRST_LEAD_ARGUMENT 4

typedef struct {
    const char *stem;
    FILE *file;
    uint32_t part;
} card;

static bool close_part(card *out)
{
    bool closed = !out->file || fclose(out->file) == 0;
    out->file = NULL;
    return closed;
}

static bool write_part(void *context, uint32_t part, const uint8_t *bytes, size_t size)
{
    card *out = context;
    if (part != out->part) {
        char name[FILENAME_MAX];
        int length = part == 1 ? snprintf(name, sizeof name, "%s.scp", out->stem)
                               : snprintf(name, sizeof name, "%s.part%04lu.scp", out->stem,
                                          (unsigned long)part);
        if (!close_part(out) || length < 0 || (size_t)length >= sizeof name)
            return false;
        out->file = fopen(name, "wb");
        out->part = part;
    }
    return out->file && fwrite(bytes, 1, size, out->file) == size;
}

static bool parse(const char *text, unsigned long most, uint16_t *value)
{
    char *end = NULL;
    unsigned long number = strtoul(text, &end, 10);
    *value = (uint16_t)number;
    return end != text && *end == '\0' && number <= most;
}

static bool configure(scpecg_stream_config *config, int argc, char **argv)
{
    int lead_count = argc - FIRST_LEAD_ARGUMENT;
    if (lead_count < 1 || lead_count > SCPECG_STREAM_MAX_LEADS ||
        !parse(argv[2], UINT16_MAX, &config->rate_hz) ||
        !parse(argv[3], UINT16_MAX, &config->nanovolts))
        return false;
    config->lead_count = (uint8_t)lead_count;
    for (int lead = 0; lead < lead_count; lead++) {
        uint16_t id = 0;
        if (!parse(argv[FIRST_LEAD_ARGUMENT + lead], UINT8_MAX, &id))
            return false;
        config->lead_ids[lead] = (uint8_t)id;
    }

    /* The clock gives the start, and to the nanosecond tells this recording from any other. */
    struct timespec now = {0};
    timespec_get(&now, TIME_UTC);
    memcpy(config->series_id, &now,
           sizeof now < SCPECG_SERIES_ID_SIZE ? sizeof now : SCPECG_SERIES_ID_SIZE);
    const struct tm *local = localtime(&now.tv_sec);
    if (local)
        config->start = (scpecg_time){(uint16_t)(local->tm_year + 1900),
                                      (uint8_t)(local->tm_mon + 1),
                                      (uint8_t)local->tm_mday,
                                      (uint8_t)local->tm_hour,
                                      (uint8_t)local->tm_min,
                                      (uint8_t)local->tm_sec};
    return true;
}

static bool read_frame(int16_t *frame, size_t lead_count)
{
    uint8_t bytes[SCPECG_STREAM_MAX_LEADS][2];
    if (fread(bytes, 2, lead_count, stdin) != lead_count)
        return false;
    for (size_t lead = 0; lead < lead_count; lead++)
        frame[lead] = (int16_t)(bytes[lead][0] | bytes[lead][1] << 8);
    return true;
}

int main(int argc, char **argv)
{
    static uint8_t buffer[32 * 1024];
    card out = {.stem = argv[argc > 1]};
    scpecg_stream_config config = {.write = write_part, .context = &out};
    if (!configure(&config, argc, argv)) {
        fputs("usage: record-stream STEM RATE_HZ NANOVOLTS LEAD_ID... < frames\n", stderr);
        return 2;
    }

    scpecg_stream stream;
    scpecg_status status = scpecg_stream_start(&stream, &config, buffer, sizeof buffer);
    int16_t frame[SCPECG_STREAM_MAX_LEADS];
    while (status == SCPECG_OK && read_frame(frame, config.lead_count))
        status = scpecg_stream_push(&stream, frame);
    status = scpecg_stream_finish(&stream);
    if (!close_part(&out))
        status = SCPECG_ERROR_WRITE;
    if (status != SCPECG_OK)
        fprintf(stderr, "record-stream: %s\n", scpecg_status_text(status));
    return status == SCPECG_OK ? 0 : 1;
}
