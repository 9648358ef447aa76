/* Random populations. Many are rough or of no named shape, so that no model holds them exactly. */
#include "correctors/cases.h"

#include <gsl/gsl_cdf.h>
#include <math.h>

typedef void (*Filler)(PcsRandom *random, double *t, gsize p);

static double between(PcsRandom *random, double low, double high)
{
    return low + (high - low) * pcs_random_uniform(random);
}

static double log_between(PcsRandom *random, double low, double high)
{
    return exp(between(random, log(low), log(high)));
}

static double normal(PcsRandom *random)
{
    return gsl_cdf_ugaussian_Pinv(pcs_random_uniform(random));
}

/* Evenly spaced probabilities, or one time in three independent draws. */
static void fill_probabilities(PcsRandom *random, double *t, gsize p)
{
    gboolean drawn = pcs_random_below(random, 3) == 0;
    for (gsize i = 0; i < p; i++)
        t[i] = drawn ? pcs_random_uniform(random) : ((double)i + 0.5) / (double)p;
}

static void sometimes_jitter(PcsRandom *random, double *t, gsize p)
{
    double size = pcs_random_below(random, 3) == 0 ? between(random, 0.03, 0.2) : 0;
    for (gsize i = 0; i < p; i++)
        t[i] *= exp(size * normal(random));
}

static void fill_clusters(PcsRandom *random, double *t, gsize p)
{
    gsize count = 1 + pcs_random_below(random, 3) + pcs_random_below(random, 3);
    double edge[5] = {0};
    double total = 0;
    for (gsize k = 0; k < count; k++)
        edge[k] = total += pcs_random_chi_square(random, 4);
    double value = 1;
    for (gsize i = 0, k = 0; i < p; i++) {
        for (; k + 1 < count && ((double)i + 0.5) / (double)p > edge[k] / total; k++)
            value *= log_between(random, 1.4, 5);
        t[i] = value;
    }
    sometimes_jitter(random, t, p);
}

/* Straight, beta, autoregressive, or wavy in the logarithm. */
static void fill_smooth(PcsRandom *random, double *t, gsize p)
{
    guint64 form = pcs_random_below(random, 4);
    double ratio = log_between(random, 1.5, 20);
    double a = log_between(random, 0.5, 5);
    double b = log_between(random, 0.5, 5);
    double rho = between(random, 0.1, 0.8);
    fill_probabilities(random, t, p);
    for (gsize i = 0; i < p; i++) {
        double x = t[i];
        if (form < 2)
            t[i] = 1 + (ratio - 1) * (form == 0 ? x : gsl_cdf_beta_Pinv(x, a, b));
        else if (form == 2)
            t[i] = 1 / (1 + rho * rho - 2 * rho * cos(G_PI * x));
        else
            t[i] = pow(ratio, x + rho * sin((4 + 2 * a) * x + 3 * b) / (4 + 2 * a));
    }
}

/* Log-normal, gamma, geometric, or a power of the rank's share over a floor. */
static void fill_skewed(PcsRandom *random, double *t, gsize p)
{
    guint64 form = pcs_random_below(random, 4);
    double strength = between(random, 0.25, 1.3);
    double height = log_between(random, 3, 30);
    fill_probabilities(random, t, p);
    for (gsize i = 0; i < p; i++) {
        double x = t[i];
        if (form == 0)
            t[i] = exp(strength * gsl_cdf_ugaussian_Pinv(x));
        else if (form == 1)
            t[i] = 0.05 + gsl_cdf_gamma_Pinv(x, 1.5 / strength, 1);
        else
            t[i] = form == 2 ? exp(5 * strength * x) : 1 + height * pow(x, 6 * strength + 1);
    }
}

static void fill_spikes_up_to(PcsRandom *random, double *t, gsize p, double highest)
{
    guint64 form = pcs_random_below(random, 4);
    double width = between(random, 0.2, 0.7);
    fill_probabilities(random, t, p);
    for (gsize i = 0; i < p; i++)
        t[i] = form < 2    ? 1
               : form == 2 ? 1 + width * (2 * t[i] - 1)
                           : exp(width / 2 * gsl_cdf_ugaussian_Pinv(t[i]));
    pcs_case_sort(t, p);
    gsize count = (gsize)log_between(random, 1, 13);
    double top = log_between(random, highest / 10, highest);
    for (gsize i = 0; i < MIN(count, p / 3 + 1); i++)
        t[i] = log_between(random, 2, top);
}

static void fill_spikes(PcsRandom *random, double *t, gsize p)
{
    fill_spikes_up_to(random, t, p, 50);
}

static void fill_huge_spikes(PcsRandom *random, double *t, gsize p)
{
    fill_spikes_up_to(random, t, p, 1e4);
}

/* Pure, shifted, over a floor, or broken. */
static void fill_power_law(PcsRandom *random, double *t, gsize p)
{
    guint64 form = pcs_random_below(random, 5);
    double exponent = between(random, 0.3, 1.6);
    double knee = log_between(random, 1, (double)p / 4);
    for (gsize i = 0; i < p; i++) {
        double k = (double)i + 1;
        t[i] = pow(form == 2 ? k + knee : k, -exponent);
        if (form == 3)
            t[i] += pow(4 * knee, -exponent);
        if (form == 4 && k > 2 * knee)
            t[i] *= pow(k / (2 * knee), -0.6);
    }
    sometimes_jitter(random, t, p);
}

