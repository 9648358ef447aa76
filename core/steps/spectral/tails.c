/* Write the centred table as U L^1/2 V'. For Gaussian rows of any covariance, scaled or not, U is
 * uniformly distributed and independent of L. So a row's squared length sum(a_k u_k^2), with any
 * weights a that depend on L alone, has a known mean and variance. */
#include "steps/spectral/tails.h"

#include "linalg/dense.h"

#include <math.h>

enum { BLOCK_ROWS = 128 };

/* Standard errors by which the ratio must pass 1; many, since its distribution is skewed. */
static const double SIGNIFICANT = 5;
/* The variance that heavy tails may add to the eigenvalues, over their squared mean. */
static const double HARMLESS_SPREAD = 0.005;

/* Capped, so that a few strong axes do not hide the noise. */
static double axis_weight(const PcsSpectrum *spectrum, gsize axis)
{
    return fmin(spectrum->eigenvalues[axis] / spectrum->eigenvalues[spectrum->rank / 2], 2);
}

/* The sum over all degrees of freedom of (weight - center)^power. */
static double weight_moment(const PcsSpectrum *spectrum, double center, int power)
{
    double sum = ((double)spectrum->rows - 1 - spectrum->rank) * pow(-center, power);
    for (gsize k = 0; k < spectrum->rank; k++)
        sum += pow(axis_weight(spectrum, k) - center, power);
    return sum;
}

/* `observed` is the variance of the rows' weighted sums of squared standard scores. */
static PcsTails judge(const PcsSpectrum *spectrum, double observed)
{
    double n = spectrum->rows, degrees = n - 1, total = weight_moment(spectrum, 0, 1);
    double second = weight_moment(spectrum, total / degrees, 2);
    if (second <= 1e-12 * total)
        return (PcsTails){NAN, FALSE};
    double fourth = weight_moment(spectrum, total / degrees, 4);
    double shrink = degrees / n;
    double expected = 2 * second * shrink * shrink * degrees / (degrees + 2);
    double ratio = observed / expected;
    double std_error = sqrt((2 + 12 * fourth / (second * second)) / n);
    double spread = (observed - expected) / (total * total) * spectrum->variables / degrees;
    return (PcsTails){ratio, ratio > 1 + SIGNIFICANT * std_error && spread > HARMLESS_SPREAD};
}

PcsTails pcs_tails_of(const PcsSpectrum *spectrum, const double *axes, gsize leading,
                      double *kurtosis)
{
    gsize n = spectrum->rows, p = spectrum->variables, rank = spectrum->rank;
    g_autofree double *scores = g_new(double, BLOCK_ROWS *rank);
    g_autofree double *weights = g_new(double, rank);
    for (gsize k = 0; k < rank; k++)
        weights[k] = axis_weight(spectrum, k);
    for (gsize k = 0; k < leading; k++)
        kurtosis[k] = 0;

    double shrink = (n - 1.0) / n, mean = weight_moment(spectrum, 0, 1) * shrink, variance = 0;
    for (gsize first = 0; first < n; first += BLOCK_ROWS) {
        gsize rows = MIN(BLOCK_ROWS, n - first);
        pcs_product_nt(pcs_matrix(spectrum->centred + first * p, rows, p),
                       pcs_matrix(axes, rank, p), pcs_matrix(scores, rows, rank));
        for (gsize i = 0; i < rows; i++) {
            double length = 0;
            for (gsize k = 0; k < rank; k++) {
                double score = scores[i * rank + k];
                double square = score * score / spectrum->eigenvalues[k];
                length += weights[k] * square;
                if (k < leading)
                    kurtosis[k] += square * square / (n * shrink * shrink);
            }
            variance += (length - mean) * (length - mean) / n;
        }
    }
    return judge(spectrum, variance);
}

gboolean pcs_model_tails(const PcsModel *model, PcsJob *job, gsize leading, double *kurtosis,
                         PcsTails *tails, GError **error)
{
    PcsSpectrum spectrum = pcs_model_spectrum(model);
    if (!spectrum.centred) {
        for (gsize k = 0; k < leading; k++)
            kurtosis[k] = 3;
        *tails = (PcsTails){NAN, FALSE};
        return TRUE;
    }
    g_autofree double *axes = pcs_model_all_axes(model, job, error);
    if (!axes)
        return FALSE;
    *tails = pcs_tails_of(&spectrum, axes, leading, kurtosis);
    return TRUE;
}
