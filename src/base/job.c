#include "base/job.h"

#include <stdatomic.h>

#define MAX_THREADS 64

gboolean iso_job_step(const IsoJob *job, double fraction, GError **error)
{
    if (!job)
        return TRUE;
    if (g_cancellable_set_error_if_cancelled(job->cancellable, error))
        return FALSE;
    if (job->report)
        job->report(CLAMP(fraction, 0.0, 1.0), job->data);
    return TRUE;
}

guint iso_thread_count(void)
{
    const char *wanted = g_getenv("ISOLINE_THREADS");
    guint64 count = 0;
    if (wanted && g_ascii_string_to_unsigned(wanted, 10, 1, MAX_THREADS, &count, NULL))
        return (guint)count;
    return MIN(g_get_num_processors(), MAX_THREADS);
}

typedef struct {
    gint64 count;
    IsoParallelFunc work;
    gpointer data;
    const IsoJob *job;
    _Atomic gint64 next;
    _Atomic gint64 finished;
    atomic_bool failed;
    GError *error; /* written by the one thread that set `failed` */
} Loop;

static gpointer run_loop(gpointer data)
{
    Loop *loop = data;
    for (gint64 i = loop->next++; i < loop->count && !loop->failed; i = loop->next++) {
        g_autoptr(GError) error = NULL;
        gboolean done = loop->work(i, loop->data, &error) &&
                        iso_job_step(loop->job, (double)++loop->finished / loop->count, &error);
        if (!done && !atomic_exchange(&loop->failed, TRUE))
            loop->error = g_steal_pointer(&error);
    }
    return NULL;
}

gboolean iso_parallel_for(gint64 count, IsoParallelFunc work, gpointer data, const IsoJob *job,
                          GError **error)
{
    if (!iso_job_step(job, 0, error))
        return FALSE;
    Loop loop = {.count = count, .work = work, .data = data, .job = job};
    GThread *threads[MAX_THREADS];
    gint64 extra = MIN(count, iso_thread_count()) - 1;
    for (gint64 i = 0; i < extra; i++)
        threads[i] = g_thread_new("isoline-worker", run_loop, &loop);
    run_loop(&loop);
    for (gint64 i = 0; i < extra; i++)
        g_thread_join(threads[i]);
    if (loop.error)
        g_propagate_error(error, loop.error);
    return !loop.failed;
}
