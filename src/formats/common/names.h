/* The parts of a file's name. */
#pragma once

#include <glib.h>

/* What follows the last dot of the last component, inside `path`; "" without one. */
const char *iso_path_ending(const char *path);
/* The last component without its ending. */
char *iso_path_stem(const char *path);
/* Whether the ending is, in any case, one of the NULL-ended lower-case `endings`. */
gboolean iso_path_has_ending(const char *path, const char *const *endings);
