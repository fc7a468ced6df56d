#include "formats/text/write.h"

#include <glib/gi18n.h>

#include "base/error.h"
#include "base/text.h"
#include "formats/common/annotate.h"
#include "formats/common/batch.h"
#include "formats/text/printer.h"
#include "formats/text/runs.h"
#include "formats/text/table.h"

enum {
    BLOCK_ROWS = 4096,
    VALUE_DIGITS = 13, /* enough to find the integers and their gain again */
    EXACT_DIGITS = 15, /* give back the very numbers that were read from text */
};

/* Channels that share a column of times, and how far they have been written. */
typedef struct {
    guint first_channel;
    guint channels;
    GArray *runs;
    guint run;
    gint64 done; /* samples of that run */
    int rows;    /* in the block */
    gint64 times_ns[BLOCK_ROWS];
} Group;

typedef struct {
    const IsoExcerpt *excerpt;
    GPtrArray *groups;
    GPtrArray *printers;
    gint32 *samples; /* a block for each channel */
} Table;

static gboolean is_from_text(const IsoRecord *record)
{
    return g_strcmp0(record->native_format, ISO_TEXT_FORMAT_ID) == 0;
}

/* Other programs expect the names in the first row, so only a table that had such lines and one
 * whose patient was edited get them. */
static void append_patient(GString *out, const IsoExcerpt *excerpt, IsoWriteOutcome *outcome)
{
    const IsoRecord *record = excerpt->record;
    const IsoPatient *reviewed = iso_record_get_patient(record);
    gboolean wanted = is_from_text(record);

    for (IsoField field = 0; field < ISO_FIELD_COUNT; field++)
        wanted |= iso_patient_get(reviewed, field) &&
                  !iso_patient_field_equal(reviewed, record->stored_patient, field);
    for (IsoField field = 0; field < ISO_FIELD_COUNT; field++) {
        const char *value = iso_patient_get(excerpt->patient, field);
        g_auto(GStrv) lines = g_strsplit(value && wanted ? value : "", "\n", -1);

        if (value && !wanted)
            iso_write_outcome_note(outcome,
                                   _("Patient data and the time of recording are left out."));
        for (char **line = lines; *line; line++) {
            g_string_append_printf(out, "# %s,", iso_field_info(field)->key);
            iso_append_csv_text(out, *line);
            g_string_append_c(out, '\n');
        }
    }
}

static void free_group(gpointer data)
{
    g_array_unref(((Group *)data)->runs);
    g_free(data);
}

static void append_name(GString *out, const IsoExcerpt *excerpt, guint index)
{
    const IsoExcerptChannel *each = iso_excerpt_get_channel(excerpt, index);
    g_autofree char *unit = iso_excerpt_copy_text(excerpt, each->channel->unit);
    g_autofree char *name = g_strdup_printf("%s [%s]", each->name, *unit ? unit : "a.u.");

    g_string_append_c(out, ',');
    iso_append_csv_text(out, g_strdelimit(name, "\r\n", ' '));
}

static void begin_table(Table *table, GString *out)
{
    const IsoExcerpt *excerpt = table->excerpt;
    int digits = is_from_text(excerpt->record) ? EXACT_DIGITS : VALUE_DIGITS;

    for (guint first = 0; first < excerpt->channels->len;) {
        Group *group = g_new0(Group, 1);
        group->first_channel = first;
        group->channels = iso_excerpt_count_alike(excerpt, first);
        group->runs = iso_excerpt_list_runs(excerpt, first);
        g_ptr_array_add(table->groups, group);

        g_string_append(out, first == 0 ? "time_s" : ",time_s");
        for (guint end = first + group->channels; first < end; first++) {
            append_name(out, excerpt, first);
            g_ptr_array_add(
                table->printers,
                iso_value_printer_new(iso_excerpt_get_channel(excerpt, first)->channel, digits));
        }
    }
    g_string_append_c(out, '\n');
}

static gboolean read_block(const Table *table, Group *group, GError **error)
{
    for (group->rows = 0; group->rows < BLOCK_ROWS && group->run < group->runs->len;) {
        const IsoRun *run = &g_array_index(group->runs, IsoRun, group->run);
        gint64 first = run->first + group->done;
        int count = (int)MIN(BLOCK_ROWS - group->rows, run->count - group->done);
        const IsoChannel *channel = NULL;

        for (guint i = group->first_channel; i < group->first_channel + group->channels; i++) {
            channel = iso_excerpt_get_channel(table->excerpt, i)->channel;
            if (!iso_channel_read(channel, first, count,
                                  table->samples + (gsize)i * BLOCK_ROWS + group->rows, error))
                return FALSE;
        }
        for (int n = 0; n < count; n++)
            group->times_ns[group->rows++] = iso_run_time_ns(run, channel->rate_hz, first + n);
        group->done += count;
        if (group->done == run->count) {
            group->run++;
            group->done = 0;
        }
    }
    return TRUE;
}

