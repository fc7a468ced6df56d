#include "formats/scp/clinical.h"

#include "formats/scp/charset.h"

#define STANDARD_TABLE 0
#define DRUG_CODE_SIZE 3

/* Both tables are indexed by the code. */
static const char *const drug_classes[G_MAXUINT8 + 1] = {
    [1] = "Digitalis",        [2] = "Antiarrhythmic",   [3] = "Diuretic",
    [4] = "Antihypertensive", [5] = "Antianginal",      [6] = "Antithrombotic",
    [7] = "Beta blocker",     [8] = "Psychotropic",     [9] = "Calcium blocker",
    [10] = "Antihypotensive", [11] = "Anticholesterol", [12] = "ACE inhibitor",
    [100] = "No drugs",       [101] = "Unknown drugs",  [102] = "Other drug",
};

static const char *const conditions[G_MAXUINT8 + 1] = {
    [1] = "Apparently healthy",
    [10] = "Acute myocardial infarction",
    [11] = "Myocardial infarction",
    [12] = "Previous myocardial infarction",
    [15] = "Ischaemic heart disease",
    [18] = "Peripheral vascular disease",
    [20] = "Cyanotic congenital heart disease",
    [21] = "Acyanotic congenital heart disease",
    [22] = "Valvular heart disease",
    [25] = "Hypertension",
    [27] = "Stroke",
    [30] = "Cardiomyopathy",
    [35] = "Pericarditis",
    [36] = "Myocarditis",
    [40] = "After heart surgery",
    [42] = "Pacemaker",
    [45] = "Pulmonary embolism",
    [50] = "Respiratory disease",
    [55] = "Endocrine disease",
    [60] = "Neurological disease",
    [65] = "Alimentary disease",
    [70] = "Renal disease",
    [80] = "Before general surgery",
    [81] = "After general surgery",
    [90] = "General medical",
};

/* 0 if the table has no such name. */
static guint8 find_code(const char *const *names, const char *text, gsize length)
{
    for (guint code = 1; code <= G_MAXUINT8; code++) {
        if (names[code] && strlen(names[code]) == length && strncmp(names[code], text, length) == 0)
            return code;
    }
    return 0;
}

static void add_line(GString *lines, const char *line)
{
    if (line)
        g_string_append_printf(lines, "%s%s", lines->len ? "\n" : "", line);
}

/* "Beta blocker: metoprolol", either half of that, or "Code 1/7/2" for what has no name. */
static char *format_drug(IsoCursor value, guint8 charset)
{
    guint table = iso_cursor_u8(&value);
    guint class = iso_cursor_u8(&value);
    guint drug = iso_cursor_u8(&value);
    g_autofree char *text = iso_scp_text_read(charset, value);
    if (class == 0 && drug == 0)
        return g_steal_pointer(&text);
    const char *name = table == STANDARD_TABLE ? drug_classes[class] : NULL;
    g_autofree char *code = !name   ? g_strdup_printf("Code %u/%u/%u", table, class, drug)
                            : !drug ? g_strdup(name)
                                    : g_strdup_printf("%s (code %u)", name, drug);
    return g_strjoin(": ", code, text, NULL);
}

char *iso_scp_drugs_read(const GArray *tags, guint8 charset)
{
    GString *lines = g_string_new(NULL);
    for (guint i = 0; i < tags->len; i++) {
        const IsoScpTag *tag = &g_array_index(tags, IsoScpTag, i);
        g_autofree char *line = tag->number == ISO_SCP_TAG_DRUG
                                    ? format_drug(iso_scp_cursor(tag->value), charset)
                                    : NULL;
        add_line(lines, line);
    }
    return g_string_free(lines, lines->len == 0);
}

/* From each line to the value (GBytes) of its tag. */
static GHashTable *index_drugs(const GArray *tags, guint8 charset)
{
    GHashTable *values =
        g_hash_table_new_full(g_str_hash, g_str_equal, g_free, (GDestroyNotify)g_bytes_unref);
    for (guint i = tags->len; i-- > 0;) {
        const IsoScpTag *tag = &g_array_index(tags, IsoScpTag, i);
        char *line = tag->number == ISO_SCP_TAG_DRUG
                         ? format_drug(iso_scp_cursor(tag->value), charset)
                         : NULL;
        if (line)
            g_hash_table_insert(values, line, g_bytes_ref(tag->value));
    }
    return values;
}

