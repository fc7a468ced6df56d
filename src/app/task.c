#include "app/task.h"

#include <adwaita.h>
#include <glib/gi18n.h>
#include <stdatomic.h>

#include "app/dialogs.h"

#define PROGRESS_INTERVAL_MS 150
/* Work that ends sooner than this shows no dialog at all. */
#define DIALOG_DELAY_US (400 * G_TIME_SPAN_MILLISECOND)

typedef struct {
    GWeakRef owner;
    const IsoTaskClass *class;
    gpointer data;
    GCancellable *cancellable;
    _Atomic double fraction;
    guint timer;
    GError *error;

    char *title; /* NULL for work without a dialog */
    gint64 started_us;
    GtkWidget *dialog;
    GtkProgressBar *bar;
} Run;

static void note_progress(double fraction, gpointer data)
{
    ((Run *)data)->fraction = fraction;
}

static void work(GTask *task, gpointer source, gpointer data, GCancellable *cancellable)
{
    Run *run = data;
    const IsoJob job = {.cancellable = run->cancellable, .report = note_progress, .data = run};
    g_task_return_boolean(task, run->class->work(run->data, &job, &run->error));
}

static void show_dialog(Run *run, GtkWindow *parent)
{
    g_set_weak_pointer(&run->dialog, adw_message_dialog_new(parent, run->title, NULL));
    AdwMessageDialog *dialog = ADW_MESSAGE_DIALOG(run->dialog);
    run->bar = GTK_PROGRESS_BAR(gtk_progress_bar_new());
    iso_set_accessible_name(run->bar, _("Progress"));
    adw_message_dialog_set_extra_child(dialog, GTK_WIDGET(run->bar));
    adw_message_dialog_add_response(dialog, "close", _("_Cancel"));
    g_signal_connect_object(dialog, "response", G_CALLBACK(g_cancellable_cancel), run->cancellable,
                            G_CONNECT_SWAPPED);
    gtk_window_present(GTK_WINDOW(dialog));
}

static gboolean tick(gpointer data)
{
    Run *run = data;
    g_autoptr(GObject) owner = g_weak_ref_get(&run->owner);
    if (!owner || g_cancellable_is_cancelled(run->cancellable))
        return G_SOURCE_CONTINUE;
    if (run->class->progress)
        run->class->progress(owner, run->fraction);
    if (run->title && !run->bar && g_get_monotonic_time() - run->started_us > DIALOG_DELAY_US)
        show_dialog(run, GTK_WINDOW(owner));
    if (run->dialog && run->fraction > 0)
        gtk_progress_bar_set_fraction(run->bar, run->fraction);
    else if (run->dialog)
        gtk_progress_bar_pulse(run->bar);
    return G_SOURCE_CONTINUE;
}

static void finish(GObject *source, GAsyncResult *result, gpointer data)
{
    Run *run = data;
    g_source_remove(run->timer);
    GtkWidget *dialog = run->dialog;
    g_clear_weak_pointer(&run->dialog);
    if (dialog)
        gtk_window_destroy(GTK_WINDOW(dialog));

    /* Work that the user waited for may have written a file before Cancel reached it. */
    gboolean too_late_to_cancel = run->title && !run->error;
    g_autoptr(GObject) owner = g_weak_ref_get(&run->owner);
    gboolean window_gone = run->title && owner && !gtk_widget_get_visible(GTK_WIDGET(owner));
    if (owner && !window_gone &&
        (too_late_to_cancel || !g_cancellable_is_cancelled(run->cancellable)))
        run->class->done(owner, run->data, run->error);
    if (run->class->free_data)
        run->class->free_data(run->data);
    if (run->title && g_application_get_default())
        g_application_release(g_application_get_default());

    g_weak_ref_clear(&run->owner);
    g_object_unref(run->cancellable);
    g_clear_error(&run->error);
    g_free(run->title);
    g_free(run);
}

static Run *start(gpointer owner, const IsoTaskClass *class, gpointer data)
{
    Run *run = g_new0(Run, 1);
    g_weak_ref_init(&run->owner, owner);
    run->class = class;
    run->data = data;
    run->cancellable = g_cancellable_new();
    run->started_us = g_get_monotonic_time();
    run->timer = g_timeout_add(PROGRESS_INTERVAL_MS, tick, run);
    g_autoptr(GTask) task = g_task_new(NULL, NULL, finish, run);
    g_task_set_task_data(task, run, NULL);
    g_task_run_in_thread(task, work);
    return run;
}

void iso_task_run(gpointer owner, GCancellable **slot, const IsoTaskClass *task, gpointer data)
{
    iso_task_cancel(slot);
    *slot = g_object_ref(start(owner, task, data)->cancellable);
}

void iso_task_cancel(GCancellable **slot)
{
    g_cancellable_cancel(*slot);
    g_clear_object(slot);
}

void iso_task_run_with_dialog(GtkWindow *parent, const char *title, const IsoTaskClass *task,
                              gpointer data)
{
    /* A file that is being written is finished, even if the last window closes meanwhile. */
    if (g_application_get_default())
        g_application_hold(g_application_get_default());
    start(parent, task, data)->title = g_strdup(title);
}
