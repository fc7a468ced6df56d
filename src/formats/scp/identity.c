#include "formats/scp/identity.h"

#include <glib/gi18n.h>

#include "formats/common/scrub.h"
#include "formats/scp/charset.h"
#include "formats/scp/clinical.h"
#include "formats/scp/measurements.h"

/* Shorter text turns up by chance in binary data and inside other words. */
#define SHORTEST_INSIDE_WORDS 4
#define SHORTEST_WORD 2
#define LINES_PER_STATEMENT 3

static const IsoField names[] = {ISO_FIELD_LAST_NAME, ISO_FIELD_FIRST_NAME,
                                 ISO_FIELD_SECOND_LAST_NAME, ISO_FIELD_ID};

/* "Myocardial infarction" in the history names nobody, and must not be struck from a diagnosis. */
static IsoPatient *without_codes(const IsoPatient *stored)
{
    static const IsoField lists[] = {ISO_FIELD_DRUGS, ISO_FIELD_HISTORY};
    IsoPatient *patient = iso_patient_copy(stored);
    for (gsize i = 0; i < G_N_ELEMENTS(lists); i++) {
        const char *value = iso_patient_get(stored, lists[i]);
        g_auto(GStrv) lines = g_strsplit(value ? value : "", "\n", -1);
        g_autoptr(GString) typed = g_string_new(NULL);
        for (char **line = lines; *line; line++) {
            if (!iso_scp_line_is_code(*line))
                g_string_append_printf(typed, "%s%s", typed->len ? "\n" : "", *line);
        }
        iso_patient_set(patient, lists[i], typed->str, NULL);
    }
    return patient;
}

static void add_line(GString *lines, const char *text)
{
    g_autofree char *flat = g_strdelimit(g_strdup(text ? text : ""), "\n", ' ');
    g_string_append_printf(lines, "%s\n", flat);
}

/* The text, code and evidence of each statement in turn, empty where it has none. They are
 * scrubbed as one, since the patterns take long to build. */
static char **scrub_statements(const GArray *statements, const IsoPatient *stored)
{
    g_autoptr(GString) lines = g_string_new(NULL);
    for (guint i = 0; i < statements->len; i++) {
        const IsoStatement *statement = &g_array_index(statements, IsoStatement, i);
        add_line(lines, statement->text);
        add_line(lines, statement->code);
        add_line(lines, statement->evidence);
    }
    g_autoptr(IsoPatient) identifiers = without_codes(stored);
    g_autofree char *scrubbed = iso_scrub_prose(lines->str, identifiers);
    return g_strsplit(scrubbed, "\n", -1);
}

IsoReport *iso_scp_identity_scrub_report(const IsoReport *report, const IsoPatient *stored)
{
    if (!report)
        return NULL;
    IsoReport *clean = iso_report_new();
    g_auto(GStrv) lines = scrub_statements(report->statements, stored);
    /* Text that cannot be searched comes back as one line, and then none of it is kept. */
    guint count = g_strv_length(lines) / LINES_PER_STATEMENT;
    for (gsize i = 0; i < MIN(count, report->statements->len); i++) {
        char **own = lines + LINES_PER_STATEMENT * i;
        IsoOrigin origin = g_array_index(report->statements, IsoStatement, i).origin;
        /* What a reader typed can name anyone. */
        if (origin != ISO_ORIGIN_READER)
            iso_report_add(clean, own[0], *own[1] ? own[1] : NULL, *own[2] ? own[2] : NULL, origin);
    }
    /* What is left of a report is not what was confirmed. */
    if (!report->comment && clean->statements->len == report->statements->len)
        clean->status = report->status;
    return clean;
}

static void keep_signal_tags(IsoScpDraft *draft, const IsoPatient *stored)
{
    g_autoptr(GArray) old = g_steal_pointer(&draft->tags);
    draft->tags = iso_scp_tags_new();
    for (guint i = 0; i < old->len; i++) {
        IsoCursor value;
        guint kind = iso_scp_tag_get_extension(&g_array_index(old, IsoScpTag, i), &value);
        if (kind < ISO_SCP_EXTENSION_SIGNAL || kind > ISO_SCP_EXTENSION_MEASUREMENTS)
            continue;
        g_autoptr(GByteArray) payload = g_byte_array_new();
        if (kind == ISO_SCP_EXTENSION_LEAD_NAME) {
            iso_scp_put_u8(payload, iso_cursor_u8(&value));
            g_autofree char *name = iso_scp_take_string(&value);
            g_autofree char *clean = name ? iso_scrub_text(name, stored) : NULL;
            iso_scp_put_string(payload, clean);
        } else {
            g_byte_array_append(payload, value.data + value.position, iso_cursor_left(&value));
        }
        iso_scp_tags_add_extension(draft->tags, kind, payload);
    }
}

