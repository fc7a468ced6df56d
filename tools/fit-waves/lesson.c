#include "lesson.h"

#include <string.h>

#include "analysis/waves/artefacts.h"
#include "analysis/waves/series.h"

#define TICK_US (ISO_SECOND / (IsoTime)ISO_WAVELET_RATE_HZ / LESSON_TICKS_PER_SAMPLE)
/* Nothing that could be a wave lies this close to the first and last marked ones. */
#define MARKED_MARGIN_US (40 * ISO_MILLISECOND)

Lesson *lesson_new(int length)
{
    Lesson *lesson = g_new0(Lesson, 1);
    lesson->length = length;
    for (int lead = 0; lead < ISO_LEAD_COUNT; lead++) {
        lesson->values[lead] = g_new0(float, length);
        lesson->classes[lead] = g_new(gint8, length * LESSON_TICKS_PER_SAMPLE);
        memset(lesson->classes[lead], LESSON_UNMARKED, length * LESSON_TICKS_PER_SAMPLE);
    }
    return lesson;
}

void lesson_paint(Lesson *lesson, int lead, IsoSpan span, int class)
{
    IsoTime end = MIN(span.end_us / TICK_US, lesson->length * LESSON_TICKS_PER_SAMPLE);
    for (IsoTime tick = MAX(span.start_us / TICK_US, 0); tick < end; tick++)
        lesson->classes[lead][tick] = (gint8) class;
}

static void paint_marks(Lesson *lesson, const LudbRecord *marked, int lead)
{
    const GArray *waves = marked->waves[lead];
    if (waves->len == 0)
        return;
    IsoSpan all = {g_array_index(waves, IsoWave, 0).onset_us - MARKED_MARGIN_US / 2,
                   g_array_index(waves, IsoWave, waves->len - 1).offset_us + MARKED_MARGIN_US};
    lesson_paint(lesson, lead, all, LESSON_NO_WAVE);
    for (guint i = 0; i < marked->incomplete[lead]->len; i++)
        lesson_paint(lesson, lead, g_array_index(marked->incomplete[lead], IsoSpan, i),
                     LESSON_UNMARKED);
    for (guint i = 0; i < waves->len; i++) {
        IsoWave wave = g_array_index(waves, IsoWave, i);
        lesson_paint(lesson, lead, (IsoSpan){wave.onset_us, wave.offset_us}, wave.kind);
    }
}

gboolean lesson_count_votes(const Lesson *lesson, int tick, float shares[ISO_NETWORK_CLASSES])
{
    int votes[ISO_NETWORK_CLASSES] = {0};
    int voters = 0;
    for (int lead = 0; lead < ISO_LEAD_COUNT; lead++) {
        if (lesson->classes[lead][tick] != LESSON_UNMARKED) {
            votes[lesson->classes[lead][tick]]++;
            voters++;
        }
    }
    for (int c = 0; c < ISO_NETWORK_CLASSES; c++)
        shares[c] = (float)votes[c] / MAX(voters, 1);
    return 3 * voters >= 2 * ISO_LEAD_COUNT;
}

static void find_phases(Lesson *lesson)
{
    const float quorum = 0.25f;
    Phase between = PHASE_REST;
    lesson->phases = g_new(guint8, lesson->length);
    lesson->first_marked = lesson->length;
    for (int n = 0; n < lesson->length; n++) {
        float shares[ISO_NETWORK_CLASSES];
        Phase phase = between;
        if (!lesson_count_votes(lesson, n * LESSON_TICKS_PER_SAMPLE, shares)) {
            lesson->phases[n] = PHASE_QRS;
            continue;
        }
        if (shares[ISO_WAVE_QRS] >= quorum) {
            phase = PHASE_QRS;
            between = PHASE_ST_T;
        } else if (shares[ISO_WAVE_T] >= quorum) {
            phase = PHASE_ST_T;
            between = PHASE_REST;
        } else if (shares[ISO_WAVE_P] >= quorum) {
            phase = PHASE_P;
            between = PHASE_PQ;
        }
        lesson->phases[n] = phase;
        lesson->first_marked = MIN(lesson->first_marked, n);
        lesson->last_marked = n;
    }
}

void lesson_finish(Lesson *lesson)
{
    for (int lead = 0; lead < ISO_LEAD_COUNT; lead++) {
        float *values = lesson->values[lead];
        iso_series_bridge(values, lesson->length);
        g_autofree float *sorted = g_memdup2(values, lesson->length * sizeof(float));
        double middle = iso_series_quantile(sorted, lesson->length, 0.5);
        double height = iso_series_range(values, lesson->length, 0, lesson->length - 1);
        for (int n = 0; n < lesson->length; n++)
            values[n] = height > 0 ? (values[n] - middle) / height : 0;
    }
    find_phases(lesson);
}

Lesson *lesson_from_ludb(const LudbRecord *marked, GError **error)
{
    g_autoptr(IsoClip) clip =
        iso_clip_read(marked->record, (IsoSpan){0, marked->record->duration_us}, error);
    if (!clip)
        return NULL;
    g_array_unref(iso_remove_spikes(clip));

    double step = clip->rate_hz / ISO_WAVELET_RATE_HZ;
    Lesson *lesson = lesson_new((int)(clip->length / step));
    for (int lead = 0; lead < ISO_LEAD_COUNT; lead++) {
        iso_series_resample(iso_clip_lead(clip, lead), clip->length, 0, step, lesson->values[lead],
                            lesson->length);
        paint_marks(lesson, marked, lead);
    }
    lesson_finish(lesson);
    return lesson;
}

void lesson_free(Lesson *lesson)
{
    for (int lead = 0; lead < ISO_LEAD_COUNT; lead++) {
        g_free(lesson->values[lead]);
        g_free(lesson->classes[lead]);
    }
    g_free(lesson->phases);
    g_free(lesson);
}
