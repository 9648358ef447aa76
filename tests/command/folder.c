/* Results appear whole or not at all. The linker routes the library's file calls through here, so
 * that each in turn can fail as on a full disk, or be the last before a kill. */
#include "support/support.h"

#include <errno.h>
#include <math.h>
#include <signal.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

typedef enum { FULL_DISK, KILL, CANCEL } Fault;

static Fault fault;
static int calls_left = -1;
static PcsJob *job;

static gboolean strikes(void)
{
    if (calls_left < 0 || calls_left-- > 0)
        return FALSE;
    if (fault == KILL)
        raise(SIGKILL);
    if (fault == CANCEL)
        pcs_job_cancel(job);
    errno = ENOSPC;
    return fault == FULL_DISK;
}

#define WRAP(type, name, parameters, arguments)                                                    \
    type __real_##name parameters;                                                                 \
    type __wrap_##name parameters;                                                                 \
    type __wrap_##name parameters                                                                  \
    {                                                                                              \
        return strikes() ? -1 : __real_##name arguments;                                           \
    }

WRAP(gssize, write, (int file, const void *bytes, gsize size), (file, bytes, size))
WRAP(int, mkdir, (const char *path, mode_t mode), (path, mode))
WRAP(int, remove, (const char *path), (path))
WRAP(int, link, (const char *from, const char *to), (from, to))
WRAP(int, rename, (const char *from, const char *to), (from, to))
WRAP(int, renameat2, (int a, const char *from, int b, const char *to, unsigned flags),
     (a, from, b, to, flags))

/* Results whose every file, and one folder's name, tell which run they are from. */
static gboolean write_run(const char *folder, const char *within, const char *run, GError **error)
{
    g_autoptr(PcsResults) results = pcs_results_new();
    const char *const steps[] = {"", "shared", run};
    for (gsize i = 0; i < G_N_ELEMENTS(steps); i++) {
        PcsSection *section = pcs_results_add_section(results, "analysis", steps[i], NULL);
        pcs_sheet_put_text(pcs_section_add_sheet(section, "points", "$run"), run);
    }
    g_autofree char *path = g_build_filename(folder, within, NULL);
    return pcs_results_write(results, path, job, error);
}

/* A folder whose "out" holds a run's results, and perhaps a file of the user's. */
static PcsTestFolder *folder_with(const char *run, const char *users_file)
{
    PcsTestFolder *folder = pcs_test_folder_new();
    g_assert_true(write_run(folder, "out", run, NULL));
    if (users_file)
        pcs_test_write(folder, users_file, "mine");
    return folder;
}

static char *snapshot_of(const char *run, const char *users_file)
{
    g_autoptr(PcsTestFolder) folder = folder_with(run, users_file);
    return pcs_test_snapshot(folder, ".");
}

static void assert_holds(const char *folder, const char *expected)
{
    g_autofree char *found = pcs_test_snapshot(folder, ".");
    g_assert_cmpstr(found, ==, expected);
}

/* FALSE if the run made fewer calls than that. */
static gboolean write_until_killed(const char *folder, int calls)
{
    const pid_t child = fork();
    if (child == 0) {
        fault = KILL;
        calls_left = calls;
        _exit(!write_run(folder, "out", "new", NULL));
    }
    int status;
    g_assert_cmpint(waitpid(child, &status, 0), ==, child);
    g_assert_true(status == 0 || WTERMSIG(status) == SIGKILL);
    return status != 0;
}

static void kill_leaves_one_run(gconstpointer users_file)
{
    g_autoptr(PcsTestFolder) old_folder = folder_with("old", users_file);
    g_autoptr(PcsTestFolder) new_folder = folder_with("new", users_file);
    g_autofree char *old = pcs_test_snapshot(old_folder, "out");
    g_autofree char *new = pcs_test_snapshot(new_folder, "out");
    g_autofree char *later = snapshot_of("later", users_file);
    int calls = 0;
    for (gboolean killed = TRUE; killed; calls++) {
        g_autoptr(PcsTestFolder) folder = folder_with("old", users_file);
        killed = write_until_killed(folder, calls);
        g_autofree char *found = pcs_test_snapshot(folder, "out");
        if (strcmp(found, old) != 0)
            g_assert_cmpstr(found, ==, new);
        g_assert_true(write_run(folder, "out", "later", NULL));
        assert_holds(folder, later);
    }
    g_assert_cmpint(calls, >, 10);
}

