/* The example with a pulse, an impedance and cuff readings. */
#include "analysis/synth/synth.h"
#include "analysis/variability/statistics.h"

#define EXAMPLE_SECONDS 600
/* The crest and the trough of the pressure's slow course. */
static const double CUFF_TIMES_S[] = {60, 420};
#define CUFF_REACH_US (10 * ISO_SECOND)

static IsoMark take_cuff_reading(const GArray *beats, IsoTime time_us)
{
    IsoMoments systolic = {0};
    IsoMoments diastolic = {0};
    for (guint i = 0; i < beats->len; i++) {
        const IsoSynthBeat *beat = &g_array_index(beats, IsoSynthBeat, i);
        if (ABS(beat->time_us - time_us) <= CUFF_REACH_US) {
            iso_moments_add(&systolic, beat->systolic_mmhg);
            iso_moments_add(&diastolic, beat->diastolic_mmhg);
        }
    }
    return (IsoMark){.kind = ISO_MARK_CUFF,
                     .span = {time_us, time_us},
                     .channel = -1,
                     .values = {round(systolic.mean), round(diastolic.mean)}};
}

IsoRecord *iso_synth_pulse_example(GError **error)
{
    IsoSynthOptions options = iso_synth_default_options();
    options.seconds = EXAMPLE_SECONDS;
    options.leads = 1;
    options.pulse = TRUE;
    options.impedance = TRUE;
    g_autoptr(IsoRecord) record = iso_synth_record(&options, error);
    g_autoptr(GArray) beats = record != NULL ? iso_synth_list_beats(&options, error) : NULL;
    if (beats == NULL)
        return NULL;

    g_autoptr(IsoReview) review = iso_review_derive(record->review);
    for (gsize i = 0; i < G_N_ELEMENTS(CUFF_TIMES_S); i++) {
        IsoMark reading = take_cuff_reading(beats, iso_time_from_s(CUFF_TIMES_S[i]));
        iso_review_add_mark(review, &reading);
    }
    return iso_record_with_review(record, review);
}
