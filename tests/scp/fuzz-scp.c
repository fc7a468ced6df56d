#include "formats/scp/scp.h"
#include "support/fuzz.h"

/* Writing parses the source again, to edit or strip it, so that is fuzzed too. */
static void write_back(const uint8_t *data, size_t size)
{
    g_autoptr(GBytes) bytes = g_bytes_new_static(data, size);
    g_autoptr(IsoInput) input = iso_input_new_for_bytes("in.scp", bytes, NULL);
    g_autoptr(IsoRecord) record = iso_scp_read(input, &(IsoReadOptions){0}, NULL, NULL);
    if (!record || !iso_record_finish(record, NULL))
        return;
    g_autoptr(IsoReview) review = iso_review_derive(record->review);
    iso_review_set_field(review, ISO_FIELD_LAST_NAME, size % 2 ? "Müller" : "王", NULL);
    g_autoptr(IsoRecord) edited = iso_record_with_review(record, review);

    /* Coding anew takes time with the length, which a few bytes can make large. */
    const IsoTime longest_recoded_us = 60 * ISO_SECOND;
    gboolean recodes = record->duration_us <= longest_recoded_us && record->channels->len <= 4;
    IsoWriteOptions options = {
        .compression = recodes ? size / 4 % (ISO_COMPRESSION_HIGH + 1) : ISO_COMPRESSION_DEFAULT,
        .anonymise = size / 2 % 2,
        .dry_run = TRUE,
    };
    iso_formats_write(edited, "out.scp", &options, NULL, NULL, NULL);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    iso_fuzz_bytes(&iso_format_scp, data, size);
    write_back(data, size);
    return 0;
}
