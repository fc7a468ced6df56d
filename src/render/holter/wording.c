#include "render/holter/wording.h"

#include <glib/gi18n.h>

#include "render/paper/setup.h"

/* By convention a run this long is sustained, and is told by its length. */
#define SUSTAINED_RUN_US (30 * ISO_SECOND)
#define UNKNOWN "–"

char *iso_format_duration(IsoTime duration_us)
{
    double seconds = iso_time_to_s(duration_us);
    long long whole_s = llround(seconds);
    long long minutes = llround(seconds / 60);

    if (whole_s < 60)
        return g_strdup_printf(_("%.1f s"), seconds);
    if (whole_s < 3600)
        return g_strdup_printf(_("%lld min %lld s"), whole_s / 60, whole_s % 60);
    return g_strdup_printf(_("%lld h %lld min"), minutes / 60, minutes % 60);
}

char *iso_format_moment(const IsoRecord *record, IsoTime time_us)
{
    g_autofree char *time = iso_record_format_time(record, time_us);
    gint64 clock_us = 0;

    if (record->duration_us <= ISO_DAY_US ||
        !iso_patient_get_clock(iso_record_get_patient(record), &clock_us))
        return g_steal_pointer(&time);
    return g_strdup_printf(_("Day %d, %s"), (int)((clock_us + time_us) / ISO_DAY_US) + 1, time);
}

char *iso_episode_describe(const IsoEpisode *episode)
{
    g_autofree char *duration = iso_format_duration(iso_episode_duration_us(episode));
    if (isnan(episode->rate_bpm))
        return g_steal_pointer(&duration);

    switch (episode->kind) {
    case ISO_EPISODE_PAUSE:
    case ISO_EPISODE_NOISE:
        return g_steal_pointer(&duration);
    case ISO_EPISODE_SLOWEST:
    case ISO_EPISODE_FASTEST:
    case ISO_EPISODE_COUPLET:
        return g_strdup_printf(_("%.0f bpm"), episode->rate_bpm);
    case ISO_EPISODE_VENTRICULAR_RUN:
    case ISO_EPISODE_SUPRAVENTRICULAR_RUN:
        if (iso_episode_duration_us(episode) >= SUSTAINED_RUN_US)
            break;
        return g_strdup_printf(ngettext("%u beat, %.0f bpm", "%u beats, %.0f bpm", episode->beats),
                               episode->beats, episode->rate_bpm);
    default:
        break;
    }
    return g_strdup_printf(_("%s, %.0f bpm"), duration, episode->rate_bpm);
}

char *iso_episode_format_caption(const IsoRecord *record, const IsoEpisode *episode)
{
    g_autofree char *time = iso_format_moment(record, episode->span.start_us);
    g_autofree char *figures = iso_episode_describe(episode);
    return g_strjoin(" · ", iso_episode_kind_name(episode->kind), time, figures,
                     iso_verdict_name(episode->verdict), NULL);
}

static char *format_number(double value, int decimals)
{
    return isnan(value) ? g_strdup(UNKNOWN) : g_strdup_printf("%.*f", decimals, value);
}

char *iso_holter_describe(const IsoHolterSummary *summary)
{
    const IsoTally *whole = &summary->whole;
    g_autofree char *slowest = format_number(whole->slowest_bpm, 0);
    g_autofree char *mean = format_number(whole->mean_bpm, 0);
    g_autofree char *fastest = format_number(whole->fastest_bpm, 0);
    g_autofree char *burden = format_number(iso_tally_af_percent(whole), 1);

    g_autofree char *figures = g_strdup_printf(
        _("Beats %u · Min/mean/max %s/%s/%s bpm · V %u · S %u · Pauses %u · AF burden %s %%"),
        whole->beats, slowest, mean, fastest, whole->ventricular, whole->supraventricular,
        whole->episodes[ISO_EPISODE_PAUSE], burden);

    /* "Pauses 0" must not stand alone over a recording that ends in asystole. */
    guint count = whole->episodes[ISO_EPISODE_NO_BEATS];
    g_autofree char *silences =
        count == 0
            ? NULL
            : g_strdup_printf(
                  ngettext("%u stretch with no beats", "%u stretches with no beats", count), count);
    return g_strjoin(" · ", figures, silences, NULL);
}

