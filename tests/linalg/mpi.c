/* pcastab-mpi, with several ranks on this machine. */
#include "support/support.h"

#define RANK "\"$PCASTAB-mpi\" run study.ini"

static const char table_study[] =
    "[data]\nfile = data.csv\n[analysis]\nmethod = ca\n"
    "[stability projected]\nresampler = partial\nreplicates = 3000\n"
    "[stability rotated]\nresampler = total-3\ninterval = percentile\nkeep-replicates = true\n"
    "[stability honest]\nresampler = calibrated\nreplicates = 200\n"
    "[coverage held]\nsteps = honest\nsamples = 30\n";

static const char scores_study[] =
    "[data]\nfile = data.csv\n"
    "[stability rotated]\nresampler = total-2\nreplicates = 20000\n"
    "[intervals bounds]\nmethod = bca\n"
    "[dimension kept]\nreplicates = 200\n"
    "[comparison trial]\npopulation = identity\nvariables = 10\nobservations = 30\n"
    "repetitions = 7\ncorrectors = quest\n";

static PcsTestFolder *folder_with(const char *study, const char *example)
{
    PcsTestFolder *folder = pcs_test_folder_new();
    g_autofree char *examples = pcs_test_source("examples");
    g_autofree char *data = pcs_test_read(examples, example);
    pcs_test_write(folder, "data.csv", data);
    pcs_test_write(folder, "study.ini", study);
    return folder;
}

/* The time limit turns a rank that waits for ever into a failure. */
static PcsTestOutcome *mpirun(const char *folder, const char *arguments)
{
    return pcs_test_shell(folder, "exec timeout 120 mpirun %s </dev/null", arguments);
}

static char *csv_bytes(const char *folder)
{
    g_autoptr(PcsTestOutcome) listing = pcs_test_shell(
        folder, "find results -name '*.csv' | sort | xargs sha256sum && rm -r results");
    pcs_test_assert_contains(listing->out, "rotated/regions.csv");
    return g_steal_pointer(&listing->out);
}

static void check_same_bytes(const char *study, const char *example)
{
    g_autoptr(PcsTestFolder) folder = folder_with(study, example);
    g_autoptr(PcsTestOutcome) ordinary = pcs_test_command(folder, "run study.ini");
    pcs_test_assert_status(ordinary, 0);
    g_autofree char *expected = csv_bytes(folder);
    static const char *const launches[] = {"-n 1 " RANK,
                                           "-n 2 " RANK " : -n 1 " RANK " --threads 2"};
    for (gsize i = 0; i < G_N_ELEMENTS(launches); i++) {
        g_autoptr(PcsTestOutcome) spread = mpirun(folder, launches[i]);
        pcs_test_assert_status(spread, 0);
        g_assert_cmpstr(spread->out, ==, ordinary->out);
        g_autofree char *actual = csv_bytes(folder);
        g_assert_cmpstr(actual, ==, expected);
    }
}

static void test_same_bytes(void)
{
    check_same_bytes(table_study, "hair-eye/hair-eye.csv");
    check_same_bytes(scores_study, "scores/scores.csv");
}

/* Returns what the failed run said. */
static char *check_failure(const char *arguments, int status)
{
    g_autoptr(PcsTestFolder) folder = folder_with(
        "[data]\nfile = data.csv\n[stability s]\nresampler = total-3\n", "scores/scores.csv");
    g_autoptr(PcsTestOutcome) earlier = pcs_test_shell(
        folder, "mkdir other && cp study.ini other && sed '$d' data.csv >other/data.csv && "
                "\"$PCASTAB\" run study.ini");
    pcs_test_assert_status(earlier, 0);
    g_autofree char *before = pcs_test_snapshot(folder, ".");
    g_autoptr(PcsTestOutcome) failed = mpirun(folder, arguments);
    pcs_test_assert_status(failed, status);
    g_autofree char *after = pcs_test_snapshot(folder, ".");
    g_assert_cmpstr(after, ==, before);
    return g_steal_pointer(&failed->err);
}

/* The system kills the third rank after a second of work, long before the study could end. */
static void test_rank_dies(void)
{
#define LONG_RANK RANK " --set \"stability s.replicates=100000000\""
    g_free(check_failure("-n 2 " LONG_RANK " : -n 1 sh -c 'ulimit -t 1; exec " LONG_RANK "'",
                         128 + SIGKILL));
}

static void assert_said_once(char *owned, const char *part)
{
    g_autofree char *text = owned;
    pcs_test_assert_contains(text, part);
    g_assert_null(strstr(strstr(text, part) + 1, part));
}

static void test_errors(void)
{
    assert_said_once(check_failure("-n 3 " RANK " --set data.file=absent.csv", 2), "cannot open");
    assert_said_once(check_failure("-n 2 " RANK " : -n 1 " RANK " --set data.file=absent.csv", 2),
                     "on rank 2");
    assert_said_once(check_failure("-n 2 " RANK " : -n 1 -wdir other " RANK, 2),
                     "not running the same study");
}

static void test_ordinary_command(void)
{
    g_autoptr(PcsTestOutcome) linked = pcs_test_shell(NULL, "ldd \"$PCASTAB\"");
    pcs_test_assert_contains(linked->out, "libpcastab");
    g_assert_null(strstr(linked->out, "libmpi"));
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    /* Open MPI's settings for a container that has few cores, no network, and only root. */
    g_setenv("OMPI_ALLOW_RUN_AS_ROOT", "1", TRUE);
    g_setenv("OMPI_ALLOW_RUN_AS_ROOT_CONFIRM", "1", TRUE);
    g_setenv("OMPI_MCA_rmaps_base_oversubscribe", "1", TRUE);
    g_setenv("OMPI_MCA_pml", "ob1", TRUE);
    g_setenv("OMPI_MCA_btl", "self,vader", TRUE);
    g_setenv("OMPI_MCA_btl_vader_single_copy_mechanism", "none", TRUE);
    g_test_add_func("/mpi/same-bytes", test_same_bytes);
    g_test_add_func("/mpi/rank-dies", test_rank_dies);
    g_test_add_func("/mpi/errors", test_errors);
    g_test_add_func("/mpi/ordinary-command", test_ordinary_command);
    return g_test_run();
}
