/* Every input of the fuzzers' corpus, through its target. */
#include "fuzz/targets.h"
#include "support/support.h"

static void test_corpus(gconstpointer data)
{
    const PcsFuzzTarget *target = data;
    g_autofree char *corpus = pcs_test_source("tests/fuzz/corpus");
    g_autofree char *folder = g_build_filename(corpus, target->name, NULL);
    g_autoptr(GDir) listing = g_dir_open(folder, 0, NULL);
    g_assert_nonnull(listing);
    gsize count = 0;
    for (const char *name; (name = g_dir_read_name(listing)); count++) {
        g_autofree char *path = g_build_filename(folder, name, NULL);
        g_autofree char *bytes = NULL;
        gsize size;
        g_test_message("%s", name);
        g_assert_true(g_file_get_contents(path, &bytes, &size, NULL));
        target->run(bytes, size);
    }
    g_assert_cmpuint(count, >, 0);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    for (const PcsFuzzTarget *target = pcs_fuzz_targets; target->name; target++) {
        g_autofree char *path = g_strconcat("/corpus/", target->name, NULL);
        g_test_add_data_func(path, target, test_corpus);
    }
    return g_test_run();
}