char *iso_limits_describe(const IsoLimits *limits)
{
    const double *values = limits->values;
    return g_strdup_printf(_("Thresholds: pause from %.1f s; bradycardia below %.0f bpm and "
                             "tachycardia above %.0f bpm for %.0f s; runs from %.0f beats; atrial "
                             "fibrillation from %.0f s."),
                           values[ISO_LIMIT_PAUSE_S], values[ISO_LIMIT_BRADYCARDIA_BPM],
                           values[ISO_LIMIT_TACHYCARDIA_BPM], values[ISO_LIMIT_SUSTAINED_S],
                           values[ISO_LIMIT_RUN_BEATS], values[ISO_LIMIT_AF_S]);
}

const char *iso_hour_column_title(IsoHourColumn column)
{
    static const char *const titles[ISO_HOUR_COLUMN_COUNT] = {
        [ISO_HOUR_START] = N_("From"),
        [ISO_HOUR_READABLE] = N_("Minutes read"),
        [ISO_HOUR_BEATS] = N_("Beats"),
        [ISO_HOUR_SLOWEST] = N_("Min bpm"),
        [ISO_HOUR_MEAN] = N_("Mean bpm"),
        [ISO_HOUR_FASTEST] = N_("Max bpm"),
        [ISO_HOUR_VENTRICULAR] = N_("V beats"),
        [ISO_HOUR_COUPLETS] = N_("Couplets"),
        [ISO_HOUR_VENTRICULAR_RUNS] = N_("V runs"),
        [ISO_HOUR_SUPRAVENTRICULAR] = N_("S beats"),
        [ISO_HOUR_SUPRAVENTRICULAR_RUNS] = N_("S runs"),
        [ISO_HOUR_PAUSES] = N_("Pauses"),
        [ISO_HOUR_AF] = N_("AF (%)"),
    };
    return _(titles[column]);
}

char *iso_hour_format_cell(const IsoHolterSummary *summary, guint row, IsoHourColumn column)
{
    gboolean is_total = row >= summary->hours->len;
    const IsoTally *tally =
        is_total ? &summary->whole : &g_array_index(summary->hours, IsoTally, row);
    const double values[ISO_HOUR_COLUMN_COUNT] = {
        [ISO_HOUR_READABLE] = iso_time_to_s(tally->readable_us) / 60,
        [ISO_HOUR_BEATS] = tally->beats,
        [ISO_HOUR_SLOWEST] = tally->slowest_bpm,
        [ISO_HOUR_MEAN] = tally->mean_bpm,
        [ISO_HOUR_FASTEST] = tally->fastest_bpm,
        [ISO_HOUR_VENTRICULAR] = tally->ventricular,
        [ISO_HOUR_COUPLETS] = tally->episodes[ISO_EPISODE_COUPLET],
        [ISO_HOUR_VENTRICULAR_RUNS] = tally->episodes[ISO_EPISODE_VENTRICULAR_RUN],
        [ISO_HOUR_SUPRAVENTRICULAR] = tally->supraventricular,
        [ISO_HOUR_SUPRAVENTRICULAR_RUNS] = tally->episodes[ISO_EPISODE_SUPRAVENTRICULAR_RUN],
        [ISO_HOUR_PAUSES] = tally->episodes[ISO_EPISODE_PAUSE],
        [ISO_HOUR_AF] = iso_tally_af_percent(tally),
    };

    if (column == ISO_HOUR_START)
        return is_total ? g_strdup(_("Total"))
                        : iso_format_moment(summary->holter->record, tally->span.start_us);
    /* An hour that could not be read is not an hour free of events. */
    if (column != ISO_HOUR_READABLE && tally->readable_us == 0)
        return g_strdup(UNKNOWN);
    return format_number(values[column], column == ISO_HOUR_AF ? 1 : 0);
}
