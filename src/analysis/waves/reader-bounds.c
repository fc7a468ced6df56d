#include "analysis/waves/reader-bounds.h"

#include "analysis/waves/typical-beat.h"

/* The text of a mark that removes its bound. Stored in review files, so never translated. */
#define ABSENT "absent"
#define SHORTEST_WAVE_MS 10

gboolean iso_reader_bounds_include(const IsoStrip *strip, const IsoMark *mark)
{
    return mark->kind == ISO_MARK_BOUND && mark->span.start_us == strip->span.start_us &&
           mark->span.end_us == strip->span.end_us;
}

static gboolean concerns(const IsoMark *mark, const IsoStrip *strip, IsoBound bound)
{
    return iso_reader_bounds_include(strip, mark) && mark->values[0] == bound;
}

static double last_ms(const IsoStrip *strip)
{
    const IsoMedianBeat *shapes = strip->typical->shapes;
    return floor(1000 * (shapes->length - 1) / shapes->rate_hz);
}

void iso_reader_bounds_read(const IsoReview *review, const IsoStrip *strip,
                            double bounds_ms[ISO_BOUND_COUNT], gboolean placed[ISO_BOUND_COUNT])
{
    for (guint i = 0; i < review->marks->len; i++) {
        const IsoMark *mark = review->marks->pdata[i];
        for (int bound = 0; bound < ISO_BOUND_COUNT; bound++) {
            if (!concerns(mark, strip, bound))
                continue;
            double at_ms = round(strip->typical->centre_ms + mark->values[1]);
            bounds_ms[bound] =
                g_strcmp0(mark->text, ABSENT) == 0 ? NAN : CLAMP(at_ms, 0, last_ms(strip));
            placed[bound] = TRUE;
        }
    }
}

void iso_reader_bounds_place(IsoReview *review, const IsoStrip *strip, IsoBound bound, double at_ms)
{
    IsoMark mark = {.kind = ISO_MARK_BOUND, .span = strip->span, .channel = -1, .values = {bound}};
    if (isnan(at_ms))
        mark.text = ABSENT;
    else
        mark.values[1] = at_ms - strip->typical->centre_ms;
    iso_reader_bounds_forget(review, strip, bound);
    iso_review_add_mark(review, &mark);
}

void iso_reader_bounds_forget(IsoReview *review, const IsoStrip *strip, IsoBound bound)
{
    for (guint i = review->marks->len; i-- > 0;) {
        if (concerns(review->marks->pdata[i], strip, bound))
            iso_review_remove_mark(review, review->marks->pdata[i]);
    }
}

double iso_reader_bounds_limit(const IsoStrip *strip, const double bounds_ms[ISO_BOUND_COUNT],
                               IsoBound bound, double at_ms)
{
    /* The least distance of each bound from the first: a P wave may run into the QRS. */
    static const int least_ms[ISO_BOUND_COUNT] = {0, SHORTEST_WAVE_MS, SHORTEST_WAVE_MS,
                                                  2 * SHORTEST_WAVE_MS, 3 * SHORTEST_WAVE_MS};
    at_ms = CLAMP(round(at_ms), 0, last_ms(strip));
    for (IsoBound other = 0; other < ISO_BOUND_COUNT; other++) {
        double limit_ms = bounds_ms[other] + least_ms[bound] - least_ms[other];
        if (other < bound)
            at_ms = fmax(at_ms, limit_ms);
        else if (other > bound)
            at_ms = fmin(at_ms, limit_ms);
    }
    return at_ms;
}
