/* What the libFuzzer targets share. */
#pragma once

#include <stdint.h>

#include "formats/format.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

/* Probes, validates and reads with one format, then reads both ends of every channel. */
void iso_fuzz_input(const IsoFormat *format, IsoInput *input);
/* The same for a format of one file. */
void iso_fuzz_bytes(const IsoFormat *format, const uint8_t *data, size_t size);
