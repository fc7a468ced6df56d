#include "app/window.h"

#include <glib/gi18n.h>

#include "app/commands.h"
#include "app/dialogs.h"
#include "app/files/start-page.h"
#include "app/identity-bar.h"
#include "app/menus.h"
#include "app/page-stack.h"

#define TOAST_S 3

struct _IsoWindow {
    AdwApplicationWindow parent_instance;
    IsoDocument *document;
    IsoPageStack *views;
    IsoPageStack *panels;

    GtkLabel *file_label;
    GtkBox *view_switcher;
    GtkWidget *undo_button;
    GtkWidget *redo_button;
    GtkWidget *document_buttons;
    GtkMenuButton *menu_button;
    AdwToastOverlay *toasts;
    AdwBin *cover;
    GtkWidget *uncovered;
    GtkBox *standing_banners;
    GtkBox *banners;
    GtkWidget *start_page;
    GtkWidget *workspace;
    IsoIdentityBar *identity_bar;
    GtkStack *view_stack;
    GtkWidget *side_panel;
    GtkBox *panel_switcher;
    GtkStack *panel_stack;
};

G_DEFINE_FINAL_TYPE(IsoWindow, iso_window, ADW_TYPE_APPLICATION_WINDOW)

static void show_header(IsoWindow *self)
{
    /* A cover may show another patient, so nothing of the document stays in the header bar. */
    gboolean in_view = self->document && !iso_window_get_cover(self);
    gtk_widget_set_visible(GTK_WIDGET(self->view_switcher), in_view);
    gtk_widget_set_visible(self->document_buttons, in_view);
    const char *path = in_view ? iso_document_get_record(self->document)->path : NULL;
    g_autofree char *name = path ? g_filename_display_basename(path)
                                 : g_strdup(in_view ? _("Not saved to a file") : "Isoline");
    gboolean modified = in_view && iso_document_is_modified(self->document);
    g_autofree char *label = g_strconcat(modified ? "• " : "", name, NULL);
    g_autofree char *title = g_strconcat(label, in_view ? " – Isoline" : "", NULL);
    gtk_label_set_text(self->file_label, label);
    gtk_window_set_title(GTK_WINDOW(self), title);
}

static void name_history_button(GtkWidget *button, const char *verb, const char *what)
{
    g_autofree char *tip = g_strjoin(": ", verb, what, NULL);
    gtk_widget_set_tooltip_text(button, tip);
}

static void refresh(IsoWindow *self)
{
    g_autofree char *panel = g_settings_get_string(iso_settings(NULL), "panel");
    iso_page_stack_update(self->views, NULL);
    iso_page_stack_update(self->panels, panel);
    show_header(self);
    iso_commands_update(self);
    if (!self->document)
        return;
    iso_identity_bar_show(self->identity_bar, self->document);
    name_history_button(self->undo_button, _("Undo"), iso_document_peek_undo(self->document));
    name_history_button(self->redo_button, _("Redo"), iso_document_peek_redo(self->document));
}

static void focus_page(GtkWidget *page)
{
    if (!page)
        return;
    GtkWidget *focus = gtk_root_get_focus(gtk_widget_get_root(page));
    if ((!focus || !gtk_widget_is_ancestor(focus, page)) && !gtk_widget_grab_focus(page))
        gtk_widget_child_focus(page, GTK_DIR_TAB_FORWARD);
    /* GTK drops every key, shortcuts too, while the focus is on a widget that was never shown. */
    focus = gtk_root_get_focus(gtk_widget_get_root(page));
    if (focus && gtk_widget_get_mapped(page) && !gtk_widget_get_mapped(focus))
        gtk_root_set_focus(gtk_widget_get_root(page), NULL);
}

/* GTK would pass the focus on to the header bar, where the reader's keys mean something else. */
static void on_side_panel_hidden(IsoWindow *self)
{
    GtkWidget *focus = gtk_root_get_focus(GTK_ROOT(self));
    if (focus && gtk_widget_is_ancestor(focus, self->side_panel))
        focus_page(gtk_stack_get_visible_child(self->view_stack));
}

static void drop_document(IsoWindow *self)
{
    if (self->document) {
        g_signal_handlers_disconnect_by_data(self->document, self);
        g_signal_handlers_disconnect_by_data(iso_document_get_view_state(self->document), self);
        iso_document_cancel_analysis(self->document);
    }
    gtk_root_set_focus(GTK_ROOT(self), NULL);
    iso_page_stack_set_document(self->views, NULL);
    iso_page_stack_set_document(self->panels, NULL);
    for (GtkWidget *banner; (banner = gtk_widget_get_first_child(GTK_WIDGET(self->banners)));)
        gtk_box_remove(self->banners, banner);
    g_clear_object(&self->document);
}

