/* Series and their sequence sets, placed on one time axis, as channels and a median beat. */
#include <glib/gi18n.h>

#include "base/error.h"
#include "formats/aecg/sequence.h"
#include "formats/text/pieces.h"
#include "formats/text/units.h"

/* Longer than any one beat; what is longer is a copy of the rhythm. */
#define LONGEST_MEDIAN_S 5.0
/* A stated length may be rounded to seconds, or take in the time to store the record. */
#define LENGTH_TOLERANCE_US (2 * ISO_SECOND)
#define HOUR_US (3600 * ISO_SECOND)
#define MEDIAN_PADDING G_MAXINT16

static gboolean is_time(const xmlNode *sequence)
{
    return iso_aecg_after(iso_aecg_code(sequence), "TIME_") ||
           iso_xml_find(sequence, "value/increment");
}

static const xmlNode *find_time(const xmlNode *set)
{
    ISO_XML_FOR_EACH(sequence, set, "component", "sequence")
    {
        if (is_time(sequence))
            return sequence;
    }
    return NULL;
}

static IsoStamp read_head(const xmlNode *set)
{
    const xmlNode *time = find_time(set);
    gboolean relative = iso_aecg_has_code(time, "TIME_RELATIVE");
    return iso_stamp_parse(relative ? NULL : iso_xml_attribute_at(time, "value/head", "value"));
}

static IsoStamp read_effective_start(const xmlNode *node)
{
    static const char *const paths[] = {"effectiveTime/low", "effectiveTime/center",
                                        "effectiveTime"};

    for (gsize i = 0; i < G_N_ELEMENTS(paths); i++) {
        IsoStamp stamp = iso_stamp_parse(iso_xml_attribute_at(node, paths[i], "value"));
        if (stamp.has_date)
            return stamp;
    }
    return (IsoStamp){0};
}

static IsoAecgSeries place_series(const IsoAecgReader *reader, const xmlNode *node)
{
    IsoStamp head = read_head(iso_xml_first(node, "component", "sequenceSet"));
    IsoStamp stated = read_effective_start(node);

    if (!stated.has_date)
        stated = read_effective_start(reader->root);
    if (head.has_time && stated.has_time && !head.has_zone) {
        head.has_zone = stated.has_zone;
        head.zone_min = stated.zone_min;
    }
    if (head.has_time && stated.has_time && ABS(iso_stamp_difference(head, stated)) > HOUR_US &&
        !iso_aecg_is_median(node))
        iso_record_warn(reader->record,
                        _("The file gives two times of recording. That of the samples is shown."));
    return (IsoAecgSeries){node, head.has_time || !stated.has_date ? head : stated};
}

static IsoTime set_start(const IsoAecgSeries *series, const xmlNode *set)
{
    IsoStamp head = read_head(set);
    const xmlNode *time = find_time(set);
    double offset_s = iso_aecg_seconds(iso_xml_find(time, "value/head"), "s");

    if (head.has_time && series->zero.has_time)
        return series->zero_us + iso_stamp_difference(head, series->zero);
    if (iso_aecg_has_code(time, "TIME_ABSOLUTE") || head.has_date || isnan(offset_s))
        return series->zero_us;
    return series->zero_us + iso_time_from_s(offset_s);
}

/* NaN if the set does not say. */
static double stated_rate(const xmlNode *set)
{
    const xmlNode *increment = iso_xml_find(find_time(set), "value/increment");
    double interval_s = iso_aecg_seconds(increment, "s");
    return interval_s > 0 ? iso_rate_from_interval(interval_s) : NAN;
}

static gboolean read_rate(const IsoAecgReader *reader, const xmlNode *set, double *rate_hz,
                          GError **error)
{
    *rate_hz = isnan(stated_rate(set)) ? reader->options->rate_hz : stated_rate(set);
    if (*rate_hz <= 0)
        return iso_fail(error, ISO_ERROR_NEEDS_RATE, _("The file does not give a sampling rate."));
    if (*rate_hz > ISO_MAX_RATE_HZ || *rate_hz < 1 / iso_time_to_s(ISO_MAX_DURATION_US))
        return iso_fail(error, ISO_ERROR_LIMIT, _("The sampling rate is out of range."));
    return TRUE;
}

/* An earlier channel that these samples continue, else `fresh`, which the record then holds. */
static IsoChannel *choose_channel(IsoRecord *record, IsoChannel *fresh, IsoTime start_us)
{
    for (guint i = 0; i < record->channels->len; i++) {
        IsoChannel *channel = g_ptr_array_index(record->channels, i);
        if (strcmp(channel->name, fresh->name) == 0 && strcmp(channel->unit, fresh->unit) == 0 &&
            channel->rate_hz == fresh->rate_hz && channel->scale == fresh->scale &&
            channel->zero == fresh->zero && channel->length > 0 &&
            iso_channel_sample_at(channel, start_us) >= channel->length)
            return channel;
    }
    iso_record_add_channel(record, iso_channel_ref(fresh));
    return fresh;
}

