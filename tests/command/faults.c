/* Signals, a full disk and a rival, as they reach the whole command. */
#include "command/scene.h"

#include <fcntl.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#define STUDY MARKS "[stability s]\nresampler = total-3\nreplicates = 200\n"
#define ENDLESS "run study.ini --set s.replicates=10000000 --set 'dimension d.replicates=1000000'"

typedef struct {
    GPid process;
    int terminal; /* the far end of its standard error */
} Running;

static Running start_on_terminal(const char *folder, const char *arguments)
{
    Running running = {.terminal = posix_openpt(O_RDWR | O_NOCTTY | O_CLOEXEC)};
    g_assert_no_errno(unlockpt(running.terminal));
    const int near_end = open(ptsname(running.terminal), O_RDWR | O_NOCTTY | O_CLOEXEC);
    g_autofree char *command = pcs_test_build("pcastab");
    g_autofree char *line = g_strdup_printf("TERM=xterm exec '%s' %s", command, arguments);
    g_assert_true(g_spawn_async_with_fds(folder, (char *[]){"/bin/sh", "-c", line, NULL}, NULL,
                                         G_SPAWN_DO_NOT_REAP_CHILD | G_SPAWN_STDOUT_TO_DEV_NULL,
                                         NULL, NULL, &running.process, -1, -1, near_end, NULL));
    close(near_end);
    return running;
}

static void wait_until_it_says(Running running, const char *words)
{
    g_autoptr(GString) said = g_string_new(NULL);
    char bytes[256];
    for (gssize size;
         !strstr(said->str, words) && (size = read(running.terminal, bytes, sizeof bytes)) > 0;)
        g_string_append_len(said, bytes, size);
    pcs_test_assert_contains(said->str, words);
}

static void stop_with(int signal_number, const char *arguments, const char *sign_of_work)
{
    g_autoptr(PcsTestFolder) folder = scene_new(STUDY);
    scene_add_module(folder, "mine", "corrector");
    scene_expect(folder, "run study.ini", 0, "results");
    g_autofree char *before = pcs_test_snapshot(folder, ".");
    const Running running = start_on_terminal(folder, arguments);
    wait_until_it_says(running, sign_of_work);
    g_assert_no_errno(kill(running.process, signal_number));
    if (signal_number != SIGKILL)
        wait_until_it_says(running, "interrupted");
    int status;
    g_assert_no_errno(waitpid(running.process, &status, 0));
    close(running.terminal);
    g_assert_cmpint(status, ==, signal_number == SIGKILL ? SIGKILL : W_EXITCODE(130, 0));
    g_autofree char *after = pcs_test_snapshot(folder, ".");
    g_assert_cmpstr(after, ==, before);
}

static void signal_stops_a_long_run(gconstpointer signal_number)
{
    stop_with(GPOINTER_TO_INT(signal_number), ENDLESS, " left");
}

static void ctrl_c_stops_a_plugin_that_hangs(void)
{
    stop_with(SIGINT,
              "run study.ini --plugin-dir mine --set correction.corrector=wayward "
              "--set correction.wayward.fault=hang",
              "hanging");
}

static void full_disk_fails_the_run(void)
{
    g_autoptr(PcsTestFolder) folder = scene_new(STUDY);
    scene_expect(folder, "run study.ini", 0, "results");
    g_autofree char *before = pcs_test_snapshot(folder, ".");
    g_autoptr(PcsTestOutcome) outcome =
        pcs_test_shell(folder, "ulimit -f 4; exec \"$PCASTAB\" run study.ini --set run.seed=2");
    pcs_test_assert_status(outcome, 1);
    pcs_test_assert_contains(outcome->err, "free some space");
    g_autofree char *after = pcs_test_snapshot(folder, ".");
    g_assert_cmpstr(after, ==, before);
    scene_expect(folder, "init marks.csv >/dev/full", 1, "cannot write to standard output");
}

static void rival_runs_leave_one_whole(void)
{
    g_autoptr(PcsTestFolder) folder = scene_new(STUDY);
    g_autoptr(PcsTestOutcome) outcome =
        pcs_test_shell(folder, "run() { \"$PCASTAB\" run study.ini -q -o $1 --set run.seed=$2; }\n"
                               "run one 1 && run two 2 && { run both 1 & run both 2 && wait $!; }");
    pcs_test_assert_status(outcome, 0);
    g_autofree char *one = pcs_test_snapshot(folder, "one"),
                    *two = pcs_test_snapshot(folder, "two");
    g_autofree char *both = pcs_test_snapshot(folder, "both");
    g_assert_cmpstr(one, !=, two);
    g_assert_true(strcmp(both, one) == 0 || strcmp(both, two) == 0);
}

static void results_may_go_beside_the_data(void)
{
    g_autoptr(PcsTestFolder) folder = scene_new(STUDY);
    pcs_test_write(folder, "report.html", "mine");
    scene_expect(folder, ENDLESS " -o .", 2, "report.html: a result would replace this");
    scene_expect(folder, "run study.ini -o . --set run.report=false", 0, "results");
    pcs_test_write(folder, "study.ini", MARKS "[run]\nreport = false\n");
    scene_expect(folder, "run study.ini -o .", 0, "results");
    g_autoptr(PcsTestOutcome) listing = pcs_test_shell(folder, "LC_ALL=C ls -A; cat report.html");
    g_assert_cmpstr(listing->out, ==,
                    "eigenvalues.csv\nhair-eye.csv\nmarks.csv\npoints.csv\nreport.html\n"
                    "results.json\nstudy.ini\nmine");
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_data_func("/faults/ctrl-c", GINT_TO_POINTER(SIGINT), signal_stops_a_long_run);
    g_test_add_data_func("/faults/terminate", GINT_TO_POINTER(SIGTERM), signal_stops_a_long_run);
    g_test_add_data_func("/faults/kill", GINT_TO_POINTER(SIGKILL), signal_stops_a_long_run);
    g_test_add_func("/faults/ctrl-c-in-plugin", ctrl_c_stops_a_plugin_that_hangs);
    g_test_add_func("/faults/full-disk", full_disk_fails_the_run);
    g_test_add_func("/faults/two-runs", rival_runs_leave_one_whole);
    g_test_add_func("/faults/beside-the-data", results_may_go_beside_the_data);
    return g_test_run();
}
