/* The ISHNE Holter format, with the beat annotations (.ann) of the THEW archive. */
#include <glib/gi18n.h>
#include <scpecg.h>

#include "base/error.h"
#include "base/text.h"
#include "formats/common/names.h"
#include "formats/cursor.h"
#include "formats/format.h"
#include "formats/wfdb/packing.h"

#define SIGNAL_MAGIC "ISHNE1.0"
#define ANNOTATION_MAGIC "ANN  1.0"
#define MAGIC_BYTES 8
#define HEADER_BYTES 522
#define MAX_LEADS 12
#define MAX_COMMENT_BYTES (1 << 20)
#define MAX_ANNOTATION_BYTES (64 << 20)
#define CHUNK_FRAMES 8192
/* Samples lie as in WFDB's format 16, where the lowest value marks a lead fault too. */
#define WFDB_FORMAT 16

/* Offsets in the header. */
enum {
    AT_CHECKSUM = 8,
    AT_COMMENT_SIZE = 10,
    AT_SAMPLE_COUNT = 14,
    AT_DATA_OFFSET = 22,
    AT_FIRST_NAME = 28,
    AT_LAST_NAME = 68,
    AT_ID = 108,
    AT_SEX = 128,
    AT_RACE = 130,
    AT_BIRTH_DATE = 132,
    AT_RECORDING_DATE = 138,
    AT_START_TIME = 150,
    AT_LEAD_COUNT = 156,
    AT_LEAD_CODES = 158,
    AT_LEAD_QUALITY = 182,
    AT_RESOLUTION_NV = 206,
    AT_PACEMAKER = 230,
    AT_RECORDER = 232,
    AT_RATE = 272,
    AT_PROPRIETARY = 274,
    AT_COPYRIGHT = 354,
    AT_RESERVED = 434,
};

typedef struct {
    guint8 bytes[HEADER_BYTES];
} Header;

typedef struct {
    IsoInput *input;
    gint64 offset;
    int leads;
    int lead;
} Source;

static int get_short(const Header *header, int offset)
{
    IsoCursor cursor = iso_cursor(header->bytes, HEADER_BYTES);
    iso_cursor_seek(&cursor, offset);
    return (gint16)iso_cursor_u16(&cursor);
}

static gint64 get_long(const Header *header, int offset)
{
    IsoCursor cursor = iso_cursor(header->bytes, HEADER_BYTES);
    iso_cursor_seek(&cursor, offset);
    return iso_cursor_u32(&cursor);
}

static gboolean read_header(IsoInput *input, Header *header, GError **error)
{
    if (iso_input_get_size(input) < HEADER_BYTES)
        return iso_fail(error, ISO_ERROR_DAMAGED, _("The file ends inside its header."));
    return iso_input_read(input, 0, header->bytes, HEADER_BYTES, error);
}

static gboolean has_magic(IsoInput *input, const char *magic)
{
    char head[MAGIC_BYTES];
    return iso_input_read(input, 0, head, MAGIC_BYTES, NULL) &&
           memcmp(head, magic, MAGIC_BYTES) == 0;
}

/* The file itself or its namesake, whichever starts with the magic; else NULL. */
static IsoInput *open_part(IsoInput *input, const char *ending, const char *magic)
{
    if (has_magic(input, magic))
        return iso_input_ref(input);
    g_autofree char *stem = iso_path_stem(iso_input_get_path(input));
    g_autofree char *name = g_strconcat(stem, ending, NULL);
    g_autoptr(IsoInput) other = iso_input_open_sibling(input, name, NULL);
    return other && has_magic(other, magic) ? g_steal_pointer(&other) : NULL;
}

static IsoProbe probe(IsoInput *input, const guint8 *head, gsize size)
{
    if (has_magic(input, SIGNAL_MAGIC))
        return ISO_PROBE_CERTAIN;
    return has_magic(input, ANNOTATION_MAGIC) ? ISO_PROBE_LIKELY : ISO_PROBE_NO;
}

