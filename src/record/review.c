#include "record/review.h"

struct IsoChain {
    gatomicrefcount references;
    IsoChain *earlier;
    gsize size;
    guint8 items[];
};

static IsoChain *chain_ref(IsoChain *chain)
{
    if (chain)
        g_atomic_ref_count_inc(&chain->references);
    return chain;
}

/* A loop, because a long review would overflow the stack by recursion. */
static void chain_unref(IsoChain *chain)
{
    while (chain && g_atomic_ref_count_dec(&chain->references)) {
        IsoChain *earlier = chain->earlier;
        g_free(chain);
        chain = earlier;
    }
}

static void chain_append(IsoChain **chain, const void *items, gsize size)
{
    if (size == 0)
        return;
    IsoChain *link = g_malloc(sizeof *link + size);
    g_atomic_ref_count_init(&link->references);
    link->earlier = *chain;
    link->size = size;
    memcpy(link->items, items, size);
    *chain = link;
}

static GArray *chain_list(const IsoChain *chain, guint item_size)
{
    gsize size = 0;
    for (const IsoChain *link = chain; link; link = link->earlier)
        size += link->size;
    GArray *list = g_array_set_size(g_array_new(FALSE, FALSE, item_size), size / item_size);
    for (const IsoChain *link = chain; link; link = link->earlier) {
        size -= link->size;
        memcpy(list->data + size, link->items, link->size);
    }
    return list;
}

static GPtrArray *copy_marks(const GPtrArray *marks)
{
    GPtrArray *copy = g_ptr_array_new_with_free_func((GDestroyNotify)iso_mark_unref);
    for (guint i = 0; marks && i < marks->len; i++)
        g_ptr_array_add(copy, iso_mark_ref(marks->pdata[i]));
    return copy;
}

IsoReview *iso_review_new(IsoPatient *patient)
{
    IsoReview *review = g_atomic_rc_box_new0(IsoReview);
    review->patient = iso_patient_ref(patient);
    review->marks = copy_marks(NULL);
    return review;
}

IsoReview *iso_review_derive(const IsoReview *review)
{
    IsoReview *derived = g_atomic_rc_box_new0(IsoReview);
    derived->patient = iso_patient_ref(review->patient);
    derived->marks = g_ptr_array_ref(review->marks);
    derived->report = review->report ? iso_report_ref(review->report) : NULL;
    derived->beat_changes = chain_ref(review->beat_changes);
    derived->log = chain_ref(review->log);
    return derived;
}

IsoReview *iso_review_ref(IsoReview *review)
{
    return g_atomic_rc_box_acquire(review);
}

static void clear_review(gpointer data)
{
    IsoReview *review = data;
    iso_patient_unref(review->patient);
    g_ptr_array_unref(review->marks);
    g_clear_pointer(&review->report, iso_report_unref);
    chain_unref(review->beat_changes);
    chain_unref(review->log);
}

void iso_review_unref(IsoReview *review)
{
    g_atomic_rc_box_release_full(review, clear_review);
}

gboolean iso_review_set_field(IsoReview *review, IsoField field, const char *text, GError **error)
{
    g_autoptr(IsoPatient) patient = iso_patient_copy(review->patient);
    if (!iso_patient_set(patient, field, text, error))
        return FALSE;
    iso_patient_unref(review->patient);
    review->patient = g_steal_pointer(&patient);
    return TRUE;
}

void iso_review_set_report(IsoReview *review, IsoReport *report)
{
    IsoReport *old = review->report;
    review->report = report ? iso_report_ref(report) : NULL;
    g_clear_pointer(&old, iso_report_unref);
}

static GPtrArray *unshare_marks(IsoReview *review)
{
    if (!review->marks_are_own) {
        g_autoptr(GPtrArray) shared = review->marks;
        review->marks = copy_marks(shared);
        review->marks_are_own = TRUE;
    }
    return review->marks;
}

void iso_review_add_mark(IsoReview *review, const IsoMark *fields)
{
    IsoMark *mark = iso_mark_new(fields);
    GPtrArray *marks = unshare_marks(review);
    guint place = marks->len;
    while (place > 0 && ((IsoMark *)marks->pdata[place - 1])->span.start_us > mark->span.start_us)
        place--;
    g_ptr_array_insert(marks, (int)place, mark);
}

void iso_review_remove_mark(IsoReview *review, const IsoMark *mark)
{
    g_ptr_array_remove(unshare_marks(review), (gpointer)mark);
}

void iso_review_change_beats(IsoReview *review, const IsoBeatChange *changes, guint count)
{
    chain_append(&review->beat_changes, changes, count * sizeof *changes);
}

void iso_review_log(IsoReview *review, const char *who, const char *what, const char *when)
{
    IsoLogEntry entry = {g_intern_string(who), g_intern_string(what), g_intern_string(when)};
    chain_append(&review->log, &entry, sizeof entry);
}

GArray *iso_review_list_beat_changes(const IsoReview *review)
{
    return chain_list(review->beat_changes, sizeof(IsoBeatChange));
}

GArray *iso_review_list_log(const IsoReview *review)
{
    return chain_list(review->log, sizeof(IsoLogEntry));
}

GArray *iso_review_list_noise(const IsoReview *review)
{
    GArray *spans = g_array_new(FALSE, FALSE, sizeof(IsoSpan));
    for (guint i = 0; i < review->marks->len; i++) {
        const IsoMark *mark = review->marks->pdata[i];
        if (mark->kind == ISO_MARK_NOISE)
            g_array_append_val(spans, mark->span);
    }
    iso_spans_normalise(spans);
    return spans;
}
