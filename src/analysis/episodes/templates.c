#include "analysis/episodes/templates.h"

static guint hash_template(gconstpointer data)
{
    const IsoTemplate *self = data;
    return (guint)self->id * 31 + (guchar)self->label;
}

static gboolean equal_templates(gconstpointer a, gconstpointer b)
{
    const IsoTemplate *left = a;
    const IsoTemplate *right = b;
    return left->id == right->id && left->label == right->label;
}

static int compare_templates(gconstpointer a, gconstpointer b)
{
    /* Ventricular beats are what a reader checks first, after the normal ones. */
    static const char order[] = "NVSFQ";
    const IsoTemplate *left = *(IsoTemplate *const *)a;
    const IsoTemplate *right = *(IsoTemplate *const *)b;

    if (left->label != right->label)
        return strchrnul(order, left->label) < strchrnul(order, right->label) ? -1 : 1;
    return (left->beats->len < right->beats->len) - (left->beats->len > right->beats->len);
}

GPtrArray *iso_templates_list(const GArray *beats)
{
    GPtrArray *templates = g_ptr_array_new_with_free_func((GDestroyNotify)iso_template_unref);
    g_autoptr(GHashTable) known = g_hash_table_new(hash_template, equal_templates);
    IsoTemplate *current = NULL;

    for (guint i = 0; i < beats->len; i++) {
        const IsoBeat *beat = &g_array_index(beats, IsoBeat, i);
        IsoTemplate key = {.id = beat->template_id, .label = beat->label};
        if (!current || !equal_templates(current, &key))
            current = g_hash_table_lookup(known, &key);
        if (!current) {
            current = g_atomic_rc_box_dup(sizeof key, &key);
            current->beats = g_array_new(FALSE, FALSE, sizeof(IsoTime));
            g_hash_table_add(known, current);
            g_ptr_array_add(templates, current);
        }
        g_array_append_vals(current->beats, &beat->time_us, 1);
    }

    g_ptr_array_sort(templates, compare_templates);
    const IsoTemplate *before = NULL;
    for (guint i = 0; i < templates->len; i++) {
        current = templates->pdata[i];
        current->number = before && before->label == current->label ? before->number + 1 : 1;
        before = current;
    }
    return templates;
}

IsoTemplate *iso_template_ref(const IsoTemplate *self)
{
    return g_atomic_rc_box_acquire((IsoTemplate *)self);
}

static void clear_template(gpointer data)
{
    g_array_unref(((IsoTemplate *)data)->beats);
}

void iso_template_unref(IsoTemplate *self)
{
    g_atomic_rc_box_release_full(self, clear_template);
}

guint iso_template_find_beat(const IsoTemplate *self, IsoTime time_us)
{
    guint low = 0;
    guint high = self->beats->len;
    while (low < high) {
        guint middle = low + (high - low) / 2;
        if (g_array_index(self->beats, IsoTime, middle) < time_us)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

gboolean iso_template_has_beat(const IsoTemplate *self, IsoTime time_us)
{
    guint beat = iso_template_find_beat(self, time_us);
    return beat < self->beats->len && g_array_index(self->beats, IsoTime, beat) == time_us;
}

char *iso_template_format_name(const IsoTemplate *self)
{
    /* Without the sign, "V1" would read as a lead. */
    return g_strdup_printf("%c #%u", self->label, self->number);
}

gint32 iso_templates_unused_id(const GPtrArray *templates)
{
    g_autoptr(GHashTable) used = g_hash_table_new(NULL, NULL);
    gint32 id = ISO_TEMPLATE_FIRST_OF_READER;

    for (guint i = 0; i < templates->len; i++)
        g_hash_table_add(used, GINT_TO_POINTER(((const IsoTemplate *)templates->pdata[i])->id));
    while (g_hash_table_contains(used, GINT_TO_POINTER(id)))
        id++;
    return id;
}

void iso_review_assign_beats(IsoReview *review, const GArray *times, gint32 id, char label)
{
    g_autofree IsoBeatChange *changes = g_new(IsoBeatChange, times->len);
    for (guint i = 0; i < times->len; i++)
        changes[i] = (IsoBeatChange){g_array_index(times, IsoTime, i), id, label};
    iso_review_change_beats(review, changes, times->len);
}
