#include "app/files/worklist-item.h"

#include <glib/gi18n.h>

#include "render/report/heading.h"

struct _IsoWorklistItem {
    GObject parent_instance;
    char *path;
    char *problem;
    char *texts[ISO_COLUMN_COUNT + 1];
    char *sort_keys[ISO_COLUMN_COUNT];
    char *folded;
};

G_DEFINE_FINAL_TYPE(IsoWorklistItem, iso_worklist_item, G_TYPE_OBJECT)

char *iso_worklist_fold(const char *text)
{
    g_autofree char *folded = g_utf8_casefold(text, -1);
    g_autofree char *decomposed = g_utf8_normalize(folded, -1, G_NORMALIZE_ALL);
    GString *plain = g_string_new(NULL);
    for (const char *at = decomposed; *at; at = g_utf8_next_char(at))
        if (!g_unichar_ismark(g_utf8_get_char(at)))
            g_string_append_unichar(plain, g_utf8_get_char(at));
    return g_string_free(plain, FALSE);
}

static const char *describe_status(const IsoCatalogueEntry *entry)
{
    if (entry->problem)
        return _("Does not open");
    if (entry->status == ISO_REPORT_CONFIRMED)
        return _("Confirmed");
    return entry->reviewed || entry->status == ISO_REPORT_OVERREAD ? _("In review")
                                                                   : _("Unconfirmed");
}

IsoWorklistItem *iso_worklist_item_new(const IsoCatalogueEntry *entry)
{
    IsoWorklistItem *self = g_object_new(ISO_TYPE_WORKLIST_ITEM, NULL);
    self->path = g_strdup(entry->path);
    self->problem = g_strdup(entry->problem);
    self->texts[ISO_COLUMN_PATIENT] = iso_patient_format_name(entry->patient);
    self->texts[ISO_COLUMN_ID] = g_strdup(iso_patient_get(entry->patient, ISO_FIELD_ID));
    self->texts[ISO_COLUMN_TIME] = iso_heading_format_start(entry->patient);
    self->texts[ISO_COLUMN_FORMAT] = g_strdup(entry->format);
    self->texts[ISO_COLUMN_STATUS] = g_strdup(describe_status(entry));
    self->texts[ISO_COLUMN_FILE] = g_filename_display_basename(entry->path);
    for (IsoColumn column = 0; column < ISO_COLUMN_COUNT; column++) {
        if (!self->texts[column])
            self->texts[column] = g_strdup("–");
        self->sort_keys[column] = g_utf8_collate_key_for_filename(self->texts[column], -1);
    }
    g_autofree char *all = g_strjoinv("\n", self->texts);
    self->folded = iso_worklist_fold(all);
    return self;
}

const char *iso_worklist_item_get_path(IsoWorklistItem *self)
{
    return self->path;
}

const char *iso_worklist_item_get_text(IsoWorklistItem *self, IsoColumn column)
{
    return self->texts[column];
}

const char *iso_worklist_item_get_problem(IsoWorklistItem *self)
{
    return self->problem;
}

int iso_worklist_item_compare(IsoWorklistItem *a, IsoWorklistItem *b, IsoColumn column)
{
    int order = strcmp(a->sort_keys[column], b->sort_keys[column]);
    return order ? order : strcmp(a->sort_keys[ISO_COLUMN_FILE], b->sort_keys[ISO_COLUMN_FILE]);
}

gboolean iso_worklist_item_matches(IsoWorklistItem *self, const char *const *words)
{
    for (; words && *words; words++)
        if (!strstr(self->folded, *words))
            return FALSE;
    return TRUE;
}

static void iso_worklist_item_finalize(GObject *object)
{
    IsoWorklistItem *self = ISO_WORKLIST_ITEM(object);
    for (IsoColumn column = 0; column < ISO_COLUMN_COUNT; column++) {
        g_free(self->texts[column]);
        g_free(self->sort_keys[column]);
    }
    g_free(self->folded);
    g_free(self->problem);
    g_free(self->path);
    G_OBJECT_CLASS(iso_worklist_item_parent_class)->finalize(object);
}

static void iso_worklist_item_class_init(IsoWorklistItemClass *class)
{
    G_OBJECT_CLASS(class)->finalize = iso_worklist_item_finalize;
}

static void iso_worklist_item_init(IsoWorklistItem *self)
{
}
