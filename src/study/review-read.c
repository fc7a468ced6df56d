#include <glib/gi18n.h>
#include <json-glib/json-glib.h>

#include "base/error.h"
#include "record/report-json.h"
#include "study/review-file.h"

/* Room for changing every beat of a month's recording twice. */
#define MAX_REVIEW_BYTES ((gint64)256 << 20)
/* The format nests four deep; json-glib recurses without a limit of its own. */
#define MAX_DEPTH 16
/* Beyond any scaled sample, and still a float. */
#define LARGEST_NUMBER 1e37
/* A review holds a rate to nine decimals. */
#define SAME_RATE_HZ 1e-8

struct IsoReviewFile {
    char *name;
    GBytes *content;
    JsonNode *root;
    IsoReviewKey key;
};

/* Typed reading of members. The first one of a wrong type or range is remembered. */
typedef struct {
    const char *fault;
} Reader;

static void reject(Reader *reader, const char *key)
{
    if (!reader->fault)
        reader->fault = key;
}

/* NULL if the member is absent or null. */
static JsonNode *member(Reader *reader, JsonNode *parent, const char *key, GType type)
{
    if (!parent || !JSON_NODE_HOLDS_OBJECT(parent)) {
        reject(reader, key);
        return NULL;
    }
    JsonNode *node = json_object_get_member(json_node_get_object(parent), key);
    if (!node || JSON_NODE_HOLDS_NULL(node))
        return NULL;
    GType found = json_node_get_value_type(node);
    if (found == type || (type == G_TYPE_DOUBLE && found == G_TYPE_INT64))
        return node;
    reject(reader, key);
    return NULL;
}

static const char *text_of(Reader *reader, JsonNode *parent, const char *key)
{
    JsonNode *node = member(reader, parent, key, G_TYPE_STRING);
    if (node && g_utf8_validate(json_node_get_string(node), -1, NULL))
        return json_node_get_string(node);
    if (node)
        reject(reader, key);
    return NULL;
}

static const char *required_text_of(Reader *reader, JsonNode *parent, const char *key)
{
    const char *text = text_of(reader, parent, key);
    if (!text)
        reject(reader, key);
    return text ? text : "";
}

static double number_of(Reader *reader, JsonNode *parent, const char *key)
{
    JsonNode *node = member(reader, parent, key, G_TYPE_DOUBLE);
    if (node && !(fabs(json_node_get_double(node)) < LARGEST_NUMBER))
        reject(reader, key);
    return node ? json_node_get_double(node) : NAN;
}

static gint64 integer_of(Reader *reader, JsonNode *parent, const char *key, gint64 low, gint64 high)
{
    JsonNode *node = member(reader, parent, key, G_TYPE_INT64);
    if (node && json_node_get_int(node) >= low && json_node_get_int(node) <= high)
        return json_node_get_int(node);
    reject(reader, key);
    return low;
}

static int word_of(Reader *reader, JsonNode *parent, const char *key, const char *const *words)
{
    const char *text = required_text_of(reader, parent, key);
    for (int i = 0; words[i]; i++)
        if (g_str_equal(text, words[i]))
            return i;
    reject(reader, key);
    return 0;
}

static GList *elements_of(Reader *reader, JsonNode *parent, const char *key)
{
    JsonNode *node = member(reader, parent, key, JSON_TYPE_ARRAY);
    return node ? json_array_get_elements(json_node_get_array(node)) : NULL;
}

static void read_patient(Reader *reader, JsonNode *root, IsoReview *review)
{
    JsonNode *patient = member(reader, root, "patient", JSON_TYPE_OBJECT);
    g_autoptr(GList) keys = patient ? json_object_get_members(json_node_get_object(patient)) : NULL;
    for (GList *key = keys; key; key = key->next) {
        IsoField field = iso_field_from_key(key->data);
        if (field == ISO_FIELD_COUNT ||
            !iso_review_set_field(review, field, text_of(reader, patient, key->data), NULL))
            reject(reader, key->data);
    }
}

static gboolean parse_change(JsonNode *node, IsoBeatChange *change)
{
    if (JSON_NODE_HOLDS_NULL(node) || json_node_get_value_type(node) != G_TYPE_STRING)
        return FALSE;
    g_auto(GStrv) parts = g_strsplit(json_node_get_string(node), " ", 3);
    gint64 template_id = 0;
    if (g_strv_length(parts) != 3 || strlen(parts[1]) != 1 ||
        !strchr(ISO_BEAT_LETTERS "-", *parts[1]) ||
        !g_ascii_string_to_signed(parts[0], 10, -ISO_MAX_DURATION_US, ISO_MAX_DURATION_US,
                                  &change->time_us, NULL) ||
        !g_ascii_string_to_signed(parts[2], 10, ISO_TEMPLATE_NONE, G_MAXINT32 / 2, &template_id,
                                  NULL))
        return FALSE;
    change->template_id = (gint32)template_id;
    change->label = *parts[1] == '-' ? 0 : *parts[1];
    return TRUE;
}

