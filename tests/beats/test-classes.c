#include "analysis/beats/templates.h"
#include "analysis/synth/synth.h"
#include "beats/drawing.h"

static void assert_classes(const Drawing *drawing)
{
    g_auto(IsoRhythm) rhythm = drawing_detect(drawing);
    assert_same_beats(drawing->beats, rhythm.beats);
    g_autofree char *found = labels_of(rhythm.beats);
    g_autofree char *truth = labels_of(drawing->beats);
    g_assert_cmpstr(found, ==, truth);
}

static void test_regular_strips(void)
{
    const Form forms[] = {FORM_NORMAL, FORM_TALL_T, FORM_BRANCH_BLOCK, FORM_PACED,
                          FORM_ATRIALLY_PACED};
    const double intervals_s[] = {0.55, 0.85, 1.5};
    for (gsize i = 0; i < G_N_ELEMENTS(forms); i++) {
        for (gsize k = 0; k < G_N_ELEMENTS(intervals_s); k++) {
            g_autoptr(Drawing) drawing = drawing_new(500, 10);
            drawing_add_run(drawing, forms[i], 0.4, 9.9, intervals_s[k]);
            assert_classes(drawing);
        }
    }
}

static void test_one_early_beat(void)
{
    for (Form usual = FORM_NORMAL; usual <= FORM_BRANCH_BLOCK; usual++) {
        g_autoptr(Drawing) drawing = drawing_new(500, 10);
        drawing_add_run(drawing, usual, 0.4, 4.1, 0.9);
        drawing_add(drawing, FORM_VENTRICULAR, 4.55);
        drawing_add_run(drawing, usual, 5.8, 9.9, 0.9);
        assert_classes(drawing);
    }
    g_autoptr(Drawing) drawing = drawing_new(500, 10);
    drawing_add_run(drawing, FORM_NORMAL, 0.4, 4.1, 0.9);
    drawing_add(drawing, FORM_ATRIAL, 4.6);
    drawing_add_run(drawing, FORM_NORMAL, 5.6, 9.9, 0.9);
    assert_classes(drawing);
}

static void test_bigeminy(void)
{
    for (Form early = FORM_ATRIAL; early <= FORM_VENTRICULAR; early++) {
        for (int seconds = 10; seconds <= 100; seconds *= 10) {
            g_autoptr(Drawing) drawing = drawing_new(360, seconds);
            drawing_add_run(drawing, FORM_NORMAL, 0.5, seconds - 0.1, 1.6);
            drawing_add_run(drawing, early, 1.02, seconds - 0.1, 1.6);
            assert_classes(drawing);
        }
    }
}

static void test_runs(void)
{
    for (Form early = FORM_ATRIAL; early <= FORM_VENTRICULAR; early++) {
        g_autoptr(Drawing) drawing = drawing_new(360, 60);
        drawing_add_run(drawing, FORM_NORMAL, 0.6, 24.7, 0.8);
        drawing_add_run(drawing, early, 25.05, 35, 0.36);
        drawing_add_run(drawing, FORM_NORMAL, 36, 59.9, 0.8);
        assert_classes(drawing);
    }
}

static void test_sustained_ventricular_tachycardia(void)
{
    for (int seconds = 10; seconds <= 100; seconds *= 10) {
        g_autoptr(Drawing) drawing = drawing_new(500, seconds);
        drawing_add_run(drawing, FORM_VENTRICULAR, 0.2, seconds - 0.1, 0.33);
        assert_classes(drawing);
        g_autoptr(Drawing) faster = drawing_new(500, seconds);
        drawing_add_run(faster, FORM_VENTRICULAR, 0.2, seconds - 0.1, 0.28);
        assert_classes(faster);
    }
}

static void test_tachycardia_of_an_infant(void)
{
    for (int bpm = 190; bpm <= 280; bpm += 30) {
        for (int leads = 1; leads <= DRAWING_LEADS; leads++) {
            g_autoptr(Drawing) drawing = drawing_new(500, 10);
            drawing_add_run(drawing, FORM_INFANT, 0.15, 9.9, 60.0 / bpm);
            if (leads == 1)
                drawing_overwrite(drawing, 1, 0, 10, NAN, 0);
            assert_classes(drawing);
        }
    }
}

static void test_flutter_is_not_noise(void)
{
    g_autoptr(Drawing) drawing = drawing_new(250, 60);
    drawing_add_run(drawing, FORM_NORMAL, 0.4, 20, 0.8);
    drawing_add_run(drawing, FORM_NORMAL, 41, 60, 0.8);
    for (int i = 0; i < 20 * 250; i++)
        for (int lead = 0; lead < DRAWING_LEADS; lead++)
            drawing->mv[lead][20 * 250 + i] +=
                0.9 * sin(2 * G_PI * 4 * i / 250) + 0.2 * sin(2 * G_PI * 8 * i / 250 + lead);
    g_auto(IsoRhythm) rhythm = drawing_detect(drawing);
    g_assert_cmpfloat(covered_s(rhythm.unreadable, 20, 40), <, 2);
    int ventricular = 0;
    for (guint i = 0; i < rhythm.beats->len; i++)
        ventricular += g_array_index(rhythm.beats, IsoBeat, i).label == ISO_BEAT_VENTRICULAR;
    g_assert_cmpint(ventricular, >, 70);
    g_assert_cmpint(ventricular, <, 84);
}

