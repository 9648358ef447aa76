/* Pipelines as people type them. */
#include "command/scene.h"
#include "pipeline/plan.h"

#include <string.h>

#define PARTIAL "[stability s]\nresampler = partial\n"

static PcsPipeline *parse(const char *text, const char *const *overrides)
{
    g_autoptr(GError) error = NULL;
    PcsPipeline *pipeline =
        pcs_pipeline_from_text(pcs_test_host(), text, "in/study.ini", overrides, &error);
    g_assert_no_error(error);
    return pipeline;
}

static const PcsStep *step_at(const PcsPipeline *pipeline, guint index)
{
    g_assert_cmpuint(index, <, pipeline->steps->len);
    return pipeline->steps->pdata[index];
}

static void assert_refused(const char *text, const char *override, const char *place,
                           const char *said)
{
    g_autoptr(GError) error = NULL;
    g_assert_null(pcs_pipeline_from_text(pcs_test_host(), text, "study.ini",
                                         (const char *[]){override, NULL}, &error));
    g_assert_error(error, PCS_ERROR, PCS_ERROR_INPUT);
    pcs_test_assert_contains(error->message, place);
    pcs_test_assert_contains(error->message, said);
}

static void untidy_text_is_understood(void)
{
    g_autoptr(PcsPipeline) pipeline =
        parse("\xef\xbb\xbf; an INI comment\r\n"
              "  [ data ]  # where it is\r\n"
              "\tfile=C:\\temp\\new.csv  \r\n"
              "separator = ;\r"
              "ignore = item #3; \xc2\xa0\"a # b\"; #tag\xc2\xa0;  # not these\n"
              "[stability\xc2\xa0 \"my step\"]\n"
              "resampler\xc2\xa0=\xc2\xa0Partial #quick\n"
              "replicates = 500 ; enough\n"
              "[correction]\nmetrics = \"levy; kolmogorov\"",
              NULL);
    g_assert_cmpstr(pcs_settings_text(pipeline->data, "file"), ==, "in/C:\\temp\\new.csv");
    g_assert_cmpstr(pcs_settings_text(pipeline->data, "separator"), ==, ";");
    g_assert_cmpstrv(pcs_settings_list(pipeline->data, "ignore"),
                     ((const char *[]){"item #3", "a # b", "#tag", NULL}));
    const PcsStep *step = step_at(pipeline, 0);
    g_assert_cmpstr(step->name, ==, "my step");
    g_assert_cmpstr(pcs_settings_text(step->settings, "resampler"), ==, "partial");
    g_assert_cmpint(pcs_settings_integer(step->settings, "replicates"), ==, 500);
    g_assert_cmpstr(pcs_settings_place(step->settings, "replicates"), ==, "in/study.ini:8");
    g_assert_cmpstrv(pcs_settings_list(step_at(pipeline, 1)->settings, "metrics"),
                     ((const char *[]){"levy", "kolmogorov", NULL}));
    g_assert_cmpstr(pcs_pipeline_output(pipeline), ==, "in/results");
}

static void other_encodings_are_read(void)
{
    const char *const encodings[] = {"UTF-16", "WINDOWS-1252"};
    for (gsize i = 0; i < G_N_ELEMENTS(encodings); i++) {
        gsize size;
        g_autofree char *bytes =
            g_convert("[data]\r\nfile = été.csv\r\n", -1, encodings[i], "UTF-8", NULL, &size, NULL);
        g_assert_true(pcs_document_recognise(bytes, size));
        g_autoptr(PcsDocument) document = pcs_document_parse(bytes, size, "f", NULL);
        g_autofree char *file = pcs_document_value(document, "data", "file");
        g_assert_cmpstr(file, ==, "été.csv");
    }
    static const char table[] = "[mg/l],[cm]\n1,2\n";
    g_assert_false(pcs_document_recognise(table, strlen(table)));
}

