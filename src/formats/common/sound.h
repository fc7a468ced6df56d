/* A WAV or FLAC stream, decoded by window. Counted by reference and readable from any thread. */
#pragma once

#include <sndfile.h>

#include "formats/input.h"

typedef struct IsoSound IsoSound;

IsoSound *iso_sound_open(IsoInput *input, GError **error);
IsoSound *iso_sound_ref(IsoSound *sound);
void iso_sound_unref(IsoSound *sound);

const SF_INFO *iso_sound_get_info(const IsoSound *sound);
/* A FLAC stream need not state its length, and is then decoded to find it. */
gint64 iso_sound_count_frames(IsoSound *sound);
/* Whether that count stopped at data which does not decode, and not at the end. */
gboolean iso_sound_ends_in_damage(const IsoSound *sound);
/* One of libsndfile's SF_STR_ texts, or NULL. */
const char *iso_sound_get_text(const IsoSound *sound, int kind);
/* The width of the integers that a read gives. */
int iso_sound_get_bits(const IsoSound *sound);
/* For floating-point samples, the value of one integer step; else 0. */
double iso_sound_get_float_step(const IsoSound *sound);

gboolean iso_sound_read(IsoSound *sound, int channel, gint64 first, gint64 count, gint32 *out,
                        GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(IsoSound, iso_sound_unref)
