#include "formats/scp/statements.h"

#include <glib/gi18n.h>

#include "base/error.h"
#include "formats/scp/charset.h"
#include "formats/scp/device.h"
#include "formats/scp/statement-codes.h"
#include "formats/scp/statement-list.h"

enum {
    TYPE_CODES = 1,
    TYPE_TEXT = 2,
    TYPE_LOGIC = 3
};

/* By the number that the file stores. */
static const IsoReportStatus statuses[] = {ISO_REPORT_UNCONFIRMED, ISO_REPORT_CONFIRMED,
                                           ISO_REPORT_OVERREAD};

/* A statement of section 8 with all that the file says about it. */
typedef struct {
    char *text;
    char *code;
    char *evidence;
    gboolean is_comment;
} Line;

static void clear_line(gpointer data)
{
    Line *line = data;
    g_free(line->text);
    g_free(line->code);
    g_free(line->evidence);
}

static GArray *new_lines(void)
{
    GArray *lines = g_array_new(FALSE, FALSE, sizeof(Line));
    g_array_set_clear_func(lines, clear_line);
    return lines;
}

static guint16 text_crc(const char *text)
{
    return scpecg_crc(SCPECG_CRC_START, text, text ? strlen(text) : 0);
}

static void read_head(IsoReport *report, IsoScpFile *file, guint id)
{
    IsoCursor head = iso_scp_file_data(file, id);
    guint status = iso_cursor_u8(&head);
    if (status < G_N_ELEMENTS(statuses))
        report->status = statuses[status];
    else
        iso_scp_file_depart(file, id, 0, _("The report’s status is unknown."));
    guint year = iso_cursor_u16(&head);
    const guint8 *rest = iso_cursor_take(&head, 5);
    g_autoptr(GDateTime) time =
        rest ? g_date_time_new_utc((int)year, rest[0], rest[1], rest[2], rest[3], rest[4]) : NULL;
    if (time)
        report->time = g_date_time_format(time, "%Y-%m-%dT%H:%M:%S");
}

static void read_list(IsoScpStatementList *list, IsoScpFile *file, guint id)
{
    iso_scp_statement_list_read(list, iso_scp_file_data(file, id));
    if (list->cut_short && list->count > 0)
        iso_scp_file_warn(file, id, 0, _("The section ends too early."));
    else if (list->cut_short && iso_scp_file_find(file, id))
        iso_scp_file_depart(file, id, 0, _("The section ends too early."));
}

/* The Hannover program puts two characters for its printer in front of every line. */
static gboolean has_printer_prefixes(const IsoScpFile *file, const IsoScpStatementList *list)
{
    g_autofree char *program = iso_scp_device_get_string(
        iso_scp_tags_get(file->tags, ISO_SCP_TAG_DEVICE), file->charset, ISO_SCP_DEVICE_PROGRAM);
    guint titles = 0;
    for (guint i = 0; i < list->count; i++)
        titles += list->bodies[i].size == 3 && memcmp(list->bodies[i].data, "TT", 3) == 0;
    return program && strstr(program, "HES") && titles > 0;
}

static void read_texts(GArray *lines, IsoScpFile *file)
{
    IsoScpStatementList list;
    read_list(&list, file, ISO_SCP_STATEMENTS);
    gsize prefix_size = has_printer_prefixes(file, &list) ? 2 : 0;
    for (guint i = 0; i < list.count; i++) {
        iso_cursor_seek(&list.bodies[i], prefix_size);
        Line line = {.text = iso_scp_text_read(file->charset, list.bodies[i])};
        g_array_append_val(lines, line);
    }
}

/* All strings of a body, with blanks between them. */
static char *read_strings(guint8 charset, IsoCursor body)
{
    GString *all = g_string_new(NULL);
    while (iso_cursor_left(&body) > 0) {
        g_autofree char *text = iso_scp_text_read(charset, iso_scp_take_terminated(&body));
        if (text)
            g_string_append_printf(all, "%s%s", all->len ? " " : "", text);
    }
    return g_string_free(all, all->len == 0);
}

static gboolean has_text(const GArray *lines, const char *text)
{
    for (guint i = 0; i < lines->len; i++) {
        if (g_strcmp0(g_array_index(lines, Line, i).text, text) == 0)
            return TRUE;
    }
    return FALSE;
}

static void read_codes(GArray *lines, IsoScpFile *file)
{
    IsoScpStatementList list;
    read_list(&list, file, ISO_SCP_STATEMENT_CODES);
    gboolean in_step = list.count == lines->len;
    for (guint i = 0; i < list.count; i++) {
        guint type = iso_cursor_u8(&list.bodies[i]);
        g_autofree char *text = read_strings(file->charset, list.bodies[i]);
        if (type < TYPE_CODES || type > TYPE_LOGIC)
            iso_scp_file_depart(file, ISO_SCP_STATEMENT_CODES, 0,
                                _("The type of statement %u is unknown."), i + 1);
        if (!text || has_text(lines, text))
            continue;
        if (type == TYPE_CODES && in_step && g_array_index(lines, Line, i).text) {
            g_array_index(lines, Line, i).code = g_steal_pointer(&text);
            continue;
        }
        Line line = {.text = g_strdup(text), .code = type == TYPE_CODES ? g_strdup(text) : NULL};
        g_array_append_val(lines, line);
    }
}

