/* The one model of a recording: what the file holds, and the review that lies over it.
 *
 * A reader fills a new record and finishes it. From then on it never changes and any thread may
 * read it. An edit gives a new record that shares all but the review: see record/history.h. */
#pragma once

#include "record/annotation.h"
#include "record/channel.h"
#include "record/measurements.h"
#include "record/review.h"

/* Stated limits, far above real use; iso_record_finish() refuses what lies past them. */
#define ISO_MAX_CHANNELS 1024
#define ISO_MAX_RATE_HZ 1e7
#define ISO_MAX_DURATION_US (400 * ISO_DAY_US)

/* A line of the File panel and of `info`. All three are translated. */
typedef struct {
    char *group;
    char *name;
    char *value;
} IsoDetail;

typedef struct IsoRecord IsoRecord;
struct IsoRecord {
    char *path;         /* the main file (a WFDB header, a series' first); NULL if made in memory */
    const char *format; /* static, as `info` prints it: "SCP-ECG", "EDF+C" */
    GPtrArray *files;   /* paths of every file that the samples and patient data came from */
    GPtrArray *channels;        /* IsoChannel: stored ones in file order, then derived leads */
    IsoTime duration_us;        /* finishing raises it to cover the channels, or else the marks */
    GArray *gaps;               /* IsoSpan in which nothing was recorded; set by finishing */
    GPtrArray *annotation_sets; /* IsoAnnotationSet */
    IsoPatient *stored_patient;
    IsoMedianBeat *stored_median;         /* may be NULL */
    IsoMeasurements *stored_measurements; /* may be NULL */
    IsoReport *stored_report;             /* may be NULL */
    GPtrArray *warnings;                  /* translated sentences that the user must see */
    GArray *details;                      /* IsoDetail */
    gboolean lossy;                       /* the samples went through lossy compression */

    /* What only the file's own format understands, kept for writing back to that format. */
    const char *native_format; /* the `id` of that format */
    gpointer native;
    GDestroyNotify free_native;

    IsoReview *review; /* set by finishing */
    IsoRecord *base;   /* owns the shared fields; NULL in the record that was read */
};

IsoRecord *iso_record_new(const char *format);
IsoRecord *iso_record_ref(const IsoRecord *record);
void iso_record_unref(IsoRecord *record);

/* These two take what they are given. */
void iso_record_add_channel(IsoRecord *record, IsoChannel *channel);
void iso_record_add_annotation_set(IsoRecord *record, IsoAnnotationSet *set);
/* The same sentence is kept once. */
void iso_record_warn(IsoRecord *record, const char *format, ...) G_GNUC_PRINTF(2, 3);
void iso_record_add_detail(IsoRecord *record, const char *group, const char *name,
                           const char *format, ...) G_GNUC_PRINTF(4, 5);
/* Sets a field of the stored patient; a value that is not valid becomes a warning. */
void iso_record_store_field(IsoRecord *record, IsoField field, const char *text);
/* The one check of what any reader returned. Sorts marks, finds gaps and derives limb leads. */
gboolean iso_record_finish(IsoRecord *record, GError **error);

/* The same recording under another review. */
IsoRecord *iso_record_with_review(const IsoRecord *record, IsoReview *review);

/* With the reader's corrections. */
const IsoPatient *iso_record_get_patient(const IsoRecord *record);
/* The reader's, else the file's; may be NULL. */
const IsoReport *iso_record_get_report(const IsoRecord *record);
const IsoChannel *iso_record_get_channel(const IsoRecord *record, guint index);
guint iso_record_count_stored_channels(const IsoRecord *record);
/* The index of the first channel that is this lead, or -1. */
int iso_record_find_lead(const IsoRecord *record, IsoLead lead);
/* Indices (guint) of the stored ECG channels; without any, of those that may be ECGs. */
GArray *iso_record_list_ecg_channels(const IsoRecord *record);
const IsoAnnotationSet *iso_record_find_annotation_set(const IsoRecord *record, const char *name);
/* "14:03:27" where the start is known, else the time from the first sample as "0:12:05". */
char *iso_record_format_time(const IsoRecord *record, IsoTime time_us);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(IsoRecord, iso_record_unref)
