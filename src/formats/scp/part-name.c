#include "formats/scp/part-name.h"

#include "formats/common/names.h"

#define PART_MARK ".part"
/* More than 400 days hold at the highest rate. */
#define MAX_FIRST_FRAME ((guint64)1 << 50)

gboolean iso_scp_series_tag_read(const GArray *tags, IsoScpSeriesTag *tag)
{
    guint index = 0;
    IsoCursor payload;
    if (!iso_scp_tags_next_extension(tags, ISO_SCP_EXTENSION_SERIES, &index, &payload))
        return FALSE;
    const guint8 *id = iso_cursor_take(&payload, sizeof tag->id);
    tag->number = iso_cursor_u32(&payload);
    guint64 first_frame = iso_scp_take_u64(&payload);
    tag->is_last = iso_cursor_u8(&payload) & 1;
    if (payload.overrun || tag->number == 0 || first_frame > MAX_FIRST_FRAME)
        return FALSE;
    memcpy(tag->id, id, sizeof tag->id);
    tag->first_frame = (gint64)first_frame;
    return TRUE;
}

void iso_scp_series_tag_write(GArray *tags, const IsoScpSeriesTag *tag)
{
    iso_scp_tags_remove_extension(tags, ISO_SCP_EXTENSION_SERIES);
    if (!tag)
        return;
    g_autoptr(GByteArray) payload =
        g_byte_array_append(g_byte_array_new(), tag->id, sizeof tag->id);
    iso_scp_put_u32(payload, tag->number);
    iso_scp_put_u64(payload, tag->first_frame);
    iso_scp_put_u8(payload, tag->is_last);
    iso_scp_tags_add_extension(tags, ISO_SCP_EXTENSION_SERIES, payload);
}

/* Up to the dot before the ending. */
static int measure_stem(const char *path)
{
    gsize ending = strlen(iso_path_ending(path));
    return (int)(strlen(path) - (ending > 0 ? ending + 1 : 0));
}

char *iso_scp_part_path(const char *first_path, guint number)
{
    if (number == 1)
        return g_strdup(first_path);
    int stem = measure_stem(first_path);
    return g_strdup_printf("%.*s" PART_MARK "%04u%s", stem, first_path, number, first_path + stem);
}

char *iso_scp_first_part_name(const char *name)
{
    int stem = measure_stem(name);
    const char *mark = g_strrstr_len(name, stem, PART_MARK);
    if (!mark)
        return NULL;
    const char *digits = mark + strlen(PART_MARK);
    if (digits == name + stem || digits + strspn(digits, G_CSET_DIGITS) != name + stem)
        return NULL;
    return g_strdup_printf("%.*s%s", (int)(mark - name), name, name + stem);
}

static int compare_numbers(gconstpointer a, gconstpointer b)
{
    return (*(const guint *)a > *(const guint *)b) - (*(const guint *)a < *(const guint *)b);
}

GArray *iso_scp_list_part_numbers(const IsoInput *input, const char *first_name)
{
    g_autofree char *prefix =
        g_strdup_printf("%.*s" PART_MARK, measure_stem(first_name), first_name);
    g_autoptr(GPtrArray) names = iso_input_list_siblings(input, prefix);
    GArray *numbers = g_array_new(FALSE, FALSE, sizeof(guint));
    for (guint i = 0; i < names->len; i++) {
        const char *name = names->pdata[i];
        guint number = g_ascii_strtoull(name + strlen(prefix), NULL, 10);
        g_autofree char *expected = iso_scp_part_path(first_name, number);
        if (number > 1 && g_str_equal(name, expected))
            g_array_append_val(numbers, number);
    }
    g_array_sort(numbers, compare_numbers);
    return numbers;
}