/* A folder of the user's inside rules out the exchange, so the files go one by one. */
static void kill_in_a_working_folder_never_mixes_runs(void)
{
    static const char users_file[] = "out/drafts/paper.txt";
    g_autofree char *later = snapshot_of("later", users_file);
    gboolean killed = TRUE;
    for (int calls = 0; killed; calls++) {
        g_autoptr(PcsTestFolder) folder = folder_with("old", users_file);
        killed = write_until_killed(folder, calls);
        g_autofree char *found = pcs_test_snapshot(folder, "out");
        g_assert_false(strstr(found, "run\nold\n") && strstr(found, "run\nnew\n"));
        if (strstr(found, "== ./results.json")) {
            g_auto(GStrv) around_sheets = g_strsplit(found, "points.csv\nrun\n", 0);
            g_assert_cmpuint(g_strv_length(around_sheets), ==, 4);
        }
        g_assert_true(write_run(folder, "out", "later", NULL));
        assert_holds(folder, later);
    }
}

static void fail_each_call(Fault kind, const char *users_file)
{
    g_autofree char *old = snapshot_of("old", users_file);
    g_autoptr(PcsTestFolder) new_folder = folder_with("new", users_file);
    g_autofree char *new = pcs_test_snapshot(new_folder, "out");
    int failures = 0;
    gboolean struck = TRUE;
    for (int calls = 0; struck; calls++) {
        g_autoptr(PcsTestFolder) folder = folder_with("old", users_file);
        g_autoptr(GError) error = NULL;
        job = pcs_job_new(1);
        fault = kind;
        calls_left = calls;
        const gboolean written = write_run(folder, "out", "new", &error);
        struck = calls_left < 0;
        calls_left = -1;
        g_clear_pointer(&job, pcs_job_free);
        g_autofree char *found = pcs_test_snapshot(folder, written ? "out" : ".");
        if (struck && written && strstr(found, ".pcastab-new"))
            continue; /* Only the tidying up failed. */
        g_assert_cmpstr(found, ==, written ? new : old);
        if (!written)
            pcs_test_assert_contains(error->message, kind == CANCEL ? "interrupted" : "free some");
        failures += !written;
    }
    g_assert_cmpint(failures, >=, 5);
}

static void full_disk_leaves_the_old_run(gconstpointer users_file)
{
    fail_each_call(FULL_DISK, users_file);
}

static void cancelling_leaves_one_run(gconstpointer users_file)
{
    fail_each_call(CANCEL, users_file);
}

static gpointer write_repeatedly(gpointer folder)
{
    static gint runs;
    const char *run = g_atomic_int_add(&runs, 1) % 2 ? "old" : "new";
    for (int i = 0; i < 20; i++) {
        g_autoptr(GError) error = NULL;
        write_run(folder, "out", run, &error);
        g_assert_no_error(error);
    }
    return NULL;
}

static void runs_take_turns(gconstpointer users_file)
{
    g_autoptr(PcsTestFolder) folder = folder_with("old", users_file);
    GThread *threads[4];
    for (gsize i = 0; i < G_N_ELEMENTS(threads); i++)
        threads[i] = g_thread_new(NULL, write_repeatedly, folder);
    for (gsize i = 0; i < G_N_ELEMENTS(threads); i++)
        g_thread_join(threads[i]);
    g_autofree char *last = pcs_test_read(folder, "out/points.csv");
    g_autofree char *expected = snapshot_of(strstr(last, "old") ? "old" : "new", users_file);
    assert_holds(folder, expected);
}

static void users_files_are_never_replaced(void)
{
    const char *const files[] = {"out/points.csv", "out/results.json", "out/shared",
                                 "out/new/points.csv"};
    for (gsize i = 0; i < G_N_ELEMENTS(files); i++) {
        g_autoptr(PcsTestFolder) folder = pcs_test_folder_new();
        pcs_test_write(folder, files[i], "{\"files\": [\"points.csv\"]}");
        g_autofree char *before = pcs_test_snapshot(folder, ".");
        g_autoptr(GError) error = NULL;
        g_assert_false(write_run(folder, "out", "new", &error));
        g_assert_error(error, PCS_ERROR, PCS_ERROR_INPUT);
        pcs_test_assert_contains(error->message, files[i]);
        assert_holds(folder, before);
    }
}

static void record_cannot_reach_outside(void)
{
    g_autoptr(PcsTestFolder) folder = pcs_test_folder_new();
    pcs_test_write(folder, "elsewhere/data.csv", "mine");
    pcs_test_write(folder, "out/results.json",
                   "{\"versions\": {\"pcastab\": \"1\"}, \"files\": "
                   "[\"../elsewhere/data.csv\", \"link/data.csv\", \"link\", 7, null]}");
    g_autofree char *link_path = g_build_filename(folder, "out/link", NULL);
    g_assert_no_errno(symlink("../elsewhere", link_path));
    g_assert_true(write_run(folder, "out", "new", NULL));
    g_autofree char *through_link = pcs_test_read(folder, "out/link/data.csv");
    g_assert_cmpstr(through_link, ==, "mine");
}

