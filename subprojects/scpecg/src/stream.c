/* The buffer holds the other sections of a file in its first SCPECG_STREAM_OVERHEAD bytes, then
 * an equal share for each lead's first differences, coded by the default table. */
#include <string.h>

#include "bytes.h"

#define MIN_RATE_HZ 16u /* the sample interval is 16 bits of microseconds */
#define MIN_LEAD_BYTES 16u
#define DEVICE_FIXED_SIZE 36u

enum {
    TAG_LAST_NAME = 0,
    TAG_FIRST_NAME = 1,
    TAG_PATIENT_ID = 2,
    TAG_DEVICE = 14,
    TAG_DATE = 25,
    TAG_TIME = 26,
    TAG_EXTENSION = 250,
    TAG_END = 255,
};

enum {
    EXTENSION_SIGNAL = 1,
    EXTENSION_SERIES = 2
};

static unsigned days_in_month(const scpecg_time *time)
{
    static const uint8_t days[] = {31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31};
    bool leap = time->year % 4 == 0 && (time->year % 100 != 0 || time->year % 400 == 0);
    return days[time->month - 1] + (time->month == 2 && leap ? 1u : 0u);
}

static bool time_is_valid(const scpecg_time *time)
{
    if (time->year == 0)
        return !(time->month | time->day | time->hour | time->minute | time->second);
    return time->month >= 1 && time->month <= 12 && time->day >= 1 &&
           time->day <= days_in_month(time) && time->hour < 24 && time->minute < 60 &&
           time->second < 60;
}

static scpecg_time add_seconds(scpecg_time time, uint32_t seconds)
{
    if (time.year == 0)
        return time;
    seconds += time.hour * 3600u + time.minute * 60u + time.second;
    time.second = (uint8_t)(seconds % 60);
    time.minute = (uint8_t)(seconds / 60 % 60);
    time.hour = (uint8_t)(seconds / 3600 % 24);
    for (uint32_t days = seconds / 86400; days > 0; days--) {
        if (++time.day <= days_in_month(&time))
            continue;
        time.day = 1;
        if (++time.month > 12) {
            time.month = 1;
            time.year++;
        }
    }
    return time;
}

static uint8_t *put_tag(uint8_t *out, uint8_t tag, size_t size)
{
    *out = tag;
    return put_u16(out + 1, (uint32_t)size);
}

static uint8_t *put_bytes(uint8_t *out, const void *bytes, size_t size)
{
    memcpy(out, bytes, size);
    return out + size;
}

static uint8_t *put_text(uint8_t *out, uint8_t tag, const char *text)
{
    if (!text)
        return out;
    size_t size = strlen(text) + 1;
    return put_bytes(put_tag(out, tag, size), text, size);
}

static uint8_t *put_device(uint8_t *out)
{
    /* Analysis program, serial number, system software, SCP software, maker. */
    static const char strings[] = "\0\0\0scpecg\0";
    static const uint8_t fixed[DEVICE_FIXED_SIZE] = {
        [7] = 255,                      /* the last string names the maker */
        [14] = SCPECG_PROTOCOL_VERSION, /* of the standard */
        [15] = 0xA0,                    /* category II: rhythm data */
        [16] = 0x37,                    /* UTF-8 */
        [17] = 0xC0,                    /* stores and acquires */
        [35] = 1,                       /* the size of the first string */
    };
    out = put_tag(out, TAG_DEVICE, sizeof fixed + sizeof strings);
    return put_bytes(put_bytes(out, fixed, sizeof fixed), strings, sizeof strings);
}

static uint8_t *put_extension(uint8_t *out, uint8_t kind, size_t size)
{
    const uint8_t head[] = {'I', 'S', 'O', 'L', 1, kind};
    return put_bytes(put_tag(out, TAG_EXTENSION, sizeof head + size), head, sizeof head);
}