static void fill_any(PcsRandom *random, double *t, gsize p)
{
    static const Filler fillers[] = {fill_clusters, fill_smooth, fill_skewed, fill_spikes,
                                     fill_power_law};
    fillers[pcs_random_below(random, G_N_ELEMENTS(fillers))](random, t, p);
}

static void fill_decades(PcsRandom *random, double *t, gsize p)
{
    double decades = between(random, 4, 11);
    fill_probabilities(random, t, p);
    for (gsize i = 0; i < p; i++)
        t[i] = pow(10, -decades * t[i]);
}

/* Independent columns of Student's t with 5 degrees of freedom. */
static void draw_heavy_tails(PcsCase *one, PcsRandom *random)
{
    gsize p = one->variables;
    pcs_case_sort(one->population, p);
    g_autofree double *table = g_new(double, one->freedom *p);
    pcs_random_normals(random, one->freedom * p, table);
    for (gsize i = 0; i < one->freedom * p; i++)
        table[i] *= sqrt(one->population[i % p] * 3 / pcs_random_chi_square(random, 5));
    pcs_case_measure(one, table);
}

static void standardise(double *table, gsize rows, gsize p)
{
    for (gsize j = 0; j < p; j++) {
        double squares = 0;
        for (gsize i = 0; i < rows; i++)
            squares += pow(table[i * p + j], 2);
        for (gsize i = 0; i < rows; i++)
            table[i * p + j] /= sqrt(squares / (double)rows);
    }
}

/* A questionnaire: each item loads on a general factor and on one of a few others. */
static void draw_correlation(PcsCase *one, PcsRandom *random)
{
    gsize p = one->variables;
    gsize factors = 1 + pcs_random_below(random, MIN(6, p / 3));
    double strength = between(random, 0, 0.55);
    g_autofree double *general = g_new(double, p);
    g_autofree double *own = g_new(double, p);
    g_autofree double *matrix = g_new(double, p *p);
    for (gsize j = 0; j < p; j++) {
        general[j] = strength * between(random, 0.4, 1);
        own[j] = between(random, 0.2, 0.8);
        for (gsize k = 0; k <= j; k++) {
            double shared = general[j] * general[k] + ((j - k) % factors ? 0 : own[j] * own[k]);
            matrix[j * p + k] = matrix[k * p + j] = j == k ? 1 : shared;
        }
    }
    pcs_eigen(matrix, p, p, one->population, NULL, NULL);
    g_autofree double *table = g_new(double, one->freedom *p);
    for (double *row = table; row < table + one->freedom * p; row += p) {
        double score[7];
        pcs_random_normals(random, factors + 1, score);
        pcs_random_normals(random, p, row);
        for (gsize j = 0; j < p; j++)
            row[j] = general[j] * score[factors] + own[j] * score[j % factors] +
                     sqrt(1 - pow(general[j], 2) - pow(own[j], 2)) * row[j];
    }
    standardise(table, one->freedom, p);
    pcs_case_measure(one, table);
}

static const struct {
    const char *name;
    double fewest, most, least_ratio, greatest_ratio;
    Filler fill;
    void (*draw)(PcsCase *one, PcsRandom *random);
} kinds[PCS_KINDS] = {
    {"clusters", 40, 300, 0.1, 5, fill_clusters, pcs_case_draw},
    {"smooth", 40, 300, 0.1, 5, fill_smooth, pcs_case_draw},
    {"skewed", 40, 300, 0.1, 5, fill_skewed, pcs_case_draw},
    {"spikes", 40, 300, 0.1, 5, fill_spikes, pcs_case_draw},
    {"power laws", 40, 300, 0.1, 5, fill_power_law, pcs_case_draw},
    {"2 to 10 variables", 2, 11, 0.01, 0.4, fill_any, pcs_case_draw},
    {"p / n below 0.05", 10, 200, 0.001, 0.05, fill_any, pcs_case_draw},
    {"correlations", 6, 80, 0.02, 1, NULL, draw_correlation},
    {"huge spikes", 20, 200, 0.05, 5, fill_huge_spikes, pcs_case_draw},
    {"4 to 11 decades", 10, 150, 0.02, 2, fill_decades, pcs_case_draw},
    {"heavy tails", 20, 150, 0.1, 2, fill_any, draw_heavy_tails},
};

const char *pcs_case_kind_name(guint kind)
{
    return kinds[kind].name;
}

PcsCase *pcs_kind_draw(guint kind, guint64 seed, guint64 index)
{
    PcsRandom random;
    pcs_random_init(&random, seed, kinds[kind].name, index);
    gsize p = (gsize)log_between(&random, kinds[kind].fewest, kinds[kind].most);
    double ratio = log_between(&random, kinds[kind].least_ratio, kinds[kind].greatest_ratio);
    PcsCase *one = pcs_case_new(p, (gsize)ceil((double)p / ratio));
    if (kinds[kind].fill)
        kinds[kind].fill(&random, one->population, p);
    kinds[kind].draw(one, &random);
    return one;
}
