#include "record/annotation.h"

/* WFDB's mnemonics by code; a space where it defines none. */
static const char *const SYMBOLS[] = {
    " ", "N", "L", "R", "a", "V", "F", "J", "A",  "S", "E", "j", "/", "Q",
    "~", " ", "|", " ", "s", "T", "*", "D", "\"", "=", "p", "B", "^", "t",
    "+", "u", "?", "!", "[", "]", "e", "n", "@",  "x", "f", "(", ")", "r",
};

IsoAnnotationSet *iso_annotation_set_new(const char *name)
{
    IsoAnnotationSet *set = g_new0(IsoAnnotationSet, 1);
    set->name = g_utf8_make_valid(name, -1);
    set->items = g_array_new(FALSE, FALSE, sizeof(IsoAnnotation));
    set->texts = g_string_chunk_new(1024);
    return set;
}

void iso_annotation_set_free(IsoAnnotationSet *set)
{
    if (!set)
        return;
    g_string_chunk_free(set->texts);
    g_array_unref(set->items);
    g_free(set->name);
    g_free(set);
}

static const char *keep_text(IsoAnnotationSet *set, const char *text)
{
    if (!text)
        return NULL;
    g_autofree char *valid = g_utf8_make_valid(text, -1);
    return g_string_chunk_insert_const(set->texts, valid);
}

void iso_annotation_set_add(IsoAnnotationSet *set, IsoAnnotation annotation)
{
    annotation.text = keep_text(set, annotation.text);
    g_array_append_val(set->items, annotation);
}

void iso_annotation_set_define(IsoAnnotationSet *set, guint8 code, const char *symbol,
                               const char *description)
{
    g_return_if_fail(code < ISO_CODE_COUNT);
    set->custom_symbols[code] = keep_text(set, symbol);
    set->custom_descriptions[code] = keep_text(set, description);
}

const char *iso_annotation_set_symbol(const IsoAnnotationSet *set, guint8 code)
{
    if (code < ISO_CODE_COUNT && set->custom_symbols[code])
        return set->custom_symbols[code];
    return code < G_N_ELEMENTS(SYMBOLS) && *SYMBOLS[code] != ' ' ? SYMBOLS[code] : "#";
}

static int compare_annotations(gconstpointer a, gconstpointer b)
{
    IsoTime left = ((const IsoAnnotation *)a)->time_us;
    IsoTime right = ((const IsoAnnotation *)b)->time_us;
    return (left > right) - (left < right);
}

static gboolean is_sorted(const GArray *items)
{
    for (guint i = 1; i < items->len; i++)
        if (compare_annotations(&g_array_index(items, IsoAnnotation, i - 1),
                                &g_array_index(items, IsoAnnotation, i)) > 0)
            return FALSE;
    return TRUE;
}

void iso_annotations_sort(GArray *annotations)
{
    if (!is_sorted(annotations))
        g_array_sort(annotations, compare_annotations);
}

guint iso_annotation_set_lower_bound(const IsoAnnotationSet *set, IsoTime time_us)
{
    return iso_times_lower_bound(set->items, offsetof(IsoAnnotation, time_us), time_us);
}

GArray *iso_annotation_set_to_beats(const IsoAnnotationSet *set)
{
    GArray *beats = iso_beats_new();
    for (guint i = 0; i < set->items->len; i++) {
        const IsoAnnotation *item = &g_array_index(set->items, IsoAnnotation, i);
        IsoBeat beat = {item->time_us, ISO_TEMPLATE_NONE, iso_code_to_beat_class(item->code),
                        ISO_ORIGIN_FILE};
        /* A set may mark one beat once in each lead. */
        gboolean repeated =
            beats->len > 0 && g_array_index(beats, IsoBeat, beats->len - 1).time_us == beat.time_us;
        if (beat.label && !repeated)
            g_array_append_val(beats, beat);
    }
    return beats;
}

char iso_code_to_beat_class(guint8 code)
{
    static const struct {
        char label;
        const char *symbols;
    } CLASSES[] = {
        {ISO_BEAT_NORMAL, "NLRBej"},   {ISO_BEAT_SUPRAVENTRICULAR, "aJASn"},
        {ISO_BEAT_VENTRICULAR, "VEr"}, {ISO_BEAT_FUSION, "F"},
        {ISO_BEAT_UNKNOWN, "/Qf?"},
    };
    for (gsize i = 0; i < G_N_ELEMENTS(CLASSES) && code < G_N_ELEMENTS(SYMBOLS); i++)
        if (strchr(CLASSES[i].symbols, *SYMBOLS[code]))
            return CLASSES[i].label;
    return 0;
}

guint8 iso_code_from_beat_class(char label)
{
    /* Each class's letter is also the mnemonic of its plain code. */
    for (gsize code = 1; code < G_N_ELEMENTS(SYMBOLS); code++)
        if (*SYMBOLS[code] == label)
            return (guint8)code;
    g_return_val_if_reached(0);
}
