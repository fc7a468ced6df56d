#include "app/refused-text.h"

#include <glib/gi18n.h>

/* A slip of the hand can paste a whole letter. */
#define MAX_QUOTED_CHARS 40

/* From the IsoField to its text. */
static GHashTable *texts_of(IsoDocument *document)
{
    GHashTable *texts = g_object_get_data(G_OBJECT(document), "refused-text");
    if (!texts) {
        texts = g_hash_table_new_full(NULL, NULL, NULL, g_free);
        g_object_set_data_full(G_OBJECT(document), "refused-text", texts,
                               (GDestroyNotify)g_hash_table_unref);
    }
    return texts;
}

void iso_refused_text_set(IsoDocument *document, IsoField field, const char *typed)
{
    if (typed)
        g_hash_table_insert(texts_of(document), GINT_TO_POINTER(field), g_strdup(typed));
    else
        g_hash_table_remove(texts_of(document), GINT_TO_POINTER(field));
}

gboolean iso_refused_text_exists(IsoDocument *document)
{
    return g_hash_table_size(texts_of(document)) > 0;
}

static char *describe(IsoDocument *document)
{
    GString *text = g_string_new(NULL);
    for (IsoField field = 0; field < ISO_FIELD_COUNT; field++) {
        const char *typed = g_hash_table_lookup(texts_of(document), GINT_TO_POINTER(field));
        if (!typed)
            continue;
        glong length = g_utf8_strlen(typed, -1);
        g_autofree char *start = g_utf8_substring(typed, 0, MIN(length, MAX_QUOTED_CHARS));
        g_string_append_printf(text, "%s: %s%s\n", _(iso_field_info(field)->label), start,
                               length > MAX_QUOTED_CHARS ? "…" : "");
    }
    g_string_append_printf(text, "\n%s",
                           _("If you discard what you typed, the last valid value counts."));
    return g_string_free(text, FALSE);
}

static void discard(IsoWindow *window)
{
    if (iso_window_get_document(window))
        g_signal_emit_by_name(iso_window_get_document(window), "drop-refused");
}

GtkWidget *iso_refused_text_ask(IsoWindow *window)
{
    iso_window_show_page(window, "patient");
    g_signal_emit_by_name(iso_window_get_document(window), "focus-refused");
    g_autofree char *body = describe(iso_window_get_document(window));
    AdwMessageDialog *dialog = ADW_MESSAGE_DIALOG(
        adw_message_dialog_new(GTK_WINDOW(window), _("Patient Data Is Not Valid"), body));
    adw_message_dialog_add_responses(dialog, "discard", _("_Discard"), "close", _("C_orrect It"),
                                     NULL);
    adw_message_dialog_set_response_appearance(dialog, "discard", ADW_RESPONSE_DESTRUCTIVE);
    adw_message_dialog_set_default_response(dialog, "close");
    g_signal_connect_object(dialog, "response::discard", G_CALLBACK(discard), window,
                            G_CONNECT_SWAPPED);
    gtk_window_present(GTK_WINDOW(dialog));
    return GTK_WIDGET(dialog);
}