static void append_row(const Table *table, int row, GString *out)
{
    for (guint g = 0; g < table->groups->len; g++) {
        const Group *group = table->groups->pdata[g];

        if (g > 0)
            g_string_append_c(out, ',');
        if (row < group->rows)
            iso_append_seconds(out, group->times_ns[row]);
        for (guint i = group->first_channel; i < group->first_channel + group->channels; i++) {
            g_string_append_c(out, ',');
            if (row < group->rows)
                iso_value_printer_append(table->printers->pdata[i], out,
                                         table->samples[(gsize)i * BLOCK_ROWS + row]);
        }
    }
    g_string_append_c(out, '\n');
}

static gboolean write_samples(const IsoExcerpt *excerpt, GString *out, IsoBatch *batch,
                              IsoWriteOutcome *outcome, const IsoJob *job, GError **error)
{
    g_autoptr(GPtrArray) groups = g_ptr_array_new_with_free_func(free_group);
    g_autoptr(GPtrArray) printers =
        g_ptr_array_new_with_free_func((GDestroyNotify)iso_value_printer_free);
    g_autofree gint32 *samples = g_new(gint32, (gsize)excerpt->channels->len * BLOCK_ROWS);
    Table table = {excerpt, groups, printers, samples};
    double length_ns = 1000 * (double)MAX(excerpt->span.end_us - excerpt->span.start_us, 1);
    gint64 cells = 0;

    begin_table(&table, out);
    for (int rows = BLOCK_ROWS; rows == BLOCK_ROWS; g_string_truncate(out, 0)) {
        double done = 1;

        rows = 0;
        for (guint g = 0; g < groups->len; g++) {
            Group *group = groups->pdata[g];
            if (!read_block(&table, group, error))
                return FALSE;
            rows = MAX(rows, group->rows);
            if (group->rows > 0)
                done = MIN(done, (double)group->times_ns[0] / length_ns);
        }
        for (int row = 0; row < rows; row++)
            append_row(&table, row, out);
        cells += (gint64)rows * (groups->len + printers->len);
        if (!iso_batch_write(batch, out->str, out->len, error) || !iso_job_step(job, done, error))
            return FALSE;
    }
    if (batch->size_bytes > ISO_TEXT_MAX_BYTES || cells > ISO_TEXT_MAX_CELLS)
        iso_write_outcome_note(outcome, _("The file is too large for Isoline to open again."));
    return TRUE;
}

static gboolean append_intervals(GString *out, const GPtrArray *sets, IsoWriteOutcome *outcome,
                                 GError **error)
{
    for (guint s = 0; s < sets->len; s++) {
        const IsoAnnotationSet *set = sets->pdata[s];
        g_autoptr(GArray) beats = iso_annotation_set_to_beats(set);
        const IsoBeat *beat = (const IsoBeat *)(void *)beats->data;

        if (beats->len < 2)
            continue;
        g_string_append(out, "rr_s,label\n");
        for (guint i = 1; i < beats->len; i++) {
            iso_append_seconds(out, 1000 * (beat[i].time_us - beat[i - 1].time_us));
            g_string_append_printf(out, ",%c\n", beat[i].label);
        }
        if (sets->len > 1 || set->items->len > beats->len || beat[0].time_us != 0)
            iso_write_outcome_note(
                outcome, _("Only the intervals between the beats of “%s” are kept."), set->name);
        return TRUE;
    }
    return iso_fail(error, ISO_ERROR_UNAVAILABLE, _("The record has no samples and no intervals."));
}

gboolean iso_csv_write(const IsoRecord *record, const char *path, const IsoWriteOptions *options,
                       IsoWriteOutcome *outcome, const IsoJob *job, GError **error)
{
    g_auto(IsoExcerpt) excerpt = {0};
    g_auto(IsoBatch) batch = {0};
    g_autoptr(GString) out = g_string_new(NULL);

    iso_batch_init(&batch, options);
    if (!iso_excerpt_init(&excerpt, record, options, 0, error) ||
        !iso_batch_begin(&batch, path, error))
        return FALSE;
    append_patient(out, &excerpt, outcome);
    iso_excerpt_note_results(&excerpt, outcome);

    if (excerpt.channels->len == 0) {
        g_autoptr(GPtrArray) sets = iso_excerpt_list_annotations(&excerpt, outcome);
        return append_intervals(out, sets, outcome, error) &&
               iso_batch_write(&batch, out->str, out->len, error) &&
               iso_batch_commit(&batch, outcome, error);
    }
    if (record->annotation_sets->len > 0 || record->review->marks->len > 0 ||
        (options->store_results && options->beats))
        iso_write_outcome_note(outcome, _("This format has no room for beats and marks."));
    return write_samples(&excerpt, out, &batch, outcome, job, error) &&
           iso_batch_commit(&batch, outcome, error);
}
