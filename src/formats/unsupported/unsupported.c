/* ECG formats that Isoline knows by sight only, so that it can name them when it refuses them. */
#include <glib/gi18n.h>

#include "base/error.h"
#include "formats/aecg/xml.h"
#include "formats/common/names.h"
#include "formats/format.h"

enum {
    DICOM_PREAMBLE_BYTES = 128,
};

static gboolean has_at(const guint8 *head, gsize size, gsize offset, const char *signature)
{
    gsize length = strlen(signature);
    return size >= offset + length && memcmp(head + offset, signature, length) == 0;
}

static const char *recognise(const guint8 *head, gsize size)
{
    static const struct {
        const char *root;
        const char *format;
    } xml_formats[] = {
        {"RestingECG", "GE MUSE XML"},
        {"CardiologyXML", "GE CardioSoft XML"},
        {"sapphire", "GE Sapphire XML"},
        {"restingecgdata", "Philips XML"},
    };
    g_autofree char *root = iso_xml_sniff_root(head, size);

    if (has_at(head, size, DICOM_PREAMBLE_BYTES, "DICM"))
        return "DICOM";
    /* The preamble's tag, its length of 32 and its text. */
    if (has_at(head, size, 0, "@ MFR"))
        return "MFER";
    for (gsize i = 0; root && i < G_N_ELEMENTS(xml_formats); i++) {
        if (g_ascii_strcasecmp(root, xml_formats[i].root) == 0)
            return xml_formats[i].format;
    }
    return NULL;
}

/* MFER's preamble is optional, which leaves only the ending to go by. */
static gboolean is_named_mfer(const IsoInput *input)
{
    static const char *const endings[] = {"mwf", "mfer", NULL};
    return iso_path_has_ending(iso_input_get_path(input), endings);
}

static IsoProbe probe_unsupported(IsoInput *input, const guint8 *head, gsize size)
{
    if (recognise(head, size))
        return ISO_PROBE_CERTAIN;
    return is_named_mfer(input) ? ISO_PROBE_WEAK : ISO_PROBE_NO;
}

static IsoRecord *refuse(IsoInput *input, const IsoReadOptions *options, const IsoJob *job,
                         GError **error)
{
    guint8 head[ISO_PROBE_BYTES];
    gsize size = MIN(iso_input_get_size(input), ISO_PROBE_BYTES);

    if (iso_input_read(input, 0, head, size, error)) {
        const char *format = recognise(head, size);
        iso_fail(error, ISO_ERROR_UNSUPPORTED,
                 _("%s is not supported. Export the ECG as SCP-ECG, aECG or EDF."),
                 format ? format : "MFER");
    }
    return NULL;
}

const IsoFormat iso_format_unsupported = {
    .id = "unsupported",
    .name = "DICOM, MUSE, Philips XML, MFER",
    .probe = probe_unsupported,
    .read = refuse,
};
