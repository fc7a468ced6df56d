/* Gives fit.py the features that the product computes.
 *
 * Reads pairs of doubles, a beat's time in seconds and its class letter, from standard input.
 * Writes floats: for each conducted interval the index of its beat, then its features. */
#include <stdio.h>

#include "analysis/episodes/irregularity.h"

int main(void)
{
    g_auto(IsoRhythm) rhythm = {iso_beats_new(), g_array_new(FALSE, FALSE, sizeof(IsoSpan))};
    double pair[2];
    while (fread(pair, sizeof pair, 1, stdin) == 1) {
        IsoBeat beat = {.time_us = iso_time_from_s(pair[0]), .label = (char)pair[1]};
        g_array_append_val(rhythm.beats, beat);
    }

    g_auto(IsoRrSeries) intervals;
    iso_rr_series_init(&intervals, &rhythm);
    g_auto(IsoConducted) conducted;
    iso_conducted_init(&conducted, &intervals);

    for (guint first = 0; first < conducted.count; first += ISO_IRREGULARITY_CHUNK) {
        static float features[ISO_IRREGULARITY_CHUNK][ISO_IRREGULARITY_FEATURES];
        guint count = MIN(ISO_IRREGULARITY_CHUNK, conducted.count - first);
        iso_irregularity_describe(&conducted, first, count, features[0]);
        for (guint i = 0; i < count; i++) {
            float beat = (float)conducted.beats[first + i];
            fwrite(&beat, sizeof beat, 1, stdout);
            fwrite(features[i], sizeof features[i], 1, stdout);
        }
    }
    return fflush(stdout) != 0 || ferror(stdout);
}
