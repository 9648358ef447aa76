#include "support/support.h"

#include <sys/wait.h>

G_GNUC_PRINTF(3, 0)
static PcsTestOutcome *run_shell(const char *folder, const char *start, const char *format,
                                 va_list arguments)
{
    g_autofree char *rest = g_strdup_vprintf(format, arguments);
    g_autofree char *line = g_strconcat(start, rest, NULL);
    char *argv[] = {"/bin/sh", "-c", line, NULL};
    g_auto(GStrv) environment = g_environ_unsetenv(g_get_environ(), "PCASTAB_PLUGIN_PATH");
    environment = g_environ_setenv(environment, "PCASTAB", PCS_BUILD_DIR "/pcastab", TRUE);
    PcsTestOutcome *outcome = g_new0(PcsTestOutcome, 1);
    g_autoptr(GError) error = NULL;
    int status = 0;
    g_spawn_sync(folder, argv, environment, G_SPAWN_DEFAULT, NULL, NULL, &outcome->out,
                 &outcome->err, &status, &error);
    g_assert_no_error(error);
    outcome->status = WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status);
    return outcome;
}

PcsTestOutcome *pcs_test_command(const char *folder, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    PcsTestOutcome *outcome = run_shell(folder, "exec \"$PCASTAB\" ", format, arguments);
    va_end(arguments);
    return outcome;
}

PcsTestOutcome *pcs_test_shell(const char *folder, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    PcsTestOutcome *outcome = run_shell(folder, "", format, arguments);
    va_end(arguments);
    return outcome;
}

void pcs_test_outcome_free(PcsTestOutcome *outcome)
{
    g_free(outcome->out);
    g_free(outcome->err);
    g_free(outcome);
}

void pcs_test_assert_status(const PcsTestOutcome *outcome, int status)
{
    if (outcome->status != status)
        g_error("expected exit status %d and got %d, with:\n%s%s", status, outcome->status,
                outcome->out, outcome->err);
}
