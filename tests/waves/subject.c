#include "subject.h"

#include "support/support.h"

IsoSynthOptions subject_options(void)
{
    IsoSynthOptions options = iso_synth_default_options();
    options.heart_rate_bpm = 60;
    options.qt_ms = 400;
    return options;
}

Subject *subject_new(const IsoSynthOptions *options)
{
    g_autoptr(IsoRecord) source = iso_synth_record(options, NULL);
    g_autoptr(GArray) truth = iso_synth_list_beats(options, NULL);
    g_assert_nonnull(source);

    Subject *subject = g_new0(Subject, 1);
    subject->rate_hz = options->rate_hz;
    subject->lead_count = (int)iso_record_count_stored_channels(source);
    for (int lead = 0; lead < subject->lead_count; lead++) {
        const IsoChannel *channel = iso_record_get_channel(source, lead);
        subject->length = (int)channel->length;
        subject->names[lead] = iso_lead_name(channel->lead);
        subject->values_mv[lead] = g_new(float, subject->length);
        g_assert_true(
            iso_channel_read_values(channel, 0, subject->length, subject->values_mv[lead], NULL));
    }
    subject->rhythm = (IsoRhythm){iso_beats_new(), g_array_new(FALSE, FALSE, sizeof(IsoSpan))};
    for (guint i = 0; i < truth->len; i++) {
        IsoSynthBeat beat = g_array_index(truth, IsoSynthBeat, i);
        g_array_append_vals(subject->rhythm.beats, &(IsoBeat){beat.time_us, 0, beat.label}, 1);
    }
    return subject;
}

void subject_free(Subject *subject)
{
    for (int lead = 0; lead < SUBJECT_MOST_LEADS; lead++)
        g_free(subject->values_mv[lead]);
    iso_rhythm_clear(&subject->rhythm);
    g_clear_pointer(&subject->record, iso_record_unref);
    g_free(subject);
}

static void add_channel(Subject *subject, int lead)
{
    g_autofree gint32 *samples = g_new(gint32, subject->length);
    for (int n = 0; n < subject->length; n++) {
        float value = subject->values_mv[lead][n];
        samples[n] = isnan(value) ? ISO_SAMPLE_INVALID : (gint32)lroundf(1000 * value);
    }
    IsoChannel *channel = iso_test_add_channel(subject->record, subject->names[lead],
                                               subject->rate_hz, 1, samples, subject->length);
    if (subject->uncalibrated[lead])
        iso_channel_set_scale(channel, 1, 0, "");
    if (subject->gap.end_us > 0) {
        gint64 resumed = iso_channel_sample_at(channel, subject->gap.end_us);
        iso_channel_add_run(channel, 0, iso_channel_sample_at(channel, subject->gap.start_us), 0);
        iso_channel_add_run(channel, resumed, subject->length - resumed, subject->gap.end_us);
    }
}

const IsoRecord *subject_get_record(Subject *subject)
{
    if (subject->record)
        return subject->record;
    subject->record = iso_record_new("test");
    for (int lead = 0; lead < subject->lead_count; lead++)
        add_channel(subject, lead);
    if (subject->age)
        iso_record_store_field(subject->record, ISO_FIELD_AGE, subject->age);
    if (subject->sex)
        iso_record_store_field(subject->record, ISO_FIELD_SEX, subject->sex);
    iso_test_finish(subject->record);
    return subject->record;
}

IsoStrip *subject_measure(Subject *subject)
{
    const IsoRecord *record = subject_get_record(subject);
    g_autoptr(GError) error = NULL;
    IsoStrip *strip =
        iso_strip_measure(record, &subject->rhythm, iso_strip_span_at(record, 0), NULL, &error);
    g_assert_no_error(error);
    return strip;
}

int subject_sample_at(const Subject *subject, guint beat, double after_ms)
{
    double time_s = iso_time_to_s(g_array_index(subject->rhythm.beats, IsoBeat, beat).time_us);
    return (int)lround((time_s + after_ms / 1000) * subject->rate_hz);
}

void subject_fill(Subject *subject, int lead, int from, int to, float value_mv)
{
    for (int n = MAX(from, 0); n < MIN(to, subject->length); n++)
        subject->values_mv[lead][n] = value_mv;
}

void subject_draw_lead(Subject *subject, int lead, const Outline outline)
{
    for (int n = 0; n < subject->length; n++)
        subject->values_mv[lead][n] = 0;
    for (guint beat = 0; beat < subject->rhythm.beats->len; beat++) {
        for (int i = 0; outline[i][0] < 350; i++) {
            int from = subject_sample_at(subject, beat, outline[i][0]);
            int to = subject_sample_at(subject, beat, outline[i + 1][0]);
            for (int n = from; n < to; n++) {
                double rise = (outline[i + 1][1] - outline[i][1]) * (n - from) / (to - from);
                subject_fill(subject, lead, n, n + 1, (outline[i][1] + rise) / 1000);
            }
        }
    }
    /* An offset and breathing, which must not reach any amplitude. */
    for (int n = 0; n < subject->length; n++)
        subject->values_mv[lead][n] += 3 + 0.1 * sin(2 * G_PI * 0.15 * n / subject->rate_hz);
}

const double *values_of_lead(const IsoMeasurements *measurements, const char *name)
{
    for (guint i = 0; i < measurements->leads->len; i++) {
        const IsoLeadMeasurements *lead =
            &g_array_index(measurements->leads, IsoLeadMeasurements, i);
        if (g_str_equal(lead->name, name))
            return lead->values;
    }
    g_assert_not_reached();
}

void assert_findings(const IsoStrip *strip, const char *codes)
{
    g_autoptr(GString) found = g_string_new(NULL);
    for (guint i = 0; i < strip->findings->statements->len; i++) {
        const IsoStatement *finding = &g_array_index(strip->findings->statements, IsoStatement, i);
        g_string_append_printf(found, "%s%s", i > 0 ? " " : "", finding->code);
        g_assert_nonnull(strpbrk(finding->evidence, "0123456789"));
    }
    g_assert_cmpstr(found->str, ==, codes);
}