static void read_beats(Reader *reader, JsonNode *root, IsoReview *review)
{
    g_autoptr(GList) elements = elements_of(reader, root, "beats");
    g_autoptr(GArray) changes = g_array_new(FALSE, FALSE, sizeof(IsoBeatChange));
    for (GList *each = elements; each; each = each->next) {
        IsoBeatChange change = {0};
        if (!parse_change(each->data, &change))
            reject(reader, "beats");
        g_array_append_val(changes, change);
    }
    iso_review_change_beats(review, (const IsoBeatChange *)changes->data, changes->len);
}

static void read_marks(Reader *reader, JsonNode *root, const char *key, const IsoRecord *record,
                       IsoReview *review)
{
    const char *kinds[ISO_MARK_KIND_COUNT + 1] = {NULL};
    for (IsoMarkKind kind = 0; kind < ISO_MARK_KIND_COUNT; kind++)
        kinds[kind] = iso_mark_kind_key(kind);
    g_autoptr(GList) elements = elements_of(reader, root, key);
    for (GList *each = elements; each && !reader->fault; each = each->next) {
        JsonNode *node = each->data;
        IsoMark mark = {
            .kind = word_of(reader, node, "kind", kinds),
            .span.start_us =
                integer_of(reader, node, "start_us", -ISO_MAX_DURATION_US, ISO_MAX_DURATION_US),
            .span.end_us =
                integer_of(reader, node, "end_us", -ISO_MAX_DURATION_US, ISO_MAX_DURATION_US),
            .channel =
                (int)integer_of(reader, node, "channel", -1, MAX(record->channels->len, 1) - 1),
            .text = (char *)text_of(reader, node, "text"),
            .values = {number_of(reader, node, "first"), number_of(reader, node, "second")},
        };
        if (mark.kind == ISO_MARK_BOUND &&
            !(mark.values[0] >= 0 && mark.values[0] < ISO_BOUND_COUNT))
            reject(reader, "first");
        iso_review_add_mark(review, &mark);
    }
}

static void read_report(Reader *reader, JsonNode *root, IsoReview *review)
{
    JsonNode *node = member(reader, root, "report", JSON_TYPE_OBJECT);
    if (!node)
        return;
    g_autoptr(IsoReport) report = iso_report_new();
    report->status = word_of(reader, node, "status", iso_status_words);
    report->confirmed_by = g_strdup(text_of(reader, node, "confirmed_by"));
    report->time = g_strdup(text_of(reader, node, "time"));
    report->comment = g_strdup(text_of(reader, node, "comment"));
    g_autoptr(GList) elements = elements_of(reader, node, "statements");
    for (GList *each = elements; each; each = each->next)
        iso_report_add(report, required_text_of(reader, each->data, "text"),
                       text_of(reader, each->data, "code"), text_of(reader, each->data, "evidence"),
                       word_of(reader, each->data, "origin", iso_origin_words));
    iso_review_set_report(review, report);
}

static void read_log(Reader *reader, JsonNode *root, IsoReview *review)
{
    g_autoptr(GList) elements = elements_of(reader, root, "log");
    for (GList *each = elements; each; each = each->next)
        iso_review_log(review, required_text_of(reader, each->data, "who"),
                       required_text_of(reader, each->data, "what"),
                       required_text_of(reader, each->data, "when"));
}

static gboolean check_fault(const IsoReviewFile *file, const Reader *reader, GError **error)
{
    return !reader->fault || iso_fail(error, ISO_ERROR_DAMAGED,
                                      _("%s: The review's entry “%s” is missing or damaged."),
                                      file->name, reader->fault);
}

/* json-glib also takes comments and single quotes, behind which brackets could hide, and of several
 * documents in one file it silently keeps one. */
static gboolean is_safe_to_parse(const char *text, gsize size)
{
    int depth = 0;
    int documents = 0;
    gboolean quoted = FALSE;
    for (gsize i = 0; i < size && depth >= 0 && depth <= MAX_DEPTH; i++) {
        if (text[i] == '"')
            quoted = !quoted;
        else if (quoted)
            i += text[i] == '\\';
        else if (text[i] == '\'' || text[i] == '/')
            return FALSE;
        else if (text[i] == '[' || text[i] == '{')
            documents += depth++ == 0;
        else if (text[i] == ']' || text[i] == '}')
            depth--;
    }
    return depth == 0 && documents == 1;
}

