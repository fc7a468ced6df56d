#include "formats/text/decimal.h"

#include "record/channel.h"

enum {
    MANTISSA_DIGITS = 18, /* that always fit 63 bits */
    EXPONENT_LIMIT = 200, /* far past any measurement, and far from overflow */
};

/* Below this a double times a power of ten still rounds to the integer that was written. */
#define EXACT_LIMIT 1e15

static double power_of_ten(int exponent)
{
    static const double small[] = {1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9};
    return exponent >= 0 && exponent < (int)G_N_ELEMENTS(small) ? small[exponent]
                                                                : pow(10, exponent);
}

static gboolean take_sign(const char **at, const char *end)
{
    static const char minus_sign[] = "\xe2\x88\x92";

    if (end - *at >= 3 && memcmp(*at, minus_sign, 3) == 0) {
        *at += 3;
        return TRUE;
    }
    if (*at < end && (**at == '-' || **at == '+'))
        return *(*at)++ == '-';
    return FALSE;
}

static gboolean scan_exponent(const char *at, const char *end, int *exponent)
{
    gboolean negative = take_sign(&at, end);
    int size = 0;

    if (at == end)
        return FALSE;
    for (; at < end; at++) {
        if (!g_ascii_isdigit(*at) || size > EXPONENT_LIMIT)
            return FALSE;
        size = size * 10 + (*at - '0');
    }
    *exponent += negative ? -size : size;
    return TRUE;
}

gboolean iso_scan_decimal(const char *start, const char *end, char decimal_mark, double *value,
                          int *decimals)
{
    const char *at = start;
    gboolean negative = take_sign(&at, end);
    gboolean any_digit = FALSE;
    gboolean in_fraction = FALSE;
    gint64 mantissa = 0;
    int digits = 0;
    int exponent = 0;

    if (end - at > EXPONENT_LIMIT)
        return FALSE;
    for (; at < end; at++) {
        if (*at == decimal_mark && !in_fraction) {
            in_fraction = TRUE;
        } else if (*at < '0' || *at > '9') {
            break;
        } else if (digits < MANTISSA_DIGITS) {
            mantissa = mantissa * 10 + (*at - '0');
            digits += mantissa != 0;
            exponent -= in_fraction;
            any_digit = TRUE;
        } else {
            exponent += !in_fraction;
        }
    }
    if (!any_digit)
        return FALSE;
    if (at < end && ((*at != 'e' && *at != 'E') || !scan_exponent(at + 1, end, &exponent)))
        return FALSE;
    if (ABS(exponent) > EXPONENT_LIMIT)
        return FALSE;
    for (; exponent < 0 && mantissa % 10 == 0; exponent++)
        mantissa /= 10;

    double size = exponent < 0 ? (double)mantissa / power_of_ten(-exponent)
                               : (double)mantissa * power_of_ten(exponent);
    *value = negative ? -size : size;
    *decimals = MAX(0, -exponent);
    return TRUE;
}

gboolean iso_is_missing_value(const char *start, const char *end)
{
    static const char *const spellings[] = {"",     "nan",  "-nan", "na", "n/a", "#n/a", "#nv",
                                            "null", "none", "-",    "--", "?",   "inf",  "-inf"};
    gsize length = end - start;

    /* A spreadsheet's "#DIV/0!" and the like. */
    if (length > 2 && *start == '#' && end[-1] == '!')
        return TRUE;

    for (gsize i = 0; i < G_N_ELEMENTS(spellings); i++) {
        if (strlen(spellings[i]) == length && g_ascii_strncasecmp(start, spellings[i], length) == 0)
            return TRUE;
    }
    return FALSE;
}

/* The largest integer that divides every value times `factor`. */
static gint64 common_divisor(const double *values, gsize count, double factor)
{
    gint64 divisor = 0;

    for (gsize i = 0; i < count && divisor != 1; i++) {
        gint64 other = isnan(values[i]) ? 0 : llround(fabs(values[i]) * factor);
        while (divisor != 0 && other % divisor != 0) {
            gint64 rest = other % divisor;
            other = divisor;
            divisor = rest;
        }
        if (divisor == 0)
            divisor = other;
    }
    return MAX(divisor, 1);
}

/* Long decimals are mostly a converter's integers times a gain such as 1/1206. Finds that step and
 * its zero if every value lies within `tolerance` of them. */
static gboolean find_converter_step(const double *values, gsize count, double tolerance,
                                    double *step, double *zero)
{
    double lowest = INFINITY;
    double highest = -INFINITY;
    double smallest = INFINITY;

    for (gsize i = 0; i < count; i++) {
        lowest = fmin(lowest, values[i]);
        highest = fmax(highest, values[i]);
        if (i > 0 && values[i] != values[i - 1])
            smallest = fmin(smallest, fabs(values[i] - values[i - 1]));
    }
    /* Any values lie near a step that is hardly coarser than the tolerance. */
    if (!isfinite(smallest) || smallest < 100 * tolerance)
        return FALSE;

    double found = (highest - lowest) / round((highest - lowest) / smallest);
    double offset = remainder(lowest, found);
    if (fabs(offset) < tolerance / 100)
        offset = 0;
    for (gsize i = 0; i < count; i++) {
        if (fabs(remainder(values[i] - offset, found)) > tolerance)
            return FALSE;
    }
    *step = found;
    *zero = 0 - offset / found;
    return TRUE;
}

gint32 *iso_quantise(const double *values, gsize count, int decimals, double *step, double *zero)
{
    gint32 *samples = g_new(gint32, MAX(count, 1));
    double largest = 0;
    double shift = 0;

    for (gsize i = 0; i < count; i++) {
        if (fabs(values[i]) > largest)
            largest = fabs(values[i]);
    }

    double factor = power_of_ten(decimals);
    gboolean divides = decimals > 0 && largest * factor < EXACT_LIMIT;
    *step = (divides ? (double)common_divisor(values, count, factor) : 1) / factor;
    if (largest / *step > G_MAXINT32) {
        *step = power_of_ten((int)ceil(log10(largest / (G_MAXINT32 - 1))));
        if (zero)
            find_converter_step(values, count, *step / 2, step, &shift);
    }
    if (zero)
        *zero = shift;

    for (gsize i = 0; i < count; i++)
        samples[i] =
            isnan(values[i]) ? ISO_SAMPLE_INVALID : (gint32)llround(values[i] / *step + shift);
    return samples;
}