static void read_extensions(GArray *lines, const IsoScpFile *file)
{
    guint tag = 0;
    IsoCursor payload;
    while (iso_scp_tags_next_extension(file->tags, ISO_SCP_EXTENSION_STATEMENT, &tag, &payload)) {
        guint index = iso_cursor_u8(&payload);
        Line *line = index < lines->len ? &g_array_index(lines, Line, index) : NULL;
        if (!line || iso_cursor_u16(&payload) != text_crc(line->text))
            continue;
        line->is_comment = iso_cursor_u8(&payload) & 1;
        g_free(line->code);
        line->code = iso_scp_take_string(&payload);
        g_free(line->evidence);
        line->evidence = iso_scp_take_string(&payload);
    }
}

IsoReport *iso_scp_statements_read(IsoScpFile *file)
{
    g_autoptr(GArray) lines = new_lines();
    read_texts(lines, file);
    read_codes(lines, file);
    read_extensions(lines, file);
    gboolean has_texts = iso_scp_file_data(file, ISO_SCP_STATEMENTS).size > 0;
    if (!has_texts && lines->len == 0)
        return NULL;

    IsoReport *report = iso_report_new();
    read_head(report, file, has_texts ? ISO_SCP_STATEMENTS : ISO_SCP_STATEMENT_CODES);
    GString *comment = g_string_new(NULL);
    for (guint i = 0; i < lines->len; i++) {
        const Line *line = &g_array_index(lines, Line, i);
        if (line->is_comment)
            g_string_append_printf(comment, "%s%s", comment->len ? "\n" : "",
                                   line->text ? line->text : "");
        else if (line->text)
            iso_report_add(report, line->text, line->code, line->evidence, ISO_ORIGIN_FILE);
    }
    report->comment = g_string_free(comment, comment->len == 0);
    return report;
}

static GByteArray *write_head(const IsoReport *report)
{
    guint status = 0;
    while (statuses[status] != report->status)
        status++;
    g_autoptr(GTimeZone) zone = g_time_zone_new_utc();
    g_autoptr(GDateTime) time =
        report->time ? g_date_time_new_from_iso8601(report->time, zone) : NULL;
    GByteArray *head = g_byte_array_new();
    iso_scp_put_u8(head, status);
    iso_scp_put_u16(head, time ? g_date_time_get_year(time) : 0);
    iso_scp_put_u8(head, time ? g_date_time_get_month(time) : 0);
    iso_scp_put_u8(head, time ? g_date_time_get_day_of_month(time) : 0);
    iso_scp_put_u8(head, time ? g_date_time_get_hour(time) : 0);
    iso_scp_put_u8(head, time ? g_date_time_get_minute(time) : 0);
    iso_scp_put_u8(head, time ? g_date_time_get_second(time) : 0);
    return head;
}

static void replace_head(IsoScpDraft *draft, guint id, const IsoReport *report)
{
    IsoCursor old = iso_scp_draft_data(draft, id);
    if (old.size <= ISO_SCP_STATEMENT_HEAD_SIZE)
        return;
    g_autoptr(GByteArray) section = write_head(report);
    g_byte_array_append(section, old.data + section->len, old.size - section->len);
    iso_scp_draft_set(draft, id, section);
}

/* The text as it will be read again. */
static char *flatten(const char *text)
{
    return iso_scp_text_read(ISO_SCP_UTF_8, iso_cursor(text, strlen(text)));
}

static GArray *list_lines(const IsoReport *report)
{
    GArray *lines = new_lines();
    for (guint i = 0; i < report->statements->len; i++) {
        const IsoStatement *statement = &g_array_index(report->statements, IsoStatement, i);
        Line line = {flatten(statement->text), g_strdup(statement->code),
                     g_strdup(statement->evidence)};
        g_array_append_val(lines, line);
    }
    g_auto(GStrv) comment = g_strsplit(report->comment ? report->comment : "", "\n", -1);
    for (char **text = comment; *text; text++) {
        Line line = {.text = flatten(*text), .is_comment = TRUE};
        g_array_append_val(lines, line);
    }
    return lines;
}

