/* The five global marks of a document's median beat, as the reader is editing them.
 *
 * It emits "changed" without arguments. Marks and values follow an edit, and a drag, at once and
 * do not wait for the strip to be measured again. */
#pragma once

#include "app/document.h"
#include "render/median/plot.h"

#define ISO_TYPE_MARK_EDITOR (iso_mark_editor_get_type())
G_DECLARE_FINAL_TYPE(IsoMarkEditor, iso_mark_editor, ISO, MARK_EDITOR, GObject)

/* The document's one editor, which it owns. */
IsoMarkEditor *iso_mark_editor_of(IsoDocument *document);

/* Both are NULL until the strip is measured, and hold until the next signal. */
const IsoStrip *iso_mark_editor_get_strip(IsoMarkEditor *self);
const IsoMeasurements *iso_mark_editor_get_values(IsoMarkEditor *self);
const IsoMedianMarks *iso_mark_editor_get_marks(IsoMarkEditor *self);
/* Without a median beat, the calls that edit do nothing. */
gboolean iso_mark_editor_has_beat(IsoMarkEditor *self);
gboolean iso_mark_editor_has_edits(IsoMarkEditor *self);

void iso_mark_editor_select(IsoMarkEditor *self, IsoBound bound);

/* These act on the selected mark. A drag becomes one edit when it is finished. */
void iso_mark_editor_drag_to(IsoMarkEditor *self, double at_ms);
void iso_mark_editor_finish_drag(IsoMarkEditor *self);
void iso_mark_editor_cancel_drag(IsoMarkEditor *self);
void iso_mark_editor_nudge(IsoMarkEditor *self, double by_ms);
/* Adds the wave's marks if they are missing, and else removes them. A QRS is never removed. */
void iso_mark_editor_toggle_wave(IsoMarkEditor *self);
gboolean iso_mark_editor_can_toggle_wave(IsoMarkEditor *self);

/* Gives every mark back to the analysis. */
void iso_mark_editor_reset(IsoMarkEditor *self);
