#include "scp/exchange.h"

#include "formats/scp/scp.h"
#include "support/support.h"

#define FIRST_BEAT_S 0.5
#define INTERVAL_S 0.8

IsoRecord *exchange(const IsoRecord *record, const char *name, const IsoWriteOptions *options,
                    IsoWriteOutcome *outcome)
{
    g_autoptr(GError) error = NULL;
    g_autofree char *path = iso_test_path(name);
    if (outcome)
        iso_write_outcome_init(outcome);
    iso_formats_write(record, path, options, outcome, NULL, &error);
    g_assert_no_error(error);

    g_autoptr(IsoInput) input = iso_input_open(path, &error);
    g_autoptr(GPtrArray) departures = g_ptr_array_new_with_free_func(g_free);
    g_assert_true(iso_scp_validate(input, departures, &error));
    g_assert_cmpstr(departures->len ? departures->pdata[0] : NULL, ==, NULL);

    IsoRecord *copy = iso_formats_open(path, NULL, NULL, &error);
    g_assert_no_error(error);
    g_assert_cmpstr(copy->warnings->len ? copy->warnings->pdata[0] : NULL, ==, NULL);
    return copy;
}

double largest_difference_uv(const IsoRecord *original, const IsoRecord *copy, gint64 first)
{
    double largest_mv = 0;
    for (guint index = 0; index < iso_record_count_stored_channels(copy); index++) {
        const IsoChannel *one = iso_record_get_channel(original, index);
        const IsoChannel *other = iso_record_get_channel(copy, index);
        g_autofree gint32 *ones = g_new(gint32, other->length);
        g_autofree gint32 *others = g_new(gint32, other->length);
        g_assert_true(iso_channel_read(one, first, other->length, ones, NULL));
        g_assert_true(iso_channel_read(other, 0, other->length, others, NULL));
        for (gint64 i = 0; i < other->length; i++) {
            g_assert_cmpint(ones[i] == ISO_SAMPLE_INVALID, ==, others[i] == ISO_SAMPLE_INVALID);
            if (ones[i] != ISO_SAMPLE_INVALID)
                largest_mv = fmax(largest_mv, fabs((ones[i] - one->zero) * one->scale -
                                                   (others[i] - other->zero) * other->scale));
        }
    }
    return largest_mv * 1000;
}

static double bump(double time_s, double centre_s, double width_s)
{
    return exp(-pow((time_s - centre_s) / width_s, 2));
}

gint32 *make_beats(GRand *random, double rate_hz, gint64 length, double height)
{
    gint32 *samples = g_new(gint32, length);
    for (gint64 i = 0; i < length; i++) {
        double time_s = remainder((double)i / rate_hz - FIRST_BEAT_S, INTERVAL_S);
        double shape = 0.1 * bump(time_s, -0.16, 0.03) + bump(time_s, 0, 0.012) -
                       0.3 * bump(time_s, 0.03, 0.01) + 0.25 * bump(time_s, 0.26, 0.05);
        samples[i] = (gint32)lround(height * shape + 10 * sin((double)i / rate_hz)) +
                     g_rand_int_range(random, -1, 2);
    }
    return samples;
}

GArray *list_made_beats(double rate_hz, gint64 length)
{
    GArray *beats = iso_beats_new();
    for (int k = 0; FIRST_BEAT_S + k * INTERVAL_S < (double)(length - 1) / rate_hz; k++) {
        IsoBeat beat = {iso_time_from_s(FIRST_BEAT_S + k * INTERVAL_S), 0, ISO_BEAT_NORMAL};
        g_array_append_val(beats, beat);
    }
    return beats;
}
