/* Cancellation and progress of a synchronous call. Every `const IsoJob *` may be NULL. */
#pragma once

#include <gio/gio.h>

typedef struct {
    GCancellable *cancellable;
    void (*report)(double fraction, gpointer data); /* called from any thread */
    gpointer data;
} IsoJob;

/* Reports progress from 0 to 1. Returns FALSE with G_IO_ERROR_CANCELLED once cancelled. */
gboolean iso_job_step(const IsoJob *job, double fraction, GError **error);

/* ISOLINE_THREADS if set, else the number of processors. */
guint iso_thread_count(void);

typedef gboolean (*IsoParallelFunc)(gint64 index, gpointer data, GError **error);

/* Calls `work` for 0..count-1 on all cores, with progress, and stops at the first failure. */
gboolean iso_parallel_for(gint64 count, IsoParallelFunc work, gpointer data, const IsoJob *job,
                          GError **error);
