/* The command as a user meets it. */
#include "command/scene.h"

#include <json-glib/json-glib.h>
#include <locale.h>
#include <string.h>

#define STUDY MARKS "[stability s]\nresampler = total-3\nreplicates = 300\n"

static void wrong_usage_exits_2(void)
{
    const char *const cases[][2] = {
        {"", "Usage:"},
        {"rnu study.ini", "did you mean 'run'?"},
        {"study.ini", "did you mean 'pcastab run study.ini'?"},
        {"run", "needs a pipeline or a data file"},
        {"run study.ini marks.csv", "'marks.csv' is a second"},
        {"run study.ini --thread 2", "did you mean '--threads'?"},
        {"run study.ini --threads 0", "from 1 to"},
        {"run study.ini -o", "-o"},
        {"run study.ini -o marks.csv", "marks.csv: this is a file"},
        {"run study.ini --method ca", "--set analysis.method=ca"},
        {"run marks.csv --method pac", "did you mean 'pca'?"},
        {"run absent.ini", "absent.ini: cannot read"},
        {"run absent.csv", "absent.csv"},
        {"init study.ini", "a pipeline already"},
        {"plugins totl-3", "did you mean 'total-3'?"},
    };
    g_autoptr(PcsTestFolder) folder = scene_new(STUDY);
    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++)
        scene_expect(folder, cases[i][0], 2, cases[i][1]);
    scene_expect(folder, "run --help", 0, "--plugin-dir");
    scene_expect(folder, "--version", 0, "pcastab " PCS_VERSION);
    scene_expect(folder, "plugins", 0, "  total-3 ");
}

static void bad_input_leaves_results_untouched(void)
{
    const char *const cases[][3] = {
        {"a,b\n1,2\n3,4\n5\n6,8\n", "", "bad.csv:4:"},
        {"a,b\n1,2\n3,4\n5,x\n6,8\n", "", "bad.csv:4:"},
        {"r,a,b\nx,1,2\ny,3,-4\nz,5,6\n", "--set analysis.method=ca", "bad.csv:3:"},
        {"a,b\n1,2\n", "", "bad.csv"},
        {"", "--set data.file=absent.csv", "absent.csv"},
        {"", "--set s.replicats=5", "did you mean 'replicates'?"},
        {"", "--set s.resampler=total-4", "unknown resampler"},
        {"a,b\n1,2\n3,4\n5,9\n", "--set analysis.axes=3", "2 axes"},
    };
    g_autoptr(PcsTestFolder) folder = scene_new(STUDY);
    scene_expect(folder, "run study.ini", 0, "The results are in results");
    g_autofree char *before = pcs_test_snapshot(folder, "results");
    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        pcs_test_write(folder, "bad.csv", cases[i][0]);
        g_autofree char *arguments = g_strdup_printf("%s study.ini --set data.file=bad.csv %s",
                                                     i % 3 == 2 ? "check" : "run", cases[i][1]);
        scene_expect(folder, arguments, 2, cases[i][2]);
    }
    g_autofree char *after = pcs_test_snapshot(folder, "results");
    g_assert_cmpstr(after, ==, before);
}

static void check_and_quiet_do_no_more_than_asked(void)
{
    g_autoptr(PcsTestFolder) folder = scene_new(STUDY);
    g_autofree char *before = pcs_test_snapshot(folder, ".");
    scene_expect(folder, "check study.ini --set s.replicates=10000000", 0, "ready to run");
    g_autofree char *after = pcs_test_snapshot(folder, ".");
    g_assert_cmpstr(after, ==, before);

    g_autoptr(PcsTestOutcome) quiet =
        pcs_test_command("/", "run -q '%s/study.ini' --set run.report=false", folder);
    pcs_test_assert_status(quiet, 0);
    g_assert_cmpstr(quiet->out, ==, "");
    g_assert_cmpstr(quiet->err, ==, "");
    g_autofree char *files = pcs_test_snapshot(folder, "results");
    pcs_test_assert_contains(files, "== ./s/regions.csv");
    g_assert_null(strstr(files, ".svg"));
    g_assert_null(strstr(files, ".html"));
}

static JsonObject *object_at(JsonObject *parent, const char *first, const char *second)
{
    return json_object_get_object_member(json_object_get_object_member(parent, first), second);
}

static void record_describes_the_run(void)
{
    g_autoptr(PcsTestFolder) folder = scene_new(STUDY);
    scene_expect(folder, "run study.ini --set run.seed=7", 0, "results");
    g_autofree char *text = pcs_test_read(folder, "results/results.json");
    g_autoptr(JsonNode) root = json_from_string(text, NULL);
    JsonObject *record = json_node_get_object(root);
    g_assert_cmpint(json_object_get_int_member(record, "format"), ==, 1);
    pcs_test_assert_contains(json_object_get_string_member(record, "blas"), "OpenBLAS");
    g_assert_cmpint(json_object_get_int_member(object_at(record, "pipeline", "run"), "seed"), ==,
                    7);
    JsonObject *keys = object_at(record, "pipeline", "stability s");
    g_assert_cmpfloat(json_object_get_double_member(keys, "level"), ==, 0.95);
    g_assert_cmpint(json_object_get_int_member(keys, "align-axes"), ==, 2);
    JsonObject *figures = object_at(record, "steps", "s");
    g_assert_cmpfloat_with_epsilon(json_object_get_double_member(figures, "global_variance"), 20.9,
                                   4);

    g_autoptr(PcsTestOutcome) sum = pcs_test_shell(folder, "sha256sum marks.csv");
    pcs_test_assert_contains(text, g_strdelimit(sum->out, " ", '\0'));
    g_autoptr(PcsTestOutcome) found = pcs_test_shell(folder, "cd results; find . -type f");
    JsonArray *files = json_object_get_array_member(record, "files");
    g_auto(GStrv) lines = g_strsplit(g_strchomp(found->out), "\n", 0);
    g_assert_cmpuint(json_array_get_length(files), ==, g_strv_length(lines));
    for (guint i = 0; i < json_array_get_length(files); i++)
        pcs_test_assert_contains(found->out, json_array_get_string_element(files, i));
}