void iso_scp_drugs_write(GArray *tags, guint8 charset, const char *lines)
{
    g_autoptr(GHashTable) old_values = index_drugs(tags, charset);
    iso_scp_tags_remove(tags, ISO_SCP_TAG_DRUG);
    g_auto(GStrv) split = g_strsplit(lines ? lines : "", "\n", -1);
    for (char **line = split; *line; line++) {
        /* A line that was not edited keeps its bytes, whatever codes they hold. */
        IsoCursor old = iso_scp_cursor(g_hash_table_lookup(old_values, *line));
        if (old.size > 0) {
            iso_scp_tags_add(tags, ISO_SCP_TAG_DRUG, old.data, old.size);
            continue;
        }
        const char *colon = strstr(*line, ": ");
        guint8 class =
            find_code(drug_classes, *line, colon ? (gsize)(colon - *line) : strlen(*line));
        g_autoptr(GByteArray) value = g_byte_array_new();
        g_byte_array_append(value, (const guint8[]){STANDARD_TABLE, class, 0}, DRUG_CODE_SIZE);
        iso_scp_text_write(value, charset, !class ? *line : colon ? colon + 2 : NULL);
        iso_scp_tags_add(tags, ISO_SCP_TAG_DRUG, value->data, value->len);
    }
}

static char *format_condition(guint table, guint code)
{
    if (table == STANDARD_TABLE && conditions[code])
        return g_strdup(conditions[code]);
    return code ? g_strdup_printf("Code %u/%u", table, code) : NULL;
}

char *iso_scp_history_read(const GArray *tags, guint8 charset)
{
    GString *lines = g_string_new(NULL);
    for (guint i = 0; i < tags->len; i++) {
        const IsoScpTag *tag = &g_array_index(tags, IsoScpTag, i);
        IsoCursor value = iso_scp_cursor(tag->value);
        if (tag->number == ISO_SCP_TAG_HISTORY_TEXT) {
            g_autofree char *line = iso_scp_text_read(charset, value);
            add_line(lines, line);
        } else if (tag->number == ISO_SCP_TAG_HISTORY_CODES) {
            guint table = iso_cursor_u8(&value);
            while (iso_cursor_left(&value) > 0) {
                g_autofree char *line = format_condition(table, iso_cursor_u8(&value));
                add_line(lines, line);
            }
        }
    }
    return g_string_free(lines, lines->len == 0);
}

static gboolean parse_condition(const char *line, guint8 *table, guint8 *code)
{
    *table = STANDARD_TABLE;
    *code = find_code(conditions, line, strlen(line));
    if (*code || !g_str_has_prefix(line, "Code "))
        return *code != 0;
    char *end = NULL;
    *table = g_ascii_strtoull(line + strlen("Code "), &end, 10);
    *code = *end == '/' ? g_ascii_strtoull(end + 1, NULL, 10) : 0;
    g_autofree char *again = format_condition(*table, *code);
    return g_strcmp0(again, line) == 0;
}

gboolean iso_scp_line_is_code(const char *line)
{
    guint8 table, code;
    return find_code(drug_classes, line, strlen(line)) || parse_condition(line, &table, &code);
}

static void flush_codes(GArray *tags, GByteArray *codes)
{
    if (codes->len > 0)
        iso_scp_tags_add(tags, ISO_SCP_TAG_HISTORY_CODES, codes->data, codes->len);
    g_byte_array_set_size(codes, 0);
}

void iso_scp_history_write(GArray *tags, guint8 charset, const char *lines)
{
    iso_scp_tags_remove(tags, ISO_SCP_TAG_HISTORY_CODES);
    iso_scp_tags_remove(tags, ISO_SCP_TAG_HISTORY_TEXT);
    g_autoptr(GByteArray) codes = g_byte_array_new();
    gboolean text_written = FALSE;
    g_auto(GStrv) split = g_strsplit(lines ? lines : "", "\n", -1);
    for (char **line = split; *line; line++) {
        guint8 table, code;
        /* Codes stand before text in the file; a later one goes as text and keeps its place. */
        if (text_written || !parse_condition(*line, &table, &code)) {
            g_autoptr(GByteArray) value = g_byte_array_new();
            iso_scp_text_write(value, charset, *line);
            iso_scp_tags_add(tags, ISO_SCP_TAG_HISTORY_TEXT, value->data, value->len);
            text_written = TRUE;
            continue;
        }
        if (codes->len > 0 && codes->data[0] != table)
            flush_codes(tags, codes);
        if (codes->len == 0)
            iso_scp_put_u8(codes, table);
        iso_scp_put_u8(codes, code);
    }
    flush_codes(tags, codes);
}
