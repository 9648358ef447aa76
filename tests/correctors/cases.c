#include "correctors/cases.h"

#include <cblas.h>
#include <math.h>
#include <stdlib.h>

PcsCase *pcs_case_new(gsize variables, gsize freedom)
{
    PcsCase *one = g_new(PcsCase, 1);
    *one = (PcsCase){variables, freedom, g_new0(double, variables), g_new0(double, variables)};
    return one;
}

void pcs_case_free(PcsCase *one)
{
    g_free(one->population);
    g_free(one->sample);
    g_free(one);
}

static int largest_first(const void *a, const void *b)
{
    return *(const double *)a > *(const double *)b ? -1 : *(const double *)a < *(const double *)b;
}

void pcs_case_sort(double *values, gsize count)
{
    qsort(values, count, sizeof *values, largest_first);
}

static void decompose(PcsCase *one, const double *table, gsize rows)
{
    gsize order = MIN(rows, one->variables);
    g_autofree double *gram = g_new(double, order *order);
    int p = (int)one->variables;
    int m = (int)order;
    gboolean wide = rows < one->variables;
    cblas_dgemm(CblasRowMajor, wide ? CblasNoTrans : CblasTrans, wide ? CblasTrans : CblasNoTrans,
                m, m, wide ? p : (int)rows, 1 / (double)one->freedom, table, p, table, p, 0, gram,
                m);
    g_autoptr(GError) error = NULL;
    pcs_eigen(gram, order, order, one->sample, NULL, &error);
    g_assert_no_error(error);
    for (gsize i = 0; i < order; i++)
        one->sample[i] = MAX(one->sample[i], 0);
}

void pcs_case_measure(PcsCase *one, const double *table)
{
    decompose(one, table, one->freedom);
}

/* The triangle of the table's QR factorisation stands for the table, so a large n costs nothing. */
void pcs_case_draw(PcsCase *one, PcsRandom *random)
{
    gsize p = one->variables;
    gsize rows = MIN(p, one->freedom);
    pcs_case_sort(one->population, p);
    g_autofree double *table = g_new0(double, rows *p);
    for (gsize i = 0; i < rows; i++) {
        double *row = table + i * p;
        pcs_random_normals(random, p - i, row + i);
        row[i] = sqrt(pcs_random_chi_square(random, (double)(one->freedom - i)));
        for (gsize j = i; j < p; j++)
            row[j] *= sqrt(one->population[j]);
    }
    decompose(one, table, rows);
}

double pcs_case_error(const PcsCase *one, const double *estimate)
{
    double squares = 0;
    double total = 0;
    for (gsize i = 0; i < one->variables; i++) {
        squares += pow(estimate[i] - one->population[i], 2);
        total += one->population[i];
    }
    return sqrt(squares * (double)one->variables) / total;
}
