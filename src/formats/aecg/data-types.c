#include "formats/aecg/data-types.h"

#include "base/text.h"

#define BLANKS " \t\r\n"
#define ATTRIBUTES(...)                                                                            \
    .attributes = (const IsoAecgAttribute[])                                                       \
    {                                                                                              \
        __VA_ARGS__, {"nullFlavor", is_null_flavour},                                              \
        {                                                                                          \
            NULL                                                                                   \
        }                                                                                          \
    }

static gboolean is_null_flavour(const char *text)
{
    static const char *const flavours[] = {"NI",  "NA",  "UNK",  "NASK", "ASKU",
                                           "NAV", "OTH", "PINF", "NINF", NULL};
    return g_strv_contains(flavours, text);
}

static gboolean is_word(const char *text)
{
    return !strpbrk(text, BLANKS);
}

static gboolean is_boolean(const char *text)
{
    return strcmp(text, "true") == 0 || strcmp(text, "false") == 0;
}

static gboolean is_real(const char *text)
{
    double value;
    return !strchr(text, ',') && iso_parse_number(text, &value);
}

static gboolean is_integer(const char *text)
{
    return g_ascii_string_to_signed(text, 10, G_MININT32, G_MAXINT32, NULL, NULL);
}

static gboolean are_integers(const char *text)
{
    for (text += strspn(text, BLANKS); *text; text += strspn(text, BLANKS)) {
        text += *text == '-' || *text == '+';

        gsize digits = strspn(text, G_CSET_DIGITS);
        if (digits == 0 || !strchr(BLANKS, text[digits]))
            return FALSE;
        text += digits;
    }
    return TRUE;
}

static gboolean matches(GRegex **regex, const char *pattern, const char *text)
{
    if (g_once_init_enter(regex))
        g_once_init_leave(regex, g_regex_new(pattern, G_REGEX_DOLLAR_ENDONLY, 0, NULL));
    return g_regex_match(*regex, text, 0, NULL);
}

/* An OID, a UUID or a name. */
static gboolean is_identifier(const char *text)
{
    static GRegex *regex;
    return matches(&regex,
                   "^(?:[1-9][0-9]*(?:\\.[1-9][0-9]*)*|[A-Za-z][A-Za-z0-9-]*|"
                   "[0-9A-Za-z]{8}(?:-[0-9A-Za-z]{4}){3}-[0-9A-Za-z]{12})$",
                   text);
}

static gboolean is_time(const char *text)
{
    static GRegex *regex;
    return matches(&regex, "^(?:[0-9]{1,8}|(?:[0-9]{9,14}|[0-9]{14}\\.[0-9]+)(?:[+-][0-9]{1,4})?)$",
                   text);
}

const IsoAecgType iso_aecg_text_type = {
    .attributes = (const IsoAecgAttribute[]){{"nullFlavor", is_null_flavour}, {NULL}},
    .has_text = TRUE,
};

const IsoAecgType iso_aecg_id_type = {
    ATTRIBUTES({"root", is_identifier}, {"extension"}, {"displayable", is_boolean}),
};

const IsoAecgType iso_aecg_code_type = {
    ISO_AECG_CHILDREN({"originalText", &iso_aecg_text_type},
                      {"translation", &iso_aecg_code_type, ISO_AECG_REPEATED}),
    ATTRIBUTES({"code", is_word}, {"codeSystem", is_identifier}, {"codeSystemName"},
               {"codeSystemVersion"}, {"displayName"}),
};

const IsoAecgType iso_aecg_time_type = {ATTRIBUTES({"value", is_time})};
static const IsoAecgType integer = {ATTRIBUTES({"value", is_integer})};
const IsoAecgType iso_aecg_quantity_type = {ATTRIBUTES({"value", is_real}, {"unit", is_word})};

