#include "formats/edf/describe.h"

#include <glib/gi18n.h>

#include "base/error.h"
#include "base/text.h"
#include "formats/edf/events.h"
#include "formats/edf/identity.h"

/* How far beyond the samples an end of the digital range is sought: any code of 16 bits. */
#define SEARCH_STEPS 65535
/* An error of the scale that is smaller than this many steps is not worth a note. */
#define NEGLIGIBLE_STEPS 1e-3

/* Negative if not even the whole part fits. */
static int count_decimals(double value)
{
    int width = (value < 0) + 1;
    for (gint64 limit = 10; fabs(value) >= (double)limit && width <= ISO_EDF_NUMBER_WIDTH;
         limit *= 10)
        width++;
    return width > ISO_EDF_NUMBER_WIDTH ? -1 : MAX(ISO_EDF_NUMBER_WIDTH - width - 1, 0);
}

double iso_edf_round_number(double value)
{
    static const double powers[] = {1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6};
    int decimals = count_decimals(value);
    double rounded = decimals < 0 ? NAN : round(value * powers[decimals]) / powers[decimals];
    return count_decimals(rounded) < 0 ? NAN : rounded;
}

char *iso_edf_format_number(double value)
{
    GString *text = g_string_new(NULL);
    double rounded = iso_edf_round_number(value) + 0.0; /* the sum has no negative zero */
    iso_append_fixed(text, rounded, count_decimals(rounded));
    while (strchr(text->str, '.') && strchr("0.", text->str[text->len - 1]))
        g_string_truncate(text, text->len - 1);
    return g_string_free(text, FALSE);
}

typedef struct {
    gint64 digital;
    double physical;
    double error_steps;
} RangeEnd;

/* The scale is stated by two points, so each is sought where eight characters give it exactly:
 * from the `outer` code towards the `inner`, which is the samples' extreme. */
static RangeEnd find_range_end(gint64 outer, gint64 inner, double scale, double zero)
{
    RangeEnd best = {.error_steps = INFINITY};
    int direction = outer < inner ? 1 : -1;
    for (gint64 code = outer; code != inner + direction && best.error_steps > 1e-8;
         code += direction) {
        double exact = ((double)code - zero) * scale;
        double physical = iso_edf_round_number(exact);
        double error_steps = fabs((physical - exact) / scale);
        if (error_steps < best.error_steps)
            best = (RangeEnd){code, physical, error_steps};
    }
    return best;
}

static gboolean describe_range(IsoEdfSignal *signal, const IsoFit *fit, IsoWriteOutcome *outcome,
                               GError **error)
{
    const IsoChannel *channel = fit->source->channel;
    gint64 lowest = fit->invalid + fit->has_invalid;
    gint64 highest = -(gint64)fit->invalid - 1;
    /* The two ends must differ, even for a flat line. */
    gint64 minimum = MIN(iso_fit_apply(fit, fit->minimum), highest - 1);
    gint64 maximum = MAX(iso_fit_apply(fit, fit->maximum), minimum + 1);

    /* Millivolts waste digits on leading zeros if the source counts in something finer. */
    double extreme_uv = 1000 * fabs(fit->scale) *
                        fmax(fabs((double)minimum - fit->zero), fabs((double)maximum - fit->zero));
    gboolean in_microvolts = iso_channel_is_voltage(channel) &&
                             iso_unit_to_mv(channel->file_unit) < 1 && extreme_uv < 1e6;
    double scale = in_microvolts ? fit->scale * 1000 : fit->scale;
    RangeEnd ends[] = {
        find_range_end(MAX(lowest, minimum - SEARCH_STEPS), minimum, scale, fit->zero),
        find_range_end(MIN(highest, maximum + SEARCH_STEPS), maximum, scale, fit->zero),
    };
    double error_steps = fmax(ends[0].error_steps, ends[1].error_steps);
    if (isinf(error_steps) || ends[0].physical == ends[1].physical)
        return iso_fail(error, ISO_ERROR_LIMIT, _("EDF cannot state the range of %s."),
                        fit->source->name);
    if (error_steps > NEGLIGIBLE_STEPS)
        iso_fit_note_error(fit, error_steps * fabs(fit->scale), outcome);
    for (int end = 0; end < 2; end++) {
        signal->fields[ISO_EDF_PHYSICAL_MIN + end] = iso_edf_format_number(ends[end].physical);
        signal->fields[ISO_EDF_DIGITAL_MIN + end] =
            iso_edf_format_number((double)ends[end].digital);
    }
    signal->fields[ISO_EDF_UNIT] = g_strdup(in_microvolts         ? "uV"
                                            : channel->calibrated ? channel->unit
                                                                  : "");
    return TRUE;
}

