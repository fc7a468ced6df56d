#include "record/derived-leads.h"

#define BLOCK_SAMPLES 8192
/* With one step size in I and II, half steps are exact. Otherwise a finer grid hides rounding. */
#define EQUAL_SUBSTEPS 2
#define UNEQUAL_SUBSTEPS 256

const IsoLeadFormula iso_lead_formulas[ISO_LEAD_FORMULA_COUNT] = {
    {ISO_LEAD_III, -1, 1},
    {ISO_LEAD_AVR, -0.5, -0.5},
    {ISO_LEAD_AVL, 1, -0.5},
    {ISO_LEAD_AVF, -0.5, 1},
};

typedef struct {
    IsoChannel *i;
    IsoChannel *ii;
    double weight_i; /* derived steps for one step of the lead */
    double weight_ii;
    double origin_i; /* whole steps taken off first, so that large baselines do not overflow */
    double origin_ii;
} Derivation;

static void free_derivation(gpointer data)
{
    Derivation *derivation = data;
    iso_channel_unref(derivation->i);
    iso_channel_unref(derivation->ii);
    g_free(derivation);
}

static gboolean read_derived(gpointer source, gint64 first, gint64 count, gint32 *out,
                             GError **error)
{
    const Derivation *from = source;
    gint32 ii[BLOCK_SAMPLES];
    for (gint64 done = 0; done < count; done += BLOCK_SAMPLES) {
        gint64 size = MIN(BLOCK_SAMPLES, count - done);
        gint32 *i = out + done;
        if (!iso_channel_read(from->i, first + done, size, i, error) ||
            !iso_channel_read(from->ii, first + done, size, ii, error))
            return FALSE;
        for (gint64 n = 0; n < size; n++) {
            double steps = from->weight_i * (i[n] - from->origin_i) +
                           from->weight_ii * (ii[n] - from->origin_ii);
            gboolean valid = i[n] != ISO_SAMPLE_INVALID && ii[n] != ISO_SAMPLE_INVALID &&
                             fabs(steps) < G_MAXINT32;
            i[n] = valid ? (gint32)lrint(steps) : ISO_SAMPLE_INVALID;
        }
    }
    return TRUE;
}

static IsoChannel *derive(IsoChannel *i, IsoChannel *ii, const IsoLeadFormula *formula)
{
    gboolean equal = fabs(i->scale) == fabs(ii->scale);
    double scale =
        fmax(fabs(i->scale), fabs(ii->scale)) / (equal ? EQUAL_SUBSTEPS : UNEQUAL_SUBSTEPS);
    Derivation *from = g_new(Derivation, 1);
    *from = (Derivation){
        .i = iso_channel_ref(i),
        .ii = iso_channel_ref(ii),
        .weight_i = formula->of_i * i->scale / scale,
        .weight_ii = formula->of_ii * ii->scale / scale,
        .origin_i = round(i->zero),
        .origin_ii = round(ii->zero),
    };
    double zero = from->weight_i * (i->zero - from->origin_i) +
                  from->weight_ii * (ii->zero - from->origin_ii);

    IsoChannel *channel = iso_channel_new(iso_lead_name(formula->lead), i->rate_hz);
    iso_channel_set_scale(channel, scale, zero, i->unit);
    iso_channel_set_source(channel, i->length, read_derived, from, free_derivation);
    channel->calibrated = i->calibrated;
    channel->derived = TRUE;
    channel->runs = i->runs ? g_array_ref(i->runs) : NULL;
    return channel;
}

void iso_add_derived_leads(IsoRecord *record)
{
    int first = iso_record_find_lead(record, ISO_LEAD_I);
    int second = iso_record_find_lead(record, ISO_LEAD_II);
    if (first < 0 || second < 0)
        return;
    IsoChannel *i = record->channels->pdata[first];
    IsoChannel *ii = record->channels->pdata[second];
    if (i->rate_hz != ii->rate_hz || i->calibrated != ii->calibrated ||
        !g_str_equal(i->unit, ii->unit))
        return;
    for (gsize n = 0; n < ISO_LEAD_FORMULA_COUNT; n++)
        if (iso_record_find_lead(record, iso_lead_formulas[n].lead) < 0)
            iso_record_add_channel(record, derive(i, ii, &iso_lead_formulas[n]));
}
