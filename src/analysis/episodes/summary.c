#include "analysis/episodes/summary.h"

IsoHolterSummary *iso_holter_summary_new(const IsoHolter *holter)
{
    IsoHolterSummary *self = g_atomic_rc_box_new(IsoHolterSummary);

    self->holter = iso_holter_ref(holter);
    self->whole = iso_tally_whole(holter);
    self->trend = iso_tally_trend(holter);
    self->hours = iso_tally_hours(holter);
    self->spread = iso_spread_new(&holter->intervals);
    self->templates = iso_templates_list(holter->intervals.rhythm.beats);
    return self;
}

IsoHolterSummary *iso_holter_summary_ref(const IsoHolterSummary *self)
{
    return g_atomic_rc_box_acquire((IsoHolterSummary *)self);
}

static void clear_summary(gpointer data)
{
    IsoHolterSummary *self = data;
    iso_holter_unref(self->holter);
    g_array_unref(self->trend);
    g_array_unref(self->hours);
    g_free(self->spread);
    g_ptr_array_unref(self->templates);
}

void iso_holter_summary_unref(IsoHolterSummary *self)
{
    g_atomic_rc_box_release_full(self, clear_summary);
}
