#include "app/tracing/describe.h"

#include <glib/gi18n.h>

#include "app/tracing/annotate.h"
#include "app/tracing/calipers.h"

char *iso_describe_time(const IsoRecord *record, IsoTime time_us)
{
    if (record->duration_us <= ISO_LONGEST_RESTING_US)
        return g_strdup_printf(_("%.3f s"), iso_time_to_s(time_us));

    gint64 clock_us = 0;
    iso_patient_get_clock(iso_record_get_patient(record), &clock_us);
    g_autofree char *time = iso_record_format_time(record, time_us);
    int ms = (int)(MAX(0, clock_us + time_us) % ISO_SECOND / ISO_MILLISECOND);
    if (record->duration_us <= ISO_DAY_US)
        return g_strdup_printf("%s.%03d", time, ms);
    return g_strdup_printf(_("Day %d, %s.%03d"), (int)((clock_us + time_us) / ISO_DAY_US) + 1, time,
                           ms);
}

char *iso_describe_point(const IsoSheet *sheet, const IsoCell *cell, IsoTime time_us)
{
    g_autofree char *name = iso_cell_format_name(cell);
    g_autofree char *time = iso_describe_time(sheet->record, time_us);
    GString *text = g_string_new(NULL);
    g_string_printf(text, "%s · %s", name, time);

    /* An envelope has no value for an instant. */
    double value =
        cell->samples && cell->channel->calibrated ? iso_cell_value_at(cell, time_us) : NAN;
    if (isfinite(value) && cell->true_scale) {
        double height_mv =
            (cell->baseline_mm - iso_cell_y_at(cell, value)) / sheet->setup.gain_mm_mv;
        g_string_append_printf(text, " · %+.2f mV", round(height_mv * 100) / 100 + 0.0);
    } else if (isfinite(value)) {
        g_string_append_printf(text, " · %.4g %s", value, cell->channel->unit);
    }
    return g_string_free(text, FALSE);
}

static char *describe_span(const IsoRecord *record, const char *format, IsoSpan span)
{
    g_autofree char *from = iso_describe_time(record, span.start_us);
    g_autofree char *to = iso_describe_time(record, span.end_us);
    return g_strdup_printf(format, from, to);
}

static char *describe_cursor(IsoDocument *document, IsoTime cursor_us)
{
    const IsoRecord *record = iso_document_get_record(document);
    const IsoBeat *beat = iso_annotate_get_beat(document);
    g_autofree char *time = iso_describe_time(record, beat ? beat->time_us : cursor_us);
    if (!beat)
        return g_strdup_printf(_("Cursor at %s"), time);
    /* Translators: a class of beat, and its time. */
    return g_strdup_printf(_("%s at %s"), iso_beat_class_name(beat->label), time);
}

char *iso_describe_status(IsoPaper *paper)
{
    const IsoCaliper *caliper = iso_paper_get_caliper(paper);
    if (caliper) {
        const IsoCell *cell = iso_paper_get_chosen_cell(paper);
        g_autofree char *name = iso_cell_format_name(cell);
        g_autofree char *reading =
            iso_caliper_describe(caliper, cell->channel, cell->mm_per_unit < 0);
        return g_strdup_printf(
            caliper->marching ? _("Marching in %s: %s") : _("Calipers in %s: %s"), name, reading);
    }

    IsoDocument *document = iso_paper_get_document(paper);
    const IsoRecord *record = iso_document_get_record(document);
    IsoViewState *state = iso_document_get_view_state(document);
    IsoSpan selection = iso_view_state_get_selection(state);
    if (selection.end_us > selection.start_us)
        return describe_span(record, _("Selected %s to %s"), selection);

    IsoTime cursor_us = iso_paper_get_cursor_in_view(paper);
    if (cursor_us != ISO_NO_CURSOR)
        return describe_cursor(document, cursor_us);
    return describe_span(record, _("%s to %s"),
                         iso_viewport_get_visible(iso_paper_get_viewport(paper)));
}

static void append_beats(GString *text, const IsoRhythm *rhythm, IsoSpan span)
{
    guint counts[G_MAXUINT8 + 1] = {0};
    guint end = iso_beats_lower_bound(rhythm->beats, span.end_us);
    for (guint i = iso_beats_lower_bound(rhythm->beats, span.start_us); i < end; i++)
        counts[(guint8)g_array_index(rhythm->beats, IsoBeat, i).label]++;
    for (const char *letter = ISO_BEAT_LETTERS; *letter; letter++) {
        if (counts[(guint8)*letter] > 0)
            g_string_append_printf(text, " %s: %u.", iso_beat_class_name(*letter),
                                   counts[(guint8)*letter]);
    }
}

char *iso_describe_paper(IsoPaper *paper)
{
    const char *notice = iso_paper_get_notice(paper);
    if (notice)
        return g_strdup(notice);

    const IsoSheet *sheet = iso_paper_get_sheet(paper);
    g_autoptr(GString) leads = g_string_new(NULL);
    for (guint i = 0; i < sheet->cells->len; i++) {
        const IsoCell *cell = &g_array_index(sheet->cells, IsoCell, i);
        g_autofree char *name = iso_cell_format_name(cell);
        g_autofree char *remark = iso_cell_describe_scale(sheet, cell);
        if (i > 0)
            g_string_append(leads, cell[-1].place.row == cell->place.row ? ", " : "; ");
        g_string_append(leads, name);
        if (remark)
            g_string_append_printf(leads, " (%s)", remark);
    }

    IsoSpan visible = iso_viewport_get_visible(iso_paper_get_viewport(paper));
    g_autofree char *span = describe_span(sheet->record, _("%s to %s"), visible);
    g_autofree char *legend = iso_sheet_describe(sheet, TRUE);
    GString *text = g_string_new(NULL);
    g_string_printf(text, _("Shows %s. Rows: %s. %s."), span, leads->str, legend);
    const IsoRhythm *rhythm = iso_document_get_rhythm(iso_paper_get_document(paper));
    if (rhythm && (sheet->setup.overlays & ISO_OVERLAY_BEATS))
        append_beats(text, rhythm, visible);

    const IsoAnnotationSet *set = iso_paper_get_annotations(paper);
    if (set) {
        g_string_append_c(text, ' ');
        g_string_append_printf(text, _("With the file’s annotations “%s”."), set->name);
    }
    return g_string_free(text, FALSE);
}

/* Names in a series differ at their ends. */
char *iso_describe_briefly(const char *name, int max_chars)
{
    glong length = g_utf8_strlen(name, -1);
    if (length <= max_chars)
        return g_strdup(name);
    int tail_chars = (max_chars - 1) / 2;
    g_autofree char *head = g_utf8_substring(name, 0, max_chars - 1 - tail_chars);
    return g_strconcat(head, "…", g_utf8_offset_to_pointer(name, length - tail_chars), NULL);
}
