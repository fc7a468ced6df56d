#include "analysis/beats/stream.h"
#include "beats/drawing.h"

static void push(IsoBeatStream *stream, const Drawing *drawing, gint64 first, gint64 end,
                 GArray *beats)
{
    g_autofree gint32 *frames = g_new(gint32, (end - first) * DRAWING_LEADS);
    for (gint64 i = first; i < end; i++)
        for (int lead = 0; lead < DRAWING_LEADS; lead++)
            frames[(i - first) * DRAWING_LEADS + lead] = drawing_sample(drawing, lead, i);
    iso_beat_stream_push(stream, frames, end - first, beats);
}

static GArray *stream_in_blocks(const Drawing *drawing, IsoDetector detector, gint64 block)
{
    g_autoptr(IsoBeatStream) stream =
        iso_beat_stream_new(ISO_DETECTOR_MULTILEAD, drawing->rate_hz, DRAWING_LEADS);
    iso_beat_stream_set_detector(stream, detector);
    GArray *beats = iso_beats_new();
    for (gint64 first = 0; first < drawing->length; first += block)
        push(stream, drawing, first, MIN(drawing->length, first + block), beats);
    iso_beat_stream_finish(stream, beats);
    return beats;
}

static Drawing *draw_ectopy(void)
{
    Drawing *drawing = drawing_new(360, 40);
    drawing_add_run(drawing, FORM_NORMAL, 0.4, 12.5, 0.8);
    drawing_add(drawing, FORM_ATRIAL, 12.9);
    drawing_add_run(drawing, FORM_NORMAL, 13.8, 25.1, 0.8);
    drawing_add_run(drawing, FORM_VENTRICULAR, 25.5, 28, 0.4);
    drawing_add_run(drawing, FORM_NORMAL, 29.5, 40, 0.8);
    return drawing;
}

static void test_beats_and_classes(void)
{
    g_autoptr(Drawing) drawing = draw_ectopy();
    g_autofree char *truth = labels_of(drawing->beats);
    for (IsoDetector detector = 0; detector < ISO_DETECTOR_COUNT; detector++) {
        g_autoptr(GArray) beats = stream_in_blocks(drawing, detector, 36);
        assert_same_beats(drawing->beats, beats);
        g_autofree char *found = labels_of(beats);
        g_assert_cmpstr(found, ==, truth);
    }
}

static void test_block_size_changes_nothing(void)
{
    g_autoptr(Drawing) drawing = draw_ectopy();
    g_autoptr(GArray) single = stream_in_blocks(drawing, ISO_DETECTOR_MULTILEAD, 1);
    g_autoptr(GArray) whole = stream_in_blocks(drawing, ISO_DETECTOR_MULTILEAD, drawing->length);
    g_assert_cmpuint(single->len, ==, whole->len);
    for (guint i = 0; i < single->len; i++)
        g_assert_cmpint(g_array_index(single, IsoBeat, i).time_us, ==,
                        g_array_index(whole, IsoBeat, i).time_us);
}

static void test_delay(void)
{
    g_autoptr(Drawing) drawing = draw_ectopy();
    g_autoptr(IsoBeatStream) stream =
        iso_beat_stream_new(ISO_DETECTOR_MULTILEAD, 360, DRAWING_LEADS);
    g_autoptr(GArray) beats = iso_beats_new();
    for (gint64 i = 0; i < drawing->length; i++) {
        push(stream, drawing, i, i + 1, beats);
        double now_s = (double)i / 360;
        if (now_s > 2)
            g_assert_cmpuint(beats->len, >=,
                             iso_beats_lower_bound(drawing->beats, iso_time_from_s(now_s - 0.45)));
    }
}

