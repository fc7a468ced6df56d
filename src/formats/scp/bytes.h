/* Appending little-endian values, and reading the wider ones. */
#pragma once

#include <string.h>

#include "formats/cursor.h"

static inline void iso_scp_put_u8(GByteArray *out, guint value)
{
    g_byte_array_append(out, &(guint8){value}, 1);
}

static inline void iso_scp_put_u16(GByteArray *out, guint value)
{
    g_byte_array_append(out, (const guint8[]){value & 0xFF, value >> 8 & 0xFF}, 2);
}

static inline void iso_scp_put_u32(GByteArray *out, guint32 value)
{
    iso_scp_put_u16(out, value);
    iso_scp_put_u16(out, value >> 16);
}

static inline void iso_scp_put_u64(GByteArray *out, guint64 value)
{
    iso_scp_put_u32(out, value);
    iso_scp_put_u32(out, value >> 32);
}

static inline void iso_scp_put_double(GByteArray *out, double value)
{
    guint64 bits;
    memcpy(&bits, &value, sizeof bits);
    iso_scp_put_u64(out, bits);
}

static inline void iso_scp_put_bytes(GByteArray *out, GBytes *bytes)
{
    g_byte_array_append(out, g_bytes_get_data(bytes, NULL), g_bytes_get_size(bytes));
}

/* With its NUL; NULL is written as empty. */
static inline void iso_scp_put_string(GByteArray *out, const char *text)
{
    text = text ? text : "";
    g_byte_array_append(out, (const guint8 *)text, strlen(text) + 1);
}

/* `bytes` may be NULL. Even an empty cursor points somewhere, as it takes part in arithmetic. */
static inline IsoCursor iso_scp_cursor(GBytes *bytes)
{
    gsize size = bytes ? g_bytes_get_size(bytes) : 0;
    return iso_cursor(size > 0 ? g_bytes_get_data(bytes, NULL) : "", size);
}

static inline guint64 iso_scp_take_u64(IsoCursor *cursor)
{
    guint64 low = iso_cursor_u32(cursor);
    return low | (guint64)iso_cursor_u32(cursor) << 32;
}

static inline double iso_scp_take_double(IsoCursor *cursor)
{
    guint64 bits = iso_scp_take_u64(cursor);
    double value;
    memcpy(&value, &bits, sizeof value);
    return value;
}

/* The next `size` bytes, or as many as there are, as a cursor of their own. */
static inline IsoCursor iso_scp_take_part(IsoCursor *cursor, gsize size)
{
    gsize present = MIN(size, iso_cursor_left(cursor));
    IsoCursor part = iso_cursor(cursor->data + cursor->position, present);
    iso_cursor_take(cursor, size);
    return part;
}

/* The bytes before the next NUL, which is passed over. */
static inline IsoCursor iso_scp_take_terminated(IsoCursor *cursor)
{
    gsize left = iso_cursor_left(cursor);
    gsize size = left ? strnlen((const char *)cursor->data + cursor->position, left) : 0;
    IsoCursor part = iso_scp_take_part(cursor, size);
    iso_cursor_take(cursor, 1);
    return part;
}

/* The same as new, valid UTF-8; NULL if it is empty. */
static inline char *iso_scp_take_string(IsoCursor *cursor)
{
    IsoCursor part = iso_scp_take_terminated(cursor);
    return part.size ? g_utf8_make_valid((const char *)part.data, part.size) : NULL;
}