static void test_block_that_comes_and_goes(void)
{
    g_autoptr(Drawing) drawing = drawing_new(360, 120);
    drawing_add_run(drawing, FORM_NORMAL, 0.4, 40, 0.8);
    drawing_add_run(drawing, FORM_BRANCH_BLOCK, 40.4, 64, 0.8);
    drawing_add_run(drawing, FORM_NORMAL, 64.4, 119.9, 0.8);
    assert_classes(drawing);
}

static void test_demand_pacing(void)
{
    g_autoptr(Drawing) drawing = drawing_new(1000, 60);
    drawing_add_run(drawing, FORM_NORMAL, 0.4, 20, 0.8);
    drawing_add_run(drawing, FORM_PACED, 20.6, 40, 1);
    drawing_add_run(drawing, FORM_NORMAL, 40.5, 59.9, 0.85);
    assert_classes(drawing);
}

/* Returns the share of beats with the right class. */
static double classify_synthetic(const IsoSynthOptions *options)
{
    g_autoptr(IsoRecord) record = iso_synth_record(options, NULL);
    g_autoptr(GArray) truth = iso_synth_list_beats(options, NULL);
    g_auto(IsoRhythm) rhythm = detect_or_fail(record, ISO_DETECTOR_MULTILEAD);
    guint right = 0;
    for (guint i = 0; i < truth->len; i++) {
        const IsoSynthBeat *beat = &g_array_index(truth, IsoSynthBeat, i);
        int found = iso_beats_find_nearest(rhythm.beats, beat->time_us, ISO_BEAT_SAME_US);
        right += found >= 0 && g_array_index(rhythm.beats, IsoBeat, found).label == beat->label;
    }
    return (double)right / MAX(truth->len, rhythm.beats->len);
}

static void test_synthetic_records(void)
{
    const int lead_counts[] = {1, 3, 12};
    for (gsize i = 0; i < G_N_ELEMENTS(lead_counts); i++) {
        IsoSynthOptions options = iso_synth_default_options();
        options.leads = lead_counts[i];
        options.seconds = 200;
        options.ventricular_share = 0.1;
        options.supraventricular_share = 0.1;
        g_assert_cmpfloat(classify_synthetic(&options), >, 0.97);
        options.af_seconds = options.seconds;
        g_assert_cmpfloat(classify_synthetic(&options), >, 0.97);
    }
}

static void test_templates_follow_shape(void)
{
    g_autoptr(Drawing) drawing = drawing_new(250, 1000);
    drawing_add_run(drawing, FORM_NORMAL, 0.5, 700, 1.2);
    drawing_add_run(drawing, FORM_VENTRICULAR, 1.05, 690, 12);
    drawing_add_run(drawing, FORM_BRANCH_BLOCK, 701.3, 999.5, 1.2);
    g_auto(IsoRhythm) rhythm = drawing_detect(drawing);
    assert_same_beats(drawing->beats, rhythm.beats);
    for (guint i = 0; i < rhythm.beats->len; i++) {
        const IsoBeat *truth = &g_array_index(drawing->beats, IsoBeat, i);
        int wanted = truth->label == 'V' ? 2 : truth->time_us > 701 * ISO_SECOND ? 1 : 0;
        g_assert_cmpint(g_array_index(rhythm.beats, IsoBeat, i).template_id, ==, wanted);
    }
}

static void test_templates_stay_few(void)
{
    g_autoptr(IsoTemplates) templates = iso_templates_new();
    g_autoptr(GArray) beats = iso_beats_new();
    for (int i = 0; i < 1000; i++) {
        g_autofree IsoMeanShape *group = iso_mean_shape_new(1);
        group->count = 50;
        group->weights[0] = 1;
        for (int tick = 0; tick < ISO_SHAPE_STRIDE; tick++)
            group->values[tick] = (float)g_test_rand_double_range(-1, 1);
        float lag;
        IsoBeat beat = {.label = ISO_BEAT_LETTERS[i < 990 ? i % 2 : i % 5]};
        beat.template_id = iso_templates_add(templates, group, (float[]){1}, beat.label, &lag);
        g_array_append_val(beats, beat);
    }
    iso_templates_finish(templates, beats);

    char labels[ISO_MAX_TEMPLATES] = {0};
    for (guint i = 0; i < beats->len; i++) {
        const IsoBeat *beat = &g_array_index(beats, IsoBeat, i);
        g_assert_cmpint(beat->template_id, <, ISO_MAX_TEMPLATES);
        g_assert_true(!labels[beat->template_id] || labels[beat->template_id] == beat->label);
        labels[beat->template_id] = beat->label;
    }
    g_assert_null(memchr(labels, 0, sizeof labels));
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/classes/regular-strips", test_regular_strips);
    g_test_add_func("/classes/one-early-beat", test_one_early_beat);
    g_test_add_func("/classes/bigeminy", test_bigeminy);
    g_test_add_func("/classes/runs", test_runs);
    g_test_add_func("/classes/sustained-ventricular-tachycardia",
                    test_sustained_ventricular_tachycardia);
    g_test_add_func("/classes/block-that-comes-and-goes", test_block_that_comes_and_goes);
    g_test_add_func("/classes/tachycardia-of-an-infant", test_tachycardia_of_an_infant);
    g_test_add_func("/classes/flutter-is-not-noise", test_flutter_is_not_noise);
    g_test_add_func("/classes/demand-pacing", test_demand_pacing);
    g_test_add_func("/classes/synthetic-records", test_synthetic_records);
    g_test_add_func("/classes/templates-follow-shape", test_templates_follow_shape);
    g_test_add_func("/classes/templates-stay-few", test_templates_stay_few);
    return g_test_run();
}
