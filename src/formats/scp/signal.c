#include "formats/scp/signal.h"

#include <glib/gi18n.h>

#include "base/error.h"
#include "formats/scp/heal-force.h"
#include "formats/scp/lead-ids.h"

/* The standard goes up to 4. */
#define MAX_BIMODAL_FACTOR 32

static void clear_lead(gpointer data)
{
    IsoScpLead *lead = data;
    g_free(lead->name);
    g_free(lead->samples);
}

IsoScpSignal *iso_scp_signal_new(void)
{
    IsoScpSignal *signal = g_atomic_rc_box_new0(IsoScpSignal);
    signal->leads = g_array_new(FALSE, FALSE, sizeof(IsoScpLead));
    g_array_set_clear_func(signal->leads, clear_lead);
    signal->gaps = g_array_new(FALSE, FALSE, sizeof(IsoScpRange));
    signal->factor = 1;
    signal->tables.method = SCPECG_RAW;
    iso_scp_beat_map_init(&signal->map);
    return signal;
}

static void clear_signal(gpointer data)
{
    IsoScpSignal *signal = data;
    g_array_unref(signal->leads);
    g_array_unref(signal->gaps);
    g_free(signal->table_data);
    iso_scp_beat_map_clear(&signal->map);
}

IsoScpSignal *iso_scp_signal_ref(IsoScpSignal *signal)
{
    return g_atomic_rc_box_acquire(signal);
}

void iso_scp_signal_unref(IsoScpSignal *signal)
{
    g_atomic_rc_box_release_full(signal, clear_signal);
}

IsoScpLead *iso_scp_signal_add_lead(IsoScpSignal *signal, guint8 id, gint64 count)
{
    const char *name = iso_scp_lead_name(id);
    IsoScpLead lead = {
        .id = id,
        .name = name ? g_strdup(name) : g_strdup_printf("ECG %u", signal->leads->len + 1),
        .count = count,
    };
    g_array_append_val(signal->leads, lead);
    return &g_array_index(signal->leads, IsoScpLead, signal->leads->len - 1);
}

gint64 iso_scp_signal_length(const IsoScpSignal *signal)
{
    gint64 length = 0;
    for (guint i = 0; i < signal->leads->len; i++) {
        const IsoScpLead *lead = &g_array_index(signal->leads, IsoScpLead, i);
        length = MAX(length, lead->first + lead->count);
    }
    return length;
}

double iso_scp_rate_from_interval(guint interval_us)
{
    /* Rates of real recorders that no interval states exactly. Some round, some truncate. */
    static const guint usual_hz[] = {120, 128, 150, 180, 240, 256, 300, 360, 512, 600, 1200};
    for (gsize i = 0; i < G_N_ELEMENTS(usual_hz); i++) {
        if (fabs(1e6 / usual_hz[i] - interval_us) < 1)
            return usual_hz[i];
    }
    return 1e6 / interval_us;
}

guint64 iso_scp_common_divisor(guint64 a, guint64 b)
{
    return b == 0 ? a : iso_scp_common_divisor(b, a % b);
}

static gboolean check_sections_found(IsoScpFile *file, GError **error)
{
    for (guint i = 0; i < file->lost_ids->len; i++) {
        guint id = g_array_index(file->lost_ids, guint16, i);
        if (id < ISO_SCP_TABLES || id > ISO_SCP_RHYTHM)
            continue;
        gsize size = g_bytes_get_size(file->bytes);
        if (size < file->stated_size)
            return iso_fail(error, ISO_ERROR_DAMAGED,
                            _("The file is cut short: it has %zu of its %zu bytes."), size,
                            file->stated_size);
        return iso_fail(error, ISO_ERROR_DAMAGED, _("Section %u is not where its pointer says."),
                        id);
    }
    return TRUE;
}

static gboolean read_tables(IsoScpSignal *signal, IsoScpFile *file, GError **error)
{
    if (!iso_scp_file_find(file, ISO_SCP_TABLES))
        return TRUE;
    IsoCursor data = iso_scp_file_data(file, ISO_SCP_TABLES);
    signal->table_data = g_memdup2(data.data, data.size);
    if (scpecg_tables_sort(signal->table_data, data.size) != SCPECG_OK ||
        scpecg_tables_read(&signal->tables, signal->table_data, data.size) != SCPECG_OK)
        return iso_scp_file_fail(file, ISO_SCP_TABLES, 0, error,
                                 _("The Huffman tables are not valid."));
    signal->heal_force = iso_scp_is_pc80b(&signal->tables);
    return TRUE;
}

