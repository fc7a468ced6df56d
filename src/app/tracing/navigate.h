/* Moving through the tracing by key. A direction is -1 or 1. */
#pragma once

#include "app/tracing/paper.h"

void iso_navigate_page(IsoPaper *paper, int direction);
/* To the 10 s beside those that are measured, whatever the zoom. */
void iso_navigate_strip(IsoPaper *paper, int direction);
/* A tenth of a page, or with calipers their leg. */
void iso_navigate_step(IsoPaper *paper, int direction);
void iso_navigate_to_end(IsoPaper *paper, int direction);
void iso_navigate_beat(IsoPaper *paper, int direction);
void iso_navigate_abnormal_beat(IsoPaper *paper, int direction);
/* The cursor, by one small square. */
void iso_navigate_cursor(IsoPaper *paper, int direction);
/* The end of the selection that the cursor is at, by one large square. */
void iso_navigate_select(IsoPaper *paper, int direction);
void iso_navigate_zoom(IsoPaper *paper, int direction);
void iso_navigate_ask_time(IsoPaper *paper);
