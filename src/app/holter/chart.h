/* A drawing of the Holter summary. It is kept as a picture, so that a moving cursor costs nothing.
 */
#pragma once

#include <gtk/gtk.h>

#include "app/holter/model.h"
#include "render/holter/frame.h"

#define ISO_TYPE_HOLTER_CHART (iso_holter_chart_get_type())
G_DECLARE_FINAL_TYPE(IsoHolterChart, iso_holter_chart, ISO, HOLTER_CHART, GtkWidget)

typedef struct {
    IsoHolterModel *model;
    const IsoHolterSummary *summary; /* never NULL */
    IsoChartFrame frame;
    gpointer data;
} IsoChartCall;

/* All but `draw` may be NULL. A double click or Enter opens the tracing of a chart that picks. */
typedef struct {
    const char *name; /* for screen readers; pass it to gettext */
    gboolean (*draw)(cairo_t *cr, const IsoChartCall *call, GError **error);
    /* Where the place in view lies; without a height if nowhere. */
    cairo_rectangle_t (*locate)(const IsoChartCall *call);
    void (*pick)(const IsoChartCall *call, double x, double y);
    /* The arrow keys; `rows` counts down. */
    void (*step)(const IsoChartCall *call, int columns, int rows);
    /* Page Up, Page Down and the wheel. */
    void (*turn)(const IsoChartCall *call, int pages);
    gboolean drags;         /* picks again as the pointer moves */
    gboolean follows_place; /* is drawn anew when the place changes */
    gboolean stays;         /* is not drawn anew when the summary changes */
} IsoChartKind;

GtkWidget *iso_holter_chart_new(IsoHolterModel *model, const IsoChartKind *kind, gpointer data);
void iso_holter_chart_redraw(IsoHolterChart *self);