static gboolean read_leads(IsoScpSignal *signal, IsoScpFile *file, GError **error)
{
    IsoCursor cursor = iso_scp_file_data(file, ISO_SCP_LEADS);
    guint count = iso_cursor_u8(&cursor);
    signal->subtracted = (iso_cursor_u8(&cursor) & ISO_SCP_SUBTRACTED) != 0;
    if (count == 0 || iso_cursor_left(&cursor) < count * ISO_SCP_LEAD_ENTRY_SIZE)
        return iso_scp_file_fail(file, ISO_SCP_LEADS, 0, error,
                                 _("The list of leads is missing or cut short."));

    gint64 earliest = G_MAXINT64;
    for (guint i = 0; i < count; i++) {
        gsize position = cursor.position;
        gint64 first = iso_cursor_u32(&cursor);
        gint64 last = iso_cursor_u32(&cursor);
        guint8 id = iso_cursor_u8(&cursor);
        if (first == 0 || last < first)
            iso_scp_file_depart(file, ISO_SCP_LEADS, position,
                                _("The sample numbers of lead %u are not valid."), i + 1);
        first = MAX(first, 1);
        /* The PC-80B's number does not mean what the standard says. */
        IsoScpLead *lead = iso_scp_signal_add_lead(
            signal, signal->heal_force ? ISO_SCP_LEAD_UNSPECIFIED : id, MAX(last - first + 1, 0));
        lead->first = first - 1;
        earliest = MIN(earliest, lead->first);
    }

    /* Some devices go on counting from their last file. */
    signal->numbered_from = earliest;
    for (guint i = 0; i < count; i++)
        g_array_index(signal->leads, IsoScpLead, i).first -= earliest;
    for (guint i = 0; earliest > 0 && i < signal->map.beats->len; i++) {
        IsoScpBeat *beat = &g_array_index(signal->map.beats, IsoScpBeat, i);
        beat->fiducial -= earliest;
        beat->zone = (IsoScpRange){beat->zone.first - earliest, beat->zone.last - earliest};
        beat->protected =
            (IsoScpRange){beat->protected.first - earliest, beat->protected.last - earliest};
    }
    return TRUE;
}

static gboolean read_streams(IsoScpSignal *signal, IsoScpFile *file, guint id,
                             IsoScpStreams *streams, GError **error)
{
    IsoCursor cursor = iso_scp_file_data(file, id);
    if (cursor.size == 0)
        return TRUE;
    streams->nanovolts = iso_cursor_u16(&cursor);
    guint interval_us = iso_cursor_u16(&cursor);
    streams->coding =
        (scpecg_coding){signal->tables.method, iso_cursor_u8(&cursor), &signal->tables};
    guint8 mode = iso_cursor_u8(&cursor);
    IsoCursor sizes = iso_scp_take_part(&cursor, 2 * signal->leads->len);
    if (cursor.overrun)
        return iso_scp_file_fail(file, id, 0, error, _("The section ends too early."));
    if (interval_us == 0)
        return iso_scp_file_fail(file, id, 2, error, _("The sample interval is zero."));
    if (streams->coding.differences > 2)
        return iso_scp_file_fail(file, id, 4, error, _("The kind of differences is unknown."));
    if (streams->nanovolts == 0)
        iso_scp_file_warn(file, id, 0, _("The scale is zero, so the voltages are unknown."));

    streams->interval_us = interval_us;
    /* Version 3 dropped bimodal compression and uses its byte to choose the default table. */
    if (file->version < ISO_SCP_VERSION_3_DRAFT)
        streams->bimodal = id == ISO_SCP_RHYTHM && mode == 1;
    else if (mode == 1 && !iso_scp_file_find(file, ISO_SCP_TABLES))
        streams->coding.method = SCPECG_DEFAULT_TABLE;
    for (guint i = 0; i < signal->leads->len; i++)
        streams->leads[i] = iso_scp_take_part(&cursor, iso_cursor_u16(&sizes));
    if (cursor.overrun)
        iso_scp_file_warn(file, id, 6, _("The section ends too early."));
    streams->size = cursor.position;
    return TRUE;
}