static uint8_t *put_patient(uint8_t *out, const scpecg_stream *stream, uint16_t rhythm_crc,
                            bool last)
{
    const scpecg_stream_config *config = &stream->config;
    out = put_text(out, TAG_LAST_NAME, config->last_name);
    out = put_text(out, TAG_FIRST_NAME, config->first_name);
    out = put_text(out, TAG_PATIENT_ID, config->patient_id ? config->patient_id : "");
    out = put_device(out);

    uint32_t elapsed_s = (uint32_t)(stream->first_frame / config->rate_hz);
    scpecg_time time = add_seconds(config->start, elapsed_s);
    out = put_u16(put_tag(out, TAG_DATE, 4), time.year);
    out = put_bytes(out, (const uint8_t[]){time.month, time.day}, 2);
    out = put_tag(out, TAG_TIME, 3);
    out = put_bytes(out, (const uint8_t[]){time.hour, time.minute, time.second}, 3);

    out = put_u16(put_extension(out, EXTENSION_SIGNAL, 11), rhythm_crc);
    out = put_u32(put_u32(out, config->rate_hz), 1);
    *out++ = 0; /* not lossy */

    out = put_extension(out, EXTENSION_SERIES, SCPECG_SERIES_ID_SIZE + 13);
    out = put_u32(put_bytes(out, config->series_id, SCPECG_SERIES_ID_SIZE), stream->part);
    out = put_u32(out, (uint32_t)stream->first_frame);
    out = put_u32(out, (uint32_t)(stream->first_frame >> 32));
    *out++ = last;
    return put_tag(out, TAG_END, 0);
}

static uint8_t *put_leads(uint8_t *out, const scpecg_stream *stream)
{
    const unsigned all_simultaneous = 0x04;
    uint8_t count = stream->config.lead_count;
    *out++ = count;
    *out++ = (uint8_t)((unsigned)count << 3 | all_simultaneous);
    for (size_t lead = 0; lead < count; lead++) {
        out = put_u32(put_u32(out, 1), stream->frames);
        *out++ = stream->config.lead_ids[lead];
    }
    return out;
}

static uint8_t *lead_bytes(const scpecg_stream *stream, size_t lead)
{
    return stream->buffer + SCPECG_STREAM_OVERHEAD + lead * stream->lead_capacity;
}

/* Pads and seals the section whose data ends at `end`. */
static scpecg_section seal(uint16_t id, uint8_t *start, uint8_t *end)
{
    if ((end - start) % 2 != 0)
        *end++ = 0;
    size_t size = (size_t)(end - start);
    scpecg_section_seal(start, size, id, SCPECG_PROTOCOL_VERSION);
    return (scpecg_section){id, start, size};
}

/* Moves the leads together. The section starts a byte early, which leaves room for padding. */
static scpecg_section seal_rhythm(const scpecg_stream *stream)
{
    const scpecg_stream_config *config = &stream->config;
    size_t head_size = SCPECG_SECTION_HEADER_SIZE + 6 + 2 * (size_t)config->lead_count;
    uint8_t *start = lead_bytes(stream, 0) - head_size - 1;
    uint8_t *out = put_u16(start + SCPECG_SECTION_HEADER_SIZE, config->nanovolts);
    out = put_u16(out, (1000000u + config->rate_hz / 2u) / config->rate_hz);
    *out++ = 1; /* first differences */
    *out++ = 0; /* not bimodal */
    for (size_t lead = 0; lead < config->lead_count; lead++)
        out = put_u16(out, (stream->bits[lead] + 7) / 8);
    for (size_t lead = 0; lead < config->lead_count; lead++) {
        size_t size = (stream->bits[lead] + 7) / 8;
        memmove(out, lead_bytes(stream, lead), size);
        out += size;
    }
    return seal(6, start, out);
}

static bool write_to_part(void *context, const uint8_t *bytes, size_t size)
{
    const scpecg_stream *stream = context;
    return stream->config.write(stream->config.context, stream->part, bytes, size);
}

