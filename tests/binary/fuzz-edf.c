#include "binary/fuzz-folder.h"

extern const IsoFormat iso_format_edf;

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    return fuzz_folder(&iso_format_edf, data, size);
}
