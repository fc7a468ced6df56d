#include "base/order.h"

#include <stdlib.h>

static int compare_floats(const void *a, const void *b)
{
    float left = *(const float *)a;
    float right = *(const float *)b;
    return (left > right) - (left < right);
}

void iso_floats_sort(float *values, gsize count)
{
    if (count > 1)
        qsort(values, count, sizeof *values, compare_floats);
}

static int compare_doubles(const void *a, const void *b)
{
    double left = *(const double *)a;
    double right = *(const double *)b;
    return (left > right) - (left < right);
}

void iso_doubles_sort(double *values, gsize count)
{
    if (count > 1)
        qsort(values, count, sizeof *values, compare_doubles);
}
