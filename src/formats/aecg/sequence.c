#include "formats/aecg/sequence.h"

#include <glib/gi18n.h>

#include "base/error.h"
#include "formats/text/decimal.h"
#include "formats/text/units.h"

#define BLANKS " \t\r\n"
/* Twice the input range of a usual cart. */
#define DOUBTFUL_RANGE_MV 25.0
/* A lead of a 3x4 printout is three quarters fill. */
#define FILL_SHARE 0.7

enum {
    QUOTED_BYTES = 20,
};

const char *iso_aecg_lead_name(const xmlNode *node)
{
    const char *code = iso_aecg_code(node);
    const char *display_name = iso_xml_attribute_at(node, "code", "displayName");
    const char *suffix = iso_aecg_after(code, ISO_AECG_LEAD_PREFIX);
    gboolean names_a_lead = suffix && *suffix && !iso_aecg_has_code(node, ISO_AECG_UNNAMED_LEAD);

    if (names_a_lead) {
        IsoLead lead = iso_lead_from_name(suffix);
        return lead == ISO_LEAD_NONE ? suffix : iso_lead_name(lead);
    }
    if (display_name)
        return display_name;
    return *code ? code : "ECG";
}

static gboolean read_digits(IsoAecgSequence *sequence, const xmlNode *digits, GError **error)
{
    g_autoptr(GArray) values = g_array_new(FALSE, FALSE, sizeof(double));
    g_autofree char *text = iso_xml_text(digits);
    int most_decimals = 0;

    for (const char *at = text ? text : ""; *at; at += strspn(at, BLANKS)) {
        const char *end = at + strcspn(at, BLANKS);
        double value = NAN;
        int decimals = 0;

        if (!iso_scan_decimal(at, end, '.', &value, &decimals) && !iso_is_missing_value(at, end)) {
            g_autofree char *word = g_utf8_make_valid(at, MIN(end - at, QUOTED_BYTES));
            return iso_fail(error, ISO_ERROR_DAMAGED, _("Sample %u of lead %s is “%s”, no number."),
                            values->len + 1, sequence->name, word);
        }
        most_decimals = MAX(most_decimals, decimals);
        g_array_append_val(values, value);
        at = end;
    }
    sequence->count = values->len;
    sequence->samples = iso_quantise((double *)(void *)values->data, values->len, most_decimals,
                                     &sequence->scale, NULL);
    return TRUE;
}

/* The text lists pairs of first sample and count, in order. */
static void mark_invalid(IsoAecgSequence *sequence, const xmlNode *node)
{
    const xmlNode *variable =
        iso_aecg_find_coded(node, "controlVariable", "controlVariable", ISO_AECG_INVALID_SAMPLES);
    g_autofree char *text = iso_xml_text(iso_xml_find(variable, "value"));
    guint64 done = 0;

    for (char *at = text; at && g_ascii_isdigit(*at); at += strspn(at, BLANKS)) {
        guint64 first = g_ascii_strtoull(at, &at, 10);
        guint64 count = g_ascii_strtoull(at, &at, 10);
        for (done = MAX(done, first); done < (guint64)sequence->count && done - first < count;)
            sequence->samples[done++] = ISO_SAMPLE_INVALID;
    }
}

static const char *read_unit(const xmlNode *quantity)
{
    const char *unit = iso_xml_attribute(quantity, "unit");
    return g_strcmp0(unit, "1") == 0 ? NULL : unit;
}

static void read_scale(IsoAecgSequence *sequence, const xmlNode *value, const IsoAecgReader *reader)
{
    const xmlNode *scale_node = iso_xml_find(value, "scale");
    const xmlNode *origin_node = iso_xml_find(value, "origin");
    const char *origin_unit = read_unit(origin_node);
    double scale = iso_aecg_number(scale_node);
    double origin = iso_aecg_number(origin_node);
    IsoSignalKind kind =
        sequence->is_ecg ? ISO_SIGNAL_ECG : iso_signal_kind_from_name(sequence->name);

    sequence->unit = read_unit(scale_node) ? read_unit(scale_node)
                                           : iso_common_unit_for(kind, reader->options->unit);
    if (!isnormal(scale * sequence->scale)) {
        scale = 1;
        origin = 0;
        sequence->unit = NULL;
    }
    if (!sequence->unit) {
        sequence->unit = "";
        iso_record_warn(reader->record,
                        _("The file gives no scale for some leads. They are uncalibrated."));
    }
    if (origin_unit && iso_unit_to_mv(origin_unit) > 0 && iso_unit_to_mv(sequence->unit) > 0)
        origin *= iso_unit_to_mv(origin_unit) / iso_unit_to_mv(sequence->unit);
    sequence->scale *= scale;
    sequence->zero = isnan(origin) ? 0 : 0 - origin / sequence->scale;
    /* A whole number that was written as a product comes back whole. */
    if (fabs(sequence->zero - round(sequence->zero)) < 1e-13 * fabs(sequence->zero))
        sequence->zero = round(sequence->zero);
}

gboolean iso_aecg_sequence_read(IsoAecgSequence *sequence, const xmlNode *node,
                                const IsoAecgReader *reader, GError **error)
{
    sequence->name = iso_aecg_lead_name(node);
    sequence->is_ecg = iso_aecg_after(iso_aecg_code(node), ISO_AECG_LEAD_PREFIX) != NULL;
    if (!read_digits(sequence, iso_xml_find(node, "value/digits"), error))
        return FALSE;
    mark_invalid(sequence, node);
    read_scale(sequence, iso_xml_find(node, "value"), reader);
    return TRUE;
}

void iso_aecg_sequence_check(const IsoAecgSequence *sequence, IsoRecord *record)
{
    double lowest = INFINITY;
    double highest = -INFINITY;
    gint64 zeros = 0;
    gint64 leading_zeros = 0;

    if (!sequence->is_ecg)
        return;
    for (gint64 i = 0; i < sequence->count; i++) {
        gint32 sample = sequence->samples[i];
        if (sample == ISO_SAMPLE_INVALID)
            continue;
        lowest = MIN(lowest, sample);
        highest = MAX(highest, sample);
        zeros = sample == 0 ? zeros + 1 : 0;
        leading_zeros += zeros == i + 1;
    }
    if ((highest - lowest) * fabs(sequence->scale) * iso_unit_to_mv(sequence->unit) >
        DOUBTFUL_RANGE_MV)
        iso_record_warn(record,
                        _("Some leads span more than %d mV. The file's scale may be wrong."),
                        (int)DOUBTFUL_RANGE_MV);
    if (lowest < highest && (double)(leading_zeros + zeros) > FILL_SHARE * (double)sequence->count)
        iso_record_warn(record, _("Some leads are mostly zeros, which may be fill and no signal."));
}

void iso_aecg_sequence_clear(IsoAecgSequence *sequence)
{
    g_clear_pointer(&sequence->samples, g_free);
}