void iso_window_set_document(IsoWindow *self, IsoDocument *document)
{
    drop_document(self);
    g_set_object(&self->document, document);
    iso_page_stack_set_document(self->views, document);
    iso_page_stack_set_document(self->panels, document);
    gtk_widget_set_visible(self->start_page, !document);
    gtk_widget_set_visible(self->workspace, document != NULL);

    if (document) {
        /* Every edit and every result of the analysis ends in this signal. */
        g_signal_connect_swapped(document, "status-changed", G_CALLBACK(refresh), self);
        g_signal_connect_swapped(iso_document_get_view_state(document), "selection-changed",
                                 G_CALLBACK(iso_commands_update), self);
    }
    iso_window_set_cover(self, NULL);
    g_signal_emit_by_name(self, "document-changed");
}

IsoDocument *iso_window_get_document(IsoWindow *self)
{
    return self->document;
}

GtkWidget *iso_window_get_page(IsoWindow *self, const char *name)
{
    GtkWidget *view = iso_page_stack_get(self->views, name);
    return view ? view : iso_page_stack_get(self->panels, name);
}

void iso_window_show_page(IsoWindow *self, const char *name)
{
    if (iso_window_get_cover(self))
        iso_window_set_cover(self, NULL);
    GtkWidget *page = iso_page_stack_show(self->views, name);
    if (!page && (page = iso_page_stack_show(self->panels, name))) {
        g_settings_set_string(iso_settings(NULL), "panel", name);
        gtk_widget_set_visible(self->side_panel, TRUE);
    }
    focus_page(page);
    iso_commands_update(self);
}

const char *iso_window_get_view_name(IsoWindow *self)
{
    return iso_page_stack_get_shown(self->views);
}

void iso_window_update_commands(IsoWindow *self)
{
    iso_commands_update(self);
}

static gboolean expire_toast(gpointer toast)
{
    adw_toast_dismiss(toast);
    return G_SOURCE_REMOVE;
}

/* A toast that newer ones push back would return when they have gone, and by then "Review saved"
 * may stand under another patient. */
static void limit_life(AdwToast *toast)
{
    GSource *timer = g_timeout_source_new(2 * TOAST_S * 1000);
    g_source_set_closure(timer, g_cclosure_new_object(G_CALLBACK(expire_toast), G_OBJECT(toast)));
    g_source_attach(timer, NULL);
    g_object_set_data_full(G_OBJECT(toast), "expiry", timer, (GDestroyNotify)g_source_unref);
    g_signal_connect_swapped(toast, "dismissed", G_CALLBACK(g_source_destroy), timer);
}

void iso_window_toast(IsoWindow *self, const char *text)
{
    g_autofree char *markup = g_markup_escape_text(text, -1);
    AdwToast *toast = adw_toast_new(markup);
    adw_toast_set_timeout(toast, TOAST_S);
    adw_toast_set_priority(toast, ADW_TOAST_PRIORITY_HIGH);
    limit_life(toast);
    adw_toast_overlay_add_toast(self->toasts, toast);
}

void iso_window_show_error(IsoWindow *self, const char *heading, const GError *error)
{
    iso_tell(GTK_WINDOW(self), heading, error->message);
}

static void set_banner(GtkBox *banners, const char *key, const char *text, const char *button,
                       const char *action)
{
    GtkWidget *old = gtk_widget_get_first_child(GTK_WIDGET(banners));
    while (old && !g_str_equal(gtk_widget_get_name(old), key))
        old = gtk_widget_get_next_sibling(old);
    if (old)
        gtk_box_remove(banners, old);
    if (!text)
        return;
    GtkBox *banner = g_object_new(GTK_TYPE_BOX, "name", key, "spacing", 12, "accessible-role",
                                  GTK_ACCESSIBLE_ROLE_ALERT, NULL);
    gtk_widget_add_css_class(GTK_WIDGET(banner), "notice");
    gtk_box_append(banner,
                   g_object_new(GTK_TYPE_LABEL, "label", text, "tooltip-text", text, "wrap", TRUE,
                                "wrap-mode", PANGO_WRAP_WORD_CHAR, "lines", 2, "ellipsize",
                                PANGO_ELLIPSIZE_END, "xalign", 0.0F, "hexpand", TRUE, NULL));
    if (button)
        gtk_box_append(banner, g_object_new(GTK_TYPE_BUTTON, "label", button, "action-name", action,
                                            "valign", GTK_ALIGN_CENTER, NULL));
    gtk_box_append(banners, GTK_WIDGET(banner));
}

void iso_window_set_banner(IsoWindow *self, const char *key, const char *text, const char *button,
                           const char *action)
{
    set_banner(self->banners, key, text, button, action);
}

void iso_window_set_standing_banner(IsoWindow *self, const char *key, const char *text,
                                    const char *button, const char *action)
{
    set_banner(self->standing_banners, key, text, button, action);
}

void iso_window_set_cover(IsoWindow *self, GtkWidget *cover)
{
    gtk_root_set_focus(GTK_ROOT(self), NULL);
    adw_bin_set_child(self->cover, cover);
    gtk_widget_set_visible(GTK_WIDGET(self->cover), cover != NULL);
    gtk_widget_set_visible(self->uncovered, !cover);
    refresh(self);
    focus_page(cover            ? cover
               : self->document ? gtk_stack_get_visible_child(self->view_stack)
                                : self->start_page);
}

