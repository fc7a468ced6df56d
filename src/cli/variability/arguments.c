#include "cli/variability/arguments.h"

#include <glib/gi18n.h>

#include "base/text.h"
#include "cli/command.h"

gboolean iso_argument_number(const char *flag, const char *text, double *value, GError **error)
{
    if (text == NULL || iso_parse_number(text, value))
        return TRUE;
    return iso_cli_wrong_call(error, _("--%s needs a number, not “%s”."), flag, text);
}

gboolean iso_argument_count(const char *flag, const char *text, guint32 lowest, guint32 highest,
                            guint32 *value, GError **error)
{
    guint64 number = *value;
    if (text != NULL && !g_ascii_string_to_unsigned(text, 10, lowest, highest, &number, NULL)) {
        return iso_cli_wrong_call(error, _("--%s needs a whole number from %u to %u."), flag,
                                  lowest, highest);
    }
    *value = number;
    return TRUE;
}

gboolean iso_argument_numbers(const char *flag, const char *text, const char *form,
                              const char *separators, double *const *values, GError **error)
{
    const char *rest = text;
    for (gsize i = 0; text != NULL && i <= strlen(separators); i++) {
        const char *end = strchr(rest, separators[i]);
        g_autofree char *part = end != NULL ? g_strndup(rest, end - rest) : NULL;
        if (part == NULL || !iso_parse_number(part, values[i]))
            return iso_cli_wrong_call(error, _("--%s needs %s, not “%s”."), flag, form, text);
        rest = end + 1;
    }
    return TRUE;
}

gboolean iso_argument_span(const char *from, const char *until, IsoSpan *span, GError **error)
{
    double from_s = 0;
    double until_s = iso_time_to_s(ISO_MAX_DURATION_US);
    if (!iso_argument_number("from", from, &from_s, error) ||
        !iso_argument_number("until", until, &until_s, error))
        return FALSE;
    *span = (IsoSpan){iso_time_from_s(from_s), iso_time_from_s(until_s)};
    return (from_s >= 0 && span->end_us > span->start_us) ||
           iso_cli_wrong_call(error, _("--from must be 0 or more, and --until later."));
}
