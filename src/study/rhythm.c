#include <glib/gi18n.h>

#include "analysis/episodes/silences.h"
#include "analysis/pulse/sensors.h"
#include "base/error.h"
#include "study/study.h"

#define CODE_FLUTTER_ONSET 32
#define CODE_FLUTTER_END 33

/* A noise mark holds until the next one; its subtype -1 says that no signal can be read.
 * Ventricular flutter has no beat marks either, and is no pause. */
static void take_file_beats(const IsoRecord *record, const IsoAnnotationSet *set, IsoRhythm *found)
{
    found->beats = iso_annotation_set_to_beats(set);
    found->unreadable = g_array_copy(record->gaps);
    IsoSpan *open = NULL;
    gboolean in_flutter = FALSE;
    for (guint i = 0; i < set->items->len; i++) {
        const IsoAnnotation *item = &g_array_index(set->items, IsoAnnotation, i);
        gboolean is_flutter = item->code == CODE_FLUTTER_ONSET;
        gboolean ends_open = open && item->code == (in_flutter ? CODE_FLUTTER_END : ISO_CODE_NOISE);
        if (open && !ends_open)
            continue;
        if (open)
            open->end_us = item->time_us;
        open = NULL;
        if (is_flutter || (item->code == ISO_CODE_NOISE && item->subtype == -1)) {
            in_flutter = is_flutter;
            IsoSpan span = {item->time_us, record->duration_us};
            g_array_append_val(found->unreadable, span);
            open = &g_array_index(found->unreadable, IsoSpan, found->unreadable->len - 1);
        }
    }
    iso_spans_normalise(found->unreadable);
}

static gboolean beats_of_annotator(const IsoRecord *record, const char *annotator, IsoRhythm *found,
                                   const IsoJob *job, GError **error)
{
    const IsoAnnotationSet *set = iso_record_find_annotation_set(record, annotator);
    if (!set)
        return iso_fail(error, ISO_ERROR_UNAVAILABLE,
                        _("The record has no annotations named “%s”."), annotator);
    take_file_beats(record, set, found);
    return iso_rhythm_add_lost_signal(record, found, job, error);
}

/* "atr" is by convention the audited set; any other must earn its place by its number of beats. */
static const IsoAnnotationSet *best_beat_set(const IsoRecord *record)
{
    const IsoAnnotationSet *best = NULL;
    guint most = 0;
    for (guint i = 0; i < record->annotation_sets->len; i++) {
        const IsoAnnotationSet *set = record->annotation_sets->pdata[i];
        g_autoptr(GArray) beats = iso_annotation_set_to_beats(set);
        if (beats->len > 0 && g_ascii_strcasecmp(set->name, "atr") == 0)
            return set;
        if (beats->len > most) {
            most = beats->len;
            best = set;
        }
    }
    return best;
}

gboolean iso_study_find_beats(const IsoRecord *record, const IsoBeatSource *source,
                              IsoRhythm *found, const IsoJob *job, GError **error)
{
    if (source->annotator)
        return beats_of_annotator(record, source->annotator, found, job, error);
    if (source->channel >= (int)record->channels->len)
        return iso_fail(error, ISO_ERROR_UNAVAILABLE,
                        _("There is no channel %d; the record has %u, counted from 0."),
                        source->channel, record->channels->len);
    g_autoptr(GArray) leads = iso_record_list_ecg_channels(record);
    const IsoAnnotationSet *set =
        source->channel < 0 && leads->len == 0 ? best_beat_set(record) : NULL;
    if (set) {
        take_file_beats(record, set, found);
        return TRUE;
    }
    if (iso_pulse_gives_beats(record, source->channel))
        return iso_pulse_detect_beats(record, source->channel, found, job, error);
    return iso_detect_beats(record, source->detector, source->channel, found, job, error);
}

static void drop_machine_beats_within(GArray *beats, const GArray *noise)
{
    guint kept = 0;
    for (guint i = 0; i < beats->len; i++) {
        IsoBeat beat = g_array_index(beats, IsoBeat, i);
        if (beat.origin != ISO_ORIGIN_ANALYSIS ||
            !iso_spans_overlap(noise, beat.time_us, beat.time_us))
            g_array_index(beats, IsoBeat, kept++) = beat;
    }
    g_array_set_size(beats, kept);
}

static void review_beats(const IsoRecord *record, const GArray *changes, const IsoRhythm *found,
                         IsoRhythm *reviewed)
{
    GArray *unreadable = iso_review_list_noise(record->review);
    if (changes->len == 0 && unreadable->len == 0) {
        reviewed->beats = g_array_ref(found->beats);
    } else {
        reviewed->beats = iso_beats_apply_changes(found->beats, changes);
        drop_machine_beats_within(reviewed->beats, unreadable);
    }
    g_array_append_vals(unreadable, found->unreadable->data, found->unreadable->len);
    iso_spans_normalise(unreadable);
    reviewed->unreadable = unreadable;
}

void iso_study_review_beats(const IsoRecord *record, const IsoRhythm *found, IsoRhythm *reviewed)
{
    g_autoptr(GArray) changes = iso_review_list_beat_changes(record->review);
    review_beats(record, changes, found, reviewed);
}

gboolean iso_study_get_rhythm(const IsoRecord *record, const IsoBeatSource *source,
                              IsoRhythm *reviewed, const IsoJob *job, GError **error)
{
    g_auto(IsoRhythm) found = {0};
    if (!iso_study_find_beats(record, source, &found, job, error))
        return FALSE;
    g_autoptr(GArray) changes = iso_review_list_beat_changes(record->review);
    /* The reader's beats lie on the ECG, and would be false pulses in a channel beside it. */
    if (iso_pulse_gives_beats(record, source->channel) && !iso_pulse_gives_beats(record, -1))
        g_array_set_size(changes, 0);
    review_beats(record, changes, &found, reviewed);
    return TRUE;
}
