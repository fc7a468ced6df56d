#include "analysis/beats/stream.h"

#include "analysis/beats/classify.h"
#include "analysis/beats/finding.h"
#include "analysis/beats/noise.h"

/* The stream looks at its latest seconds again and again, just as a short record is looked at. */
enum {
    STEP_TICKS = 13,
    /* A beat is decided once this much of what follows it is in. */
    LOOKAHEAD_TICKS = 25,
    /* The resampling kernel and the spike filter need samples past a tick. */
    KERNEL_TICKS = 3,
    FIRST_LOOK_TICKS = 180,
    DETECTION_TICKS = 7 * ISO_TICKS_PER_S,
    CLASS_TICKS = 18 * ISO_TICKS_PER_S,
    KEPT_S = 20,
    /* A beat that only later ones bring to light is still given, up to this age. */
    MAX_AGE_TICKS = 2 * ISO_TICKS_PER_S,
    /* The signal is lost once no lead has had a usable tick for this long. */
    LOST_TICKS = 30,
};

/* The remembered height of beats follows each new beat by this share. Without beats it halves in
 * about a minute, so that a lead that came back much smaller is read again. */
#define LEVEL_FOLLOWING 0.1F
#define LEVEL_FADING 0.9985F

typedef struct {
    gint32 *samples; /* sample n is at n % capacity */
    gint64 capacity;
    float level;
} Ring;

typedef struct {
    gint64 tick;
    float score;
} KnownBeat;

struct IsoBeatStream {
    IsoDetector detector;
    IsoBeatModel model;
    double rate_hz;
    int frame_size;
    GPtrArray *channels; /* IsoChannel, each reading a Ring */
    gint64 frame_count;
    gint64 next_look; /* the tick at which the next excerpt ends */
    GArray *known;    /* the KnownBeats of the last CLASS_TICKS */
    IsoTime last_time_us;
    IsoBeatStreamState state;
};

static Ring *ring_of(const IsoBeatStream *self, guint lead)
{
    return ((IsoChannel *)self->channels->pdata[lead])->source;
}

static gboolean read_ring(gpointer source, gint64 first, gint64 count, gint32 *out, GError **error)
{
    const Ring *ring = source;
    gint64 start = first % ring->capacity;
    gint64 head = MIN(count, ring->capacity - start);
    memcpy(out, ring->samples + start, head * sizeof *out);
    memcpy(out + head, ring->samples, (count - head) * sizeof *out);
    return TRUE;
}

static void free_ring(gpointer source)
{
    g_free(((Ring *)source)->samples);
    g_free(source);
}

IsoBeatStream *iso_beat_stream_new(IsoDetector detector, double rate_hz, int lead_count)
{
    g_return_val_if_fail(rate_hz > 0 && rate_hz <= ISO_MAX_RATE_HZ && lead_count > 0, NULL);
    IsoBeatStream *self = g_new(IsoBeatStream, 1);
    *self = (IsoBeatStream){
        .detector = detector,
        .model = iso_beat_model_built_in(),
        .rate_hz = rate_hz,
        .frame_size = lead_count,
        .channels = g_ptr_array_new_with_free_func((GDestroyNotify)iso_channel_unref),
        .next_look = FIRST_LOOK_TICKS,
        .known = g_array_new(FALSE, FALSE, sizeof(KnownBeat)),
        .last_time_us = -1,
    };
    for (int lead = 0; lead < MIN(lead_count, ISO_MAX_LEADS); lead++) {
        Ring *ring = g_new0(Ring, 1);
        /* At very low rates the kernel's own length counts too. */
        ring->capacity = (gint64)(KEPT_S * rate_hz) + 32;
        ring->samples = g_new0(gint32, ring->capacity);
        IsoChannel *channel = iso_channel_new("ECG", rate_hz);
        iso_channel_set_source(channel, 0, read_ring, ring, free_ring);
        g_ptr_array_add(self->channels, channel);
    }
    return self;
}

void iso_beat_stream_free(IsoBeatStream *stream)
{
    g_ptr_array_unref(stream->channels);
    g_array_unref(stream->known);
    g_free(stream);
}

void iso_beat_stream_set_detector(IsoBeatStream *stream, IsoDetector detector)
{
    stream->detector = detector;
}

IsoBeatStreamState iso_beat_stream_get_state(const IsoBeatStream *stream)
{
    return stream->state;
}

/* Reading a ring cannot fail. */
static IsoExcerpt *read_latest(const IsoBeatStream *self, gint64 end, int ticks)
{
    gint64 first = MAX(0, end - ticks);
    IsoExcerpt *excerpt = iso_excerpt_read(self->channels, first, (int)(end - first), NULL);
    for (int lead = 0; lead < excerpt->lead_count; lead++)
        excerpt->leads[lead].earlier_level = ring_of(self, lead)->level;
    return excerpt;
}

