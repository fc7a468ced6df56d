/* The names of the files of a WFDB record that is written, chosen so that they replace only files
 * of the record whose header they replace. */
#pragma once

#include "formats/format.h"
#include "formats/wfdb/header.h"

typedef struct {
    char *folder;
    char *stem;             /* of the header, which the annotation files share */
    char *name;             /* the stem as a header can spell it */
    gboolean is_source;     /* the header is that of the record being written */
    GHashTable *free;       /* names of files that may be replaced */
    GPtrArray *annotations; /* names of the annotation files that are there with this stem */
    GPtrArray *segments;    /* names of the segment headers that the replaced header lists */
    GHashTable *taken;      /* names given out */
} IsoWfdbTarget;

void iso_wfdb_target_init(IsoWfdbTarget *target, const char *path, const IsoRecord *record);
void iso_wfdb_target_clear(IsoWfdbTarget *target);

/* A name, without ending, for a header and signal file: the record's with the suffix. */
char *iso_wfdb_target_take_name(IsoWfdbTarget *target, const char *suffix, gboolean with_header);
/* The path of the annotation file for a set. */
char *iso_wfdb_target_take_annotator(IsoWfdbTarget *target, const char *set_name);
char *iso_wfdb_target_path(const IsoWfdbTarget *target, const char *name, const char *ending);

/* Annotation files that were there would be read with the new record. All are noted, and those of
 * a replaced record are renamed. Its segments stay, with a note. */
void iso_wfdb_target_set_leftovers_aside(const IsoWfdbTarget *target, gboolean dry_run,
                                         IsoWriteOutcome *outcome);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(IsoWfdbTarget, iso_wfdb_target_clear)