static void store_text(IsoRecord *record, IsoField field, const Header *header, int from, int to)
{
    g_autofree char *text = iso_text_from_bytes(header->bytes + from, to - from);
    iso_record_store_field(record, field, text);
}

static void store_date(IsoRecord *record, IsoField field, const Header *header, int offset)
{
    int day = get_short(header, offset);
    int month = get_short(header, offset + 2);
    int year = get_short(header, offset + 4);
    /* An unknown number is -9 or 0. */
    if (day <= 0 || month <= 0 || year <= 0)
        return;
    g_autofree char *text = g_strdup_printf("%d-%02d-%02d", year, month, day);
    iso_record_store_field(record, field, text);
}

static void store_patient(IsoRecord *record, const Header *header)
{
    static const char *const races[] = {"caucasian", "black", "asian"};
    store_text(record, ISO_FIELD_FIRST_NAME, header, AT_FIRST_NAME, AT_LAST_NAME);
    store_text(record, ISO_FIELD_LAST_NAME, header, AT_LAST_NAME, AT_ID);
    store_text(record, ISO_FIELD_ID, header, AT_ID, AT_SEX);
    store_text(record, ISO_FIELD_DEVICE_MODEL, header, AT_RECORDER, AT_RATE);
    store_date(record, ISO_FIELD_BIRTH_DATE, header, AT_BIRTH_DATE);
    store_date(record, ISO_FIELD_RECORDING_DATE, header, AT_RECORDING_DATE);
    int sex = get_short(header, AT_SEX);
    if (sex == 1 || sex == 2)
        iso_record_store_field(record, ISO_FIELD_SEX, sex == 1 ? "male" : "female");
    int race = get_short(header, AT_RACE);
    if (race >= 1 && race <= (int)G_N_ELEMENTS(races))
        iso_record_store_field(record, ISO_FIELD_RACE, races[race - 1]);
    int hour = get_short(header, AT_START_TIME);
    g_autofree char *time =
        g_strdup_printf("%02d:%02d:%02d", hour, get_short(header, AT_START_TIME + 2),
                        MAX(get_short(header, AT_START_TIME + 4), 0));
    if (hour >= 0)
        iso_record_store_field(record, ISO_FIELD_RECORDING_TIME, time);
}

static void add_text_detail(IsoRecord *record, const char *name, const guint8 *bytes, gsize size)
{
    g_autofree char *text = iso_text_from_bytes(bytes, size);
    if (*text)
        iso_record_add_detail(record, _("Header"), name, "%s", text);
}

/* Gives the offset of the data, and adds what lies before it to the record. */
static gboolean read_preamble(IsoRecord *record, IsoInput *input, const Header *header,
                              gint64 *offset, GError **error)
{
    *offset = get_long(header, AT_DATA_OFFSET);
    if (*offset < HEADER_BYTES || *offset > iso_input_get_size(input) ||
        *offset > HEADER_BYTES + MAX_COMMENT_BYTES)
        return iso_fail(error, ISO_ERROR_DAMAGED, _("The header places the data at byte %lld."),
                        (long long)*offset);
    g_autofree guint8 *bytes = g_malloc(*offset);
    if (!iso_input_read(input, 0, bytes, *offset, error))
        return FALSE;
    /* The CRC is that of SCP-ECG. Many writers leave it at 0, and some swap its bytes. */
    guint16 stated = get_short(header, AT_CHECKSUM);
    guint16 computed =
        scpecg_crc(SCPECG_CRC_START, bytes + AT_COMMENT_SIZE, *offset - AT_COMMENT_SIZE);
    if (stated != 0 && stated != computed && stated != GUINT16_SWAP_LE_BE(computed))
        iso_record_warn(record, _("The header’s checksum does not match."));

    store_patient(record, header);
    add_text_detail(record, _("Comment"), bytes + HEADER_BYTES, *offset - HEADER_BYTES);
    add_text_detail(record, _("Owner"), bytes + AT_PROPRIETARY, AT_COPYRIGHT - AT_PROPRIETARY);
    add_text_detail(record, _("Copyright"), bytes + AT_COPYRIGHT, AT_RESERVED - AT_COPYRIGHT);
    if (get_short(header, AT_PACEMAKER) > 0)
        iso_record_add_detail(record, _("Header"), _("Pacemaker code"), "%d",
                              get_short(header, AT_PACEMAKER));
    return TRUE;
}

