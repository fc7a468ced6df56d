#include "formats/text/layout.h"

#include <glib/gi18n.h>

#include "base/error.h"
#include "formats/text/units.h"
#include "record/record.h"

enum {
    SAMPLE_LINES = 1000,                 /* the second half of them is taken to be rows of values */
    MOST_COLUMNS = 2 * ISO_MAX_CHANNELS, /* each channel may have its own times */
};

typedef struct {
    GArray *rows;  /* IsoSlice: lines that stand for the table's body */
    GArray *cells; /* IsoSlice: the line last split */
} Sample;

static IsoSlice cell_text(const Sample *sample, guint index)
{
    return g_array_index(sample->cells, IsoSlice, index);
}

static guint split(const Sample *sample, IsoSlice line, char separator)
{
    iso_slice_split(line, separator, MOST_COLUMNS + 1, sample->cells);
    return sample->cells->len;
}

static guint split_row(const Sample *sample, guint row, char separator)
{
    return split(sample, g_array_index(sample->rows, IsoSlice, row), separator);
}

/* Of the line last split: the share of values among the cells that are not missing. */
static double value_share(const Sample *sample)
{
    guint values = 0;
    guint present = 0;

    for (guint i = 0; i < sample->cells->len; i++) {
        IsoCell cell = iso_cell_read(cell_text(sample, i));
        values += iso_cell_is_value(&cell);
        present += cell.kind != ISO_CELL_MISSING;
    }
    return present > 0 ? (double)values / present : 0;
}

static gboolean has_digit(IsoSlice text)
{
    for (const char *at = text.start; at < text.end; at++) {
        /* The second test is for the full-width digits of East Asian keyboards. */
        if (g_ascii_isdigit(*at) || (text.end - at >= 3 && memcmp(at, "\xef\xbc", 2) == 0 &&
                                     (guint8)at[2] >= 0x90 && (guint8)at[2] <= 0x99))
            return TRUE;
    }
    return FALSE;
}

static void take_sample(const Sample *sample, GBytes *text)
{
    IsoLines lines = iso_lines_begin(text);

    for (IsoSlice line; sample->rows->len < SAMPLE_LINES && iso_lines_next(&lines, &line);) {
        if (has_digit(line) && !iso_slice_is_comment(line))
            g_array_append_val(sample->rows, line);
    }
    if (sample->rows->len > 1)
        g_array_remove_range(sample->rows, 0, sample->rows->len / 2);
}

/* The mean share of values in the rows, where a row that the separator leaves whole has none. */
static double score(const Sample *sample, char separator)
{
    double sum = 0;

    for (guint row = 0; row < sample->rows->len; row++) {
        if (split_row(sample, row, separator) > 1 || separator == ISO_SEPARATOR_NONE)
            sum += value_share(sample);
    }
    return sum / sample->rows->len;
}

/* Splits the last line above the first value at its commas. */
static void split_header(const Sample *sample, GBytes *text)
{
    IsoLines lines = iso_lines_begin(text);
    IsoSlice header = {0};

    for (IsoSlice line; iso_lines_next(&lines, &line); header = line) {
        split(sample, line, ISO_SEPARATOR_NONE);
        if (value_share(sample) > 0)
            break;
    }
    if (header.start)
        split(sample, header, ',');
    else
        g_array_set_size(sample->cells, 0);
}

/* Of the line last split: "Unit,µV" has two cells, but stands above one column. */
static gboolean states_a_unit(const Sample *sample)
{
    g_autofree char *key = sample->cells->len == 2 ? iso_slice_to_text(cell_text(sample, 0)) : NULL;
    return key && iso_is_unit_key(key);
}

