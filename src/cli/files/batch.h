/* Converting many recordings on all cores. */
#pragma once

#include "cli/command.h"

/* The call's last operand is the folder to write to. Fails at the end if any recording failed. */
gboolean iso_batch_convert(const IsoCall *call, const char *ending, gboolean recursive,
                           GError **error);
