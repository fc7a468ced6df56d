/* Makes samples of the bytes from a peer, over one connection after another. It knows no socket. */
#pragma once

#include "formats/format.h"
#include "formats/stream/block.h"

typedef struct {
    /* Once, with a finished record that has no samples. */
    gboolean (*described)(gpointer data, const IsoRecord *record, GError **error);
    /* A channel's blocks come in order and do not overlap. */
    void (*block)(gpointer data, const IsoBlock *block, const gint32 *samples);
    gpointer data;
} IsoIntakeSink;

typedef struct {
    gint64 packets; /* good ones, of any kind */
    gint64 damaged; /* bytes, blocks and lines that were left out */
    gint64 rounded; /* values of lines that had more decimals than the first ones */
    gboolean described;
    gboolean ended;
    gboolean of_lines;
} IsoIntakeTally;

typedef struct IsoIntake IsoIntake;

/* With a rate in `options` it also accepts lines of numbers. */
IsoIntake *iso_intake_new(const IsoReadOptions *options, const IsoIntakeSink *sink);
void iso_intake_free(IsoIntake *intake);

/* An error ends the recording. */
gboolean iso_intake_feed(IsoIntake *intake, const guint8 *bytes, gsize size, GError **error);
/* The connection has closed. */
gboolean iso_intake_interrupt(IsoIntake *intake, GError **error);
IsoIntakeTally iso_intake_get_tally(const IsoIntake *intake);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(IsoIntake, iso_intake_free)