/* Classifies the last `count` known beats among those before them. */
static void give_beats(IsoBeatStream *self, gint64 end, int count, const GArray *unreadable,
                       GArray *beats)
{
    g_autoptr(IsoExcerpt) excerpt = read_latest(self, end, CLASS_TICKS);
    while (g_array_index(self->known, KnownBeat, 0).tick < excerpt->first_tick)
        g_array_remove_index(self->known, 0);
    g_autoptr(GArray) candidates = g_array_new(FALSE, FALSE, sizeof(IsoCandidate));
    for (guint i = 0; i < self->known->len; i++) {
        const KnownBeat *known = &g_array_index(self->known, KnownBeat, i);
        IsoCandidate candidate = {(int)(known->tick - excerpt->first_tick), known->score,
                                  known->score};
        g_array_append_val(candidates, candidate);
    }

    g_autoptr(IsoEnvelope) envelope = iso_envelope_new(excerpt);
    g_autoptr(IsoClusters) clusters = iso_clusters_new(envelope, candidates);
    iso_classify(clusters, unreadable, &self->model, NULL);
    for (int i = clusters->count - count; i < clusters->count; i++) {
        const IsoMember *member = &clusters->members[i];
        float peak = member->centre + iso_mean_shape_find_peak(clusters->means[member->cluster]);
        self->last_time_us = MAX(self->last_time_us + 1, iso_excerpt_time_at(excerpt, peak));
        IsoBeat beat = {self->last_time_us, ISO_TEMPLATE_NONE, member->label, ISO_ORIGIN_ANALYSIS};
        g_array_append_val(beats, beat);
    }
    for (int lead = 0; lead < excerpt->lead_count; lead++) {
        Ring *ring = ring_of(self, lead);
        float level = iso_noise_find_beat_level(envelope, lead, candidates);
        if (level > 0)
            ring->level += (ring->level > 0 ? LEVEL_FOLLOWING : 1) * (level - ring->level);
    }
}

static void note_state(IsoBeatStream *self, const IsoExcerpt *excerpt, const GArray *unreadable)
{
    IsoBeatStreamState *state = &self->state;
    if (unreadable->len > 0)
        state->unreadable_until_us =
            MAX(state->unreadable_until_us,
                g_array_index(unreadable, IsoSpan, unreadable->len - 1).end_us);
    int ticks = MIN(LOST_TICKS, excerpt->length);
    state->lost = TRUE;
    for (int lead = 0; lead < excerpt->lead_count; lead++)
        if (memchr(excerpt->leads[lead].lost + excerpt->length - ticks, 0, ticks))
            state->lost = FALSE;
}

/* Decides on the beats before tick `settled` from the excerpt that ends at tick `end`. */
static void look(IsoBeatStream *self, gint64 end, gint64 settled, GArray *beats)
{
    g_autoptr(IsoExcerpt) excerpt = read_latest(self, end, DETECTION_TICKS);
    g_autoptr(IsoEnvelope) envelope = iso_envelope_new(excerpt);
    g_auto(IsoFinding) finding = iso_finding_make(envelope, self->detector, &self->model);

    gint64 earliest = end - MAX_AGE_TICKS;
    if (self->known->len > 0)
        earliest = MAX(earliest, g_array_index(self->known, KnownBeat, self->known->len - 1).tick +
                                     ISO_REFRACTORY_TICKS);
    int count = 0;
    for (guint i = 0; i < finding.beats->len; i++) {
        const IsoCandidate *found = &g_array_index(finding.beats, IsoCandidate, i);
        KnownBeat beat = {excerpt->first_tick + found->tick, found->score};
        if (beat.tick >= earliest && beat.tick < settled) {
            g_array_append_val(self->known, beat);
            count++;
        }
    }
    if (count > 0)
        give_beats(self, end, count, finding.unreadable, beats);
    for (guint lead = 0; lead < self->channels->len; lead++)
        ring_of(self, lead)->level *= LEVEL_FADING;
    note_state(self, excerpt, finding.unreadable);
    self->state.settled_us = MAX(0, settled) * ISO_TICK_US;
}

static void set_frame_count(IsoBeatStream *self, gint64 count)
{
    self->frame_count = count;
    for (guint lead = 0; lead < self->channels->len; lead++)
        ((IsoChannel *)self->channels->pdata[lead])->length = count;
}

static gint64 count_ticks(const IsoBeatStream *self)
{
    return (gint64)((double)self->frame_count * ISO_TICKS_PER_S / self->rate_hz);
}

/* Without `frames`, stores invalid samples. */
static void take_frames(IsoBeatStream *self, const gint32 *frames, gint64 count, GArray *beats)
{
    for (gint64 done = 0; done < count;) {
        gint64 due = (gint64)ceil((double)(self->next_look + KERNEL_TICKS) * self->rate_hz /
                                  ISO_TICKS_PER_S);
        gint64 part = CLAMP(due - self->frame_count, 0, count - done);
        for (guint lead = 0; lead < self->channels->len; lead++) {
            Ring *ring = ring_of(self, lead);
            gint64 place = self->frame_count % ring->capacity;
            for (gint64 i = done; i < done + part; i++) {
                ring->samples[place] =
                    frames ? frames[i * self->frame_size + lead] : ISO_SAMPLE_INVALID;
                place = place + 1 < ring->capacity ? place + 1 : 0;
            }
        }
        set_frame_count(self, self->frame_count + part);
        done += part;
        if (self->frame_count >= due) {
            look(self, self->next_look, self->next_look - LOOKAHEAD_TICKS, beats);
            self->next_look = MAX(self->next_look + STEP_TICKS, count_ticks(self) - KERNEL_TICKS);
        }
    }
}

void iso_beat_stream_push(IsoBeatStream *stream, const gint32 *frames, gint64 count, GArray *beats)
{
    take_frames(stream, frames, count, beats);
}

void iso_beat_stream_skip(IsoBeatStream *stream, gint64 count, GArray *beats)
{
    gint64 stored = MIN(count, ring_of(stream, 0)->capacity);
    take_frames(stream, NULL, stored, beats);
    if (stored == count)
        return;
    /* The rings now hold nothing but the gap, wherever it ends. */
    set_frame_count(stream, stream->frame_count + count - stored);
    stream->next_look = count_ticks(stream);
    stream->state.settled_us = stream->state.unreadable_until_us = stream->next_look * ISO_TICK_US;
}

void iso_beat_stream_finish(IsoBeatStream *stream, GArray *beats)
{
    gint64 end = count_ticks(stream);
    if (end > 0)
        look(stream, end, end, beats);
}
