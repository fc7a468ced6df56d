/* An event of a long recording, and the limits that define each kind. */
#pragma once

#include "record/beat.h"

typedef enum {
    ISO_EPISODE_PAUSE,
    ISO_EPISODE_NO_BEATS, /* as long as a pause, without a beat at both ends */
    ISO_EPISODE_VENTRICULAR_RUN,
    ISO_EPISODE_AF,
    ISO_EPISODE_FLUTTER, /* never found, only marked by the reader */
    ISO_EPISODE_SUPRAVENTRICULAR_RUN,
    ISO_EPISODE_BRADYCARDIA,
    ISO_EPISODE_TACHYCARDIA,
    ISO_EPISODE_COUPLET,
    ISO_EPISODE_BIGEMINY,
    ISO_EPISODE_TRIGEMINY,
    ISO_EPISODE_SLOWEST,
    ISO_EPISODE_FASTEST,
    ISO_EPISODE_NOISE,
    ISO_EPISODE_KIND_COUNT,
} IsoEpisodeKind;

typedef enum {
    ISO_VERDICT_OPEN,
    ISO_VERDICT_ACCEPTED,
    ISO_VERDICT_REJECTED, /* stays in the list and counts nowhere */
} IsoVerdict;

typedef struct {
    IsoSpan span; /* from its first beat to its last, where beats bound it */
    IsoEpisodeKind kind;
    IsoVerdict verdict;
    IsoOrigin origin; /* the analysis, or the reader's rhythm mark */
    guint beats;
    float rate_bpm; /* the mean; NaN without a readable interval */
} IsoEpisode;

typedef enum {
    ISO_LIMIT_PAUSE_S,
    ISO_LIMIT_BRADYCARDIA_BPM,
    ISO_LIMIT_TACHYCARDIA_BPM,
    ISO_LIMIT_SUSTAINED_S,
    ISO_LIMIT_RUN_BEATS,
    ISO_LIMIT_AF_S,
    ISO_LIMIT_COUNT,
} IsoLimit;

typedef struct {
    const char *key;   /* of the option and of the setting */
    const char *label; /* pass it to gettext */
    double standard;
    double minimum;
    double maximum;
    int decimals;
} IsoLimitInfo;

typedef struct {
    double values[ISO_LIMIT_COUNT];
} IsoLimits;

const IsoLimitInfo *iso_limit_info(IsoLimit limit);
IsoLimits iso_limits_standard(void);

/* As `episodes` prints it and as a verdict's mark stores it. */
const char *iso_episode_kind_key(IsoEpisodeKind kind);
const char *iso_verdict_key(IsoVerdict verdict);
/* Pass it to gettext. */
const char *iso_episode_kind_label(IsoEpisodeKind kind);
/* These two are translated. */
const char *iso_episode_kind_name(IsoEpisodeKind kind);
const char *iso_verdict_name(IsoVerdict verdict);

/* Adds what the analysis found to a GArray of IsoEpisode. */
void iso_episodes_add(GArray *episodes, IsoEpisodeKind kind, IsoTime start_us, IsoTime end_us);
/* The spans of one kind, without the rejected: a new, sorted and disjoint GArray of IsoSpan. */
GArray *iso_episodes_list_spans(const GArray *episodes, IsoEpisodeKind kind);
/* Whether the sorted, disjoint IsoSpans cover more than half of it. */
gboolean iso_episode_is_mostly_within(const IsoEpisode *episode, const GArray *spans);
/* Negative if `a` matters more than `b`, which is of its kind: longer, faster or slower. */
int iso_episode_compare_severity(const IsoEpisode *a, const IsoEpisode *b);

static inline IsoTime iso_episode_duration_us(const IsoEpisode *episode)
{
    return episode->span.end_us - episode->span.start_us;
}
