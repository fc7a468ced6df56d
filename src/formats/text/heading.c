#include "formats/text/heading.h"

#include <glib/gi18n.h>

#include "formats/text/statement.h"
#include "formats/text/units.h"

enum {
    MOST_DETAILS = 20,
};

#define NO_UNIT_WORDS "au adu adc raw counts lsb arbitrary"
#define OTHER_UNIT_WORDS "mmhg bpm ohm ohms degc kpa nu samples hh mm ss"

static gboolean is_known_unit(const char *text)
{
    return iso_unit_to_mv(text) > 0 || iso_unit_to_seconds(text) > 0 || strcmp(text, "%") == 0 ||
           strcmp(text, "a.u.") == 0 || iso_name_has_word(text, OTHER_UNIT_WORDS " " NO_UNIT_WORDS);
}

/* An empty unit says that the scale is unknown. */
static void set_unit(IsoColumn *column, const char *unit)
{
    gboolean none = iso_name_has_word(unit, NO_UNIT_WORDS) || strcmp(unit, "a.u.") == 0 ||
                    strcmp(unit, "-") == 0;
    g_autoptr(GString) joined = g_string_new(unit);

    g_string_replace(joined, " ", "", 0);
    g_free(column->unit);
    column->unit = g_strstrip(g_strdup(none                              ? ""
                                       : iso_unit_to_mv(joined->str) > 0 ? joined->str
                                                                         : unit));
}

/* The text inside brackets at the end, which are cut off; NULL if there are none to take. */
static char *cut_brackets(char *text, gboolean any_round)
{
    if (!*text)
        return NULL;

    char *last = text + strlen(text) - 1;
    /* A unit may have brackets of its own, as "mm[Hg]". */
    char *open = *last == ']' ? g_strrstr(text, " [") : NULL;
    if (open)
        open++;
    else if (*last == ']' || *last == ')')
        open = strrchr(text, *last == ']' ? '[' : '(');
    if (!open)
        return NULL;

    g_autofree char *inside = g_strstrip(g_strndup(open + 1, last - open - 1));
    /* "II (filtered)" names no unit. */
    if (*last == ')' && !any_round && !is_known_unit(inside))
        return NULL;
    *open = '\0';
    g_strchomp(text);
    return g_steal_pointer(&inside);
}

/* "II [mV]", "II (mV)", "II/mV", "II in mV" or "ii_mv". */
static void set_name(IsoColumn *column, const char *text)
{
    g_autofree char *name = g_strdup(text);
    g_autofree char *unit = cut_brackets(name, FALSE);
    char *tail = name + strlen(name);

    while (tail > name && !strchr(" _/", tail[-1]))
        tail--;
    /* In "ECG V" the V is a chest lead. */
    if (!unit && tail > name + 1 && g_ascii_strcasecmp(tail, "V") != 0 &&
        (iso_unit_to_mv(tail) > 0 || iso_unit_to_seconds(tail) > 0)) {
        unit = g_strdup(tail);
        tail[-1] = '\0';
        if (g_str_has_suffix(name, " in"))
            name[strlen(name) - strlen(" in")] = '\0';
    }
    if (!unit && (iso_unit_to_mv(name) > 0 || iso_unit_to_seconds(name) > 0) && strlen(name) > 1)
        unit = g_strdup(name);
    if (unit)
        set_unit(column, unit);
    if (*g_strstrip(name))
        column->name = g_steal_pointer(&name);
}

static IsoSlice without_comment_mark(IsoSlice line)
{
    gboolean names_a_column = line.end - line.start > 1 && strchr(",;\t", line.start[1]);

    while (!names_a_column && iso_slice_is_comment(line))
        line.start++;
    return line;
}

/* The line's cells as text, without empty ones at the end. */
static GPtrArray *split_texts(IsoSlice line, char separator, guint limit)
{
    g_autoptr(GArray) cells = g_array_new(FALSE, FALSE, sizeof(IsoSlice));
    GPtrArray *texts = g_ptr_array_new_with_free_func(g_free);

    iso_slice_split(without_comment_mark(line), separator, limit, cells);
    for (guint i = 0; i < cells->len; i++)
        g_ptr_array_add(texts, iso_slice_to_words(g_array_index(cells, IsoSlice, i)));
    while (texts->len > 0 && !*(char *)texts->pdata[texts->len - 1])
        g_ptr_array_set_size(texts, (int)texts->len - 1);
    return texts;
}

/* Blanks also split "Time [s]" and "Lead II", which belong together. */
static void rejoin_names(GPtrArray *names)
{
    for (guint i = 1; i < names->len; i++) {
        char *previous = names->pdata[i - 1];
        const char *name = names->pdata[i];
        if (*name == '[' || *name == '(' || g_ascii_strcasecmp(previous, "lead") == 0 ||
            g_ascii_strcasecmp(previous, "elapsed") == 0) {
            names->pdata[i - 1] = g_strconcat(previous, " ", name, NULL);
            g_free(previous);
            g_ptr_array_remove_index(names, i--);
        }
    }
}

/* PhysioNet's exports put the interval of a column of sample numbers here: "0.004 sec". */
static double interval_rate(const char *text)
{
    char *unit;
    double interval_s = g_ascii_strtod(text, &unit);

    interval_s *= iso_unit_to_seconds(unit + strspn(unit, " "));
    if (!(interval_s > 0))
        return 0;
    /* The interval has six digits. */
    double rate_hz = iso_rate_from_interval(interval_s);
    return fabs(rate_hz - round(rate_hz)) < 1e-5 * rate_hz ? round(rate_hz) : rate_hz;
}

