#include "correctors/setups.h"

#include "host/host.h"
#include "support/support.h"

#include <math.h>
#include <time.h>

static GArray *read_numbers(const char *folder, const char *setup, const char *part)
{
    g_autofree char *file = g_strdup_printf("%s.%s.csv", setup, part);
    g_autofree char *text = pcs_test_read(folder, file);
    g_assert_nonnull(text);
    GArray *numbers = g_array_new(FALSE, FALSE, sizeof(double));
    for (char *next = text; *next; next += *next != '\0') {
        double number = g_ascii_strtod(next, &next);
        g_array_append_val(numbers, number);
    }
    return numbers;
}

PcsSetup *pcs_setup_read(PcsSetupIndex index)
{
    g_autofree char *folder = pcs_test_source("tests/correctors/expected");
    g_autoptr(PcsSheet) list = pcs_test_read_csv(folder, "quest.csv");
    PcsSetup *setup = g_new(PcsSetup, 1);
    setup->name = g_strdup(pcs_sheet_text(list, index, pcs_sheet_find(list, "setup")));
    setup->nlshrink_error =
        pcs_sheet_number(list, index, pcs_sheet_find(list, "mean_relative_rmse"));
    setup->cases = g_ptr_array_new_with_free_func((GDestroyNotify)pcs_case_free);
    gsize observations = (gsize)pcs_sheet_number(list, index, pcs_sheet_find(list, "observations"));
    gsize rows = (gsize)pcs_sheet_number(list, index, pcs_sheet_find(list, "repetitions"));
    g_autoptr(GArray) population = read_numbers(folder, setup->name, "population");
    g_autoptr(GArray) samples = read_numbers(folder, setup->name, "samples");
    for (gsize row = 0; row < rows; row++) {
        PcsCase *one = pcs_case_new(population->len, observations - 1);
        for (gsize i = 0; i < one->variables; i++)
            one->population[i] = g_array_index(population, double, i);
        for (gsize i = 0; i < MIN(one->variables, one->freedom); i++)
            one->sample[i] = g_array_index(samples, double, samples->len / rows * row + i);
        g_ptr_array_add(setup->cases, one);
    }
    return setup;
}

void pcs_setup_free(PcsSetup *setup)
{
    g_free(setup->name);
    g_ptr_array_unref(setup->cases);
    g_free(setup);
}

GPtrArray *pcs_kind_cases(guint kind, guint64 seed, guint count)
{
    GPtrArray *cases = g_ptr_array_new_with_free_func((GDestroyNotify)pcs_case_free);
    for (guint i = 0; i < count; i++)
        g_ptr_array_add(cases, pcs_kind_draw(kind, seed, i));
    return cases;
}

PcsCorrectorInput pcs_case_input(const PcsCase *one)
{
    return (PcsCorrectorInput){sizeof(PcsCorrectorInput), one->variables, one->freedom, one->sample,
                               .seed = 1};
}

double *pcs_case_correct(const PcsCase *one, const char *corrector, PcsCorrectorOutput *output)
{
    PcsCorrectorInput input = pcs_case_input(one);
    PcsCorrectorOutput result = {sizeof result, g_new(double, one->variables), TRUE};
    g_autoptr(GError) error = NULL;
    pcs_host_correct(pcs_test_host(), corrector, &input, &result, &error);
    g_assert_no_error(error);
    if (output)
        *output = result;
    return result.population;
}

static double levy_distance(const PcsCase *one, const double *estimate)
{
    PcsMetricInput input = {sizeof input, one->variables, one->population, estimate};
    double distance = 0;
    g_autoptr(GError) error = NULL;
    pcs_host_measure(pcs_test_host(), "levy", &input, &distance, &error);
    g_assert_no_error(error);
    return distance;
}

PcsScore pcs_score_cases(const char *corrector, const GPtrArray *cases, guint most)
{
    guint count = MIN(most, cases->len);
    g_autofree double *levy_scores = g_new(double, count);
    PcsScore score = {.geometric_error = 1};
    for (guint i = 0; i < count; i++) {
        const PcsCase *one = cases->pdata[i];
        PcsCorrectorOutput output = {.population = one->sample, .converged = TRUE};
        clock_t started = clock();
        g_autofree double *owned = corrector ? pcs_case_correct(one, corrector, &output) : NULL;
        score.seconds += (double)(clock() - started) / CLOCKS_PER_SEC / count;
        double error = pcs_case_error(one, output.population);
        score.mean_error += error / count;
        score.geometric_error *= pow(error, 1.0 / count);
        score.unconverged += !output.converged;
        levy_scores[i] = levy_distance(one, one->sample) / levy_distance(one, output.population);
    }
    score.median_levy_score = pcs_quantile(levy_scores, count, 0.5);
    return score;
}
