#include "analysis/pulse/sensors.h"

#include <glib/gi18n.h>

#include "analysis/pulse/lock-in.h"
#include "base/error.h"

/* Pressures rest on ratios of impedance, so a wrong guess here does not change them. */
#define USUAL_REFERENCE_OHM 100.0
/* Fast enough for a 20 kHz carrier. */
#define SOUND_CARD_RATE_HZ 44100.0

static gboolean is_named(const IsoChannel *channel, const char *prefix)
{
    return g_ascii_strncasecmp(channel->name, prefix, strlen(prefix)) == 0;
}

static gboolean is_from_sound_card(const IsoChannel *channel)
{
    return channel->kind == ISO_SIGNAL_UNKNOWN && channel->rate_hz >= SOUND_CARD_RATE_HZ;
}

IsoPulseSensors iso_pulse_sensors_find(const IsoRecord *record)
{
    IsoPulseSensors sensors = {-1, -1, -1, -1, USUAL_REFERENCE_OHM};
    for (int i = (int)record->channels->len - 1; i >= 0; i--) {
        const IsoChannel *channel = iso_record_get_channel(record, i);
        if (channel->kind == ISO_SIGNAL_PULSE)
            sensors.optical = i;
        else if (is_named(channel, "carrier"))
            sensors.carrier = i;
        else if (is_named(channel, "ref"))
            sensors.reference = i;
        else if (channel->kind == ISO_SIGNAL_IMPEDANCE)
            sensors.impedance = i;
    }
    /* People record ECGs with a sound card too, so the rate alone does not tell. */
    if (record->channels->len == 2 && is_from_sound_card(iso_record_get_channel(record, 0)) &&
        is_from_sound_card(iso_record_get_channel(record, 1)) && sensors.reference < 0 &&
        iso_lock_in_hears_carrier(iso_record_get_channel(record, 1))) {
        sensors.carrier = 0;
        sensors.reference = 1;
    }
    return sensors;
}

gboolean iso_pulse_sensors_have_impedance(const IsoPulseSensors *sensors)
{
    return sensors->impedance >= 0 || (sensors->carrier >= 0 && sensors->reference >= 0);
}

IsoSignalKind iso_pulse_sensors_prefer(IsoPulseSensors *sensors, const IsoRecord *record,
                                       int channel)
{
    const IsoChannel *chosen = iso_record_get_channel(record, channel);
    if (chosen->kind == ISO_SIGNAL_PULSE) {
        sensors->optical = channel;
        return ISO_SIGNAL_PULSE;
    }
    gboolean modulated = channel == sensors->carrier || is_named(chosen, "carrier");
    sensors->impedance = modulated ? -1 : channel;
    sensors->carrier = modulated ? channel : -1;
    return ISO_SIGNAL_IMPEDANCE;
}

IsoPulseTrain *iso_pulse_sensors_read(const IsoPulseSensors *sensors, const IsoRecord *record,
                                      IsoSignalKind kind, const IsoJob *job, GError **error)
{
    int channel = kind == ISO_SIGNAL_PULSE ? sensors->optical : sensors->impedance;
    if (channel >= 0)
        return iso_pulse_train_find(iso_record_get_channel(record, channel), kind, job, error);
    if (kind == ISO_SIGNAL_PULSE || !iso_pulse_sensors_have_impedance(sensors)) {
        iso_fail(error, ISO_ERROR_UNAVAILABLE, "%s",
                 kind == ISO_SIGNAL_PULSE ? _("The record has no pulse channel.")
                                          : _("The record has no impedance channel."));
        return NULL;
    }
    g_autoptr(IsoChannel) impedance = iso_lock_in_demodulate(
        iso_record_get_channel(record, sensors->carrier),
        iso_record_get_channel(record, sensors->reference), sensors->reference_ohm, job, error);
    return impedance != NULL ? iso_pulse_train_find(impedance, kind, job, error) : NULL;
}

static gboolean has_ecg_beside(const IsoRecord *record, const IsoPulseSensors *sensors)
{
    g_autoptr(GArray) leads = iso_record_list_ecg_channels(record);
    for (guint i = 0; i < leads->len; i++) {
        int lead = (int)g_array_index(leads, guint, i);
        if (lead != sensors->impedance && lead != sensors->carrier && lead != sensors->reference)
            return TRUE;
    }
    return FALSE;
}

gboolean iso_pulse_gives_beats(const IsoRecord *record, int channel)
{
    IsoPulseSensors sensors = iso_pulse_sensors_find(record);
    if (channel < 0) {
        return (sensors.optical >= 0 || iso_pulse_sensors_have_impedance(&sensors)) &&
               !has_ecg_beside(record, &sensors);
    }
    if (channel >= (int)record->channels->len)
        return FALSE;
    const IsoChannel *chosen = iso_record_get_channel(record, channel);
    return chosen->kind == ISO_SIGNAL_PULSE || chosen->kind == ISO_SIGNAL_IMPEDANCE ||
           ((channel == sensors.carrier || is_named(chosen, "carrier")) && sensors.reference >= 0);
}

gboolean iso_pulse_detect_beats(const IsoRecord *record, int channel, IsoRhythm *rhythm,
                                const IsoJob *job, GError **error)
{
    IsoPulseSensors sensors = iso_pulse_sensors_find(record);
    IsoSignalKind kind = sensors.optical >= 0 ? ISO_SIGNAL_PULSE : ISO_SIGNAL_IMPEDANCE;
    if (channel >= 0)
        kind = iso_pulse_sensors_prefer(&sensors, record, channel);
    g_autoptr(IsoPulseTrain) train = iso_pulse_sensors_read(&sensors, record, kind, job, error);
    if (train == NULL)
        return FALSE;
    *rhythm = (IsoRhythm){iso_pulse_train_list_beats(train), g_array_ref(train->unreadable)};
    return TRUE;
}
