#include "formats/common/annotate.h"

#include <glib/gi18n.h>

#include "base/text.h"
#include "formats/common/scrub.h"

/* WFDB's subtype of a noise mark that makes every signal unreadable. */
#define UNREADABLE (-1)
/* A mark that was written before has moved to the nearest sample, at 100 Hz by this much. */
#define SAME_MARK_US (5 * ISO_MILLISECOND)
#define SET_OF_BEATS "beats"
#define SET_OF_MARKS "marks"

gboolean iso_annotator_is_ours(const char *name)
{
    return g_str_equal(name, SET_OF_BEATS) || g_str_equal(name, SET_OF_MARKS);
}

gboolean iso_annotations_are_ours(const IsoAnnotationSet *set)
{
    return iso_annotator_is_ours(set->name);
}

/* What lasts into the span starts with it. */
static void add_within(const IsoExcerpt *excerpt, IsoAnnotationSet *set, IsoAnnotation annotation)
{
    IsoSpan span = excerpt->span;
    if (!excerpt->is_whole) {
        IsoTime end_us = annotation.time_us + annotation.duration_us;
        if (annotation.time_us >= span.end_us ||
            (annotation.time_us < span.start_us && end_us <= span.start_us))
            return;
        annotation.time_us = MAX(annotation.time_us, span.start_us);
        annotation.duration_us = MIN(end_us, span.end_us) - annotation.time_us;
    }
    annotation.time_us -= span.start_us;
    iso_annotation_set_add(set, annotation);
}

static const char *filter_text(const IsoExcerpt *excerpt, const char *text,
                               IsoWriteOutcome *outcome)
{
    if (!text || !excerpt->options->anonymise ||
        iso_scrub_is_label(text, excerpt->record->stored_patient))
        return text;
    iso_write_outcome_note(outcome, _("Free text in annotations and marks is left out."));
    return NULL;
}

/* A rhythm or a state of noise holds until the next mark of its kind. */
static void carry_state(const IsoExcerpt *excerpt, const IsoAnnotationSet *from, guint8 code,
                        IsoAnnotationSet *to, IsoWriteOutcome *outcome)
{
    IsoAnnotation state = {0};
    for (guint i = 0; i < from->items->len && !excerpt->is_whole; i++) {
        const IsoAnnotation *each = &g_array_index(from->items, IsoAnnotation, i);
        if (each->code == code && each->time_us <= excerpt->span.start_us)
            state = *each;
    }
    if (state.code == 0 || state.duration_us > 0 || state.time_us == excerpt->span.start_us)
        return;
    state.time_us = 0;
    state.text = filter_text(excerpt, state.text, outcome);
    iso_annotation_set_add(to, state);
}

static IsoAnnotationSet *copy_set(const IsoExcerpt *excerpt, const IsoAnnotationSet *from,
                                  IsoWriteOutcome *outcome)
{
    g_autofree char *name = iso_excerpt_copy_text(excerpt, from->name);
    IsoAnnotationSet *set = iso_annotation_set_new(name);
    set->rate_hz = from->rate_hz;
    for (int code = 0; code < ISO_CODE_COUNT; code++) {
        if (!from->custom_symbols[code])
            continue;
        const char *description = from->custom_descriptions[code];
        g_autofree char *symbol = iso_excerpt_copy_text(excerpt, from->custom_symbols[code]);
        g_autofree char *kept = iso_excerpt_copy_text(excerpt, description ? description : "");
        iso_annotation_set_define(set, code, symbol, kept);
    }
    carry_state(excerpt, from, ISO_CODE_RHYTHM, set, outcome);
    carry_state(excerpt, from, ISO_CODE_NOISE, set, outcome);
    for (guint i = 0; i < from->items->len; i++) {
        IsoAnnotation annotation = g_array_index(from->items, IsoAnnotation, i);
        annotation.text = filter_text(excerpt, annotation.text, outcome);
        add_within(excerpt, set, annotation);
    }
    return set;
}

static IsoAnnotationSet *make_set_of_beats(const IsoExcerpt *excerpt, const GArray *beats)
{
    IsoAnnotationSet *set = iso_annotation_set_new(SET_OF_BEATS);
    for (guint i = 0; i < beats->len; i++) {
        const IsoBeat *beat = &g_array_index(beats, IsoBeat, i);
        add_within(excerpt, set,
                   (IsoAnnotation){beat->time_us, .code = iso_code_from_beat_class(beat->label)});
    }
    return set;
}

