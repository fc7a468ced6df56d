#include "app/tracing/marks-model.h"

#include <glib/gi18n.h>
#include <string.h>

#include "app/tracing/describe.h"
#include "render/paper/caliper.h"

/* When one signal both removes and adds, GTK searches every new row for the old ones. */
#define MAX_ROWS_IN_ONE_SIGNAL 1000

struct _IsoMarksModel {
    GObject parent_instance;
    IsoRecord *record; /* keeps the rows' sources alive */
    const IsoAnnotationSet *set;
    GArray *rows;
    guint withheld; /* rows that the list has not been told of yet */
};

static GType get_item_type(GListModel *model)
{
    return G_TYPE_OBJECT;
}

static guint get_n_items(GListModel *model)
{
    IsoMarksModel *self = ISO_MARKS_MODEL(model);
    return self->rows->len - self->withheld;
}

static gpointer get_item(GListModel *model, guint position)
{
    return position < get_n_items(model) ? g_object_new(G_TYPE_OBJECT, NULL) : NULL;
}

static void list_model_init(GListModelInterface *interface)
{
    interface->get_item_type = get_item_type;
    interface->get_n_items = get_n_items;
    interface->get_item = get_item;
}

G_DEFINE_FINAL_TYPE_WITH_CODE(IsoMarksModel, iso_marks_model, G_TYPE_OBJECT,
                              G_IMPLEMENT_INTERFACE(G_TYPE_LIST_MODEL, list_model_init))

IsoMarksModel *iso_marks_model_new(void)
{
    return g_object_new(ISO_TYPE_MARKS_MODEL, NULL);
}

const IsoMarksRow *iso_marks_model_get_row(IsoMarksModel *self, guint position)
{
    return position < self->rows->len ? &g_array_index(self->rows, IsoMarksRow, position) : NULL;
}

IsoMark *iso_marks_row_get_mark(const IsoMarksRow *row)
{
    return row->from_file ? NULL : (IsoMark *)row->source;
}

char *iso_marks_model_format_time(IsoMarksModel *self, const IsoMarksRow *row)
{
    return iso_describe_time(self->record, row->time_us);
}

static char *describe_mark(const IsoRecord *record, const IsoMark *mark)
{
    GString *text = g_string_new(iso_mark_kind_name(mark->kind));
    if (mark->text)
        g_string_append_printf(text, ": %s", mark->text);
    if (mark->kind == ISO_MARK_CALIPER && mark->channel >= 0 &&
        (guint)mark->channel < record->channels->len) {
        const IsoChannel *channel = iso_record_get_channel(record, (guint)mark->channel);
        IsoCaliper caliper = iso_caliper_from_mark(mark);
        g_autofree char *reading = iso_caliper_describe(&caliper, channel, FALSE);
        g_string_append_printf(text, " · %s · %s", iso_channel_label(channel), reading);
    } else if (mark->span.end_us > mark->span.start_us) {
        g_string_append(text, " · ");
        g_string_append_printf(text, _("%.1f s"),
                               iso_time_to_s(mark->span.end_us - mark->span.start_us));
    }
    return g_string_free(text, FALSE);
}

char *iso_marks_model_describe(IsoMarksModel *self, const IsoMarksRow *row)
{
    if (!row->source)
        return g_strdup_printf(row->edited ? _("%c · %s (edited)") : "%c · %s", row->label,
                               iso_beat_class_name(row->label));
    if (!row->from_file)
        return describe_mark(self->record, row->source);
    const IsoAnnotation *annotation = row->source;
    return g_strjoin(" · ", iso_annotation_set_symbol(self->set, annotation->code),
                     annotation->text, NULL);
}

static gboolean matches(IsoMarksModel *self, const IsoMarksRow *row, const char *folded_search)
{
    if (!folded_search)
        return TRUE;
    g_autofree char *text = iso_marks_model_describe(self, row);
    g_autofree char *folded = g_utf8_casefold(text, -1);
    return strstr(folded, folded_search) != NULL;
}

static GArray *list_marks(IsoMarksModel *self, const IsoMarksFilter *filter, const char *search)
{
    GArray *rows = g_array_new(FALSE, FALSE, sizeof(IsoMarksRow));
    const GPtrArray *marks = self->record->review->marks;
    for (guint i = 0; i < marks->len; i++) {
        const IsoMark *mark = marks->pdata[i];
        IsoMarksRow row = {mark->span.start_us, mark};
        if ((filter->mark_kinds & 1U << mark->kind) && matches(self, &row, search))
            g_array_append_val(rows, row);
    }
    for (guint i = 0; filter->set && i < filter->set->items->len; i++) {
        const IsoAnnotation *item = &g_array_index(filter->set->items, IsoAnnotation, i);
        IsoMarksRow row = {item->time_us, item, .from_file = TRUE};
        if (matches(self, &row, search))
            g_array_append_val(rows, row);
    }
    return rows;
}

