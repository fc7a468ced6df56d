/* A small U-shaped convolutional network that tells, every 8 ms, which wave each lead is in.
 *
 * All leads share the weights. Some layers also see the mean over the leads, which is how the
 * other leads correct each one, whatever their number and order. */
#pragma once

#include "analysis/waves/wave.h"
#include "analysis/waves/wavelet.h"

/* Input samples to an output frame. */
#define ISO_NETWORK_FRAME 2
/* The input shrinks 32-fold, and the shortest tensor still fills whole tiles of a product. */
#define ISO_NETWORK_LENGTH_MULTIPLE 128
#define ISO_NETWORK_LAYERS 20

/* The classes are the IsoWaveKinds and then "no wave". A frame holds their scores for the lead
 * itself, and then for the beat as twelve leads would show it. */
#define ISO_NETWORK_CLASSES (ISO_WAVE_KIND_COUNT + 1)
enum {
    ISO_NETWORK_HEAD_LEAD,
    ISO_NETWORK_HEAD_GLOBAL,
    ISO_NETWORK_HEADS,
};

/* The weights are stored as whole multiples of this. */
#define ISO_NETWORK_WEIGHT_STEP (1.0f / 512)

/* Layer n turns tensor n into tensor n + 1. */
typedef struct {
    int kernel;
    int stride;
    int spread;   /* rows written for each one computed: 2 doubles the rate */
    int channels; /* of the output */
    int bypass;   /* the tensor that is added to the output; 0 for none */
    gboolean pools;
} IsoLayer;

/* Rows of channels for each lead and then for their mean, with zeros around each. */
typedef struct {
    float *values;
    int rows;
    int channels;
} IsoTensor;

typedef struct {
    int lead_count;
    float *memory;
    IsoTensor tensors[ISO_NETWORK_LAYERS + 1];
} IsoActivations;

/* Where a layer's weights lie among all, and the shape of its product. */
typedef struct {
    int inputs;
    int depth;
    int columns;
    int own;    /* depth by columns */
    int pooled; /* inputs by columns, if the layer pools */
    int bias;
    int end;
} IsoLayerWeights;

extern const IsoLayer iso_network_layers[ISO_NETWORK_LAYERS];

IsoLayerWeights iso_network_locate(int layer);
int iso_network_count_weights(void);
/* Those that were fitted to LUDB by tools/fit-waves. */
const float *iso_network_fitted_weights(void);

/* Zeroed, for at least `length` input samples. Unless `keep_all`, which training needs, a tensor's
 * memory is used again once it has been read. */
IsoActivations *iso_activations_new(int lead_count, int length, gboolean keep_all);
void iso_activations_free(IsoActivations *activations);
/* `lead` may be the lead count, for the mean. */
float *iso_tensor_lead(const IsoTensor *tensor, int lead);
/* The start of the first row's window under the layer's kernel. */
float *iso_tensor_window(const IsoTensor *tensor, int lead, const IsoLayer *layer);

/* From the wavelet scales in the first tensor to the scores in the last. Runs once. */
void iso_network_run(const float *weights, IsoActivations *activations);
/* The probability of each class. */
void iso_network_read(const IsoActivations *activations, int lead, int frame, int head,
                      float chances[ISO_NETWORK_CLASSES]);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(IsoActivations, iso_activations_free)
