#include "formats/wfdb/target.h"

#include <glib/gi18n.h>
#include <glib/gstdio.h>

#include "formats/common/names.h"
#include "formats/wfdb/annotations.h"

#define NAME_CHARACTERS G_CSET_a_2_z G_CSET_A_2_Z G_CSET_DIGITS "_-"

static gboolean is_same_file(const char *a, const char *b)
{
    GStatBuf first;
    GStatBuf second;
    return a && b && g_stat(a, &first) == 0 && g_stat(b, &second) == 0 &&
           first.st_dev == second.st_dev && first.st_ino == second.st_ino;
}

static char *spell_name(const char *text)
{
    g_autofree char *valid = g_utf8_make_valid(text, -1);
    return g_strcanon(g_str_to_ascii(valid, "C"), NAME_CHARACTERS, '_');
}

/* Only those named after the record: a signal file of another name may serve other headers too. */
static void free_own_file(IsoWfdbTarget *target, const char *name, const IsoRecord *record)
{
    g_autofree char *path = g_build_filename(target->folder, name, NULL);
    for (guint i = 0; i < record->files->len && !target->is_source; i++)
        if (is_same_file(path, record->files->pdata[i]))
            return;
    if (g_str_has_prefix(name, target->name) && !strchr(name, G_DIR_SEPARATOR))
        g_hash_table_add(target->free, g_strdup(name));
}

static void free_replaced_files(IsoWfdbTarget *target, const char *path, const IsoRecord *record)
{
    g_autoptr(IsoInput) input = iso_input_open(path, NULL);
    g_autoptr(IsoWfdbHeader) header = input ? iso_wfdb_header_read(input, NULL) : NULL;
    if (!header)
        return;
    for (guint i = 0; i < header->signals->len; i++)
        free_own_file(target, iso_wfdb_header_get_signal(header, i)->file, record);
    for (guint i = 0; i < header->segments->len; i++) {
        const char *segment = g_array_index(header->segments, IsoWfdbSegment, i).name;
        g_autofree char *header_name = g_strconcat(segment, ".hea", NULL);
        g_autofree char *signal_name = g_strconcat(segment, ".dat", NULL);
        free_own_file(target, header_name, record);
        free_own_file(target, signal_name, record);
        g_ptr_array_add(target->segments, g_steal_pointer(&header_name));
    }

    for (guint i = 0; i < target->annotations->len; i++)
        g_hash_table_add(target->free, g_strdup(target->annotations->pdata[i]));
}

static void find_annotation_files(IsoWfdbTarget *target, const IsoRecord *record)
{
    g_autofree char *prefix = g_strconcat(target->stem, ".", NULL);
    g_autoptr(GDir) folder = g_dir_open(target->folder, 0, NULL);
    for (const char *name; folder && (name = g_dir_read_name(folder));) {
        if (!g_str_has_prefix(name, prefix) || strchr(name + strlen(prefix), '.'))
            continue;
        g_autofree char *path = g_build_filename(target->folder, name, NULL);
        g_autoptr(IsoInput) file = iso_input_open(path, NULL);
        if (!file || !iso_wfdb_holds_annotations(file))
            continue;
        g_ptr_array_add(target->annotations, g_strdup(name));
        /* Annotations that were opened without a header are now given one. */
        if (is_same_file(path, record->path))
            g_hash_table_add(target->free, g_strdup(name));
    }
}

void iso_wfdb_target_init(IsoWfdbTarget *target, const char *path, const IsoRecord *record)
{
    *target = (IsoWfdbTarget){
        .folder = g_path_get_dirname(path),
        .stem = iso_path_stem(path),
        .is_source = is_same_file(path, record->path),
        .free = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL),
        .annotations = g_ptr_array_new_with_free_func(g_free),
        .segments = g_ptr_array_new_with_free_func(g_free),
        .taken = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL),
    };
    /* The hash keeps apart stems that are spelt alike, when many are written at once. */
    g_autofree char *spelt = spell_name(target->stem);
    target->name = *spelt && g_str_equal(spelt, target->stem)
                       ? g_strdup(spelt)
                       : g_strdup_printf("%s_%08x", spelt, g_str_hash(target->stem));
    find_annotation_files(target, record);
    free_replaced_files(target, path, record);
}

