#include "errors.h"

#include <math.h>

GArray *errors_new(void)
{
    return g_array_new(FALSE, FALSE, sizeof(double));
}

static Spread find_spread(const double *values, guint count)
{
    double sum = 0;
    double squares = 0;
    for (guint i = 0; i < count; i++) {
        sum += values[i];
        squares += values[i] * values[i];
    }
    double mean = sum / count;
    return (Spread){mean, sqrt(fabs(squares / count - mean * mean))};
}

static int compare_distances(gconstpointer a, gconstpointer b, gpointer centre)
{
    double difference =
        fabs(*(const double *)a - *(double *)centre) - fabs(*(const double *)b - *(double *)centre);
    return (difference > 0) - (difference < 0);
}

Spread errors_summarise(const GArray *errors, double trimmed)
{
    g_autoptr(GArray) sorted = g_array_copy((GArray *)errors);
    double mean = find_spread((const double *)sorted->data, sorted->len).mean;
    g_array_sort_with_data(sorted, compare_distances, &mean);
    return find_spread((const double *)sorted->data, (guint)rint(sorted->len * (1 - trimmed)));
}
