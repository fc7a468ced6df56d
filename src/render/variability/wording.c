#include "render/variability/wording.h"

#include <glib/gi18n.h>

#include "analysis/variability/statistics.h"

const char *iso_wording_research(void)
{
    return _("Research estimate");
}

char *iso_wording_number(double value, int decimals, const char *unit)
{
    if (isnan(value))
        return g_strdup("–");
    return unit != NULL ? g_strdup_printf("%.*f %s", decimals, value, unit)
                        : g_strdup_printf("%.*f", decimals, value);
}

char *iso_wording_measure(const IsoVariability *variability, IsoHrvMeasure measure)
{
    const IsoHrvInfo *info = iso_hrv_info(measure);
    if (variability->reasons[measure] != NULL)
        return g_strdup(_(variability->reasons[measure]));
    return iso_wording_number(variability->values[measure], info->decimals,
                              info->unit != NULL ? _(info->unit) : NULL);
}

char *iso_wording_span(const IsoSurvey *survey)
{
    IsoSpan span = survey->variability->options.span;
    g_autofree char *from = iso_record_format_time(survey->record, span.start_us);
    g_autofree char *to = iso_record_format_time(survey->record, span.end_us);
    long long seconds = (span.end_us - span.start_us) / ISO_SECOND;
    g_autofree char *text = g_strdup_printf("%s – %s (%lld:%02lld:%02lld)", from, to,
                                            seconds / 3600, seconds / 60 % 60, seconds % 60);
    return survey->of_pulses ? g_strdup_printf("%s · %s", text, _("From the pulse wave"))
                             : g_steal_pointer(&text);
}

char *iso_wording_fibrillation(const IsoSurvey *survey)
{
    double af = ceil(survey->af_percent);
    double flutter = ceil(survey->flutter_percent);
    if (flutter == 0)
        return g_strdup_printf(_("Atrial fibrillation was found in %.0f %% of this span. These "
                                 "measures assume sinus rhythm."),
                               af);
    if (af == 0)
        return g_strdup_printf(_("Atrial flutter is marked in %.0f %% of this span. These measures "
                                 "assume sinus rhythm."),
                               flutter);
    return g_strdup_printf(_("Atrial fibrillation was found in %.0f %% of this span, and flutter "
                             "is marked in %.0f %%. These measures assume sinus rhythm."),
                           af, flutter);
}

char *iso_wording_intervals(const IsoTachogram *intervals)
{
    GString *text = g_string_new(NULL);
    g_string_printf(text, _("Intervals used: %u of %u. Left out: %u"), intervals->nn->len,
                    intervals->total, intervals->total - intervals->nn->len);
    for (int cause = 0; cause < ISO_LEFT_OUT_COUNT; cause++) {
        if (intervals->left_out[cause] > 0) {
            g_string_append_printf(text, "\n%s: %u", iso_left_out_name(cause),
                                   intervals->left_out[cause]);
        }
    }
    return g_string_free(text, FALSE);
}

char *iso_wording_method(const IsoVariability *variability)
{
    GString *text =
        g_string_new(_("Normal-to-normal intervals; differences only between adjoining ones."));
    const IsoSpectrum *spectrum = &variability->spectrum;
    if (spectrum->segments > 0) {
        g_string_append_c(text, '\n');
        g_string_append_printf(
            text,
            ngettext("Spectrum: cubic spline at 4 Hz, Welch, %u Hann segment of %.0f s.",
                     "Spectrum: cubic spline at 4 Hz, Welch, %u Hann segments of %.0f s.",
                     spectrum->segments),
            spectrum->segments, spectrum->segment_s);
    }
    g_string_append_printf(text, "\n%s", _("DFA: boxes of 4–16 and 16–64 beats."));
    return g_string_free(text, FALSE);
}

char *iso_wording_natural_time(const IsoVariability *variability)
{
    const char *reason = variability->natural_time[ISO_SERIES_RR].reason;
    if (reason != NULL)
        return g_strdup(_(reason));
    if (!variability->day_long)
        return g_strdup(_("Too short for the healthy limits to apply: they need 18 hours."));

    guint below = 0;
    guint above = 0;
    for (int series = 0; series < ISO_SERIES_COUNT; series++) {
        for (int measure = 0; measure < ISO_COMPLEXITY_COUNT; measure++) {
            double value = variability->natural_time[series].recorded[measure];
            below += value < iso_complexity_info(measure)->healthy[series][0];
            above += value > iso_complexity_info(measure)->healthy[series][1];
        }
    }
    if (below + above == 0)
        return g_strdup(_("No measure is outside the healthy limits. This is no prediction."));
    return g_strdup_printf(_("Measures below the healthy limits: %u. Above: %u. Frequent ectopic "
                             "beats lower them too. This is no prediction."),
                           below, above);
}

char *iso_wording_baselines(const IsoStressBaselines *baselines)
{
    return g_strdup_printf(_("Baselines: AMo %g %%, pNN50 %g %%, MedSD %g ms"),
                           baselines->amo_percent, baselines->pnn50_percent, baselines->medsd_ms);
}

char *iso_wording_transit(const IsoSurvey *survey)
{
    const IsoTransitSummary *transit = &survey->transit;
    if (transit->count < 2)
        return g_strdup(_("Transit time: too few pulses follow a normal beat."));
    return g_strdup_printf(_("Transit time: median %.0f ms, SD %.1f ms (n = %u)."),
                           transit->median_ms, transit->sd_ms, transit->count);
}

char *iso_wording_pressure(const IsoPressure *pressure, IsoSpan span)
{
    IsoMoments systolic = {0};
    IsoMoments diastolic = {0};
    for (guint i = 0; i < pressure->beats->len; i++) {
        const IsoPressureBeat *beat = &g_array_index(pressure->beats, IsoPressureBeat, i);
        if (beat->time_us >= span.start_us && beat->time_us <= span.end_us) {
            iso_moments_add(&systolic, beat->systolic_mmhg);
            iso_moments_add(&diastolic, beat->diastolic_mmhg);
        }
    }
    GString *text = g_string_new(_("No usable pulse lies in this span."));
    if (systolic.count > 0) {
        g_string_printf(text, _("Mean %.0f/%.0f mmHg, pulse pressure %.0f mmHg (n = %.0f)."),
                        systolic.mean, diastolic.mean, systolic.mean - diastolic.mean,
                        systolic.count);
    }
    if (pressure->implausible > 0) {
        g_string_append_c(text, ' ');
        g_string_append_printf(text, _("Impossible estimates left out: %u."),
                               pressure->implausible);
    }
    if (pressure->warning != NULL)
        g_string_append_printf(text, " %s", _(pressure->warning));
    return g_string_free(text, FALSE);
}

char *iso_wording_cuff(const IsoRecord *record, const IsoCuff *cuff)
{
    g_autofree char *time = iso_record_format_time(record, cuff->time_us);
    return g_strdup_printf(_("%.0f/%.0f mmHg at %s"), cuff->systolic_mmhg, cuff->diastolic_mmhg,
                           time);
}
