/* The addresses that make the desktop open a call or a prepared message. Nothing is sent here. */
#pragma once

#include <glib.h>

/* `contact` is a telephone number or a mail address. Each gives NULL if it cannot serve. */
char *iso_contact_call_uri(const char *contact);
char *iso_contact_message_uri(const char *contact, const char *subject, const char *body);
