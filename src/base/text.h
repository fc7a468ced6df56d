/* Numbers and text as files and scripts need them, whatever the locale. */
#pragma once

#include <json-glib/json-glib.h>

/* The whole of `text` as a finite number; blanks around it and a decimal comma are accepted. */
gboolean iso_parse_number(const char *text, double *value);

/* Appends with a decimal point and at most `digits` significant digits. */
void iso_append_number(GString *out, double value, int digits);
/* Appends with a decimal point and exactly `decimals` places. */
void iso_append_fixed(GString *out, double value, int decimals);
/* Appends one CSV field, quoted where needed; text that would run as a formula gets a quote. */
void iso_append_csv_text(GString *out, const char *text);

/* UTF-8 as it is, anything else as Latin-1; stops at a NUL and strips outer blanks. */
char *iso_text_from_bytes(const void *bytes, gsize size);
/* Byte order, for g_ptr_array_sort(). */
int iso_compare_strings(gconstpointer a, gconstpointer b);

/* Object members. NaN and NULL become JSON's null. */
void iso_json_begin_object(JsonBuilder *builder, const char *key);
void iso_json_begin_array(JsonBuilder *builder, const char *key);
void iso_json_add_boolean(JsonBuilder *builder, const char *key, gboolean value);
void iso_json_add_number(JsonBuilder *builder, const char *key, double value, int decimals);
void iso_json_add_int(JsonBuilder *builder, const char *key, gint64 value);
void iso_json_add_text(JsonBuilder *builder, const char *key, const char *text);
/* Indented, with a final newline. */
char *iso_json_to_text(JsonBuilder *builder);
