#include "base/error.h"
#include "formats/scp/lossy.h"
#include "formats/scp/series.h"
#include "scp/exchange.h"
#include "support/support.h"

#define EXACT_UV 1e-6

static const char *const lead_names[] = {"V1", "MLII", "V5", "V3R", "Chest strap"};

static IsoRecord *make_record(double rate_hz, gint64 length, guint leads)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(length);
    IsoRecord *record = iso_record_new("test");
    for (guint i = 0; i < leads; i++) {
        g_autofree gint32 *samples = make_beats(random, rate_hz, length, 200 + 90 * i);
        iso_test_add_channel(record, lead_names[i], rate_hz, 5, samples, length);
    }
    return record;
}

static gint32 *make_random_samples(GRand *random, gint64 length, int limit)
{
    gint32 *samples = g_new(gint32, length);
    int stride = 1 << g_rand_int_range(random, 0, 15);
    gboolean has_holes = g_rand_int_range(random, 0, 4) == 0;
    gint32 value = 0;
    for (gint64 i = 0; i < length; i++) {
        value += g_rand_int_range(random, -stride, stride + 1);
        value = CLAMP(value, -limit, limit);
        samples[i] = has_holes && g_rand_int_range(random, 0, 20) == 0 ? ISO_SAMPLE_INVALID : value;
    }
    return samples;
}

static void test_random_records(void)
{
    static const double rates_hz[] = {128, 250, 257, 360, 500, 1000.0 / 3, 599.88, 8000};
    static const double steps_uv[] = {5, 2.5, 4.8828125, 1000.0 / 1716, -3.05, 1};
    for (guint32 seed = 0; seed < 150; seed++) {
        g_autoptr(GRand) random = g_rand_new_with_seed(seed);
        double rate_hz = rates_hz[seed % G_N_ELEMENTS(rates_hz)];
        gint64 length = g_rand_int_range(random, 1, seed % 3 ? 2000 : 6);
        gboolean one_scale = g_rand_boolean(random);
        g_autoptr(IsoRecord) record = iso_record_new("test");
        for (int i = g_rand_int_range(random, 0, G_N_ELEMENTS(lead_names)); i >= 0; i--) {
            g_autofree gint32 *samples =
                make_random_samples(random, length, one_scale ? 32767 : 1500);
            IsoChannel *channel =
                iso_test_add_channel(record, lead_names[i], rate_hz, 5, samples, length);
            if (!one_scale)
                iso_channel_set_scale(channel,
                                      steps_uv[g_rand_int_range(random, 0, G_N_ELEMENTS(steps_uv))],
                                      g_rand_int_range(random, -200000, 200000) / 2.0, "uV");
        }
        iso_test_finish(record);

        IsoWriteOptions options = {.compression = ISO_COMPRESSION_NONE + seed % 5 % 3};
        g_auto(IsoWriteOutcome) outcome;
        g_autoptr(IsoRecord) copy = exchange(record, "random.scp", &options, &outcome);
        g_assert_cmpuint(copy->channels->len, ==, record->channels->len);
        for (guint i = 0; i < copy->channels->len; i++) {
            const IsoChannel *channel = iso_record_get_channel(copy, i);
            g_assert_cmpstr(channel->name, ==, iso_record_get_channel(record, i)->name);
            g_assert_cmpfloat(channel->rate_hz, ==, rate_hz);
            g_assert_cmpint(channel->length, ==, length);
        }
        g_assert_cmpfloat(largest_difference_uv(record, copy, 0), <, EXACT_UV);
        g_assert_cmpfloat(outcome.largest_error_uv, ==, 0);
        g_assert_false(copy->lossy);
    }
}

static void test_more_than_16_bits(void)
{
    const gint32 samples[] = {-4000000, 17, 3999999, -333};
    g_autoptr(IsoRecord) record = iso_record_new("test");
    iso_test_add_channel(record, "II", 500, 0.03125, samples, G_N_ELEMENTS(samples));
    iso_test_finish(record);
    g_auto(IsoWriteOutcome) outcome;
    g_autoptr(IsoRecord) copy = exchange(record, "wide.scp", NULL, &outcome);
    g_assert_cmpfloat_with_epsilon(largest_difference_uv(record, copy, 0), outcome.largest_error_uv,
                                   EXACT_UV);
    g_assert_cmpfloat(outcome.largest_error_uv, >, 0.1);
    g_assert_cmpfloat(outcome.largest_error_uv, <, 2);
    g_assert_true(iso_test_any_contains(outcome.notes, "rounded"));
}

static void test_other_channels(void)
{
    const gint32 samples[] = {1, 2, 3, 4};
    g_autoptr(IsoRecord) record = iso_record_new("test");
    iso_test_add_channel(record, "EEG Fpz", 500, 1, samples, 4);
    iso_test_add_channel(record, "II", 500, 1, samples, 4);
    iso_test_add_channel(record, "V2", 250, 1, samples, 2);
    iso_channel_set_scale(iso_test_add_channel(record, "V3", 500, 1, samples, 4), 1, 0, "");
    iso_test_finish(record);
    g_auto(IsoWriteOutcome) outcome;
    g_autoptr(IsoRecord) copy = exchange(record, "some.scp", NULL, &outcome);
    g_assert_cmpuint(copy->channels->len, ==, 1);
    g_assert_true(iso_test_any_contains(outcome.notes, "“EEG Fpz” is left out: it is not an ECG"));
    g_assert_true(iso_test_any_contains(outcome.notes, "“V2” is left out: it has another"));
    g_assert_true(iso_test_any_contains(outcome.notes, "“V3” is left out: it is uncalibrated"));
}