/* A mark that WFDB's codes cannot express becomes a note that starts with its kind. */
static char *describe_mark(const IsoExcerpt *excerpt, const IsoMark *mark, IsoWriteOutcome *outcome)
{
    if (mark->kind == ISO_MARK_RHYTHM && mark->text) {
        g_autofree char *label = g_strconcat(mark->text[0] == '(' ? "" : "(", mark->text, NULL);
        return g_strdup(filter_text(excerpt, label, outcome));
    }
    gboolean is_verdict = mark->kind == ISO_MARK_ACCEPTED || mark->kind == ISO_MARK_REJECTED;
    const char *own = is_verdict ? mark->text : filter_text(excerpt, mark->text, outcome);
    if (mark->kind == ISO_MARK_NOTE || mark->kind == ISO_MARK_NOISE)
        return g_strdup(own);
    GString *text = g_string_new(iso_mark_kind_key(mark->kind));
    gboolean has_values = mark->kind == ISO_MARK_CALIPER || mark->kind == ISO_MARK_CUFF;
    for (int i = 0; i < 2 && has_values; i++) {
        g_string_append_c(text, i == 0 ? ' ' : '/');
        iso_append_number(text, mark->values[i], 6);
    }
    if (own)
        g_string_append_printf(text, ": %s", own);
    return g_string_free(text, FALSE);
}

static gboolean set_has(const IsoAnnotationSet *set, const IsoAnnotation *wanted)
{
    const IsoAnnotation *items = (const IsoAnnotation *)set->items->data;
    guint i = iso_annotation_set_lower_bound(set, wanted->time_us - SAME_MARK_US);
    for (; i < set->items->len && items[i].time_us <= wanted->time_us + SAME_MARK_US; i++)
        if (items[i].code == wanted->code && g_strcmp0(items[i].text, wanted->text) == 0 &&
            items[i].duration_us == wanted->duration_us)
            return TRUE;
    return FALSE;
}

/* WFDB holds noise or a rhythm that lasts as a point and a second annotation for its end. */
static gboolean set_has_in_two_parts(const IsoAnnotationSet *set, const IsoAnnotation *wanted)
{
    IsoAnnotation start = *wanted;
    start.duration_us = 0;
    IsoAnnotation end = *wanted;
    if (wanted->code == ISO_CODE_NOISE)
        end = (IsoAnnotation){wanted->time_us + wanted->duration_us, .code = ISO_CODE_NOISE};
    else
        end.code = ISO_CODE_NOTE;
    return set_has(set, &start) && set_has(set, &end);
}

/* After an export over its source, a record has the review's marks in the file as well. */
static gboolean is_in_file(const IsoRecord *record, const IsoAnnotation *mark)
{
    for (guint i = 0; i < record->annotation_sets->len; i++) {
        const IsoAnnotationSet *set = record->annotation_sets->pdata[i];
        if (set_has(set, mark) || set_has_in_two_parts(set, mark))
            return TRUE;
    }
    return FALSE;
}

static void add_marks(const IsoExcerpt *excerpt, IsoAnnotationSet *set, IsoWriteOutcome *outcome)
{
    const GPtrArray *marks = excerpt->record->review->marks;
    for (guint i = 0; i < marks->len; i++) {
        const IsoMark *mark = marks->pdata[i];
        if (mark->kind == ISO_MARK_BOUND) {
            /* Stored measurements include them. */
            if (!excerpt->options->store_results || !excerpt->options->measurements)
                iso_write_outcome_note(outcome, _("Corrected wave bounds are not carried."));
            continue;
        }
        g_autofree char *text = describe_mark(excerpt, mark, outcome);
        IsoAnnotation annotation = {
            .time_us = mark->span.start_us,
            .duration_us = MAX(mark->span.end_us - mark->span.start_us, 0),
            .text = text,
            .code = mark->kind == ISO_MARK_RHYTHM  ? ISO_CODE_RHYTHM
                    : mark->kind == ISO_MARK_NOISE ? ISO_CODE_NOISE
                                                   : ISO_CODE_NOTE,
            .subtype = mark->kind == ISO_MARK_NOISE ? UNREADABLE : 0,
            .channel = CLAMP(mark->channel, 0, G_MAXUINT8),
        };
        if (!is_in_file(excerpt->record, &annotation))
            add_within(excerpt, set, annotation);
    }
}

GPtrArray *iso_excerpt_list_annotations(const IsoExcerpt *excerpt, IsoWriteOutcome *outcome)
{
    GPtrArray *sets = g_ptr_array_new_with_free_func((GDestroyNotify)iso_annotation_set_free);
    const GArray *beats = excerpt->options->store_results ? excerpt->options->beats : NULL;
    if (beats)
        g_ptr_array_add(sets, make_set_of_beats(excerpt, beats));

    IsoAnnotationSet *marks = NULL;
    for (guint i = 0; i < excerpt->record->annotation_sets->len; i++) {
        const IsoAnnotationSet *set = excerpt->record->annotation_sets->pdata[i];
        if (beats && g_str_equal(set->name, SET_OF_BEATS))
            continue;
        g_ptr_array_add(sets, copy_set(excerpt, set, outcome));
        if (g_str_equal(set->name, SET_OF_MARKS))
            marks = sets->pdata[sets->len - 1];
    }
    if (!marks && excerpt->record->review->marks->len > 0) {
        marks = iso_annotation_set_new(SET_OF_MARKS);
        g_ptr_array_add(sets, marks);
    }
    if (marks) {
        add_marks(excerpt, marks, outcome);
        iso_annotations_sort(marks->items);
    }
    return sets;
}
