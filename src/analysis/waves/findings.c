#include "analysis/waves/findings.h"

#include <glib/gi18n.h>

#include "analysis/waves/amplitudes.h"
#include "analysis/waves/series.h"

#define ADULT_YEARS 18
#define SLOW_BPM 60
#define FAST_BPM 100
#define SHORT_PR_MS 120
#define LONG_PR_MS 200
#define WIDE_QRS_MS 120
#define LONG_QTC_MALE_MS 450
#define LONG_QTC_MS 460
#define LEFT_AXIS_DEG (-30)
#define RIGHT_AXIS_DEG 90
#define EXTREME_AXIS_DEG (-90)
#define LOW_LIMB_UV 500
#define LOW_CHEST_UV 1000
/* The textbook range of 0 to 75 degrees, widened for the error of so small a wave's axis. */
#define SINUS_P_FROM_DEG (-15)
#define SINUS_P_TO_DEG 90
/* An axis past these, either way, makes the wave negative in lead I, and clearly so. */
#define NEGATIVE_IN_I_DEG 90
#define REVERSED_DEG 100
#define IRREGULAR_PERCENT 6
#define LEAST_RR_CHANGES 3
/* Longer than the interval after an ectopic beat, even in a slow rhythm. */
#define PAUSE_US (3 * ISO_SECOND)
/* With this much left out, the other findings no longer speak for the strip. */
#define MUCH_UNREADABLE_US (3 * ISO_SECOND)
/* A pacemaker's spike comes at most an AV delay before the beat. */
#define SPIKE_BEFORE_US (350 * ISO_MILLISECOND)
/* A detector may have taken the spike itself for the beat. */
#define SPIKE_AFTER_US (10 * ISO_MILLISECOND)

typedef struct {
    IsoSpan span;
    const IsoPassage *passage;
    const IsoTypicalBeat *typical;
    const double *bounds_ms;
    double values[ISO_MEASURE_COUNT]; /* rounded as they are shown, so that limits agree */
    IsoReport *report;
} Case;

G_GNUC_PRINTF(4, 5)
static void propose(const Case *c, const char *code, const char *text, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *evidence = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    iso_report_add(c->report, text, code, evidence, ISO_ORIGIN_ANALYSIS);
}

static gboolean get_qrs_extremes(const Case *c, IsoLead lead, double *high_uv, double *low_uv)
{
    const GArray *leads = c->typical->shapes->leads;
    for (guint i = 0; i < leads->len; i++) {
        if (g_array_index(leads, IsoMedianLead, i).lead == lead)
            return iso_measure_qrs_extremes(c->typical, i, c->bounds_ms, high_uv, low_uv);
    }
    return FALSE;
}

/* Swapping the arms inverts lead I and leaves the chest leads alone; dextrocardia inverts V6 too.
 */
static gboolean check_arm_electrodes(const Case *c)
{
    gboolean has_p = !isnan(c->values[ISO_MEASURE_P_AXIS_DEG]);
    double other_deg = c->values[has_p ? ISO_MEASURE_P_AXIS_DEG : ISO_MEASURE_T_AXIS_DEG];
    double high_uv, low_uv;
    gboolean has_v6 = get_qrs_extremes(c, ISO_LEAD_V6, &high_uv, &low_uv);
    if (!(fabs(other_deg) > REVERSED_DEG &&
          fabs(c->values[ISO_MEASURE_QRS_AXIS_DEG]) > NEGATIVE_IN_I_DEG) ||
        (has_v6 ? high_uv < -low_uv : !has_p))
        return FALSE;
    propose(c, "swapped-arm-electrodes", _("Arm electrodes are probably swapped"),
            has_p ? _("P axis %.0f° and QRS axis %.0f°: both are negative in lead I")
                  : _("T axis %.0f° and QRS axis %.0f°: both are negative in lead I"),
            other_deg, c->values[ISO_MEASURE_QRS_AXIS_DEG]);
    return TRUE;
}

static char beat_label(const Case *c, guint index)
{
    return g_array_index(c->passage->beats, IsoBeat, index).label;
}

/* The median change between successive RR intervals, against the mean one. Intervals next to a
 * ventricular beat are left out. NaN if too few remain. */
