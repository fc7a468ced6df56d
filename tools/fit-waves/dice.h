/* Random choices. */
#pragma once

#include <glib.h>
#include <math.h>

static inline gboolean happens(GRand *random, double chance)
{
    return g_rand_double(random) < chance;
}

static inline double uniform(GRand *random, double low, double high)
{
    return g_rand_double_range(random, low, high);
}

static inline double log_uniform(GRand *random, double low, double high)
{
    return exp(uniform(random, log(low), log(high)));
}
