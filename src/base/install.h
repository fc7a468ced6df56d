/* Finds the data that belongs to the running program, installed or still in its build folder. */
#pragma once

/* The folder ../share/NAME from the program if it exists, else the build's `in_build`; may be NULL.
 */
char *iso_find_data_folder(const char *name, const char *in_build);

/* Points gettext at the program's own translations. */
void iso_bind_translations(void);
