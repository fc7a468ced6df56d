/* The HL7 data types that the document's classes are made of. */
#pragma once

#include "formats/aecg/schema.h"

#define ISO_AECG_CHILDREN(...)                                                                     \
    .children = (const IsoAecgChild[])                                                             \
    {                                                                                              \
        __VA_ARGS__,                                                                               \
        {                                                                                          \
            NULL                                                                                   \
        }                                                                                          \
    }

extern const IsoAecgType iso_aecg_address_type;
extern const IsoAecgType iso_aecg_code_type;
extern const IsoAecgType iso_aecg_id_type;
extern const IsoAecgType iso_aecg_name_type;
extern const IsoAecgType iso_aecg_period_type;
extern const IsoAecgType iso_aecg_quantity_type;
extern const IsoAecgType iso_aecg_text_type;
extern const IsoAecgType iso_aecg_time_type;
