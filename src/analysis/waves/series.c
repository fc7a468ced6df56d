#include "analysis/waves/series.h"

#include <string.h>

/* Lanczos lobes on each side: flat to 0.2 % up to half the lower Nyquist rate. */
#define LOBES 4
#define STEPS_PER_LOBE 512

/* Hoare's selection: afterwards no value before `rank` is higher and none after it is lower. */
static void select_rank(float *values, int count, int rank)
{
    int low = 0;
    int high = count - 1;
    while (low < high) {
        float pivot = values[rank];
        int left = low;
        int right = high;
        while (left <= right) {
            while (values[left] < pivot)
                left++;
            while (values[right] > pivot)
                right--;
            if (left <= right) {
                float held = values[left];
                values[left++] = values[right];
                values[right--] = held;
            }
        }
        if (right < rank)
            low = left;
        if (rank < left)
            high = right;
    }
}

double iso_series_quantile(float *values, int count, double fraction)
{
    int valid = 0;
    for (int i = 0; i < count; i++) {
        float value = values[i];
        if (!isnan(value)) {
            values[i] = values[valid];
            values[valid++] = value;
        }
    }
    if (valid == 0)
        return NAN;

    double position = fraction * (valid - 1);
    int rank = (int)position;
    select_rank(values, valid, rank);
    if (position == rank)
        return values[rank];
    float next = values[rank + 1];
    for (int i = rank + 2; i < valid; i++)
        next = MIN(next, values[i]);
    return values[rank] + (position - rank) * (next - values[rank]);
}

double iso_series_mean(const float *values, int length, int first, int last)
{
    double sum = 0;
    int count = 0;
    for (int i = MAX(first, 0); i <= MIN(last, length - 1); i++) {
        if (!isnan(values[i])) {
            sum += values[i];
            count++;
        }
    }
    return count > 0 ? sum / count : NAN;
}

double iso_series_range(const float *values, int length, int first, int last)
{
    float lowest = INFINITY;
    float highest = -INFINITY;
    for (int i = MAX(first, 0); i <= MIN(last, length - 1); i++) {
        lowest = values[i] < lowest ? values[i] : lowest;
        highest = values[i] > highest ? values[i] : highest;
    }
    return highest > lowest ? highest - lowest : 0;
}

double iso_series_at(const float *values, int length, double position)
{
    if (!(position >= 0 && position <= length - 1))
        return NAN;
    int before = (int)position;
    if (position == before)
        return values[before];
    return values[before] + (position - before) * (values[before + 1] - values[before]);
}

void iso_series_bridge(float *values, int length)
{
    for (int start = 0; start < length; start++) {
        if (!isnan(values[start]))
            continue;
        int end = start;
        while (end < length && isnan(values[end]))
            end++;
        float after = end < length ? values[end] : 0;
        float before = start > 0 ? values[start - 1] : after;
        if (end == length)
            after = before;
        for (int i = start; i < end; i++)
            values[i] = before + (after - before) * (float)(i - start + 1) / (end - start + 1);
        start = end;
    }
}

static const float *lanczos_table(void)
{
    static float table[LOBES * STEPS_PER_LOBE + 1];
    static gsize ready;
    if (g_once_init_enter(&ready)) {
        table[0] = 1;
        for (int i = 1; i < LOBES * STEPS_PER_LOBE; i++) {
            double x = G_PI * i / STEPS_PER_LOBE;
            table[i] = LOBES * sin(x) * sin(x / LOBES) / (x * x);
        }
        g_once_init_leave(&ready, 1);
    }
    return table;
}

/* For the 2 * reach inputs around a point `phase` past the input at index reach - 1. */
static void fill_taps(float *taps, int reach, double phase, double width)
{
    const float *table = lanczos_table();
    double steps_per_input = STEPS_PER_LOBE / width;
    float sum = 0;
    for (int k = 0; k < 2 * reach; k++) {
        int entry = (int)(fabs(k - (reach - 1) - phase) * steps_per_input + 0.5);
        taps[k] = table[MIN(entry, LOBES * STEPS_PER_LOBE)];
        sum += taps[k];
    }
    for (int k = 0; k < 2 * reach; k++)
        taps[k] /= sum;
}

void iso_series_resample(const float *values, int length, double start, double step, float *out,
                         int count)
{
    double width = MAX(step, 1);
    int reach = (int)ceil(LOBES * width);
    g_autofree float *taps = g_new0(float, 2 * reach);
    g_autofree float *padded = g_new(float, length + 2 * reach + 1);
    for (int i = 0; i < length + 2 * reach + 1; i++)
        padded[i] = i >= reach && i < reach + length ? values[i - reach] : NAN;
    iso_series_bridge(padded, length + 2 * reach + 1);

    double taps_phase = -1;
    for (int i = 0; i < count; i++) {
        double position = start + i * step;
        if (position < -0.5 || position >= length - 0.5 || isnan(values[(int)(position + 0.5)])) {
            out[i] = NAN;
            continue;
        }
        int before = (int)(position + 1) - 1;
        if (position - before != taps_phase) {
            taps_phase = position - before;
            fill_taps(taps, reach, taps_phase, width);
        }
        /* Summing differences keeps a constant series exactly constant. */
        const float *around = padded + before + 1;
        float centre = around[reach];
        float sum = 0;
        for (int k = 0; k < 2 * reach; k++)
            sum += taps[k] * (around[k] - centre);
        out[i] = centre + sum;
    }
}
