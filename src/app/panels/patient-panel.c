#include "app/panels/patient-panel.h"

#include <glib/gi18n.h>

#include "app/dialogs.h"
#include "app/panels/field-row.h"

struct _IsoPatientPanel {
    AdwBin parent_instance;
    IsoDocument *document;
    GtkBox *body;
    GtkLabel *conflicts;
};

G_DEFINE_FINAL_TYPE(IsoPatientPanel, iso_patient_panel, ADW_TYPE_BIN)

/* What is corrected daily comes first and is always open; the rest is folded away by group. */
static const IsoField MAIN_FIELDS[] = {
    ISO_FIELD_LAST_NAME,      ISO_FIELD_FIRST_NAME, ISO_FIELD_ID,
    ISO_FIELD_BIRTH_DATE,     ISO_FIELD_AGE,        ISO_FIELD_SEX,
    ISO_FIELD_HEIGHT_CM,      ISO_FIELD_WEIGHT_KG,  ISO_FIELD_RECORDING_DATE,
    ISO_FIELD_RECORDING_TIME,
};

static gboolean is_folded_into(IsoField field, IsoFieldGroup group)
{
    for (gsize i = 0; i < G_N_ELEMENTS(MAIN_FIELDS); i++)
        if (MAIN_FIELDS[i] == field)
            return FALSE;
    return iso_field_info(field)->group == group;
}

static void on_expanded(GtkExpander *expander, GParamSpec *property, IsoPatientPanel *self)
{
    if (gtk_expander_get_child(expander))
        return;
    IsoFieldGroup group = GPOINTER_TO_INT(g_object_get_data(G_OBJECT(expander), "group"));
    GtkBox *rows = g_object_new(GTK_TYPE_BOX, "orientation", GTK_ORIENTATION_VERTICAL, "spacing", 5,
                                "margin-top", 5, NULL);
    for (IsoField field = 0; field < ISO_FIELD_COUNT; field++)
        if (is_folded_into(field, group))
            gtk_box_append(rows, iso_field_row_new(self->document, field));
    gtk_expander_set_child(expander, GTK_WIDGET(rows));
}

static void add_group(IsoPatientPanel *self, IsoFieldGroup group)
{
    static const char *const TITLES[ISO_GROUP_COUNT] = {
        N_("More on the patient"),
        N_("More on the recording"),
        N_("Drugs, history and referral"),
        N_("Staff and institution"),
        N_("Device"),
    };
    const IsoPatient *patient = iso_record_get_patient(iso_document_get_record(self->document));
    int filled = 0;
    for (IsoField field = 0; field < ISO_FIELD_COUNT; field++)
        filled += is_folded_into(field, group) && iso_patient_get(patient, field);
    g_autofree char *title =
        filled ? g_strdup_printf("%s (%d)", _(TITLES[group]), filled) : g_strdup(_(TITLES[group]));
    GtkWidget *expander = gtk_expander_new(title);
    gtk_widget_set_margin_top(expander, 4);
    iso_set_accessible_name(expander, title);
    g_object_set_data(G_OBJECT(expander), "group", GINT_TO_POINTER(group));
    g_signal_connect(expander, "notify::expanded", G_CALLBACK(on_expanded), self);
    gtk_box_append(self->body, expander);
}

static void show_conflicts(IsoPatientPanel *self)
{
    g_autoptr(GPtrArray) found =
        iso_patient_find_conflicts(iso_record_get_patient(iso_document_get_record(self->document)));
    gtk_widget_set_visible(GTK_WIDGET(self->conflicts), found->len > 0);
    g_ptr_array_add(found, NULL);
    g_autofree char *text = g_strjoinv("\n", (char **)found->pdata);
    gtk_label_set_text(self->conflicts, text);
}

GtkWidget *iso_patient_panel_new(IsoDocument *document)
{
    IsoPatientPanel *self = g_object_new(ISO_TYPE_PATIENT_PANEL, NULL);
    self->document = g_object_ref(document);
    for (gsize i = 0; i < G_N_ELEMENTS(MAIN_FIELDS); i++)
        gtk_box_append(self->body, iso_field_row_new(document, MAIN_FIELDS[i]));
    for (IsoFieldGroup group = 0; group < ISO_GROUP_COUNT; group++)
        add_group(self, group);
    show_conflicts(self);
    g_signal_connect_object(document, "edited", G_CALLBACK(show_conflicts), self,
                            G_CONNECT_SWAPPED);
    return GTK_WIDGET(self);
}

static void iso_patient_panel_finalize(GObject *object)
{
    g_object_unref(ISO_PATIENT_PANEL(object)->document);
    G_OBJECT_CLASS(iso_patient_panel_parent_class)->finalize(object);
}

static void iso_patient_panel_class_init(IsoPatientPanelClass *class)
{
    GtkWidgetClass *widget = GTK_WIDGET_CLASS(class);
    G_OBJECT_CLASS(class)->finalize = iso_patient_panel_finalize;
    gtk_widget_class_set_template_from_resource(widget,
                                                "/org/isoline/Isoline/panels/patient-panel.ui");
    gtk_widget_class_bind_template_child(widget, IsoPatientPanel, body);
    gtk_widget_class_bind_template_child(widget, IsoPatientPanel, conflicts);
}

static void iso_patient_panel_init(IsoPatientPanel *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
}