static gboolean read_unit_row(const GPtrArray *texts, IsoTable *table)
{
    g_autoptr(GPtrArray) units = g_ptr_array_new_with_free_func(g_free);
    guint known = 0;
    guint others = 0;

    for (guint i = 0; i < texts->len; i++) {
        g_autofree char *text = g_strdup(texts->pdata[i]);
        char *inside = *text == '(' || *text == '[' ? cut_brackets(text, TRUE) : NULL;
        gboolean is_unit =
            inside || (!strpbrk(text, " _([") && is_known_unit(text)) || interval_rate(text) > 0;
        known += is_unit;
        others += !is_unit && *text && strcmp(text, "-") != 0;
        /* "ms, V, aVR" are names. */
        if (!is_unit && iso_signal_kind_from_name(text) != ISO_SIGNAL_UNKNOWN)
            others += texts->len;
        g_ptr_array_add(units, inside ? inside : g_steal_pointer(&text));
    }
    if (known <= others || units->len > table->columns->len)
        return FALSE;
    for (guint i = 0; i < units->len; i++) {
        if (interval_rate(units->pdata[i]) > 0)
            table->rate_hz = interval_rate(units->pdata[i]);
        else if (*(char *)units->pdata[i])
            set_unit(iso_table_column(table, i), units->pdata[i]);
    }
    return TRUE;
}

static gboolean read_name_row(GPtrArray *names, char separator, IsoTable *table)
{
    guint used = table->columns->len;

    while (used > 0 && iso_table_column(table, used - 1)->kind == ISO_CELL_MISSING)
        used--;
    if (separator == ISO_SEPARATOR_BLANKS)
        rejoin_names(names);
    if (names->len < used || names->len > table->columns->len)
        return FALSE;
    for (guint i = 0; i < names->len; i++)
        set_name(iso_table_column(table, i), names->pdata[i]);
    return TRUE;
}

static gboolean is_ruler(IsoSlice line)
{
    for (const char *at = line.start; at < line.end; at++) {
        if (!strchr("-=_#|,; \t\"", *at))
            return FALSE;
    }
    return TRUE;
}

/* "# fs: 500" above one column, or "Rate,500" above two, is no row of names. */
static gboolean is_statement(IsoSlice line, const GPtrArray *texts, guint columns)
{
    g_autofree char *text = iso_slice_to_text(line);

    if (columns == 1)
        return strpbrk(text, ":=,;") || iso_statement_is_rate_key(text);
    if (texts->len == 0)
        return FALSE;

    const char *first = texts->pdata[0];
    return iso_statement_is_rate_key(first) ||
           (texts->len == 2 && iso_is_unit_key(first) && iso_unit_to_mv(texts->pdata[1]) > 0) ||
           (iso_slice_is_comment(line) && strstr(first, ": "));
}

/* With one column of values, no other cell tells "about 950" from a name such as "Channel 1". */
static void check_lone_name(const IsoTable *table, IsoRecord *record)
{
    const guint most_digits_of_a_name = 2;
    const char *name = NULL;
    guint value_columns = 0;
    guint digits = 0;

    for (guint i = 0; i < table->columns->len; i++) {
        const IsoColumn *column = iso_table_column(table, i);
        if (column->kind == ISO_CELL_NUMBER || column->kind == ISO_CELL_CLOCK) {
            name = column->name;
            value_columns++;
        }
    }
    for (const char *at = name; at && *at; at++)
        digits += g_ascii_isdigit(*at);
    if (value_columns == 1 && digits > most_digits_of_a_name)
        iso_record_warn(record, _("“%s” is read as the column's name, not as a value."), name);
}

void iso_heading_read(const IsoLayout *layout, IsoTable *table, IsoRecord *record)
{
    const GArray *lines = layout->preamble;
    gboolean has_units = FALSE;
    guint end = lines->len;

    for (; end > 0; end--) {
        IsoSlice line = g_array_index(lines, IsoSlice, end - 1);
        g_autoptr(GPtrArray) texts = split_texts(line, layout->separator, 4 * layout->columns);

        if (is_ruler(line))
            continue;
        if (!has_units && end > 1 && read_unit_row(texts, table)) {
            has_units = TRUE;
            continue;
        }
        if (is_statement(line, texts, layout->columns))
            break;
        if (read_name_row(texts, layout->separator, table))
            end--;
        else if (texts->len > 1)
            iso_record_warn(record, _("The row above the values does not name each column once."));
        break;
    }
    check_lone_name(table, record);
    for (guint i = 0; i < lines->len; i++) {
        IsoSlice line = g_array_index(lines, IsoSlice, i);
        table->is_latin1 |= !g_utf8_validate_len(line.start, line.end - line.start, NULL);
    }
    for (guint i = 0; i < end; i++) {
        IsoSlice line = g_array_index(lines, IsoSlice, i);
        g_autofree char *text = iso_slice_to_text(line);
        if (!is_ruler(line) && !iso_statement_read(line, table, record) &&
            record->details->len < MOST_DETAILS)
            iso_record_add_detail(record, _("Text"), _("Heading"), "%s", text);
    }
}
