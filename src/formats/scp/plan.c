#include "formats/scp/plan.h"

#include <glib/gi18n.h>

#include "base/error.h"
#include "formats/common/fit.h"
#include "formats/scp/lead-ids.h"

#define MAX_LEADS (ISO_SCP_ALL_LEADS - 1)
/* A scale this close to whole nanovolts is that number, spoilt by binary fractions. */
#define WHOLE_TOLERANCE 1e-11

static gboolean may_be_ecg(const IsoChannel *channel)
{
    return channel->kind == ISO_SIGNAL_ECG || channel->kind == ISO_SIGNAL_UNKNOWN;
}

static gboolean can_be_lead(const IsoChannel *channel)
{
    return may_be_ecg(channel) && iso_channel_is_voltage(channel) && channel->length > 0;
}

/* The rate of the first channel that is named as an ECG, else of the first that may be one. */
static gboolean choose_rate(IsoScpPlan *plan, const IsoRecord *record, GError **error)
{
    gboolean any_uncalibrated = FALSE;
    const IsoChannel *chosen = NULL;
    for (guint i = 0; i < iso_record_count_stored_channels(record); i++) {
        const IsoChannel *channel = iso_record_get_channel(record, i);
        any_uncalibrated |= may_be_ecg(channel) && !channel->calibrated;
        if (can_be_lead(channel) &&
            (!chosen || (chosen->kind != ISO_SIGNAL_ECG && channel->kind == ISO_SIGNAL_ECG)))
            chosen = channel;
    }
    if (!chosen)
        return iso_fail(
            error, ISO_ERROR_UNAVAILABLE, "%s",
            any_uncalibrated
                ? _("SCP-ECG needs voltages, and the scale of this recording is unknown.")
                : _("The recording has no ECG lead with samples."));
    plan->rate_hz = chosen->rate_hz;
    double interval_us = round(1e6 / plan->rate_hz);
    if (interval_us < 1 || interval_us > G_MAXUINT16)
        return iso_fail(error, ISO_ERROR_LIMIT, _("SCP-ECG cannot hold a sampling rate of %g Hz."),
                        plan->rate_hz);
    plan->interval_us = (guint)interval_us;
    return TRUE;
}

static void note_channel(IsoScpPlan *plan, const IsoChannel *channel, IsoWriteOutcome *outcome)
{
    if (!may_be_ecg(channel) || (channel->calibrated && !iso_channel_is_voltage(channel)))
        iso_write_outcome_note(outcome, _("Channel “%s” is left out: it is not an ECG."),
                               channel->name);
    else if (!channel->calibrated)
        iso_write_outcome_note(outcome, _("Channel “%s” is left out: it is uncalibrated."),
                               channel->name);
    else if (channel->length == 0)
        iso_write_outcome_note(outcome, _("Channel “%s” is left out: it has no samples."),
                               channel->name);
    else if (channel->rate_hz != plan->rate_hz)
        iso_write_outcome_note(
            outcome, _("Channel “%s” is left out: it has another sampling rate."), channel->name);
}

static gboolean choose_leads(IsoScpPlan *plan, IsoWriteOutcome *outcome, GError **error)
{
    IsoExcerpt *excerpt = &plan->excerpt;
    for (guint i = 0; i < iso_record_count_stored_channels(excerpt->record); i++)
        note_channel(plan, iso_record_get_channel(excerpt->record, i), outcome);
    for (guint i = excerpt->channels->len; i-- > 0;) {
        if (!can_be_lead(iso_excerpt_get_channel(excerpt, i)->channel))
            g_array_remove_index(excerpt->channels, i);
    }
    if (excerpt->channels->len > MAX_LEADS)
        return iso_fail(error, ISO_ERROR_LIMIT, _("SCP-ECG cannot hold more than %d leads."),
                        MAX_LEADS);

    gint64 end = 0;
    for (guint i = 0; i < excerpt->channels->len; i++) {
        const IsoExcerptChannel *each = iso_excerpt_get_channel(excerpt, i);
        IsoScpLeadPlan lead = {each->channel, each->name,
                               iso_scp_lead_id(each->name, each->channel->lead)};
        g_array_append_val(plan->leads, lead);
        end = MAX(end, each->channel->length);
    }
    const IsoChannel *any = iso_excerpt_get_channel(excerpt, 0)->channel;
    plan->first = iso_channel_sample_at(any, excerpt->span.start_us);
    plan->frames = MIN(end, iso_channel_sample_at(any, excerpt->span.end_us)) - plan->first;
    return TRUE;
}

static int compare_ranges(gconstpointer a, gconstpointer b)
{
    gint64 left = ((const IsoScpRange *)a)->first;
    gint64 right = ((const IsoScpRange *)b)->first;
    return (left > right) - (left < right);
}

