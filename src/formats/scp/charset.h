/* Text in the character set that tag 14 declares for the whole file. */
#pragma once

#include "formats/scp/bytes.h"

enum {
    ISO_SCP_ASCII = 0x00,
    ISO_SCP_LATIN_1 = 0x01,
    ISO_SCP_UTF_8 = 0x37,
};

const char *iso_scp_charset_name(guint8 charset);
gboolean iso_scp_charset_is_ascii(guint8 charset);
/* Whether the set can carry the UTF-8 text, which may be NULL. */
gboolean iso_scp_charset_holds(guint8 charset, const char *text);
/* Whether the cursor's bytes, up to a NUL, are text of this set. */
gboolean iso_scp_charset_fits(guint8 charset, IsoCursor bytes);

/* The cursor's bytes up to a NUL, as one line of UTF-8 without outer blanks; NULL if empty. */
char *iso_scp_text_read(guint8 charset, IsoCursor bytes);
/* Appends text that the set holds, and a NUL. NULL is written as empty. */
void iso_scp_text_write(GByteArray *out, guint8 charset, const char *text);
/* Appends the cursor's text, as it is, in another set, and a NUL. FALSE if that set lacks a
 * character of it. */
gboolean iso_scp_text_recode(GByteArray *out, guint8 from, guint8 to, IsoCursor bytes);
