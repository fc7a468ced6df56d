#include "formats/scp/measurements.h"

#include <glib/gi18n.h>

#include "formats/scp/lead-ids.h"
#include "formats/scp/measurement-layout.h"

#define LEADS_HEAD_SIZE 4
#define ENTRY_HEAD_SIZE 4
#define PLACE_OF_P_SHAPE 20
#define PLACE_OF_T_SHAPE 21
#define PLACE_OF_QUALITY 25
#define QUALITY_UNKNOWN 0xFFFF

static IsoScpGlobalParts split_section(const GArray *sections, guint8 file_version)
{
    const IsoScpSection *section = iso_scp_sections_find(sections, ISO_SCP_GLOBAL_MEASUREMENTS);
    return iso_scp_global_split(iso_scp_section_data(section),
                                iso_scp_section_version(section, file_version));
}

GArray *iso_scp_spikes_read(const IsoScpFile *file)
{
    IsoScpGlobalParts parts = split_section(file->sections, file->version);
    GArray *spikes = g_array_new(FALSE, FALSE, sizeof(IsoScpSpike));
    while (iso_cursor_left(&parts.spikes) >= ISO_SCP_SPIKE_SIZE) {
        IsoScpSpike spike;
        spike.time_ms = iso_cursor_u16(&parts.spikes);
        spike.amplitude_uv = (gint16)iso_cursor_u16(&parts.spikes);
        spike.type = iso_cursor_u8(&parts.spike_info);
        spike.source = iso_cursor_u8(&parts.spike_info);
        iso_cursor_u16(&parts.spike_info); /* the beat that it triggered */
        spike.width_us = iso_cursor_u16(&parts.spike_info);
        g_array_append_val(spikes, spike);
    }
    return spikes;
}

/* Some writers count an entry's own four bytes in its length; then only that reading fits. */
static gsize find_length_excess(IsoCursor data)
{
    guint count = iso_cursor_u16(&data);
    iso_cursor_seek(&data, LEADS_HEAD_SIZE);
    iso_cursor_u16(&data);
    gsize first_length = iso_cursor_u16(&data);
    return first_length >= ENTRY_HEAD_SIZE && LEADS_HEAD_SIZE + count * first_length == data.size
               ? ENTRY_HEAD_SIZE
               : 0;
}

static IsoCursor take_entry(IsoCursor *data, gsize excess, guint *id)
{
    *id = iso_cursor_u16(data);
    gsize length = iso_cursor_u16(data);
    return iso_scp_take_part(data, length - MIN(excess, length));
}

/* Leads without a number follow each other as in section 3. */
static const char *name_lead(const IsoScpSignal *signal, guint id, guint *next_unnumbered)
{
    if (iso_scp_lead_name(id))
        return iso_scp_lead_name(id);
    while (*next_unnumbered < signal->leads->len) {
        const IsoScpLead *lead = &g_array_index(signal->leads, IsoScpLead, (*next_unnumbered)++);
        if (lead->id == id)
            return lead->name;
    }
    return "?";
}

static gboolean read_leads(IsoMeasurements *measurements, IsoCursor data,
                           const IsoScpSignal *signal)
{
    gsize excess = find_length_excess(data);
    guint count = iso_cursor_u16(&data);
    iso_cursor_seek(&data, LEADS_HEAD_SIZE);
    guint next_unnumbered = 0;
    for (guint i = 0; i < MIN(count, G_MAXUINT8); i++) {
        guint id;
        IsoCursor entry = take_entry(&data, excess, &id);
        if (data.overrun)
            break;
        double *values =
            iso_measurements_add_lead(measurements, name_lead(signal, id, &next_unnumbered))
                ->values;
        for (guint place = 0; place < ISO_SCP_LEAD_VALUE_COUNT; place++) {
            double value = iso_scp_take_measurement(&entry);
            IsoLeadMeasure measure = iso_scp_lead_measure_at(place);
            /* Carts differ on the sign of the waves that point down. */
            if (value > 0 && (measure == ISO_LEAD_Q_UV || measure == ISO_LEAD_S_UV))
                value = -value;
            if (measure != ISO_LEAD_MEASURE_COUNT)
                values[measure] = value;
        }
    }
    return !data.overrun;
}

