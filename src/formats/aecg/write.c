/* An aECG source is copied and amended, so that all that Isoline does not understand stays. Any
 * other record, an excerpt and an anonymised copy are built anew. */
#include "formats/aecg/write.h"

#include <glib/gi18n.h>
#include <libxml/xmlsave.h>

#include "base/error.h"
#include "formats/aecg/conform.h"
#include "formats/aecg/read.h"
#include "formats/common/batch.h"

typedef struct {
    IsoBatch batch;
    GError *error;
} Sink;

static gboolean is_from_aecg(const IsoRecord *record)
{
    return g_strcmp0(record->native_format, ISO_AECG_FORMAT_ID) == 0;
}

static gboolean moves_start(const IsoExcerpt *excerpt)
{
    static const IsoField fields[] = {ISO_FIELD_RECORDING_DATE, ISO_FIELD_RECORDING_TIME,
                                      ISO_FIELD_UTC_OFFSET_MIN};

    for (gsize i = 0; i < G_N_ELEMENTS(fields); i++) {
        if (!iso_patient_field_equal(excerpt->patient, excerpt->record->stored_patient, fields[i]))
            return TRUE;
    }
    return FALSE;
}

static gboolean can_amend(const IsoExcerpt *excerpt)
{
    const IsoRecord *record = excerpt->record;

    return is_from_aecg(record) && !excerpt->options->anonymise && excerpt->is_whole &&
           (!moves_start(excerpt) || (iso_stamp_from_patient(record->stored_patient).has_time &&
                                      iso_stamp_from_patient(excerpt->patient).has_time));
}

/* Moves the times of samples and annotations with the start. The time of a reading stays. */
static void move_times(xmlNode *node, IsoStamp from, IsoStamp to)
{
    gboolean is_quantity = iso_xml_attribute(node, "unit") && !iso_xml_is(node, "head");
    IsoStamp stamp = iso_stamp_parse(is_quantity ? NULL : iso_xml_attribute(node, "value"));

    if (iso_xml_is(node, "activityTime"))
        return;
    if (stamp.has_date) {
        g_autofree char *moved =
            iso_stamp_format(to, stamp.has_time ? iso_stamp_difference(stamp, from) : 0);
        iso_xml_set(node, "value", moved);
    }
    for (xmlNode *child = xmlFirstElementChild(node); child; child = xmlNextElementSibling(child))
        move_times(child, from, to);
}

static void amend_start(const IsoAecgWriter *writer)
{
    IsoStamp from = iso_stamp_from_patient(writer->excerpt->record->stored_patient);

    for (xmlNode *child = writer->root->children; child; child = child->next) {
        if (iso_xml_is(child, "effectiveTime") || iso_xml_is(child, "component"))
            move_times(child, from, writer->start);
    }
}

void iso_aecg_add_effective_time(const IsoAecgWriter *writer, xmlNode *node)
{
    IsoSpan span = writer->excerpt->span;
    g_autofree char *low = iso_stamp_format(writer->start, 0);
    g_autofree char *high = iso_stamp_format(writer->start, span.end_us - span.start_us);

    if (low)
        iso_xml_set(iso_xml_ensure(node, "effectiveTime/low"), "value", low);
    if (high && writer->start.has_time) {
        xmlNode *end = iso_xml_ensure(node, "effectiveTime/high");
        iso_xml_set(end, "value", high);
        iso_xml_set(end, "inclusive", "false");
    }
}

static gboolean build(IsoAecgWriter *writer, const IsoJob *job, GError **error)
{
    g_autofree char *id = g_uuid_string_random();

    iso_xml_set(iso_xml_add(writer->root, "id"), "root", id);
    iso_aecg_set_code(iso_xml_add(writer->root, "code"), "93000");
    iso_aecg_add_effective_time(writer, writer->root);
    writer->series = iso_aecg_add_coded(writer->root, "component/series", "RHYTHM");
    iso_aecg_add_effective_time(writer, writer->series);
    if (is_from_aecg(writer->excerpt->record))
        iso_write_outcome_note(
            writer->outcome, _("Trial data and all else that Isoline does not show are left out."));
    else if (writer->excerpt->record->details->len > 0)
        iso_write_outcome_note(writer->outcome, _("Details of the source's format are left out."));
    return iso_aecg_write_rhythm(writer, job, error);
}

