#include "app/holter/template-card.h"

#include <glib/gi18n.h>

#include "app/dialogs.h"
#include "render/holter/template-card.h"

enum {
    CARD_WIDTH = 124,
    CARD_HEIGHT = 136
};

#define TEMPLATE_KEY "template"

static gboolean draw_card(cairo_t *cr, const IsoChartCall *call, GError **error)
{
    IsoTemplate *const *shown = call->data;
    return !*shown ||
           iso_template_card_draw(cr, &call->frame, call->summary->holter->record, *shown, error);
}

static void free_slot(gpointer data)
{
    g_clear_pointer((IsoTemplate **)data, iso_template_unref);
    g_free(data);
}

GtkWidget *iso_template_card_new(IsoHolterModel *model)
{
    static const IsoChartKind kind = {N_("Template"), draw_card, .stays = TRUE};
    IsoTemplate **shown = g_new0(IsoTemplate *, 1);
    GtkWidget *card = iso_holter_chart_new(model, &kind, shown);

    g_object_set_data_full(G_OBJECT(card), TEMPLATE_KEY, shown, free_slot);
    gtk_widget_set_size_request(card, CARD_WIDTH, CARD_HEIGHT);
    return card;
}

static gboolean look_alike(const IsoTemplate *a, const IsoTemplate *b)
{
    return a->label == b->label && a->number == b->number && a->beats->len == b->beats->len &&
           memcmp(a->beats->data, b->beats->data, a->beats->len * sizeof(IsoTime)) == 0;
}

void iso_template_card_set(GtkWidget *card, const IsoTemplate *source)
{
    IsoTemplate **shown = g_object_get_data(G_OBJECT(card), TEMPLATE_KEY);
    g_autoptr(IsoTemplate) before = *shown;

    *shown = iso_template_ref(source);
    g_autofree char *name = iso_template_format_name(source);
    g_autofree char *text = g_strdup_printf(
        ngettext("Template %s, %u beat", "Template %s, %u beats", source->beats->len), name,
        source->beats->len);
    iso_set_accessible_name(card, text);
    /* The grid's cell is what gets the focus. */
    iso_set_accessible_name(gtk_widget_get_parent(card), text);
    /* Most edits leave most templates alone, and drawing one means reading its beats. */
    if (!before || !look_alike(before, source))
        iso_holter_chart_redraw(ISO_HOLTER_CHART(card));
}