static void read_exact(IsoMeasurements *measurements, const IsoScpFile *file)
{
    guint index = 0;
    IsoCursor payload;
    if (!iso_scp_tags_next_extension(file->tags, ISO_SCP_EXTENSION_MEASUREMENTS, &index,
                                     &payload) ||
        iso_cursor_u16(&payload) != iso_scp_file_stored_crc(file, ISO_SCP_GLOBAL_MEASUREMENTS) ||
        iso_cursor_u16(&payload) != iso_scp_file_stored_crc(file, ISO_SCP_LEAD_MEASUREMENTS))
        return;
    while (iso_cursor_left(&payload) > sizeof(double)) {
        double *value = iso_scp_measurement_by_number(measurements, iso_cursor_u8(&payload));
        double exact = iso_scp_take_double(&payload);
        if (value)
            *value = fabs(exact) <= G_MAXUINT16 ? exact : NAN;
    }
}

IsoMeasurements *iso_scp_measurements_read(IsoScpFile *file, const IsoScpSignal *signal)
{
    g_autoptr(IsoMeasurements) measurements = iso_measurements_new();
    IsoScpGlobalParts parts = split_section(file->sections, file->version);
    iso_scp_global_read(measurements, &parts);
    if (parts.cut_short && iso_scp_file_data(file, ISO_SCP_GLOBAL_MEASUREMENTS).size > 0)
        iso_scp_file_warn(file, ISO_SCP_GLOBAL_MEASUREMENTS, 0, _("The section ends too early."));
    IsoCursor leads = iso_scp_file_data(file, ISO_SCP_LEAD_MEASUREMENTS);
    if (leads.size > 0 && !read_leads(measurements, leads, signal))
        iso_scp_file_warn(file, ISO_SCP_LEAD_MEASUREMENTS, 0, _("The section ends too early."));
    read_exact(measurements, file);

    gboolean any = measurements->leads->len > 0;
    for (IsoMeasure measure = 0; measure < ISO_MEASURE_COUNT; measure++)
        any |= !isnan(measurements->values[measure]);
    return any ? g_steal_pointer(&measurements) : NULL;
}

static void put_value(GByteArray *out, double value)
{
    iso_scp_put_u16(out, fabs(value) <= G_MAXINT16 ? lround(value) : ISO_SCP_NOT_COMPUTED);
}

/* Other programs find the intervals only as differences of the bounds. */
static void put_block(GByteArray *out, const IsoMeasurements *measurements)
{
    for (IsoBound bound = 0; bound < ISO_BOUND_COUNT; bound++)
        put_value(out, measurements->bounds_ms[bound] >= 0 ? measurements->bounds_ms[bound] : NAN);
    put_value(out, measurements->values[ISO_MEASURE_P_AXIS_DEG]);
    put_value(out, measurements->values[ISO_MEASURE_QRS_AXIS_DEG]);
    put_value(out, measurements->values[ISO_MEASURE_T_AXIS_DEG]);
}

static void put_spikes(GByteArray *out, const GArray *spikes)
{
    for (guint i = 0; i < spikes->len; i++) {
        iso_scp_put_u16(out, g_array_index(spikes, IsoScpSpike, i).time_ms);
        iso_scp_put_u16(out, g_array_index(spikes, IsoScpSpike, i).amplitude_uv);
    }
    for (guint i = 0; i < spikes->len; i++) {
        const IsoScpSpike *spike = &g_array_index(spikes, IsoScpSpike, i);
        iso_scp_put_u8(out, spike->type);
        iso_scp_put_u8(out, spike->source);
        iso_scp_put_u16(out, 0); /* no beat is named as triggered */
        iso_scp_put_u16(out, spike->width_us);
    }
}

static void put_rates(GByteArray *out, const double *values)
{
    put_value(out, values[ISO_MEASURE_HEART_RATE_BPM]);
    put_value(out, NAN);
    if (!isnan(values[ISO_MEASURE_QTC_BAZETT_MS])) {
        put_value(out, values[ISO_MEASURE_QTC_BAZETT_MS]);
        iso_scp_put_u8(out, ISO_SCP_FORMULA_BAZETT);
    } else if (!isnan(values[ISO_MEASURE_QTC_HODGES_MS])) {
        put_value(out, values[ISO_MEASURE_QTC_HODGES_MS]);
        iso_scp_put_u8(out, ISO_SCP_FORMULA_HODGES);
    } else {
        put_value(out, values[ISO_MEASURE_QTC_UNSTATED_MS]);
        iso_scp_put_u8(out, ISO_SCP_FORMULA_UNKNOWN);
    }
    iso_scp_put_u16(out, 0); /* no tagged fields */
}

