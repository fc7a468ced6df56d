#include "formats/text/table.h"

#include <glib/gi18n.h>

#include "base/error.h"
#include "base/order.h"
#include "formats/text/heading.h"

#define DAY_S 86400.0

enum {
    ROWS_PER_STEP = 65536,
    GROUPED_FROM = 100, /* a bare number this large beside "1,024" suggests a thousand */
};

/* What is gathered of a column to judge its spelling. */
typedef struct {
    char mark;
    gboolean has_fraction; /* a mark that cannot be one between thousands */
    IsoSlice grouped;      /* a cell whose mark could be */
    double largest_grouped;
    double largest_bare;
    double midnights_s;
    double last_clock_s;
} Spelling;

typedef struct {
    IsoTable *table;
    IsoRecord *record;
    char separator;
    Spelling *spellings;
    GArray *cells; /* IsoSlice */
    guint line;
} Reader;

static gboolean refuse_cell(const Reader *reader, guint index, const char *format, GError **error)
{
    g_autofree char *text = iso_slice_to_text(g_array_index(reader->cells, IsoSlice, index));
    return iso_fail(error, ISO_ERROR_DAMAGED, format, reader->line, index + 1, text);
}

static void note_spelling(Spelling *spelling, IsoSlice text, const IsoCell *cell)
{
    double size = fabs(cell->value);

    if (!cell->mark) {
        spelling->largest_bare = MAX(spelling->largest_bare, size);
    } else if (size >= 1 && text.end - text.start > 4 && text.end[-4] == cell->mark) {
        spelling->grouped = text;
        spelling->largest_grouped = MAX(spelling->largest_grouped, size);
    } else {
        spelling->has_fraction = TRUE;
    }
}

static double clock_seconds(IsoColumn *column, Spelling *spelling, const IsoCell *cell)
{
    if (!column->first_day)
        column->first_day = cell->day;
    if (cell->day)
        return cell->value + DAY_S * ((double)cell->day - column->first_day);
    if (cell->value < spelling->last_clock_s - DAY_S / 2)
        spelling->midnights_s += DAY_S;
    spelling->last_clock_s = cell->value;
    return cell->value + spelling->midnights_s;
}

static gboolean read_cell(const Reader *reader, guint index, double *value, GError **error)
{
    IsoColumn *column = iso_table_column(reader->table, index);
    Spelling *spelling = &reader->spellings[index];
    IsoSlice text = g_array_index(reader->cells, IsoSlice, index);
    IsoCell cell = iso_cell_read(text);

    if (column->kind == ISO_CELL_MISSING)
        column->kind = cell.kind;
    if (column->kind == ISO_CELL_TEXT && text.end - text.start == 1)
        *value = *text.start;
    if (column->kind == ISO_CELL_TEXT || cell.kind == ISO_CELL_MISSING)
        return TRUE;
    if (cell.kind != column->kind)
        return refuse_cell(reader, index,
                           column->kind == ISO_CELL_CLOCK
                               ? _("Line %u, column %u: “%s” is not a time.")
                               : _("Line %u, column %u: “%s” is not a number."),
                           error);
    if (cell.mark && spelling->mark && cell.mark != spelling->mark)
        return refuse_cell(reader, index,
                           _("Line %u, column %u: “%s” has another decimal mark than those above."),
                           error);
    if (cell.mark)
        spelling->mark = cell.mark;
    if (cell.kind == ISO_CELL_NUMBER && !spelling->has_fraction)
        note_spelling(spelling, text, &cell);
    if (cell.kind == ISO_CELL_CLOCK && !column->first_clock)
        column->first_clock = iso_slice_to_text(text);
    column->decimals = MAX(column->decimals, cell.decimals);
    *value = cell.kind == ISO_CELL_CLOCK ? clock_seconds(column, spelling, &cell) : cell.value;
    return TRUE;
}

