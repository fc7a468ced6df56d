#include "analysis/beats/numbers.h"

#include "analysis/beats/vector.h"

/* Each value goes to the place that the count of smaller ones gives it. That has no branch to
 * mispredict, which for so few values beats any sort that compares less. */
ISO_VECTORISED static void sort_by_counting(const float *values, int count, float *restrict sorted)
{
    typedef int Counts __attribute__((vector_size(sizeof(IsoLanes))));
    const Counts lanes = {0, 1, 2, 3, 4, 5, 6, 7};
    for (int done = 0; done < count; done += ISO_LANE_COUNT) {
        int first = MIN(done, count - ISO_LANE_COUNT);
        IsoLanes own = *(const IsoLanes *)(values + first);
        Counts places = {0};
        /* Equal values keep their order. A true comparison is -1. */
        for (int k = 0; k < first; k++)
            places -= values[k] <= own;
        for (int k = 0; k < ISO_LANE_COUNT; k++)
            places -= (values[first + k] < own) | ((values[first + k] == own) & (k < lanes));
        for (int k = first + ISO_LANE_COUNT; k < count; k++)
            places -= values[k] < own;
        for (int i = 0; i < ISO_LANE_COUNT; i++)
            sorted[places[i]] = own[i];
    }
}

void iso_sorted_init(IsoSorted *sorted, const float *values, int count)
{
    sorted->count = MIN(count, ISO_MAX_SORTED);
    if (count >= ISO_LANE_COUNT && count <= ISO_MAX_SORTED) {
        sort_by_counting(values, count, sorted->values);
        return;
    }
    float chosen[ISO_MAX_SORTED];
    int padded = MAX(sorted->count, ISO_LANE_COUNT);
    for (int i = 0; i < padded; i++)
        chosen[i] = i < count ? values[count > padded ? i * count / padded : i] : G_MAXFLOAT;
    sort_by_counting(chosen, padded, sorted->values);
}

float iso_quantile(const float *values, int count, float share)
{
    IsoSorted sorted;
    iso_sorted_init(&sorted, values, count);
    return iso_sorted_at(&sorted, share);
}
