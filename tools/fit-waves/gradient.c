#include "gradient.h"

#include "analysis/waves/matrix.h"

static double differentiate_loss(const Example *example, const IsoTensor *errors)
{
    static const float head_weights[ISO_NETWORK_HEADS] = {1, 0.4f};
    double loss = 0;
    for (int lead = 0; lead < example->activations->lead_count; lead++) {
        for (int frame = 0; frame < example->frames; frame++) {
            for (int head = 0; head < ISO_NETWORK_HEADS; head++) {
                const float *target = example->targets[lead][frame][head];
                float *error = iso_tensor_lead(errors, lead) + frame * errors->channels +
                               head * ISO_NETWORK_CLASSES;
                float weight = head_weights[head] * example->weight;
                float known = 0;
                for (int c = 0; c < ISO_NETWORK_CLASSES; c++)
                    known += target[c];
                float chances[ISO_NETWORK_CLASSES];
                iso_network_read(example->activations, lead, frame, head, chances);
                for (int c = 0; c < ISO_NETWORK_CLASSES; c++) {
                    /* Denormal numbers, which certain classes would give, are slow. */
                    float chance = chances[c] + 1e-8f;
                    error[c] = weight * (known * chance - target[c]);
                    if (target[c] > 0)
                        loss -= weight * target[c] * logf(chance);
                }
            }
        }
    }
    return loss;
}

static float *transpose(const float *matrix, int rows, int columns)
{
    float *turned = g_new(float, rows *columns);
    for (int row = 0; row < rows; row++) {
        for (int column = 0; column < columns; column++)
            turned[column * rows + row] = matrix[row * columns + column];
    }
    return turned;
}

/* `summed` is the output's error, summed over the leads. */
static void differentiate_pool(const float *weights, const IsoActivations *values,
                               IsoActivations *errors, int index, const float *summed,
                               float *gradient)
{
    IsoLayerWeights at = iso_network_locate(index);
    const IsoTensor *in_errors = &errors->tensors[index];
    int leads = values->lead_count;
    int rows = in_errors->rows;
    iso_matrix_multiply(&(IsoProduct){gradient + at.pooled, at.columns,
                                      iso_tensor_lead(&values->tensors[index], leads), 1, at.inputs,
                                      summed, at.inputs, rows, at.columns});
    g_autofree float *turned = transpose(weights + at.pooled, at.inputs, at.columns);
    float *mean_error = iso_tensor_lead(in_errors, leads);
    iso_matrix_multiply(&(IsoProduct){mean_error, at.inputs, summed, at.columns, 1, turned, rows,
                                      at.columns, at.inputs});
    for (int lead = 0; lead < leads; lead++)
        iso_vector_add(iso_tensor_lead(in_errors, lead), mean_error, 1.0f / leads,
                       rows * at.inputs);
}

static void differentiate_layer(const float *weights, const IsoActivations *values,
                                IsoActivations *errors, int index, float *gradient)
{
    const IsoLayer *layer = &iso_network_layers[index];
    IsoLayerWeights at = iso_network_locate(index);
    int rows = values->tensors[index].rows / layer->stride;
    int size = rows * at.columns;
    int row_step = layer->stride * at.inputs;
    g_autofree float *turned = transpose(weights + at.own, at.depth, at.columns);
    g_autofree float *summed = g_new0(float, size);

    for (int lead = 0; lead < values->lead_count; lead++) {
        float *error = iso_tensor_lead(&errors->tensors[index + 1], lead);
        if (index < ISO_NETWORK_LAYERS - 1)
            iso_vector_gate(error, iso_tensor_lead(&values->tensors[index + 1], lead), size);
        iso_vector_add(summed, error, 1, size);
        if (layer->bypass)
            iso_vector_add(iso_tensor_lead(&errors->tensors[layer->bypass], lead), error, 1, size);
        iso_matrix_multiply(&(IsoProduct){gradient + at.own, at.columns,
                                          iso_tensor_window(&values->tensors[index], lead, layer),
                                          1, row_step, error, at.depth, rows, at.columns});
        if (index > 0)
            iso_matrix_multiply(
                &(IsoProduct){iso_tensor_window(&errors->tensors[index], lead, layer), row_step,
                              error, at.columns, 1, turned, rows, at.columns, at.depth});
    }
    for (int row = 0; row < rows; row++)
        iso_vector_add(gradient + at.bias, summed + row * at.columns, 1, at.columns);
    if (layer->pools)
        differentiate_pool(weights, values, errors, index, summed, gradient);
}

double gradient_add(const float *weights, const Example *example, float *gradient)
{
    const IsoActivations *values = example->activations;
    iso_network_run(weights, example->activations);
    g_autoptr(IsoActivations) errors =
        iso_activations_new(values->lead_count, values->tensors[0].rows, TRUE);
    double loss = differentiate_loss(example, &errors->tensors[ISO_NETWORK_LAYERS]);
    for (int layer = ISO_NETWORK_LAYERS - 1; layer >= 0; layer--)
        differentiate_layer(weights, values, errors, layer, gradient);
    return loss;
}
