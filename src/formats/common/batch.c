#include "formats/common/batch.h"

void iso_batch_init(IsoBatch *batch, const IsoWriteOptions *options)
{
    *batch = (IsoBatch){options->dry_run,
                        g_ptr_array_new_with_free_func((GDestroyNotify)iso_output_free),
                        g_ptr_array_new_with_free_func(g_free)};
}

void iso_batch_clear(IsoBatch *batch)
{
    g_clear_pointer(&batch->outputs, g_ptr_array_unref);
    g_clear_pointer(&batch->paths, g_ptr_array_unref);
}

IsoOutput *iso_batch_get_output(const IsoBatch *batch)
{
    return batch->outputs->len > 0 ? batch->outputs->pdata[batch->outputs->len - 1] : NULL;
}

gboolean iso_batch_begin(IsoBatch *batch, const char *path, GError **error)
{
    g_ptr_array_insert(batch->paths, 0, g_strdup(path));
    if (batch->dry_run)
        return TRUE;
    IsoOutput *before = iso_batch_get_output(batch);
    if (before && !iso_output_close(before, error))
        return FALSE;
    IsoOutput *output = iso_output_new(path, error);
    if (output)
        g_ptr_array_add(batch->outputs, output);
    return output != NULL;
}

gboolean iso_batch_write(IsoBatch *batch, const void *bytes, gsize size, GError **error)
{
    batch->size_bytes += (gint64)size;
    if (batch->dry_run)
        return TRUE;
    IsoOutput *output = iso_batch_get_output(batch);
    iso_output_write(output, bytes, size);
    return !iso_output_has_failed(output) || iso_output_close(output, error);
}

gboolean iso_batch_commit(IsoBatch *batch, IsoWriteOutcome *outcome, GError **error)
{
    if (!iso_output_commit_all((IsoOutput **)batch->outputs->pdata, batch->outputs->len, error))
        return FALSE;
    g_ptr_array_extend_and_steal(outcome->paths, g_steal_pointer(&batch->paths));
    outcome->size_bytes = batch->size_bytes;
    return TRUE;
}