void iso_scp_identity_strip(IsoScpDraft *draft, const IsoScpSignal *signal,
                            const IsoPatient *stored)
{
    keep_signal_tags(draft, stored);
    draft->charset = ISO_SCP_ASCII;
    draft->source = NULL;
    gboolean had_own =
        iso_scp_draft_remove(draft, ISO_SCP_VENDOR_STATEMENTS, ISO_SCP_VENDOR_STATEMENTS);
    had_own |= iso_scp_draft_remove(draft, ISO_SCP_LONG_RHYTHM, G_MAXUINT16);
    if (had_own)
        iso_scp_draft_note(
            draft, _("The maker’s own sections are left out, as they could identify the patient."));
    iso_scp_draft_remove(draft, ISO_SCP_STATEMENTS, ISO_SCP_STATEMENTS);
    iso_scp_draft_remove(draft, ISO_SCP_STATEMENT_CODES, ISO_SCP_STATEMENT_CODES);
    iso_scp_measurements_trim(draft);
    if (!signal)
        return;
    iso_scp_draft_trim(draft, ISO_SCP_TABLES, signal->tables.size);
    iso_scp_draft_trim(draft, ISO_SCP_LEADS, 2 + signal->leads->len * ISO_SCP_LEAD_ENTRY_SIZE);
    iso_scp_draft_trim(draft, ISO_SCP_BEATS, iso_scp_beat_map_size(&signal->map));
    iso_scp_draft_trim(draft, ISO_SCP_REFERENCE, signal->reference.size);
    iso_scp_draft_trim(draft, ISO_SCP_RHYTHM, signal->rhythm.size);
}

static gboolean holds_bytes(IsoCursor data, const char *text)
{
    gsize size = strlen(text);
    if (size < SHORTEST_WORD)
        return FALSE;
    g_autofree char *wanted = g_ascii_strdown(text, -1);
    g_autofree char *start = g_malloc(data.size + 1);
    for (gsize i = 0; i < data.size; i++)
        start[i] = g_ascii_tolower((char)data.data[i]);
    const char *end = start + data.size;
    for (const char *at = start; (at = memmem(at, end - at, wanted, size)); at++) {
        gboolean alone = (at == start || !g_ascii_isalnum(at[-1])) &&
                         (at + size == end || !g_ascii_isalnum(at[size]));
        if (alone || size >= SHORTEST_INSIDE_WORDS)
            return TRUE;
    }
    return FALSE;
}

static gboolean holds_text(const IsoScpDraft *draft, IsoCursor data, const char *text)
{
    const guint8 charsets[] = {draft->charset, ISO_SCP_LATIN_1, ISO_SCP_UTF_8};
    g_autofree char *upper = g_utf8_strup(text, -1);
    for (gsize i = 0; i < 2 * G_N_ELEMENTS(charsets); i++) {
        g_autoptr(GByteArray) coded = g_byte_array_new();
        iso_scp_text_write(coded, charsets[i / 2], i % 2 ? upper : text);
        if (holds_bytes(data, (const char *)coded->data))
            return TRUE;
    }
    return FALSE;
}

static void note_traces_of(IsoScpDraft *draft, const char *old)
{
    for (guint i = 0; i < draft->tags->len; i++) {
        const IsoScpTag *tag = &g_array_index(draft->tags, IsoScpTag, i);
        /* The first four tags are the names and the ID themselves, which the user sees. */
        if (tag->number >= G_N_ELEMENTS(names) &&
            holds_text(draft, iso_scp_cursor(tag->value), old))
            iso_scp_draft_note(draft,
                               _("The old name or ID “%s” also stands in section 1, tag %u."), old,
                               tag->number);
    }
    for (guint i = 0; i < draft->sections->len; i++) {
        const IsoScpSection *section = &g_array_index(draft->sections, IsoScpSection, i);
        gboolean has_samples = section->id <= ISO_SCP_RHYTHM || section->id == ISO_SCP_LONG_RHYTHM;
        if (!has_samples && holds_text(draft, iso_scp_section_data(section), old))
            iso_scp_draft_note(draft, _("The old name or ID “%s” also stands in section %u."), old,
                               section->id);
    }
}

void iso_scp_identity_note_traces(IsoScpDraft *draft, const IsoPatient *stored,
                                  const IsoPatient *patient)
{
    for (gsize i = 0; i < G_N_ELEMENTS(names); i++) {
        if (iso_patient_get(stored, names[i]) &&
            !iso_patient_field_equal(stored, patient, names[i]))
            note_traces_of(draft, iso_patient_get(stored, names[i]));
    }
}
