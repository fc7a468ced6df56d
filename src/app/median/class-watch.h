/* Warns when the reader's marks come to lie on the median beat of another class, as after
 * relabelling. They stay in force, since only the reader can tell whether they still fit. */
#pragma once

#include "app/window.h"

/* For the document that the window has just been given, if any. */
void iso_class_watch_begin(IsoWindow *window);
