/* Runs a plugin's checks in a child process, so that a crash or a hang is one more failure. */
#include "cli/cli.h"

#include <errno.h>
#include <pcastab/pcastab.h>
#include <poll.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

enum { PASSED, FAILED, UNUSABLE, INTERRUPTED = 130, UNFINISHED = -1 };
enum { DEFAULT_PATIENCE_SECONDS = 20 };

/* Short enough for a pipe to carry whole. */
typedef struct {
    int status; /* UNFINISHED in all but the last */
    PcsCheckState state;
    char check[32], detail[1024];
} Message;

static void send_message(int channel, int status, PcsCheckState state, const char *check,
                         const char *detail)
{
    Message message = {status, state};
    g_strlcpy(message.check, check, sizeof message.check);
    g_strlcpy(message.detail, detail, sizeof message.detail);
    if (write(channel, &message, sizeof message) != sizeof message)
        _exit(FAILED);
}

static void send_check(const char *check, PcsCheckState state, const char *detail, gpointer channel)
{
    send_message(GPOINTER_TO_INT(channel), UNFINISHED, state, check, detail);
}

G_GNUC_NORETURN static void run_child(const char *module_path, int channel)
{
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    (void)signal(SIGINT, SIG_DFL);
    GError *error = NULL;
    int status = PASSED;
    if (!pcs_plugin_verify(module_path, send_check, GINT_TO_POINTER(channel), &error))
        status = error->code == PCS_ERROR_INPUT ? UNUSABLE : FAILED;
    send_message(channel, status, PCS_CHECK_PASSED, "", error ? error->message : "");
    _exit(status);
}

static double patience_seconds(void)
{
    const char *text = g_getenv("PCASTAB_VERIFY_SECONDS");
    double seconds = text ? g_ascii_strtod(text, NULL) : 0;
    return seconds > 0 ? MIN(seconds, 86400) : DEFAULT_PATIENCE_SECONDS;
}

static void print_check(const char *check, gboolean passed, const char *detail)
{
    printf("%-4s  %s%s%s\n", passed ? "ok" : "FAIL", check, *detail ? ": " : "", detail);
    (void)fflush(stdout);
}

/* Prints the checks as they end, and leaves the child's latest message in `last`. FALSE if the
 * child went quiet with the pipe still open. */
static gboolean follow(int channel, Message *last)
{
    while (last->status == UNFINISHED) {
        struct pollfd readable = {channel, POLLIN};
        int ready = poll(&readable, 1, (int)(patience_seconds() * 1000));
        if (ready < 0 && errno == EINTR)
            continue;
        if (ready <= 0)
            return FALSE;
        Message message;
        if (read(channel, &message, sizeof message) != sizeof message)
            break;
        *last = message;
        if (last->status == UNFINISHED && last->state != PCS_CHECK_RUNNING)
            print_check(last->check, last->state == PCS_CHECK_PASSED, last->detail);
    }
    return TRUE;
}

static char *describe_end(gboolean hung, int end, const char *activity)
{
    if (hung)
        return g_strdup_printf("on %s: it hung, with no answer in %g s; if it is only slow, set "
                               "PCASTAB_VERIFY_SECONDS higher",
                               activity, patience_seconds());
    if (WIFSIGNALED(end))
        return g_strdup_printf("on %s: it crashed (%s)", activity, g_strsignal(WTERMSIG(end)));
    return g_strdup_printf("on %s: it ended the process with status %d; a plugin must return",
                           activity, WEXITSTATUS(end));
}

static int watch_child(const char *module_path, pid_t child, int channel)
{
    Message last = {UNFINISHED, PCS_CHECK_RUNNING, "loading", "opening the module"};
    gboolean hung = !follow(channel, &last);
    /* A child that is already ending keeps its own status. */
    kill(child, SIGKILL);
    int end = 0;
    while (waitpid(child, &end, 0) < 0 && errno == EINTR)
        continue;
    if (last.status == PASSED) {
        printf("%s passed every check.\n", module_path);
    } else if (last.status != UNFINISHED) {
        (void)fprintf(stderr, "%s\n", last.detail);
    } else if (WIFSIGNALED(end) && WTERMSIG(end) == SIGINT) {
        return INTERRUPTED;
    } else {
        g_autofree char *cause = describe_end(hung, end, last.detail);
        print_check(last.check, FALSE, cause);
        (void)fprintf(stderr,
                      "%s: the plugin failed, and later checks did not run; mend it and verify "
                      "again\n",
                      module_path);
        return FAILED;
    }
    return last.status;
}

int pcs_cli_verify(const char *module_path)
{
    int ends[2];
    (void)fflush(NULL);
    pid_t child = pipe(ends) == 0 ? fork() : -1;
    if (child < 0) {
        (void)fprintf(stderr, "%s: cannot start a process for the checks (%s); try again\n",
                      module_path, g_strerror(errno));
        return FAILED;
    }
    close(ends[child == 0 ? 0 : 1]);
    if (child == 0)
        run_child(module_path, ends[1]);
    int status = watch_child(module_path, child, ends[0]);
    close(ends[0]);
    return status;
}