static double measure_irregularity_percent(const Case *c)
{
    guint count = c->passage->beats->len;
    g_autofree float *changes = g_new(float, count);
    int taken = 0;
    for (guint i = 2; i < count; i++) {
        double change = iso_passage_rr_ms(c->passage, i) - iso_passage_rr_ms(c->passage, i - 1);
        gboolean ectopic = FALSE;
        for (guint k = i - 2; k <= i; k++)
            ectopic |= beat_label(c, k) == ISO_BEAT_VENTRICULAR;
        if (!isnan(change) && (!ectopic || c->typical->label == ISO_BEAT_VENTRICULAR))
            changes[taken++] = (float)fabs(change);
    }
    if (taken < LEAST_RR_CHANGES)
        return NAN;
    return round(100 * iso_series_quantile(changes, taken, 0.5) / c->values[ISO_MEASURE_RR_MS]);
}

static gboolean check_pacing(const Case *c)
{
    const GArray *beats = c->passage->beats;
    const GArray *spikes = c->passage->spikes;
    guint paced = 0;
    for (guint i = 0; i < beats->len; i++) {
        gboolean preceded = FALSE;
        for (guint k = 0; k < spikes->len; k++) {
            IsoTime lead_us =
                g_array_index(beats, IsoBeat, i).time_us - g_array_index(spikes, IsoTime, k);
            preceded |= lead_us > -SPIKE_AFTER_US && lead_us < SPIKE_BEFORE_US;
        }
        paced += preceded;
    }
    /* More spikes than three chambers can account for are interference. */
    if (paced < 2 || 2 * paced < beats->len || spikes->len > 4 * (beats->len + 1))
        return FALSE;
    propose(c, "paced", _("Paced rhythm"), _("Beats after a pacemaker spike: %u of %u"), paced,
            beats->len);
    return TRUE;
}

/* Returns whether the rhythm is irregular without P waves, in which no beat is premature. */
static gboolean describe_rhythm(const Case *c, gboolean axes_count)
{
    double pr_ms = c->values[ISO_MEASURE_PR_MS];
    double p_deg = c->values[ISO_MEASURE_P_AXIS_DEG];
    if (!isnan(pr_ms)) {
        if (!axes_count || isnan(p_deg))
            propose(c, "p-waves", _("Rhythm with P waves"), _("PR %.0f ms; no usable P axis"),
                    pr_ms);
        else if (p_deg >= SINUS_P_FROM_DEG && p_deg <= SINUS_P_TO_DEG)
            propose(c, "sinus-rhythm", _("Sinus rhythm"), _("PR %.0f ms, P axis %.0f°"), pr_ms,
                    p_deg);
        else
            propose(c, "unusual-p-axis", _("Rhythm with P waves of unusual axis"),
                    _("PR %.0f ms, P axis %.0f°"), pr_ms, p_deg);
        return FALSE;
    }

    /* Where even the QRS has no bounds, a missing P wave means nothing. */
    double percent = isnan(c->values[ISO_MEASURE_QRS_MS]) ? NAN : measure_irregularity_percent(c);
    if (percent >= IRREGULAR_PERCENT)
        propose(c, "irregular-without-p", _("Irregular rhythm without P waves"),
                _("RR changes by %.0f %% from beat to beat"), percent);
    else if (!isnan(percent))
        propose(c, "regular-without-p", _("Regular rhythm, no P waves found"),
                _("RR changes by %.0f %% from beat to beat"), percent);
    return percent >= IRREGULAR_PERCENT;
}

static void count_beats(const Case *c, char label, const char *code, const char *text)
{
    guint count = 0;
    for (guint i = 0; i < c->passage->beats->len; i++)
        count += beat_label(c, i) == label;
    if (count > 0)
        propose(c, code, text, _("Beats: %u of %u"), count, c->passage->beats->len);
}

/* The longest part of from..to that no unusable span touches. */
static IsoTime measure_longest_usable_us(const Case *c, IsoTime from_us, IsoTime to_us)
{
    IsoTime longest_us = 0;
    for (guint i = 0; i < c->passage->unusable->len; i++) {
        IsoSpan unusable = g_array_index(c->passage->unusable, IsoSpan, i);
        longest_us = MAX(longest_us, MIN(unusable.start_us, to_us) - from_us);
        from_us = MAX(from_us, unusable.end_us);
    }
    return MAX(longest_us, to_us - from_us);
}

