/* The framing that sections 8 and 11 share: a status, a time, and numbered statements. */
#pragma once

#include "formats/scp/bytes.h"

/* The status and the time; the count follows. */
#define ISO_SCP_STATEMENT_HEAD_SIZE 8
#define ISO_SCP_MAX_STATEMENTS G_MAXUINT8

typedef struct {
    guint count;
    IsoCursor bodies[ISO_SCP_MAX_STATEMENTS];
    gboolean cut_short;
} IsoScpStatementList;

void iso_scp_statement_list_read(IsoScpStatementList *list, IsoCursor data);
/* Adds a statement to a section that has its head and its count. FALSE if it has no room. */
gboolean iso_scp_statement_list_append(GByteArray *section, const guint8 *body, gsize size);
/* The section's data in another character set; empty if that changes nothing. Clears `held` if that
 * set lacks a character. */
GByteArray *iso_scp_statement_list_recode(IsoCursor data, guint8 from, guint8 to, gboolean *held);
