#include "formats/text/printer.h"

#include "base/text.h"

enum {
    NANOSECOND_DECIMALS = 9,
    SLOT_COUNT = 4096, /* every value of a 12-bit converter */
};

typedef struct {
    gint32 sample;
    guint8 length; /* 0 while unused */
    char text[27];
} Slot;

struct IsoValuePrinter {
    double scale;
    double zero;
    int digits;
    Slot slots[SLOT_COUNT];
};

void iso_append_seconds(GString *out, gint64 time_ns)
{
    char text[24];
    char *const end = text + sizeof text;
    char *at = end;
    guint64 rest = time_ns < 0 ? -(guint64)time_ns : (guint64)time_ns;

    for (int place = 0; place < NANOSECOND_DECIMALS; place++, rest /= 10) {
        if (at != end || rest % 10 != 0)
            *--at = (char)('0' + rest % 10);
    }
    if (at != end)
        *--at = '.';
    do {
        *--at = (char)('0' + rest % 10);
        rest /= 10;
    } while (rest != 0);
    if (time_ns < 0)
        *--at = '-';
    g_string_append_len(out, at, end - at);
}

gint64 iso_run_time_ns(const IsoRun *run, double rate_hz, gint64 sample)
{
    return run->start_us * 1000 + llround((double)(sample - run->first) * 1e9 / rate_hz);
}

IsoValuePrinter *iso_value_printer_new(const IsoChannel *channel, int digits)
{
    IsoValuePrinter *printer = g_new0(IsoValuePrinter, 1);
    printer->scale = channel->scale;
    printer->zero = channel->zero;
    printer->digits = digits;
    return printer;
}

void iso_value_printer_free(IsoValuePrinter *printer)
{
    g_free(printer);
}

void iso_value_printer_append(IsoValuePrinter *printer, GString *out, gint32 sample)
{
    if (sample == ISO_SAMPLE_INVALID)
        return;

    Slot *slot = &printer->slots[(guint32)sample % SLOT_COUNT];
    if (slot->length > 0 && slot->sample == sample) {
        g_string_append_len(out, slot->text, slot->length);
        return;
    }

    gsize start = out->len;
    /* Adding zero turns -0 into 0. */
    iso_append_number(out, (sample - printer->zero) * printer->scale + 0.0, printer->digits);
    gsize length = out->len - start;
    if (length <= sizeof slot->text) {
        slot->sample = sample;
        slot->length = (guint8)length;
        memcpy(slot->text, out->str + start, length);
    }
}
