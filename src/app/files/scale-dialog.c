/* Asks for the rate and unit that a file does not state. */
#include <glib/gi18n.h>

#include "app/access.h"
#include "app/files/open.h"
#include "app/files/session.h"
#include "app/units.h"
#include "base/text.h"

typedef struct {
    char *path;
    IsoWindow *window; /* the dialog dies with it */
    GtkEditable *rate;
    GtkDropDown *unit;
    double rate_hz;
} Question;

static void free_question(gpointer data)
{
    g_free(((Question *)data)->path);
    g_free(data);
}

static void on_rate_typed(GtkEditable *entry, AdwMessageDialog *dialog)
{
    Question *question = g_object_get_data(G_OBJECT(dialog), "question");
    gboolean valid = iso_parse_number(gtk_editable_get_text(entry), &question->rate_hz) &&
                     question->rate_hz > 0 && question->rate_hz <= ISO_MAX_RATE_HZ;
    adw_message_dialog_set_response_enabled(dialog, "open", valid);
}

static void on_open(AdwMessageDialog *dialog, const char *response, Question *question)
{
    const IsoReadOptions options = {question->rate_hz,
                                    iso_unit_at(gtk_drop_down_get_selected(question->unit))};
    iso_open_file(question->window, question->path, &options);
}

void iso_ask_scale(IsoWindow *window, const char *path, gboolean needs_rate, double rate_hz)
{
    g_autoptr(GtkBuilder) builder =
        gtk_builder_new_from_resource("/org/isoline/Isoline/files/scale-dialog.ui");
    AdwMessageDialog *dialog = ADW_MESSAGE_DIALOG(gtk_builder_get_object(builder, "dialog"));
    Question *question = g_new(Question, 1);
    *question =
        (Question){g_strdup(path), window, GTK_EDITABLE(gtk_builder_get_object(builder, "rate")),
                   GTK_DROP_DOWN(gtk_builder_get_object(builder, "unit")), rate_hz};
    g_object_set_data_full(G_OBJECT(dialog), "question", question, free_question);
    g_object_set(gtk_builder_get_object(builder, "rate_row"), "visible", needs_rate, NULL);
    iso_units_fill(question->unit);
    iso_access_name_drop_down(question->unit);
    const IsoReadOptions *present = needs_rate ? NULL : iso_session_get_read_options(window);
    gtk_drop_down_set_selected(question->unit, iso_unit_position(present ? present->unit : NULL));

    g_autofree char *name = g_filename_display_basename(path);
    adw_message_dialog_format_body(
        dialog,
        needs_rate ? _("%s does not state its sampling rate. Without a unit it is uncalibrated.")
                   : _("%s does not state the unit of its values."),
        name);
    adw_message_dialog_add_responses(dialog, "close", _("_Cancel"), "open", _("_Open"), NULL);
    adw_message_dialog_set_response_appearance(dialog, "open", ADW_RESPONSE_SUGGESTED);
    adw_message_dialog_set_response_enabled(dialog, "open", !needs_rate);
    adw_message_dialog_set_default_response(dialog, "open");
    g_signal_connect(question->rate, "changed", G_CALLBACK(on_rate_typed), dialog);
    g_signal_connect(dialog, "response::open", G_CALLBACK(on_open), question);
    gtk_window_set_transient_for(GTK_WINDOW(dialog), GTK_WINDOW(window));
    gtk_window_present(GTK_WINDOW(dialog));
    gtk_widget_grab_focus(needs_rate ? GTK_WIDGET(question->rate) : GTK_WIDGET(question->unit));
}
