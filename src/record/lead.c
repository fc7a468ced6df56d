#include "record/lead.h"

static const char *const LEAD_NAMES[ISO_LEAD_COUNT] = {"I",  "II", "III", "aVR", "aVL", "aVF",
                                                       "V1", "V2", "V3",  "V4",  "V5",  "V6"};

/* Words that announce an ECG lead; they may be joined to what follows, as in "LeadII". */
static const char *const ECG_WORDS[] = {"ECG", "EKG", "LEAD", "ABLEITUNG", "DERIVATION", NULL};
static const char *const FILLER_WORDS[] = {"MDC", "REF", "POL", "MV", "UV", "ELEC", "POTL", NULL};

/* In the lists below, an entry that ends in '*' stands for every word that starts so. */
static const char *const OTHER_LEADS[] = {
    "MLI", "MLII", "MLIII", "ML2", "ML5",  "MCL*",  "MV1",   "MV2", "V",   "V7",
    "V8",  "V9",   "V1R",   "V2R", "V3R",  "V4R",   "V5R",   "V6R", "V7R", "V8R",
    "V9R", "VX",   "VY",    "VZ",  "CM2",  "CM4",   "CM5",   "CC5", "CS5", "CH5",
    "CB5", "CR5",  "AVR",   "IIC", "NEHB", "FRANK", "CHEST", NULL};
static const char *const PULSE_WORDS[] = {"PLETH*", "PPG*", "BVP", "PHOTOPLETH*", NULL};
static const char *const IMPEDANCE_WORDS[] = {"IMPEDANCE", "BIOIMPEDANCE", "BIOZ", "IPG", NULL};
static const char *const OTHER_WORDS[] = {
    "EEG*",   "EOG*",    "EMG*",    "RESP*",    "ABP",     "ART",     "BP",    "PAP",
    "CVP",    "ICP",     "SPO2",    "SAO2",     "ACC*",    "GYR*",    "TEMP*", "MARKER",
    "STATUS", "EVENT*",  "HR",      "HRV",      "RR",      "FLOW",    "SNORE", "AIRFLOW",
    "THOR*",  "ABD*",    "EDA",     "GSR",      "CO2",     "BATTERY", "POS",   "POSITION",
    "LIGHT",  "TRIGGER", "CARRIER", "PRESSURE", "QUALITY", NULL};

typedef struct {
    GPtrArray *words; /* upper case, without the announcing and filler words */
    gboolean says_ecg;
} Name;

static gboolean is_listed(const char *const *list, const char *word)
{
    for (; *list; list++)
        if (g_pattern_match_simple(*list, word))
            return TRUE;
    return FALSE;
}

static gboolean has_listed_word(const Name *name, const char *const *list)
{
    for (guint i = 0; i < name->words->len; i++)
        if (is_listed(list, name->words->pdata[i]))
            return TRUE;
    return FALSE;
}

static Name split_name(const char *text)
{
    Name name = {.words = g_ptr_array_new_with_free_func(g_free)};
    /* Compatibility forms turn the Roman numeral characters into letters. */
    g_autofree char *plain = g_utf8_normalize(text, -1, G_NORMALIZE_ALL);
    g_autofree char *upper = g_ascii_strup(plain ? plain : text, -1);
    g_auto(GStrv) words = g_strsplit(g_strcanon(upper, G_CSET_A_2_Z G_CSET_DIGITS, ' '), " ", -1);
    for (char **each = words; *each; each++) {
        const char *word = *each;
        for (const char *const *prefix = ECG_WORDS; *prefix; prefix++) {
            if (g_str_has_prefix(word, *prefix)) {
                word += strlen(*prefix);
                name.says_ecg = TRUE;
            }
        }
        gboolean is_unit = name.words->len > 0 && g_str_equal(word, "V");
        if (*word && !is_unit && !is_listed(FILLER_WORDS, word))
            g_ptr_array_add(name.words, g_strdup(word));
    }
    return name;
}

static IsoLead lead_of_word(const char *word, gboolean says_ecg)
{
    for (IsoLead lead = 0; lead < ISO_LEAD_COUNT; lead++)
        if (g_ascii_strcasecmp(word, LEAD_NAMES[lead]) == 0)
            return lead;
    /* DI to DIII are the names in Romance languages. */
    for (IsoLead lead = ISO_LEAD_I; lead <= ISO_LEAD_III && word[0] == 'D'; lead++)
        if (g_str_equal(word + 1, LEAD_NAMES[lead]))
            return lead;
    /* Without the word ECG, C3 and C4 are EEG electrodes and D1 a digital input. */
    if (says_ecg && strlen(word) == 2) {
        if (word[0] == 'C' && word[1] >= '1' && word[1] <= '6')
            return ISO_LEAD_V1 + (word[1] - '1');
        if (word[0] == 'D' && word[1] >= '1' && word[1] <= '3')
            return ISO_LEAD_I + (word[1] - '1');
    }
    return ISO_LEAD_NONE;
}

/* "-aVR" is another lead than aVR, but in "ECG-aVR" the dash only joins. */
static gboolean is_negated(const char *text)
{
    for (const char *dash = strchr(text, '-'); dash; dash = strchr(dash + 1, '-'))
        if ((dash == text || !g_ascii_isalnum(dash[-1])) && g_ascii_isalpha(dash[1]))
            return TRUE;
    return strstr(text, "\u2212") != NULL;
}

const char *iso_lead_name(IsoLead lead)
{
    g_return_val_if_fail(lead >= 0 && lead < ISO_LEAD_COUNT, "");
    return LEAD_NAMES[lead];
}

IsoLead iso_lead_from_name(const char *name)
{
    Name parts = split_name(name);
    IsoLead lead = parts.words->len == 1 && !is_negated(name)
                       ? lead_of_word(parts.words->pdata[0], parts.says_ecg)
                       : ISO_LEAD_NONE;
    g_ptr_array_unref(parts.words);
    return lead;
}

IsoSignalKind iso_signal_kind_from_name(const char *name)
{
    if (iso_lead_from_name(name) != ISO_LEAD_NONE)
        return ISO_SIGNAL_ECG;
    Name parts = split_name(name);
    IsoSignalKind kind = ISO_SIGNAL_UNKNOWN;
    if (has_listed_word(&parts, OTHER_WORDS))
        kind = ISO_SIGNAL_OTHER;
    else if (has_listed_word(&parts, PULSE_WORDS))
        kind = ISO_SIGNAL_PULSE;
    else if (has_listed_word(&parts, IMPEDANCE_WORDS))
        kind = ISO_SIGNAL_IMPEDANCE;
    else if (parts.says_ecg ||
             (parts.words->len > 0 && is_listed(OTHER_LEADS, parts.words->pdata[0])))
        kind = ISO_SIGNAL_ECG;
    g_ptr_array_unref(parts.words);
    return kind;
}
