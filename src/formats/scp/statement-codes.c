#include "formats/scp/statement-codes.h"

#include <glib.h>

const char *iso_scp_statement_code(const char *code)
{
    /* Confirmed by PTB-XL's table of SCP-ECG statements, and claiming no more than the finding.
     * That rules out PACE (a pacemaker that works normally), LVOLT (limb and chest leads both)
     * and PVC (premature, where ours may be escape beats). */
    static const struct {
        const char *key;
        const char *code;
    } findings[] = {
        {"sinus-rhythm", "SR"},
        {"long-pr", "LPR"},
        {"long-qtc", "LNGQT"},
    };
    for (gsize i = 0; i < G_N_ELEMENTS(findings); i++) {
        if (g_strcmp0(code, findings[i].key) == 0)
            return findings[i].code;
    }
    return NULL;
}
