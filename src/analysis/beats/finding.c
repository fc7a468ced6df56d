#include "analysis/beats/finding.h"

#include "analysis/beats/classic.h"
#include "analysis/beats/context.h"
#include "analysis/beats/noise.h"
#include "analysis/beats/overlooked.h"
#include "analysis/beats/tachycardia.h"

/* The textbook detectors know no doubt. */
#define CLASSIC_SCORE 8.0F

static int find_best_lead(const IsoEnvelope *envelope)
{
    int best = 0;
    float best_total = 0;
    for (int lead = 0; lead < envelope->excerpt->lead_count; lead++) {
        float total = 0;
        for (int block = 0; block < envelope->block_count; block++)
            total += envelope->leads[lead].blocks[block].weight;
        if (total > best_total) {
            best_total = total;
            best = lead;
        }
    }
    return best;
}

static GArray *run_classic(const IsoEnvelope *envelope, IsoDetector detector)
{
    int lead = find_best_lead(envelope);
    g_autoptr(GArray) ticks = detector == ISO_DETECTOR_PAN_TOMPKINS
                                  ? iso_pan_tompkins_find(envelope->excerpt, lead)
                                  : iso_moving_average_find(envelope->excerpt, lead);
    GArray *candidates = g_array_sized_new(FALSE, FALSE, sizeof(IsoCandidate), ticks->len);
    for (guint i = 0; i < ticks->len; i++) {
        IsoCandidate candidate = {g_array_index(ticks, int, i), CLASSIC_SCORE, CLASSIC_SCORE};
        g_array_append_val(candidates, candidate);
    }
    return candidates;
}

GArray *iso_finding_run_networks(const IsoEnvelope *envelope, const IsoBeatModel *model)
{
    GArray *candidates = iso_candidates_find(envelope);
    iso_candidates_score(candidates, envelope, &model->outline);
    g_autoptr(IsoContext) context = iso_context_new(envelope, candidates);
    for (int round = 0; round < ISO_CONTEXT_ROUNDS; round++)
        iso_context_rescore(context, &model->context[round]);
    return candidates;
}

static IsoFinding choose(const IsoEnvelope *envelope, const GArray *candidates)
{
    GArray *beats = iso_candidates_choose(candidates);
    return (IsoFinding){beats, iso_noise_find(envelope, candidates, beats)};
}

IsoFinding iso_finding_make(const IsoEnvelope *envelope, IsoDetector detector,
                            const IsoBeatModel *model)
{
    if (detector != ISO_DETECTOR_MULTILEAD) {
        g_autoptr(GArray) candidates = run_classic(envelope, detector);
        return choose(envelope, candidates);
    }
    g_autoptr(GArray) candidates = iso_finding_run_networks(envelope, model);
    iso_tachycardia_confirm(envelope, candidates);
    IsoFinding finding = choose(envelope, candidates);
    g_autoptr(GArray) overlooked = iso_overlooked_find(envelope, finding.beats, &model->outline);
    iso_noise_add_complexes(envelope->excerpt, overlooked, finding.unreadable);
    return finding;
}

void iso_finding_clear(IsoFinding *finding)
{
    g_clear_pointer(&finding->beats, g_array_unref);
    g_clear_pointer(&finding->unreadable, g_array_unref);
}
