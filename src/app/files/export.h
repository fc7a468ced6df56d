/* Exports a window's document off the main thread. */
#pragma once

#include "app/window.h"

/* A snapshot of the document and the user's choices, and then the outcome. */
typedef struct {
    IsoRecord *record;
    IsoRhythm rhythm;
    IsoExportOptions options;
    char *path;
    IsoWriteOutcome outcome;
    char *foreseen_notes; /* what the user has already read; may be NULL */
} IsoExport;

IsoExport *iso_export_new(IsoDocument *document, const IsoExportOptions *options, const char *path);
void iso_export_free(gpointer data);
/* The `work` of an IsoTaskClass. */
gboolean iso_export_work(gpointer data, const IsoJob *job, GError **error);
/* The outcome's notes, a paragraph each. */
char *iso_export_join_notes(const IsoExport *export);

/* Takes `export`, writes it and tells the user how it went. */
void iso_export_run(IsoWindow *window, IsoExport *export);
