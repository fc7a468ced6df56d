/* The rhythm and the median beat as sequence sets. */
#include <glib/gi18n.h>

#include "formats/aecg/write.h"
#include "formats/text/decimal.h"
#include "formats/text/runs.h"

#define UV_PER_MV 1000.0
/* A median beat whose values share no coarser step is rounded to this. */
#define MEDIAN_STEP_UV 0.1
/* Some readers keep digits in 16 bits, and the largest of those is padding. */
#define MEDIAN_LARGEST_DIGIT 32000

enum {
    BLOCK_SAMPLES = 16384,
};

/* A sequence being written. aECG has no invalid digit, so those samples get `filler` and a list. */
typedef struct {
    GString *text;
    GString *invalid;
    gint64 count;
    gint64 invalid_from; /* -1 among valid samples */
    gint32 filler;
} Digits;

static Digits begin_digits(double zero)
{
    return (Digits){g_string_new(NULL), g_string_new(NULL), .invalid_from = -1,
                    .filler = (gint32)CLAMP(round(zero), -G_MAXINT32, G_MAXINT32)};
}

static void close_invalid(Digits *digits)
{
    if (digits->invalid_from < 0)
        return;
    g_string_append_printf(digits->invalid, "%s%" G_GINT64_FORMAT " %" G_GINT64_FORMAT,
                           digits->invalid->len ? " " : "", digits->invalid_from,
                           digits->count - digits->invalid_from);
    digits->invalid_from = -1;
}

static void append_digits(Digits *digits, const gint32 *samples, gint64 count)
{
    for (gint64 i = 0; i < count; i++, digits->count++) {
        gboolean valid = samples[i] != ISO_SAMPLE_INVALID;
        gint32 sample = valid ? samples[i] : digits->filler;
        char text[16];
        char *at = text + sizeof text;

        if (valid)
            close_invalid(digits);
        else if (digits->invalid_from < 0)
            digits->invalid_from = digits->count;
        for (gint32 rest = ABS(sample); rest != 0 || at == text + sizeof text; rest /= 10)
            *--at = (char)('0' + rest % 10);
        if (sample < 0)
            *--at = '-';
        if (digits->count > 0)
            *--at = ' ';
        g_string_append_len(digits->text, at, text + sizeof text - at);
    }
}

static void clear_digits(Digits *digits)
{
    g_string_free(digits->text, TRUE);
    g_string_free(digits->invalid, TRUE);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Digits, clear_digits)

/* The unit of `step` may be NULL. */
static void finish_sequence(const IsoAecgWriter *writer, xmlNode *sequence, Digits *digits,
                            double step, double zero, const char *unit)
{
    xmlNode *value = iso_aecg_add_value(sequence, "SLIST_PQ");

    iso_aecg_set_quantity(iso_xml_add(value, "origin"), -zero * step, unit);
    iso_aecg_set_quantity(iso_xml_add(value, "scale"), step, unit);
    xmlAddChild(iso_xml_add(value, "digits"),
                xmlNewDocText(value->doc, BAD_CAST digits->text->str));
    close_invalid(digits);
    if (digits->invalid->len == 0)
        return;
    iso_aecg_add_text_value(
        iso_aecg_add_coded(sequence, "controlVariable/controlVariable", ISO_AECG_INVALID_SAMPLES),
        digits->invalid->str);
    iso_write_outcome_note(writer->outcome, _("Other programs will show invalid samples as zero."));
}

void iso_aecg_add_lead_code(xmlNode *node, const char *name, gboolean is_ecg)
{
    static const char *const further_leads[] = {"V7",  "V8",  "V9", "V2R", "V3R", "V4R", "V5R",
                                                "V6R", "V7R", "X",  "Y",   "Z",   NULL};
    IsoLead lead = iso_lead_from_name(name);
    xmlNode *code = iso_xml_add(node, "code");

    if (lead != ISO_LEAD_NONE || (is_ecg && g_strv_contains(further_leads, name))) {
        g_autofree char *upper =
            g_ascii_strup(lead == ISO_LEAD_NONE ? name : iso_lead_name(lead), -1);
        g_autofree char *text = g_strconcat(ISO_AECG_LEAD_PREFIX, upper, NULL);
        iso_aecg_set_code(code, text);
        return;
    }
    iso_aecg_set_code(code, is_ecg ? ISO_AECG_UNNAMED_LEAD : ISO_AECG_SIGNAL);
    iso_xml_set(code, "displayName", name);
}

