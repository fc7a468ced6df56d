#include "analysis/waves/network.h"

#include <string.h>

#include "analysis/beats/perceptron.h"
#include "analysis/waves/matrix.h"

/* Floats of zero around each lead: more than half the widest kernel. */
#define PADDING 128

/* Kernel, stride, spread, channels, bypass, pools; and the rate of the layer's output. */
const IsoLayer iso_network_layers[ISO_NETWORK_LAYERS] = {
    {8, 2, 1, 16, 0, FALSE}, /* 125 Hz */
    {3, 1, 1, 16, 1, FALSE}, /* 125 Hz */
    {4, 2, 1, 32, 0, FALSE}, /* 62 Hz */
    {1, 1, 1, 32, 3, TRUE},  /* 62 Hz */
    {4, 2, 1, 32, 0, FALSE}, /* 31 Hz */
    {3, 1, 1, 32, 5, TRUE},  /* 31 Hz */
    {4, 2, 1, 32, 0, FALSE}, /* 16 Hz */
    {3, 1, 1, 32, 7, TRUE},  /* 16 Hz */
    {4, 2, 1, 32, 0, FALSE}, /* 8 Hz, where the neighbouring beats come into reach */
    {7, 1, 1, 32, 9, TRUE},  /* 8 Hz */
    {7, 1, 1, 32, 10, TRUE}, /* 8 Hz */
    {1, 1, 2, 32, 8, FALSE}, /* 16 Hz */
    {3, 1, 1, 32, 12, TRUE}, /* 16 Hz */
    {1, 1, 2, 32, 6, FALSE}, /* 31 Hz */
    {3, 1, 1, 32, 14, TRUE}, /* 31 Hz */
    {1, 1, 2, 32, 4, FALSE}, /* 62 Hz */
    {3, 1, 1, 32, 16, TRUE}, /* 62 Hz */
    {1, 1, 2, 16, 2, FALSE}, /* 125 Hz */
    {3, 1, 1, 16, 18, TRUE}, /* 125 Hz */
    {1, 1, 1, 16, 0, TRUE},  /* the scores, in as many columns as a product needs */
};

IsoLayerWeights iso_network_locate(int layer)
{
    const IsoLayer *shape = &iso_network_layers[layer];
    IsoLayerWeights at = {
        .inputs = layer > 0 ? iso_network_layers[layer - 1].channels : ISO_WAVELET_SCALES,
        .columns = shape->spread * shape->channels,
        .own = layer > 0 ? iso_network_locate(layer - 1).end : 0,
    };
    at.depth = shape->kernel * at.inputs;
    at.pooled = at.own + at.depth * at.columns;
    at.bias = at.pooled + (shape->pools ? at.inputs * at.columns : 0);
    at.end = at.bias + at.columns;
    return at;
}

int iso_network_count_weights(void)
{
    return iso_network_locate(ISO_NETWORK_LAYERS - 1).end;
}

/* The last layer that reads a tensor. */
static int find_last_use(int tensor)
{
    int last = tensor;
    for (int layer = tensor; layer < ISO_NETWORK_LAYERS; layer++) {
        if (tensor > 0 && iso_network_layers[layer].bypass == tensor)
            last = layer;
    }
    return last;
}

static gsize count_floats(const IsoTensor *tensor, int lead_count)
{
    return (lead_count + 1) * ((gsize)tensor->rows * tensor->channels + PADDING) + PADDING;
}

