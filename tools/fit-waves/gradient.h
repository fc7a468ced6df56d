/* Back-propagation through the wave network. */
#pragma once

#include "example.h"

/* Runs the example and adds the gradient of its cross-entropy, which it returns, to `gradient`. */
double gradient_add(const float *weights, const Example *example, float *gradient);
