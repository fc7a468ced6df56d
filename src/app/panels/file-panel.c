#include "app/panels/file-panel.h"

#include <glib/gi18n.h>

/* The review file has the rest. */
#define MOST_LOG_LINES 100

struct _IsoFilePanel {
    AdwBin parent_instance;
    GtkBox *body;
    GtkWidget *log_heading;
    GtkLabel *log;
};

G_DEFINE_FINAL_TYPE(IsoFilePanel, iso_file_panel, ADW_TYPE_BIN)

static void append_line(GString *markup, const char *name, const char *value)
{
    g_autofree char *line =
        name ? g_markup_printf_escaped("<span alpha='70%%'>%s:</span> %s", name, value)
             : g_markup_escape_text(value, -1);
    g_string_append_printf(markup, "%s%s", markup->len ? "\n" : "", line);
}

/* Shows the lines gathered so far under a heading, and empties `markup`. */
static void add_section(IsoFilePanel *self, const char *title, GString *markup)
{
    if (markup->len == 0)
        return;
    gtk_box_append(self->body, g_object_new(GTK_TYPE_LABEL, "label", title, "xalign", 0.0F, "wrap",
                                            TRUE, "max-width-chars", 1, "css-classes",
                                            (const char *[]){"heading", NULL}, NULL));
    gtk_box_append(self->body,
                   g_object_new(GTK_TYPE_LABEL, "use-markup", TRUE, "label", markup->str, "xalign",
                                0.0F, "wrap", TRUE, "wrap-mode", PANGO_WRAP_WORD_CHAR,
                                "max-width-chars", 1, "margin-bottom", 8, NULL));
    g_string_truncate(markup, 0);
}

static void describe_file(const IsoRecord *record, GString *markup)
{
    if (record->path) {
        g_autofree char *path = g_filename_display_name(record->path);
        append_line(markup, NULL, path);
    }
    append_line(markup, _("Format"), record->format);
    long long seconds = (record->duration_us + ISO_SECOND / 2) / ISO_SECOND;
    g_autofree char *duration = seconds < 100
                                    ? g_strdup_printf("%.4g s", iso_time_to_s(record->duration_us))
                                    : g_strdup_printf("%lld:%02lld:%02lld", seconds / 3600,
                                                      seconds / 60 % 60, seconds % 60);
    append_line(markup, _("Duration"), duration);
    if (record->gaps->len > 0) {
        g_autofree char *count = g_strdup_printf("%u", record->gaps->len);
        append_line(markup, _("Gaps"), count);
    }
    if (record->lossy)
        append_line(markup, NULL, _("Lossy compression"));
}

static void describe_channels(const IsoRecord *record, GString *markup)
{
    for (guint i = 0; i < record->channels->len; i++) {
        const IsoChannel *channel = iso_record_get_channel(record, i);
        gboolean voltage = iso_channel_is_voltage(channel);
        g_autofree char *text =
            channel->derived ? g_strdup(_("derived from I and II"))
            : channel->calibrated
                ? g_strdup_printf(_("%.6g Hz, steps of %.4g %s"), channel->rate_hz,
                                  channel->scale * (voltage ? 1000 : 1),
                                  voltage ? "µV" : channel->unit)
                : g_strdup_printf(_("%.6g Hz, uncalibrated"), channel->rate_hz);
        append_line(markup, channel->name, text);
    }
}

static void describe_record(IsoFilePanel *self, const IsoRecord *record)
{
    g_autoptr(GString) markup = g_string_new(NULL);
    for (guint i = 0; i < record->warnings->len; i++)
        append_line(markup, NULL, record->warnings->pdata[i]);
    add_section(self, _("Warnings"), markup);
    describe_file(record, markup);
    add_section(self, _("File"), markup);
    for (guint i = 0; i < record->details->len; i++) {
        const IsoDetail *detail = &g_array_index(record->details, IsoDetail, i);
        append_line(markup, detail->name, detail->value);
        if (i + 1 == record->details->len || !g_str_equal(detail[1].group, detail->group))
            add_section(self, detail->group, markup);
    }
    describe_channels(record, markup);
    add_section(self, _("Channels"), markup);
    for (guint i = 0; i < record->annotation_sets->len; i++) {
        const IsoAnnotationSet *set = record->annotation_sets->pdata[i];
        g_autofree char *count =
            g_strdup_printf(ngettext("%u mark", "%u marks", set->items->len), set->items->len);
        append_line(markup, set->name, count);
    }
    add_section(self, _("Annotations"), markup);
}

static void show_log(IsoFilePanel *self, IsoDocument *document)
{
    g_autoptr(GArray) log = iso_review_list_log(iso_document_get_record(document)->review);
    g_autoptr(GString) markup = g_string_new(NULL);
    for (guint i = 0; i < MIN(log->len, MOST_LOG_LINES); i++) {
        const IsoLogEntry *entry = &g_array_index(log, IsoLogEntry, log->len - 1 - i);
        g_autofree char *minute = g_utf8_substring(
            entry->when, 0, MIN(g_utf8_strlen(entry->when, -1), (glong)strlen("YYYY-MM-DDTHH:MM")));
        g_autofree char *stamp = g_strjoin(" ", g_strdelimit(minute, "T", ' '), entry->who, NULL);
        append_line(markup, stamp, entry->what);
    }
    gtk_label_set_markup(self->log, markup->str);
    gtk_widget_set_visible(self->log_heading, log->len > 0);
}

GtkWidget *iso_file_panel_new(IsoDocument *document)
{
    IsoFilePanel *self = g_object_new(ISO_TYPE_FILE_PANEL, NULL);
    describe_record(self, iso_document_get_record(document));
    show_log(self, document);
    g_signal_connect_object(document, "edited", G_CALLBACK(show_log), self, G_CONNECT_SWAPPED);
    return GTK_WIDGET(self);
}

static void iso_file_panel_class_init(IsoFilePanelClass *class)
{
    GtkWidgetClass *widget = GTK_WIDGET_CLASS(class);
    gtk_widget_class_set_template_from_resource(widget,
                                                "/org/isoline/Isoline/panels/file-panel.ui");
    gtk_widget_class_bind_template_child(widget, IsoFilePanel, body);
    gtk_widget_class_bind_template_child(widget, IsoFilePanel, log_heading);
    gtk_widget_class_bind_template_child(widget, IsoFilePanel, log);
}

static void iso_file_panel_init(IsoFilePanel *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
}
