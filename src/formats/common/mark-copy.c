#include "formats/common/mark-copy.h"

#include "base/text.h"

/* WFDB's subtype of a noise mark that makes every signal unreadable. */
#define UNREADABLE (-1)
/* A copy has moved to the nearest sample, at 100 Hz by this much. */
#define SAME_MARK_US (5 * ISO_MILLISECOND)
/* WFDB cuts a text to 255 bytes, at the start of a character. */
#define CUT_FROM_BYTES 252

/* A mark that WFDB's codes cannot express becomes a note that starts with its kind. */
char *iso_mark_copy_describe(const IsoMark *mark)
{
    if (mark->kind == ISO_MARK_RHYTHM && mark->text)
        return g_strconcat(mark->text[0] == '(' ? "" : "(", mark->text, NULL);
    if (mark->kind == ISO_MARK_NOTE || mark->kind == ISO_MARK_NOISE)
        return g_strdup(mark->text);
    GString *text = g_string_new(iso_mark_kind_key(mark->kind));
    gboolean has_values = mark->kind == ISO_MARK_CALIPER || mark->kind == ISO_MARK_CUFF;
    for (int i = 0; i < 2 && has_values; i++) {
        g_string_append_c(text, i == 0 ? ' ' : '/');
        iso_append_number(text, mark->values[i], 6);
    }
    if (mark->text)
        g_string_append_printf(text, ": %s", mark->text);
    return g_string_free(text, FALSE);
}

IsoAnnotation iso_mark_copy_make(const IsoMark *mark, const char *text)
{
    return (IsoAnnotation){
        .time_us = mark->span.start_us,
        .duration_us = MAX(mark->span.end_us - mark->span.start_us, 0),
        .text = text,
        .code = mark->kind == ISO_MARK_RHYTHM  ? ISO_CODE_RHYTHM
                : mark->kind == ISO_MARK_NOISE ? ISO_CODE_NOISE
                                               : ISO_CODE_NOTE,
        .subtype = mark->kind == ISO_MARK_NOISE ? UNREADABLE : 0,
        .channel = CLAMP(mark->channel, 0, G_MAXUINT8),
    };
}

static gboolean is_alike(const IsoAnnotation *item, const IsoAnnotation *wanted)
{
    if (item->code != wanted->code)
        return FALSE;
    /* A duration stands at the end of WFDB's text, and is cut off with it. */
    if (item->text && wanted->text && strlen(item->text) >= CUT_FROM_BYTES &&
        strlen(item->text) <= G_MAXUINT8 && item->duration_us == 0)
        return strncmp(item->text, wanted->text, MIN(strlen(item->text), strlen(wanted->text))) ==
                   0 &&
               strlen(wanted->text) >= CUT_FROM_BYTES;
    return g_strcmp0(item->text, wanted->text) == 0 && item->duration_us == wanted->duration_us;
}

static const IsoAnnotation *find_alike(const IsoAnnotationSet *set, const IsoAnnotation *wanted,
                                       GHashTable *ignored)
{
    const IsoAnnotation *items = (const IsoAnnotation *)set->items->data;
    guint i = iso_annotation_set_lower_bound(set, wanted->time_us - SAME_MARK_US);
    for (; i < set->items->len && items[i].time_us <= wanted->time_us + SAME_MARK_US; i++)
        if (is_alike(&items[i], wanted) && !(ignored && g_hash_table_contains(ignored, &items[i])))
            return &items[i];
    return NULL;
}

/* WFDB holds noise or a rhythm that lasts as a point and a second annotation for its end. */
static gboolean find_two_parts(const IsoAnnotationSet *set, const IsoAnnotation *wanted,
                               GHashTable *ignored, const IsoAnnotation **parts)
{
    IsoAnnotation start = *wanted;
    start.duration_us = 0;
    IsoAnnotation end = *wanted;
    if (wanted->code == ISO_CODE_NOISE)
        end = (IsoAnnotation){wanted->time_us + wanted->duration_us, .code = ISO_CODE_NOISE};
    else
        end.code = ISO_CODE_NOTE;
    parts[0] = find_alike(set, &start, ignored);
    parts[1] = find_alike(set, &end, ignored);
    return parts[0] && parts[1];
}

gboolean iso_mark_copies_find(const IsoRecord *record, const IsoMark *mark, GHashTable *ignored,
                              GHashTable *found)
{
    g_autofree char *text = iso_mark_copy_describe(mark);
    const IsoAnnotation wanted = iso_mark_copy_make(mark, text);
    for (guint i = 0; i < record->annotation_sets->len; i++) {
        const IsoAnnotationSet *set = record->annotation_sets->pdata[i];
        /* EDF has one set for everything. Any other set is somebody else's work. */
        if (!g_str_equal(set->name, ISO_SET_OF_MARKS) && !g_str_equal(set->name, ISO_SET_OF_EVENTS))
            continue;
        const IsoAnnotation *parts[2] = {find_alike(set, &wanted, ignored)};
        if (!parts[0] && !find_two_parts(set, &wanted, ignored, parts))
            continue;
        for (gsize k = 0; found && k < G_N_ELEMENTS(parts) && parts[k]; k++)
            g_hash_table_add(found, (gpointer)parts[k]);
        return TRUE;
    }
    return FALSE;
}