/* The times are relative if `start` has none. */
static xmlNode *add_set(xmlNode *series, IsoStamp start, IsoTime offset_us, double rate_hz)
{
    g_autofree char *head = start.has_time ? iso_stamp_format(start, offset_us) : NULL;
    xmlNode *set = iso_xml_add(series, "component/sequenceSet");
    xmlNode *times =
        iso_aecg_add_coded(set, "component/sequence", head ? "TIME_ABSOLUTE" : "TIME_RELATIVE");
    xmlNode *value = iso_aecg_add_value(times, head ? "GLIST_TS" : "GLIST_PQ");

    if (head)
        iso_xml_set(iso_xml_add(value, "head"), "value", head);
    else
        iso_aecg_set_quantity(iso_xml_add(value, "head"), iso_time_to_s(offset_us), "s");
    iso_aecg_set_quantity(iso_xml_add(value, "increment"), 1 / rate_hz, "s");
    return set;
}

typedef struct {
    const IsoJob *job;
    double samples; /* of all channels */
    double samples_done;
    gint64 bytes;
} Progress;

static gboolean write_run(const IsoAecgWriter *writer, xmlNode *set,
                          const IsoExcerptChannel *source, const IsoRun *run, Progress *progress,
                          GError **error)
{
    const IsoChannel *channel = source->channel;
    g_autofree gint32 *samples = g_new(gint32, BLOCK_SAMPLES);
    g_auto(Digits) digits = begin_digits(channel->zero);

    for (gint64 done = 0; done < run->count; done += BLOCK_SAMPLES) {
        gint64 count = MIN(BLOCK_SAMPLES, run->count - done);
        if (!iso_channel_read(channel, run->first + done, count, samples, error) ||
            !iso_job_step(progress->job, progress->samples_done / progress->samples, error))
            return FALSE;
        append_digits(&digits, samples, count);
        progress->samples_done += (double)count;
        if (progress->bytes + (gint64)digits.text->len > ISO_XML_MAX_BYTES)
            return iso_aecg_fail_too_long(error);
    }
    progress->bytes += (gint64)digits.text->len;

    xmlNode *sequence = iso_xml_add(set, "component/sequence");
    g_autofree char *unit = iso_excerpt_copy_text(writer->excerpt, channel->unit);
    iso_aecg_add_lead_code(sequence, source->name, channel->kind == ISO_SIGNAL_ECG);
    if (iso_channel_is_voltage(channel))
        finish_sequence(writer, sequence, &digits, channel->scale * UV_PER_MV, channel->zero, "uV");
    else
        finish_sequence(writer, sequence, &digits, channel->scale, channel->zero,
                        *unit ? g_strdelimit(unit, " \t\r\n", '_') : NULL);
    if (!channel->calibrated)
        iso_write_outcome_note(writer->outcome, _("Uncalibrated channels are written without a "
                                                  "unit. Other programs may assume one."));
    return TRUE;
}

static double count_samples(const IsoExcerpt *excerpt)
{
    double samples = 0;

    for (guint i = 0; i < excerpt->channels->len; i++) {
        g_autoptr(GArray) runs = iso_excerpt_list_runs(excerpt, i);
        for (guint r = 0; r < runs->len; r++)
            samples += (double)g_array_index(runs, IsoRun, r).count;
    }
    return samples;
}

