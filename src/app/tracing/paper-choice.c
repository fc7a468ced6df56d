/* The lead of the paper widget that keys act on. */
#include "app/tracing/paper-private.h"

const IsoCell *iso_paper_get_chosen_cell(IsoPaper *self)
{
    const IsoSheet *sheet = iso_paper_get_sheet(self);
    if (!sheet || sheet->cells->len == 0)
        return NULL;

    const IsoCell *found = NULL;
    for (guint i = 0; self->has_choice && i < sheet->cells->len; i++) {
        const IsoCell *cell = &g_array_index(sheet->cells, IsoCell, i);
        if (cell->place.channel == self->choice.channel &&
            (!found || cell->place.columns == self->choice.columns))
            found = cell;
    }
    if (!found)
        found = iso_sheet_get_rhythm_cell(sheet);
    return found ? found : &g_array_index(sheet->cells, IsoCell, 0);
}

void iso_paper_choose_cell(IsoPaper *self, const IsoCell *cell)
{
    /* The heights of calipers mean nothing in another channel. */
    if (cell->place.channel != self->choice.channel)
        self->has_caliper = FALSE;
    self->has_choice = TRUE;
    self->choice = cell->place;
    iso_paper_redraw(self);
}

/* Cells in reading order: down each column, and then the rows that run across. */
static guint64 reading_rank(const IsoCell *cell)
{
    guint64 column = cell->place.columns == 1 ? G_MAXUINT16 : cell->place.column;
    return column << 32 | cell->place.row;
}

void iso_paper_step_cell(IsoPaper *self, int step)
{
    const IsoCell *from = iso_paper_get_chosen_cell(self);
    if (!from)
        return;

    const IsoCell *to = NULL;
    for (guint i = 0; self->has_choice && i < self->sheet->cells->len; i++) {
        const IsoCell *cell = &g_array_index(self->sheet->cells, IsoCell, i);
        if (cell != from && (reading_rank(cell) > reading_rank(from)) == (step > 0) &&
            (!to || (reading_rank(cell) < reading_rank(to)) == (step > 0)))
            to = cell;
    }
    to = to ? to : from;

    iso_paper_carry_caliper_to(self, to);

    IsoViewport *viewport = &self->viewport;
    IsoSpan visible = iso_viewport_get_visible(viewport);
    gboolean in_view = to->span.start_us < visible.end_us && to->span.end_us > visible.start_us;
    iso_viewport_scroll_to(viewport, in_view ? viewport->start_us : to->span.start_us,
                           to->baseline_mm - iso_viewport_get_page_height_mm(viewport) / 2);
    iso_paper_moved(self);
}