static void threads_write_the_same_bytes(gconstpointer file)
{
    g_autoptr(PcsTestFolder) folder = scene_new("");
    g_autofree char *first = NULL;
    const int threads[] = {1, 2, 5};
    for (gsize i = 0; i < G_N_ELEMENTS(threads); i++) {
        g_autoptr(PcsTestOutcome) outcome =
            pcs_test_command(folder,
                             "run %s --threads %d --set 'stability more.resampler=total-3' "
                             "--set more.keep-replicates=true",
                             (const char *)file, threads[i]);
        pcs_test_assert_status(outcome, 0);
        g_autofree char *files = pcs_test_snapshot(folder, "results");
        pcs_test_assert_contains(files, "== ./more/replicates.csv");
        if (first)
            g_assert_cmpstr(files, ==, first);
        else
            first = g_strdup(files);
    }
}

static char *run_in_process(const char *folder)
{
    g_autofree char *name = g_build_filename(folder, "study.ini", NULL);
    g_autoptr(PcsPipeline) pipeline = pcs_pipeline_from_file(pcs_test_host(), name, NULL, NULL);
    g_autoptr(PcsResults) results = pcs_pipeline_run(pipeline, NULL, NULL);
    g_assert_true(pcs_results_write(results, pcs_pipeline_output(pipeline), NULL, NULL));
    return pcs_test_snapshot(folder, "results");
}

/* The command never leaves the C locale, but a program that uses the library may. */
static void locale_changes_nothing(void)
{
    g_autoptr(PcsTestFolder) folder =
        scene_new(STUDY "level = 0.9\n[intervals]\nreplicates = 200\n[correction]\n"
                        "[dimension]\nreplicates = 99\n");
    g_autoptr(PcsTestOutcome) made =
        pcs_test_shell(folder, "localedef -i de_DE -f ISO-8859-1 ./de");
    g_autofree char *plain = run_in_process(folder);
    g_setenv("LOCPATH", folder, TRUE);
    if (made->status != 0 || !setlocale(LC_ALL, "de")) {
        g_test_skip("no German locale could be made: install the package locales");
        return;
    }
    g_assert_cmpstr(localeconv()->decimal_point, ==, ",");
    g_autofree char *german = run_in_process(folder);
    setlocale(LC_ALL, "C");
    g_unsetenv("LOCPATH");
    g_assert_cmpstr(german, ==, plain);
}

static void names_need_no_locale(void)
{
    g_autoptr(PcsTestFolder) folder = scene_new("");
    pcs_test_write(folder, "données; #1.csv", "größe,x,y\n1,2,3\n4,6,5\n9,7,9\n2,9,4\n");
    g_autoptr(PcsTestOutcome) outcome = pcs_test_shell(
        folder,
        "LC_ALL=C TZ=Asia/Tokyo \"$PCASTAB\" init données* --set data.ignore=größe >é.ini &&"
        "LC_ALL=C \"$PCASTAB\" run é.ini -o résultats && cat résultats/points.csv");
    pcs_test_assert_status(outcome, 0);
    pcs_test_assert_contains(outcome->out, "column,y,");
    g_assert_null(strstr(outcome->out, "column,größe"));
}

static void manuals_name_every_option(void)
{
    g_autoptr(PcsTestOutcome) help = pcs_test_command("/", "--help");
    g_autofree char *root = pcs_test_source("");
    const char *const files[] = {"docs/command.md", "docs/pcastab.1", "core/cli/completion.bash"};
    for (gsize i = 0; i < G_N_ELEMENTS(files); i++) {
        g_autofree char *text = pcs_test_read(root, files[i]);
        g_autoptr(GString) plain = g_string_new(text);
        g_string_replace(plain, "\\-", "-", 0);
        for (const char *at = help->out; (at = strstr(at, " --")); at++) {
            g_autofree char *option = g_strndup(at + 1, strcspn(at + 1, " \n"));
            pcs_test_assert_contains(plain->str, option);
        }
    }
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/command/wrong-usage", wrong_usage_exits_2);
    g_test_add_func("/command/bad-input", bad_input_leaves_results_untouched);
    g_test_add_func("/command/check-and-quiet", check_and_quiet_do_no_more_than_asked);
    g_test_add_func("/command/record", record_describes_the_run);
    g_test_add_data_func("/command/threads/pca", "marks.csv", threads_write_the_same_bytes);
    g_test_add_data_func("/command/threads/ca", "hair-eye.csv", threads_write_the_same_bytes);
    g_test_add_func("/command/locale", locale_changes_nothing);
    g_test_add_func("/command/names", names_need_no_locale);
    g_test_add_func("/command/manuals", manuals_name_every_option);
    return g_test_run();
}