static void write_part(scpecg_stream *stream, bool last)
{
    scpecg_section sections[4];
    sections[3] = seal_rhythm(stream);

    uint8_t *start = stream->buffer;
    uint16_t rhythm_crc = get_u16(sections[3].bytes);
    sections[0] =
        seal(1, start, put_patient(start + SCPECG_SECTION_HEADER_SIZE, stream, rhythm_crc, last));
    start += sections[0].size;
    sections[1] = seal(2, start, put_u16(start + SCPECG_SECTION_HEADER_SIZE, DEFAULT_TABLE_MARK));
    start += sections[1].size;
    sections[2] = seal(3, start, put_leads(start + SCPECG_SECTION_HEADER_SIZE, stream));

    stream->status =
        scpecg_record_write(sections, 4, SCPECG_PROTOCOL_VERSION, write_to_part, stream);
    stream->part++;
    stream->first_frame += stream->frames;
    stream->frames = 0;
    memset(stream->bits, 0, sizeof stream->bits);
    memset(stream->previous, 0, sizeof stream->previous);
}

static bool text_is_valid(const char *text)
{
    return !text || strlen(text) <= SCPECG_STREAM_MAX_TEXT;
}

scpecg_status scpecg_stream_start(scpecg_stream *stream, const scpecg_stream_config *config,
                                  uint8_t *buffer, size_t size)
{
    *stream = (scpecg_stream){.config = *config, .part = 1, .status = SCPECG_ERROR_ARGUMENT};
    if (config->lead_count == 0 || config->lead_count > SCPECG_STREAM_MAX_LEADS ||
        config->rate_hz < MIN_RATE_HZ || config->nanovolts == 0 || !config->write ||
        !time_is_valid(&config->start) || !text_is_valid(config->patient_id) ||
        !text_is_valid(config->last_name) || !text_is_valid(config->first_name) || !buffer ||
        size < SCPECG_STREAM_OVERHEAD + config->lead_count * MIN_LEAD_BYTES)
        return stream->status;

    size_t share = (size - SCPECG_STREAM_OVERHEAD) / config->lead_count;
    stream->buffer = buffer;
    stream->lead_capacity = share < SCPECG_MAX_LEAD_BYTES ? (uint32_t)share : SCPECG_MAX_LEAD_BYTES;
    stream->status = SCPECG_OK;
    return stream->status;
}

/* A step past 16 bits has no code; it fits as the first amplitude of the next file. */
static bool frame_fits(const scpecg_stream *stream, const int16_t *frame)
{
    for (size_t lead = 0; lead < stream->config.lead_count; lead++) {
        if (stream->bits[lead] + LONGEST_DEFAULT_CODE_BITS > stream->lead_capacity * 8 ||
            !fits_bits((int32_t)frame[lead] - stream->previous[lead], 16))
            return false;
    }
    return true;
}

scpecg_status scpecg_stream_push(scpecg_stream *stream, const int16_t *frame)
{
    if (stream->status == SCPECG_OK && !frame_fits(stream, frame))
        write_part(stream, false);
    if (stream->status != SCPECG_OK)
        return stream->status;

    for (size_t lead = 0; lead < stream->config.lead_count; lead++) {
        code_word word = default_code((int32_t)frame[lead] - stream->previous[lead]);
        put_bits(lead_bytes(stream, lead), stream->bits[lead], word);
        stream->bits[lead] += word.count;
        stream->previous[lead] = frame[lead];
    }
    stream->frames++;
    return SCPECG_OK;
}

scpecg_status scpecg_stream_finish(scpecg_stream *stream)
{
    if (stream->status == SCPECG_OK && stream->frames > 0)
        write_part(stream, true);
    scpecg_status status = stream->status;
    if (status == SCPECG_OK)
        stream->status = SCPECG_ERROR_ARGUMENT; /* nothing may follow the last file */
    return status;
}
