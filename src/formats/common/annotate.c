#include "formats/common/annotate.h"

#include <glib/gi18n.h>

#include "formats/common/mark-copy.h"
#include "formats/common/scrub.h"

#define SET_OF_BEATS "beats"

gboolean iso_annotator_is_ours(const char *name)
{
    return g_str_equal(name, SET_OF_BEATS) || g_str_equal(name, ISO_SET_OF_MARKS);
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
    if (!text || !excerpt->options->anonymise || iso_scrub_is_label(text, excerpt->identity))
        return text;
    iso_write_outcome_note(outcome, _("Free text in annotations and marks is left out."));
    return NULL;
}

/* A rhythm or a state of noise holds until the next mark of its kind. */
static void carry_state(const IsoExcerpt *excerpt, const IsoAnnotationSet *from, guint8 code,
                        GHashTable *withdrawn, IsoAnnotationSet *to, IsoWriteOutcome *outcome)
{
    IsoAnnotation state = {0};
    for (guint i = 0; i < from->items->len && !excerpt->is_whole; i++) {
        const IsoAnnotation *each = &g_array_index(from->items, IsoAnnotation, i);
        if (each->code == code && each->time_us <= excerpt->span.start_us &&
            !g_hash_table_contains(withdrawn, each))
            state = *each;
    }
    if (state.code == 0 || state.duration_us > 0 || state.time_us == excerpt->span.start_us)
        return;
    state.time_us = 0;
    state.text = filter_text(excerpt, state.text, outcome);
    iso_annotation_set_add(to, state);
}

static IsoAnnotationSet *copy_set(const IsoExcerpt *excerpt, const IsoAnnotationSet *from,
                                  GHashTable *withdrawn, IsoWriteOutcome *outcome)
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
    carry_state(excerpt, from, ISO_CODE_RHYTHM, withdrawn, set, outcome);
    carry_state(excerpt, from, ISO_CODE_NOISE, withdrawn, set, outcome);
    for (guint i = 0; i < from->items->len; i++) {
        if (g_hash_table_contains(withdrawn, &g_array_index(from->items, IsoAnnotation, i)))
            continue;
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

/* Anonymising leaves of a mark's text only a label, or the key in a verdict. */
static gboolean keeps_text(const IsoExcerpt *excerpt, const IsoMark *mark, IsoWriteOutcome *outcome)
{
    g_autofree char *label = mark->kind == ISO_MARK_RHYTHM ? iso_mark_copy_describe(mark) : NULL;
    return !mark->text || mark->kind == ISO_MARK_ACCEPTED || mark->kind == ISO_MARK_REJECTED ||
           filter_text(excerpt, label ? label : mark->text, outcome);
}

static void add_marks(const IsoExcerpt *excerpt, GHashTable *withdrawn, IsoAnnotationSet *set,
                      IsoWriteOutcome *outcome)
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
        if (iso_mark_copies_find(excerpt->record, mark, withdrawn, NULL))
            continue;
        IsoMark shown = *mark;
        if (!keeps_text(excerpt, mark, outcome))
            shown.text = NULL;
        g_autofree char *text = iso_mark_copy_describe(&shown);
        add_within(excerpt, set, iso_mark_copy_make(&shown, text));
    }
}

/* The annotations of the source that are copies of removed marks, as a set of pointers. */
static GHashTable *find_withdrawn(const IsoExcerpt *excerpt)
{
    const GPtrArray *marks = excerpt->options->removed_marks;
    GHashTable *withdrawn = g_hash_table_new(NULL, NULL);
    for (guint i = 0; marks && i < marks->len; i++)
        iso_mark_copies_find(excerpt->record, marks->pdata[i], withdrawn, withdrawn);
    return withdrawn;
}

GPtrArray *iso_excerpt_list_annotations(const IsoExcerpt *excerpt, IsoWriteOutcome *outcome)
{
    GPtrArray *sets = g_ptr_array_new_with_free_func((GDestroyNotify)iso_annotation_set_free);
    const GArray *beats = excerpt->options->store_results ? excerpt->options->beats : NULL;
    if (beats)
        g_ptr_array_add(sets, make_set_of_beats(excerpt, beats));

    g_autoptr(GHashTable) withdrawn = find_withdrawn(excerpt);
    IsoAnnotationSet *marks = NULL;
    for (guint i = 0; i < excerpt->record->annotation_sets->len; i++) {
        const IsoAnnotationSet *set = excerpt->record->annotation_sets->pdata[i];
        if (beats && g_str_equal(set->name, SET_OF_BEATS))
            continue;
        g_ptr_array_add(sets, copy_set(excerpt, set, withdrawn, outcome));
        if (g_str_equal(set->name, ISO_SET_OF_MARKS))
            marks = sets->pdata[sets->len - 1];
    }
    if (!marks && excerpt->record->review->marks->len > 0) {
        marks = iso_annotation_set_new(ISO_SET_OF_MARKS);
        g_ptr_array_add(sets, marks);
    }
    if (marks) {
        add_marks(excerpt, withdrawn, marks, outcome);
        iso_annotations_sort(marks->items);
    }
    return sets;
}
