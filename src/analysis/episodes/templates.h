/* Beats of one shape and class, and the reader's edits of them as a whole. */
#pragma once

#include "analysis/episodes/rr-series.h"

typedef struct {
    gint32 id;     /* ISO_TEMPLATE_NONE gathers the beats that have none */
    char label;    /* IsoBeatClass */
    guint number;  /* within its class, from 1 for the largest */
    GArray *beats; /* IsoTime, rising */
} IsoTemplate;

/* A GPtrArray of IsoTemplate, by class and then by size. */
GPtrArray *iso_templates_list(const GArray *beats);
IsoTemplate *iso_template_ref(const IsoTemplate *self);
void iso_template_unref(IsoTemplate *self);
/* The index of its first beat at or after the time; the count if there is none. */
guint iso_template_find_beat(const IsoTemplate *self, IsoTime time_us);
gboolean iso_template_has_beat(const IsoTemplate *self, IsoTime time_us);
/* "V #2" and so on. */
char *iso_template_format_name(const IsoTemplate *self);
/* An id that none of the templates has. */
gint32 iso_templates_unused_id(const GPtrArray *templates);

/* Gives beats (IsoTime) a template and a class in a derived review. A label of 0 removes them. */
void iso_review_assign_beats(IsoReview *review, const GArray *times, gint32 id, char label);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(IsoTemplate, iso_template_unref)
