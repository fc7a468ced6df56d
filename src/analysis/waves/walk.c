#include "analysis/waves/walk.h"

#include "analysis/waves/passage.h"

/* Long enough that the context on either side costs little, short enough to follow a lead whose
 * height changes. */
#define STRETCH_US (15 * ISO_SECOND)
#define CUT_REACH_US (2 * ISO_SECOND)
#define STRETCHES_PER_BATCH 32

typedef struct {
    const IsoRecord *record;
    const IsoRhythm *rhythm;
    IsoSpan spans[STRETCHES_PER_BATCH];
    GArray *waves[STRETCHES_PER_BATCH];
} Batch;

/* Stretches meet on a beat. No P wave starts there, so none is given twice or lost. */
static IsoTime find_cut(const IsoRecord *record, const GArray *beats, IsoTime start_us)
{
    IsoTime cut_us = start_us + STRETCH_US;
    guint next = iso_beats_lower_bound(beats, cut_us);
    if (next < beats->len && g_array_index(beats, IsoBeat, next).time_us < cut_us + CUT_REACH_US)
        cut_us = g_array_index(beats, IsoBeat, next).time_us;
    return cut_us + CUT_REACH_US < record->duration_us ? cut_us : record->duration_us;
}

static gboolean delineate_stretch(gint64 index, gpointer data, GError **error)
{
    Batch *batch = data;
    g_auto(IsoPassage) passage = {0};
    if (!iso_passage_read(&passage, batch->record, batch->rhythm, batch->spans[index], error))
        return FALSE;
    batch->waves[index] = g_steal_pointer(&passage.delineation.waves);
    return TRUE;
}

/* Two stretches may place the waves at their border a little differently. */
static void remove_overlaps(GArray *waves, IsoTime *free_from_us)
{
    for (guint i = 0; i < waves->len; i++) {
        IsoWave *wave = &g_array_index(waves, IsoWave, i);
        wave->onset_us = MAX(wave->onset_us, free_from_us[wave->channel]);
        if (wave->onset_us < wave->peak_us)
            free_from_us[wave->channel] = wave->offset_us;
        else
            g_array_remove_index(waves, i--);
    }
}

/* Returns how many stretches it planned. Days without a beat are not even read. */
static int plan_batch(Batch *batch, IsoTime *start_us)
{
    const GArray *beats = batch->rhythm->beats;
    int count = 0;
    while (count < STRETCHES_PER_BATCH && *start_us < batch->record->duration_us) {
        guint next = iso_beats_lower_bound(beats, *start_us - CUT_REACH_US);
        if (next == beats->len)
            break;
        *start_us = MAX(*start_us, g_array_index(beats, IsoBeat, next).time_us - STRETCH_US);
        if (*start_us >= batch->record->duration_us)
            break;
        batch->spans[count] = (IsoSpan){*start_us, find_cut(batch->record, beats, *start_us)};
        *start_us = batch->spans[count++].end_us;
    }
    return count;
}

gboolean iso_waves_walk(const IsoRecord *record, const IsoRhythm *rhythm, IsoWavesFunc take,
                        gpointer data, const IsoJob *job, GError **error)
{
    g_autofree IsoTime *free_from_us = g_new0(IsoTime, record->channels->len);
    Batch batch = {record, rhythm};
    IsoTime start_us = 0;
    for (int count; (count = plan_batch(&batch, &start_us)) > 0;) {
        gboolean done = iso_parallel_for(count, delineate_stretch, &batch, NULL, error);
        for (int i = 0; i < count; i++) {
            g_autoptr(GArray) waves = g_steal_pointer(&batch.waves[i]);
            if (done) {
                remove_overlaps(waves, free_from_us);
                take(waves, data);
            }
        }
        if (!done || !iso_job_step(job, (double)start_us / (double)record->duration_us, error))
            return FALSE;
    }
    return TRUE;
}
