#include "formats/scp/scp.h"

#include "formats/scp/heal-force.h"
#include "formats/scp/series.h"

#define MARK_PLACE 16

static IsoProbe probe(IsoInput *input, const guint8 *head, gsize size)
{
    if (scpecg_record_probe(head, size) || iso_scp_is_prince(head, size))
        return ISO_PROBE_CERTAIN;
    gboolean has_mark = size >= MARK_PLACE + 6 && memcmp(head + MARK_PLACE, "SCPECG", 6) == 0;
    return has_mark ? ISO_PROBE_LIKELY : ISO_PROBE_NO;
}

const IsoFormat iso_format_scp = {
    .id = ISO_SCP_FORMAT_ID,
    .name = "SCP-ECG",
    .endings = (const char *const[]){"scp", NULL},
    .probe = probe,
    .read = iso_scp_read,
    .write = iso_scp_write,
    .validate = iso_scp_validate,
};
