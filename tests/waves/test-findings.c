/* Each finding appears when its criterion is met, and nothing else does. */
#include "analysis/waves/reader-bounds.h"
#include "subject.h"

/* Zeroed members keep a normal beat's values. */
typedef struct {
    const char *name;
    const char *codes;
    double bpm, pr_ms, qrs_ms, qt_ms, axis_deg;
    double af_seconds, ventricular_share, supraventricular_share;
    const char *age;
    void (*change)(Subject *subject);
} Case;

static void swap_arms(Subject *subject)
{
    for (int n = 0; n < subject->length; n++) {
        subject->values_mv[1][n] -= subject->values_mv[0][n];
        subject->values_mv[0][n] *= -1;
    }
}

static void mirror_heart(Subject *subject)
{
    swap_arms(subject);
    for (int n = 0; n < subject->length; n++)
        subject->values_mv[7][n] *= -1;
}

static void shrink(Subject *subject)
{
    for (int lead = 0; lead < subject->lead_count; lead++) {
        for (int n = 0; n < subject->length; n++)
            subject->values_mv[lead][n] *= 0.3f;
    }
}

/* The only large deflection of the chest leads is the S' of an rsr'S' in V2. */
static void shrink_all_but_s_prime(Subject *subject)
{
    static const Outline notched = {{-40, 0},  {-32, 100}, {-24, 0},    {-18, -100}, {-12, 0},
                                    {-6, 100}, {0, 0},     {20, -1500}, {44, 0},     {350, 0}};
    shrink(subject);
    subject_draw_lead(subject, 3, notched);
}

static void detach_v2(Subject *subject)
{
    subject_fill(subject, 3, 0, subject->length, 0.4f);
}

static void detach_i(Subject *subject)
{
    subject_fill(subject, 0, 0, subject->length, NAN);
}

static void disturb_v1(Subject *subject)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    for (int n = 0; n < subject->length; n++)
        subject->values_mv[2][n] += g_rand_double_range(random, -0.25, 0.25);
}

static void pace(Subject *subject)
{
    for (guint beat = 0; beat < subject->rhythm.beats->len; beat++) {
        int at = subject_sample_at(subject, beat, -50);
        for (int lead = 0; lead < subject->lead_count; lead++)
            subject_fill(subject, lead, at, at + 1, 4);
    }
}

static void remove_beats(Subject *subject, guint first, guint count)
{
    int from = subject_sample_at(subject, first, -300);
    int to = subject_sample_at(subject, first + count - 1, 500);
    for (int lead = 0; lead < subject->lead_count; lead++)
        subject_fill(subject, lead, from, to, 0);
    g_array_remove_range(subject->rhythm.beats, first, count);
}

static void drop_one_beat(Subject *subject)
{
    remove_beats(subject, 4, 1);
}

static void drop_three_beats(Subject *subject)
{
    remove_beats(subject, 4, 3);
}

static void start_late(Subject *subject)
{
    remove_beats(subject, 0, 4);
}

static void arrest(Subject *subject)
{
    remove_beats(subject, 5, subject->rhythm.beats->len - 5);
}

static void lose_the_end(Subject *subject)
{
    arrest(subject);
    g_array_append_vals(subject->rhythm.unreadable, &(IsoSpan){6 * ISO_SECOND, 10 * ISO_SECOND}, 1);
}

