/* HL7 annotated ECG: the XML format of drug trials. */
#include <glib/gi18n.h>

#include "base/error.h"
#include "formats/aecg/read.h"
#include "formats/aecg/write.h"

#define ROOT_NAME "AnnotatedECG"

static IsoProbe probe_aecg(IsoInput *input, const guint8 *head, gsize size)
{
    g_autofree char *root = iso_xml_sniff_root(head, size);

    if (g_strcmp0(root, ROOT_NAME) == 0)
        return ISO_PROBE_CERTAIN;
    /* An opening comment may be longer than the head. */
    if (!root && size == ISO_PROBE_BYTES && memchr(head, '<', 4) && memmem(head, size, "<!--", 4))
        return ISO_PROBE_LIKELY;
    return ISO_PROBE_NO;
}

static IsoRecord *read_aecg(IsoInput *input, const IsoReadOptions *options, const IsoJob *job,
                            GError **error)
{
    g_autoptr(xmlDoc) document = iso_xml_parse(input, job, error);
    if (!document)
        return NULL;

    g_autoptr(IsoRecord) record = iso_record_new("aECG");
    g_autoptr(GArray) rhythms = g_array_new(FALSE, FALSE, sizeof(IsoAecgSeries));
    IsoAecgReader reader = {record, options, xmlDocGetRootElement(document), rhythms};
    if (!iso_xml_is(reader.root, ROOT_NAME)) {
        iso_fail(error, ISO_ERROR_UNRECOGNISED, _("This XML file is not an aECG."));
        return NULL;
    }
    if (!iso_aecg_read_waveforms(&reader, error))
        return NULL;
    iso_aecg_read_annotations(&reader);
    iso_aecg_read_findings(&reader);
    iso_aecg_read_subject(&reader);

    record->native_format = ISO_AECG_FORMAT_ID;
    record->native = g_steal_pointer(&document);
    record->free_native = (GDestroyNotify)xmlFreeDoc;
    return g_steal_pointer(&record);
}

const IsoFormat iso_format_aecg = {
    .id = ISO_AECG_FORMAT_ID,
    .name = "HL7 aECG",
    .endings = (const char *const[]){"xml", "aecg", NULL},
    .probe = probe_aecg,
    .read = read_aecg,
    .write = iso_aecg_write,
};