static gboolean source_read(gpointer data, gint64 first, gint64 count, gint32 *out, GError **error)
{
    const Source *source = data;
    gint64 frame_bytes = 2 * source->leads;
    g_autofree guint8 *bytes =
        g_malloc0(MIN(count, CHUNK_FRAMES) * frame_bytes + ISO_WFDB_UNPACK_SLACK);
    for (gint64 done = 0; done < count; done += CHUNK_FRAMES) {
        gint64 frames = MIN(CHUNK_FRAMES, count - done);
        if (!iso_input_read(source->input, source->offset + (first + done) * frame_bytes, bytes,
                            frames * frame_bytes, error))
            return FALSE;
        iso_wfdb_unpack(iso_wfdb_packing_find(WFDB_FORMAT), bytes, source->lead, source->leads,
                        frames, out + done);
    }
    return TRUE;
}

static void source_free(gpointer data)
{
    iso_input_unref(((Source *)data)->input);
    g_free(data);
}

static IsoChannel *make_channel(IsoRecord *record, const Header *header, int lead)
{
    static const char *const names[] = {"X",  "Y",  "Z",  "I",  "II", "III", "aVR", "aVL", "aVF",
                                        "V1", "V2", "V3", "V4", "V5", "V6",  "ES",  "AS",  "AI"};
    /* Codes 0 and 1 are an unknown and a generic bipolar lead. */
    int named = get_short(header, AT_LEAD_CODES + 2 * lead) - 2;
    g_autofree char *name = named >= 0 && named < (int)G_N_ELEMENTS(names)
                                ? g_strdup(names[named])
                                : g_strdup_printf("ECG %d", lead + 1);
    IsoChannel *channel = iso_channel_new(name, get_short(header, AT_RATE));
    channel->kind = ISO_SIGNAL_ECG;
    int resolution_nv = get_short(header, AT_RESOLUTION_NV + 2 * lead);
    if (resolution_nv > 0)
        iso_channel_set_scale(channel, resolution_nv, 0, "nV");
    else
        iso_record_warn(record, _("%s is uncalibrated: the header states no resolution."), name);
    int quality = get_short(header, AT_LEAD_QUALITY + 2 * lead);
    if (quality > 0)
        iso_record_add_detail(record, name, _("Quality code"), "%d", quality);
    return channel;
}

static gboolean add_channels(IsoRecord *record, IsoInput *input, const Header *header,
                             gint64 offset, GError **error)
{
    int leads = get_short(header, AT_LEAD_COUNT);
    if (leads < 1 || leads > MAX_LEADS)
        return iso_fail(error, ISO_ERROR_DAMAGED, _("The header states %d leads."), leads);
    gint64 frames = (iso_input_get_size(input) - offset) / (2 * leads);
    /* Writers count either the samples of one lead or those of all. */
    gint64 stated = get_long(header, AT_SAMPLE_COUNT);
    if (stated != frames && stated != frames * leads)
        iso_record_warn(record,
                        _("Samples per lead in the file: %lld; stated in the header: %lld."),
                        (long long)frames, (long long)stated);
    for (int lead = 0; lead < leads; lead++) {
        IsoChannel *channel = make_channel(record, header, lead);
        Source *source = g_new(Source, 1);
        *source = (Source){iso_input_ref(input), offset, leads, lead};
        iso_channel_set_source(channel, frames, source_read, source, source_free);
        iso_record_add_channel(record, channel);
    }
    return TRUE;
}