static gboolean read_lead(IsoAecgReader *reader, const xmlNode *node, const xmlNode *set,
                          IsoTime start_us, gint64 *count, GError **error)
{
    g_auto(IsoAecgSequence) sequence = {0};
    double rate_hz;

    if (reader->record->channels->len > ISO_MAX_CHANNELS)
        return iso_fail(error, ISO_ERROR_LIMIT, _("The file has more than %d channels."),
                        ISO_MAX_CHANNELS);
    if (!read_rate(reader, set, &rate_hz, error) ||
        !iso_aecg_sequence_read(&sequence, node, reader, error))
        return FALSE;

    IsoTime end_us = start_us + iso_time_from_s((double)sequence.count / rate_hz);
    if (end_us > ISO_MAX_DURATION_US)
        return iso_fail(error, ISO_ERROR_LIMIT, _("The series span more than %d days."),
                        (int)(ISO_MAX_DURATION_US / (24 * HOUR_US)));
    iso_aecg_sequence_check(&sequence, reader->record);

    g_autoptr(IsoChannel) fresh = iso_channel_new(sequence.name, rate_hz);
    iso_channel_set_scale(fresh, sequence.scale, sequence.zero, sequence.unit);
    if (sequence.is_ecg)
        fresh->kind = ISO_SIGNAL_ECG;
    iso_channel_append_piece(choose_channel(reader->record, fresh, start_us), start_us,
                             g_steal_pointer(&sequence.samples), sequence.count);
    reader->duration_us = MAX(reader->duration_us, end_us);
    *count = sequence.count;
    return TRUE;
}

static gboolean read_set(IsoAecgReader *reader, const xmlNode *set, IsoTime start_us,
                         GError **error)
{
    gint64 previous_count = -1;

    ISO_XML_FOR_EACH(node, set, "component", "sequence")
    {
        gint64 count = 0;

        if (is_time(node))
            continue;
        if (!iso_xml_find(node, "value/digits")) {
            iso_record_warn(reader->record, _("The samples of some leads are not in this file."));
            continue;
        }
        if (!read_lead(reader, node, set, start_us, &count, error))
            return FALSE;
        if (previous_count >= 0 && count != previous_count)
            iso_record_warn(reader->record,
                            _("Leads that were recorded together differ in length."));
        previous_count = count;
    }
    return TRUE;
}

gboolean iso_aecg_is_median(const xmlNode *series)
{
    return iso_aecg_has_code(series, "REPRESENTATIVE_BEAT") ||
           iso_aecg_has_code(series, "MEDIAN_BEAT");
}

xmlNode *iso_aecg_main_series(const xmlNode *root)
{
    ISO_XML_FOR_EACH(series, root, "component", "series")
    {
        if (!iso_aecg_is_median(series))
            return series;
    }
    return iso_xml_first(root, "component", "series");
}

static void take_side_series(IsoAecgReader *reader, const xmlNode *node)
{
    if (iso_aecg_is_median(node) && !reader->median.node)
        reader->median = place_series(reader, node);
    else
        iso_record_add_detail(reader->record, _("aECG"), _("Series not shown"), "%s",
                              iso_aecg_code(node));
}

static void list_series(IsoAecgReader *reader, const xmlNode *main_series)
{
    ISO_XML_FOR_EACH(node, reader->root, "component", "series")
    {
        if (iso_aecg_is_median(node) && node != main_series) {
            take_side_series(reader, node);
            continue;
        }
        IsoAecgSeries series = place_series(reader, node);
        g_array_append_val(reader->rhythms, series);
        ISO_XML_FOR_EACH(derived, node, "derivation", "derivedSeries")
        {
            take_side_series(reader, derived);
        }
    }
    if (iso_aecg_is_median(main_series))
        iso_record_warn(reader->record, _("The file holds a representative beat and no rhythm."));
}

typedef struct {
    const xmlNode *node;
    IsoTime start_us;
} PlacedSet;

static int compare_starts(gconstpointer a, gconstpointer b)
{
    IsoTime first = ((const PlacedSet *)a)->start_us;
    IsoTime second = ((const PlacedSet *)b)->start_us;
    return (first > second) - (first < second);
}

/* Lists the sets by time, and counts all times from the earliest. */
static GArray *place_sets(IsoAecgReader *reader)
{
    GArray *sets = g_array_new(FALSE, FALSE, sizeof(PlacedSet));

    reader->start = g_array_index(reader->rhythms, IsoAecgSeries, 0).zero;
    for (guint i = 0; i < reader->rhythms->len; i++) {
        IsoAecgSeries *series = &g_array_index(reader->rhythms, IsoAecgSeries, i);
        if (series->zero.has_time && reader->start.has_time)
            series->zero_us = iso_stamp_difference(series->zero, reader->start);
        else if (i > 0)
            iso_record_warn(reader->record,
                            _("A series has no time. It is shown from the record's start."));
        ISO_XML_FOR_EACH(node, series->node, "component", "sequenceSet")
        {
            PlacedSet set = {node, set_start(series, node)};
            g_array_append_val(sets, set);
        }
    }
    g_array_sort(sets, compare_starts);

    IsoTime origin_us = sets->len > 0 ? g_array_index(sets, PlacedSet, 0).start_us : 0;
    for (guint i = 0; i < sets->len; i++)
        g_array_index(sets, PlacedSet, i).start_us -= origin_us;
    for (guint i = 0; i < reader->rhythms->len; i++)
        g_array_index(reader->rhythms, IsoAecgSeries, i).zero_us -= origin_us;
    if (reader->start.has_time)
        reader->start.local_us += origin_us;
    return sets;
}

