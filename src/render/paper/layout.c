#include "render/paper/layout.h"

/* With more leads missing, the empty places would take most of the sheet. */
#define MIN_STANDARD_LEADS 9
#define LIMB_LEADS 6

typedef struct {
    const IsoRecord *record;
    const IsoPaperSetup *setup;
    GArray *places;
    guint row;
} Arrangement;

static IsoLead lead_at(const IsoPaperSetup *setup, guint position)
{
    static const IsoLead cabrera[LIMB_LEADS] = {ISO_LEAD_AVL, ISO_LEAD_I,   ISO_LEAD_AVR,
                                                ISO_LEAD_II,  ISO_LEAD_AVF, ISO_LEAD_III};
    return setup->cabrera && position < LIMB_LEADS ? cabrera[position] : (IsoLead)position;
}

static gboolean add_channel(Arrangement *self, int channel, guint column, guint columns,
                            gboolean negated)
{
    if (channel < 0 || self->setup->hidden[channel])
        return FALSE;
    IsoPlace place = {(guint)channel, self->row, column, columns, negated};
    g_array_append_val(self->places, place);
    return TRUE;
}

static gboolean add_lead(Arrangement *self, IsoLead lead, guint column, guint columns)
{
    return add_channel(self, iso_record_find_lead(self->record, lead), column, columns,
                       self->setup->cabrera && lead == ISO_LEAD_AVR);
}

static void add_standard_leads(Arrangement *self, guint columns)
{
    guint rows = ISO_LEAD_COUNT / columns;
    for (guint row = 0; row < rows; row++) {
        gboolean used = FALSE;
        for (guint column = 0; column < columns; column++)
            used |= add_lead(self, lead_at(self->setup, column * rows + row), column, columns);
        self->row += used ? 1 : 0;
    }
}

static void add_rhythm_strips(Arrangement *self, guint count)
{
    /* The leads that show P waves best, then stand-ins for any that is hidden or missing. */
    static const IsoLead preferred[] = {ISO_LEAD_II, ISO_LEAD_V1, ISO_LEAD_V5,
                                        ISO_LEAD_I,  ISO_LEAD_V2, ISO_LEAD_AVF};
    guint end = self->row + count;
    for (guint i = 0; i < G_N_ELEMENTS(preferred) && self->row < end; i++)
        self->row += add_lead(self, preferred[i], 0, 1) ? 1 : 0;
}

static void add_other_channels(Arrangement *self, gboolean standard_are_placed)
{
    for (guint i = 0; i < self->record->channels->len; i++) {
        IsoLead lead = iso_record_get_channel(self->record, i)->lead;
        if (standard_are_placed && lead != ISO_LEAD_NONE &&
            iso_record_find_lead(self->record, lead) == (int)i)
            continue;
        self->row += add_channel(self, (int)i, 0, 1, FALSE) ? 1 : 0;
    }
}

gboolean iso_layout_has_twelve_leads(const IsoRecord *record)
{
    int found = 0;
    for (IsoLead lead = 0; lead < ISO_LEAD_COUNT; lead++)
        found += iso_record_find_lead(record, lead) >= 0 ? 1 : 0;
    return found >= MIN_STANDARD_LEADS;
}

GArray *iso_layout_arrange(const IsoRecord *record, const IsoPaperSetup *setup)
{
    static const struct {
        guint columns;
        guint rhythm_strips;
    } shapes[ISO_LAYOUT_COUNT] = {{4, 1}, {4, 3}, {2, 0}, {1, 0}};

    Arrangement self = {record, setup, g_array_new(FALSE, FALSE, sizeof(IsoPlace)), 0};
    gboolean twelve = iso_layout_has_twelve_leads(record);
    /* Any other set keeps the file's order, which puts the lead that matters first. */
    gboolean standard_order = twelve || (iso_record_find_lead(record, ISO_LEAD_I) >= 0 &&
                                         iso_record_find_lead(record, ISO_LEAD_II) >= 0);
    if (standard_order) {
        IsoLayoutKind layout = twelve ? setup->layout : ISO_LAYOUT_STACKED;
        add_standard_leads(&self, shapes[layout].columns);
        add_rhythm_strips(&self, shapes[layout].rhythm_strips);
    }
    add_other_channels(&self, standard_order);
    return self.places;
}

guint iso_layout_count_rows(const GArray *places)
{
    return places->len > 0 ? g_array_index(places, IsoPlace, places->len - 1).row + 1 : 0;
}
