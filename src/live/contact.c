#include "live/contact.h"

/* Without the spaces and punctuation that people write; NULL if it is no number. */
static char *plain_number(const char *contact)
{
    g_autoptr(GString) number = g_string_new(NULL);
    for (const char *at = contact; *at; at++) {
        if (g_ascii_isdigit(*at) || (*at == '+' && number->len == 0))
            g_string_append_c(number, *at);
        else if (!strchr(" -./()", *at))
            return NULL;
    }
    /* In "+49 (0) 30" the zero must not be dialled, and dropping it would be a guess. */
    gboolean ambiguous = number->str[0] == '+' && strstr(contact, "(0)");
    return strpbrk(number->str, G_CSET_DIGITS) && !ambiguous ? g_strdup(number->str) : NULL;
}

char *iso_contact_call_uri(const char *contact)
{
    g_autofree char *number = plain_number(contact);
    return number ? g_strconcat("tel:", number, NULL) : NULL;
}

char *iso_contact_message_uri(const char *contact, const char *subject, const char *body)
{
    g_autofree char *number = plain_number(contact);
    g_autofree char *text = g_uri_escape_string(body, NULL, FALSE);
    if (number)
        return g_strconcat("sms:", number, "?body=", text, NULL);
    g_autofree char *trimmed = g_strstrip(g_strdup(contact));
    if (!g_regex_match_simple("^[^@\\s]+@[^@\\s]+$", trimmed, 0, 0))
        return NULL;
    g_autofree char *address = g_uri_escape_string(trimmed, "@", FALSE);
    g_autofree char *title = g_uri_escape_string(subject, NULL, FALSE);
    return g_strconcat("mailto:", address, "?subject=", title, "&body=", text, NULL);
}
