#include "linalg/dense.h"

#include "base/job.h"

#include <cblas.h>

static void multiply(PcsMatrix a, gboolean flip_a, PcsMatrix b, gboolean flip_b, PcsMatrix out)
{
    gsize depth = flip_a ? a.rows : a.columns;
    if (out.rows == 0 || out.columns == 0)
        return;
    cblas_dgemm(CblasRowMajor, flip_a ? CblasTrans : CblasNoTrans,
                flip_b ? CblasTrans : CblasNoTrans, out.rows, out.columns, depth, 1, a.at,
                MAX(a.stride, 1), b.at, MAX(b.stride, 1), 0, out.at, out.stride);
}

static void mirror(PcsMatrix out)
{
    for (gsize i = 0; i < out.rows; i++)
        for (gsize j = 0; j < i; j++)
            pcs_row(out, i)[j] = pcs_row(out, j)[i];
}

void pcs_product(PcsMatrix a, PcsMatrix b, PcsMatrix out)
{
    multiply(a, FALSE, b, FALSE, out);
}

void pcs_product_nt(PcsMatrix a, PcsMatrix b, PcsMatrix out)
{
    multiply(a, FALSE, b, TRUE, out);
}

void pcs_product_tn(PcsMatrix a, PcsMatrix b, PcsMatrix out)
{
    multiply(a, TRUE, b, FALSE, out);
}

void pcs_gram_of_rows(PcsMatrix a, PcsMatrix out)
{
    pcs_product_nt(a, a, out);
    mirror(out);
}

void pcs_gram_of_columns(PcsMatrix a, PcsMatrix out)
{
    pcs_product_tn(a, a, out);
    mirror(out);
}

double pcs_dot(const double *a, const double *b, gsize count)
{
    return cblas_ddot(count, a, 1, b, 1);
}

gboolean pcs_large_product(PcsJob *job, PcsMatrix a, PcsMatrix b, PcsMatrix out, GError **error)
{
    pcs_product(a, b, out);
    return pcs_job_proceed(job, error);
}

gboolean pcs_large_product_nt(PcsJob *job, PcsMatrix a, PcsMatrix b, PcsMatrix out, GError **error)
{
    pcs_product_nt(a, b, out);
    return pcs_job_proceed(job, error);
}

gboolean pcs_large_gram_of_rows(PcsJob *job, PcsMatrix a, PcsMatrix out, GError **error)
{
    pcs_gram_of_rows(a, out);
    return pcs_job_proceed(job, error);
}

gboolean pcs_large_gram_of_columns(PcsJob *job, PcsMatrix a, PcsMatrix out, GError **error)
{
    pcs_gram_of_columns(a, out);
    return pcs_job_proceed(job, error);
}