static void mistakes_name_line_and_remedy(void)
{
    const char *const cases[][3] = {
        {"", ":1:", "add a [data] group"},
        {"file = a.csv\n", ":1:", "before any group"},
        {"[data\n", ":1:", "end it with ']'"},
        {"[data] file = a.csv\n", ":1:", "line of its own"},
        {"[data]\n", ":1:", "lacks the key 'file'"},
        {"[data]\nfile: a.csv\n", ":2:", "KEY = VALUE"},
        {"[data]\nfile[de] = a.csv\n", ":2:", "not a key"},
        {MARKS "file = b.csv\n", ":3:", "first at study.ini:2"},
        {MARKS "[data]\n", ":3:", "study.ini:1"},
        {MARKS "[Analysis]\n", ":3:", "did you mean 'analysis'?"},
        {MARKS "[analysis main]\n", ":3:", "write [analysis]"},
        {MARKS "[stabilty s]\n", ":3:", "did you mean 'stability'?"},
        {MARKS "method = ca\n", ":3:", "move it to [analysis]"},
        {MARKS "[analysis]\n\n# why\nmethod = pac\n", ":6:", "did you mean 'pca'?"},
        {MARKS "[stability s]\nresampelr = partial\n", ":4:", "did you mean 'resampler'?"},
        {MARKS "[stability s]\nresampler = total3\n", ":4:", "did you mean 'total-3'?"},
        {MARKS "[stability s]\nresampler = levy\n", ":4:", "is a metric and not a resampler"},
        {MARKS "[stability s]\nresampler = ./mine.so\n", ":4:", "unknown resampler"},
        {MARKS PARTIAL "replicates = 10 000\n", ":5:", "digits alone"},
        {MARKS PARTIAL "replicates = 1000000000000\n", ":5:", "past the limit"},
        {MARKS PARTIAL "[stability  s]\n", ":5:", "duplicate"},
        {MARKS PARTIAL "[dimension S]\n", ":5:", "would share a folder"},
        {MARKS "[correction c]\nbootstrap.step = 0.5\n", ":4:", "does not use 'bootstrap'"},
        {MARKS "[correction c]\ncorrector = bootstrap\nbootstrap.stpe = 1\n",
         ":5:", "did you mean 'bootstrap.step'?"},
        {MARKS "[correction c]\ncorrector = bootstrap\nstep = 1\n", ":5:", "'bootstrap.step'?"},
        {MARKS "[correction c]\nmetrics = levy, kolmogorov\n", ":4:", "parted by ';'"},
        {PARTIAL, ":1:", "needs data"},
    };
    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++)
        assert_refused(cases[i][0], NULL, cases[i][1], cases[i][2]);
}

static void step_names_stay_inside(void)
{
    const char *const names[] = {"..", "../up",   "/tmp/x", "a/b",        "a\\b",
                                 ".",  ".hidden", "C:x",    "points.csv", "Results.JSON"};
    for (gsize i = 0; i < G_N_ELEMENTS(names); i++) {
        g_autofree char *text = g_strdup_printf(MARKS "[dimension %s]\n", names[i]);
        assert_refused(text, NULL, "study.ini:3: ", "names a folder");
    }
    g_autoptr(PcsPipeline) pipeline = parse(MARKS "[dimension]\n[dimension größe 0.5]\n", NULL);
    g_assert_cmpstr(step_at(pipeline, 0)->name, ==, "dimension");
    g_assert_cmpstr(step_at(pipeline, 1)->name, ==, "größe 0.5");
}

static void overrides_find_their_group(void)
{
    static const char text[] =
        MARKS PARTIAL "[stability v1.5]\nresampler = partial\n[correction c]";
    g_autoptr(PcsPipeline) pipeline = parse(
        text, (const char *[]){"stability s.replicates=11", "v1.5.replicates = 12", "run.seed=5",
                               "correction.bootstrap.step=0.25", "c.corrector=bootstrap",
                               "dimension d.replicates=99", "run.seed=6", NULL});
    g_assert_cmpint(pcs_settings_integer(step_at(pipeline, 0)->settings, "replicates"), ==, 11);
    g_assert_cmpint(pcs_settings_integer(step_at(pipeline, 1)->settings, "replicates"), ==, 12);
    g_assert_cmpint(pcs_settings_integer(pipeline->run, "seed"), ==, 6);
    const PcsSettings *options =
        pcs_settings_of_plugin(step_at(pipeline, 2)->settings, "bootstrap");
    g_assert_cmpfloat(pcs_settings_real(options, "step"), ==, 0.25);
    g_assert_cmpstr(step_at(pipeline, 3)->name, ==, "d");
    g_assert_cmpuint(pipeline->notes->len, ==, 1);

    assert_refused(text, "stability.level=0.9", "--set 'stability.level=0.9': ", "several");
    assert_refused(text, "seed=2", "--set 'seed=2': ", "GROUP.KEY=VALUE");
    assert_refused(text, "run.seed", "--set 'run.seed': ", "GROUP.KEY=VALUE");
    assert_refused(text, "run.sed=2", "--set 'run.sed=2': ", "did you mean 'seed'?");
    assert_refused(text, "dimension /up/x.level=0.9", "--set", "names a folder");
}

