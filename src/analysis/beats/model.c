#include "analysis/beats/model.h"

#include "analysis/beats/context.h"
#include "analysis/beats/traits.h"

#define OUTLINE_WIDTHS ISO_OUTLINE_INPUTS, 64, 16, ISO_OUTLINE_OUTPUTS
#define CONTEXT_WIDTHS ISO_CONTEXT_INPUTS, 32, 16, 1
#define CLASS_WIDTHS ISO_TRAIT_COUNT, 32, 16, ISO_LEARNED_CLASSES

#define COUNT_OF_LAYERS(a, b, c, d) (((a) + 1) * (b) + ((b) + 1) * (c) + ((c) + 1) * (d))
#define WEIGHT_COUNT(widths) COUNT_OF_LAYERS(widths)

static const float detector_weights[WEIGHT_COUNT(OUTLINE_WIDTHS) +
                                    ISO_CONTEXT_ROUNDS * WEIGHT_COUNT(CONTEXT_WIDTHS)] = {
#include "beat-detector.inc"
};

static const float classifier_weights[ISO_COMMITTEE_SIZE * WEIGHT_COUNT(CLASS_WIDTHS)] = {
#include "beat-classifier.inc"
};

IsoBeatModel iso_beat_model_built_in(void)
{
    IsoBeatModel model = {.outline = {{OUTLINE_WIDTHS}, detector_weights}};
    const float *context_weights = detector_weights + WEIGHT_COUNT(OUTLINE_WIDTHS);
    for (int i = 0; i < ISO_CONTEXT_ROUNDS; i++)
        model.context[i] =
            (IsoPerceptron){{CONTEXT_WIDTHS}, context_weights + i * WEIGHT_COUNT(CONTEXT_WIDTHS)};
    for (int i = 0; i < ISO_COMMITTEE_SIZE; i++)
        model.committee[i] =
            (IsoPerceptron){{CLASS_WIDTHS}, classifier_weights + i * WEIGHT_COUNT(CLASS_WIDTHS)};
    return model;
}
