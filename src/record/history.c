#include "record/history.h"

typedef struct {
    IsoRecord *record;
    const char *what; /* the edit that led here; interned */
} Step;

struct IsoHistory {
    GArray *steps;
    guint present;
};

static void clear_step(gpointer data)
{
    iso_record_unref(((Step *)data)->record);
}

IsoHistory *iso_history_new(const IsoRecord *record)
{
    IsoHistory *history = g_new0(IsoHistory, 1);
    history->steps = g_array_new(FALSE, FALSE, sizeof(Step));
    g_array_set_clear_func(history->steps, clear_step);
    Step first = {iso_record_ref(record), NULL};
    g_array_append_val(history->steps, first);
    return history;
}

void iso_history_free(IsoHistory *history)
{
    g_array_unref(history->steps);
    g_free(history);
}

const IsoRecord *iso_history_get_record(const IsoHistory *history)
{
    return g_array_index(history->steps, Step, history->present).record;
}

static gboolean is_confirmed(const IsoReport *report)
{
    return report && report->status == ISO_REPORT_CONFIRMED;
}

static void take_back_confirmation(const IsoRecord *record, IsoReview *review)
{
    const IsoReview *earlier = record->review;
    const IsoReport *before = iso_record_get_report(record);
    const IsoReport *after = review->report ? review->report : record->stored_report;
    if (!is_confirmed(before) || !is_confirmed(after))
        return;
    gboolean confirmed_anew = g_strcmp0(before->time, after->time) != 0 ||
                              g_strcmp0(before->confirmed_by, after->confirmed_by) != 0;
    gboolean patient_only =
        review->marks == earlier->marks && review->beat_changes == earlier->beat_changes;
    if (confirmed_anew || (!review->report && patient_only))
        return;
    g_autoptr(IsoReport) report = iso_report_copy(after);
    iso_report_set_status(report, ISO_REPORT_OVERREAD, NULL);
    iso_review_set_report(review, report);
}

void iso_history_commit(IsoHistory *history, IsoReview *review, const char *who, const char *what)
{
    const IsoRecord *record = iso_history_get_record(history);
    g_autoptr(GDateTime) now = g_date_time_new_now_local();
    g_autofree char *when = g_date_time_format(now, "%Y-%m-%dT%H:%M:%S%:z");
    take_back_confirmation(record, review);
    iso_review_log(review, who, what, when);

    Step step = {iso_record_with_review(record, review), g_intern_string(what)};
    g_array_set_size(history->steps, ++history->present);
    g_array_append_val(history->steps, step);
}

const char *iso_history_peek_undo(const IsoHistory *history)
{
    return g_array_index(history->steps, Step, history->present).what;
}

const char *iso_history_peek_redo(const IsoHistory *history)
{
    guint next = history->present + 1;
    return next < history->steps->len ? g_array_index(history->steps, Step, next).what : NULL;
}

gboolean iso_history_undo(IsoHistory *history)
{
    if (!iso_history_peek_undo(history))
        return FALSE;
    history->present--;
    return TRUE;
}

gboolean iso_history_redo(IsoHistory *history)
{
    if (!iso_history_peek_redo(history))
        return FALSE;
    history->present++;
    return TRUE;
}
