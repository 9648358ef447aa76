#include "data/cases.h"

#include "support/support.h"

#include <string.h>

GBytes *pcs_test_data_file(const char *name)
{
    g_autofree char *folder = pcs_test_source("tests/data/files");
    g_autofree char *path = g_build_filename(folder, name, NULL);
    char *bytes;
    gsize size;
    g_assert_true(g_file_get_contents(path, &bytes, &size, NULL));
    return g_bytes_new_take(bytes, size);
}

static void expect_parts(const char *text, const char *expected)
{
    g_auto(GStrv) parts = g_strsplit(expected, "...", 0);
    for (char **part = parts; *part; part++)
        if (!strstr(text, *part))
            g_test_fail_printf("'%s' is not in: %s", *part, text);
}

void pcs_test_expect(const PcsTestLoad *load, const char *expected, const char *said)
{
    g_autofree char *found = pcs_test_describe(load);
    if (*expected == '!' && load->error)
        expect_parts(found, expected + 1);
    else if (strcmp(found, expected) != 0)
        g_test_fail_printf("expected: %s; found: %s", expected, found);
    if (!said || load->error)
        return;
    g_auto(GStrv) notes = pcs_results_notes(load->results);
    g_auto(GStrv) warnings = pcs_results_warnings(load->results);
    g_autofree char *noted = g_strjoinv(" ", notes), *warned = g_strjoinv(" ", warnings);
    g_autofree char *all = g_strdup_printf(
        "%s. Notes: %s Warnings: %s",
        pcs_section_text(pcs_results_section(load->results, "data"), "detected"), noted, warned);
    expect_parts(all, said);
}

static void run_case(gconstpointer data)
{
    const PcsTestCase *own = data;
    g_autoptr(GBytes) bytes = *own->content == '@'
                                  ? pcs_test_data_file(own->content + 1)
                                  : g_bytes_new(own->content, strlen(own->content));
    g_autoptr(PcsTestLoad) load =
        pcs_test_load(g_bytes_get_data(bytes, NULL), g_bytes_get_size(bytes), own->keys);
    pcs_test_expect(load, own->expected, own->said);
}

void pcs_test_add_cases(const char *group, const PcsTestCase *cases)
{
    for (; cases->name; cases++) {
        g_autofree char *path = g_strdup_printf("/%s/%s", group, cases->name);
        g_test_add_data_func(path, cases, run_case);
    }
}