static void test_unknown_scale_is_refused(void)
{
    g_autoptr(IsoRecord) record = make_record(500, 10, 1);
    iso_channel_set_scale(record->channels->pdata[0], 1, 0, "");
    iso_test_finish(record);
    g_autofree char *path = iso_test_path("refused.scp");
    g_autoptr(GError) error = NULL;
    g_assert_false(iso_formats_write(record, path, NULL, NULL, NULL, &error));
    g_assert_error(error, ISO_ERROR, ISO_ERROR_UNAVAILABLE);
    g_assert_false(g_file_test(path, G_FILE_TEST_EXISTS));
}

static void test_compressions_shrink(void)
{
    const gint64 length = 15000;
    g_autoptr(IsoRecord) record = make_record(500, length, 3);
    iso_test_finish(record);
    g_autoptr(GArray) beats = list_made_beats(500, length);
    gint64 previous_size = G_MAXINT64;
    for (IsoCompression compression = ISO_COMPRESSION_NONE; compression <= ISO_COMPRESSION_HIGH;
         compression++) {
        IsoWriteOptions options = {.compression = compression, .beats = beats};
        g_auto(IsoWriteOutcome) outcome;
        g_autoptr(IsoRecord) copy = exchange(record, "shrunk.scp", &options, &outcome);
        gboolean lossy = compression == ISO_COMPRESSION_HIGH;
        g_assert_cmpint(outcome.size_bytes, <, previous_size);
        g_assert_cmpint(copy->lossy, ==, lossy);
        g_assert_cmpint(iso_test_any_contains(outcome.notes, "lossy"), ==, lossy);
        g_assert_cmpint(copy->stored_median != NULL, ==, compression >= ISO_COMPRESSION_SMALLEST);
        g_assert_cmpfloat_with_epsilon(largest_difference_uv(record, copy, 0),
                                       outcome.largest_error_uv, EXACT_UV);
        g_assert_cmpfloat(outcome.rms_error_uv, <=, lossy ? ISO_SCP_LOSSY_RMS_UV + 0.01 : 0);
        previous_size = outcome.size_bytes;

        g_auto(IsoWriteOutcome) foreseen;
        iso_write_outcome_init(&foreseen);
        options.dry_run = TRUE;
        g_autofree char *path = iso_test_path("dry.scp");
        g_assert_true(iso_formats_write(record, path, &options, &foreseen, NULL, NULL));
        g_assert_cmpint(foreseen.size_bytes, ==, outcome.size_bytes);
        g_assert_cmpfloat(foreseen.rms_error_uv, ==, outcome.rms_error_uv);
        g_assert_false(g_file_test(path, G_FILE_TEST_EXISTS));
    }
}

/* Beats that are wrong, crowded or at the very ends may cost bytes but never accuracy. */
static void test_any_beats(void)
{
    for (guint32 seed = 0; seed < 24; seed++) {
        g_autoptr(GRand) random = g_rand_new_with_seed(seed);
        double rate_hz = seed % 3 ? 500 : 257;
        gint64 length = g_rand_int_range(random, 3, 3000);
        g_autoptr(IsoRecord) record = make_record(rate_hz, length, 2);
        iso_test_finish(record);
        g_autoptr(GArray) beats = iso_beats_new();
        for (gint64 at = 0; at < length; at += g_rand_int_range(random, 0, 20 + 40 * (int)seed)) {
            IsoBeat beat = {iso_time_from_s((double)at / rate_hz), 0,
                            "NNNV"[g_rand_int_range(random, 0, 4)]};
            g_array_append_val(beats, beat);
        }
        IsoWriteOptions options = {.compression =
                                       seed % 2 ? ISO_COMPRESSION_HIGH : ISO_COMPRESSION_SMALLEST,
                                   .beats = beats,
                                   .store_results = seed % 4 > 1};
        g_auto(IsoWriteOutcome) outcome;
        g_autoptr(IsoRecord) copy = exchange(record, "beats.scp", &options, &outcome);
        g_assert_cmpint(iso_record_get_channel(copy, 0)->length, ==, length);
        g_assert_cmpfloat(outcome.rms_error_uv, <=, seed % 2 ? ISO_SCP_LOSSY_RMS_UV + 0.1 : 0);
    }
}