static void linked_folder_keeps_link_and_mode(void)
{
    g_autoptr(PcsTestFolder) folder = folder_with("old", NULL);
    g_autofree char *link_path = g_build_filename(folder, "link", NULL);
    g_assert_no_errno(symlink("out", link_path));
    g_assert_no_errno(chmod(link_path, 0710));
    g_assert_true(write_run(folder, "link", "new", NULL));
    g_autofree char *points = pcs_test_read(folder, "out/points.csv");
    g_assert_cmpstr(points, ==, "run\nnew\n");
    struct stat status;
    g_assert_no_errno(stat(link_path, &status));
    g_assert_cmpuint(status.st_mode & 0777, ==, 0710);
}

static void labels_stay_text(void)
{
    const char *const labels[] = {"=1+1", "-3", "-a", "@x", " +2*2", "a,\"b\"\nc", "x;=1", "été"};
    g_autoptr(PcsResults) results = pcs_results_new();
    PcsSection *section = pcs_results_add_section(results, "analysis", "", NULL);
    PcsSheet *sheet = pcs_section_add_sheet(section, "points", "$label,=x");
    for (gsize i = 0; i < G_N_ELEMENTS(labels); i++) {
        pcs_sheet_put_text(sheet, labels[i]);
        pcs_sheet_put(sheet, i == 0 ? NAN : i == 1 ? INFINITY : -0.5);
    }
    g_autoptr(PcsTestFolder) folder = pcs_test_folder_new();
    g_assert_true(pcs_results_write(results, folder, NULL, NULL));
    g_autofree char *csv = pcs_test_read(folder, "points.csv");
    g_assert_cmpstr(csv, ==,
                    "label,'=x\n'=1+1,\n-3,\n'-a,-0.5\n'@x,-0.5\n\"' +2*2\",-0.5\n"
                    "\"a,\"\"b\"\"\nc\",-0.5\n\"x;=1\",-0.5\nété,-0.5\n");
    g_autofree char *record = pcs_test_read(folder, "results.json");
    pcs_test_assert_contains(record, "\"'=1+1\" : \"=1+1\"");
}

static void long_sheet_keeps_its_order(void)
{
    enum { ROWS = 150001 };
    g_autoptr(PcsResults) results = pcs_results_new();
    PcsSection *section = pcs_results_add_section(results, "analysis", "", NULL);
    PcsSheet *sheet = pcs_section_add_sheet(section, "long", "x");
    for (int row = 0; row < ROWS; row++)
        pcs_sheet_put(sheet, row / 7.0);
    g_autoptr(PcsTestFolder) folder = pcs_test_folder_new();
    g_autoptr(PcsJob) threads = pcs_job_new(3);
    g_assert_true(pcs_results_write(results, folder, threads, NULL));
    g_autoptr(PcsSheet) read = pcs_test_read_csv(folder, "long.csv");
    g_assert_cmpuint(pcs_sheet_rows(read), ==, ROWS);
    for (int row = 0; row < ROWS; row++)
        g_assert_cmpfloat(pcs_sheet_number(read, row, 0), ==, row / 7.0);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_data_func("/kill/own-folder", NULL, kill_leaves_one_run);
    g_test_add_data_func("/kill/with-notes", "out/old/notes.txt", kill_leaves_one_run);
    g_test_add_func("/kill/working-folder", kill_in_a_working_folder_never_mixes_runs);
    g_test_add_data_func("/full-disk/own-folder", NULL, full_disk_leaves_the_old_run);
    g_test_add_data_func("/full-disk/with-notes", "out/notes.txt", full_disk_leaves_the_old_run);
    g_test_add_data_func("/full-disk/working-folder", "out/a/b.txt", full_disk_leaves_the_old_run);
    g_test_add_data_func("/cancel/own-folder", NULL, cancelling_leaves_one_run);
    g_test_add_data_func("/cancel/working-folder", "out/a/b.txt", cancelling_leaves_one_run);
    g_test_add_data_func("/two-runs/own-folder", NULL, runs_take_turns);
    g_test_add_data_func("/two-runs/working-folder", "out/a/b.txt", runs_take_turns);
    g_test_add_func("/users-files/never-replaced", users_files_are_never_replaced);
    g_test_add_func("/users-files/outside", record_cannot_reach_outside);
    g_test_add_func("/users-files/link-and-mode", linked_folder_keeps_link_and_mode);
    g_test_add_func("/csv/labels", labels_stay_text);
    g_test_add_func("/csv/long", long_sheet_keeps_its_order);
    return g_test_run();
}