static const Case cases[] = {
    {"normal", "sinus-rhythm"},
    {"slow", "sinus-rhythm bradycardia", .bpm = 59},
    {"at-the-fast-limit", "sinus-rhythm", .bpm = 100, .qt_ms = 340},
    {"fast", "sinus-rhythm tachycardia", .bpm = 120, .qt_ms = 320},
    {"long-pr", "sinus-rhythm long-pr", .pr_ms = 230},
    {"short-pr", "sinus-rhythm short-pr", .pr_ms = 106},
    {"wide", "sinus-rhythm wide-qrs", .qrs_ms = 135},
    {"long-qt", "sinus-rhythm long-qtc", .qt_ms = 490},
    {"left", "sinus-rhythm left-axis", .axis_deg = -45},
    {"right", "sinus-rhythm right-axis", .axis_deg = 120},
    {"extreme", "sinus-rhythm extreme-axis", .axis_deg = -130},
    {"fibrillation", "irregular-without-p", .af_seconds = 10, .qt_ms = 320},
    {"ventricular", "sinus-rhythm ventricular-ectopy", .bpm = 70, .ventricular_share = 0.3},
    {"atrial", "sinus-rhythm supraventricular-ectopy", .bpm = 70, .supraventricular_share = 0.2},
    {"child", "sinus-rhythm child", 130, 106, 70, 280, 120, .age = "2"},
    {"adult", "sinus-rhythm tachycardia short-pr right-axis", 130, 106, 70, 280, 120, .age = "18"},
    {"swapped", "swapped-arm-electrodes p-waves", .change = swap_arms},
    {"dextrocardia", "unusual-p-axis right-axis", .change = mirror_heart},
    {"low", "sinus-rhythm low-limb-voltage low-chest-voltage", .change = shrink},
    {"deep-s-prime", "sinus-rhythm low-limb-voltage", .change = shrink_all_but_s_prime},
    {"flat", "sinus-rhythm flat-lead", .change = detach_v2},
    {"flat-limb-lead", "p-waves flat-lead", .change = detach_i},
    {"noisy", "sinus-rhythm noisy-lead", .change = disturb_v1},
    {"paced", "paced", .change = pace},
    {"dropped-beat", "sinus-rhythm bradycardia", .change = drop_one_beat},
    {"pause", "sinus-rhythm bradycardia pause", .change = drop_three_beats},
    {"pause-at-the-start", "sinus-rhythm pause", .change = start_late},
    {"pause-at-the-end", "sinus-rhythm pause", .change = arrest},
    {"unreadable-end", "sinus-rhythm partly-unreadable", .change = lose_the_end},
};

static double chosen(double value, double usual)
{
    return value != 0 ? value : usual;
}

static void test_case(gconstpointer data)
{
    const Case *c = data;
    IsoSynthOptions options = subject_options();
    options.heart_rate_bpm = chosen(c->bpm, options.heart_rate_bpm);
    options.pr_ms = chosen(c->pr_ms, options.pr_ms);
    options.p_ms = MIN(options.p_ms, options.pr_ms - 25);
    options.qrs_ms = chosen(c->qrs_ms, options.qrs_ms);
    options.qt_ms = chosen(c->qt_ms, options.qt_ms);
    options.axis_deg = chosen(c->axis_deg, options.axis_deg);
    options.af_seconds = c->af_seconds;
    options.ventricular_share = c->ventricular_share;
    options.supraventricular_share = c->supraventricular_share;
    g_autoptr(Subject) subject = subject_new(&options);
    subject->age = c->age;
    if (c->change)
        c->change(subject);
    g_autoptr(IsoStrip) strip = subject_measure(subject);
    assert_findings(strip, c->codes);
}

static void test_spikes_are_not_measured(void)
{
    IsoSynthOptions options = subject_options();
    g_autoptr(Subject) plain = subject_new(&options);
    g_autoptr(Subject) paced = subject_new(&options);
    pace(paced);
    g_autoptr(IsoStrip) expected = subject_measure(plain);
    g_autoptr(IsoStrip) strip = subject_measure(paced);
    g_assert_cmpfloat_with_epsilon(values_of_lead(strip->machine, "V2")[ISO_LEAD_R_UV],
                                   values_of_lead(expected->machine, "V2")[ISO_LEAD_R_UV], 15);
}

static void assert_findings_at_qt(const char *sex, double qt_ms, const char *codes)
{
    IsoSynthOptions options = subject_options();
    options.leads = 1;
    g_autoptr(Subject) subject = subject_new(&options);
    subject->sex = sex;
    g_autoptr(IsoStrip) found = subject_measure(subject);
    g_autoptr(IsoReview) review = iso_review_derive(subject->record->review);
    iso_reader_bounds_place(review, found, ISO_BOUND_T_END,
                            found->machine->bounds_ms[ISO_BOUND_QRS_ONSET] + qt_ms);
    g_autoptr(IsoRecord) edited = iso_record_with_review(subject->record, review);
    g_autoptr(IsoStrip) strip =
        iso_strip_measure(edited, &subject->rhythm, found->span, NULL, NULL);
    assert_findings(strip, codes);
}

static void test_qtc_limit_by_sex(void)
{
    assert_findings_at_qt("male", 449, "p-waves");
    assert_findings_at_qt("male", 450, "p-waves long-qtc");
    assert_findings_at_qt("female", 459, "p-waves");
    assert_findings_at_qt(NULL, 460, "p-waves long-qtc");
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autofree char *path = g_strconcat("/findings/", cases[i].name, NULL);
        g_test_add_data_func(path, &cases[i], test_case);
    }
    g_test_add_func("/findings/spikes-are-not-measured", test_spikes_are_not_measured);
    g_test_add_func("/findings/qtc-limit-by-sex", test_qtc_limit_by_sex);
    return g_test_run();
}
