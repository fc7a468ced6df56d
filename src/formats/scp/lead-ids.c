#include "formats/scp/lead-ids.h"

#define ID_COUNT 185

/* Runs of consecutive numbers. An underscore stands for a blank within a name. */
static const struct {
    guint first_id;
    gboolean derived;
    const char *names;
} runs[] = {
    {1, FALSE,
     "I II V1 V2 V3 V4 V5 V6 V7 V2R V3R V4R V5R V6R V7R X Y Z CC5 CM5 LA RA LL Frank_I Frank_E"
     " Frank_C Frank_A Frank_M Frank_F Frank_H"},
    {31, TRUE,
     "I II V1 V2 V3 V4 V5 V6 V7 V2R V3R V4R V5R V6R V7R X Y Z CC5 CM5 LA RA LL Frank_I Frank_E"
     " Frank_C Frank_A Frank_M Frank_F Frank_H"},
    {61, FALSE,
     "III aVR aVL aVF -aVR V8 V9 V8R V9R Nehb_D Nehb_A Nehb_J Defibrillator External A1 A2 A3 "
     "A4"},
    {79, TRUE, "V8 V9 V8R V9R Nehb_D Nehb_A Nehb_J"},
    {86, FALSE,
     "Chest V VR VL VF MCL MCL1 MCL2 MCL3 MCL4 MCL5 MCL6 CC CC1 CC2 CC3 CC4 CC6 CC7 CM CM1 CM2"
     " CM3 CM4 CM6"},
    {111, TRUE, "III aVR aVL aVF -aVR Chest V VR VL VF"},
    {121, FALSE, "CM7 CH5 CS5 CB5 CR5 ML AB1 AB2 AB3 AB4 ES AS AI S"},
    {135, TRUE, "Defibrillator External A1 A2 A3 A4 MCL1 MCL2 MCL3 MCL4 MCL5 MCL6"},
    {147, FALSE, "RL CV5RL CV6LL CV6LU V10"},
    {152, TRUE,
     "MCL CC CC1 CC2 CC3 CC4 CC6 CC7 CM CM1 CM2 CM3 CM4 CM6 CM7 CH5 CS5 CB5 CR5 ML AB1 AB2 AB3"
     " AB4 ES AS AI S RL CV5RL CV6LL CV6LU V10"},
};

static const char *const *list_names(void)
{
    static const char *names[ID_COUNT];
    static gsize filled;
    if (g_once_init_enter(&filled)) {
        for (gsize run = 0; run < G_N_ELEMENTS(runs); run++) {
            g_auto(GStrv) words = g_strsplit(runs[run].names, " ", -1);
            for (guint i = 0; words[i]; i++) {
                g_autofree char *name = g_strconcat(runs[run].derived ? "derived " : "",
                                                    g_strdelimit(words[i], "_", ' '), NULL);
                names[runs[run].first_id + i] = g_intern_string(name);
            }
        }
        g_once_init_leave(&filled, 1);
    }
    return names;
}

const char *iso_scp_lead_name(guint id)
{
    return id < ID_COUNT ? list_names()[id] : NULL;
}

guint8 iso_scp_lead_id(const char *name, IsoLead lead)
{
    if (lead != ISO_LEAD_NONE)
        name = iso_lead_name(lead);
    for (guint id = 1; id < ID_COUNT; id++) {
        if (g_ascii_strcasecmp(name, iso_scp_lead_name(id)) == 0)
            return id;
    }
    return ISO_SCP_LEAD_UNSPECIFIED;
}
