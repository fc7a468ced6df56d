#include "formats/edf/lists.h"

#include <glib/gi18n.h>

#include "formats/common/annotate.h"
#include "formats/edf/events.h"
#include "formats/edf/timeline.h"

/* A sign, eight digits of seconds, a point, seven decimals, two marks and the NUL. */
#define RECORD_TIME_BYTES 20
/* Other readers check the time of a record to this. */
#define TICKS_PER_SECOND 10000000
#define TICKS_PER_US 10

typedef struct {
    IsoTime time_us;
    const IsoAnnotation *annotation;
    const IsoAnnotationSet *set;
} Entry;

void iso_edf_lists_init(IsoEdfLists *lists)
{
    *lists = (IsoEdfLists){g_string_new(NULL), g_array_new(FALSE, FALSE, sizeof(IsoTime))};
}

void iso_edf_lists_clear(IsoEdfLists *lists)
{
    g_string_free(g_steal_pointer(&lists->bytes), TRUE);
    g_clear_pointer(&lists->onsets, g_array_unref);
}

static void append_seconds(GString *out, gint64 ticks)
{
    g_string_append_printf(out, "%" G_GINT64_FORMAT ".%07d", ticks / TICKS_PER_SECOND,
                           (int)(ticks % TICKS_PER_SECOND));
    while (out->str[out->len - 1] == '0')
        g_string_truncate(out, out->len - 1);
    if (out->str[out->len - 1] == '.')
        g_string_truncate(out, out->len - 1);
}

void iso_edf_lists_add(IsoEdfLists *lists, IsoTime onset_us, IsoTime duration_us, const char *text)
{
    const IsoTime limit_us = G_MAXINT64 / TICKS_PER_US;
    GString *out = lists->bytes;
    gsize start = out->len;
    g_string_append_c(out, onset_us < 0 ? '-' : '+');
    append_seconds(out, MIN(ABS(onset_us), limit_us) * TICKS_PER_US);
    if (duration_us > 0) {
        g_string_append_c(out, ISO_EDF_DURATION_MARK);
        append_seconds(out, MIN(duration_us, limit_us) * TICKS_PER_US);
    }
    g_string_append_c(out, ISO_EDF_TEXT_MARK);
    for (; *text; text++)
        g_string_append_c(out, g_ascii_iscntrl(*text) && !strchr("\t\n\r", *text) ? ' ' : *text);
    g_string_append_c(out, ISO_EDF_TEXT_MARK);
    g_string_append_c(out, '\0');
    lists->longest = MAX(lists->longest, out->len - start);
    g_array_append_val(lists->onsets, onset_us);
}

static int compare_entries(gconstpointer a, gconstpointer b)
{
    IsoTime difference = ((const Entry *)a)->time_us - ((const Entry *)b)->time_us;
    return (difference > 0) - (difference < 0);
}

/* EDF+ has one list of annotations, and each beat must be in it once. */
static GArray *merge_sets(const GPtrArray *sets, IsoWriteOutcome *outcome)
{
    GArray *entries = g_array_new(FALSE, FALSE, sizeof(Entry));
    const IsoAnnotationSet *beats = NULL;
    for (guint i = 0; i < sets->len; i++) {
        const IsoAnnotationSet *set = sets->pdata[i];
        for (guint k = 0; k < set->items->len; k++) {
            const IsoAnnotation *annotation = &g_array_index(set->items, IsoAnnotation, k);
            gboolean is_beat = iso_code_to_beat_class(annotation->code) != 0;
            if (is_beat && !beats)
                beats = set;
            Entry entry = {annotation->time_us, annotation, set};
            if (!is_beat || beats == set)
                g_array_append_val(entries, entry);
            else
                iso_write_outcome_note(outcome, _("Only the beats of “%s” are written."),
                                       beats->name);
        }
    }
    g_array_sort(entries, compare_entries);
    return entries;
}

void iso_edf_lists_add_excerpt(IsoEdfLists *lists, const IsoExcerpt *excerpt, IsoTime start_us,
                               IsoWriteOutcome *outcome)
{
    g_autoptr(GPtrArray) sets = iso_excerpt_list_annotations(excerpt, outcome);
    g_autoptr(GArray) entries = merge_sets(sets, outcome);
    if (excerpt->record->annotation_sets->len > 1)
        iso_write_outcome_note(outcome, _("The annotation sets are merged into one."));
    gboolean has_codes = FALSE;
    for (guint i = 0; i < entries->len; i++) {
        const Entry *entry = &g_array_index(entries, Entry, i);
        g_autofree char *text = iso_edf_event_format(entry->set, entry->annotation, excerpt);
        iso_edf_lists_add(lists, start_us + entry->time_us, entry->annotation->duration_us, text);
        has_codes |= entry->annotation->subtype != 0 ||
                     entry->set->custom_symbols[entry->annotation->code] != NULL;
    }
    if (has_codes)
        iso_write_outcome_note(outcome, _("Annotations become text, without subtypes and custom "
                                          "codes."));
}

gsize iso_edf_lists_plan(IsoEdfLists *lists, gint64 records)
{
    /* Lists are not split, so up to the length of the longest may stay empty. */
    lists->share = (lists->bytes->len + records - 1) / records;
    return RECORD_TIME_BYTES + lists->share + lists->longest;
}

void iso_edf_lists_fill(IsoEdfLists *lists, double onset_s, double duration_s, gint64 records_after,
                        guint8 *out, gsize size)
{
    g_autoptr(GString) text = g_string_new("+");
    append_seconds(text, llround(onset_s * TICKS_PER_SECOND));
    g_string_append_len(text, "\x14\x14", 3);
    for (; lists->next < lists->onsets->len; lists->next++) {
        const char *list = lists->bytes->str + lists->position;
        gsize length = strlen(list) + 1;
        gboolean is_due = iso_time_to_s(g_array_index(lists->onsets, IsoTime, lists->next)) <
                          onset_s + duration_s;
        gboolean is_pressed = lists->bytes->len - lists->position > records_after * lists->share;
        if (text->len + length > size || !(is_due || is_pressed))
            break;
        g_string_append_len(text, list, (gssize)length);
        lists->position += length;
    }
    memset(out, 0, size);
    memcpy(out, text->str, text->len);
}
