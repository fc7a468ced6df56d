#include "formats/common/excerpt.h"

#include <glib/gi18n.h>

#include "base/error.h"
#include "formats/common/calendar.h"
#include "formats/common/scrub.h"

/* Of all channels together. Writers hold whole frames in memory. */
#define MAX_FRAME_SAMPLES 100000
/* Rates that files give to twelve digits still count as multiples of each other. */
#define RATE_TOLERANCE 1e-10

static void channel_clear(gpointer data)
{
    g_free(((IsoExcerptChannel *)data)->name);
}

static gboolean try_frame_rate(IsoExcerpt *excerpt, double frame_rate_hz)
{
    double total = 0;
    for (guint i = 0; i < excerpt->channels->len; i++) {
        IsoExcerptChannel *each = &g_array_index(excerpt->channels, IsoExcerptChannel, i);
        double samples = each->channel->rate_hz / frame_rate_hz;
        total += samples;
        if (total > MAX_FRAME_SAMPLES || fabs(samples / round(samples) - 1) > RATE_TOLERANCE)
            return FALSE;
        each->frame_samples = llround(samples);
    }
    excerpt->frame_rate_hz = frame_rate_hz;
    return TRUE;
}

static gboolean find_frame_rate(IsoExcerpt *excerpt, GError **error)
{
    /* Without channels a frame is the microsecond of all times. */
    double slowest_hz = excerpt->channels->len > 0 ? INFINITY : (double)ISO_SECOND;
    for (guint i = 0; i < excerpt->channels->len; i++)
        slowest_hz = fmin(slowest_hz, iso_excerpt_get_channel(excerpt, i)->channel->rate_hz);
    for (int samples = 1; samples <= MAX_FRAME_SAMPLES; samples++)
        if (try_frame_rate(excerpt, slowest_hz / samples))
            return TRUE;
    return iso_fail(error, ISO_ERROR_LIMIT,
                    _("This format cannot hold the channels’ sampling rates side by side."));
}

static double to_frames(const IsoExcerpt *excerpt, IsoTime duration_us)
{
    return iso_time_to_s(duration_us) * excerpt->frame_rate_hz;
}

static IsoTime to_time(const IsoExcerpt *excerpt, double frames)
{
    return iso_time_from_s(frames / excerpt->frame_rate_hz);
}

static gboolean find_span(IsoExcerpt *excerpt, GError **error)
{
    IsoSpan range = excerpt->options->range;
    IsoTime duration_us = excerpt->record->duration_us;
    excerpt->span = (IsoSpan){0, duration_us};
    excerpt->is_whole =
        range.end_us <= range.start_us || (range.start_us <= 0 && range.end_us >= duration_us);
    if (excerpt->is_whole)
        return TRUE;

    /* The nearest sample at each end, and then outwards to whole frames. */
    gint64 most = 1;
    for (guint i = 0; i < excerpt->channels->len; i++)
        most = MAX(most, iso_excerpt_get_channel(excerpt, i)->frame_samples);
    double first = round(to_frames(excerpt, MAX(range.start_us, 0)) * (double)most);
    double end = round(to_frames(excerpt, MIN(range.end_us, duration_us)) * (double)most);
    if (end <= first)
        return iso_fail(error, ISO_ERROR_INVALID, _("The range holds no samples."));
    excerpt->span = (IsoSpan){to_time(excerpt, floor(first / (double)most)),
                              MIN(to_time(excerpt, ceil(end / (double)most)), duration_us)};
    return TRUE;
}

/* Lead III of a John Doe III must not become the Frank lead X. */
static char *name_channel(const IsoExcerpt *excerpt, const IsoChannel *channel)
{
    g_autofree char *name = iso_excerpt_copy_text(excerpt, channel->name);
    if (channel->lead != ISO_LEAD_NONE && !g_str_equal(name, channel->name))
        return g_strdup(iso_lead_name(channel->lead));
    return g_steal_pointer(&name);
}

