/* Bounds-checked reading of bytes. Past the end every read gives zero and sets `overrun`. */
#pragma once

#include <glib.h>

typedef struct {
    const guint8 *data;
    gsize size;
    gsize position;
    gboolean overrun;
} IsoCursor;

static inline IsoCursor iso_cursor(const void *data, gsize size)
{
    return (IsoCursor){.data = data, .size = size};
}

static inline gsize iso_cursor_left(const IsoCursor *cursor)
{
    return cursor->size - cursor->position;
}

/* The next `size` bytes, or NULL if there are fewer. */
static inline const guint8 *iso_cursor_take(IsoCursor *cursor, gsize size)
{
    if (size > iso_cursor_left(cursor)) {
        cursor->position = cursor->size;
        cursor->overrun = TRUE;
        return NULL;
    }
    cursor->position += size;
    return cursor->data + cursor->position - size;
}

static inline void iso_cursor_seek(IsoCursor *cursor, gsize position)
{
    cursor->position = 0;
    iso_cursor_take(cursor, position);
}

static inline guint8 iso_cursor_u8(IsoCursor *cursor)
{
    const guint8 *bytes = iso_cursor_take(cursor, 1);
    return bytes ? bytes[0] : 0;
}

/* Little-endian, as the next one. */
static inline guint16 iso_cursor_u16(IsoCursor *cursor)
{
    const guint8 *bytes = iso_cursor_take(cursor, 2);
    return bytes ? (guint16)(bytes[0] | bytes[1] << 8) : 0;
}

static inline guint32 iso_cursor_u32(IsoCursor *cursor)
{
    guint32 low = iso_cursor_u16(cursor);
    return low | (guint32)iso_cursor_u16(cursor) << 16;
}