/* The WFDB code of a label; 0 for '!', which only bridges an interval too long for 16 bits. */
static guint8 find_code(char label)
{
    enum {
        PACED = 12,
        ARTEFACT = 16,
        BUNDLE_BRANCH_BLOCK = 25
    };
    switch (label) {
    case 'N':
    case 'S':
    case 'V':
        return iso_code_from_beat_class(label);
    case 'U':
        return iso_code_from_beat_class(ISO_BEAT_UNKNOWN);
    case 'B':
        return BUNDLE_BRANCH_BLOCK;
    case 'P':
        return PACED;
    case 'X':
        return ARTEFACT;
    default:
        return label == '!' ? 0 : ISO_CODE_NOTE;
    }
}

/* After the header: the sample to count from, then label, flags and interval for each beat. */
static gboolean add_annotations(IsoRecord *record, IsoInput *input, double rate_hz, GError **error)
{
    g_autoptr(GBytes) bytes = iso_input_read_all(input, MAX_ANNOTATION_BYTES, error);
    if (!bytes)
        return FALSE;
    IsoCursor cursor = iso_cursor(g_bytes_get_data(bytes, NULL), g_bytes_get_size(bytes));
    iso_cursor_seek(&cursor, AT_COMMENT_SIZE);
    iso_cursor_seek(&cursor, HEADER_BYTES + (gsize)iso_cursor_u32(&cursor));
    gint64 sample = iso_cursor_u32(&cursor);

    IsoAnnotationSet *set = iso_annotation_set_new("ann");
    set->rate_hz = rate_hz;
    while (iso_cursor_left(&cursor) >= 4) {
        char label[2] = {(char)iso_cursor_u8(&cursor)};
        iso_cursor_u8(&cursor);
        sample += iso_cursor_u16(&cursor);
        IsoAnnotation annotation = {iso_time_from_s((double)sample / rate_hz),
                                    .code = find_code(label[0])};
        if (annotation.code == ISO_CODE_NOTE)
            annotation.text = label[0] == 'C' ? "Calibration pulse" : label;
        if (annotation.code != 0)
            iso_annotation_set_add(set, annotation);
    }
    if (cursor.overrun || iso_cursor_left(&cursor) > 0)
        iso_record_warn(record, _("The annotation file “%s” is damaged or cut short."), set->name);
    iso_record_add_annotation_set(record, set);
    return TRUE;
}

static IsoRecord *read_record(IsoInput *input, const IsoReadOptions *options, const IsoJob *job,
                              GError **error)
{
    g_autoptr(IsoInput) signals = open_part(input, ".ecg", SIGNAL_MAGIC);
    g_autoptr(IsoInput) annotations = open_part(input, ".ann", ANNOTATION_MAGIC);
    IsoInput *main_input = signals ? signals : input;
    g_autoptr(IsoRecord) record = iso_record_new("ISHNE");
    record->path = g_strdup(iso_input_get_path(main_input));

    Header header = {0};
    gint64 offset;
    if (!read_header(main_input, &header, error) ||
        !read_preamble(record, main_input, &header, &offset, error))
        return NULL;
    int rate_hz = get_short(&header, AT_RATE);
    if (rate_hz <= 0) {
        iso_fail(error, ISO_ERROR_DAMAGED, _("The header states no sampling rate."));
        return NULL;
    }
    if (signals && !add_channels(record, signals, &header, offset, error))
        return NULL;
    if (annotations && !(signals && options->summary_only) &&
        !add_annotations(record, annotations, rate_hz, error))
        return NULL;
    return g_steal_pointer(&record);
}

const IsoFormat iso_format_ishne = {
    .id = "ishne",
    .name = "ISHNE",
    .probe = probe,
    .read = read_record,
};
