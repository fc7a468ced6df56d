/* Runs a synchronous core call off the main thread. */
#pragma once

#include <gtk/gtk.h>

#include "base/job.h"

typedef struct {
    /* On a worker thread; leaves its results in `data`. */
    gboolean (*work)(gpointer data, const IsoJob *job, GError **error);
    /* On the main thread, unless cancelled or the owner is gone. `error` is NULL on success. */
    void (*done)(gpointer owner, gpointer data, const GError *error);
    /* On the main thread, always. */
    GDestroyNotify free_data;
    /* On the main thread, a few times a second; may be NULL. */
    void (*progress)(gpointer owner, double fraction);
} IsoTaskClass;

/* Cancels the task that `*slot` stands for, so that its stale result is dropped, and puts the new
 * one's cancellable there. The owner, a GObject, calls iso_task_cancel() when it is disposed. */
void iso_task_run(gpointer owner, GCancellable **slot, const IsoTaskClass *task, gpointer data);
void iso_task_cancel(GCancellable **slot);

/* For work that the user waits for: once it takes a while, a modal dialog over `parent`, which is
 * the owner, shows `title`, the progress and Cancel. */
void iso_task_run_with_dialog(GtkWindow *parent, const char *title, const IsoTaskClass *task,
                              gpointer data);
