/* The cards of the Variability view, which show one survey. */
#pragma once

#include "app/document.h"
#include "app/variability/chart.h"

#define ISO_TYPE_SURVEY_CARDS (iso_survey_cards_get_type())
G_DECLARE_FINAL_TYPE(IsoSurveyCards, iso_survey_cards, ISO, SURVEY_CARDS, GtkBox)

/* Call it once. */
void iso_survey_cards_set_document(IsoSurveyCards *self, IsoDocument *document);
void iso_survey_cards_show(IsoSurveyCards *self, IsoSurvey *survey);

IsoSurveyChart *iso_survey_cards_get_trend(IsoSurveyCards *self);
/* Scrolls to the pressures, and puts the keyboard focus on a new reading. */
void iso_survey_cards_begin_cuff(IsoSurveyCards *self);
