/* The body of the fuzz targets for formats that are also written. */
#pragma once

#include "support/fuzz.h"

/* Reads the bytes, and writes what they hold as aECG and as CSV without making files. */
static inline int fuzz_and_rewrite(const IsoFormat *format, const uint8_t *data, size_t size)
{
    g_autoptr(GBytes) bytes = g_bytes_new(data, size);
    g_autoptr(IsoInput) input = iso_input_new_for_bytes("fuzzed", bytes, NULL);
    const IsoReadOptions read = {0};
    const IsoWriteOptions write = {.dry_run = TRUE, .anonymise = size % 4 == 0};

    iso_fuzz_input(format, input);

    g_autoptr(IsoRecord) record = format->read(input, &read, NULL, NULL);
    if (record && iso_record_finish(record, NULL))
        iso_formats_write(record, size % 3 ? "out.xml" : "out.csv", &write, NULL, NULL, NULL);
    return 0;
}
