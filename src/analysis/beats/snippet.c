#include "analysis/beats/snippet.h"

/* Each lead counts by how clear the complex is in it, and not by its gain. */
static IsoShapeView weigh_leads(IsoSnippet *snippet, const IsoEnvelope *envelope, int tick)
{
    int lead_count = envelope->excerpt->lead_count;
    for (int lead = 0; lead < lead_count; lead++) {
        IsoLeadState state = iso_envelope_state_for(envelope, lead, tick);
        snippet->weights[lead] = state.weight / (state.level * state.level);
    }
    return (IsoShapeView){snippet->values + ISO_SHAPE_SLACK, snippet->weights, ISO_SHAPE_STRIDE,
                          lead_count};
}

static float *copy_lead(IsoSnippet *snippet, int lead, const float *middle)
{
    return memcpy(snippet->values + lead * ISO_SHAPE_STRIDE, middle - ISO_SHAPE_STRIDE / 2,
                  ISO_SHAPE_STRIDE * sizeof *middle);
}

IsoShapeView iso_snippet_cut_band(IsoSnippet *snippet, const IsoEnvelope *envelope, int tick)
{
    for (int lead = 0; lead < envelope->excerpt->lead_count; lead++)
        copy_lead(snippet, lead, envelope->leads[lead].band + tick);
    return weigh_leads(snippet, envelope, tick);
}

IsoShapeView iso_snippet_cut_wave(IsoSnippet *snippet, const IsoEnvelope *envelope, int tick,
                                  int delay)
{
    for (int lead = 0; lead < envelope->excerpt->lead_count; lead++) {
        float *own = copy_lead(snippet, lead, envelope->excerpt->leads[lead].values + tick + delay);
        iso_shape_level(own + ISO_SHAPE_SLACK, 1, TRUE);
    }
    return weigh_leads(snippet, envelope, tick);
}

float iso_snippet_compare_bands(const IsoEnvelope *envelope, int tick, int other)
{
    IsoSnippet snippets[2];
    float lag;
    return iso_shape_align(iso_snippet_cut_band(&snippets[0], envelope, tick),
                           iso_snippet_cut_band(&snippets[1], envelope, other), &lag);
}