static void keep_range(IsoEdfSignal *signal, const IsoEdfSignal *own)
{
    signal->fields[ISO_EDF_UNIT] = g_strdup(own->fields[ISO_EDF_UNIT]);
    for (int field = ISO_EDF_PHYSICAL_MIN; field <= ISO_EDF_DIGITAL_MAX; field++)
        signal->fields[field] = g_strdelimit(iso_edf_to_ascii(own->fields[field]), ",", '.');
}

static char *spell(const char *text, gsize width)
{
    g_autofree char *ascii = iso_edf_to_ascii(text);
    return g_strndup(ascii, width);
}

/* A long name of a standard lead must not lose the lead by being cut. */
static const char *choose_label(const IsoExcerptChannel *source)
{
    gboolean is_long = strlen(source->name) > ISO_EDF_LABEL_WIDTH;
    return is_long && source->channel->lead != ISO_LEAD_NONE ? iso_channel_label(source->channel)
                                                             : source->name;
}

char *iso_edf_format_label(const IsoExcerptChannel *source)
{
    return g_strstrip(spell(choose_label(source), ISO_EDF_LABEL_WIDTH));
}

/* Turns the field into ASCII and notes if that changes what it says. */
static void spell_field(char **field, gsize width, IsoWriteOutcome *outcome)
{
    g_autofree char *exact = *field;
    *field = spell(exact, width);
    if (!g_str_equal(*field, exact))
        iso_write_outcome_note(outcome, _("“%s” is written as “%s”."), exact, *field);
}

gboolean iso_edf_describe_signal(IsoEdfHeader *header, const IsoExcerpt *excerpt, const IsoFit *fit,
                                 gint64 samples, const IsoEdfSignal *own, IsoWriteOutcome *outcome,
                                 GError **error)
{
    IsoEdfSignal *signal = iso_edf_header_add_signal(header, samples);
    signal->fields[ISO_EDF_LABEL] = g_strdup(choose_label(fit->source));
    if (own && fit->offset == 0 && fit->divisor == 1)
        keep_range(signal, own);
    else if (!describe_range(signal, fit, outcome, error))
        return FALSE;
    spell_field(&signal->fields[ISO_EDF_LABEL], ISO_EDF_LABEL_WIDTH, outcome);
    spell_field(&signal->fields[ISO_EDF_UNIT], ISO_EDF_NUMBER_WIDTH, outcome);

    static const IsoEdfSignalField texts[] = {ISO_EDF_TRANSDUCER, ISO_EDF_FILTERS,
                                              ISO_EDF_RESERVED};
    for (guint i = 0; own && i < G_N_ELEMENTS(texts); i++) {
        if (excerpt->options->anonymise && texts[i] != ISO_EDF_FILTERS)
            continue;
        signal->fields[texts[i]] = iso_excerpt_copy_text(excerpt, own->fields[texts[i]]);
        spell_field(&signal->fields[texts[i]], ISO_EDF_TEXT_WIDTH, outcome);
    }
    if (fit->has_invalid) {
        g_free(signal->fields[ISO_EDF_RESERVED]);
        signal->fields[ISO_EDF_RESERVED] = g_strdup(ISO_EDF_MARKS_INVALID);
        iso_write_outcome_note(outcome, _("Other programs will show invalid samples as the lowest "
                                          "value."));
    }
    return TRUE;
}

