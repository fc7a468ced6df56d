#include "app/panels/text-field.h"

#include "app/commands.h"
#include "app/dialogs.h"

/* Long enough to span the pauses within a word, short enough for the draft to follow soon. */
#define PAUSE_MS 1500
#define SEVERAL_LINES_PX 54

struct _IsoTextField {
    AdwBin parent_instance;
    GtkWidget *input;
    GtkTextBuffer *buffer; /* NULL for one line */
    guint pause_timer;     /* runs while there is text to settle */
    gboolean setting;
    gboolean refused;
};

G_DEFINE_FINAL_TYPE(IsoTextField, iso_text_field, ADW_TYPE_BIN)

static void settle(IsoTextField *self)
{
    if (!self->pause_timer)
        return;
    g_clear_handle_id(&self->pause_timer, g_source_remove);
    g_signal_emit_by_name(self, "settled");
}

static gboolean on_pause(gpointer self)
{
    settle(self);
    return G_SOURCE_REMOVE;
}

static void on_changed(IsoTextField *self)
{
    if (self->setting)
        return;
    g_clear_handle_id(&self->pause_timer, g_source_remove);
    self->pause_timer = g_timeout_add(PAUSE_MS, on_pause, self);
    g_signal_emit_by_name(self, "typed");
}

/* Refused text is no edit, so Undo would pass over it and take back something else. */
static gboolean step_in_history(GtkWidget *widget, GVariant *arguments, gpointer name)
{
    IsoTextField *self = ISO_TEXT_FIELD(widget);
    /* Undo is enabled only once what was typed has become an edit. */
    settle(self);
    g_autofree char *action = g_strconcat("win.", name, NULL);
    if (self->refused && g_str_equal(name, "undo"))
        g_signal_emit_by_name(self, "drop-refused");
    else
        gtk_widget_activate_action(widget, action, NULL);
    return GDK_EVENT_STOP;
}

static void create_input(IsoTextField *self, gboolean several_lines, const char *hint)
{
    if (several_lines) {
        self->input = g_object_new(GTK_TYPE_TEXT_VIEW, "accepts-tab", FALSE, "wrap-mode",
                                   GTK_WRAP_WORD_CHAR, "height-request", SEVERAL_LINES_PX, NULL);
        self->buffer = gtk_text_view_get_buffer(GTK_TEXT_VIEW(self->input));
        g_signal_connect_object(self->buffer, "changed", G_CALLBACK(on_changed), self,
                                G_CONNECT_SWAPPED);
    } else {
        self->input = g_object_new(GTK_TYPE_ENTRY, "placeholder-text", hint, "width-chars", 8,
                                   "max-width-chars", 8, NULL);
        g_signal_connect_swapped(self->input, "changed", G_CALLBACK(on_changed), self);
        g_signal_connect_swapped(self->input, "activate", G_CALLBACK(settle), self);
    }
    adw_bin_set_child(ADW_BIN(self), self->input);
}

IsoTextField *iso_text_field_new(IsoDocument *document, const char *name, gboolean several_lines,
                                 const char *hint)
{
    IsoTextField *self = g_object_new(ISO_TYPE_TEXT_FIELD, "hexpand", TRUE, NULL);
    create_input(self, several_lines, hint);
    iso_set_accessible_name(self->input, name);
    g_signal_connect_object(document, "flush", G_CALLBACK(settle), self, G_CONNECT_SWAPPED);
    return self;
}

char *iso_text_field_get_text(IsoTextField *self)
{
    char *text = NULL;
    g_object_get(self->buffer ? G_OBJECT(self->buffer) : G_OBJECT(self->input), "text", &text,
                 NULL);
    return text;
}

void iso_text_field_set_text(IsoTextField *self, const char *text)
{
    if (self->pause_timer)
        return;
    self->setting = TRUE;
    g_object_set(self->buffer ? G_OBJECT(self->buffer) : G_OBJECT(self->input), "text",
                 text ? text : "", NULL);
    /* Typing goes on at the end; a long value that is only read shows its beginning. */
    if (!self->buffer && gtk_widget_get_focus_child(GTK_WIDGET(self)))
        gtk_editable_set_position(GTK_EDITABLE(self->input), -1);
    self->setting = FALSE;
}

void iso_text_field_set_problem(IsoTextField *self, const char *problem)
{
    self->refused = problem != NULL;
    if (problem)
        gtk_widget_add_css_class(self->input, "error");
    else
        gtk_widget_remove_css_class(self->input, "error");
    gtk_accessible_update_state(
        GTK_ACCESSIBLE(self->input), GTK_ACCESSIBLE_STATE_INVALID,
        problem ? GTK_ACCESSIBLE_INVALID_TRUE : GTK_ACCESSIBLE_INVALID_FALSE, -1);
    gtk_accessible_update_property(GTK_ACCESSIBLE(self->input), GTK_ACCESSIBLE_PROPERTY_DESCRIPTION,
                                   problem ? problem : "", -1);
}

static void iso_text_field_dispose(GObject *object)
{
    g_clear_handle_id(&ISO_TEXT_FIELD(object)->pause_timer, g_source_remove);
    G_OBJECT_CLASS(iso_text_field_parent_class)->dispose(object);
}

static void iso_text_field_class_init(IsoTextFieldClass *class)
{
    static const char *const SIGNALS[] = {"typed", "settled", "drop-refused"};
    G_OBJECT_CLASS(class)->dispose = iso_text_field_dispose;
    gtk_widget_class_set_css_name(GTK_WIDGET_CLASS(class), "textfield");
    for (gsize i = 0; i < G_N_ELEMENTS(SIGNALS); i++)
        g_signal_new(SIGNALS[i], ISO_TYPE_TEXT_FIELD, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                     G_TYPE_NONE, 0);
}

static void iso_text_field_init(IsoTextField *self)
{
    GtkEventController *focus = gtk_event_controller_focus_new();
    g_signal_connect_swapped(focus, "leave", G_CALLBACK(settle), self);
    gtk_widget_add_controller(GTK_WIDGET(self), focus);
    iso_commands_capture_keys(GTK_WIDGET(self), (const char *const[]){"undo", "redo", NULL},
                              step_in_history);
}
