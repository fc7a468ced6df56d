/* Prints our measurements beside those that the recording device stored in each file. */
#include <stdio.h>

#include "analysis/waves/names.h"
#include "errors.h"
#include "study/study.h"

static const IsoMeasure compared[] = {
    ISO_MEASURE_HEART_RATE_BPM, ISO_MEASURE_P_MS,       ISO_MEASURE_PR_MS,
    ISO_MEASURE_QRS_MS,         ISO_MEASURE_QT_MS,      ISO_MEASURE_P_AXIS_DEG,
    ISO_MEASURE_QRS_AXIS_DEG,   ISO_MEASURE_T_AXIS_DEG,
};

#define COLUMNS G_N_ELEMENTS(compared)

static gboolean compare_file(const char *path, GArray **errors, GError **error)
{
    g_autoptr(IsoRecord) record = iso_study_open(path, &(IsoReadOptions){0}, NULL, error);
    if (!record || !record->stored_measurements)
        return record != NULL;
    g_auto(IsoRhythm) rhythm = {0};
    if (!iso_study_get_rhythm(record, &ISO_BEAT_SOURCE_DEFAULT, &rhythm, NULL, error))
        return FALSE;
    g_autoptr(IsoStrip) strip =
        iso_strip_measure(record, &rhythm, iso_strip_span_at(record, 0), NULL, error);
    if (!strip)
        return FALSE;

    g_autofree char *name = g_path_get_basename(path);
    printf("| %s |", name);
    for (gsize i = 0; i < COLUMNS; i++) {
        double theirs = record->stored_measurements->values[compared[i]];
        double ours = strip->machine->values[compared[i]];
        g_autofree char *their_text = iso_measure_format(theirs);
        g_autofree char *our_text = iso_measure_format(ours);
        printf(" %s / %s |", our_text, their_text);
        double difference =
            compared[i] >= ISO_MEASURE_P_AXIS_DEG ? remainder(ours - theirs, 360) : ours - theirs;
        if (!isnan(difference))
            g_array_append_val(errors[i], difference);
    }
    printf("\n");
    return TRUE;
}

int main(int argc, char **argv)
{
    if (argc < 2) {
        g_printerr("Usage: compare-carts FILE...\n");
        return 2;
    }
    GArray *errors[COLUMNS];
    printf("| Ours / the cart's |");
    for (gsize i = 0; i < COLUMNS; i++) {
        errors[i] = errors_new();
        printf(" %s |", iso_measure_name(compared[i])->label);
    }
    printf("\n|---|");
    for (gsize i = 0; i < COLUMNS; i++)
        printf("---|");
    printf("\n");

    int status = 0;
    for (int i = 1; i < argc; i++) {
        g_autoptr(GError) error = NULL;
        if (!compare_file(argv[i], errors, &error)) {
            g_printerr("compare-carts: %s\n", error->message);
            status = 1;
        }
    }

    printf("| Difference, mean ± SD |");
    for (gsize i = 0; i < COLUMNS; i++) {
        Spread spread = errors_summarise(errors[i], 0);
        printf(" %.0f ± %.0f |", spread.mean, spread.sd);
        g_array_unref(errors[i]);
    }
    printf("\n");
    return status;
}
