/* A complete corrector plugin: the linear shrinkage of Ledoit and Wolf (2004).
 *
 * Each sample eigenvalue moves towards their mean m by the fraction min(1, b / d), where
 * d = |S - m I|^2 is the spread that was observed and b = E |S - Sigma|^2 the part due to noise. */
#include <math.h>
#include <pcastab/plugin.h>

static const PcsOption options[] = {
    {.name = "gaussian",
     .type = PCS_OPTION_BOOLEAN,
     .fallback = "false",
     .help = "Take the noise from Gaussian theory, even when the rows are at hand"},
    {0},
};

/* b from the rows x: the sum of |x x' - S|^2 over n^2, in units of m^2. */
static double noise_of_rows(const PcsCorrectorInput *input, double mean, double sum_of_squares)
{
    double n = (double)input->observations, unit = mean * (double)input->degrees_of_freedom / n;
    double fourth_powers = 0;
    for (gsize i = 0; i < input->observations; i++) {
        const double *row = input->data + i * input->variables;
        double length = 0;
        for (gsize j = 0; j < input->variables; j++)
            length += row[j] * row[j] / unit;
        fourth_powers += length * length;
    }
    return fmax(fourth_powers / n - sum_of_squares, 0) / n;
}

static gboolean correct(const PcsCorrectorInput *input, PcsCorrectorOutput *output, GError **error)
{
    (void)error; /* Nothing here can fail. */
    double p = (double)input->variables, mean = 0, spread = 0;
    for (gsize i = 0; i < input->variables; i++)
        mean += input->sample[i] / p;
    for (gsize i = 0; i < input->variables; i++)
        spread += pow(input->sample[i] / mean - 1, 2);

    /* There are no rows when the user gave a covariance matrix, a spectrum or weights. */
    double noise = input->data && !pcs_settings_boolean(input->options, "gaussian")
                       ? noise_of_rows(input, mean, spread + p)
                       : (spread + p + p * p) / (double)input->degrees_of_freedom;
    double kept = noise < spread ? 1 - noise / spread : 0;
    for (gsize i = 0; i < input->variables; i++)
        output->population[i] = (1 - kept) * mean + kept * input->sample[i];
    return TRUE;
}

static const PcsCorrector methods = {.size = sizeof methods, .correct = correct};

const PcsPlugin pcs_plugin = {
    PCS_PLUGIN_HEADER,
    .name = "linear-shrinkage",
    .version = "1.0",
    .summary = "Shrinks every eigenvalue towards their mean by one fraction",
    .reference = "Ledoit and Wolf (2004), A well-conditioned estimator for large-dimensional "
                 "covariance matrices, Journal of Multivariate Analysis 88",
    .options = options,
    .corrector = &methods,
};