static void list_runs(IsoScpPlan *plan)
{
    g_autoptr(GArray) all = g_array_new(FALSE, FALSE, sizeof(IsoScpRange));
    for (guint i = 0; i < plan->leads->len; i++) {
        const IsoChannel *channel = g_array_index(plan->leads, IsoScpLeadPlan, i).channel;
        for (guint k = 0; k < iso_channel_count_runs(channel); k++) {
            IsoRun run = iso_channel_get_run(channel, k);
            IsoScpRange range = {MAX(run.first - plan->first, 0),
                                 MIN(run.first + run.count - plan->first, plan->frames) - 1};
            if (range.last >= range.first)
                g_array_append_val(all, range);
        }
    }
    g_array_sort(all, compare_ranges);
    IsoScpRange *open = NULL;
    for (guint i = 0; i < all->len; i++) {
        IsoScpRange range = g_array_index(all, IsoScpRange, i);
        if (!open || range.first > open->last + 1)
            g_array_append_val(plan->runs, range);
        open = &g_array_index(plan->runs, IsoScpRange, plan->runs->len - 1);
        open->last = MAX(open->last, range.last);
    }
}

static double step_nv(const IsoChannel *channel)
{
    return fabs(channel->scale) * ISO_SCP_NV_PER_MV;
}

static double to_steps(const IsoChannel *channel, double sample, guint nanovolts)
{
    return round((sample - channel->zero) * channel->scale * ISO_SCP_NV_PER_MV / nanovolts);
}

static gboolean is_whole(double value)
{
    return fabs(value) < 1e15 && fabs(value - round(value)) <= WHOLE_TOLERANCE * fabs(value);
}

/* The largest step of which every value of the channel is a multiple; 0 if there is none. */
static guint64 find_exact_step(const IsoChannel *channel)
{
    double offset_nv = fabs(channel->zero) * step_nv(channel);
    if (!is_whole(step_nv(channel)) || !is_whole(offset_nv))
        return 0;
    return iso_scp_common_divisor(llround(step_nv(channel)), llround(offset_nv));
}

/* Takes the step if every lead fits 16 bits with it, if need be without its offset. */
static gboolean try_step(IsoScpPlan *plan, const GArray *fits, double nanovolts)
{
    if (nanovolts < 1 || nanovolts > G_MAXUINT16)
        return FALSE;
    plan->nanovolts = (guint)nanovolts;
    for (guint i = 0; i < fits->len; i++) {
        const IsoFit *fit = &g_array_index(fits, IsoFit, i);
        IsoScpLeadPlan *lead = &g_array_index(plan->leads, IsoScpLeadPlan, i);
        double one_end = to_steps(lead->channel, (double)fit->minimum, plan->nanovolts);
        double other_end = to_steps(lead->channel, (double)fit->maximum, plan->nanovolts);
        double low = fmin(one_end, other_end);
        double high = fmax(one_end, other_end);
        if (high - low > G_MAXUINT16 || fabs(low) > 1e15)
            return FALSE;
        lead->shift =
            low >= G_MININT16 && high <= G_MAXINT16 ? 0 : (gint64)(low + ceil((high - low) / 2));
    }
    return TRUE;
}

static gboolean choose_step(IsoScpPlan *plan, const GArray *fits, GError **error)
{
    guint64 exact_nv = 0;
    gboolean all_exact = TRUE;
    double finest_nv = INFINITY;
    double widest_nv = 0;
    for (guint i = 0; i < fits->len; i++) {
        const IsoFit *fit = &g_array_index(fits, IsoFit, i);
        const IsoChannel *channel = fit->source->channel;
        all_exact &= find_exact_step(channel) > 0;
        exact_nv = iso_scp_common_divisor(exact_nv, find_exact_step(channel));
        finest_nv = fmin(finest_nv, step_nv(channel));
        widest_nv = fmax(widest_nv, (double)(fit->maximum - fit->minimum) * step_nv(channel));
    }
    guint64 divisor_nv = MIN(exact_nv, G_MAXUINT16);
    while (divisor_nv > 1 && exact_nv % divisor_nv != 0)
        divisor_nv--;
    double coarsest_nv = ceil(fmax(widest_nv / (G_MAXUINT16 - 1), 1));
    double finer_nv = fmin(ceil(finest_nv * (1 - WHOLE_TOLERANCE)) - 1, G_MAXUINT16);
    /* Some readers drop the fraction of a microvolt. */
    double finer_uv = floor(finer_nv / ISO_SCP_NV_PER_UV) * ISO_SCP_NV_PER_UV;

    IsoCompression compression = plan->excerpt.options->compression;
    gboolean found;
    if (compression == ISO_COMPRESSION_HIGH)
        found = try_step(plan, fits, ceil(coarsest_nv / ISO_SCP_NV_PER_UV) * ISO_SCP_NV_PER_UV);
    else
        found = (all_exact && try_step(plan, fits, (double)divisor_nv)) ||
                (compression != ISO_COMPRESSION_SMALLEST && try_step(plan, fits, finer_uv)) ||
                try_step(plan, fits, finer_nv) || try_step(plan, fits, coarsest_nv);
    return found ||
           iso_fail(error, ISO_ERROR_LIMIT, _("The voltages span more than SCP-ECG can hold."));
}