GtkWidget *iso_window_get_cover(IsoWindow *self)
{
    return adw_bin_get_child(self->cover);
}

IsoWindow *iso_window_of(GtkWidget *widget)
{
    for (GtkRoot *root = gtk_widget_get_root(widget); GTK_IS_WINDOW(root);
         root = GTK_ROOT(gtk_window_get_transient_for(GTK_WINDOW(root))))
        if (ISO_IS_WINDOW(root))
            return ISO_WINDOW(root);
    return NULL;
}

/* The menu has hundreds of widgets, so it is built when first wanted and not at start-up. */
static void create_menu(GtkMenuButton *button, gpointer data)
{
    if (gtk_menu_button_get_popover(button))
        return;
    g_autoptr(GMenuModel) model = iso_main_menu_new();
    gtk_menu_button_set_menu_model(button, model);
}

static void iso_window_dispose(GObject *object)
{
    IsoWindow *self = ISO_WINDOW(object);
    if (self->views) {
        drop_document(self);
        adw_bin_set_child(self->cover, NULL);
    }
    G_OBJECT_CLASS(iso_window_parent_class)->dispose(object);
    g_clear_pointer(&self->views, iso_page_stack_free);
    g_clear_pointer(&self->panels, iso_page_stack_free);
}

static void iso_window_class_init(IsoWindowClass *class)
{
    GtkWidgetClass *widget = GTK_WIDGET_CLASS(class);
    G_OBJECT_CLASS(class)->dispose = iso_window_dispose;
    g_signal_new("document-changed", ISO_TYPE_WINDOW, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                 G_TYPE_NONE, 0);
    g_type_ensure(ISO_TYPE_IDENTITY_BAR);
    g_type_ensure(ISO_TYPE_START_PAGE);
    gtk_widget_class_set_template_from_resource(widget, "/org/isoline/Isoline/window.ui");
    gtk_widget_class_bind_template_child(widget, IsoWindow, file_label);
    gtk_widget_class_bind_template_child(widget, IsoWindow, view_switcher);
    gtk_widget_class_bind_template_child(widget, IsoWindow, undo_button);
    gtk_widget_class_bind_template_child(widget, IsoWindow, redo_button);
    gtk_widget_class_bind_template_child(widget, IsoWindow, document_buttons);
    gtk_widget_class_bind_template_child(widget, IsoWindow, menu_button);
    gtk_widget_class_bind_template_child(widget, IsoWindow, toasts);
    gtk_widget_class_bind_template_child(widget, IsoWindow, cover);
    gtk_widget_class_bind_template_child(widget, IsoWindow, uncovered);
    gtk_widget_class_bind_template_child(widget, IsoWindow, banners);
    gtk_widget_class_bind_template_child(widget, IsoWindow, standing_banners);
    gtk_widget_class_bind_template_child(widget, IsoWindow, start_page);
    gtk_widget_class_bind_template_child(widget, IsoWindow, workspace);
    gtk_widget_class_bind_template_child(widget, IsoWindow, identity_bar);
    gtk_widget_class_bind_template_child(widget, IsoWindow, view_stack);
    gtk_widget_class_bind_template_child(widget, IsoWindow, side_panel);
    gtk_widget_class_bind_template_child(widget, IsoWindow, panel_switcher);
    gtk_widget_class_bind_template_child(widget, IsoWindow, panel_stack);
}

static void iso_window_init(IsoWindow *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
    gtk_menu_button_set_create_popup_func(self->menu_button, create_menu, NULL, NULL);
    self->views = iso_page_stack_new(self, FALSE, self->view_switcher, self->view_stack);
    self->panels = iso_page_stack_new(self, TRUE, self->panel_switcher, self->panel_stack);

    GSettings *settings = iso_settings(NULL);
    const GSettingsBindFlags remember = G_SETTINGS_BIND_DEFAULT | G_SETTINGS_BIND_GET_NO_CHANGES;
    g_settings_bind(settings, "window-width", self, "default-width", remember);
    g_settings_bind(settings, "window-height", self, "default-height", remember);
    g_settings_bind(settings, "window-maximized", self, "maximized", remember);
    g_settings_bind(settings, "side-panel", self->side_panel, "visible", G_SETTINGS_BIND_DEFAULT);
    g_signal_connect_swapped(self->side_panel, "hide", G_CALLBACK(on_side_panel_hidden), self);
}

IsoWindow *iso_window_new(GtkApplication *application)
{
    IsoWindow *self = g_object_new(ISO_TYPE_WINDOW, "application", application, NULL);
    iso_commands_install(self);
    for (const IsoFeature *const *feature = iso_features_list(); *feature; feature++)
        if ((*feature)->attach)
            (*feature)->attach(self);
    iso_window_set_document(self, NULL);
    return self;
}