/* The time before the first beat and after the last counts too, since the rate knows nothing of it.
 */
static void check_pause(const Case *c)
{
    const GArray *beats = c->passage->beats;
    IsoTime longest_us = 0;
    IsoTime from_us = c->span.start_us;
    for (guint i = 0; i <= beats->len; i++) {
        IsoTime to_us = i < beats->len ? g_array_index(beats, IsoBeat, i).time_us : c->span.end_us;
        IsoTime usable_us = measure_longest_usable_us(c, from_us, to_us);
        longest_us = MAX(longest_us, usable_us);
        from_us = to_us;
    }
    if (longest_us >= PAUSE_US)
        propose(c, "pause", _("Pause"), _("No beat found for %.1f s"), iso_time_to_s(longest_us));
}

static void check_coverage(const Case *c)
{
    IsoTime lost_us = iso_spans_cover_us(c->passage->unusable, c->span);
    if (lost_us >= MUCH_UNREADABLE_US)
        propose(c, "partly-unreadable", _("Part of the strip is unreadable"),
                _("Seconds left out: %.0f of %.0f"), iso_time_to_s(lost_us),
                iso_time_to_s(c->span.end_us - c->span.start_us));
}

static void check_rate(const Case *c)
{
    double bpm = c->values[ISO_MEASURE_HEART_RATE_BPM];
    if (bpm < SLOW_BPM)
        propose(c, "bradycardia", _("Bradycardia"), _("Rate %.0f bpm, under %d"), bpm, SLOW_BPM);
    if (bpm > FAST_BPM)
        propose(c, "tachycardia", _("Tachycardia"), _("Rate %.0f bpm, over %d"), bpm, FAST_BPM);
}

static void check_intervals(const Case *c, gboolean male)
{
    double pr_ms = c->values[ISO_MEASURE_PR_MS];
    if (pr_ms > LONG_PR_MS)
        propose(c, "long-pr", _("Long PR interval"), _("PR %.0f ms, over %d"), pr_ms, LONG_PR_MS);
    if (pr_ms < SHORT_PR_MS)
        propose(c, "short-pr", _("Short PR interval"), _("PR %.0f ms, under %d"), pr_ms,
                SHORT_PR_MS);

    double qrs_ms = c->values[ISO_MEASURE_QRS_MS];
    if (qrs_ms >= WIDE_QRS_MS)
        propose(c, "wide-qrs", _("Wide QRS"), _("QRS %.0f ms, %d or more"), qrs_ms, WIDE_QRS_MS);

    double qtc_ms = c->values[ISO_MEASURE_QTC_FRIDERICIA_MS];
    int limit_ms = male ? LONG_QTC_MALE_MS : LONG_QTC_MS;
    if (qtc_ms >= limit_ms)
        propose(c, "long-qtc", _("Long QTc"),
                qrs_ms >= WIDE_QRS_MS
                    ? _("QTc (Fridericia) %.0f ms, %d or more; the wide QRS adds to it")
                    : _("QTc (Fridericia) %.0f ms, %d or more"),
                qtc_ms, limit_ms);
}

static void check_axis(const Case *c)
{
    double deg = c->values[ISO_MEASURE_QRS_AXIS_DEG];
    if (deg < EXTREME_AXIS_DEG)
        propose(c, "extreme-axis", _("Extreme axis deviation"), _("QRS axis %.0f°, beyond %d°"),
                deg, EXTREME_AXIS_DEG);
    else if (deg < LEFT_AXIS_DEG)
        propose(c, "left-axis", _("Left axis deviation"), _("QRS axis %.0f°, beyond %d°"), deg,
                LEFT_AXIS_DEG);
    else if (deg > RIGHT_AXIS_DEG)
        propose(c, "right-axis", _("Right axis deviation"), _("QRS axis %.0f°, beyond %d°"), deg,
                RIGHT_AXIS_DEG);
}

