#include "app/files/start-page.h"

#include <glib/gi18n.h>

#include "app/dialogs.h"
#include "app/files/open.h"
#include "app/files/recent.h"
#include "study/draft.h"

struct _IsoStartPage {
    AdwBin parent_instance;
    GtkWidget *drafts_group;
    GtkListBox *drafts;
    GtkWidget *recent_group;
    GtkListBox *recent;
};

G_DEFINE_FINAL_TYPE(IsoStartPage, iso_start_page, ADW_TYPE_BIN)

/* `target` is the path that activating the row opens. */
static GtkBox *add_row(GtkListBox *list, const char *path, const char *target)
{
    g_autofree char *name = g_filename_display_basename(path);
    g_autofree char *parent = g_path_get_dirname(path);
    g_autofree char *folder = g_filename_display_name(parent);
    GtkBox *box = g_object_new(GTK_TYPE_BOX, "spacing", 12, NULL);
    gtk_widget_add_css_class(GTK_WIDGET(box), "panel-body");
    gtk_box_append(box, g_object_new(GTK_TYPE_LABEL, "label", name, "ellipsize",
                                     PANGO_ELLIPSIZE_MIDDLE, NULL));
    gtk_box_append(box,
                   g_object_new(GTK_TYPE_LABEL, "label", folder, "ellipsize", PANGO_ELLIPSIZE_START,
                                "hexpand", TRUE, "xalign", 1.0F, "max-width-chars", 1,
                                "css-classes", (const char *[]){"dim-label", NULL}, NULL));
    GtkWidget *row = g_object_new(GTK_TYPE_LIST_BOX_ROW, "child", box, NULL);
    iso_set_accessible_name(row, name);
    g_object_set_data_full(G_OBJECT(row), "target", g_strdup(target), g_free);
    gtk_list_box_append(list, row);
    return box;
}

static void fill(IsoStartPage *self);

static void on_discard_confirmed(IsoStartPage *self, const char *response, GObject *dialog)
{
    iso_drafts_remove(g_object_get_data(dialog, "draft"));
    fill(self);
}

/* For a draft whose recording has gone or changed, which nothing else would ever remove. */
static void on_discard_clicked(GtkWidget *button, IsoStartPage *self)
{
    GtkWidget *row = gtk_widget_get_ancestor(button, GTK_TYPE_LIST_BOX_ROW);
    AdwMessageDialog *dialog = ADW_MESSAGE_DIALOG(
        adw_message_dialog_new(GTK_WINDOW(gtk_widget_get_root(row)), _("Discard Unsaved Work?"),
                               _("It cannot be brought back.")));
    adw_message_dialog_add_responses(dialog, "close", _("_Cancel"), "discard", _("_Discard"), NULL);
    adw_message_dialog_set_response_appearance(dialog, "discard", ADW_RESPONSE_DESTRUCTIVE);
    adw_message_dialog_set_default_response(dialog, "close");
    g_object_set_data_full(G_OBJECT(dialog), "draft",
                           g_strdup(g_object_get_data(G_OBJECT(row), "target")), g_free);
    g_signal_connect_object(dialog, "response::discard", G_CALLBACK(on_discard_confirmed), self,
                            G_CONNECT_SWAPPED);
    gtk_window_present(GTK_WINDOW(dialog));
}

static void empty(GtkListBox *list)
{
    for (GtkListBoxRow *row; (row = gtk_list_box_get_row_at_index(list, 0));)
        gtk_list_box_remove(list, GTK_WIDGET(row));
}

static void fill(IsoStartPage *self)
{
    empty(self->recent);
    g_auto(GStrv) recent = iso_recent_list();
    for (char **path = recent; *path; path++)
        add_row(self->recent, *path, *path);
    gtk_widget_set_visible(self->recent_group, *recent != NULL);

    empty(self->drafts);
    g_autoptr(GPtrArray) left = iso_drafts_list_left(NULL);
    for (guint i = 0; i < left->len; i++) {
        g_autoptr(IsoReviewFile) draft = iso_review_file_load(left->pdata[i], NULL);
        const char *uri = draft ? iso_review_file_get_key(draft)->uri : NULL;
        g_autofree char *path = uri ? g_filename_from_uri(uri, NULL, NULL) : NULL;
        GtkWidget *discard = gtk_button_new_with_mnemonic(_("_Discard"));
        gtk_widget_add_css_class(discard, "destructive-action");
        g_signal_connect(discard, "clicked", G_CALLBACK(on_discard_clicked), self);
        gtk_box_append(add_row(self->drafts, path ? path : left->pdata[i], left->pdata[i]),
                       discard);
    }
    gtk_widget_set_visible(self->drafts_group, left->len > 0);
}

static void on_row_activated(IsoStartPage *self, GtkListBoxRow *row, GtkListBox *list)
{
    const char *target = g_object_get_data(G_OBJECT(row), "target");
    g_autoptr(GFile) location = g_file_new_for_path(target);
    if (list == self->drafts)
        iso_open_draft(iso_window_of(GTK_WIDGET(self)), target);
    else
        iso_open_location(iso_window_of(GTK_WIDGET(self)), location);
}

static void on_clear_clicked(IsoStartPage *self)
{
    iso_recent_clear();
    fill(self);
}

static void iso_start_page_class_init(IsoStartPageClass *class)
{
    GtkWidgetClass *widget = GTK_WIDGET_CLASS(class);
    gtk_widget_class_set_template_from_resource(widget, "/org/isoline/Isoline/files/start-page.ui");
    gtk_widget_class_bind_template_child(widget, IsoStartPage, drafts_group);
    gtk_widget_class_bind_template_child(widget, IsoStartPage, drafts);
    gtk_widget_class_bind_template_child(widget, IsoStartPage, recent_group);
    gtk_widget_class_bind_template_child(widget, IsoStartPage, recent);
    gtk_widget_class_bind_template_callback(widget, on_row_activated);
    gtk_widget_class_bind_template_callback(widget, on_clear_clicked);
}

static void iso_start_page_init(IsoStartPage *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
    g_signal_connect(self, "map", G_CALLBACK(fill), NULL);
}