void iso_edf_describe_annotations(IsoEdfHeader *header, gint64 samples)
{
    gboolean wide = header->sample_bytes == 3;
    IsoEdfSignal *signal = iso_edf_header_add_signal(header, samples);
    signal->fields[ISO_EDF_LABEL] = g_strdup(wide ? "BDF Annotations" : "EDF Annotations");
    signal->fields[ISO_EDF_PHYSICAL_MIN] = g_strdup("-1");
    signal->fields[ISO_EDF_PHYSICAL_MAX] = g_strdup("1");
    signal->fields[ISO_EDF_DIGITAL_MIN] = g_strdup(wide ? "-8388608" : "-32768");
    signal->fields[ISO_EDF_DIGITAL_MAX] = g_strdup(wide ? "8388607" : "32767");
}

/* Takes `subfields`. The source's text stays if it is sound and says the same; else its further
 * subfields follow the new ones. */
static char *merge_field(char *subfields, const char *own_subfields, const char *own_text,
                         gboolean conforms, const char *rest, IsoWriteOutcome *outcome)
{
    g_autofree char *fresh = subfields;
    g_auto(GStrv) words = g_regex_split_simple(" +", own_text, 0, 0);
    char *text = conforms && g_str_equal(fresh, own_subfields) ? g_strjoinv(" ", words)
                                                               : g_strjoin(" ", fresh, rest, NULL);
    spell_field(&text, ISO_EDF_TEXT_WIDTH, outcome);
    return text;
}

static void merge_own_fields(IsoEdfHeader *header, const IsoPatient *written,
                             const IsoEdfHeader *own, IsoWriteOutcome *outcome)
{
    g_auto(IsoEdfIdentity) identity;
    iso_edf_identity_read(&identity, own);
    g_autofree char *patient = iso_edf_format_patient(identity.patient);
    g_autofree char *recording = iso_edf_format_recording(identity.patient);
    /* The prose of a plain EDF file stays in view as long as it is all that is known. */
    if (!identity.patient_conforms && g_str_equal(patient, header->fields[ISO_EDF_PATIENT]) &&
        iso_patient_field_equal(written, identity.patient, ISO_FIELD_FREE_TEXT))
        identity.patient_rest = g_strdup(iso_patient_get(written, ISO_FIELD_FREE_TEXT));
    header->fields[ISO_EDF_PATIENT] =
        merge_field(header->fields[ISO_EDF_PATIENT], patient, own->fields[ISO_EDF_PATIENT],
                    identity.patient_conforms, identity.patient_rest, outcome);
    header->fields[ISO_EDF_RECORDING] =
        merge_field(header->fields[ISO_EDF_RECORDING], recording, own->fields[ISO_EDF_RECORDING],
                    identity.recording_conforms && !identity.start_in_doubt &&
                        g_str_has_prefix(own->fields[ISO_EDF_RECORDING], "Startdate X") ==
                            g_str_has_prefix(recording, "Startdate X"),
                    identity.recording_rest, outcome);
}

GPtrArray *iso_edf_describe_patient(IsoEdfHeader *header, const IsoPatient *patient,
                                    const IsoEdfHeader *own, IsoWriteOutcome *outcome)
{
    header->fields[ISO_EDF_PATIENT] = iso_edf_format_patient(patient);
    header->fields[ISO_EDF_RECORDING] = iso_edf_format_recording(patient);
    iso_edf_set_start(header, patient);
    if (own)
        merge_own_fields(header, patient, own, outcome);

    g_auto(IsoEdfIdentity) written;
    iso_edf_identity_read(&written, header);
    GPtrArray *texts = g_ptr_array_new_with_free_func(g_free);
    g_autoptr(GString) labels = g_string_new(NULL);
    for (IsoField field = 0; field < ISO_FIELD_COUNT; field++) {
        const char *value = iso_patient_get(patient, field);
        /* The fraction of a second is in the time of the first data record. */
        if (iso_patient_field_equal(patient, written.patient, field) ||
            (field == ISO_FIELD_RECORDING_TIME && value && iso_patient_get(written.patient, field)))
            continue;
        g_ptr_array_add(texts, iso_edf_event_format_field(field, value ? value : ""));
        g_string_append_printf(labels, "%s%s", labels->len ? ", " : "",
                               _(iso_field_info(field)->label));
    }
    if (texts->len > 0)
        iso_write_outcome_note(outcome,
                               _("The header cannot hold these exactly, so they are written as "
                                 "annotations: %s."),
                               labels->str);
    return texts;
}
