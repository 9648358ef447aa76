/* Quickselect. A study takes thousands of quantiles of random values, on which a branch for each
 * comparison makes GSL's selection several times slower than these loops without one. */
#include <math.h>
#include <pcastab/numeric.h>

enum { SAMPLE = 7 };

/* Moves to the front the values below the pivot, or with `ties` all that are not above it. */
static inline gsize partition(double *values, gsize count, double pivot, gboolean ties)
{
    gsize front = 0;
    for (gsize i = 0; i < count; i++) {
        double value = values[i];
        values[i] = values[front];
        values[front] = value;
        front += ties ? !(value > pivot) : value < pivot;
    }
    return front;
}

/* The value of a sample that stands a little nearer to the middle than `rank` does in the whole, so
 * that the rank most likely falls in the smaller part. */
static double choose_pivot(const double *values, gsize count, gsize rank)
{
    if (count < 4 * SAMPLE)
        return values[count / 2];
    gsize step = count / SAMPLE, wanted = 1 + rank * (SAMPLE - 2) / count, chosen = 0;
    const double *sample = values + step / 2;
    for (gsize i = 0; i < SAMPLE; i++) {
        gsize below = 0;
        for (gsize j = 0; j < SAMPLE; j++)
            below +=
                j < i ? sample[j * step] <= sample[i * step] : sample[j * step] < sample[i * step];
        chosen = below == wanted ? i : chosen;
    }
    return sample[chosen * step];
}

/* Returns the value of that rank, and sets `next` to the one that follows it in order. */
static double select_rank(double *values, gsize count, gsize rank, double *next)
{
    for (*next = INFINITY;;) {
        double pivot = choose_pivot(values, count, rank);
        gsize front = partition(values, count, pivot, FALSE);
        if (rank < front) {
            *next = pivot;
            count = front;
            continue;
        }
        if (front == 0 && rank < (front = partition(values, count, pivot, TRUE))) {
            for (gsize i = rank + 1; i < count; i++)
                *next = MIN(*next, values[i]);
            return pivot;
        }
        values += front;
        count -= front;
        rank -= front;
    }
}

double pcs_quantile(double *values, gsize count, double probability)
{
    if (count == 0)
        return NAN;
    double position = CLAMP(probability, 0, 1) * (count - 1), above;
    gsize rank = (gsize)position;
    double below = select_rank(values, count, rank, &above);
    return position == rank || above == below ? below : below + (position - rank) * (above - below);
}