/* For rows like "12,5", which are one number or two. */
static gboolean settle_comma(const Sample *sample, GBytes *text, char *separator, GError **error)
{
    gboolean only_a_fraction = FALSE;
    gboolean counts_up = sample->rows->len > 2;
    double previous = -INFINITY;
    double largest = 0;

    *separator = ',';
    for (guint row = 0; row < sample->rows->len; row++) {
        guint count = split_row(sample, row, ',');
        IsoSlice rest = cell_text(sample, count - 1);
        IsoCell first = iso_cell_read(cell_text(sample, 0));

        /* A clock and a value can pass for one clock, but clocks alone would be no recording. */
        if (first.kind == ISO_CELL_CLOCK || iso_cell_read(rest).kind == ISO_CELL_CLOCK)
            return TRUE;
        /* Nobody writes "-0" or "05" as a number of its own. */
        only_a_fraction |= count == 2 && ((first.value == 0 && signbit(first.value)) ||
                                          (rest.end - rest.start > 1 && *rest.start == '0'));
        counts_up &= first.value > previous;
        previous = first.value;
        largest = fmax(largest, fabs(first.value));
    }

    split_header(sample, text);
    guint header_cells = sample->cells->len;
    gboolean is_one = only_a_fraction || states_a_unit(sample);
    if (!is_one && (header_cells == 2 || counts_up))
        return TRUE;
    *separator = ISO_SEPARATOR_NONE;
    /* The whole part of millivolts or seconds is small. */
    if (is_one || largest < (header_cells == 1 ? 10 : 2))
        return TRUE;

    g_autofree char *example = iso_slice_to_text(g_array_index(sample->rows, IsoSlice, 0));
    return iso_fail(error, ISO_ERROR_DAMAGED,
                    _("“%s” may be one number or two. Add a row that names both columns, or use a "
                      "decimal point."),
                    example);
}

static gboolean find_separator(const Sample *sample, GBytes *text, char *separator, GError **error)
{
    /* A quarter: a row may have three columns of text for each of values. */
    const double least_score = 0.25;

    /* These are never part of a number, so any table that they make is meant. */
    for (const char *clear = ";|\t"; *clear; clear++) {
        *separator = *clear;
        if (score(sample, *clear) >= least_score &&
            (*clear != '\t' || score(sample, '\t') >= score(sample, ',')))
            return TRUE;
    }

    double commas = score(sample, ',');
    double blanks = score(sample, ISO_SEPARATOR_BLANKS);
    double single = score(sample, ISO_SEPARATOR_NONE);
    if (commas < least_score && MAX(blanks, single) < 2 * least_score)
        return iso_fail(error, ISO_ERROR_UNRECOGNISED, _("The text holds no table of numbers."));
    if (single >= MAX(commas, blanks) && commas > 0)
        return settle_comma(sample, text, separator, error);
    if (single >= MAX(commas, blanks))
        *separator = ISO_SEPARATOR_NONE;
    else
        *separator = commas >= blanks ? ',' : ISO_SEPARATOR_BLANKS;
    return TRUE;
}

static guint commonest_count(const Sample *sample, char separator)
{
    g_autofree guint *rows_with = g_new0(guint, MOST_COLUMNS + 2);
    guint best = 0;

    for (guint row = 0; row < sample->rows->len; row++) {
        guint count = split_row(sample, row, separator);
        if (value_share(sample) > 0 && ++rows_with[count] > rows_with[best])
            best = count;
    }
    return best;
}

static void find_kinds(IsoLayout *layout, const Sample *sample)
{
    g_autofree guint *votes = g_new0(guint, (gsize)layout->columns * ISO_CELL_KIND_COUNT);

    for (guint row = 0; row < sample->rows->len; row++) {
        if (split_row(sample, row, layout->separator) != layout->columns ||
            value_share(sample) == 0)
            continue;
        for (guint i = 0; i < layout->columns; i++)
            votes[i * ISO_CELL_KIND_COUNT + iso_cell_read(cell_text(sample, i)).kind]++;
    }
    for (guint i = 0; i < layout->columns; i++) {
        guint *of_column = votes + (gsize)i * ISO_CELL_KIND_COUNT;
        IsoCellKind kind = ISO_CELL_MISSING;

        of_column[ISO_CELL_MISSING] = 0;
        /* Many numbers among the text mean numbers in a bad spelling, which must be reported. */
        of_column[ISO_CELL_NUMBER] *= 4;
        for (IsoCellKind other = 0; other < ISO_CELL_KIND_COUNT; other++)
            kind = of_column[other] > of_column[kind] ? other : kind;
        g_array_append_val(layout->kinds, kind);
    }
}