static gboolean check_bimodal(IsoScpSignal *signal, IsoScpFile *file, GError **error)
{
    guint fine_us = signal->reference.interval_us;
    guint coarse_us = signal->rhythm.interval_us;
    if (!signal->rhythm.bimodal)
        return TRUE;
    if (fine_us == 0 && !signal->map.has_protected) {
        iso_scp_file_depart(file, ISO_SCP_RHYTHM, 5,
                            _("Bimodal compression needs sections 4 and 5."));
        return TRUE;
    }
    if (fine_us == 0 || (signal->map.beats->len > 0 && !signal->map.has_protected))
        return iso_scp_file_fail(file, ISO_SCP_RHYTHM, 5, error,
                                 _("Bimodal compression needs sections 4 and 5."));
    signal->factor = (coarse_us + fine_us / 2) / fine_us;
    if (signal->factor == 0 || signal->factor > MAX_BIMODAL_FACTOR ||
        ABS((int)(signal->factor * fine_us - coarse_us)) > (int)signal->factor)
        return iso_scp_file_fail(file, ISO_SCP_RHYTHM, 2, error,
                                 _("The sample interval does not fit the reference beat’s."));
    signal->rate_hz = iso_scp_rate_from_interval(fine_us);
    signal->lossy = signal->factor > 1;
    return TRUE;
}

static gboolean check_subtraction(IsoScpSignal *signal, IsoScpFile *file, GError **error)
{
    if (!signal->subtracted)
        return TRUE;
    gint64 zone_samples = 0;
    for (guint i = 0; i < signal->map.beats->len; i++) {
        IsoScpRange zone = g_array_index(signal->map.beats, IsoScpBeat, i).zone;
        zone_samples += MAX(zone.last - zone.first + 1, 0);
    }
    if (zone_samples == 0) {
        signal->subtracted = FALSE;
        iso_scp_file_warn(file, ISO_SCP_LEADS, 1,
                          _("A reference beat is said to be subtracted, but no zones are given."));
        return TRUE;
    }
    if (signal->reference.interval_us == 0 || signal->reference.nanovolts == 0 ||
        signal->map.reference_fiducial < 0)
        return iso_scp_file_fail(file, ISO_SCP_LEADS, 1, error,
                                 _("The reference beat that was subtracted is missing."));
    if (!signal->rhythm.bimodal && signal->reference.interval_us != signal->rhythm.interval_us)
        return iso_scp_file_fail(file, ISO_SCP_RHYTHM, 2, error,
                                 _("The sample interval does not fit the reference beat’s."));
    return TRUE;
}

static void read_signal_extension(IsoScpSignal *signal, const IsoScpFile *file)
{
    guint index = 0;
    IsoCursor payload;
    /* Another program may have changed the samples and kept the tags. */
    if (!iso_scp_tags_next_extension(file->tags, ISO_SCP_EXTENSION_SIGNAL, &index, &payload) ||
        iso_cursor_u16(&payload) != iso_scp_file_stored_crc(file, ISO_SCP_RHYTHM))
        return;
    double numerator = iso_cursor_u32(&payload);
    double denominator = iso_cursor_u32(&payload);
    gboolean lossy = iso_cursor_u8(&payload) & 1;
    if (payload.overrun || numerator == 0 || denominator == 0)
        return;
    signal->extended = TRUE;
    signal->rate_hz = numerator / denominator;
    signal->lossy |= lossy;
}

/* Decoded samples count in a unit that holds both sections' steps, and a lossy file's curves. */
static void choose_unit(IsoScpSignal *signal)
{
    guint unit_nv = signal->rhythm.nanovolts;
    if (signal->subtracted && unit_nv > 0) {
        unit_nv = iso_scp_common_divisor(unit_nv, signal->reference.nanovolts);
        /* A residual in coarser steps than the beat's has lost something. */
        signal->lossy |= signal->rhythm.nanovolts > signal->reference.nanovolts;
    }
    gboolean has_curves = signal->factor > 1 || (signal->lossy && signal->extended);
    if (has_curves && unit_nv > 0 && unit_nv % ISO_SCP_NV_PER_UV == 0)
        unit_nv = ISO_SCP_NV_PER_UV;
    for (guint i = 0; i < signal->leads->len; i++)
        g_array_index(signal->leads, IsoScpLead, i).scale_mv = unit_nv / ISO_SCP_NV_PER_MV;
}