static void check_times(IsoAecgReader *reader, const xmlNode *series)
{
    const char *low_text = iso_xml_attribute_at(series, "effectiveTime/low", "value");
    IsoStamp low = iso_stamp_parse(low_text);
    IsoStamp high = iso_stamp_parse(iso_xml_attribute_at(series, "effectiveTime/high", "value"));
    IsoTime stated_us = low.has_time && high.has_time ? iso_stamp_difference(high, low) : 0;

    if (reader->rhythms->len == 1 && stated_us > 0 && reader->duration_us > 0 &&
        ABS(stated_us - reader->duration_us) > LENGTH_TOLERANCE_US)
        iso_record_warn(reader->record,
                        _("The file states a length of %g s, but its samples last %g s."),
                        iso_time_to_s(stated_us), iso_time_to_s(reader->duration_us));
    if (reader->start.has_date)
        return;

    if (!high.has_date)
        high = iso_stamp_parse(iso_xml_attribute_at(reader->root, "effectiveTime/high", "value"));
    reader->start = high;
    if (high.has_time)
        reader->start.local_us -= reader->duration_us;
    if (!high.has_date && low_text)
        iso_record_warn(reader->record, _("The time of recording “%s” is not valid."), low_text);
}

/* Where the samples end that one cart pads with the largest 16-bit number. */
static gint64 unpadded_length(const IsoAecgSequence *lead)
{
    gint64 length = lead->count;
    while (length > 0 && lead->samples[length - 1] == MEDIAN_PADDING)
        length--;
    return length;
}

static IsoMedianBeat *build_median(const GArray *leads, double rate_hz, gint64 length)
{
    IsoMedianBeat *median = iso_median_beat_new(rate_hz, (int)length, -1);

    for (guint i = 0; i < leads->len; i++) {
        const IsoAecgSequence *lead = &g_array_index(leads, IsoAecgSequence, i);
        double step_mv = lead->scale * iso_unit_to_mv(lead->unit);
        gint64 end = unpadded_length(lead);
        float *values_mv = iso_median_beat_add_lead(median, lead->name);

        for (gint64 n = 0; n < length; n++) {
            gboolean valid = n < end && lead->samples[n] != ISO_SAMPLE_INVALID;
            values_mv[n] = valid ? (float)((lead->samples[n] - lead->zero) * step_mv) : NAN;
        }
    }
    return median;
}

/* A median beat that cannot be used costs a warning, not the record. */
static void read_median(IsoAecgReader *reader)
{
    const xmlNode *set = iso_xml_first(reader->median.node, "component", "sequenceSet");
    g_autoptr(GArray) leads = g_array_new(FALSE, FALSE, sizeof(IsoAecgSequence));
    double rate_hz = stated_rate(set);
    gboolean usable = rate_hz > 0 && rate_hz <= ISO_MAX_RATE_HZ;
    gint64 length = 0;
    gint64 total = 0;

    g_array_set_clear_func(leads, (GDestroyNotify)iso_aecg_sequence_clear);
    reader->median.zero_us = -set_start(&reader->median, set);
    ISO_XML_FOR_EACH(node, set, "component", "sequence")
    {
        IsoAecgSequence lead = {0};
        if (!usable || is_time(node))
            continue;
        usable = iso_aecg_sequence_read(&lead, node, reader, NULL) && iso_unit_to_mv(lead.unit) > 0;
        length = MAX(length, unpadded_length(&lead));
        total += lead.count;
        g_array_append_val(leads, lead);
    }

    double length_s = (double)length / rate_hz;
    if (usable && length > 0 && length_s <= LONGEST_MEDIAN_S && leads->len <= ISO_MAX_CHANNELS &&
        length * leads->len <= 2 * total && iso_time_from_s(length_s) != reader->duration_us)
        reader->record->stored_median = build_median(leads, rate_hz, length);
    else
        iso_record_warn(reader->record, _("The file's representative beat is not usable."));
}

gboolean iso_aecg_read_waveforms(IsoAecgReader *reader, GError **error)
{
    const xmlNode *main_series = iso_aecg_main_series(reader->root);

    if (!main_series)
        return iso_fail(error, ISO_ERROR_DAMAGED, _("This aECG file holds no ECG series."));
    list_series(reader, main_series);

    g_autoptr(GArray) sets = place_sets(reader);
    for (guint i = 0; i < sets->len; i++) {
        const PlacedSet *set = &g_array_index(sets, PlacedSet, i);
        if (!read_set(reader, set->node, set->start_us, error))
            return FALSE;
    }
    check_times(reader, main_series);
    if (reader->median.node)
        read_median(reader);
    return TRUE;
}
