#include "common/problem.h"

#include <math.h>
#include <stdlib.h>

/* An eigensolver cannot tell an eigenvalue this far below the largest from zero. */
#define ROUNDING 1e-14
#define KEPT_BITS 36

static int compare_falling(const void *a, const void *b)
{
    double first = *(const double *)a;
    double second = *(const double *)b;
    return (first < second) - (first > second);
}

void pcs_sort_falling(double *values, gsize count)
{
    qsort(values, count, sizeof *values, compare_falling);
}

double pcs_problem_mean(const PcsProblem *problem)
{
    double sum = 0;
    for (gsize i = 0; i < problem->rank; i++)
        sum += problem->sample[i];
    return sum / (double)problem->variables;
}

/* Drops the bits that a change of units disturbs, so that it cannot steer an iteration. */
static double steady(double value)
{
    int exponent;
    double fraction = frexp(value, &exponent);
    return ldexp(round(ldexp(fraction, KEPT_BITS)), exponent - KEPT_BITS);
}

/* A rank below both p and N means that columns depend on each other, or that rows do. Were it the
 * columns, the spectrum would be at least as wide as that of white noise in `rank` variables. */
static void account_for_lost_rank(PcsProblem *problem)
{
    if (problem->rank == MIN(problem->variables, problem->freedom))
        return;
    double root = sqrt((double)problem->rank / (double)problem->freedom);
    double narrowest = pow((1 - root) / (1 + root), 2);
    if (problem->variables > problem->freedom && problem->sample[problem->rank - 1] > 4 * narrowest)
        problem->freedom = problem->rank;
    else
        problem->variables = problem->rank;
}

gboolean pcs_problem_solve(PcsSolver solver, const PcsCorrectorInput *input,
                           PcsCorrectorOutput *output, GError **error)
{
    double unit = input->sample[0];
    gsize most = MIN(input->variables, input->degrees_of_freedom);
    g_autofree double *sample = g_new0(double, most);
    PcsProblem problem = {input->variables, input->degrees_of_freedom, 0, sample, input};
    for (; problem.rank < most && input->sample[problem.rank] / unit > ROUNDING; problem.rank++)
        sample[problem.rank] = steady(input->sample[problem.rank] / unit);
    account_for_lost_rank(&problem);

    for (gsize i = 0; i < input->variables; i++)
        output->population[i] = input->sample[i];
    if (problem.variables < 2)
        return TRUE;
    if (!pcs_job_proceed(input->job, error) || !solver(&problem, output, error))
        return FALSE;
    for (gsize i = 0; i < problem.variables; i++)
        output->population[i] = MIN(output->population[i] * unit, G_MAXDOUBLE);
    pcs_sort_falling(output->population, input->variables);
    return TRUE;
}
