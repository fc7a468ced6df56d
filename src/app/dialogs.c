#include "app/dialogs.h"

#include <glib/gi18n.h>

#include "app/window.h"

typedef struct {
    GWeakRef parent;
    IsoDocument *subject; /* what the question is about; may be NULL */
    IsoAnswerFunc answered;
    gpointer data;
    GDestroyNotify free_data;
} Question;

static IsoDocument *document_of(GtkWindow *parent)
{
    IsoWindow *window = iso_window_of(GTK_WIDGET(parent));
    return window ? iso_window_get_document(window) : NULL;
}

static Question *question_new(GtkWindow *parent, IsoDocument *subject, IsoAnswerFunc answered,
                              gpointer data, GDestroyNotify free_data)
{
    Question *question = g_new(Question, 1);
    *question = (Question){.answered = answered, .data = data, .free_data = free_data};
    g_weak_ref_init(&question->parent, parent);
    g_set_object(&question->subject, subject);
    return question;
}

static void question_free(gpointer data, GClosure *closure)
{
    Question *question = data;
    if (question->free_data)
        question->free_data(question->data);
    g_clear_object(&question->subject);
    g_weak_ref_clear(&question->parent);
    g_free(question);
}

static void answer(Question *question, const char *text)
{
    g_autoptr(GtkWindow) parent = g_weak_ref_get(&question->parent);
    if (!parent || !text)
        return;
    if (question->subject && question->subject != document_of(parent))
        iso_tell(parent, _("Nothing Was Done"),
                 _("Another recording was opened while you were answering."));
    else
        question->answered(parent, text, question->data);
}

static void on_path_response(GtkNativeDialog *chooser, int response, Question *question)
{
    if (response == GTK_RESPONSE_ACCEPT) {
        g_autoptr(GFile) file = gtk_file_chooser_get_file(GTK_FILE_CHOOSER(chooser));
        g_autofree char *path = file ? g_file_get_path(file) : NULL;
        answer(question, path);
    }
    g_object_unref(chooser);
}

void iso_ask_path(GtkWindow *parent, GtkFileChooserAction action, const char *title,
                  const char *folder, const char *name, IsoAnswerFunc answered, gpointer data,
                  GDestroyNotify free_data)
{
    GtkFileChooserNative *chooser = gtk_file_chooser_native_new(title, parent, action, NULL, NULL);
    gtk_native_dialog_set_modal(GTK_NATIVE_DIALOG(chooser), TRUE);
    if (folder) {
        g_autoptr(GFile) start = g_file_new_for_path(folder);
        gtk_file_chooser_set_current_folder(GTK_FILE_CHOOSER(chooser), start, NULL);
    }
    if (name && action == GTK_FILE_CHOOSER_ACTION_SAVE) {
        g_autofree char *shown = g_filename_display_name(name);
        gtk_file_chooser_set_current_name(GTK_FILE_CHOOSER(chooser), shown);
    }
    IsoDocument *subject = action == GTK_FILE_CHOOSER_ACTION_SAVE ? document_of(parent) : NULL;
    g_signal_connect_data(chooser, "response", G_CALLBACK(on_path_response),
                          question_new(parent, subject, answered, data, free_data), question_free,
                          0);
    gtk_native_dialog_show(GTK_NATIVE_DIALOG(chooser));
}

static void on_text_accepted(AdwMessageDialog *dialog, const char *response, Question *question)
{
    answer(question,
           gtk_editable_get_text(GTK_EDITABLE(adw_message_dialog_get_extra_child(dialog))));
}

void iso_ask_text(GtkWindow *parent, const char *heading, const char *initial, const char *accept,
                  IsoAnswerFunc answered, gpointer data, GDestroyNotify free_data)
{
    AdwMessageDialog *dialog = ADW_MESSAGE_DIALOG(adw_message_dialog_new(parent, heading, NULL));
    GtkWidget *entry = g_object_new(GTK_TYPE_ENTRY, "text", initial ? initial : "",
                                    "activates-default", TRUE, NULL);
    iso_set_accessible_name(entry, heading);
    adw_message_dialog_set_extra_child(dialog, entry);
    adw_message_dialog_add_responses(dialog, "close", _("_Cancel"), "accept", accept, NULL);
    adw_message_dialog_set_response_appearance(dialog, "accept", ADW_RESPONSE_SUGGESTED);
    adw_message_dialog_set_default_response(dialog, "accept");
    g_signal_connect_data(dialog, "response::accept", G_CALLBACK(on_text_accepted),
                          question_new(parent, document_of(parent), answered, data, free_data),
                          question_free, 0);
    gtk_window_present(GTK_WINDOW(dialog));
    gtk_widget_grab_focus(entry);
}

GtkWidget *iso_tell(GtkWindow *parent, const char *heading, const char *body)
{
    AdwMessageDialog *dialog = ADW_MESSAGE_DIALOG(adw_message_dialog_new(parent, heading, body));
    adw_message_dialog_add_response(dialog, "close", _("_Close"));
    adw_message_dialog_set_default_response(dialog, "close");
    gtk_window_present(GTK_WINDOW(dialog));
    return GTK_WIDGET(dialog);
}

void iso_set_accessible_name(gpointer widget, const char *name)
{
    gtk_accessible_update_property(GTK_ACCESSIBLE(widget), GTK_ACCESSIBLE_PROPERTY_LABEL, name, -1);
}