static gboolean say_the_same(const GArray *lines, const IsoReport *report)
{
    g_autoptr(GArray) others = list_lines(report);
    for (guint i = 0; lines->len == others->len && i < lines->len; i++) {
        const Line *one = &g_array_index(lines, Line, i);
        const Line *other = &g_array_index(others, Line, i);
        if (g_strcmp0(one->text, other->text) != 0 || g_strcmp0(one->code, other->code) != 0 ||
            g_strcmp0(one->evidence, other->evidence) != 0 || one->is_comment != other->is_comment)
            return FALSE;
    }
    return lines->len == others->len;
}

/* The codes in the file's section 11, as a set. `file` may be NULL. */
static GHashTable *list_codes(const IsoScpFile *file)
{
    GHashTable *codes = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    IsoScpStatementList list = {0};
    if (file)
        iso_scp_statement_list_read(&list, iso_scp_file_data(file, ISO_SCP_STATEMENT_CODES));
    for (guint i = 0; i < list.count; i++) {
        gboolean is_code = iso_cursor_u8(&list.bodies[i]) == TYPE_CODES;
        char *code = is_code ? read_strings(file->charset, list.bodies[i]) : NULL;
        if (code)
            g_hash_table_add(codes, code);
    }
    return codes;
}

/* A code from another format may look like one of the standard's and mean something else. */
static const char *find_universal(const char *code, GHashTable *source_codes)
{
    gboolean came_as_one =
        code && g_str_is_ascii(code) && g_hash_table_contains(source_codes, code);
    return came_as_one ? code : iso_scp_statement_code(code);
}

static gboolean write_line(IsoScpDraft *draft, const Line *line, const char *universal, guint index,
                           GByteArray *texts, GByteArray *codes)
{
    g_autoptr(GByteArray) text = g_byte_array_new();
    iso_scp_text_write(text, draft->charset, line->text);

    g_autoptr(GByteArray) coded = g_byte_array_new();
    iso_scp_put_u8(coded, universal ? TYPE_CODES : TYPE_TEXT);
    g_auto(GStrv) words = g_strsplit(universal ? universal : "", " ", -1);
    for (char **word = words; *word; word++)
        iso_scp_put_string(coded, *word);
    if (!universal)
        g_byte_array_append(coded, text->data, text->len);

    if (line->is_comment || line->evidence || g_strcmp0(line->code, universal) != 0) {
        g_autoptr(GByteArray) payload = g_byte_array_new();
        iso_scp_put_u8(payload, index);
        iso_scp_put_u16(payload, text_crc(line->text));
        iso_scp_put_u8(payload, line->is_comment);
        iso_scp_put_string(payload, line->code);
        iso_scp_put_string(payload, line->evidence);
        iso_scp_tags_add_extension(draft->tags, ISO_SCP_EXTENSION_STATEMENT, payload);
    }
    return iso_scp_statement_list_append(texts, text->data, text->len) &&
           iso_scp_statement_list_append(codes, coded->data, coded->len);
}

gboolean iso_scp_statements_write(IsoScpDraft *draft, const IsoReport *report,
                                  const IsoReport *present, GError **error)
{
    if (!report)
        return TRUE;
    g_autoptr(GArray) lines = list_lines(report);
    if (present && say_the_same(lines, present)) {
        if (report->status != present->status || g_strcmp0(report->time, present->time) != 0) {
            replace_head(draft, ISO_SCP_STATEMENTS, report);
            replace_head(draft, ISO_SCP_STATEMENT_CODES, report);
        }
        return TRUE;
    }

    if (present && iso_scp_draft_data(draft, ISO_SCP_VENDOR_STATEMENTS).size > 0)
        iso_scp_draft_note(
            draft, _("Section 9 is the maker’s own and may still hold the earlier report."));
    iso_scp_draft_remove(draft, ISO_SCP_STATEMENTS, ISO_SCP_STATEMENTS);
    iso_scp_draft_remove(draft, ISO_SCP_STATEMENT_CODES, ISO_SCP_STATEMENT_CODES);
    iso_scp_tags_remove_extension(draft->tags, ISO_SCP_EXTENSION_STATEMENT);
    for (guint i = 0; i < lines->len; i++)
        iso_scp_draft_require_text(draft, g_array_index(lines, Line, i).text);

    g_autoptr(GByteArray) texts = write_head(report);
    g_autoptr(GByteArray) codes = write_head(report);
    iso_scp_put_u8(texts, 0);
    iso_scp_put_u8(codes, 0);
    g_autoptr(GHashTable) source_codes = list_codes(draft->original);
    for (guint i = 0; i < lines->len; i++) {
        const Line *line = &g_array_index(lines, Line, i);
        if (!write_line(draft, line, find_universal(line->code, source_codes), i, texts, codes))
            return iso_fail(error, ISO_ERROR_LIMIT,
                            _("The report is too long: SCP-ECG holds 255 lines of 65,534 bytes."));
    }
    iso_scp_draft_set(draft, ISO_SCP_STATEMENTS, texts);
    iso_scp_draft_set(draft, ISO_SCP_STATEMENT_CODES, codes);
    return TRUE;
}
