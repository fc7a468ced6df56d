#include "app/identity-bar.h"

#include <glib/gi18n.h>

#include "analysis/waves/names.h"
#include "render/report/heading.h"

struct _IsoIdentityBar {
    GtkBox parent_instance;
    GtkLabel *name;
    GtkLabel *identity;
    GtkLabel *status;
    GtkLabel *figures;
    GtkLabel *source;
    GtkWidget *working;
    GtkProgressBar *progress;
};

G_DEFINE_FINAL_TYPE(IsoIdentityBar, iso_identity_bar, GTK_TYPE_BOX)

static void show_identity(IsoIdentityBar *self, const IsoPatient *patient)
{
    g_autofree char *name = iso_patient_format_name(patient);
    gtk_label_set_text(self->name, name ? name : _("No name"));
    gtk_widget_set_tooltip_text(GTK_WIDGET(self->name), name);

    const char *id = iso_patient_get(patient, ISO_FIELD_ID);
    const char *sex = iso_heading_name_sex(patient);
    g_autofree char *id_text = id ? g_strdup_printf(_("ID %s"), id) : g_strdup(_("No ID"));
    g_autofree char *age = iso_patient_format_age(patient);
    g_autofree char *start = iso_heading_format_start(patient);
    g_autofree char *text =
        g_strjoin("  ·  ", id_text, age ? age : _("Age unknown"), sex ? sex : _("Sex unknown"),
                  start ? start : _("Time unknown"), NULL);
    gtk_label_set_text(self->identity, text);
    gtk_widget_set_tooltip_text(GTK_WIDGET(self->identity), text);
}

static void show_status(IsoIdentityBar *self, const IsoRecord *record)
{
    g_autoptr(IsoReport) report = iso_study_get_report(record, NULL);
    gboolean confirmed = report->status == ISO_REPORT_CONFIRMED;
    gtk_label_set_text(self->status, !confirmed               ? _("Unconfirmed")
                                     : record->review->report ? _("Confirmed")
                                                              : _("Confirmed in the file"));
    gtk_widget_set_css_classes(GTK_WIDGET(self->status),
                               (const char *[]){"status", confirmed ? "success" : "warning", NULL});
}

static void append_figure(GString *markup, const IsoMeasurements *measured, const char *name,
                          const IsoMeasure *which, int count, const char *unit)
{
    g_autofree char *label = g_markup_printf_escaped("%s <b>", name);
    g_string_append(markup, label);
    for (int i = 0; i < count; i++) {
        g_autofree char *number = iso_measure_format(measured ? measured->values[which[i]] : NAN);
        g_string_append_printf(markup, "%s%s", i > 0 ? " / " : "", number);
    }
    g_autofree char *end = g_markup_printf_escaped("</b> %s     ", unit);
    g_string_append(markup, end);
}

static void show_figures(IsoIdentityBar *self, const IsoStrip *strip)
{
    const IsoMeasurements *measured = strip ? strip->reviewed : NULL;
    const IsoMeasure qt[] = {ISO_MEASURE_QT_MS, ISO_MEASURE_QTC_BAZETT_MS};
    const IsoMeasure axes[] = {ISO_MEASURE_P_AXIS_DEG, ISO_MEASURE_QRS_AXIS_DEG,
                               ISO_MEASURE_T_AXIS_DEG};
    g_autoptr(GString) markup = g_string_new(NULL);
    append_figure(markup, measured, _("Rate"), &(IsoMeasure){ISO_MEASURE_HEART_RATE_BPM}, 1,
                  _("bpm"));
    append_figure(markup, measured, _("PR"), &(IsoMeasure){ISO_MEASURE_PR_MS}, 1, "ms");
    append_figure(markup, measured, "QRS", &(IsoMeasure){ISO_MEASURE_QRS_MS}, 1, "ms");
    append_figure(markup, measured, "QT/QTcB", qt, G_N_ELEMENTS(qt), "ms");
    append_figure(markup, measured, _("Axes P/QRS/T"), axes, G_N_ELEMENTS(axes), "°");
    gtk_label_set_markup(self->figures, g_strchomp(markup->str));
}

static char *describe_source(IsoDocument *document)
{
    const IsoRecord *record = iso_document_get_record(document);
    const IsoStrip *strip = iso_document_get_strip(document);
    const char *annotator = iso_document_get_annotator(document);
    if (iso_document_get_analysis_problem(document))
        return g_strdup(iso_document_get_analysis_problem(document));
    if (!strip)
        return g_strdup("");
    gboolean by_reader = FALSE;
    for (IsoMeasure measure = 0; measure < ISO_MEASURE_COUNT; measure++)
        by_reader |= strip->reviewed->by_reader[measure];
    const IsoReport *report = record->review->report;
    gboolean confirmed = report && report->status == ISO_REPORT_CONFIRMED;
    GString *text = g_string_new(by_reader   ? _("Corrected by the reader")
                                 : confirmed ? _("Measured by Isoline")
                                             : _("Measured by Isoline, unconfirmed"));
    if (strip->span.start_us > 0 || strip->span.end_us < record->duration_us - ISO_SECOND) {
        g_autofree char *from = iso_record_format_time(record, strip->span.start_us);
        g_autofree char *to = iso_record_format_time(record, strip->span.end_us);
        g_string_append_printf(text, "  ·  %s–%s", from, to);
    }

    if (annotator) {
        g_string_append(text, "  ·  ");
        g_string_append_printf(text, _("Beats from “%s”"), annotator);
    }
    return g_string_free(text, FALSE);
}

void iso_identity_bar_show(IsoIdentityBar *self, IsoDocument *document)
{
    const IsoRecord *record = iso_document_get_record(document);
    show_identity(self, iso_record_get_patient(record));
    show_status(self, record);
    show_figures(self, iso_document_get_strip(document));
    g_autofree char *source = describe_source(document);
    gtk_label_set_text(self->source, source);
    gtk_widget_set_tooltip_text(GTK_WIDGET(self->source), source);

    /* Short records are done before the first report of progress, and nothing flickers. */
    double progress = iso_document_get_progress(document);
    gtk_widget_set_visible(self->working, progress > 0);
    gtk_progress_bar_set_fraction(self->progress, MAX(progress, 0));
}

static void iso_identity_bar_class_init(IsoIdentityBarClass *class)
{
    GtkWidgetClass *widget = GTK_WIDGET_CLASS(class);
    gtk_widget_class_set_template_from_resource(widget, "/org/isoline/Isoline/identity-bar.ui");
    gtk_widget_class_bind_template_child(widget, IsoIdentityBar, name);
    gtk_widget_class_bind_template_child(widget, IsoIdentityBar, identity);
    gtk_widget_class_bind_template_child(widget, IsoIdentityBar, status);
    gtk_widget_class_bind_template_child(widget, IsoIdentityBar, figures);
    gtk_widget_class_bind_template_child(widget, IsoIdentityBar, source);
    gtk_widget_class_bind_template_child(widget, IsoIdentityBar, working);
    gtk_widget_class_bind_template_child(widget, IsoIdentityBar, progress);
}

static void iso_identity_bar_init(IsoIdentityBar *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
}
