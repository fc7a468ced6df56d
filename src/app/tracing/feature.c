#include <glib/gi18n.h>

#include "app/tracing/commands.h"
#include "app/tracing/marks-panel.h"
#include "app/tracing/tracing-view.h"

static gboolean has_signals(IsoDocument *document)
{
    return iso_document_get_record(document)->channels->len > 0;
}

static const IsoPage views[] = {
    {"tracing", N_("Tracing"), "<Alt>1", 1, has_signals, iso_tracing_view_new},
    {NULL},
};

static const IsoPage panels[] = {
    {"marks", N_("Marks"), "<Control>5", 5, NULL, iso_marks_panel_new},
    {NULL},
};

const IsoFeature iso_feature_tracing = {
    .settings = "tracing",
    .views = views,
    .panels = panels,
    .commands = iso_tracing_commands,
};