static void override_prefers_a_name_to_a_kind(void)
{
    g_autoptr(PcsPipeline) pipeline =
        parse(MARKS PARTIAL "[stability t]\nresampler = partial\n[dimension stability]",
              (const char *[]){"stability.replicates=99", NULL});
    g_assert_cmpint(pcs_settings_integer(step_at(pipeline, 2)->settings, "replicates"), ==, 99);
}

static void plugin_may_name_a_plugin(void)
{
    g_autoptr(PcsPipeline) pipeline = parse(MARKS "[stability s]\nbootstrap.step = 0.125\n"
                                                  "calibrated.corrector = bootstrap\n"
                                                  "resampler = calibrated\n",
                                            NULL);
    const PcsSettings *own = pcs_settings_of_plugin(step_at(pipeline, 0)->settings, "calibrated");
    g_assert_cmpfloat(pcs_settings_real(pcs_settings_of_plugin(own, "bootstrap"), "step"), ==,
                      0.125);
}

static void filled_pipeline_runs_the_same(void)
{
    g_autoptr(PcsTestFolder) folder = scene_new("");
    g_autoptr(PcsResults) first = pcs_test_run(
        folder, MARKS PARTIAL "replicates = 50\n[correction]\ncorrector = bootstrap\n");
    pcs_test_assert_contains(first->pipeline, "\nlevel = 0.95\n");
    pcs_test_assert_contains(first->pipeline, "\nbootstrap.step = ");
    g_autoptr(PcsResults) second = pcs_test_run(folder, "%s", first->pipeline);
    g_assert_cmpstr(second->pipeline, ==, first->pipeline);
    g_assert_cmpfloat(pcs_results_figure(second, "s", "global_variance"), ==,
                      pcs_results_figure(first, "s", "global_variance"));
}

static void assert_documented(const char *manual, const char *heading, const PcsOption *options)
{
    pcs_test_assert_contains(manual, heading);
    const char *start = strstr(manual, heading), *end = strstr(start, "\n#");
    g_autofree char *section = end ? g_strndup(start, end - start) : g_strdup(start);
    guint keys = 0, rows = 0;
    for (; options[keys].name; keys++) {
        const char *fallback = options[keys].fallback;
        g_autofree char *row =
            g_strdup_printf("\n| `%s` | %s%s%s", options[keys].name, fallback ? "`" : "",
                            fallback ? fallback : "", fallback ? "` |" : "");
        pcs_test_assert_contains(section, row);
    }
    for (const char *at = section; (at = strstr(at, "\n| `")); at++)
        rows++;
    g_assert_cmpuint(rows, ==, keys);
}

static void manual_lists_every_key(void)
{
    g_autofree char *docs = pcs_test_source("docs");
    g_autofree char *manual = pcs_test_read(docs, "pipeline.md");
    assert_documented(manual, "# `[run]`", pcs_run_options);
    assert_documented(manual, "# `[data]`", pcs_data_options);
    assert_documented(manual, "# `[analysis]`", pcs_analysis_options);
    for (const PcsStepKind *const *kind = pcs_step_kinds; *kind; kind++) {
        g_autofree char *heading = g_strdup_printf("# `[%s NAME]`", (*kind)->name);
        assert_documented(manual, heading, (*kind)->options);
    }
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/pipeline/untidy-text", untidy_text_is_understood);
    g_test_add_func("/pipeline/encodings", other_encodings_are_read);
    g_test_add_func("/pipeline/mistakes", mistakes_name_line_and_remedy);
    g_test_add_func("/pipeline/step-names", step_names_stay_inside);
    g_test_add_func("/pipeline/overrides", overrides_find_their_group);
    g_test_add_func("/pipeline/override-by-name", override_prefers_a_name_to_a_kind);
    g_test_add_func("/pipeline/plugin-names-plugin", plugin_may_name_a_plugin);
    g_test_add_func("/pipeline/filled-in", filled_pipeline_runs_the_same);
    g_test_add_func("/pipeline/manual", manual_lists_every_key);
    return g_test_run();
}
