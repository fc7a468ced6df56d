/* The report of the open document, as the paper is set now, to a printer, a file or a mail. */
#pragma once

#include "app/window.h"

void iso_deliver_print(IsoWindow *window);
void iso_deliver_export(IsoWindow *window);
void iso_deliver_send(IsoWindow *window);
