/* The reader's edits on the tracing, each one step of undo. They act at the cursor. */
#pragma once

#include "app/tracing/paper.h"

/* The beat at the cursor; NULL if there is none. */
const IsoBeat *iso_annotate_get_beat(IsoDocument *document);

/* Gives the beat at the cursor this class. */
void iso_annotate_label_beat(IsoPaper *paper, IsoBeatClass label);
/* On the largest deflection near the cursor. */
void iso_annotate_add_beat(IsoPaper *paper);
void iso_annotate_move_beat(IsoPaper *paper, IsoTime by_us);
void iso_annotate_move_beat_to(IsoPaper *paper, IsoTime beat_us, IsoTime to_us);
/* The beat at the cursor, else the mark there. */
void iso_annotate_delete(IsoPaper *paper);

/* Over the selection or the calipers in view. Without either a note or a bookmark goes to the
 * cursor or the view. All but noise ask for their text. */
void iso_annotate_add_mark(IsoPaper *paper, IsoMarkKind kind);

void iso_annotate_remove_beat(IsoDocument *document, IsoTime beat_us);
void iso_annotate_remove_mark(IsoDocument *document, const IsoMark *mark);
/* Asks for another text. */
void iso_annotate_edit_mark(GtkWidget *parent, IsoDocument *document, IsoMark *mark);
