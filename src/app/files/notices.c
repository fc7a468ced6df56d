#include "app/files/notices.h"

#include <glib/gi18n.h>

/* Watches are a limited resource, and reading any other file of the record notices a change too. */
#define MOST_WATCHED_FILES 16

struct IsoNotices {
    GPtrArray *monitors;
};

gboolean iso_record_takes_unit(const IsoRecord *record)
{
    static const char *const FORMATS[] = {"CSV", "WAV", "FLAC", NULL};
    return record->path && g_strv_contains(FORMATS, record->format);
}

gboolean iso_record_takes_rate(const IsoRecord *record)
{
    return record->path && g_str_equal(record->format, "RR intervals");
}

static void show_warnings(IsoWindow *window, const IsoRecord *record)
{
    guint count = record->warnings->len;
    if (count == 0)
        return;
    g_autofree char *more =
        count > 1 ? g_strdup_printf(ngettext("(%u more warning)", "(%u more warnings)", count - 1),
                                    count - 1)
                  : NULL;
    g_autofree char *text = g_strjoin(" ", record->warnings->pdata[0], more, NULL);
    gboolean uncalibrated = FALSE;
    for (guint i = 0; i < record->channels->len; i++)
        uncalibrated |= !iso_record_get_channel(record, i)->calibrated;
    if (uncalibrated && iso_record_takes_unit(record))
        iso_window_set_banner(window, "warnings", text, _("Set Unit…"), "win.set-unit");
    else if (iso_record_takes_rate(record))
        iso_window_set_banner(window, "warnings", text, _("Set Rate…"), "win.set-unit");
    else
        iso_window_set_banner(window, "warnings", text, _("Details"), "win.page-file");
}

static void on_file_changed(GFileMonitor *monitor, GFile *file, GFile *other,
                            GFileMonitorEvent event, IsoWindow *window)
{
    if (event == G_FILE_MONITOR_EVENT_ATTRIBUTE_CHANGED)
        return;
    if (g_file_query_exists(file, NULL))
        iso_window_set_banner(window, "changed", _("The file was changed from outside."),
                              _("Reload"), "win.reload");
    else
        iso_window_set_banner(window, "changed", _("The file was moved or deleted from outside."),
                              _("Export…"), "win.export");
}

static void stop_monitor(gpointer monitor)
{
    g_file_monitor_cancel(monitor);
    g_object_unref(monitor);
}

IsoNotices *iso_notices_new(IsoWindow *window, const IsoRecord *record)
{
    show_warnings(window, record);
    IsoNotices *notices = g_new(IsoNotices, 1);
    notices->monitors = g_ptr_array_new_with_free_func(stop_monitor);
    for (guint i = 0; i < MIN(record->files->len, MOST_WATCHED_FILES); i++) {
        g_autoptr(GFile) file = g_file_new_for_path(record->files->pdata[i]);
        GFileMonitor *monitor = g_file_monitor_file(file, G_FILE_MONITOR_NONE, NULL, NULL);
        if (!monitor)
            continue;
        g_signal_connect_object(monitor, "changed", G_CALLBACK(on_file_changed), window, 0);
        g_ptr_array_add(notices->monitors, monitor);
    }
    return notices;
}

void iso_notices_free(IsoNotices *notices)
{
    g_ptr_array_unref(notices->monitors);
    g_free(notices);
}