IsoActivations *iso_activations_new(int lead_count, int length, gboolean keep_all)
{
    IsoActivations *activations = g_new(IsoActivations, 1);
    activations->lead_count = lead_count;
    int blocks = (length + ISO_NETWORK_LENGTH_MULTIPLE - 1) / ISO_NETWORK_LENGTH_MULTIPLE;
    IsoTensor tensor = {NULL, blocks * ISO_NETWORK_LENGTH_MULTIPLE, ISO_WAVELET_SCALES};

    /* A tensor takes the first slot whose holder no later layer reads. */
    int slots[ISO_NETWORK_LAYERS + 1];
    int busy_until[ISO_NETWORK_LAYERS + 1];
    int slot_count = 0;
    gsize slot_size = 0;
    for (int i = 0; i <= ISO_NETWORK_LAYERS; i++) {
        if (i > 0) {
            const IsoLayer *layer = &iso_network_layers[i - 1];
            tensor.rows = tensor.rows / layer->stride * layer->spread;
            tensor.channels = layer->channels;
        }
        activations->tensors[i] = tensor;
        slot_size = MAX(slot_size, count_floats(&tensor, lead_count));
        int slot = 0;
        while (slot < slot_count && (keep_all || busy_until[slot] >= i - 1))
            slot++;
        slots[i] = slot;
        busy_until[slot] = find_last_use(i);
        slot_count = MAX(slot_count, slot + 1);
    }

    activations->memory = g_new0(float, slot_count *slot_size);
    for (int i = 0; i <= ISO_NETWORK_LAYERS; i++)
        activations->tensors[i].values = activations->memory + slots[i] * slot_size;
    return activations;
}

void iso_activations_free(IsoActivations *activations)
{
    g_free(activations->memory);
    g_free(activations);
}

float *iso_tensor_lead(const IsoTensor *tensor, int lead)
{
    return tensor->values + PADDING + lead * ((gsize)tensor->rows * tensor->channels + PADDING);
}

float *iso_tensor_window(const IsoTensor *tensor, int lead, const IsoLayer *layer)
{
    int rows_before = (layer->kernel - layer->stride) / 2;
    return iso_tensor_lead(tensor, lead) - rows_before * tensor->channels;
}

static void run_layer(const float *weights, IsoActivations *activations, int index)
{
    const IsoLayer *layer = &iso_network_layers[index];
    IsoLayerWeights at = iso_network_locate(index);
    const IsoTensor *in = &activations->tensors[index];
    const IsoTensor *out = &activations->tensors[index + 1];
    int leads = activations->lead_count;
    int rows = in->rows / layer->stride;
    int size = rows * at.columns;

    memset(out->values, 0, count_floats(out, leads) * sizeof(float));
    g_autofree float *common = g_new(float, size);
    for (int row = 0; row < rows; row++)
        memcpy(common + row * at.columns, weights + at.bias, at.columns * sizeof(float));
    if (layer->pools) {
        float *mean = iso_tensor_lead(in, leads);
        for (int lead = 0; lead < leads; lead++)
            iso_vector_add(mean, iso_tensor_lead(in, lead), 1.0f / leads, rows * at.inputs);
        iso_matrix_multiply(&(IsoProduct){common, at.columns, mean, at.inputs, 1,
                                          weights + at.pooled, rows, at.inputs, at.columns});
    }

    for (int lead = 0; lead < leads; lead++) {
        float *values = iso_tensor_lead(out, lead);
        memcpy(values, common, size * sizeof(float));
        iso_matrix_multiply(&(IsoProduct){values, at.columns, iso_tensor_window(in, lead, layer),
                                          layer->stride * at.inputs, 1, weights + at.own, rows,
                                          at.depth, at.columns});
        if (layer->bypass)
            iso_vector_add(values, iso_tensor_lead(&activations->tensors[layer->bypass], lead), 1,
                           size);
        if (index < ISO_NETWORK_LAYERS - 1)
            iso_vector_gate(values, values, size);
    }
}

void iso_network_run(const float *weights, IsoActivations *activations)
{
    for (int layer = 0; layer < ISO_NETWORK_LAYERS; layer++)
        run_layer(weights, activations, layer);
}

void iso_network_read(const IsoActivations *activations, int lead, int frame, int head,
                      float chances[ISO_NETWORK_CLASSES])
{
    const IsoTensor *last = &activations->tensors[ISO_NETWORK_LAYERS];
    const float *scores =
        iso_tensor_lead(last, lead) + frame * last->channels + head * ISO_NETWORK_CLASSES;
    memcpy(chances, scores, ISO_NETWORK_CLASSES * sizeof *scores);
    iso_softmax(chances, ISO_NETWORK_CLASSES);
}
