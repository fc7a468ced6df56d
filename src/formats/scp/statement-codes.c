#include "formats/scp/statement-codes.h"

#include <glib.h>

const char *iso_scp_statement_code(const char *code)
{
    static const struct {
        const char *key;
        const char *code;
    } findings[] = {
        {"sinus-rhythm", "SR"},
    };
    if (!code)
        return NULL;
    for (gsize i = 0; i < G_N_ELEMENTS(findings); i++) {
        if (g_str_equal(code, findings[i].key))
            return findings[i].code;
    }
    /* Longer words with underscores are the codes of other standards, as MDC_ECG_RHY_SINUS. */
    gboolean has_form = g_regex_match_simple("^[A-Z0-9]{2,6}([_ ][A-Z0-9]{1,6})*$", code,
                                             G_REGEX_DOLLAR_ENDONLY, 0);
    return has_form && !g_str_has_prefix(code, "MDC_") ? code : NULL;
}
