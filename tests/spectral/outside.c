/* The path of a plugin's author and of a program's, against an installed pcastab alone. */
#include "support/support.h"

#include <stdlib.h>
#include <string.h>

#define ENVIRONMENT                                                                                \
    "export PKG_CONFIG_PATH=\"$PWD/root" LIBDIR "/pkgconfig\" PATH=\"$PWD/root" BINDIR ":$PATH\";" \
    " "

static PcsTestFolder *folder;

static char *succeed(const char *line)
{
    g_autoptr(PcsTestOutcome) outcome = pcs_test_shell(folder, ENVIRONMENT "%s", line);
    pcs_test_assert_status(outcome, 0);
    return g_strdup(outcome->out);
}

/* Staging the tree and then correcting its prefix saves a second build. */
static void install(void)
{
    g_free(
        succeed("meson install -C \"$PCASTAB_BUILD_DIR\" --no-rebuild --destdir \"$PWD/root\" && "
                "sed -i \"s|=" PREFIX "|=$PWD/root" PREFIX "|\" \"$PKG_CONFIG_PATH/pcastab.pc\" && "
                "cd \"$PCASTAB_SOURCE_DIR/examples\" && "
                "cp -R linear-shrinkage in-memory scores \"$OLDPWD\""));
}

static double cell(const char *file, gsize row, const char *column)
{
    g_autoptr(PcsSheet) sheet = pcs_test_read_csv(folder, file);
    return pcs_sheet_number(sheet, row, pcs_sheet_find(sheet, column));
}

static void test_plugin(void)
{
    g_free(succeed("meson setup built linear-shrinkage && ninja -C built"));
    g_autofree char *verdict = succeed("pcastab verify built/linear-shrinkage.so");
    pcs_test_assert_contains(verdict, "passed every check");
    g_free(succeed("pcastab run linear-shrinkage/pipeline/study.ini --plugin-dir built -o out "
                   "--set 'comparison rivals.repetitions=2'"));

    /* The scores have eigenvalues 686.9898, 202.1111, 103.7473, 84.6304 and 32.1533, on 87 degrees
     * of freedom, from which the Gaussian formula keeps 0.92902 of each gap to the mean. */
    g_assert_cmpfloat_with_epsilon(cell("out/shrunk/spectrum.csv", 0, "corrected"), 653.980, 0.002);
    double estimate = cell("out/population/intervals.csv", 0, "estimate");
    g_assert_cmpfloat(estimate, <, 686);
    g_assert_cmpfloat(cell("out/population/intervals.csv", 0, "lower"), <, 0.9 * estimate);
    g_assert_cmpfloat(cell("out/population/intervals.csv", 0, "upper"), >, 1.2 * estimate);
    g_assert_cmpfloat(cell("out/rivals/scores.csv", 1, "score"), >, 1);
}

static void test_program(void)
{
    g_autofree char *out =
        succeed(COMPILER " " SANITIZE " -Wall -Werror in-memory/correct.c -o correct "
                         "$(pkg-config --cflags --libs pcastab) && "
                         "LD_LIBRARY_PATH=\"$PWD/root" LIBDIR "\" ./correct");
    char *sixth = strstr(out, "\n   6 ");
    g_assert_nonnull(sixth);
    double sample = strtod(sixth + strlen("\n   6 "), &sixth), corrected = strtod(sixth, NULL);
    g_assert_cmpfloat(sample, >, 2);
    g_assert_cmpfloat_with_epsilon(corrected, 1, 0.4);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_autoptr(PcsTestFolder) scratch = folder = pcs_test_folder_new();
    install();
    g_test_add_func("/outside/plugin", test_plugin);
    g_test_add_func("/outside/program", test_program);
    return g_test_run();
}