static const IsoAecgType real = {ATTRIBUTES({"value", is_real})};
static const IsoAecgType boolean = {ATTRIBUTES({"value", is_boolean})};
static const IsoAecgType time_bound = {ATTRIBUTES({"value", is_time}, {"inclusive", is_boolean})};
static const IsoAecgType quantity_bound = {
    ATTRIBUTES({"value", is_real}, {"unit", is_word}, {"inclusive", is_boolean}),
};

const IsoAecgType iso_aecg_period_type = {
    ISO_AECG_CHILDREN({"low", &time_bound}, {"center", &iso_aecg_time_type},
                      {"width", &iso_aecg_quantity_type}, {"high", &time_bound}),
    ATTRIBUTES({"value", is_time}),
};

static const IsoAecgType range = {
    ISO_AECG_CHILDREN({"low", &quantity_bound}, {"center", &iso_aecg_quantity_type},
                      {"width", &iso_aecg_quantity_type}, {"high", &quantity_bound}),
    ATTRIBUTES({"value", is_real}, {"unit", is_word}),
};

static const IsoAecgType time_sequence = {
    ISO_AECG_CHILDREN({"head", &iso_aecg_time_type, ISO_AECG_REQUIRED},
                      {"increment", &iso_aecg_quantity_type, ISO_AECG_REQUIRED}),
};

static const IsoAecgType even_sequence = {
    ISO_AECG_CHILDREN({"head", &iso_aecg_quantity_type, ISO_AECG_REQUIRED},
                      {"increment", &iso_aecg_quantity_type, ISO_AECG_REQUIRED}),
};

static const IsoAecgType digits = {.has_text = TRUE, .is_valid_text = are_integers};

static const IsoAecgType sampled_sequence = {
    ISO_AECG_CHILDREN({"origin", &iso_aecg_quantity_type, ISO_AECG_REQUIRED},
                      {"scale", &iso_aecg_quantity_type, ISO_AECG_REQUIRED},
                      {"digits", &digits, ISO_AECG_REQUIRED}),
};

#define PART(name)                                                                                 \
    {                                                                                              \
        name, &part, ISO_AECG_REPEATED                                                             \
    }

static const IsoAecgType part = {.has_text = TRUE};

const IsoAecgType iso_aecg_name_type = {
    ISO_AECG_CHILDREN(PART("family"), PART("given"), PART("prefix"), PART("suffix"),
                      PART("delimiter")),
    .attributes = (const IsoAecgAttribute[]){{"nullFlavor", is_null_flavour}, {NULL}},
    .has_text = TRUE,
};

const IsoAecgType iso_aecg_address_type = {
    ISO_AECG_CHILDREN(PART("country"), PART("state"), PART("county"), PART("city"),
                      PART("postalCode"), PART("streetAddressLine"), PART("houseNumber"),
                      PART("streetName")),
    .has_text = TRUE,
};

const IsoAecgType iso_aecg_any_type = {0};

const IsoAecgType *iso_aecg_find_data_type(const char *name)
{
    static const struct {
        const char *name;
        const IsoAecgType *type;
    } types[] = {
        {"PQ", &iso_aecg_quantity_type},
        {"CE", &iso_aecg_code_type},
        {"CD", &iso_aecg_code_type},
        {"CV", &iso_aecg_code_type},
        {"ST", &iso_aecg_text_type},
        {"ED", &iso_aecg_text_type},
        {"TS", &iso_aecg_time_type},
        {"INT", &integer},
        {"REAL", &real},
        {"BL", &boolean},
        {"IVL_TS", &iso_aecg_period_type},
        {"IVL_PQ", &range},
        {"GLIST_TS", &time_sequence},
        {"GLIST_PQ", &even_sequence},
        {"SLIST_PQ", &sampled_sequence},
    };

    for (gsize i = 0; name && i < G_N_ELEMENTS(types); i++) {
        if (strcmp(types[i].name, name) == 0)
            return types[i].type;
    }
    return NULL;
}
