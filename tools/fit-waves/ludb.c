#include "ludb.h"

#include "base/error.h"
#include "study/study.h"

#define RECORD_COUNT 200

static const char *const annotators[ISO_LEAD_COUNT] = {
    "i", "ii", "iii", "avr", "avl", "avf", "v1", "v2", "v3", "v4", "v5", "v6",
};

/* Fixed before anything was fitted. Changing it would void the published figures. */
static gboolean is_held_out(int number)
{
    return number % 5 == 0 || number % 11 == 0;
}

static gboolean is_in_part(int number, const char *part)
{
    if (is_held_out(number))
        return g_str_equal(part, "held-out");
    gboolean validates = number % 10 == 3 || number % 20 == 9;
    return g_str_equal(part, "training") || g_str_equal(part, validates ? "validation" : "trial");
}

static void free_record(gpointer data)
{
    LudbRecord *marked = data;
    for (int lead = 0; lead < ISO_LEAD_COUNT; lead++) {
        g_clear_pointer(&marked->waves[lead], g_array_unref);
        g_clear_pointer(&marked->incomplete[lead], g_array_unref);
    }
    g_clear_pointer(&marked->record, iso_record_unref);
    g_free(marked);
}

static void read_marks(LudbRecord *marked, guint lead, const GArray *items)
{
    marked->waves[lead] = g_array_new(FALSE, FALSE, sizeof(IsoWave));
    marked->incomplete[lead] = g_array_new(FALSE, FALSE, sizeof(IsoSpan));
    for (guint i = 0; i < items->len; i++) {
        const IsoAnnotation *peak = &g_array_index(items, IsoAnnotation, i);
        if (peak->code == ISO_CODE_WAVE_ONSET || peak->code == ISO_CODE_WAVE_END)
            continue;
        const IsoAnnotation *before = i > 0 ? peak - 1 : peak;
        const IsoAnnotation *after = i + 1 < items->len ? peak + 1 : peak;
        if (before->code != ISO_CODE_WAVE_ONSET || after->code != ISO_CODE_WAVE_END) {
            IsoSpan around = {before->time_us, after->time_us};
            g_array_append_val(marked->incomplete[lead], around);
            continue;
        }
        IsoWave wave = {before->time_us, peak->time_us, after->time_us, lead, ISO_WAVE_QRS};
        if (peak->code == ISO_CODE_P_PEAK)
            wave.kind = ISO_WAVE_P;
        else if (peak->code == ISO_CODE_T_PEAK)
            wave.kind = ISO_WAVE_T;
        g_array_append_val(marked->waves[lead], wave);
    }
}

static gboolean read_record(LudbRecord *marked, const char *path, GError **error)
{
    marked->record = iso_study_open(path, &(IsoReadOptions){0}, NULL, error);
    if (!marked->record)
        return FALSE;
    for (int lead = 0; lead < ISO_LEAD_COUNT; lead++) {
        const IsoAnnotationSet *set =
            iso_record_find_annotation_set(marked->record, annotators[lead]);
        if (!set || iso_record_find_lead(marked->record, lead) != lead)
            return iso_fail(error, ISO_ERROR_DAMAGED, "%s: no marked lead %s", path,
                            annotators[lead]);
        read_marks(marked, lead, set->items);
    }
    return TRUE;
}

GPtrArray *ludb_load(const char *folder, const char *part, GError **error)
{
    g_autoptr(GPtrArray) records = g_ptr_array_new_with_free_func(free_record);
    for (int number = 1; number <= RECORD_COUNT; number++) {
        g_autofree char *path = g_strdup_printf("%s/%d.hea", folder, number);
        if (!is_in_part(number, part) || !g_file_test(path, G_FILE_TEST_EXISTS))
            continue;
        LudbRecord *marked = g_new0(LudbRecord, 1);
        g_ptr_array_add(records, marked);
        if (!read_record(marked, path, error))
            return NULL;
    }
    if (records->len == 0) {
        iso_fail(error, ISO_ERROR_UNAVAILABLE, "%s: no LUDB record of the part \"%s\"", folder,
                 part);
        return NULL;
    }
    return g_steal_pointer(&records);
}