static GByteArray *write_global(const IsoMeasurements *measurements, const GArray *spikes,
                                const GArray *beats)
{
    GByteArray *out = g_byte_array_new();
    iso_scp_put_u8(out, 1);
    iso_scp_put_u8(out, spikes->len);
    put_value(out, measurements->values[ISO_MEASURE_RR_MS]);
    put_value(out, NAN);
    put_block(out, measurements);
    put_spikes(out, spikes);
    iso_scp_put_u16(out, beats->len);
    for (guint i = 0; i < beats->len; i++)
        iso_scp_put_u8(out, g_array_index(beats, IsoScpBeat, i).type);
    put_rates(out, measurements->values);
    return out;
}

/* The first lead from `from` on that has this name and no standard number; else their count. */
static guint find_unnumbered(const IsoScpSignal *signal, guint from, const char *name)
{
    for (; from < signal->leads->len; from++) {
        const IsoScpLead *lead = &g_array_index(signal->leads, IsoScpLead, from);
        if (!iso_scp_lead_name(lead->id) && g_str_equal(lead->name, name))
            break;
    }
    return from;
}

/* A copy with the entries of section 10, whose numbers go to `ids`. A lead without a number is
 * known by its turn alone, so those before it that were not measured get a blank entry. */
static IsoMeasurements *arrange_leads(IsoScpDraft *draft, const IsoMeasurements *measurements,
                                      const IsoScpSignal *signal, GByteArray *ids)
{
    IsoMeasurements *arranged = iso_measurements_new();
    memcpy(arranged->bounds_ms, measurements->bounds_ms, sizeof arranged->bounds_ms);
    memcpy(arranged->values, measurements->values, sizeof arranged->values);
    const IsoScpLead *stored = (const IsoScpLead *)signal->leads->data;
    guint next = 0;
    for (guint i = 0; i < measurements->leads->len; i++) {
        const IsoLeadMeasurements *lead =
            &g_array_index(measurements->leads, IsoLeadMeasurements, i);
        guint8 id = iso_scp_lead_id(lead->name, lead->lead);
        if (id == ISO_SCP_LEAD_UNSPECIFIED) {
            guint own = find_unnumbered(signal, next, lead->name);
            if (own == signal->leads->len) {
                iso_scp_draft_note(draft, _("The measurements of lead %s are left out."),
                                   lead->name);
                continue;
            }
            for (; next < own; next++) {
                if (!iso_scp_lead_name(stored[next].id)) {
                    iso_measurements_add_lead(arranged, stored[next].name);
                    iso_scp_put_u8(ids, stored[next].id);
                }
            }
            id = stored[next++].id;
        }
        memcpy(iso_measurements_add_lead(arranged, lead->name)->values, lead->values,
               sizeof lead->values);
        iso_scp_put_u8(ids, id);
    }
    return arranged;
}

static GByteArray *write_leads(const GArray *leads, const guint8 *ids)
{
    GByteArray *out = g_byte_array_new();
    iso_scp_put_u16(out, leads->len);
    iso_scp_put_u16(out, 0);
    for (guint i = 0; i < leads->len; i++) {
        const IsoLeadMeasurements *lead = &g_array_index(leads, IsoLeadMeasurements, i);
        iso_scp_put_u16(out, ids[i]);
        iso_scp_put_u16(out, 2 * ISO_SCP_LEAD_VALUE_COUNT);
        for (guint place = 0; place < ISO_SCP_LEAD_VALUE_COUNT; place++) {
            IsoLeadMeasure measure = iso_scp_lead_measure_at(place);
            if (place == PLACE_OF_P_SHAPE || place == PLACE_OF_T_SHAPE)
                iso_scp_put_u16(out, 0);
            else if (place == PLACE_OF_QUALITY)
                iso_scp_put_u16(out, QUALITY_UNKNOWN);
            else
                put_value(out, measure == ISO_LEAD_MEASURE_COUNT ? NAN : lead->values[measure]);
        }
    }
    return out;
}

