/* What recordings a folder holds, and whose they are. */
#pragma once

#include "base/job.h"
#include "record/record.h"

typedef struct {
    char *path;
    const char *format;  /* static */
    IsoPatient *patient; /* with the saved review's corrections; never NULL */
    IsoReportStatus status;
    gboolean reviewed; /* a saved review applies */
    char *problem;     /* why it does not open; NULL if it does */
} IsoCatalogueEntry;

IsoCatalogueEntry *iso_catalogue_entry_new(const IsoRecord *record);
void iso_catalogue_entry_free(IsoCatalogueEntry *entry);

/* Hidden files, reviews and the like, which no search of a folder takes for a recording. */
gboolean iso_catalogue_skips_name(const char *name);

/* Takes the entry. Called on the scanning thread. */
typedef void (*IsoCatalogueFunc)(IsoCatalogueEntry *entry, gpointer data);

/* Each recording once, however many files it has. Subfolders are not entered. */
gboolean iso_catalogue_scan(const char *folder, IsoCatalogueFunc found, gpointer data,
                            const IsoJob *job, GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(IsoCatalogueEntry, iso_catalogue_entry_free)
