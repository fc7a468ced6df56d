#include "invented.h"

#include "dice.h"

#define DURATION_MS 10000
#define MOST_LOBES 4

typedef enum {
    ATRIA_CONDUCTED,
    ATRIA_EVERY_SECOND_BLOCKED,
    ATRIA_DISSOCIATED,
    ATRIA_SILENT,
    ATRIA_FIBRILLATING,
    ATRIA_FLUTTERING,
} Atria;

/* Times are shares of the wave's duration. */
typedef struct {
    double start;
    double peak;
    double end;
    double heights[ISO_LEAD_COUNT];
} Lobe;

typedef struct {
    double duration_ms;
    double roundness; /* 0 gives straight flanks, 1 a half sine, 2 a raised cosine */
    int lobe_count;
    Lobe lobes[MOST_LOBES];
} Shape;

typedef struct {
    Shape qrs;
    Shape st;
    Shape t;
    Shape u;
    double qt_ms;
} Complex;

typedef struct {
    GRand *random;
    double views[ISO_LEAD_COUNT][3];
    Lesson *lesson;
} Heart;

static void draw_direction(GRand *random, double *direction)
{
    double up = uniform(random, -1, 1);
    double angle = uniform(random, 0, 2 * G_PI);
    direction[0] = sqrt(1 - up * up) * cos(angle);
    direction[1] = sqrt(1 - up * up) * sin(angle);
    direction[2] = up;
}

static Shape draw_shape(const Heart *heart, double duration_ms, int lobe_count, double height)
{
    GRand *random = heart->random;
    Shape shape = {duration_ms, happens(random, 0.1) ? 0 : uniform(random, 1, 2), lobe_count};
    double overlap = uniform(random, 0, 0.5) / lobe_count;
    int main_lobe = lobe_count > 2 ? g_rand_int_range(random, 1, lobe_count - 1) : -1;
    for (int i = 0; i < lobe_count; i++) {
        Lobe *lobe = &shape.lobes[i];
        lobe->start = i == 0 ? 0 : (i + uniform(random, -0.3, 0.1)) / lobe_count - overlap;
        lobe->end = i == lobe_count - 1 ? 1 : (i + 1.1) / lobe_count + overlap;
        lobe->peak = lobe->start + (lobe->end - lobe->start) * uniform(random, 0.4, 0.66);
        double size = height * (main_lobe < 0 || i == main_lobe ? uniform(random, 0.6, 1)
                                                                : log_uniform(random, 0.1, 0.8));
        double dipole[3];
        draw_direction(random, dipole);
        for (int lead = 0; lead < ISO_LEAD_COUNT; lead++) {
            for (int axis = 0; axis < 3; axis++)
                lobe->heights[lead] += size * dipole[axis] * heart->views[lead][axis];
        }
    }
    return shape;
}

/* `class` may be LESSON_NO_WAVE, which leaves the classes as they are. */
static void add_shape(const Heart *heart, const Shape *shape, double onset_ms, int class)
{
    Lesson *lesson = heart->lesson;
    const double ms_per_sample = 1000 / ISO_WAVELET_RATE_HZ;
    int end = MIN((int)((onset_ms + shape->duration_ms) / ms_per_sample) + 1, lesson->length);
    for (int n = MAX((int)(onset_ms / ms_per_sample), 0); n < end; n++) {
        double at = (n * ms_per_sample - onset_ms) / shape->duration_ms;
        for (int i = 0; i < shape->lobe_count; i++) {
            const Lobe *lobe = &shape->lobes[i];
            double rise = fmin((at - lobe->start) / (lobe->peak - lobe->start),
                               (lobe->end - at) / (lobe->end - lobe->peak));
            if (rise <= 0)
                continue;
            if (shape->roundness > 0)
                rise = pow(sin(rise * G_PI / 2), shape->roundness);
            for (int lead = 0; lead < ISO_LEAD_COUNT; lead++)
                lesson->values[lead][n] += rise * lobe->heights[lead];
        }
    }
    /* Half a tick, so that a bound is rounded to the nearest one. */
    IsoTime onset_us = iso_time_from_s(onset_ms / 1000) + ISO_MILLISECOND;
    IsoSpan span = {onset_us, onset_us + iso_time_from_s(shape->duration_ms / 1000)};
    for (int lead = 0; class != LESSON_NO_WAVE && lead < ISO_LEAD_COUNT; lead++)
        lesson_paint(lesson, lead, span, class);
}

static Complex draw_complex(const Heart *heart, double rr_ms, gboolean wide)
{
    GRand *random = heart->random;
    double qrs_ms = wide ? uniform(random, 115, 200) : uniform(random, 50, 115);
    qrs_ms = fmin(qrs_ms, 0.42 * rr_ms);
    double qtc_ms = happens(random, 0.2) ? uniform(random, 300, 600) : uniform(random, 350, 450);
    double qt_ms = fmin(qtc_ms * cbrt(rr_ms / 1000) + (qrs_ms - 90) / 2, fmin(0.8 * rr_ms, 680));
    double t_ms = fmin((qt_ms - qrs_ms) * uniform(random, 0.5, 0.9), uniform(random, 160, 280));
    double t_height = log_uniform(random, 0.12, 0.6);
    int qrs_lobes = g_rand_int_range(random, wide ? 1 : 2, MOST_LOBES + 1);
    gboolean has_u = rr_ms > 800 && happens(random, 0.3);
    Complex complex = {.qt_ms = qt_ms};
    complex.qrs = draw_shape(heart, qrs_ms, qrs_lobes, 1);
    complex.st =
        draw_shape(heart, qt_ms - qrs_ms - t_ms / 4, 1, t_height * uniform(random, 0, 0.4));
    complex.t = draw_shape(heart, t_ms, happens(random, 0.2) ? 2 : 1, t_height);
    complex.u = draw_shape(heart, 150, has_u, t_height * uniform(random, 0.05, 0.25));
    return complex;
}

