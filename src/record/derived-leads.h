/* The limb leads that follow from I and II. */
#pragma once

#include "record/record.h"

typedef struct {
    IsoLead lead;
    double of_i;
    double of_ii;
} IsoLeadFormula;

#define ISO_LEAD_FORMULA_COUNT 4
extern const IsoLeadFormula iso_lead_formulas[ISO_LEAD_FORMULA_COUNT];

/* Adds those of III, aVR, aVL and aVF that the record lacks, if it has I and II on one grid. */
void iso_add_derived_leads(IsoRecord *record);
