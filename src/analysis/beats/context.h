/* A second look at doubtful candidates: do they resemble their neighbours and fit the rhythm? */
#pragma once

#include "analysis/beats/candidate.h"

#define ISO_CONTEXT_INPUTS 37

typedef struct IsoContext IsoContext;

/* Both arguments must outlive it. The candidates have their outline scores. */
IsoContext *iso_context_new(const IsoEnvelope *envelope, GArray *candidates);
void iso_context_free(IsoContext *context);

/* Indices (guint) of the doubtful candidates. */
const GArray *iso_context_list_doubtful(const IsoContext *context);
/* A row of inputs for each doubtful candidate, from the candidates' present scores. */
float *iso_context_describe(const IsoContext *context);
/* Gives the doubtful candidates new scores. */
void iso_context_rescore(IsoContext *context, const IsoPerceptron *network);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(IsoContext, iso_context_free)
