#include "reference.h"

#include "base/error.h"
#include "base/text.h"
#include "formats/format.h"

enum {
    CODE_FLUTTER_WAVE = 31,
    CODE_FLUTTER_START = 32,
    CODE_FLUTTER_END = 33,
};

/* The division of the MIT-BIH Arrhythmia Database by de Chazal, O'Dwyer and Reilly (2004). */
static const struct {
    const char *name;
    const char *records;
} mitdb_sets[] = {
    {"ds1",
     "101 106 108 109 112 114 115 116 118 119 122 124 201 203 205 207 208 209 215 220 223 230"},
    {"ds2",
     "100 103 105 111 113 117 121 123 200 202 210 212 213 214 219 221 222 228 231 232 233 234"},
    {"paced", "102 104 107 217"},
};

static void reference_free(gpointer data)
{
    Reference *reference = data;
    g_free(reference->name);
    iso_record_unref(reference->record);
    g_array_unref(reference->beats);
    g_array_unref(reference->flutter);
    g_free(reference);
}

static GArray *list_flutter(const IsoAnnotationSet *set)
{
    GArray *spans = g_array_new(FALSE, FALSE, sizeof(IsoSpan));
    for (guint i = 0; i < set->items->len; i++) {
        const IsoAnnotation *mark = &g_array_index(set->items, IsoAnnotation, i);
        IsoSpan span = {mark->time_us, ISO_MAX_DURATION_US};
        if (mark->code == CODE_FLUTTER_START)
            g_array_append_val(spans, span);
        else if (mark->code == CODE_FLUTTER_END && spans->len > 0)
            g_array_index(spans, IsoSpan, spans->len - 1).end_us = mark->time_us;
    }
    iso_spans_normalise(spans);
    return spans;
}

/* Flutter is taught as a run of V, so that it is reported as a tachycardia and not as noise. */
static GArray *list_beats(const IsoAnnotationSet *set)
{
    GArray *beats = iso_beats_new();
    for (guint i = 0; i < set->items->len; i++) {
        const IsoAnnotation *mark = &g_array_index(set->items, IsoAnnotation, i);
        IsoBeat beat = {.time_us = mark->time_us, .label = iso_code_to_beat_class(mark->code)};
        if (mark->code == CODE_FLUTTER_WAVE)
            beat.label = ISO_BEAT_VENTRICULAR;
        if (beat.label)
            g_array_append_val(beats, beat);
    }
    return beats;
}

static gboolean add_record(const char *corpus, const char *name, GPtrArray *references,
                           GError **error)
{
    g_autofree char *path = g_strdup_printf("%s/%s.hea", corpus, name);
    g_autoptr(IsoRecord) record = iso_formats_open(path, NULL, NULL, error);
    if (!record)
        return FALSE;
    const IsoAnnotationSet *set = iso_record_find_annotation_set(record, "atr");
    if (!set)
        return iso_fail(error, ISO_ERROR_UNAVAILABLE, "%s has no reference annotations", path);
    Reference *reference = g_new(Reference, 1);
    *reference =
        (Reference){g_strdup(name), iso_record_ref(record), list_beats(set), list_flutter(set)};
    g_ptr_array_add(references, reference);
    return TRUE;
}

static GPtrArray *list_records(const char *corpus, const char *set, GError **error)
{
    g_autoptr(GPtrArray) names = g_ptr_array_new_with_free_func(g_free);
    if (strchr(set, '/'))
        g_ptr_array_add(names, g_strdup(set));
    for (gsize i = 0; i < G_N_ELEMENTS(mitdb_sets); i++) {
        g_auto(GStrv) numbers = g_strsplit(mitdb_sets[i].records, " ", -1);
        for (char **number = numbers; *number && g_str_equal(set, mitdb_sets[i].name); number++)
            g_ptr_array_add(names, g_strconcat("mitdb/", *number, NULL));
    }
    if (names->len > 0)
        return g_steal_pointer(&names);

    g_autofree char *path = g_build_filename(corpus, set, NULL);
    g_autoptr(GDir) folder = g_dir_open(path, 0, error);
    if (!folder)
        return NULL;
    for (const char *file; (file = g_dir_read_name(folder));)
        if (g_str_has_suffix(file, ".hea"))
            g_ptr_array_add(
                names, g_strdup_printf("%s/%.*s", set, (int)(strlen(file) - strlen(".hea")), file));
    g_ptr_array_sort(names, iso_compare_strings);
    return g_steal_pointer(&names);
}

GPtrArray *references_load(const char *sets, GError **error)
{
    const char *corpus = g_getenv("ISOLINE_CORPUS");
    if (!corpus) {
        iso_fail(error, ISO_ERROR_UNAVAILABLE, "set ISOLINE_CORPUS to the folder that holds mitdb");
        return NULL;
    }
    g_autoptr(GPtrArray) references = g_ptr_array_new_with_free_func(reference_free);
    g_auto(GStrv) wanted = g_strsplit(sets, ",", -1);
    for (char **set = wanted; *set; set++) {
        g_autoptr(GPtrArray) names = list_records(corpus, *set, error);
        if (!names)
            return NULL;
        for (guint i = 0; i < names->len; i++)
            if (!add_record(corpus, names->pdata[i], references, error))
                return NULL;
    }
    return g_steal_pointer(&references);
}

GPtrArray *references_split(const GPtrArray *references, int fold_count, int fold, gboolean inside)
{
    GPtrArray *chosen = g_ptr_array_new();
    for (guint i = 0; i < references->len; i++)
        if (((int)i % fold_count == fold) == inside)
            g_ptr_array_add(chosen, references->pdata[i]);
    return chosen;
}