static void settle_leads(IsoScpPlan *plan, const GArray *fits, IsoWriteOutcome *outcome)
{
    gboolean lossy = plan->excerpt.options->compression == ISO_COMPRESSION_HIGH;
    for (guint i = 0; i < plan->leads->len; i++) {
        IsoScpLeadPlan *lead = &g_array_index(plan->leads, IsoScpLeadPlan, i);
        guint64 exact_nv = find_exact_step(lead->channel);
        gboolean exact = exact_nv > 0 && exact_nv % plan->nanovolts == 0;
        lead->restored = !lossy && !exact && plan->nanovolts < step_nv(lead->channel);
        double error_uv = plan->nanovolts / 2.0 / ISO_SCP_NV_PER_UV;
        if (lead->restored)
            iso_write_outcome_note(outcome,
                                   _("SCP-ECG has one scale for all leads. Isoline reads the "
                                     "samples back exactly; other programs within %.3g µV."),
                                   error_uv);
        else if (!lossy && !exact)
            iso_write_outcome_note(
                outcome,
                _("SCP-ECG holds 16 bits, so the samples are rounded, by %.3g µV at most."),
                error_uv);
        if (lead->shift != 0)
            iso_write_outcome_note(outcome,
                                   _("Lead %s is stored without its offset of %.4g mV, which only "
                                     "Isoline adds again."),
                                   lead->name,
                                   (double)lead->shift * plan->nanovolts / ISO_SCP_NV_PER_MV);
        if (g_array_index(fits, IsoFit, i).has_invalid)
            iso_write_outcome_note(outcome,
                                   _("SCP-ECG has no gaps or invalid samples. Isoline keeps them; "
                                     "other programs show a flat line there."));
    }
}

gboolean iso_scp_plan_init(IsoScpPlan *plan, const IsoRecord *record,
                           const IsoWriteOptions *options, IsoWriteOutcome *outcome,
                           const IsoJob *job, GError **error)
{
    *plan = (IsoScpPlan){
        .leads = g_array_new(FALSE, FALSE, sizeof(IsoScpLeadPlan)),
        .runs = g_array_new(FALSE, FALSE, sizeof(IsoScpRange)),
    };
    if (!choose_rate(plan, record, error) ||
        !iso_excerpt_init(&plan->excerpt, record, options, plan->rate_hz, error) ||
        !choose_leads(plan, outcome, error))
        return FALSE;
    list_runs(plan);
    if (plan->runs->len == 0)
        return iso_fail(error, ISO_ERROR_INVALID, _("The range holds no samples."));
    plan->frames = g_array_index(plan->runs, IsoScpRange, plan->runs->len - 1).last + 1;
    if (plan->runs->len > 1 || g_array_index(plan->runs, IsoScpRange, 0).first > 0)
        iso_write_outcome_note(outcome, _("SCP-ECG has no gaps or invalid samples. Isoline keeps "
                                          "them; other programs show a flat line there."));
    if (1e6 / plan->interval_us != plan->rate_hz)
        iso_write_outcome_note(outcome,
                               _("SCP-ECG counts whole microseconds. Isoline reads %.9g Hz back; "
                                 "other programs read %.6g Hz."),
                               plan->rate_hz, 1e6 / plan->interval_us);

    g_autoptr(GArray) stretches = iso_excerpt_list_stretches(&plan->excerpt, 1, FALSE);
    g_autoptr(GArray) fits = iso_fits_scan(&plan->excerpt, stretches, job, error);
    if (!fits || !choose_step(plan, fits, error))
        return FALSE;
    settle_leads(plan, fits, outcome);
    return TRUE;
}

void iso_scp_plan_clear(IsoScpPlan *plan)
{
    iso_excerpt_clear(&plan->excerpt);
    g_clear_pointer(&plan->leads, g_array_unref);
    g_clear_pointer(&plan->runs, g_array_unref);
}

gint32 iso_scp_plan_convert(const IsoScpPlan *plan, const IsoScpLeadPlan *lead, gint32 sample)
{
    double steps = to_steps(lead->channel, sample, plan->nanovolts) - (double)lead->shift;
    return (gint32)CLAMP(steps, G_MININT16, G_MAXINT16);
}
