/* Trains the parts of a model. New weights belong to `store`. */
#pragma once

#include "analysis/beats/model.h"

gboolean train_detector(const GPtrArray *references, IsoBeatModel *model, GPtrArray *store,
                        GError **error);
/* Learns from the beats that the model's detector finds. */
gboolean train_classifier(const GPtrArray *references, IsoBeatModel *model, GPtrArray *store,
                          GError **error);
