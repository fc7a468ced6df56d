#include "text/fuzz-rewrite.h"

extern const IsoFormat iso_format_text;

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    return fuzz_and_rewrite(&iso_format_text, data, size);
}
