/* The framing of Isoline's stream, on the wire and on disk; docs/stream-protocol.md defines it. */
#pragma once

#include "formats/cursor.h"

#define ISO_STREAM_VERSION 1
#define ISO_STREAM_ENDING ".isostream"
/* No text begins with this byte pair, so a stream is never taken for lines of numbers. */
#define ISO_PACKET_SYNC "\xe5\xc9"
#define ISO_PACKET_HEAD_BYTES 8
#define ISO_PACKET_MAX_PAYLOAD 65535

typedef enum {
    ISO_PACKET_DESCRIPTION = 'H',
    ISO_PACKET_BLOCK = 'D',
    ISO_PACKET_ALIVE = 'K',
    ISO_PACKET_MARK = 'M',
    ISO_PACKET_END = 'E',
} IsoPacketType;

typedef struct {
    guint8 type;
    guint8 version;
    IsoCursor payload; /* holds until the next call on the decoder */
    gint64 offset;     /* of the payload among all bytes fed */
} IsoPacket;

/* Building a packet: begin, append to `out`, and end with what begin returned. */
guint iso_packet_begin(GByteArray *out, IsoPacketType type);
void iso_packet_put(GByteArray *out, guint64 value, guint bytes);
void iso_packet_put_double(GByteArray *out, double value);
void iso_packet_put_text(GByteArray *out, const char *text);
/* FALSE, with the packet taken off again, if its payload is too long. */
gboolean iso_packet_end(GByteArray *out, guint start);
void iso_packet_append_empty(GByteArray *out, IsoPacketType type);

guint64 iso_packet_take_u64(IsoCursor *payload);
double iso_packet_take_double(IsoCursor *payload);
/* UTF-8; empty past the end. */
char *iso_packet_take_text(IsoCursor *payload);

/* Finds the whole, undamaged packets in bytes that arrive in pieces of any size. */
typedef struct {
    GByteArray *bytes;
    guint position;
    gint64 dropped; /* bytes that lay before `bytes` */
    gint64 skipped; /* bytes that belonged to no good packet */
} IsoPacketDecoder;

void iso_packet_decoder_feed(IsoPacketDecoder *decoder, const void *bytes, gsize size);
/* FALSE when more bytes are needed. */
gboolean iso_packet_decoder_next(IsoPacketDecoder *decoder, IsoPacket *packet);
/* Leaves it zeroed, which is ready for use. */
void iso_packet_decoder_clear(IsoPacketDecoder *decoder);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(IsoPacketDecoder, iso_packet_decoder_clear)
