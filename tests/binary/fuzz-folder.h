/* A fuzzer's input as a folder: each file follows a line "=== NAME", and the first is opened. */
#pragma once

#include "support/fuzz.h"

#define FILE_MARK "\n=== "
/* Records up to this size are written too, as a dry run. */
#define MOST_SAMPLES_WRITTEN 20000

static inline IsoInput *open_folder(const uint8_t *data, size_t size)
{
    g_autoptr(GHashTable) files =
        g_hash_table_new_full(g_str_hash, g_str_equal, g_free, (GDestroyNotify)g_bytes_unref);
    g_autofree char *first = NULL;
    const uint8_t *end = data + size;
    const uint8_t *mark = memmem(data, size, FILE_MARK, strlen(FILE_MARK));
    while (mark) {
        const uint8_t *name = mark + strlen(FILE_MARK);
        const uint8_t *content = memchr(name, '\n', end - name);
        if (!content)
            break;
        content++;
        mark = memmem(content, end - content, FILE_MARK, strlen(FILE_MARK));
        char *key = g_strndup((const char *)name, content - 1 - name);
        first = first ? first : g_strdup(key);
        g_hash_table_insert(files, key, g_bytes_new(content, (mark ? mark : end) - content));
    }
    if (first)
        return iso_input_new_for_bytes(first, g_hash_table_lookup(files, first), files);
    g_autoptr(GBytes) bytes = g_bytes_new(data, size);
    return iso_input_new_for_bytes("fuzzed", bytes, NULL);
}

static inline void write_dry(const IsoFormat *format, IsoInput *input, size_t choice)
{
    static const char *const paths[] = {"none/a.edf", "none/a.bdf", "none/a.hea", "none/a.wav"};
    if (iso_formats_probe(input, NULL, NULL) != format)
        return;
    g_autoptr(IsoRecord) record = iso_formats_read(input, NULL, NULL, NULL);
    double samples = 0;
    for (guint i = 0; record && i < record->channels->len; i++)
        samples += fmax(iso_time_to_s(record->duration_us), 1) *
                   iso_record_get_channel(record, i)->rate_hz;
    if (!record || samples > MOST_SAMPLES_WRITTEN)
        return;
    IsoWriteOptions options = {.dry_run = TRUE, .anonymise = choice % 3 == 0};
    if (choice % 5 == 0)
        options.range = (IsoSpan){record->duration_us / 3, record->duration_us / 2};
    iso_formats_write(record, paths[choice % G_N_ELEMENTS(paths)], &options, NULL, NULL, NULL);
}

static inline int fuzz_folder(const IsoFormat *format, const uint8_t *data, size_t size)
{
    g_autoptr(IsoInput) input = open_folder(data, size);
    iso_fuzz_input(format, input);
    /* Writing takes far longer than reading, so only some inputs go on to it. */
    if (size % 7 == 0)
        write_dry(format, input, size);
    return 0;
}
