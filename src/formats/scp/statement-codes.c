#include "formats/scp/statement-codes.h"

#include <glib.h>

const char *iso_scp_statement_code(const char *code)
{
    /* Only findings that claim no less than the code does; the others go as text. */
    static const struct {
        const char *key;
        const char *code;
    } findings[] = {
        {"sinus-rhythm", "SR"},
        {"paced", "PACE"},
        {"long-pr", "LPR"},
        {"long-qtc", "LNGQT"},
        {"left-axis", "LAD"},
        {"right-axis", "RAD"},
        {"low-limb-voltage", "LVOLT"},
        {"low-chest-voltage", "LVOLT"},
        {"ventricular-ectopy", "PVC"},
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