static GArray *merge_beats(IsoMarksModel *self, const GArray *marks, const GArray *beats,
                           const IsoMarksFilter *filter, const char *search)
{
    /* Beats have only ten wordings, so each is searched once. */
    gboolean wanted[2][G_MAXUINT8 + 1] = {0};
    for (const char *label = filter->beat_labels; *label; label++) {
        for (int edited = filter->edited_only ? 1 : 0; edited <= 1; edited++)
            wanted[edited][(guint8)*label] =
                matches(self, &(IsoMarksRow){.label = *label, .edited = edited}, search);
    }

    GArray *rows = g_array_new(FALSE, FALSE, sizeof(IsoMarksRow));
    g_array_set_size(rows, marks->len + beats->len);
    guint count = 0;
    guint next_mark = 0;
    for (guint i = 0; i < beats->len; i++) {
        const IsoBeat *beat = &g_array_index(beats, IsoBeat, i);
        gboolean edited = beat->origin == ISO_ORIGIN_READER;
        if (!wanted[edited][(guint8)beat->label])
            continue;
        while (next_mark < marks->len &&
               g_array_index(marks, IsoMarksRow, next_mark).time_us <= beat->time_us)
            g_array_index(rows, IsoMarksRow, count++) =
                g_array_index(marks, IsoMarksRow, next_mark++);
        g_array_index(rows, IsoMarksRow, count++) =
            (IsoMarksRow){beat->time_us, .label = beat->label, .edited = edited};
    }
    while (next_mark < marks->len)
        g_array_index(rows, IsoMarksRow, count++) = g_array_index(marks, IsoMarksRow, next_mark++);
    return g_array_set_size(rows, count);
}

static gboolean same_row(const GArray *first, guint i, const GArray *second, guint j)
{
    const IsoMarksRow *a = &g_array_index(first, IsoMarksRow, i);
    const IsoMarksRow *b = &g_array_index(second, IsoMarksRow, j);
    return a->time_us == b->time_us && a->source == b->source && a->label == b->label &&
           a->edited == b->edited;
}

static void announce(IsoMarksModel *self, const GArray *old, gboolean same_clock)
{
    const GArray *rows = self->rows;
    guint common = same_clock ? MIN(old->len, rows->len) : 0;
    guint head = 0;
    guint tail = 0;
    while (head < common && same_row(old, head, rows, head))
        head++;
    while (head + tail < common && same_row(old, old->len - 1 - tail, rows, rows->len - 1 - tail))
        tail++;

    guint removed = old->len - head - tail;
    guint added = rows->len - head - tail;
    if (added > MAX_ROWS_IN_ONE_SIGNAL && removed > 0) {
        self->withheld = rows->len - head;
        g_list_model_items_changed(G_LIST_MODEL(self), head, old->len - head, 0);
        self->withheld = 0;
        g_list_model_items_changed(G_LIST_MODEL(self), head, 0, rows->len - head);
    } else if (removed + added > 0) {
        g_list_model_items_changed(G_LIST_MODEL(self), head, removed, added);
    }
}

void iso_marks_model_fill(IsoMarksModel *self, const IsoRecord *record, const IsoRhythm *rhythm,
                          const IsoMarksFilter *filter)
{
    g_autoptr(IsoRecord) old_record = self->record;
    g_autoptr(GArray) old_rows = self->rows;
    self->record = iso_record_ref(record);
    self->set = filter->set;

    g_autofree char *search =
        filter->search && filter->search[0] ? g_utf8_casefold(filter->search, -1) : NULL;
    g_autoptr(GArray) marks = list_marks(self, filter, search);
    self->rows = rhythm && filter->beat_labels
                     ? merge_beats(self, marks, rhythm->beats, filter, search)
                     : g_array_ref(marks);
    announce(self, old_rows,
             old_record &&
                 iso_patient_field_equal(iso_record_get_patient(old_record),
                                         iso_record_get_patient(record), ISO_FIELD_RECORDING_TIME));
}

static void iso_marks_model_finalize(GObject *object)
{
    IsoMarksModel *self = ISO_MARKS_MODEL(object);
    g_clear_pointer(&self->record, iso_record_unref);
    g_array_unref(self->rows);
    G_OBJECT_CLASS(iso_marks_model_parent_class)->finalize(object);
}

static void iso_marks_model_class_init(IsoMarksModelClass *klass)
{
    G_OBJECT_CLASS(klass)->finalize = iso_marks_model_finalize;
}

static void iso_marks_model_init(IsoMarksModel *self)
{
    self->rows = g_array_new(FALSE, FALSE, sizeof(IsoMarksRow));
}
