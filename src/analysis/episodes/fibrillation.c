#include "analysis/episodes/fibrillation.h"

#include "analysis/episodes/irregularity.h"
#include "analysis/episodes/p-waves.h"

/* No single interval may decide: neighbours share their windows, and so their errors. */
#define MOST_LOG_ODDS 4.0F
/* What a change of rhythm costs, in summed log-odds. */
#define SWITCH_COST 20.0F
/* Where the intervals speak this clearly against fibrillation, the signal is not read. */
#define HOPELESS_LOG_ODDS (-2.0F)
/* An episode is not carried over a longer stretch of noise or ventricular beats. */
#define LONGEST_BRIDGE_US (30 * ISO_SECOND)

/* P waves only speak against fibrillation, by so many log-odds per unit of likeness above the
 * neutral one. Their absence proves nothing: noise and junctional beats have none either. */
#define NEUTRAL_LIKENESS 0.4F
#define LIKENESS_WEIGHT 16.0F

static gint64 block_of(const IsoRrSeries *intervals, const IsoConducted *conducted, guint index)
{
    return intervals->beats[conducted->beats[index]].time_us / ISO_P_BLOCK_US;
}

static void list_doubtful_blocks(const IsoRrSeries *intervals, const IsoConducted *conducted,
                                 const float *log_odds, GArray *blocks)
{
    for (guint i = 0; i < conducted->count; i++) {
        IsoPBlock block = {.block = block_of(intervals, conducted, i)};
        if (log_odds[i] > HOPELESS_LOG_ODDS &&
            (blocks->len == 0 ||
             g_array_index(blocks, IsoPBlock, blocks->len - 1).block != block.block))
            g_array_append_val(blocks, block);
    }
}

static void add_p_evidence(const IsoRrSeries *intervals, const IsoConducted *conducted,
                           const GArray *blocks, float *log_odds)
{
    const IsoPBlock *judged = (const IsoPBlock *)blocks->data;
    guint next = 0;

    for (guint i = 0; i < conducted->count; i++) {
        gint64 block = block_of(intervals, conducted, i);
        while (next < blocks->len && judged[next].block < block)
            next++;

        float odds = CLAMP(log_odds[i], -MOST_LOG_ODDS, MOST_LOG_ODDS);
        if (next < blocks->len && judged[next].block == block &&
            judged[next].likeness > NEUTRAL_LIKENESS)
            odds -= LIKENESS_WEIGHT * (judged[next].likeness - NEUTRAL_LIKENESS);
        log_odds[i] = MAX(odds, -MOST_LOG_ODDS);
    }
}

/* The likeliest sequence of two rhythms (Viterbi). With two states, one number per step is enough:
 * how far fibrillation leads. Leaves a positive value where it holds. */
static void decide(float *log_odds, guint count)
{
    /* A recording may start in fibrillation, but a few intervals do not prove that it does. */
    float lead = -SWITCH_COST / 2;
    for (guint i = 0; i < count; i++) {
        lead = CLAMP(lead, -SWITCH_COST, SWITCH_COST) + log_odds[i];
        log_odds[i] = lead;
    }

    gboolean fibrillating = lead > SWITCH_COST / 2;
    for (guint i = count; i-- > 0;) {
        if (fabsf(log_odds[i]) > SWITCH_COST)
            fibrillating = log_odds[i] > 0;
        log_odds[i] = fibrillating ? 1 : -1;
    }
}

static void list_spans(const IsoRrSeries *intervals, const IsoConducted *conducted,
                       const float *decisions, GArray *spans)
{
    for (guint i = 0; i < conducted->count; i++) {
        if (decisions[i] < 0)
            continue;

        const IsoBeat *beat = &intervals->beats[conducted->beats[i]];
        IsoSpan span = {beat[-1].time_us, beat->time_us};
        if (i > 0 && decisions[i - 1] > 0) {
            IsoSpan *open = &g_array_index(spans, IsoSpan, spans->len - 1);
            if (span.start_us - open->end_us <= LONGEST_BRIDGE_US) {
                open->end_us = span.end_us;
                continue;
            }
        }
        g_array_append_val(spans, span);
    }
}

gboolean iso_find_fibrillation(const IsoRecord *record, const IsoRrSeries *intervals,
                               const GArray *known_p_blocks, GArray *p_blocks, GArray *spans,
                               const IsoJob *job, GError **error)
{
    g_auto(IsoConducted) conducted;
    iso_conducted_init(&conducted, intervals);
    g_autofree float *log_odds = g_new(float, conducted.count + 1);
    /* Reading the signal is what takes time, so that step alone reports progress. */
    IsoJob silent = {.cancellable = job ? job->cancellable : NULL};

    if (!iso_irregularity_score(&conducted, log_odds, &silent, error))
        return FALSE;
    list_doubtful_blocks(intervals, &conducted, log_odds, p_blocks);
    if (!iso_p_waves_judge(record, intervals, p_blocks, known_p_blocks, job, error))
        return FALSE;
    add_p_evidence(intervals, &conducted, p_blocks, log_odds);
    decide(log_odds, conducted.count);
    list_spans(intervals, &conducted, log_odds, spans);
    return TRUE;
}