/* Of the line last split, the cells up to the last that is not empty. */
static guint count_filled(const Reader *reader)
{
    const IsoSlice *cells = (const IsoSlice *)(void *)reader->cells->data;
    guint count = reader->cells->len;

    while (count > 0 && cells[count - 1].start == cells[count - 1].end)
        count--;
    return count;
}

static gboolean read_row(const Reader *reader, GError **error)
{
    IsoTable *table = reader->table;
    guint columns = table->columns->len;

    /* Between blanks a missing cell leaves no trace, so the others would change columns. */
    if (count_filled(reader) > columns ||
        (reader->cells->len < columns && reader->separator == ISO_SEPARATOR_BLANKS))
        return iso_fail(error, ISO_ERROR_DAMAGED,
                        _("Line %u does not have the table's %u columns."), reader->line, columns);
    if ((gint64)table->rows * columns >= ISO_TEXT_MAX_CELLS)
        return iso_fail(error, ISO_ERROR_LIMIT, _("The table has more than %d cells."),
                        ISO_TEXT_MAX_CELLS);
    for (guint i = 0; i < columns; i++) {
        IsoColumn *column = iso_table_column(table, i);
        double value = NAN;

        if (i < reader->cells->len && !read_cell(reader, i, &value, error))
            return FALSE;
        if (i >= reader->cells->len && column->kind == ISO_CELL_NUMBER)
            iso_record_warn(reader->record,
                            _("Some rows are short. Their last values are missing."));
        g_array_append_val(column->values, value);
    }
    table->rows++;
    return TRUE;
}

/* Of the line last split: whether its first filled cell has words where a value belongs. A line
 * without any such cell is no row of values either. */
static gboolean starts_with_words(const Reader *reader)
{
    for (guint i = 0; i < MIN(reader->cells->len, reader->table->columns->len); i++) {
        IsoSlice text = g_array_index(reader->cells, IsoSlice, i);
        if (text.start != text.end)
            return iso_table_column(reader->table, i)->kind != ISO_CELL_TEXT &&
                   iso_cell_read(text).kind == ISO_CELL_TEXT;
    }
    return TRUE;
}

/* Of the line last split: whether it has nothing in the first column that holds values. */
static gboolean lacks_first_value(const Reader *reader)
{
    for (guint i = 0; i < MIN(reader->cells->len, reader->table->columns->len); i++) {
        IsoCellKind kind = iso_table_column(reader->table, i)->kind;
        IsoSlice text = g_array_index(reader->cells, IsoSlice, i);
        if (kind == ISO_CELL_NUMBER || kind == ISO_CELL_CLOCK)
            return text.start == text.end;
    }
    return TRUE;
}

/* Whether this line starts with words, as "Total" or "End of data", and no row of values follows.
 */
static gboolean is_footer(const Reader *reader, IsoLines lines, IsoSlice line)
{
    gboolean is_first = TRUE;
    do {
        iso_slice_split(line, reader->separator, reader->table->columns->len, reader->cells);
        if (!starts_with_words(reader) && (is_first || !lacks_first_value(reader)))
            return FALSE;
        is_first = FALSE;
    } while (iso_lines_next(&lines, &line));
    return TRUE;
}

static gboolean read_body(Reader *reader, IsoLines lines, const IsoJob *job, GError **error)
{
    IsoTable *table = reader->table;
    const IsoSlice body = lines.rest;
    gboolean had_empty_row = FALSE;

    for (IsoSlice line; iso_lines_next(&lines, &line);) {
        double done = (double)(line.start - body.start) / (double)(body.end - body.start);
        g_autoptr(GError) failure = NULL;

        if (table->columns->len == 1 && table->rows > 0 && lines.number > reader->line + 1)
            iso_record_warn(reader->record, _("Empty lines between the values are skipped."));
        reader->line = lines.number;
        if (table->rows % ROWS_PER_STEP == 0 && !iso_job_step(job, done, error))
            return FALSE;
        iso_slice_split(line, reader->separator, 2 * table->columns->len + 1, reader->cells);
        if (iso_slice_is_comment(line))
            continue;
        if (count_filled(reader) == 0 && table->columns->len > 1) {
            had_empty_row = TRUE;
            continue;
        }
        if (read_row(reader, &failure)) {
            table->skips_rows = had_empty_row;
            continue;
        }
        if (!is_footer(reader, lines, line)) {
            g_propagate_error(error, g_steal_pointer(&failure));
            return FALSE;
        }
        iso_record_warn(reader->record, _("The text from line %u on is not read."), reader->line);
        break;
    }
    return TRUE;
}

