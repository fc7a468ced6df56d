/* Turns a command's arguments into a call. */
#pragma once

#include "cli/command.h"

/* `arguments` starts with the command's name and is left holding what the call points to. */
gboolean iso_call_parse(IsoCall *call, const IsoCliCommand *command, char ***arguments,
                        GError **error);
