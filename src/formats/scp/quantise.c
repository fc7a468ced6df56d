#include "formats/scp/quantise.h"

#include <math.h>

/* The nearest step and its two neighbours. */
#define CANDIDATES 3
/* Interpolation spreads a group's error over its neighbours: of each sample's squared error this
 * share comes from the value alone, and the rest from its product with those beside it. */
#define OWN_SHARE 0.64
#define SHARED_SHARE (1 - OWN_SHARE)

/* What fitted tables spend on the differences of a coarsely rounded ECG. */
static double estimate_bits(gint32 difference)
{
    static const double small[] = {1, 2.5, 4.2, 5.3, 6.2, 6.8, 7.3, 7.7};
    guint size = ABS(difference);
    return size < G_N_ELEMENTS(small) ? small[size] : 4 + g_bit_storage(size);
}

double iso_scp_quantise(const double *values, const guint8 *sizes, gsize count, double step,
                        double bit_price, gint32 *out)
{
    g_autofree guint8 *came_from = g_malloc(count * CANDIDATES + 1);
    double costs[CANDIDATES] = {0};
    double errors[CANDIDATES] = {0};
    for (gsize i = 0; i < count; i++) {
        double value = values[i] / step;
        out[i] = (gint32)lrint(CLAMP(value, G_MININT16 + 1, G_MAXINT16 - 1)) - 1;
        guint size = sizes ? sizes[i] : 1;
        double own = size > 1 ? OWN_SHARE * size : 1;
        double shared = size > 1 && i > 0 && sizes[i - 1] > 1 ? SHARED_SHARE * size : 0;
        gint32 rise = i > 0 ? out[i] - out[i - 1] : 0;

        double next_costs[CANDIDATES], next_errors[CANDIDATES];
        for (int to = 0; to < CANDIDATES; to++) {
            double error = next_errors[to] = out[i] + to - value;
            double least = INFINITY;
            int best = 0;
            for (int from = 0; from < CANDIDATES; from++) {
                double cost = costs[from] + shared * error * errors[from] +
                              bit_price * estimate_bits(rise + to - from);
                best = cost < least ? from : best;
                least = cost < least ? cost : least;
            }
            came_from[i * CANDIDATES + to] = best;
            next_costs[to] = least + own * error * error;
        }
        memcpy(costs, next_costs, sizeof costs);
        memcpy(errors, next_errors, sizeof errors);
    }

    int choice = 0;
    for (int other = 1; other < CANDIDATES; other++)
        choice = costs[other] < costs[choice] ? other : choice;
    double bits = 0;
    for (gsize i = count; i-- > 0;) {
        out[i] += choice;
        choice = came_from[i * CANDIDATES + choice];
        bits += i + 1 < count ? estimate_bits(out[i + 1] - out[i]) : 0;
    }
    return bits;
}