static void read_lead_scale(IsoScpLead *lead, IsoCursor *payload)
{
    double shift_mv = iso_scp_take_double(payload);
    double scale_mv = iso_scp_take_double(payload);
    double zero = iso_scp_take_double(payload);
    if (payload->overrun || !isfinite(shift_mv + scale_mv + zero) || lead->scale_mv == 0)
        return;
    lead->shift_mv = shift_mv;
    lead->zero = scale_mv != 0 ? zero : -shift_mv / lead->scale_mv;
    if (scale_mv != 0)
        lead->scale_mv = scale_mv;
}

static void read_gaps(IsoScpSignal *signal, IsoCursor *payload)
{
    gint64 length = iso_scp_signal_length(signal);
    while (iso_cursor_left(payload) >= 8) {
        IsoScpRange gap = {.first = iso_cursor_u32(payload)};
        gap.last = gap.first + iso_cursor_u32(payload) - 1;
        guint count = signal->gaps->len;
        gint64 earliest = count ? g_array_index(signal->gaps, IsoScpRange, count - 1).last + 1 : 0;
        if (gap.first >= earliest && gap.first <= gap.last && gap.last < length)
            g_array_append_val(signal->gaps, gap);
    }
}

static void read_lead_extensions(IsoScpSignal *signal, const IsoScpFile *file)
{
    for (guint i = 0; signal->extended && i < file->tags->len; i++) {
        IsoCursor payload = {0};
        guint kind = iso_scp_tag_get_extension(&g_array_index(file->tags, IsoScpTag, i), &payload);
        guint index = iso_cursor_u8(&payload);
        if (kind == ISO_SCP_EXTENSION_MISSING && index == ISO_SCP_ALL_LEADS)
            read_gaps(signal, &payload);
        if (index >= signal->leads->len)
            continue;
        IsoScpLead *lead = &g_array_index(signal->leads, IsoScpLead, index);
        if (kind == ISO_SCP_EXTENSION_LEAD_SCALE)
            read_lead_scale(lead, &payload);
        char *name = kind == ISO_SCP_EXTENSION_LEAD_NAME ? iso_scp_take_string(&payload) : NULL;
        if (name) {
            g_free(lead->name);
            lead->name = name;
        }
    }
}

IsoScpSignal *iso_scp_signal_describe(IsoScpFile *file, GError **error)
{
    g_autoptr(IsoScpSignal) signal = iso_scp_signal_new();
    if (!check_sections_found(file, error))
        return NULL;
    gboolean has_rhythm = iso_scp_file_data(file, ISO_SCP_RHYTHM).size > 0;
    if (!has_rhythm && iso_scp_file_data(file, ISO_SCP_REFERENCE).size == 0)
        return g_steal_pointer(&signal);

    gboolean map_is_whole = iso_scp_beat_map_read(&signal->map, file);
    if (!read_tables(signal, file, error) || !read_leads(signal, file, error) ||
        (has_rhythm && !read_streams(signal, file, ISO_SCP_RHYTHM, &signal->rhythm, error)))
        return NULL;
    /* A reference beat that the rhythm does not rest on may be damaged without harm to it. */
    gboolean rests_on_beat = has_rhythm && (signal->subtracted || signal->rhythm.bimodal);
    if (!read_streams(signal, file, ISO_SCP_REFERENCE, &signal->reference,
                      rests_on_beat ? error : NULL)) {
        if (rests_on_beat)
            return NULL;
        iso_scp_file_caution(file, _("The stored median beat cannot be read and is not shown."));
    }
    if (rests_on_beat && !map_is_whole) {
        iso_scp_file_fail(file, ISO_SCP_BEATS, 0, error, _("The section ends too early."));
        return NULL;
    }
    if (!has_rhythm)
        return g_steal_pointer(&signal);

    signal->rate_hz = iso_scp_rate_from_interval(signal->rhythm.interval_us);
    if (!check_bimodal(signal, file, error) || !check_subtraction(signal, file, error))
        return NULL;
    read_signal_extension(signal, file);
    choose_unit(signal);
    read_lead_extensions(signal, file);
    return g_steal_pointer(&signal);
}
