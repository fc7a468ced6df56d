/* One section with its header. A list of sections is a GArray of IsoScpSection. */
#pragma once

#include <scpecg.h>

#include "formats/scp/bytes.h"

enum {
    ISO_SCP_POINTERS = 0,
    ISO_SCP_PATIENT = 1,
    ISO_SCP_TABLES = 2,
    ISO_SCP_LEADS = 3,
    ISO_SCP_BEATS = 4,
    ISO_SCP_REFERENCE = 5,
    ISO_SCP_RHYTHM = 6,
    ISO_SCP_GLOBAL_MEASUREMENTS = 7,
    ISO_SCP_STATEMENTS = 8,
    ISO_SCP_VENDOR_STATEMENTS = 9,
    ISO_SCP_LEAD_MEASUREMENTS = 10,
    ISO_SCP_STATEMENT_CODES = 11,
    ISO_SCP_LONG_RHYTHM = 12,
    ISO_SCP_FIRST_VENDOR_SECTION = 128,
    ISO_SCP_LAST_VENDOR_SECTION = 1023,
};

/* Versions are counted in tenths. */
#define ISO_SCP_VERSION_1_3 13
#define ISO_SCP_VERSION_3_DRAFT 29
#define ISO_SCP_HEADER_VERSION_PLACE 9

typedef struct {
    guint16 id;
    GBytes *bytes; /* header and data */

    /* Of a section that was read. */
    gsize offset;
    gboolean crc_matches;
    gboolean cut_short;
} IsoScpSection;

GArray *iso_scp_sections_new(void);
/* NULL if there is no such section. */
const IsoScpSection *iso_scp_sections_find(const GArray *sections, guint id);

/* These take NULL for a section that is absent. The data is what follows the header. */
IsoCursor iso_scp_section_data(const IsoScpSection *section);
guint16 iso_scp_section_stored_crc(const IsoScpSection *section);
/* The version in the header, or `otherwise` where that is none. */
guint8 iso_scp_section_version(const IsoScpSection *section, guint8 otherwise);

gboolean iso_scp_version_is_plausible(guint8 version);
/* Translated. */
const char *iso_scp_section_name(guint id);