static void add_complex(const Heart *heart, const Complex *complex, double onset_ms)
{
    double end_ms = onset_ms + complex->qt_ms;
    add_shape(heart, &complex->st, onset_ms + complex->qrs.duration_ms, LESSON_NO_WAVE);
    add_shape(heart, &complex->t, end_ms - complex->t.duration_ms, ISO_WAVE_T);
    add_shape(heart, &complex->u, end_ms + 10, LESSON_NO_WAVE);
    add_shape(heart, &complex->qrs, onset_ms, ISO_WAVE_QRS);
}

/* What the atria do on their own. It is added first, so that a P wave inside another is hidden. */
static void add_atrial_rhythm(const Heart *heart, Atria atria, const Shape *p)
{
    GRand *random = heart->random;
    if (atria == ATRIA_DISSOCIATED) {
        double period_ms = uniform(random, 550, 950);
        for (int i = 0; i * period_ms < DURATION_MS; i++)
            add_shape(heart, p, i * period_ms, ISO_WAVE_P);
    } else if (atria == ATRIA_FLUTTERING) {
        double period_ms = uniform(random, 180, 260);
        Shape wave = draw_shape(heart, period_ms, 2, log_uniform(random, 0.08, 0.5));
        for (int i = 0; i * wave.duration_ms < DURATION_MS; i++)
            add_shape(heart, &wave, i * wave.duration_ms, LESSON_NO_WAVE);
    } else if (atria == ATRIA_FIBRILLATING) {
        double height = log_uniform(random, 0.02, 0.15);
        double at_ms = 0;
        while (at_ms < DURATION_MS) {
            Shape wave = draw_shape(heart, uniform(random, 110, 220), 1, height);
            add_shape(heart, &wave, at_ms, LESSON_NO_WAVE);
            at_ms += 0.85 * wave.duration_ms;
        }
    }
}

static void add_beats(const Heart *heart, Atria atria)
{
    GRand *random = heart->random;
    gboolean blocked = atria == ATRIA_EVERY_SECOND_BLOCKED || atria == ATRIA_DISSOCIATED;
    double rr_ms = blocked ? uniform(random, 1200, 1900) : log_uniform(random, 310, 1600);
    double swing = atria >= ATRIA_FIBRILLATING && happens(random, 0.8) ? 0.35 : 0.03;
    Complex usual = draw_complex(heart, rr_ms * (1 - swing / 2), happens(random, 0.25));
    Complex ectopic = draw_complex(heart, 0.9 * rr_ms, TRUE);
    double ectopic_share = happens(random, 0.2) && !blocked ? 0.4 : 0;

    /* In a fast rhythm the P wave may start on the last of the T wave. */
    double room_ms = rr_ms - usual.qt_ms + 25;
    double p_ms = fmin(uniform(random, 65, 135), 0.75 * room_ms);
    int p_lobes = g_rand_int_range(random, 1, 3);
    Shape p = draw_shape(heart, p_ms, p_lobes, log_uniform(random, 0.06, 0.25));
    double pq_ms = happens(random, 0.2) ? uniform(random, 5, 260) : uniform(random, 25, 90);
    double pr_ms = fmin(p.duration_ms + pq_ms, room_ms);
    add_atrial_rhythm(heart, atria, &p);

    double at_ms = -uniform(random, 0, rr_ms);
    while (at_ms < DURATION_MS + rr_ms) {
        if (atria == ATRIA_EVERY_SECOND_BLOCKED)
            add_shape(heart, &p, at_ms - pr_ms + rr_ms / 2, ISO_WAVE_P);
        if (atria <= ATRIA_EVERY_SECOND_BLOCKED)
            add_shape(heart, &p, at_ms - pr_ms, ISO_WAVE_P);
        add_complex(heart, &usual, at_ms);
        if (happens(random, ectopic_share)) {
            add_complex(heart, &ectopic, at_ms + fmax(0.6 * rr_ms, usual.qt_ms + 20));
            at_ms += rr_ms;
        }
        at_ms += fmax(rr_ms * uniform(random, 1 - swing, 1 + swing), usual.qt_ms + 20);
    }
}

Lesson *lesson_invent(GRand *random)
{
    Heart heart = {random, .lesson = lesson_new((int)(DURATION_MS * ISO_WAVELET_RATE_HZ / 1000))};
    /* A signal generator gives all leads one shape. */
    gboolean alike = happens(random, 0.15);
    for (int lead = 0; lead < ISO_LEAD_COUNT; lead++) {
        draw_direction(random, heart.views[lead]);
        for (int axis = 0; alike && axis < 3; axis++)
            heart.views[lead][axis] = heart.views[0][axis];
        lesson_paint(heart.lesson, lead, (IsoSpan){0, DURATION_MS * ISO_MILLISECOND},
                     LESSON_NO_WAVE);
    }
    add_beats(&heart, happens(random, 0.55)
                          ? ATRIA_CONDUCTED
                          : g_rand_int_range(random, ATRIA_CONDUCTED + 1, ATRIA_FLUTTERING + 1));
    lesson_finish(heart.lesson);
    return heart.lesson;
}