static void test_series_with_gaps(void)
{
    const gint64 length = 700000;
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    gint32 *samples = make_beats(random, 360, length, 200);
    for (gint64 i = 0; i < length; i++) {
        if ((i >= 1000 && i < 2000) || (i >= 50000 && i < 650000))
            samples[i] = ISO_SAMPLE_INVALID;
    }
    g_autoptr(IsoRecord) record = iso_record_new("test");
    IsoChannel *channel = iso_test_add_channel(record, "II", 360, 5, samples, length);
    g_free(samples);
    iso_channel_add_run(channel, 0, 1000, 0);
    iso_channel_add_run(channel, 2000, 48000, iso_channel_time_of(channel, 2000));
    iso_channel_add_run(channel, 650000, 50000, iso_channel_time_of(channel, 650000));
    iso_test_finish(record);

    g_auto(IsoWriteOutcome) outcome;
    g_autoptr(IsoRecord) copy = exchange(record, "gaps.scp", NULL, &outcome);
    g_assert_cmpuint(outcome.paths->len, ==, 4);
    g_assert_cmpuint(copy->files->len, ==, 4);
    g_assert_true(iso_test_any_contains(outcome.notes, "no gaps"));
    g_assert_cmpmem(copy->gaps->data, copy->gaps->len * sizeof(IsoSpan), record->gaps->data,
                    2 * sizeof(IsoSpan));
    g_assert_cmpint(iso_record_get_channel(copy, 0)->length, ==, length);
    g_assert_cmpfloat(largest_difference_uv(record, copy, 0), <, EXACT_UV);
}

static void test_part_changes_while_open(void)
{
    g_autoptr(IsoRecord) record = make_record(500, 70000, 1);
    iso_test_finish(record);
    IsoWriteOptions options = {.compression = ISO_COMPRESSION_NONE};
    g_autoptr(IsoRecord) earlier = exchange(record, "twice.scp", &options, NULL);
    g_autoptr(IsoRecord) later = exchange(record, "twice.scp", &options, NULL);
    gint32 sample;
    g_autoptr(GError) error = NULL;
    g_assert_true(iso_channel_read(iso_record_get_channel(later, 0), 69000, 1, &sample, NULL));
    g_assert_false(iso_channel_read(iso_record_get_channel(earlier, 0), 69000, 1, &sample, &error));
    g_assert_error(error, ISO_ERROR, ISO_ERROR_CHANGED);
}

static void test_summary_decodes_on_demand(void)
{
    const IsoReadOptions summary_only = {.summary_only = TRUE};
    g_autoptr(IsoRecord) record = make_record(500, 70000, 2);
    iso_record_store_field(record, ISO_FIELD_LAST_NAME, "Example");
    iso_test_finish(record);
    IsoWriteOptions options = {.compression = ISO_COMPRESSION_NONE};
    g_autoptr(IsoRecord) whole = exchange(record, "summary.scp", &options, NULL);
    g_autoptr(IsoRecord) summary = iso_formats_open(whole->path, &summary_only, NULL, NULL);

    const IsoScpSignal *signal = iso_scp_series_get_first_signal(iso_scp_series_of(summary));
    g_assert_null(g_array_index(signal->leads, IsoScpLead, 0).samples);
    g_assert_cmpstr(iso_patient_get(summary->stored_patient, ISO_FIELD_LAST_NAME), ==, "Example");
    g_assert_cmpuint(summary->files->len, ==, whole->files->len);
    g_assert_cmpuint(summary->channels->len, ==, whole->channels->len);
    g_assert_cmpint(summary->duration_us, ==, whole->duration_us);
    g_assert_cmpfloat(largest_difference_uv(record, summary, 0), <, EXACT_UV);
}

static void test_range(void)
{
    g_autoptr(IsoRecord) record = make_record(360, 36000, 2);
    iso_record_store_field(record, ISO_FIELD_RECORDING_DATE, "2020-02-28");
    iso_record_store_field(record, ISO_FIELD_RECORDING_TIME, "23:59:30");
    iso_test_finish(record);
    IsoWriteOptions options = {.range = {40500 * ISO_MILLISECOND, 50500 * ISO_MILLISECOND}};
    g_autoptr(IsoRecord) copy = exchange(record, "range.scp", &options, NULL);
    g_assert_cmpint(iso_record_get_channel(copy, 0)->length, ==, 3600);
    g_assert_cmpfloat(largest_difference_uv(record, copy, 14580), <, EXACT_UV);
    g_autofree char *start = iso_patient_format_start(copy->stored_patient);
    g_assert_cmpstr(start, ==, "2020-02-29T00:00:10.5");
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/scp/random-records", test_random_records);
    g_test_add_func("/scp/more-than-16-bits", test_more_than_16_bits);
    g_test_add_func("/scp/other-channels", test_other_channels);
    g_test_add_func("/scp/unknown-scale-is-refused", test_unknown_scale_is_refused);
    g_test_add_func("/scp/compressions-shrink", test_compressions_shrink);
    g_test_add_func("/scp/any-beats", test_any_beats);
    g_test_add_func("/scp/series-with-gaps", test_series_with_gaps);
    g_test_add_func("/scp/part-changes-while-open", test_part_changes_while_open);
    g_test_add_func("/scp/summary-decodes-on-demand", test_summary_decodes_on_demand);
    g_test_add_func("/scp/range", test_range);
    return g_test_run();
}
