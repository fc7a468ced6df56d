/* The names in a folder. Readers look for companion files, so a worklist of n files would list
 * its folder n times; the last listing is therefore kept while the folder is unchanged. */
#pragma once

#include <glib.h>

/* In byte order, and shared: do not change it. Empty if the folder cannot be read. */
GPtrArray *iso_list_folder(const char *folder);
