/* Which recordings a list of files and folders holds, each once, whatever files it consists of. */
#pragma once

#include "cli/command.h"

typedef struct {
    char *path;      /* the recording's main file */
    char *subfolder; /* below the folder that the user named; may be empty */
} IsoBatchSource;

typedef struct {
    GArray *sources;    /* IsoBatchSource, by path */
    GHashTable *inputs; /* the identity of every file that was given or that a recording uses */
    guint failures;     /* each has been reported */
} IsoBatchPlan;

/* Takes all operands but the last, the output folder, which it does not descend into. */
IsoBatchPlan *iso_batch_plan_new(const IsoCall *call, gboolean recursive, GError **error);
void iso_batch_plan_free(IsoBatchPlan *plan);

/* Text that is equal for all paths to one file; NULL if there is no such file. */
char *iso_file_identity(const char *path);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(IsoBatchPlan, iso_batch_plan_free)
