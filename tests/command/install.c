/* An installed tree works wherever it is put, for users and for programmers. */
#include "command/scene.h"

static const char program[] =
    "#include <pcastab/pcastab.h>\n"
    "#include <pcastab/plugin.h>\n"
    "int main(void)\n"
    "{\n"
    "    PcsHost *host = pcs_host_new(NULL, NULL);\n"
    "    PcsPipeline *pipeline = pcs_pipeline_from_file(host, \"study.ini\", NULL, NULL);\n"
    "    PcsResults *results = pcs_pipeline_run(pipeline, NULL, NULL);\n"
    "    g_print(\"%.0f replicates\\n\", pcs_results_figure(results, \"s\", \"replicates\"));\n"
    "    return 0;\n"
    "}\n";

static void expect_of_tree(const char *folder, const char *line, const char *said)
{
    g_autoptr(PcsTestOutcome) outcome =
        pcs_test_shell(folder,
                       "unset LD_LIBRARY_PATH\n" /* meson points it at the build */
                       "export PKG_CONFIG_PATH=$PWD/$(dirname $(find tree -name pcastab.pc))\n"
                       "sed -i \"s|^prefix=.*|prefix=$PWD/tree|\" $PKG_CONFIG_PATH/pcastab.pc\n"
                       "PKG_CONFIG='pkg-config pcastab'\n%s",
                       line);
    pcs_test_assert_status(outcome, 0);
    pcs_test_assert_contains(outcome->out, said);
}

static void moved_tree_works(void)
{
    g_autoptr(PcsTestFolder) folder =
        scene_new(MARKS "[stability s]\nresampler = partial\nreplicates = 123\n");
    g_autoptr(PcsTestOutcome) installed = pcs_test_shell(
        folder, "meson install -C \"${PCASTAB%%/*}\" --no-rebuild --destdir \"$PWD/staged\" &&"
                "mv $(dirname $(find staged -name bin)) tree");
    pcs_test_assert_status(installed, 0);

    g_autofree char *own_module = g_strconcat("Module: ", folder, "/tree/", NULL);
    expect_of_tree(folder, "ln -s tree/bin/pcastab link && ./link plugins partial", own_module);
    expect_of_tree(folder, "PATH=$PWD/tree/bin pcastab run study.ini", "The results are in");
    expect_of_tree(folder, "cat tree/share/man/man1/pcastab.1", ".TH PCASTAB 1");
    expect_of_tree(folder,
                   "bash -c '. tree/share/bash-completion/completions/pcastab; COMP_CWORD=2;"
                   "COMP_WORDS=(./link plugins total); _pcastab; echo ${COMPREPLY[@]}'",
                   "total-1 total-2 total-3");
    expect_of_tree(folder,
                   "nm -D --defined-only $($PKG_CONFIG --variable=libdir)/libpcastab.so |"
                   "grep -v ' pcs_' || echo only its own names",
                   "only its own names");

    pcs_test_write(folder, "use.c", program);
    const char *const compilers[] = {"cc -std=c99", "c++ -std=c++11 -x c++"};
    for (gsize i = 0; i < G_N_ELEMENTS(compilers); i++) {
        g_autofree char *line =
            g_strconcat(compilers[i],
                        " -pedantic -Wall -Wextra -Werror use.c $($PKG_CONFIG --cflags --libs) "
                        "-Wl,-rpath,$($PKG_CONFIG --variable=libdir) && ./a.out",
                        NULL);
        expect_of_tree(folder, line, "123 replicates");
    }

    expect_of_tree(folder,
                   "rm $($PKG_CONFIG --variable=plugindir)/*.so && ./link run marks.csv -q && cat "
                   "results/eigenvalues.csv",
                   "\n1,686.9898");
    expect_of_tree(folder, "./link run study.ini 2>&1; test $? = 2",
                   "study.ini:4: unknown resampler 'partial'");
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/install/moved-tree", moved_tree_works);
    return g_test_run();
}
