/* What the files of the paper widget share. */
#pragma once

#include "app/tracing/paper.h"
#include "render/paper/caliper.h"

typedef enum {
    ISO_DRAG_NONE,
    ISO_DRAG_NEW_CALIPER,
    ISO_DRAG_LEG,
    ISO_DRAG_WHOLE_CALIPER,
    ISO_DRAG_SELECTION,
    ISO_DRAG_BEAT,
    ISO_DRAG_PAPER,
} IsoDragKind;

/* A place on the sheet. */
typedef struct {
    IsoTime time_us;
    double y_mm;
} IsoSpot;

struct _IsoPaper {
    GtkWidget parent_instance;
    IsoDocument *document;
    IsoPaperSetup setup;
    IsoViewport viewport;
    const IsoAnnotationSet *annotations;
    gboolean has_been_shown;
    guint changed_source;

    IsoSheet *sheet;
    IsoSheetRequest loaded; /* what the sheet was made for */
    char *read_problem;
    GskRenderNode *picture; /* kept while only the readout moves */
    const IsoPalette *picture_palette;

    IsoEnvelopes *envelopes;
    GCancellable *envelopes_task;
    gboolean envelopes_asked;
    char *envelopes_notice;

    gboolean has_choice;
    IsoPlace choice;

    gboolean has_caliper;
    IsoCaliper caliper; /* in the chosen cell */
    int caliper_leg;    /* the one that keys and drags move */

    struct {
        IsoDragKind kind;
        gboolean moved;
        IsoSpot start;
        IsoCaliper caliper;
        IsoViewport viewport;
        IsoTime beat_us;
    } drag;
    double pointer_x, pointer_y; /* NaN outside the widget */
    double pinch_scale;
    GtkWidget *readout;
    GtkWidget *menu;
};

/* Draws anew, and has "changed" emitted. */
void iso_paper_redraw(IsoPaper *self);
void iso_paper_snapshot(GtkWidget *widget, GtkSnapshot *snapshot);
void iso_paper_add_input(IsoPaper *self);
void iso_paper_update_readout(IsoPaper *self);
/* Chooses the cell. The calipers come along if it shows both of their times. */
void iso_paper_carry_caliper_to(IsoPaper *self, const IsoCell *cell);
