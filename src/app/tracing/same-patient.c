#include "app/tracing/same-patient.h"

#include <glib/gi18n.h>

typedef struct {
    const IsoPatient *patient;
    GFile *file;
    GPtrArray *found;
} Search;

static gboolean both_have(const IsoPatient *a, const IsoPatient *b, IsoField field)
{
    return iso_patient_get(a, field) && iso_patient_get(b, field);
}

/* Devices differ in their use of capitals. */
static gboolean contradict(const IsoPatient *a, const IsoPatient *b, IsoField field)
{
    if (!both_have(a, b, field))
        return FALSE;
    g_autofree char *first = g_utf8_casefold(iso_patient_get(a, field), -1);
    g_autofree char *second = g_utf8_casefold(iso_patient_get(b, field), -1);
    return !g_str_equal(first, second);
}

static gboolean agree(const IsoPatient *a, const IsoPatient *b, IsoField field)
{
    return both_have(a, b, field) && !contradict(a, b, field);
}

/* Another hospital gives the same person another ID, so name and birth date count too. */
static gboolean may_be_one(const IsoPatient *a, const IsoPatient *b)
{
    return agree(a, b, ISO_FIELD_ID) ||
           (agree(a, b, ISO_FIELD_LAST_NAME) && agree(a, b, ISO_FIELD_BIRTH_DATE) &&
            !contradict(a, b, ISO_FIELD_FIRST_NAME));
}

gboolean iso_same_patient_can_search(const IsoPatient *patient)
{
    return may_be_one(patient, patient);
}

static gboolean has_sex(const IsoPatient *patient)
{
    return g_strcmp0(iso_patient_get(patient, ISO_FIELD_SEX), "unspecified") != 0;
}

char *iso_same_patient_doubt(const IsoPatient *patient, const IsoPatient *other)
{
    if (!both_have(patient, other, ISO_FIELD_ID))
        return g_strdup(_("A patient ID is missing. Check that both are of one patient."));
    if (!iso_patient_field_equal(patient, other, ISO_FIELD_ID))
        return g_strdup_printf(_("The patient IDs differ: %s and %s."),
                               iso_patient_get(patient, ISO_FIELD_ID),
                               iso_patient_get(other, ISO_FIELD_ID));
    if (contradict(patient, other, ISO_FIELD_LAST_NAME) ||
        contradict(patient, other, ISO_FIELD_FIRST_NAME) ||
        contradict(patient, other, ISO_FIELD_BIRTH_DATE))
        return g_strdup(_("The IDs agree, but the names or birth dates differ."));
    if (contradict(patient, other, ISO_FIELD_SEX) && has_sex(patient) && has_sex(other))
        return g_strdup(_("The IDs agree, but the sexes differ."));
    return NULL;
}

/* How much later `a` started; FALSE unless both have a date and a time. Where one states no UTC
 * offset, both are taken to be of one zone. */
static gboolean find_delay(const IsoPatient *a, const IsoPatient *b, IsoTime *delay_us)
{
    GDate dates[2];
    gint64 clocks_us[2];
    if (!iso_patient_get_date(a, ISO_FIELD_RECORDING_DATE, &dates[0]) ||
        !iso_patient_get_date(b, ISO_FIELD_RECORDING_DATE, &dates[1]) ||
        !iso_patient_get_clock(a, &clocks_us[0]) || !iso_patient_get_clock(b, &clocks_us[1]))
        return FALSE;
    double ahead_min = iso_patient_get_number(a, ISO_FIELD_UTC_OFFSET_MIN) -
                       iso_patient_get_number(b, ISO_FIELD_UTC_OFFSET_MIN);
    *delay_us = g_date_days_between(&dates[1], &dates[0]) * ISO_DAY_US + clocks_us[0] -
                clocks_us[1] - (isnan(ahead_min) ? 0 : iso_time_from_s(60 * ahead_min));
    return TRUE;
}

/* What is unknown comes first. */
static int compare_starts(const IsoPatient *a, const IsoPatient *b)
{
    IsoTime delay_us;
    if (find_delay(a, b, &delay_us))
        return (delay_us > 0) - (delay_us < 0);
    int order = g_strcmp0(iso_patient_get(a, ISO_FIELD_RECORDING_DATE),
                          iso_patient_get(b, ISO_FIELD_RECORDING_DATE));
    return order != 0 ? order
                      : g_strcmp0(iso_patient_get(a, ISO_FIELD_RECORDING_TIME),
                                  iso_patient_get(b, ISO_FIELD_RECORDING_TIME));
}

/* Formats keep different fractions of a second. */
gboolean iso_recorded_together(const IsoPatient *patient, const IsoPatient *other)
{
    IsoTime delay_us;
    return find_delay(patient, other, &delay_us) && ABS(delay_us) < ISO_SECOND;
}

gboolean iso_recorded_later(const IsoPatient *patient, const IsoPatient *than)
{
    IsoTime delay_us;
    if (find_delay(patient, than, &delay_us))
        return delay_us >= ISO_SECOND;
    return contradict(patient, than, ISO_FIELD_RECORDING_DATE) && compare_starts(patient, than) > 0;
}

static int newest_first(gconstpointer a, gconstpointer b)
{
    return compare_starts((*(IsoCatalogueEntry *const *)b)->patient,
                          (*(IsoCatalogueEntry *const *)a)->patient);
}

static void consider(IsoCatalogueEntry *entry, gpointer data)
{
    Search *search = data;
    g_autoptr(GFile) file = g_file_new_for_path(entry->path);
    if (!entry->problem && may_be_one(search->patient, entry->patient) &&
        !g_file_equal(file, search->file))
        g_ptr_array_add(search->found, entry);
    else
        iso_catalogue_entry_free(entry);
}

GPtrArray *iso_same_patient_find(const IsoRecord *record, const IsoJob *job, GError **error)
{
    g_autoptr(GPtrArray) found =
        g_ptr_array_new_with_free_func((GDestroyNotify)iso_catalogue_entry_free);
    const IsoPatient *patient = iso_record_get_patient(record);
    if (!record->path || !iso_same_patient_can_search(patient))
        return g_steal_pointer(&found);

    g_autofree char *folder = g_path_get_dirname(record->path);
    g_autoptr(GFile) file = g_file_new_for_path(record->path);
    if (!iso_catalogue_scan(folder, consider, &(Search){patient, file, found}, job, error))
        return NULL;
    g_ptr_array_sort(found, newest_first);
    return g_steal_pointer(&found);
}

/* A copy of the recording itself would show that nothing has changed, so it comes last. */
static int judge(const IsoPatient *patient, const IsoPatient *other)
{
    if (iso_recorded_together(patient, other))
        return 0;
    g_autofree char *doubt = iso_same_patient_doubt(patient, other);
    return 1 + (doubt ? 0 : 2) + (iso_recorded_later(patient, other) ? 1 : 0);
}

guint iso_same_patient_choose(const GPtrArray *found, const IsoPatient *patient)
{
    guint best = 0;
    int best_merit = -1;
    for (guint i = 0; i < found->len; i++) {
        const IsoCatalogueEntry *entry = found->pdata[i];
        int merit = judge(patient, entry->patient);
        if (merit > best_merit) {
            best = i;
            best_merit = merit;
        }
    }
    return best;
}
