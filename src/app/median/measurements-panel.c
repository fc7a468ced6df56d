#include "app/median/measurements-panel.h"

#include <glib/gi18n.h>

#include "analysis/waves/names.h"
#include "app/median/cells.h"
#include "app/median/lead-table.h"
#include "app/median/mark-editor.h"
#include "app/median/median-view.h"

enum {
    COLUMN_NAME,
    COLUMN_FILE,
    COLUMN_ANALYSIS,
    COLUMN_READER,
    COLUMN_COUNT
};

struct _IsoMeasurementsPanel {
    AdwBin parent;
    IsoDocument *document;
    IsoMarkEditor *editor;

    GtkLabel *source;
    GtkGrid *values;
    GtkWidget *findings_section;
    GtkGrid *findings;
    IsoLeadTable *leads;
};

G_DEFINE_FINAL_TYPE(IsoMeasurementsPanel, iso_measurements_panel, ADW_TYPE_BIN)

static const char *get_reason(IsoMeasurementsPanel *self, int measure)
{
    const IsoStrip *strip = iso_mark_editor_get_strip(self->editor);
    if (!strip)
        return NULL;
    const char *reason = iso_mark_editor_get_values(self->editor)->reasons[measure];
    return reason ? reason : strip->machine->reasons[measure];
}

/* Rows that follow each other with one reason give it once, under the last of them. */
static void show_reason(IsoMeasurementsPanel *self, int measure, int row)
{
    const char *reason = get_reason(self, measure);
    int next = measure + 1 == ISO_MEASURE_QTC_UNSTATED_MS ? measure + 2 : measure + 1;
    if (reason && (next == ISO_MEASURE_COUNT || g_strcmp0(reason, get_reason(self, next)) != 0))
        iso_cells_set_sentence(self->values, COLUMN_COUNT, row, _(reason), TRUE);
}

static void show_values(IsoMeasurementsPanel *self, const IsoMeasurements *stored)
{
    const IsoStrip *strip = iso_mark_editor_get_strip(self->editor);
    const IsoMeasurements *reviewed = iso_mark_editor_get_values(self->editor);
    iso_cells_hide_all(self->values);
    iso_cells_set_title(self->values, COLUMN_FILE, 0, _("File"));
    iso_cells_set_title(self->values, COLUMN_ANALYSIS, 0, "Isoline");
    iso_cells_set_title(self->values, COLUMN_READER, 0, _("Reader"));
    for (int measure = 0; measure < ISO_MEASURE_COUNT; measure++) {
        int row = 1 + 2 * measure;
        gboolean only_in_files = measure == ISO_MEASURE_QTC_UNSTATED_MS;
        gboolean in_file = stored && !isnan(stored->values[measure]);
        if (only_in_files && !in_file)
            continue;
        g_autofree char *title = iso_measure_format_title(iso_measure_name(measure));
        iso_cells_set_name(self->values, COLUMN_NAME, row, title);
        if (in_file)
            iso_cells_set_value(self->values, COLUMN_FILE, row, stored->values[measure]);
        if (!only_in_files)
            iso_cells_set_value(self->values, COLUMN_ANALYSIS, row,
                                strip ? strip->machine->values[measure] : NAN);
        if (reviewed && reviewed->by_reader[measure]) {
            GtkLabel *label =
                iso_cells_set_value(self->values, COLUMN_READER, row, reviewed->values[measure]);
            gtk_widget_add_css_class(GTK_WIDGET(label), "accent");
        }
        show_reason(self, measure, row + 1);
    }
}

static void show_findings(IsoMeasurementsPanel *self, const IsoStrip *strip)
{
    guint count = strip ? strip->findings->statements->len : 0;
    gtk_widget_set_visible(self->findings_section, count > 0);
    iso_cells_hide_all(self->findings);
    for (guint i = 0; i < count; i++) {
        const IsoStatement *finding = &g_array_index(strip->findings->statements, IsoStatement, i);
        iso_cells_set_sentence(self->findings, 1, 2 * (int)i, finding->text, FALSE);
        iso_cells_set_sentence(self->findings, 1, 2 * (int)i + 1, finding->evidence, TRUE);
    }
}

static gboolean has_uncalibrated_lead(const IsoTypicalBeat *typical)
{
    for (guint i = 0; typical && i < typical->shapes->leads->len; i++) {
        if (!typical->leads[i].calibrated)
            return TRUE;
    }
    return FALSE;
}

static void update(IsoMeasurementsPanel *self)
{
    const IsoRecord *record = iso_document_get_record(self->document);
    const IsoStrip *strip = iso_mark_editor_get_strip(self->editor);
    g_autofree char *source = iso_mark_editor_has_beat(self->editor)
                                  ? iso_strip_describe_source(record, strip)
                                  : g_strdup(iso_median_describe_absence(self->document));
    gtk_label_set_text(self->source, source);
    show_values(self, record->stored_measurements);
    show_findings(self, strip);
    iso_lead_table_set_uncalibrated(self->leads, strip && has_uncalibrated_lead(strip->typical));
    iso_lead_table_show(self->leads, iso_mark_editor_get_values(self->editor),
                        record->stored_measurements);
}

/* A panel that is not in front does not follow the scrolling. */
static void update_if_shown(IsoMeasurementsPanel *self)
{
    if (gtk_widget_get_mapped(GTK_WIDGET(self)))
        update(self);
}

GtkWidget *iso_measurements_panel_new(IsoDocument *document)
{
    IsoMeasurementsPanel *self = g_object_new(ISO_TYPE_MEASUREMENTS_PANEL, NULL);
    self->document = g_object_ref(document);
    self->editor = iso_mark_editor_of(document);
    g_signal_connect_object(self->editor, "changed", G_CALLBACK(update_if_shown), self,
                            G_CONNECT_SWAPPED);
    g_signal_connect_object(document, "status-changed", G_CALLBACK(update_if_shown), self,
                            G_CONNECT_SWAPPED);
    g_signal_connect(self, "map", G_CALLBACK(update), NULL);
    return GTK_WIDGET(self);
}

static void dispose(GObject *object)
{
    IsoMeasurementsPanel *self = ISO_MEASUREMENTS_PANEL(object);
    G_OBJECT_CLASS(iso_measurements_panel_parent_class)->dispose(object);
    g_clear_object(&self->document);
}

static void iso_measurements_panel_class_init(IsoMeasurementsPanelClass *class)
{
    GtkWidgetClass *widget = GTK_WIDGET_CLASS(class);
    G_OBJECT_CLASS(class)->dispose = dispose;
    g_type_ensure(ISO_TYPE_LEAD_TABLE);
    gtk_widget_class_set_template_from_resource(
        widget, "/org/isoline/Isoline/median/measurements-panel.ui");
    gtk_widget_class_bind_template_child(widget, IsoMeasurementsPanel, source);
    gtk_widget_class_bind_template_child(widget, IsoMeasurementsPanel, values);
    gtk_widget_class_bind_template_child(widget, IsoMeasurementsPanel, findings_section);
    gtk_widget_class_bind_template_child(widget, IsoMeasurementsPanel, findings);
    gtk_widget_class_bind_template_child(widget, IsoMeasurementsPanel, leads);
}

static void iso_measurements_panel_init(IsoMeasurementsPanel *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
}
