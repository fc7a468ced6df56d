#include "formats/edf/timeline.h"

#include <glib/gi18n.h>

#include "base/error.h"
#include "base/text.h"
#include "formats/common/mark-copy.h"
#include "formats/cursor.h"
#include "formats/edf/data.h"

/* Many writers round the time of a record to this. */
#define TIME_ROUNDING_US ISO_MILLISECOND
#define MAX_ANNOTATION_BYTES (16 << 20)
#define MAX_EVENTS 10000000
/* Three thousand years, which keeps sums of times far inside 64 bits. */
#define MAX_SECONDS G_GINT64_CONSTANT(100000000000)

typedef struct {
    IsoEdfTimeline *timeline;
    const IsoEdfHeader *header;
    GArray *signals; /* const IsoEdfSignal *, those with annotations */
    gboolean may_have_gaps;
    IsoTime tolerance_us;
} Scan;

static guint8 peek(const IsoCursor *cursor)
{
    return iso_cursor_left(cursor) > 0 ? cursor->data[cursor->position] : 0;
}

static gboolean take_if(IsoCursor *cursor, char expected)
{
    return peek(cursor) == (guint8)expected && iso_cursor_take(cursor, 1);
}

static gboolean take_seconds(IsoCursor *cursor, IsoTime *time_us)
{
    gsize start = cursor->position;
    gint64 seconds = 0;
    while (g_ascii_isdigit(peek(cursor)) && seconds < MAX_SECONDS)
        seconds = seconds * 10 + (iso_cursor_u8(cursor) - '0');
    /* In tenths of a microsecond, to round by. */
    gint64 fraction = 0;
    if (take_if(cursor, '.') || take_if(cursor, ','))
        for (gint64 place = ISO_SECOND; g_ascii_isdigit(peek(cursor)); place /= 10)
            fraction += place * (iso_cursor_u8(cursor) - '0');
    *time_us = seconds * ISO_SECOND + (fraction + 5) / 10;
    return cursor->position > start;
}

/* The onset and duration that open a list. On failure nothing is taken. */
static gboolean take_stamp(IsoCursor *cursor, IsoAnnotation *stamp)
{
    IsoCursor ahead = *cursor;
    IsoAnnotation found = {.code = ISO_CODE_NOTE};
    gboolean negative = take_if(&ahead, '-');
    if (!(negative || take_if(&ahead, '+')) || !take_seconds(&ahead, &found.time_us))
        return FALSE;
    if (take_if(&ahead, ISO_EDF_DURATION_MARK))
        take_seconds(&ahead, &found.duration_us);
    if (!take_if(&ahead, ISO_EDF_TEXT_MARK))
        return FALSE;
    found.time_us *= negative ? -1 : 1;
    *stamp = found;
    *cursor = ahead;
    return TRUE;
}

static void take_texts(IsoEdfTimeline *timeline, IsoCursor *cursor, IsoAnnotation annotation)
{
    while (peek(cursor) != 0) {
        const guint8 *start = cursor->data + cursor->position;
        gsize size = 0;
        for (; peek(cursor) != 0 && !take_if(cursor, ISO_EDF_TEXT_MARK); size++)
            iso_cursor_u8(cursor);
        g_autofree char *text = iso_text_from_bytes(start, size);
        annotation.text = text;
        if (*text)
            iso_annotation_set_add(timeline->events, annotation);
    }
}

static void take_lists(IsoEdfTimeline *timeline, IsoCursor *cursor)
{
    static const guint8 padding[sizeof(guint64)];
    while (iso_cursor_left(cursor) > 0) {
        IsoAnnotation stamp;
        if (iso_cursor_left(cursor) >= sizeof padding &&
            memcmp(cursor->data + cursor->position, padding, sizeof padding) == 0) {
            iso_cursor_take(cursor, sizeof padding);
        } else if (peek(cursor) == 0) {
            iso_cursor_u8(cursor);
        } else if (take_stamp(cursor, &stamp)) {
            take_texts(timeline, cursor, stamp);
        } else {
            timeline->damaged_lists++;
            while (peek(cursor) != 0)
                iso_cursor_u8(cursor);
        }
    }
}

static void time_record(const Scan *scan, gint64 record, IsoTime onset_us)
{
    IsoEdfTimeline *timeline = scan->timeline;
    if (record == 0)
        timeline->first_sample_us = onset_us;
    IsoEdfStretch *last =
        &g_array_index(timeline->stretches, IsoEdfStretch, timeline->stretches->len - 1);
    gint64 before = record - last->first_record;
    IsoTime start_us = onset_us - timeline->first_sample_us;
    IsoTime late_us =
        start_us - last->start_us - iso_time_from_s((double)before * scan->header->record_s);
    if (ABS(late_us) <= scan->tolerance_us || scan->header->record_s == 0)
        return;
    if (late_us < 0 || !scan->may_have_gaps) {
        timeline->mistimed_records++;
        return;
    }
    IsoEdfStretch next = {record, last->records - before, start_us};
    last->records = before;
    g_array_append_val(timeline->stretches, next);
}