/* Data-frame libraries name columns 0, 1, 2, after an empty cell if there is an index. */
static gboolean numbers_the_columns(const Sample *sample)
{
    guint first = cell_text(sample, 0).start == cell_text(sample, 0).end;

    for (guint i = first; i < sample->cells->len; i++) {
        IsoCell cell = iso_cell_read(cell_text(sample, i));
        if (cell.mark || cell.value != i - first)
            return FALSE;
    }
    return sample->cells->len > (first ? 1 : 3);
}

/* A row with a bad cell among good ones also counts, so that it is reported. */
static gboolean starts_the_body(const IsoLayout *layout, const Sample *sample, IsoSlice line)
{
    guint count = split(sample, line, layout->separator);
    guint expected = 0;
    guint fitting = 0;
    guint filled = 0;

    if (iso_slice_is_comment(line) || numbers_the_columns(sample))
        return FALSE;
    for (guint i = 0; i < layout->columns; i++) {
        IsoCellKind kind = g_array_index(layout->kinds, IsoCellKind, i);
        if (kind != ISO_CELL_NUMBER && kind != ISO_CELL_CLOCK)
            continue;
        if (i >= count)
            return FALSE;

        IsoSlice text = cell_text(sample, i);
        IsoCell cell = iso_cell_read(text);
        if (i == 0 && cell.kind == kind)
            fitting += layout->columns;
        expected++;
        fitting += has_digit(text) || cell.kind == ISO_CELL_MISSING;
        filled += cell.kind == kind || (cell.kind == ISO_CELL_MISSING && text.end - text.start > 2);
    }
    return filled > 0 && fitting >= expected;
}

gboolean iso_layout_find(IsoLayout *layout, GBytes *text, GError **error)
{
    g_autoptr(GArray) rows = g_array_new(FALSE, FALSE, sizeof(IsoSlice));
    g_autoptr(GArray) cells = g_array_new(FALSE, FALSE, sizeof(IsoSlice));
    const Sample sample = {rows, cells};

    layout->kinds = g_array_new(FALSE, FALSE, sizeof(IsoCellKind));
    layout->preamble = g_array_new(FALSE, FALSE, sizeof(IsoSlice));
    take_sample(&sample, text);
    if (rows->len == 0)
        return iso_fail(error, ISO_ERROR_UNRECOGNISED, _("The text holds no table of numbers."));
    if (!find_separator(&sample, text, &layout->separator, error))
        return FALSE;
    layout->columns = commonest_count(&sample, layout->separator);
    if (layout->columns > MOST_COLUMNS)
        return iso_fail(error, ISO_ERROR_LIMIT,
                        _("The table has more than %d columns. Each channel must be a column."),
                        MOST_COLUMNS);
    find_kinds(layout, &sample);

    IsoLines lines = layout->body = iso_lines_begin(text);
    for (IsoSlice line; layout->preamble->len < SAMPLE_LINES && iso_lines_next(&lines, &line);
         layout->body = lines) {
        if (starts_the_body(layout, &sample, line))
            return TRUE;
        g_array_append_val(layout->preamble, line);
    }
    return iso_fail(error, ISO_ERROR_UNRECOGNISED, _("The text holds no table of numbers."));
}

void iso_layout_clear(IsoLayout *layout)
{
    g_clear_pointer(&layout->kinds, g_array_unref);
    g_clear_pointer(&layout->preamble, g_array_unref);
}