void iso_wfdb_target_clear(IsoWfdbTarget *target)
{
    g_clear_pointer(&target->folder, g_free);
    g_clear_pointer(&target->stem, g_free);
    g_clear_pointer(&target->name, g_free);
    g_clear_pointer(&target->free, g_hash_table_unref);
    g_clear_pointer(&target->annotations, g_ptr_array_unref);
    g_clear_pointer(&target->segments, g_ptr_array_unref);
    g_clear_pointer(&target->taken, g_hash_table_unref);
}

char *iso_wfdb_target_path(const IsoWfdbTarget *target, const char *name, const char *ending)
{
    g_autofree char *file = g_strconcat(name, ".", ending, NULL);
    return g_str_equal(target->folder, ".") ? g_steal_pointer(&file)
                                            : g_build_filename(target->folder, file, NULL);
}

static gboolean is_available(const IsoWfdbTarget *target, const char *name, const char *ending)
{
    g_autofree char *file = g_strconcat(name, ".", ending, NULL);
    g_autofree char *path = iso_wfdb_target_path(target, name, ending);
    return !g_hash_table_contains(target->taken, file) &&
           (g_hash_table_contains(target->free, file) || !g_file_test(path, G_FILE_TEST_EXISTS));
}

static void take(IsoWfdbTarget *target, const char *name, const char *ending)
{
    g_hash_table_add(target->taken, g_strconcat(name, ".", ending, NULL));
}

char *iso_wfdb_target_take_name(IsoWfdbTarget *target, const char *suffix, gboolean with_header)
{
    char *name = g_strconcat(target->name, suffix, NULL);
    for (int number = 2;
         !is_available(target, name, "dat") || (with_header && !is_available(target, name, "hea"));
         number++) {
        g_free(name);
        name = g_strdup_printf("%s%s_%d", target->name, suffix, number);
    }
    take(target, name, "dat");
    if (with_header)
        take(target, name, "hea");
    return name;
}

char *iso_wfdb_target_take_annotator(IsoWfdbTarget *target, const char *set_name)
{
    g_autofree char *spelt = spell_name(set_name);
    g_autofree char *ending = g_strdup(spelt);
    for (int number = 2;
         iso_wfdb_is_foreign_ending(ending) || !is_available(target, target->stem, ending);
         number++) {
        g_free(ending);
        ending = g_strdup_printf("%s%d", spelt, number);
    }
    take(target, target->stem, ending);
    return iso_wfdb_target_path(target, target->stem, ending);
}

static void set_aside(const IsoWfdbTarget *target, const char *name, gboolean dry_run,
                      IsoWriteOutcome *outcome)
{
    g_autofree char *ending = g_strdup("old");
    for (int number = 2; !is_available(target, name, ending); number++) {
        g_free(ending);
        ending = g_strdup_printf("old%d", number);
    }
    g_autofree char *from = g_build_filename(target->folder, name, NULL);
    g_autofree char *to = iso_wfdb_target_path(target, name, ending);
    if (dry_run || g_rename(from, to) == 0)
        iso_write_outcome_note(outcome, _("The replaced record’s annotations are kept as %s."), to);
    else
        iso_write_outcome_note(outcome, _("%s belongs to the replaced record; remove it."), from);
}

/* Their headers have dates and comments, which outlive anonymising the record over itself. */
static void note_segments_left(const IsoWfdbTarget *target, IsoWriteOutcome *outcome)
{
    for (guint i = 0; i < target->segments->len; i++) {
        const char *name = target->segments->pdata[i];
        g_autofree char *path = g_build_filename(target->folder, name, NULL);
        if (g_hash_table_contains(target->taken, name) || !g_file_test(path, G_FILE_TEST_EXISTS))
            continue;
        iso_write_outcome_note(outcome,
                               _("Segments of the replaced record, such as %s, are still there and "
                                 "may name its patient."),
                               name);
        return;
    }
}

void iso_wfdb_target_set_leftovers_aside(const IsoWfdbTarget *target, gboolean dry_run,
                                         IsoWriteOutcome *outcome)
{
    note_segments_left(target, outcome);
    for (guint i = 0; i < target->annotations->len; i++) {
        const char *name = target->annotations->pdata[i];
        if (g_hash_table_contains(target->taken, name))
            continue;
        if (g_hash_table_contains(target->free, name))
            set_aside(target, name, dry_run, outcome);
        else
            iso_write_outcome_note(
                outcome, _("%s was already there and will be read with the new record."), name);
    }
}