gboolean iso_excerpt_init(IsoExcerpt *excerpt, const IsoRecord *record,
                          const IsoWriteOptions *options, double only_rate_hz, GError **error)
{
    *excerpt = (IsoExcerpt){record, options, g_array_new(FALSE, FALSE, sizeof(IsoExcerptChannel))};
    g_array_set_clear_func(excerpt->channels, channel_clear);
    excerpt->patient = iso_patient_copy(iso_record_get_patient(record));
    excerpt->identity = options->identity ? options->identity : record->stored_patient;
    if (options->anonymise)
        iso_scrub_fields(excerpt->patient, excerpt->identity);
    guint stored = iso_record_count_stored_channels(record);
    for (guint i = 0; i < stored; i++) {
        const IsoChannel *channel = iso_record_get_channel(record, i);
        if (only_rate_hz > 0 && channel->rate_hz != only_rate_hz)
            continue;
        IsoExcerptChannel taken = {channel, i, name_channel(excerpt, channel)};
        g_array_append_val(excerpt->channels, taken);
    }
    if (!find_frame_rate(excerpt, error) || !find_span(excerpt, error))
        return FALSE;
    for (guint i = 0; i < excerpt->channels->len; i++) {
        const IsoChannel *channel = iso_excerpt_get_channel(excerpt, i)->channel;
        excerpt->samples_end_us =
            MAX(excerpt->samples_end_us, iso_channel_time_of(channel, channel->length));
    }
    excerpt->samples_end_us =
        CLAMP(excerpt->samples_end_us, excerpt->span.start_us, excerpt->span.end_us);
    iso_calendar_shift_start(excerpt->patient, excerpt->span.start_us);
    return TRUE;
}

void iso_excerpt_clear(IsoExcerpt *excerpt)
{
    g_clear_pointer(&excerpt->channels, g_array_unref);
    g_clear_pointer(&excerpt->patient, iso_patient_unref);
}

gint64 iso_excerpt_count_frames(const IsoExcerpt *excerpt, IsoTime time_us)
{
    return llround(to_frames(excerpt, time_us - excerpt->span.start_us));
}

static GArray *list_recorded_spans(const IsoExcerpt *excerpt)
{
    GArray *spans = g_array_new(FALSE, FALSE, sizeof(IsoSpan));
    for (guint i = 0; i < excerpt->channels->len; i++) {
        const IsoChannel *channel = iso_excerpt_get_channel(excerpt, i)->channel;
        for (guint k = 0; k < iso_channel_count_runs(channel); k++) {
            IsoRun run = iso_channel_get_run(channel, k);
            IsoTime end_us = run.start_us + iso_channel_time_of(channel, run.count);
            IsoSpan span = {MAX(run.start_us, excerpt->span.start_us),
                            MIN(end_us, excerpt->span.end_us)};
            if (span.end_us - span.start_us > ISO_EXCERPT_ROUNDING_US)
                g_array_append_val(spans, span);
        }
    }
    iso_spans_normalise(spans);
    return spans;
}

GArray *iso_excerpt_list_stretches(const IsoExcerpt *excerpt, gint64 unit_frames, gboolean on_grid)
{
    g_autoptr(GArray) spans = list_recorded_spans(excerpt);
    GArray *stretches = g_array_new(FALSE, FALSE, sizeof(IsoStretch));
    IsoStretch open = {excerpt->span.start_us, 0};
    for (guint i = 0; i < spans->len; i++) {
        IsoSpan span = g_array_index(spans, IsoSpan, i);
        if (on_grid) {
            double frames = to_frames(excerpt, span.start_us - excerpt->span.start_us +
                                                   ISO_EXCERPT_ROUNDING_US);
            span.start_us = excerpt->span.start_us + to_time(excerpt, floor(frames));
        }
        if (span.start_us >
            open.start_us + to_time(excerpt, (double)open.frames) + ISO_EXCERPT_ROUNDING_US) {
            if (open.frames > 0)
                g_array_append_val(stretches, open);
            open.start_us = span.start_us;
        }
        double frames = to_frames(excerpt, span.end_us - open.start_us - ISO_EXCERPT_ROUNDING_US);
        open.frames = (gint64)ceil(frames / (double)unit_frames) * unit_frames;
    }
    g_array_append_val(stretches, open);
    return stretches;
}

char *iso_excerpt_copy_text(const IsoExcerpt *excerpt, const char *text)
{
    return excerpt->options->anonymise ? iso_scrub_text(text, excerpt->identity) : g_strdup(text);
}

void iso_excerpt_note_results(const IsoExcerpt *excerpt, IsoWriteOutcome *outcome)
{
    const IsoRecord *record = excerpt->record;
    const IsoWriteOptions *options = excerpt->options;
    if (iso_record_get_report(record))
        iso_write_outcome_note(outcome, _("This format has no room for the report."));
    if (record->stored_measurements || record->stored_median ||
        (options->store_results && (options->measurements || options->median)))
        iso_write_outcome_note(outcome,
                               _("This format has no room for measurements or a median beat."));
}

void iso_note_kept_statements(const IsoReport *report, IsoWriteOutcome *outcome)
{
    for (guint i = 0; i < report->statements->len; i++)
        if (g_array_index(report->statements, IsoStatement, i).origin == ISO_ORIGIN_FILE)
            iso_write_outcome_note(
                outcome,
                _("The file’s statements are kept. A name that stands only in them cannot be "
                  "found: read them before you pass the file on."));
}
