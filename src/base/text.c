#include "base/text.h"

#include <math.h>

/* Room for any double in fixed notation. */
#define NUMBER_BYTES 400

gboolean iso_parse_number(const char *text, double *value)
{
    char buffer[NUMBER_BYTES];
    if (g_strlcpy(buffer, text, sizeof buffer) >= sizeof buffer)
        return FALSE;
    g_strdelimit(g_strstrip(buffer), ",", '.');
    /* strtod() would also take hexadecimal, "inf" and "nan". */
    if (!*buffer || buffer[strspn(buffer, "0123456789+-.eE")])
        return FALSE;
    char *end = NULL;
    double parsed = g_ascii_strtod(buffer, &end);
    if (*end || !isfinite(parsed))
        return FALSE;
    *value = parsed;
    return TRUE;
}

static void append_formatted(GString *out, double value, int precision, char conversion)
{
    char format[16];
    char buffer[NUMBER_BYTES];
    g_snprintf(format, sizeof format, "%%.%d%c", precision, conversion);
    g_ascii_formatd(buffer, sizeof buffer, format, value);
    gboolean negative_zero = buffer[0] == '-' && !buffer[1 + strspn(buffer + 1, "0.")];
    g_string_append(out, buffer + negative_zero);
}

void iso_append_number(GString *out, double value, int digits)
{
    append_formatted(out, value, digits, 'g');
}

void iso_append_fixed(GString *out, double value, int decimals)
{
    append_formatted(out, value, decimals, 'f');
}

void iso_append_csv_text(GString *out, const char *text)
{
    gboolean formula = *text && strchr("=+-@\t\r", *text);
    gboolean quoted = formula || strpbrk(text, ",;\"\n\r\t");
    if (quoted)
        g_string_append_c(out, '"');
    if (formula)
        g_string_append_c(out, '\'');
    for (const char *at = text; *at; at++) {
        if (*at == '"')
            g_string_append_c(out, '"');
        g_string_append_c(out, *at);
    }
    if (quoted)
        g_string_append_c(out, '"');
}

char *iso_text_from_bytes(const void *bytes, gsize size)
{
    const char *text = bytes;
    size = size ? strnlen(text, size) : 0;
    if (size == 0)
        return g_strdup("");
    if (g_utf8_validate_len(text, size, NULL))
        return g_strstrip(g_strndup(text, size));
    GString *out = g_string_sized_new(size);
    for (gsize i = 0; i < size; i++)
        g_string_append_unichar(out, (guint8)text[i]);
    return g_strstrip(g_string_free(out, FALSE));
}

void iso_json_add_number(JsonBuilder *builder, const char *key, double value, int decimals)
{
    json_builder_set_member_name(builder, key);
    if (!isfinite(value)) {
        json_builder_add_null_value(builder);
        return;
    }
    g_autoptr(GString) text = g_string_new(NULL);
    iso_append_fixed(text, value, decimals);
    double rounded = g_ascii_strtod(text->str, NULL);
    if (rounded == trunc(rounded) && fabs(rounded) < 1e15)
        json_builder_add_int_value(builder, (gint64)rounded);
    else
        json_builder_add_double_value(builder, rounded);
}

void iso_json_add_int(JsonBuilder *builder, const char *key, gint64 value)
{
    json_builder_set_member_name(builder, key);
    json_builder_add_int_value(builder, value);
}

void iso_json_add_text(JsonBuilder *builder, const char *key, const char *text)
{
    json_builder_set_member_name(builder, key);
    if (text) {
        g_autofree char *valid = g_utf8_make_valid(text, -1);
        json_builder_add_string_value(builder, valid);
    } else {
        json_builder_add_null_value(builder);
    }
}

/* json-glib prints 17 digits, so that 0.1 reads 0.10000000000000001, and leaves U+001F raw. */
static void append_json_leaf(GString *out, JsonNode *node)
{
    if (JSON_NODE_HOLDS_VALUE(node) && json_node_get_value_type(node) == G_TYPE_DOUBLE) {
        iso_append_number(out, json_node_get_double(node), 15);
        return;
    }
    g_autofree char *text = json_to_string(node, FALSE);
    for (const char *at = text; *at; at++) {
        if ((guint8)*at < ' ')
            g_string_append_printf(out, "\\u%04x", *at);
        else
            g_string_append_c(out, *at);
    }
}

static void append_json(GString *out, JsonNode *node, int depth)
{
    gboolean is_object = JSON_NODE_HOLDS_OBJECT(node);
    if (!is_object && !JSON_NODE_HOLDS_ARRAY(node)) {
        append_json_leaf(out, node);
        return;
    }
    g_autoptr(GList) keys = is_object ? json_object_get_members(json_node_get_object(node)) : NULL;
    g_autoptr(GList) values = is_object ? json_object_get_values(json_node_get_object(node))
                                        : json_array_get_elements(json_node_get_array(node));
    g_string_append_c(out, is_object ? '{' : '[');
    for (GList *value = values, *key = keys; value; value = value->next) {
        g_string_append_printf(out, "%s\n%*s", value == values ? "" : ",", 2 * depth + 2, "");
        if (key) {
            g_autoptr(JsonNode) name = json_node_init_string(json_node_alloc(), key->data);
            append_json_leaf(out, name);
            g_string_append(out, ": ");
            key = key->next;
        }
        append_json(out, value->data, depth + 1);
    }
    if (values)
        g_string_append_printf(out, "\n%*s", 2 * depth, "");
    g_string_append_c(out, is_object ? '}' : ']');
}

char *iso_json_to_text(JsonBuilder *builder)
{
    g_autoptr(JsonNode) root = json_builder_get_root(builder);
    GString *out = g_string_new(NULL);
    append_json(out, root, 0);
    return g_string_free(g_string_append_c(out, '\n'), FALSE);
}