/* The first list of a record gives its time, and has an empty first text. */
static void take_record_time(const Scan *scan, gint64 record, IsoCursor *cursor)
{
    IsoCursor ahead = *cursor;
    IsoAnnotation stamp;
    if (!take_stamp(&ahead, &stamp) || !(take_if(&ahead, ISO_EDF_TEXT_MARK) || peek(&ahead) == 0)) {
        scan->timeline->mistimed_records += scan->may_have_gaps;
        return;
    }
    *cursor = ahead;
    time_record(scan, record, stamp.time_us);
    /* Nihon Kohden leaves out the NUL, so the next list follows at once. */
    IsoAnnotation next;
    if (take_stamp(&ahead, &next) && peek(&ahead) != 0) {
        *cursor = ahead;
        stamp = next;
    }
    take_texts(scan->timeline, cursor, stamp);
}

static const IsoEdfSignal *get_signal(const Scan *scan, guint index)
{
    return g_array_index(scan->signals, const IsoEdfSignal *, index);
}

static void scan_record(gint64 record, const guint8 *bytes, gpointer data)
{
    const Scan *scan = data;
    for (guint i = 0; i < scan->signals->len; i++) {
        const IsoEdfSignal *signal = get_signal(scan, i);
        IsoCursor cursor = iso_cursor(bytes + (signal->offset - get_signal(scan, 0)->offset),
                                      signal->samples * scan->header->sample_bytes);
        if (i == 0)
            take_record_time(scan, record, &cursor);
        take_lists(scan->timeline, &cursor);
    }
}

static gboolean scan_records(Scan *scan, IsoInput *input, gint64 records, const IsoJob *job,
                             GError **error)
{
    const IsoEdfHeader *header = scan->header;
    const IsoEdfSignal *last = get_signal(scan, scan->signals->len - 1);
    gint64 offset = get_signal(scan, 0)->offset;
    IsoEdfSlice slice = {input, iso_edf_header_size(header) + offset, header->record_bytes,
                         last->offset + last->samples * header->sample_bytes - offset};
    gint64 step = MAX(MAX_ANNOTATION_BYTES / header->record_bytes, 1);
    for (gint64 first = 0; first < records; first += step) {
        if (!iso_job_step(job, (double)first / (double)records, error))
            return FALSE;
        if (slice.size > MAX_ANNOTATION_BYTES || scan->timeline->events->items->len > MAX_EVENTS)
            return iso_fail(error, ISO_ERROR_LIMIT, _("The file has too many annotations."));
        if (!iso_edf_slice_visit(&slice, first, MIN(step, records - first), scan_record, scan,
                                 error))
            return FALSE;
    }
    return TRUE;
}

gboolean iso_edf_timeline_scan(IsoEdfTimeline *timeline, IsoInput *input,
                               const IsoEdfHeader *header, gint64 records, gint64 scanned,
                               const IsoJob *job, GError **error)
{
    *timeline = (IsoEdfTimeline){.stretches = g_array_new(FALSE, FALSE, sizeof(IsoEdfStretch)),
                                 .events = iso_annotation_set_new(ISO_SET_OF_EVENTS)};
    IsoEdfStretch whole = {.records = records};
    g_array_append_val(timeline->stretches, whole);

    g_autoptr(GArray) signals = g_array_new(FALSE, FALSE, sizeof(const IsoEdfSignal *));
    gint64 most_samples = 1;
    for (guint i = 0; i < header->signals->len; i++) {
        const IsoEdfSignal *signal = iso_edf_header_get_signal(header, i);
        if (!iso_edf_signal_is_annotations(signal))
            most_samples = MAX(most_samples, signal->samples);
        else if (signal->samples > 0)
            g_array_append_val(signals, signal);
    }
    IsoTime half_sample_us = iso_time_from_s(header->record_s / (double)most_samples / 2);
    Scan scan = {timeline, header, signals, iso_edf_header_is_plus(header, 'D'),
                 MAX(half_sample_us, TIME_ROUNDING_US)};
    if (signals->len == 0) {
        timeline->mistimed_records = scan.may_have_gaps ? records : 0;
        return TRUE;
    }
    if (!scan_records(&scan, input, scanned, job, error))
        return FALSE;
    for (guint i = 0; i < timeline->events->items->len; i++)
        g_array_index(timeline->events->items, IsoAnnotation, i).time_us -=
            timeline->first_sample_us;
    return TRUE;
}

void iso_edf_timeline_clear(IsoEdfTimeline *timeline)
{
    g_clear_pointer(&timeline->stretches, g_array_unref);
    g_clear_pointer(&timeline->events, iso_annotation_set_free);
}
