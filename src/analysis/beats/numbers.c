#include "analysis/beats/numbers.h"

#include "analysis/beats/vector.h"

/* Counting has no branch to mispredict, which beats sorting for the few hundred values that it is
 * given at most. Each round narrows the range that holds the answer. */
ISO_VECTORISED static float select_rank(const float *values, int count, int rank)
{
    float above = -G_MAXFLOAT;
    float below = G_MAXFLOAT;
    for (int i = 0; i < count; i++) {
        float pivot = values[i];
        if (pivot <= above || pivot >= below)
            continue;
        int smaller = 0;
        int not_larger = 0;
        for (int k = 0; k < count; k++) {
            smaller += values[k] < pivot;
            not_larger += values[k] <= pivot;
        }
        if (rank < smaller)
            below = pivot;
        else if (rank >= not_larger)
            above = pivot;
        else
            return pivot;
    }
    return 0;
}

float iso_quantile(const float *values, int count, float share)
{
    return select_rank(values, count, MIN(count - 1, (int)(share * (float)count)));
}