gboolean iso_aecg_write_rhythm(const IsoAecgWriter *writer, const IsoJob *job, GError **error)
{
    const IsoExcerpt *excerpt = writer->excerpt;
    Progress progress = {job, count_samples(excerpt)};

    /* A sample takes at least a digit and a blank. */
    if (2 * progress.samples > (double)ISO_XML_MAX_BYTES)
        return iso_aecg_fail_too_long(error);
    /* The schema requires a set even of a record that has only annotations. */
    if (excerpt->channels->len == 0)
        add_set(writer->series, writer->start, 0, 1);

    for (guint first = 0, end; first < excerpt->channels->len; first = end) {
        g_autoptr(GArray) runs = iso_excerpt_list_runs(excerpt, first);
        double rate_hz = iso_excerpt_get_channel(excerpt, first)->channel->rate_hz;

        end = first + iso_excerpt_count_alike(excerpt, first);
        if (first > 0 || runs->len > 1)
            iso_write_outcome_note(writer->outcome,
                                   _("Gaps and different rates need several sequence sets. Some "
                                     "programs read only the first."));
        for (guint r = 0; r < runs->len; r++) {
            const IsoRun *run = &g_array_index(runs, IsoRun, r);
            xmlNode *set = add_set(writer->series, writer->start, run->start_us, rate_hz);
            for (guint i = first; i < end; i++) {
                if (!write_run(writer, set, iso_excerpt_get_channel(excerpt, i), run, &progress,
                               error))
                    return FALSE;
            }
        }
    }
    return TRUE;
}

static gint32 *quantise_median(const float *values_mv, int length, double *step_uv)
{
    /* Floats hold microvolts to two decimals. */
    const int decimals = 2;
    g_autofree double *values_uv = g_new(double, length + 1);
    double largest_uv = 0;

    for (int i = 0; i < length; i++) {
        values_uv[i] = isfinite(values_mv[i]) ? round(values_mv[i] * UV_PER_MV * 100) / 100 : NAN;
        largest_uv = fmax(largest_uv, fabs(values_uv[i]));
    }

    gint32 *samples = iso_quantise(values_uv, length, decimals, step_uv, NULL);
    if (largest_uv / *step_uv <= MEDIAN_LARGEST_DIGIT)
        return samples;
    *step_uv = MEDIAN_STEP_UV * ceil(largest_uv / MEDIAN_STEP_UV / MEDIAN_LARGEST_DIGIT);
    for (int i = 0; i < length; i++) {
        if (samples[i] != ISO_SAMPLE_INVALID)
            samples[i] = (gint32)lround(values_uv[i] / *step_uv);
    }
    return samples;
}

static void add_count(xmlNode *series, const char *code, double count)
{
    xmlNode *variable = iso_aecg_add_coded(series, "controlVariable/controlVariable", code);
    iso_aecg_set_quantity(iso_aecg_add_value(variable, "INT"), count, NULL);
}

xmlNode *iso_aecg_write_median(const IsoAecgWriter *writer, const IsoMedianBeat *median)
{
    xmlNode *series =
        iso_aecg_add_coded(writer->series, "derivation/derivedSeries", "REPRESENTATIVE_BEAT");
    xmlNode *set = add_set(series, (IsoStamp){0}, 0, median->rate_hz);

    iso_aecg_add_effective_time(writer, series);
    add_count(series, ISO_AECG_FIDUCIAL, median->fiducial);
    add_count(series, ISO_AECG_BEATS_USED, median->beats_used);
    for (guint i = 0; i < median->leads->len; i++) {
        const IsoMedianLead *lead = &g_array_index(median->leads, IsoMedianLead, i);
        g_autofree char *name = iso_excerpt_copy_text(writer->excerpt, lead->name);
        xmlNode *sequence = iso_xml_add(set, "component/sequence");
        g_auto(Digits) digits = begin_digits(0);
        double step_uv;
        g_autofree gint32 *samples = quantise_median(lead->values_mv, median->length, &step_uv);

        append_digits(&digits, samples, median->length);
        iso_aecg_add_lead_code(sequence, name, TRUE);
        finish_sequence(writer, sequence, &digits, step_uv, 0, "uV");
    }
    return series;
}