static gboolean parse_json(IsoReviewFile *file, GError **error)
{
    gsize size = 0;
    const char *text = g_bytes_get_data(file->content, &size);
    /* An editor may have added a byte-order mark. */
    gsize skipped = size >= 3 && memcmp(text, "\xef\xbb\xbf", 3) == 0 ? 3 : 0;
    g_autoptr(JsonParser) parser = json_parser_new_immutable();
    if (size > skipped && is_safe_to_parse(text, size) &&
        json_parser_load_from_data(parser, text + skipped, (gssize)(size - skipped), NULL) &&
        json_parser_get_root(parser))
        file->root = json_node_ref(json_parser_get_root(parser));
    Reader reader = {0};
    if (g_strcmp0(text_of(&reader, file->root, "format"), ISO_REVIEW_FORMAT) != 0)
        return iso_fail(error, ISO_ERROR_DAMAGED, _("%s: The file is damaged or is not a review."),
                        file->name);
    if (integer_of(&reader, file->root, "version", 1, G_MAXINT) > ISO_REVIEW_VERSION)
        return iso_fail(error, ISO_ERROR_UNSUPPORTED,
                        _("%s: The review was saved by a newer version of Isoline."), file->name);
    JsonNode *recording = member(&reader, file->root, "recording", JSON_TYPE_OBJECT);
    file->key.fingerprint = required_text_of(&reader, recording, "fingerprint");
    file->key.read.rate_hz = fmax(number_of(&reader, recording, "rate_hz"), 0);
    file->key.read.unit = g_intern_string(text_of(&reader, recording, "unit"));
    file->key.uri = text_of(&reader, recording, "uri");
    return check_fault(file, &reader, error);
}

IsoReviewFile *iso_review_file_parse(const char *name, GBytes *content, GError **error)
{
    g_autoptr(IsoReviewFile) file = g_new0(IsoReviewFile, 1);
    file->name = g_strdup(name);
    file->content = g_bytes_ref(content);
    return parse_json(file, error) ? g_steal_pointer(&file) : NULL;
}

IsoReviewFile *iso_review_file_load(const char *path, GError **error)
{
    g_autoptr(IsoInput) input = iso_input_open(path, error);
    g_autoptr(GBytes) content = input ? iso_input_read_all(input, MAX_REVIEW_BYTES, error) : NULL;
    return content ? iso_review_file_parse(path, content, error) : NULL;
}

void iso_review_file_free(IsoReviewFile *file)
{
    g_clear_pointer(&file->root, json_node_unref);
    g_bytes_unref(file->content);
    g_free(file->name);
    g_free(file);
}

const IsoReviewKey *iso_review_file_get_key(const IsoReviewFile *file)
{
    return &file->key;
}

GBytes *iso_review_file_get_content(const IsoReviewFile *file)
{
    return file->content;
}

gboolean iso_record_has_rate(const IsoRecord *record, double rate_hz)
{
    for (guint i = 0; i < record->channels->len; i++)
        if (fabs(iso_record_get_channel(record, i)->rate_hz - rate_hz) <= SAME_RATE_HZ)
            return TRUE;
    for (guint i = 0; record->channels->len == 0 && i < record->annotation_sets->len; i++) {
        const IsoAnnotationSet *set = record->annotation_sets->pdata[i];
        if (set->rate_hz > 0 && fabs(set->rate_hz - rate_hz) <= SAME_RATE_HZ)
            return TRUE;
    }
    return FALSE;
}

/* At another rate every mark would lie on another beat. */
static gboolean rates_agree(const IsoRecord *record, double stored_hz, double given_hz)
{
    if (stored_hz > 0)
        return iso_record_has_rate(record, stored_hz);
    /* A review of annotations alone need not hold its rate. */
    return given_hz <= 0 || record->channels->len == 0;
}

IsoReview *iso_review_file_apply(const IsoReviewFile *file, const IsoRecord *record,
                                 const IsoReviewKey *key, GError **error)
{
    if (!g_str_equal(file->key.fingerprint, key->fingerprint)) {
        iso_fail(error, ISO_ERROR_CHANGED,
                 _("%s: The review belongs to another recording, or this one has changed since."),
                 file->name);
        return NULL;
    }
    if (!rates_agree(record, file->key.read.rate_hz, key->read.rate_hz)) {
        iso_fail(error, ISO_ERROR_CHANGED, _("%s: The review was made at another sampling rate."),
                 file->name);
        return NULL;
    }
    Reader reader = {0};
    g_autoptr(IsoReview) review = iso_review_new(record->stored_patient);
    read_patient(&reader, file->root, review);
    read_beats(&reader, file->root, review);
    read_marks(&reader, file->root, "marks", record, review);
    g_autoptr(IsoReview) removed = iso_review_new(record->stored_patient);
    read_marks(&reader, file->root, "removed_marks", record, removed);
    read_report(&reader, file->root, review);
    read_log(&reader, file->root, review);
    return check_fault(file, &reader, error) ? g_steal_pointer(&review) : NULL;
}

GPtrArray *iso_review_file_list_all_marks(const IsoReviewFile *file, const IsoRecord *record)
{
    Reader reader = {0};
    g_autoptr(IsoReview) all = iso_review_new(record->stored_patient);
    read_marks(&reader, file->root, "marks", record, all);
    read_marks(&reader, file->root, "removed_marks", record, all);
    return g_ptr_array_ref(all->marks);
}
