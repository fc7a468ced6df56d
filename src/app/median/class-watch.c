#include "app/median/class-watch.h"

#include <glib/gi18n.h>

#include "analysis/waves/reader-bounds.h"
#include "analysis/waves/typical-beat.h"

/* The class under one of the strip's marks when that was first measured, if it is another now;
 * else 0. Marks never change, so a moved one starts anew and Undo brings the old one back. */
static char find_former_class(IsoDocument *document)
{
    const IsoStrip *strip = iso_document_get_strip(document);
    const GPtrArray *marks = iso_document_get_record(document)->review->marks;
    GHashTable *classes = g_object_get_data(G_OBJECT(document), "classes-of-marks");
    char former = 0;
    for (guint i = 0; strip && strip->typical && i < marks->len; i++) {
        IsoMark *mark = marks->pdata[i];
        if (!iso_reader_bounds_include(strip, mark))
            continue;
        char label = (char)GPOINTER_TO_INT(g_hash_table_lookup(classes, mark));
        if (!label)
            g_hash_table_insert(classes, iso_mark_ref(mark),
                                GINT_TO_POINTER(strip->typical->label));
        else if (label != strip->typical->label)
            former = label;
    }
    return former;
}

static void check(IsoDocument *document, IsoWindow *window)
{
    if (document != iso_window_get_document(window))
        return;
    char former = find_former_class(document);
    g_autofree char *text =
        former ? g_strdup_printf(_("Your wave marks were placed on %c beats, but the median beat "
                                   "is now of %c beats. Move them or reset them."),
                                 former, iso_document_get_strip(document)->typical->label)
               : NULL;
    iso_window_set_banner(window, "median-class", text, _("Median Beat"), "win.page-median");
}

void iso_class_watch_begin(IsoWindow *window)
{
    IsoDocument *document = iso_window_get_document(window);
    if (!document)
        return;
    g_object_set_data_full(G_OBJECT(document), "classes-of-marks",
                           g_hash_table_new_full(NULL, NULL, (GDestroyNotify)iso_mark_unref, NULL),
                           (GDestroyNotify)g_hash_table_unref);
    g_signal_connect_object(document, "strip-changed", G_CALLBACK(check), window, 0);
}
