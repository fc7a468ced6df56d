#include "app/tracing/leads.h"

#include <glib/gi18n.h>

#include "app/dialogs.h"
#include "app/tracing/describe.h"
#include "app/window.h"

#define MAX_LIST_HEIGHT_PX 440
#define MAX_NAME_CHARS 24
#define INDEX_KEY "index"

static const IsoRecord *get_record(IsoPaper *paper)
{
    return iso_document_get_record(iso_paper_get_document(paper));
}

static guint get_index(GtkCheckButton *button)
{
    return GPOINTER_TO_UINT(g_object_get_data(G_OBJECT(button), INDEX_KEY));
}

static void shown_toggled(GtkCheckButton *button, IsoPaper *paper)
{
    guint channel = get_index(button);
    iso_paper_set_channel(paper, channel, !gtk_check_button_get_active(button),
                          iso_paper_get_setup(paper)->inverted[channel]);
}

static void inverted_toggled(GtkCheckButton *button, IsoPaper *paper)
{
    guint channel = get_index(button);
    iso_paper_set_channel(paper, channel, iso_paper_get_setup(paper)->hidden[channel],
                          gtk_check_button_get_active(button));
}

static void set_toggled(GtkCheckButton *button, IsoPaper *paper)
{
    const GPtrArray *sets = get_record(paper)->annotation_sets;
    guint index = get_index(button);
    if (gtk_check_button_get_active(button))
        iso_paper_set_annotations(paper, index < sets->len ? sets->pdata[index] : NULL);
}

static GtkWidget *make_check(IsoPaper *paper, const char *label, guint index, gboolean active,
                             GCallback toggled)
{
    g_autofree char *short_label = iso_describe_briefly(label, MAX_NAME_CHARS);
    GtkWidget *button = gtk_check_button_new_with_label(short_label);
    gtk_check_button_set_active(GTK_CHECK_BUTTON(button), active);
    g_object_set_data(G_OBJECT(button), INDEX_KEY, GUINT_TO_POINTER(index));
    g_signal_connect_object(button, "toggled", toggled, paper, 0);
    return button;
}

static void add_channels(GtkGrid *grid, IsoPaper *paper)
{
    const IsoRecord *record = get_record(paper);
    const IsoPaperSetup *setup = iso_paper_get_setup(paper);
    g_autoptr(GArray) places =
        iso_layout_arrange(record, &(IsoPaperSetup){.layout = ISO_LAYOUT_STACKED});
    for (guint row = 0; row < places->len; row++) {
        guint i = g_array_index(places, IsoPlace, row).channel;
        const char *name = iso_channel_label(iso_record_get_channel(record, i));
        GtkWidget *shown = make_check(paper, name, i, !setup->hidden[i], G_CALLBACK(shown_toggled));
        GtkWidget *inverted =
            make_check(paper, _("Inverted"), i, setup->inverted[i], G_CALLBACK(inverted_toggled));
        g_autofree char *show = g_strdup_printf(_("Show %s"), name);
        g_autofree char *invert = g_strdup_printf(_("Invert %s"), name);
        iso_set_accessible_name(shown, show);
        iso_set_accessible_name(inverted, invert);
        gtk_grid_attach(grid, shown, 0, (int)row, 1, 1);
        gtk_grid_attach(grid, inverted, 1, (int)row, 1, 1);
    }
}

static void add_annotation_sets(GtkGrid *grid, IsoPaper *paper)
{
    const GPtrArray *sets = get_record(paper)->annotation_sets;
    if (sets->len == 0)
        return;

    GtkWidget *heading = g_object_new(GTK_TYPE_LABEL, "label", _("Annotations in the File"),
                                      "xalign", 0.0, "margin-top", 12, NULL);
    gtk_widget_add_css_class(heading, "heading");
    gtk_grid_attach_next_to(grid, heading, NULL, GTK_POS_BOTTOM, 2, 1);
    GtkCheckButton *group = NULL;
    for (guint i = 0; i <= sets->len; i++) {
        const IsoAnnotationSet *set = i < sets->len ? sets->pdata[i] : NULL;
        GtkWidget *button =
            make_check(paper, set ? set->name : _("None"), i,
                       set == iso_paper_get_annotations(paper), G_CALLBACK(set_toggled));
        gtk_check_button_set_group(GTK_CHECK_BUTTON(button), group);
        group = GTK_CHECK_BUTTON(button);
        gtk_grid_attach_next_to(grid, button, NULL, GTK_POS_BOTTOM, 2, 1);
    }
}

GtkWidget *iso_leads_popover_new(IsoPaper *paper)
{
    GtkGrid *grid = g_object_new(GTK_TYPE_GRID, "column-spacing", 18, "margin-end", 12, NULL);
    add_channels(grid, paper);
    add_annotation_sets(grid, paper);
    GtkWidget *scroller = g_object_new(
        GTK_TYPE_SCROLLED_WINDOW, "hscrollbar-policy", GTK_POLICY_NEVER, "propagate-natural-height",
        TRUE, "max-content-height", MAX_LIST_HEIGHT_PX, "child", grid, NULL);
    return g_object_new(GTK_TYPE_POPOVER, "child", scroller, NULL);
}

void iso_leads_invert(IsoPaper *paper)
{
    const IsoCell *cell = iso_paper_get_chosen_cell(paper);
    if (cell)
        iso_paper_set_channel(paper, cell->place.channel, FALSE,
                              !iso_paper_get_setup(paper)->inverted[cell->place.channel]);
}

void iso_leads_hide(IsoPaper *paper)
{
    const IsoCell *cell = iso_paper_get_chosen_cell(paper);
    if (cell)
        iso_paper_set_channel(paper, cell->place.channel, TRUE,
                              iso_paper_get_setup(paper)->inverted[cell->place.channel]);
}

void iso_leads_restore(IsoPaper *paper)
{
    const IsoPaperSetup *setup = iso_paper_get_setup(paper);
    for (guint i = 0; i < get_record(paper)->channels->len; i++) {
        if (setup->hidden[i] || setup->inverted[i])
            iso_paper_set_channel(paper, i, FALSE, FALSE);
    }
}

void iso_leads_show_next_annotations(IsoPaper *paper)
{
    GPtrArray *sets = get_record(paper)->annotation_sets;
    guint index = 0;
    if (g_ptr_array_find(sets, iso_paper_get_annotations(paper), &index))
        index++;
    iso_paper_set_annotations(paper, index < sets->len ? sets->pdata[index] : NULL);
    if (sets->len == 0)
        iso_window_toast(iso_window_of(GTK_WIDGET(paper)), _("The file has no annotations."));
}
