/* Corrects the eigenvalues of a table held in memory, with no pipeline and no files. */
#include <pcastab/numeric.h>
#include <pcastab/pcastab.h>
#include <stdio.h>

enum { ROWS = 120, COLUMNS = 60, SHOWN = 6 };

/* White noise, but for two columns whose variances are 9 and 4. */
static void make_table(double *table)
{
    PcsRandom random;
    pcs_random_init(&random, 1, "example", 0);
    pcs_random_normals(&random, ROWS * COLUMNS, table);
    for (int row = 0; row < ROWS; row++) {
        table[row * COLUMNS] *= 3;
        table[row * COLUMNS + 1] *= 2;
    }
}

int main(void)
{
    static double table[ROWS * COLUMNS];
    double sample[COLUMNS], corrected[COLUMNS];
    make_table(table);

    g_autoptr(GError) error = NULL;
    g_autoptr(PcsHost) host = pcs_host_new(NULL, &error);
    if (!host || !pcs_correct_table(host, "adaptive", table, ROWS, COLUMNS, sample, corrected, NULL,
                                    &error)) {
        g_printerr("%s\n", error->message);
        return 1;
    }
    printf("rank  sample  corrected\n");
    for (int i = 0; i < SHOWN; i++)
        printf("%4d  %6.2f  %9.2f\n", i + 1, sample[i], corrected[i]);
    return 0;
}
