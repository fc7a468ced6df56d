/* The limb leads that follow from I and II. */
#pragma once

#include "record/record.h"

/* Adds those of III, aVR, aVL and aVF that the record lacks, if it has I and II on one grid. */
void iso_add_derived_leads(IsoRecord *record);