static gboolean check_spellings(const Reader *reader, GError **error)
{
    for (guint i = 0; i < reader->table->columns->len; i++) {
        const Spelling *spelling = &reader->spellings[i];
        if (spelling->has_fraction || !spelling->grouped.start ||
            spelling->largest_bare < MAX(GROUPED_FROM, 2 * spelling->largest_grouped))
            continue;

        g_autofree char *text = iso_slice_to_text(spelling->grouped);
        return iso_fail(error, ISO_ERROR_DAMAGED,
                        _("Column %u: “%s” may have a mark between thousands. Save the numbers "
                          "without such marks."),
                        i + 1, text);
    }
    return TRUE;
}

static void clear_column(gpointer data)
{
    IsoColumn *column = data;
    g_free(column->name);
    g_free(column->unit);
    g_free(column->first_clock);
    g_clear_pointer(&column->values, g_array_unref);
}

IsoTable *iso_table_read(GBytes *text, IsoRecord *record, const IsoJob *job, GError **error)
{
    g_auto(IsoLayout) layout = {0};
    if (!iso_layout_find(&layout, text, error))
        return NULL;

    g_autoptr(IsoTable) table = g_new0(IsoTable, 1);
    table->columns = g_array_new(FALSE, FALSE, sizeof(IsoColumn));
    g_array_set_clear_func(table->columns, clear_column);
    for (guint i = 0; i < layout.columns; i++) {
        IsoColumn column = {.kind = g_array_index(layout.kinds, IsoCellKind, i),
                            .values = g_array_new(FALSE, FALSE, sizeof(double))};
        g_array_append_val(table->columns, column);
    }
    iso_heading_read(&layout, table, record);

    g_autofree Spelling *spellings = g_new0(Spelling, layout.columns);
    g_autoptr(GArray) cells = g_array_new(FALSE, FALSE, sizeof(IsoSlice));
    Reader reader = {table, record, layout.separator, spellings, cells};
    if (!read_body(&reader, layout.body, job, error) || !check_spellings(&reader, error))
        return NULL;
    return g_steal_pointer(&table);
}

void iso_table_free(IsoTable *table)
{
    g_array_unref(table->columns);
    g_free(table->unit);
    g_free(table->unclear_rate);
    g_free(table);
}

gboolean iso_name_has_word(const char *name, const char *words)
{
    g_autofree char *lower = g_strcanon(g_ascii_strdown(name ? name : "", -1), G_CSET_a_2_z, ' ');
    g_auto(GStrv) present = g_strsplit(lower, " ", -1);
    g_auto(GStrv) wanted = g_strsplit(words, " ", -1);

    for (char **word = present; *word; word++) {
        if (g_strv_contains((const char *const *)wanted, *word))
            return TRUE;
    }
    return FALSE;
}

double iso_median_of(const double *values, gsize count)
{
    g_autoptr(GArray) sorted = g_array_new(FALSE, FALSE, sizeof(double));

    for (gsize i = 0; i < count; i++) {
        if (!isnan(values[i]))
            g_array_append_val(sorted, values[i]);
    }
    iso_doubles_sort((double *)sorted->data, sorted->len);
    return sorted->len > 0 ? g_array_index(sorted, double, sorted->len / 2) : NAN;
}
