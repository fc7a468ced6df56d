#include "tally.h"

typedef struct {
    IsoTime distance_us;
    guint theirs;
    guint ours;
} Pair;

int tally_class_index(char label)
{
    const char *letters = ISO_BEAT_LETTERS;
    return (int)(strchr(letters, label) - letters);
}

static GArray *list_scored(const Reference *reference, const GArray *beats)
{
    GArray *scored = iso_beats_new();
    for (guint i = 0; i < beats->len; i++) {
        IsoBeat beat = g_array_index(beats, IsoBeat, i);
        if (!iso_spans_overlap(reference->flutter, beat.time_us, beat.time_us + 1))
            g_array_append_val(scored, beat);
    }
    return scored;
}

static int compare_pairs(gconstpointer a, gconstpointer b)
{
    return (int)(((const Pair *)a)->distance_us - ((const Pair *)b)->distance_us);
}

static GArray *list_pairs_nearest_first(const GArray *theirs, const GArray *ours)
{
    GArray *pairs = g_array_new(FALSE, FALSE, sizeof(Pair));
    for (guint i = 0; i < theirs->len; i++) {
        IsoTime time_us = g_array_index(theirs, IsoBeat, i).time_us;
        guint end = iso_beats_lower_bound(ours, time_us + TALLY_WINDOW_US + 1);
        for (guint k = iso_beats_lower_bound(ours, time_us - TALLY_WINDOW_US); k < end; k++) {
            Pair pair = {ABS(g_array_index(ours, IsoBeat, k).time_us - time_us), i, k};
            g_array_append_val(pairs, pair);
        }
    }
    g_array_sort(pairs, compare_pairs);
    return pairs;
}

/* Strikes the beat out, and returns the index of its class. */
static int take(GArray *beats, guint index)
{
    IsoBeat *beat = &g_array_index(beats, IsoBeat, index);
    int class = tally_class_index(beat->label);
    beat->label = 0;
    return class;
}

static void print_record(const char *name, const Tally *tally)
{
    g_print("%-14s%5.0f s unreadable ", name, iso_time_to_s(tally->unreadable_us));
    for (int theirs = 0; theirs <= TALLY_CLASSES; theirs++)
        for (int ours = 0; ours <= TALLY_CLASSES; ours++)
            if (theirs != ours && tally->counts[theirs][ours] > 0)
                g_print(" %c>%c %ld", (ISO_BEAT_LETTERS "-")[theirs], (ISO_BEAT_LETTERS "-")[ours],
                        tally->counts[theirs][ours]);
    g_print("\n");
}

void tally_add(Tally *tally, const Reference *reference, const IsoRhythm *rhythm, gboolean list)
{
    g_autoptr(GArray) theirs = list_scored(reference, reference->beats);
    g_autoptr(GArray) ours = list_scored(reference, rhythm->beats);
    g_autoptr(GArray) pairs = list_pairs_nearest_first(theirs, ours);
    Tally own = {0};
    for (guint i = 0; i < pairs->len; i++) {
        const Pair *pair = &g_array_index(pairs, Pair, i);
        if (g_array_index(theirs, IsoBeat, pair->theirs).label &&
            g_array_index(ours, IsoBeat, pair->ours).label)
            own.counts[take(theirs, pair->theirs)][take(ours, pair->ours)]++;
    }
    for (guint i = 0; i < theirs->len; i++)
        if (g_array_index(theirs, IsoBeat, i).label)
            own.counts[take(theirs, i)][TALLY_NO_BEAT]++;
    for (guint i = 0; i < ours->len; i++)
        if (g_array_index(ours, IsoBeat, i).label)
            own.counts[TALLY_NO_BEAT][take(ours, i)]++;

    for (guint i = 0; rhythm->unreadable && i < rhythm->unreadable->len; i++) {
        const IsoSpan *span = &g_array_index(rhythm->unreadable, IsoSpan, i);
        own.unreadable_us += span->end_us - span->start_us;
    }
    tally->unreadable_us += own.unreadable_us;
    tally->duration_us += reference->record->duration_us;

    if (list)
        print_record(reference->name, &own);
    for (int row = 0; row <= TALLY_CLASSES; row++)
        for (int column = 0; column <= TALLY_CLASSES; column++)
            tally->counts[row][column] += own.counts[row][column];
}

static double percent(gint64 part, gint64 whole)
{
    return whole > 0 ? 100.0 * (double)part / (double)whole : 0;
}

/* Calls on reference beats of the `excused` classes count neither way. */
static void print_class(const Tally *tally, char label, const char *excused)
{
    int class = tally_class_index(label);
    long theirs = 0;
    long ours = 0;
    for (int other = 0; other <= TALLY_CLASSES; other++) {
        theirs += tally->counts[class][other];
        if (other == TALLY_NO_BEAT || !strchr(excused, ISO_BEAT_LETTERS[other]))
            ours += tally->counts[other][class];
    }
    long right = tally->counts[class][class];
    g_print("%c          Se %6.2f  PPV %6.2f\n", label, percent(right, theirs),
            percent(right, ours));
}

void tally_print(const Tally *tally)
{
    long found = 0;
    long right = 0;
    long missed = 0;
    long extra = 0;
    g_print("reference        N       S       V       F       Q  missed\n");
    for (int row = 0; row <= TALLY_CLASSES; row++) {
        g_print("%-10.*s", row < TALLY_CLASSES ? 1 : -1,
                row < TALLY_CLASSES ? &ISO_BEAT_LETTERS[row] : "no beat");
        for (int column = 0; column <= TALLY_CLASSES; column++) {
            long count = tally->counts[row][column];
            g_print("%8ld", count);
            if (row == TALLY_NO_BEAT)
                extra += count;
            else if (column == TALLY_NO_BEAT)
                missed += count;
            else
                found += count;
            right += row == column ? count : 0;
        }
        g_print("\n");
    }
    g_print("detection  Se %6.2f  PPV %6.2f  (%ld beats, %ld missed, %ld extra)\n",
            percent(found, found + missed), percent(found, found + extra), found + missed, missed,
            extra);
    print_class(tally, ISO_BEAT_VENTRICULAR, "FQ");
    print_class(tally, ISO_BEAT_SUPRAVENTRICULAR, "Q");
    g_print("accuracy   %6.2f\n", percent(right, found + missed));
    if (tally->unreadable_us > 0)
        g_print("unreadable %6.2f %% of the time\n",
                percent(tally->unreadable_us, tally->duration_us));
}
