#include "linalg/dense.h"

void pcs_covariance(const double *table, gsize rows, gsize columns, double *covariance)
{
    g_autofree double *means = g_new0(double, columns);
    g_autofree double *centred = g_new(double, rows *columns);
    for (gsize i = 0; i < rows; i++)
        for (gsize j = 0; j < columns; j++)
            means[j] += table[i * columns + j];
    for (gsize j = 0; j < columns; j++)
        means[j] /= MAX(rows, 1);
    for (gsize i = 0; i < rows; i++)
        for (gsize j = 0; j < columns; j++)
            centred[i * columns + j] = table[i * columns + j] - means[j];
    pcs_gram_of_columns(pcs_matrix(centred, rows, columns),
                        pcs_matrix(covariance, columns, columns));
    for (gsize i = 0; rows > 1 && i < columns * columns; i++)
        covariance[i] /= rows - 1;
}
