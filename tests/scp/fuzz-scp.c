#include "formats/scp/scp.h"
#include "formats/scp/signal.h"
#include "support/fuzz.h"

/* Under the sanitizers the 60,000 samples of a real ECG take far longer than all its
 * other content, and reach no more code than these few. */
#define SAMPLES_PER_LEAD 128
/* So small a file may state any length. */
#define LARGEST_UNCHANGED_BYTES 1024
/* Fitting tables and lossy steps goes over the samples some hundred times. */
#define MOST_RECODED_SAMPLES 512

static void shorten_leads(guint8 *data, gsize size)
{
    scpecg_section leads;
    if (size <= LARGEST_UNCHANGED_BYTES ||
        scpecg_record_find_section(data, size, ISO_SCP_LEADS, &leads) != SCPECG_OK)
        return;
    IsoCursor cursor = iso_cursor(leads.bytes, leads.size);
    iso_cursor_seek(&cursor, SCPECG_SECTION_HEADER_SIZE);
    guint count = iso_cursor_u8(&cursor);
    iso_cursor_u8(&cursor); /* the flags */
    for (guint i = 0; i < count && iso_cursor_left(&cursor) >= ISO_SCP_LEAD_ENTRY_SIZE; i++) {
        guint32 first = iso_cursor_u32(&cursor);
        guint8 *place = data + (leads.bytes - data) + cursor.position;
        guint32 last = iso_cursor_u32(&cursor);
        last = GUINT32_TO_LE(MIN(last, first + SAMPLES_PER_LEAD - 1));
        memcpy(place, &last, sizeof last);
        iso_cursor_u8(&cursor); /* the lead's number */
    }
}

static void put_crc(guint8 *bytes, gsize size)
{
    guint16 crc = GUINT16_TO_LE(scpecg_crc(SCPECG_CRC_START, bytes + 2, size - 2));
    memcpy(bytes, &crc, sizeof crc);
}

/* A summary decodes any file with a wrong CRC, which is nearly every mutation. */
static void mend_crcs(guint8 *data, gsize size)
{
    const gsize most_sections = 16;
    gsize count = MIN(scpecg_record_count_pointers(data, size), most_sections);
    for (gsize i = 0; i < count; i++) {
        scpecg_section section;
        if (scpecg_record_get_section(data, size, i, &section) == SCPECG_OK)
            put_crc(data + (section.bytes - data), section.size);
    }
    if (count > 0)
        put_crc(data, size);
}

/* Writing parses the source again, to edit or strip it, so that is fuzzed too. */
static void write_back(const IsoRecord *record, gsize choice)
{
    g_autoptr(IsoReview) review = iso_review_derive(record->review);
    iso_review_set_field(review, ISO_FIELD_LAST_NAME, choice % 2 ? "Müller" : "王", NULL);
    g_autoptr(IsoRecord) edited = iso_record_with_review(record, review);

    gint64 samples = 0;
    for (guint i = 0; i < iso_record_count_stored_channels(record); i++)
        samples += iso_record_get_channel(record, i)->length;
    IsoWriteOptions options = {
        .compression = samples <= MOST_RECODED_SAMPLES ? choice / 4 % (ISO_COMPRESSION_HIGH + 1)
                                                       : ISO_COMPRESSION_DEFAULT,
        .anonymise = choice / 2 % 2,
        .dry_run = TRUE,
    };
    iso_formats_write(edited, "out.scp", &options, NULL, NULL, NULL);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    guint8 *copy = g_memdup2(data, size);
    g_autoptr(GBytes) bytes = g_bytes_new_take(copy, size);
    shorten_leads(copy, size);
    if (size % 3 == 0)
        mend_crcs(copy, size);
    g_autoptr(IsoInput) input = iso_input_new_for_bytes("in.scp", bytes, NULL);
    iso_fuzz_input(&iso_format_scp, input);

    g_autoptr(IsoRecord) record = iso_scp_read(input, &(IsoReadOptions){0}, NULL, NULL);
    if (size % 3 == 0) {
        g_autoptr(IsoRecord) summary =
            iso_scp_read(input, &(IsoReadOptions){.summary_only = TRUE}, NULL, NULL);
        g_assert_true((record == NULL) == (summary == NULL));
    }
    if (record && iso_record_finish(record, NULL))
        write_back(record, size);
    return 0;
}
