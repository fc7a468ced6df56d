#include "analysis/episodes/spread.h"

static int bin_of(const IsoSpread *self, double interval_s)
{
    return (int)CLAMP(interval_s * ISO_SPREAD_BINS / self->range_s, 0, ISO_SPREAD_BINS - 1);
}

static IsoSpreadClass class_of(const IsoBeat *beat)
{
    if (beat->label == ISO_BEAT_VENTRICULAR)
        return ISO_SPREAD_VENTRICULAR;
    return beat->label == ISO_BEAT_SUPRAVENTRICULAR ? ISO_SPREAD_SUPRAVENTRICULAR
                                                    : ISO_SPREAD_OTHER;
}

/* Two seconds, unless more than one interval in 200 would lie outside. */
static double choose_range_s(const IsoRrSeries *intervals)
{
    const double usual_s = 2;
    guint longer = 0;
    for (guint i = 1; i < intervals->count; i++)
        longer += intervals->rr_s[i] >= usual_s;
    return longer > intervals->count / 200 ? 2 * usual_s : usual_s;
}

IsoSpread *iso_spread_new(const IsoRrSeries *intervals)
{
    IsoSpread *self = g_new0(IsoSpread, 1);
    self->range_s = choose_range_s(intervals);

    for (guint i = 1; i < intervals->count; i++) {
        if (isnan(intervals->rr_s[i]))
            continue;
        IsoSpreadClass class = class_of(&intervals->beats[i]);
        int before = bin_of(self, intervals->rr_s[i]);
        self->intervals[class][before]++;
        if (i + 1 < intervals->count && !isnan(intervals->rr_s[i + 1]))
            self->pairs[class][bin_of(self, intervals->rr_s[i + 1])][before]++;
    }
    return self;
}

int iso_spread_find_beat(const IsoSpread *self, const IsoRrSeries *intervals, double before_s,
                         double after_s, double reach_s, IsoTime past_us)
{
    gboolean paired = !isnan(after_s);
    int column = bin_of(self, before_s);
    int row = paired ? bin_of(self, after_s) : 0;
    int reach = bin_of(self, reach_s);
    int nearest = reach * reach + 1;
    int found = -1;

    for (guint i = 1; i + paired < intervals->count; i++) {
        if (isnan(intervals->rr_s[i]) || (paired && isnan(intervals->rr_s[i + 1])))
            continue;
        int across = bin_of(self, intervals->rr_s[i]) - column;
        int up = paired ? bin_of(self, intervals->rr_s[i + 1]) - row : 0;
        int distance = across * across + up * up;
        gboolean is_next = found >= 0 && intervals->beats[found].time_us <= past_us &&
                           intervals->beats[i].time_us > past_us;
        if (distance < nearest || (distance == nearest && is_next)) {
            nearest = distance;
            found = (int)i;
        }
    }
    return found;
}