static void check_voltage(const Case *c, IsoLead first, IsoLead last, int limit_uv,
                          const char *code, const char *text)
{
    double largest_uv = 0;
    for (IsoLead lead = first; lead <= last; lead++) {
        double high_uv, low_uv;
        if (!get_qrs_extremes(c, lead, &high_uv, &low_uv))
            return;
        largest_uv = fmax(largest_uv, round(high_uv - low_uv));
    }
    if (largest_uv < limit_uv)
        propose(c, code, text, _("Largest QRS %.0f µV, under %d"), largest_uv, limit_uv);
}

static void check_quality(const Case *c)
{
    g_autoptr(GString) flat = g_string_new(NULL);
    g_autoptr(GString) noisy = g_string_new(NULL);
    double worst_share = 0;
    for (guint i = 0; i < c->typical->shapes->leads->len; i++) {
        const IsoTypicalLead *lead = &c->typical->leads[i];
        if (lead->quality == ISO_QUALITY_GOOD)
            continue;
        GString *names = lead->quality == ISO_QUALITY_FLAT ? flat : noisy;
        g_string_append_printf(names, "%s%s", names->len > 0 ? ", " : "",
                               g_array_index(c->typical->shapes->leads, IsoMedianLead, i).name);
        if (lead->quality == ISO_QUALITY_NOISY)
            worst_share = fmax(worst_share, lead->noise_share);
    }
    if (flat->len > 0) {
        g_autofree char *text = g_strdup_printf(_("Flat lead: %s"), flat->str);
        propose(c, "flat-lead", text, _("Under %d µV, or no valid samples"), ISO_FLAT_LEAD_UV);
    }
    if (noisy->len > 0) {
        g_autofree char *text = g_strdup_printf(_("Noisy lead: %s"), noisy->str);
        propose(c, "noisy-lead", text, _("Noise up to %.0f %% of the beat's height"),
                100 * worst_share);
    }
}

static void apply_adult_limits(const Case *c, const IsoPatient *patient, gboolean axes_count)
{
    check_intervals(c, g_strcmp0(iso_patient_get(patient, ISO_FIELD_SEX), "male") == 0);
    if (axes_count)
        check_axis(c);
    check_voltage(c, ISO_LEAD_I, ISO_LEAD_AVF, LOW_LIMB_UV, "low-limb-voltage",
                  _("Low voltage in the limb leads"));
    check_voltage(c, ISO_LEAD_V1, ISO_LEAD_V6, LOW_CHEST_UV, "low-chest-voltage",
                  _("Low voltage in the chest leads"));
}

IsoReport *iso_propose_findings(const IsoRecord *record, const IsoPassage *passage,
                                const IsoStrip *strip)
{
    Case c = {strip->span, passage, strip->typical, strip->reviewed->bounds_ms,
              .report = iso_report_new()};
    if (!strip->typical) {
        propose(&c, "unreadable", _("No readable beats"), _("Seconds searched: %.0f"),
                iso_time_to_s(strip->span.end_us - strip->span.start_us));
        return c.report;
    }
    for (int measure = 0; measure < ISO_MEASURE_COUNT; measure++)
        c.values[measure] = round(strip->reviewed->values[measure]) + 0.0; /* no "-0" */
    const IsoPatient *patient = iso_record_get_patient(record);
    double age_years = iso_patient_age_years(patient);
    gboolean child = age_years < ADULT_YEARS;

    gboolean axes_count = !check_arm_electrodes(&c);
    gboolean paced = check_pacing(&c);
    gboolean irregular = !paced && describe_rhythm(&c, axes_count);
    if (!paced)
        count_beats(&c, ISO_BEAT_UNKNOWN, "unclassified-beats", _("Paced or unclassified beats"));
    if (!child)
        check_rate(&c);
    check_pause(&c);
    count_beats(&c, ISO_BEAT_VENTRICULAR, "ventricular-ectopy", _("Ventricular ectopic beats"));
    if (!irregular)
        count_beats(&c, ISO_BEAT_SUPRAVENTRICULAR, "supraventricular-ectopy",
                    _("Supraventricular ectopic beats"));
    if (child)
        propose(&c, "child", _("Child: rate, intervals, axis and voltage are not judged"),
                _("Age in years: %.0f, under %d"), floor(age_years), ADULT_YEARS);
    else
        apply_adult_limits(&c, patient, axes_count);
    check_quality(&c);
    check_coverage(&c);
    return c.report;
}