/* Adds the values that the two sections round or have no place for. */
static void write_exact(IsoScpDraft *draft, IsoMeasurements *measurements,
                        const IsoScpSignal *signal)
{
    g_autoptr(IsoMeasurements) standard = iso_measurements_new();
    IsoScpGlobalParts parts = split_section(draft->sections, draft->version);
    iso_scp_global_read(standard, &parts);
    read_leads(standard, iso_scp_draft_data(draft, ISO_SCP_LEAD_MEASUREMENTS), signal);

    g_autoptr(GByteArray) payload = g_byte_array_new();
    iso_scp_put_u16(payload, iso_scp_section_stored_crc(iso_scp_sections_find(
                                 draft->sections, ISO_SCP_GLOBAL_MEASUREMENTS)));
    iso_scp_put_u16(payload, iso_scp_section_stored_crc(iso_scp_sections_find(
                                 draft->sections, ISO_SCP_LEAD_MEASUREMENTS)));
    guint empty_size = payload->len;
    for (guint number = 0; number < ISO_SCP_VALUE_NUMBER_COUNT; number++) {
        const double *exact = iso_scp_measurement_by_number(measurements, number);
        const double *found = iso_scp_measurement_by_number(standard, number);
        if (exact && found && *exact != *found && !(isnan(*exact) && isnan(*found))) {
            iso_scp_put_u8(payload, number);
            iso_scp_put_double(payload, *exact);
        }
    }
    if (payload->len > empty_size)
        iso_scp_tags_add_extension(draft->tags, ISO_SCP_EXTENSION_MEASUREMENTS, payload);
}

void iso_scp_measurements_write(IsoScpDraft *draft, const IsoMeasurements *measurements,
                                const GArray *spikes, const IsoScpSignal *signal)
{
    iso_scp_draft_remove(draft, ISO_SCP_GLOBAL_MEASUREMENTS, ISO_SCP_GLOBAL_MEASUREMENTS);
    iso_scp_draft_remove(draft, ISO_SCP_LEAD_MEASUREMENTS, ISO_SCP_LEAD_MEASUREMENTS);
    iso_scp_tags_remove_extension(draft->tags, ISO_SCP_EXTENSION_MEASUREMENTS);
    if (!measurements && spikes->len == 0)
        return;
    g_autoptr(GByteArray) ids = g_byte_array_new();
    g_autoptr(IsoMeasurements) arranged =
        measurements ? arrange_leads(draft, measurements, signal, ids) : iso_measurements_new();

    g_autoptr(GByteArray) global = write_global(arranged, spikes, signal->map.beats);
    iso_scp_draft_set(draft, ISO_SCP_GLOBAL_MEASUREMENTS, global);
    if (arranged->leads->len > 0) {
        g_autoptr(GByteArray) leads = write_leads(arranged->leads, ids->data);
        iso_scp_draft_set(draft, ISO_SCP_LEAD_MEASUREMENTS, leads);
    }
    write_exact(draft, arranged, signal);
}

void iso_scp_measurements_trim(IsoScpDraft *draft)
{
    IsoScpGlobalParts parts = split_section(draft->sections, draft->version);
    if (parts.rates.size > 0) {
        g_autoptr(GByteArray) global = g_byte_array_new();
        g_byte_array_append(global, iso_scp_draft_data(draft, ISO_SCP_GLOBAL_MEASUREMENTS).data,
                            parts.size);
        iso_scp_put_u16(global, 0); /* no tagged fields */
        iso_scp_draft_set(draft, ISO_SCP_GLOBAL_MEASUREMENTS, global);
    } else {
        iso_scp_draft_trim(draft, ISO_SCP_GLOBAL_MEASUREMENTS, parts.size);
    }

    IsoCursor data = iso_scp_draft_data(draft, ISO_SCP_LEAD_MEASUREMENTS);
    gsize excess = find_length_excess(data);
    guint count = iso_cursor_u16(&data);
    iso_cursor_seek(&data, LEADS_HEAD_SIZE);
    g_autoptr(GByteArray) out = g_byte_array_new();
    iso_scp_put_u16(out, count);
    iso_scp_put_u16(out, 0);
    for (guint i = 0; i < count && !data.overrun; i++) {
        guint id;
        IsoCursor entry = take_entry(&data, excess, &id);
        gsize size = MIN(entry.size, 2 * ISO_SCP_LEAD_VALUE_COUNT);
        iso_scp_put_u16(out, id);
        iso_scp_put_u16(out, size);
        g_byte_array_append(out, entry.data, size);
    }
    if (count > 0)
        iso_scp_draft_set(draft, ISO_SCP_LEAD_MEASUREMENTS, out);
    else
        iso_scp_draft_remove(draft, ISO_SCP_LEAD_MEASUREMENTS, ISO_SCP_LEAD_MEASUREMENTS);
}
