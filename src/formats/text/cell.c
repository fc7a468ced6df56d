#include "formats/text/cell.h"

#include <math.h>

#include "formats/text/decimal.h"

/* Instruments write 9.9e37, and programs the largest float, for a value out of range. */
#define OVERLOAD_FROM 1e30

enum {
    LONGEST_CLOCK_BYTES = 48,
    DATE_BYTES = 10,
};

static gboolean read_number(IsoSlice text, IsoCell *cell)
{
    for (const char *at = text.start; at < text.end && !cell->mark; at++) {
        if (*at == '.' || (*at == ',' && at + 1 < text.end))
            cell->mark = *at;
    }
    return iso_scan_decimal(text.start, text.end, cell->mark ? cell->mark : '.', &cell->value,
                            &cell->decimals);
}

/* Only with the year first: 01/02/2024 is two different days to two readers. */
static guint32 read_day(const char *text)
{
    GDate date;
    char *at;

    if (strlen(text) < DATE_BYTES || strspn(text, G_CSET_DIGITS) != 4 || !strchr("-/.", text[4]))
        return 0;

    guint64 year = g_ascii_strtoull(text, &at, 10);
    guint64 month = g_ascii_strtoull(at + 1, &at, 10);
    guint64 day = *at ? g_ascii_strtoull(at + 1, NULL, 10) : 0;
    if (month > G_DATE_DECEMBER || day > G_MAXUINT8 || !g_date_valid_dmy(day, month, year))
        return 0;
    g_date_clear(&date, 1);
    g_date_set_dmy(&date, day, month, year);
    return g_date_get_julian(&date);
}

/* "1:02.5", "14:03:27,120", "2:03:27 PM", with any date before or after, in brackets or not. */
static gboolean read_clock(IsoSlice slice, IsoCell *cell)
{
    char text[LONGEST_CLOCK_BYTES + 1] = "";
    gsize length = slice.end - slice.start;

    if (length > LONGEST_CLOCK_BYTES)
        return FALSE;
    memcpy(text, slice.start, length);

    char *at = strchr(text, ':');
    if (!at || at == text || !g_ascii_isdigit(at[-1]) ||
        strspn(text, G_CSET_DIGITS ":.,/-+ []TZAPMapm") != length)
        return FALSE;
    while (at > text && g_ascii_isdigit(at[-1]))
        at--;

    double minutes = (double)g_ascii_strtoull(at, &at, 10);
    if (strspn(++at, G_CSET_DIGITS) == 2 && at[2] == ':') {
        double hours = minutes;
        if (strpbrk(at, "Mm"))
            hours = fmod(hours, 12) + (strpbrk(at, "Pp") ? 12 : 0);
        minutes = 60 * hours + (double)g_ascii_strtoull(at, &at, 10);
        at++;
    }

    IsoSlice seconds = {at, at + strspn(at, G_CSET_DIGITS ".,")};
    if (*seconds.end == ':' || !read_number(seconds, cell))
        return FALSE;
    cell->value += 60 * minutes;
    cell->day = read_day(text + (*text == '['));
    return TRUE;
}

IsoCell iso_cell_read(IsoSlice text)
{
    IsoCell cell = {ISO_CELL_NUMBER};
    gboolean is_number = read_number(text, &cell);

    if (is_number && fabs(cell.value) < OVERLOAD_FROM)
        return cell;
    if (is_number || iso_is_missing_value(text.start, text.end))
        return (IsoCell){ISO_CELL_MISSING, NAN};
    cell = (IsoCell){ISO_CELL_CLOCK};
    return read_clock(text, &cell) ? cell : (IsoCell){ISO_CELL_TEXT, NAN};
}
