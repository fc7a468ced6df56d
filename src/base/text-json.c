/* The JSON half of base/text.h. */
#include <math.h>

#include "base/text.h"

void iso_json_begin_object(JsonBuilder *builder, const char *key)
{
    json_builder_begin_object(json_builder_set_member_name(builder, key));
}

void iso_json_begin_array(JsonBuilder *builder, const char *key)
{
    json_builder_begin_array(json_builder_set_member_name(builder, key));
}

void iso_json_add_boolean(JsonBuilder *builder, const char *key, gboolean value)
{
    json_builder_add_boolean_value(json_builder_set_member_name(builder, key), value);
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
