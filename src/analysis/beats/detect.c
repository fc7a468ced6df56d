#include "analysis/beats/detect.h"

#include "analysis/beats/survey.h"

static const char *const detector_keys[ISO_DETECTOR_COUNT] = {"multilead", "pan-tompkins",
                                                              "moving-average"};

const char *iso_detector_key(IsoDetector detector)
{
    g_return_val_if_fail(detector < ISO_DETECTOR_COUNT, NULL);
    return detector_keys[detector];
}

IsoDetector iso_detector_from_key(const char *key)
{
    IsoDetector detector = 0;
    while (detector < ISO_DETECTOR_COUNT && g_strcmp0(key, detector_keys[detector]) != 0)
        detector++;
    return detector;
}

gboolean iso_detect_beats(const IsoRecord *record, IsoDetector detector, int channel,
                          IsoRhythm *rhythm, const IsoJob *job, GError **error)
{
    IsoBeatModel model = iso_beat_model_built_in();
    return iso_survey_beats(record, detector, channel, &model, rhythm, job, error);
}