static void test_gap(void)
{
    const gint64 gaps_s[] = {3, 86400};
    for (gsize k = 0; k < G_N_ELEMENTS(gaps_s); k++) {
        g_autoptr(Drawing) drawing = drawing_new(250, 10);
        drawing_add_run(drawing, FORM_NORMAL, 0.5, 10, 1);
        g_autoptr(IsoBeatStream) stream =
            iso_beat_stream_new(ISO_DETECTOR_MULTILEAD, 250, DRAWING_LEADS);
        g_autoptr(GArray) beats = iso_beats_new();
        push(stream, drawing, 0, drawing->length, beats);
        iso_beat_stream_skip(stream, gaps_s[k] * 250, beats);
        assert_same_beats(drawing->beats, beats);
        g_assert_true(iso_beat_stream_get_state(stream).lost);

        g_array_set_size(beats, 0);
        push(stream, drawing, 0, drawing->length, beats);
        IsoTime resumed_us = (10 + gaps_s[k]) * ISO_SECOND;
        for (guint i = 0; i < beats->len; i++)
            g_array_index(beats, IsoBeat, i).time_us -= resumed_us;
        assert_same_beats(drawing->beats, beats);
        IsoBeatStreamState state = iso_beat_stream_get_state(stream);
        g_assert_false(state.lost);
        g_assert_cmpint(ABS(state.unreadable_until_us - resumed_us), <, ISO_SECOND);
    }
}

static void test_asystole_is_not_a_lost_lead(void)
{
    for (int stuck = 0; stuck <= 1; stuck++) {
        g_autoptr(Drawing) drawing = drawing_new(250, 50);
        drawing_add_run(drawing, FORM_NORMAL, 0.4, 20, 0.8);
        drawing_add_run(drawing, FORM_LONE_P, 20.4, 50, 0.8);
        if (stuck)
            drawing_overwrite(drawing, -1, 20.1, 50, 0, 0);
        g_autoptr(IsoBeatStream) stream =
            iso_beat_stream_new(ISO_DETECTOR_MULTILEAD, 250, DRAWING_LEADS);
        g_autoptr(GArray) beats = iso_beats_new();
        push(stream, drawing, 0, drawing->length, beats);
        assert_same_beats(drawing->beats, beats);
        IsoBeatStreamState state = iso_beat_stream_get_state(stream);
        g_assert_cmpint(state.settled_us, >, 49500 * ISO_MILLISECOND);
        g_assert_cmpint(state.lost, ==, stuck);
        g_assert_cmpint(state.unreadable_until_us > 20 * ISO_SECOND, ==, stuck);
    }
}

static void test_short_hold_is_no_pause(void)
{
    g_autoptr(Drawing) drawing = drawing_new(250, 22.5);
    drawing_add_run(drawing, FORM_NORMAL, 0.4, 22.5, 0.8);
    drawing_overwrite(drawing, -1, 20.1, 21.7, 0, 0);
    g_autoptr(IsoBeatStream) stream =
        iso_beat_stream_new(ISO_DETECTOR_MULTILEAD, 250, DRAWING_LEADS);
    g_autoptr(GArray) beats = iso_beats_new();
    push(stream, drawing, 0, drawing->length, beats);
    IsoTime until_us = iso_beat_stream_get_state(stream).unreadable_until_us;
    g_assert_cmpfloat_with_epsilon(iso_time_to_s(until_us), 21.7, 0.1);
}

static void test_tachycardia_of_an_infant(void)
{
    g_autoptr(Drawing) drawing = drawing_new(500, 12);
    drawing_add_run(drawing, FORM_INFANT, 0.15, 11.9, 0.24);
    drawing_overwrite(drawing, 1, 0, 12, NAN, 0);
    g_autoptr(GArray) beats = stream_in_blocks(drawing, ISO_DETECTOR_MULTILEAD, 50);
    assert_same_beats(drawing->beats, beats);
    g_autofree char *labels = labels_of(beats);
    g_assert_null(strchr(labels, ISO_BEAT_VENTRICULAR));
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/stream/beats-and-classes", test_beats_and_classes);
    g_test_add_func("/stream/block-size-changes-nothing", test_block_size_changes_nothing);
    g_test_add_func("/stream/delay", test_delay);
    g_test_add_func("/stream/gap", test_gap);
    g_test_add_func("/stream/asystole-is-not-a-lost-lead", test_asystole_is_not_a_lost_lead);
    g_test_add_func("/stream/short-hold-is-no-pause", test_short_hold_is_no_pause);
    g_test_add_func("/stream/tachycardia-of-an-infant", test_tachycardia_of_an_infant);
    return g_test_run();
}
