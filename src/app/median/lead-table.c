#include "app/median/lead-table.h"

#include <glib/gi18n.h>

#include "analysis/waves/names.h"
#include "app/access.h"
#include "app/median/cells.h"

#define MOST_COLUMNS 5

/* In the order of the template's list. */
static const struct {
    int count;
    IsoLeadMeasure measures[MOST_COLUMNS];
} groups[] = {
    {4, {ISO_LEAD_Q_UV, ISO_LEAD_R_UV, ISO_LEAD_S_UV, ISO_LEAD_R2_UV}},
    {4, {ISO_LEAD_Q_MS, ISO_LEAD_R_MS, ISO_LEAD_S_MS, ISO_LEAD_R2_MS}},
    {3, {ISO_LEAD_ST_J_UV, ISO_LEAD_ST_J60_UV, ISO_LEAD_ST_J80_UV}},
    {4,
     {ISO_LEAD_P_POSITIVE_UV, ISO_LEAD_P_NEGATIVE_UV, ISO_LEAD_T_POSITIVE_UV,
      ISO_LEAD_T_NEGATIVE_UV}},
    {5, {ISO_LEAD_P_MS, ISO_LEAD_PR_MS, ISO_LEAD_QRS_MS, ISO_LEAD_T_MS, ISO_LEAD_QT_MS}},
};

struct _IsoLeadTable {
    GtkBox parent;
    GArray *ours; /* IsoLeadMeasurements; NULL when there are none */
    GArray *stored;
    gboolean uncalibrated;

    GtkDropDown *group;
    GtkToggleButton *from_file;
    GtkGrid *grid;
    GtkGrid *notes;
};

G_DEFINE_FINAL_TYPE(IsoLeadTable, iso_lead_table, GTK_TYPE_BOX)

static void explain_dashes(IsoLeadTable *self, gboolean from_file)
{
    iso_cells_hide_all(self->notes);
    iso_cells_set_sentence(self->notes, 1, 0,
                           from_file ? _("Dash: the file holds no such value.")
                                     : _("0: no such deflection. Dash: the lead is flat, or the "
                                         "wave was not found in it."),
                           TRUE);
    if (!from_file && self->uncalibrated)
        iso_cells_set_sentence(self->notes, 1, 1,
                               _("A lead that is not calibrated has no voltages."), TRUE);
}

static void fill(IsoLeadTable *self)
{
    gboolean from_file =
        self->stored && (!self->ours || gtk_toggle_button_get_active(self->from_file));
    const GArray *leads = from_file ? self->stored : self->ours;
    guint group = gtk_drop_down_get_selected(self->group);
    gtk_widget_set_visible(GTK_WIDGET(self), leads != NULL);
    gtk_widget_set_visible(GTK_WIDGET(self->from_file), self->stored != NULL);
    gtk_widget_set_sensitive(GTK_WIDGET(self->from_file), self->ours != NULL);
    if (!leads || group >= G_N_ELEMENTS(groups))
        return;

    explain_dashes(self, from_file);
    iso_cells_hide_all(self->grid);
    iso_cells_set_name(self->grid, 0, 0, from_file ? _("File") : "");
    for (guint row = 0; row < leads->len; row++)
        iso_cells_set_name(self->grid, 0, (int)row + 1,
                           g_array_index(leads, IsoLeadMeasurements, row).name);
    for (int column = 0; column < groups[group].count; column++) {
        IsoLeadMeasure measure = groups[group].measures[column];
        iso_cells_set_title(self->grid, column + 1, 0, _(iso_lead_measure_name(measure)->label));
        for (guint row = 0; row < leads->len; row++)
            iso_cells_set_value(self->grid, column + 1, (int)row + 1,
                                g_array_index(leads, IsoLeadMeasurements, row).values[measure]);
    }
}

static void keep_leads(GArray **kept, const IsoMeasurements *measurements)
{
    GArray *leads =
        measurements && measurements->leads->len > 0 ? g_array_ref(measurements->leads) : NULL;
    g_clear_pointer(kept, g_array_unref);
    *kept = leads;
}

void iso_lead_table_set_uncalibrated(IsoLeadTable *self, gboolean uncalibrated)
{
    self->uncalibrated = uncalibrated;
}

void iso_lead_table_show(IsoLeadTable *self, const IsoMeasurements *ours,
                         const IsoMeasurements *stored)
{
    keep_leads(&self->ours, ours);
    keep_leads(&self->stored, stored);
    fill(self);
}

static void dispose(GObject *object)
{
    IsoLeadTable *self = ISO_LEAD_TABLE(object);
    gtk_widget_dispose_template(GTK_WIDGET(self), ISO_TYPE_LEAD_TABLE);
    g_clear_pointer(&self->ours, g_array_unref);
    g_clear_pointer(&self->stored, g_array_unref);
    G_OBJECT_CLASS(iso_lead_table_parent_class)->dispose(object);
}

static void iso_lead_table_class_init(IsoLeadTableClass *class)
{
    GtkWidgetClass *widget = GTK_WIDGET_CLASS(class);
    G_OBJECT_CLASS(class)->dispose = dispose;
    gtk_widget_class_set_template_from_resource(widget,
                                                "/org/isoline/Isoline/median/lead-table.ui");
    gtk_widget_class_bind_template_child(widget, IsoLeadTable, group);
    gtk_widget_class_bind_template_child(widget, IsoLeadTable, from_file);
    gtk_widget_class_bind_template_child(widget, IsoLeadTable, grid);
    gtk_widget_class_bind_template_child(widget, IsoLeadTable, notes);
    gtk_widget_class_bind_template_callback(widget, fill);
}

static void iso_lead_table_init(IsoLeadTable *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
    iso_access_name_drop_down(self->group);
}