static gint64 count_elements(xmlNode *node)
{
    gint64 count = 1;

    for (xmlNode *child = xmlFirstElementChild(node); child; child = xmlNextElementSibling(child))
        count += count_elements(child);
    return count;
}

/* A failure is not passed to the library, which would print it. */
static int write_bytes(void *data, const char *bytes, int size)
{
    Sink *sink = data;

    if (!sink->error)
        iso_batch_write(&sink->batch, bytes, size, &sink->error);
    return size;
}

static gboolean save(xmlDoc *document, Sink *sink, const char *path, IsoWriteOutcome *outcome,
                     GError **error)
{
    gint64 elements = count_elements(xmlDocGetRootElement(document));
    /* Indenting a day's beats would double the file. */
    int options = elements < ISO_XML_MAX_ELEMENTS / 100 ? XML_SAVE_FORMAT : 0;

    if (!iso_batch_begin(&sink->batch, path, error))
        return FALSE;

    xmlSaveCtxt *context = xmlSaveToIO(write_bytes, NULL, sink, "UTF-8", options);
    xmlSaveDoc(context, document);
    gboolean whole = xmlSaveClose(context) >= 0;
    if (sink->error) {
        g_propagate_error(error, sink->error);
        return FALSE;
    }
    if (!whole || sink->batch.size_bytes > ISO_XML_MAX_BYTES || elements > ISO_XML_MAX_ELEMENTS)
        return iso_aecg_fail_too_long(error);
    return iso_batch_commit(&sink->batch, outcome, error);
}

gboolean iso_aecg_fail_too_long(GError **error)
{
    return iso_fail(error, ISO_ERROR_LIMIT,
                    _("The recording is too long for aECG. Export a part, or use EDF or WFDB."));
}

gboolean iso_aecg_write(const IsoRecord *record, const char *path, const IsoWriteOptions *options,
                        IsoWriteOutcome *outcome, const IsoJob *job, GError **error)
{
    g_auto(IsoExcerpt) excerpt = {0};
    if (!iso_excerpt_init(&excerpt, record, options, 0, error))
        return FALSE;

    gboolean amends = can_amend(&excerpt);
    gboolean had_comments = FALSE;
    g_autoptr(xmlDoc) document =
        iso_aecg_new_document(amends ? xmlDocGetRootElement(record->native) : NULL, &had_comments);
    xmlNode *root = xmlDocGetRootElement(document);
    IsoAecgWriter writer = {&excerpt,
                            outcome,
                            root,
                            iso_aecg_main_series(root),
                            iso_stamp_from_patient(excerpt.patient),
                            amends};

    if (!amends && !build(&writer, job, error))
        return FALSE;
    if (amends && moves_start(&excerpt))
        amend_start(&writer);
    iso_aecg_write_subject(&writer);
    if (!iso_aecg_write_annotations(&writer, error))
        return FALSE;
    iso_aecg_write_findings(&writer);
    if (had_comments)
        iso_write_outcome_note(outcome, _("XML comments are left out."));
    if (iso_aecg_conform(root) > 0)
        iso_write_outcome_note(outcome, _("Content that breaks the aECG schema is moved into "
                                          "observations coded ISOLINE_KEPT."));
    iso_aecg_remove_stale_copies(&writer);
    if (!iso_job_step(job, 1, error))
        return FALSE;

    Sink sink = {0};
    iso_batch_init(&sink.batch, options);
    gboolean saved = save(document, &sink, path, outcome, error);
    iso_batch_clear(&sink.batch);
    return saved;
}
