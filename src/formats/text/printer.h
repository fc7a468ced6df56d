/* Fast printing of times and sample values, for tables of many millions of rows. */
#pragma once

#include "record/channel.h"

/* Appends seconds to the nanosecond, without trailing zeros. */
void iso_append_seconds(GString *out, gint64 time_ns);

/* The true time of a sample of the run. */
gint64 iso_run_time_ns(const IsoRun *run, double rate_hz, gint64 sample);

/* Remembers the text of one channel's samples, which take few different values. */
typedef struct IsoValuePrinter IsoValuePrinter;

IsoValuePrinter *iso_value_printer_new(const IsoChannel *channel, int digits);
void iso_value_printer_free(IsoValuePrinter *printer);
/* Appends the value in the channel's unit, or nothing for an invalid sample. */
void iso_value_printer_append(IsoValuePrinter *printer, GString *out, gint32 sample);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(IsoValuePrinter, iso_value_printer_free)
