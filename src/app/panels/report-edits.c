#include "app/panels/report-edits.h"

#include <glib/gi18n.h>

#include "app/dialogs.h"
#include "app/feature.h"
#include "app/files/session.h"
#include "study/statements.h"

static IsoReport *draft(IsoDocument *document)
{
    return iso_study_draft_report(iso_document_get_record(document),
                                  iso_document_get_strip(document));
}

static void commit(IsoDocument *document, IsoReport *report, const char *what)
{
    IsoReview *review = iso_document_begin_edit(document);
    iso_review_set_report(review, report);
    iso_document_commit(document, review, what);
}

void iso_edit_drop_statement(IsoDocument *document, guint index)
{
    g_autoptr(IsoReport) report = draft(document);
    g_return_if_fail(index < report->statements->len);
    g_array_remove_index(report->statements, index);
    commit(document, report, _("Drop a statement"));
}

void iso_edit_accept_statement(IsoDocument *document, const IsoStatement *statement)
{
    g_autoptr(IsoReport) report = draft(document);
    iso_report_add(report, statement->text, statement->code, statement->evidence,
                   statement->origin);
    commit(document, report, _("Add a statement"));
}

void iso_edit_set_comment(IsoDocument *document, const char *text)
{
    g_autoptr(IsoReport) report = draft(document);
    g_autofree char *comment = g_strstrip(g_strdup(text));
    if (g_str_equal(comment, report->comment ? report->comment : ""))
        return;
    g_free(report->comment);
    report->comment = *comment ? g_steal_pointer(&comment) : NULL;
    commit(document, report, _("Change the report's text"));
}

/* What the reader saw when the question was put; an answer about anything else is dropped. */
typedef struct {
    IsoRecord *record;
    IsoReport *report;
    guint index;
} Question;

static void free_question(gpointer data)
{
    Question *question = data;
    iso_record_unref(question->record);
    iso_report_unref(question->report);
    g_free(question);
}

static void ask(IsoWindow *window, guint index, const char *heading, const char *initial,
                const char *accept, IsoAnswerFunc answered)
{
    IsoDocument *document = iso_window_get_document(window);
    Question *question = g_new(Question, 1);
    *question =
        (Question){iso_record_ref(iso_document_get_record(document)), draft(document), index};
    iso_ask_text(GTK_WINDOW(window), heading, initial, accept, answered, question, free_question);
}

static gboolean same_statements(const IsoReport *a, const IsoReport *b)
{
    gboolean same = a->statements->len == b->statements->len;
    for (guint i = 0; same && i < a->statements->len; i++)
        same = g_str_equal(g_array_index(a->statements, IsoStatement, i).text,
                           g_array_index(b->statements, IsoStatement, i).text);
    return same;
}

/* The document, if the answer holds text and still concerns the report as it shows. Findings that
 * arrive behind the dialog look accepted, though the reader has not read them. */
static IsoDocument *concerned(GtkWindow *window, const Question *question, const char *answer)
{
    if (!*answer) {
        iso_window_toast(ISO_WINDOW(window), _("Nothing was entered, so nothing has changed"));
        return NULL;
    }
    IsoDocument *document = iso_window_get_document(ISO_WINDOW(window));
    g_autoptr(IsoReport) shown = draft(document);
    if (iso_document_get_record(document) == question->record &&
        same_statements(shown, question->report))
        return document;
    iso_tell(window, _("Nothing Was Done"),
             _("The report changed while you were answering. Read it and try again."));
    return NULL;
}

static void on_statement_written(GtkWindow *window, const char *answer, gpointer data)
{
    Question *question = data;
    g_autofree char *text = g_strstrip(g_strdup(answer));
    IsoDocument *document = concerned(window, question, text);
    if (!document)
        return;
    GArray *statements = question->report->statements;
    gboolean changes = question->index < statements->len;
    if (changes)
        g_array_remove_index(statements, question->index);
    IsoStatement statement = {.text = g_steal_pointer(&text), .origin = ISO_ORIGIN_READER};
    g_array_insert_val(statements, MIN(question->index, statements->len), statement);
    commit(document, question->report, changes ? _("Change a statement") : _("Add a statement"));
}

void iso_ask_change_statement(IsoWindow *window, guint index)
{
    g_autoptr(IsoReport) report = draft(iso_window_get_document(window));
    g_return_if_fail(index < report->statements->len);
    ask(window, index, _("Change the Statement"),
        g_array_index(report->statements, IsoStatement, index).text, _("C_hange"),
        on_statement_written);
}

void iso_ask_add_statement(IsoWindow *window)
{
    iso_window_show_page(window, "report");
    ask(window, G_MAXUINT, _("Add a Statement"), NULL, _("_Add"), on_statement_written);
}

static void on_confirmed(GtkWindow *window, const char *answer, gpointer data)
{
    Question *question = data;
    g_autofree char *name = g_strstrip(g_strdup(answer));
    IsoDocument *document = concerned(window, question, name);
    if (!document)
        return;
    g_settings_set_string(iso_settings(NULL), "reader-name", name);
    iso_report_set_status(question->report, ISO_REPORT_CONFIRMED, name);
    commit(document, question->report, _("Confirm the report"));
    if (question->record->path)
        iso_session_save(ISO_WINDOW(window));
}

void iso_ask_confirm_report(IsoWindow *window)
{
    /* Nobody confirms statements that are not in view. */
    iso_window_show_page(window, "report");
    g_autofree char *name = g_settings_get_string(iso_settings(NULL), "reader-name");
    ask(window, 0, _("Confirm the Report in the Name Of"), name, _("C_onfirm"), on_confirmed);
}

gboolean iso_can_confirm_report(IsoWindow *window)
{
    IsoDocument *document = iso_window_get_document(window);
    g_autoptr(IsoReport) report = iso_study_get_report(iso_document_get_record(document), NULL);
    return report->status != ISO_REPORT_CONFIRMED ||
           !iso_document_get_record(document)->review->report;
}
