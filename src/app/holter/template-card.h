/* The picture of one template. */
#pragma once

#include "app/holter/chart.h"

GtkWidget *iso_template_card_new(IsoHolterModel *model);
void iso_template_card_set(GtkWidget *card, const IsoTemplate *source);
