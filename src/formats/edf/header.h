/* The header of an EDF or BDF file. Texts are UTF-8, without their padding. */
#pragma once

#include "formats/input.h"

/* The file's part of the header has this size, and so has each signal's. */
#define ISO_EDF_BLOCK_BYTES 256
#define ISO_EDF_NUMBER_WIDTH 8
#define ISO_EDF_LABEL_WIDTH 16
#define ISO_EDF_TEXT_WIDTH 80
/* EDF has no invalid sample. With this in a signal's reserved field, the lowest code is one. */
#define ISO_EDF_MARKS_INVALID "Lowest code is no sample"

typedef enum {
    ISO_EDF_VERSION,
    ISO_EDF_PATIENT,
    ISO_EDF_RECORDING,
    ISO_EDF_DATE,
    ISO_EDF_TIME,
    ISO_EDF_HEADER_BYTES,
    ISO_EDF_KIND,
    ISO_EDF_RECORDS,
    ISO_EDF_RECORD_SECONDS,
    ISO_EDF_SIGNALS,
    ISO_EDF_FILE_FIELD_COUNT,
} IsoEdfFileField;

typedef enum {
    ISO_EDF_LABEL,
    ISO_EDF_TRANSDUCER,
    ISO_EDF_UNIT,
    ISO_EDF_PHYSICAL_MIN,
    ISO_EDF_PHYSICAL_MAX,
    ISO_EDF_DIGITAL_MIN,
    ISO_EDF_DIGITAL_MAX,
    ISO_EDF_FILTERS,
    ISO_EDF_SAMPLES,
    ISO_EDF_RESERVED,
    ISO_EDF_SIGNAL_FIELD_COUNT,
} IsoEdfSignalField;

typedef struct {
    char *fields[ISO_EDF_SIGNAL_FIELD_COUNT];
    gint64 samples; /* in each data record */
    gint64 offset;  /* of its bytes in a data record */
} IsoEdfSignal;

typedef struct {
    char *fields[ISO_EDF_FILE_FIELD_COUNT];
    GArray *signals; /* IsoEdfSignal */
    int sample_bytes;
    double record_s;
    gint64 record_bytes;
    gboolean is_ascii; /* as the standard demands */
} IsoEdfHeader;

IsoEdfHeader *iso_edf_header_new(int sample_bytes);
IsoEdfHeader *iso_edf_header_read(IsoInput *input, GError **error);
void iso_edf_header_free(IsoEdfHeader *header);

/* The caller fills its fields. The pointer holds until the next signal is added. */
IsoEdfSignal *iso_edf_header_add_signal(IsoEdfHeader *header, gint64 samples);
/* The fields, which must be ASCII, padded or cut to their widths. */
GString *iso_edf_header_format(const IsoEdfHeader *header);

gint64 iso_edf_header_size(const IsoEdfHeader *header);
/* Whether it says EDF+ or BDF+, followed by `kind`, which is 'C' or 'D'. */
gboolean iso_edf_header_is_plus(const IsoEdfHeader *header, char kind);

gboolean iso_edf_signal_is_annotations(const IsoEdfSignal *signal);
/* value = (sample - zero) * scale. FALSE if the ranges give no scale. */
gboolean iso_edf_signal_get_scale(const IsoEdfSignal *signal, double *scale, double *zero);

static inline IsoEdfSignal *iso_edf_header_get_signal(const IsoEdfHeader *header, guint index)
{
    return &g_array_index(header->signals, IsoEdfSignal, index);
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC(IsoEdfHeader, iso_edf_header_free)
