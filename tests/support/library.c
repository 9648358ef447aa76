#include "support/support.h"

const PcsHost *pcs_test_host(void)
{
    static PcsHost *host;
    if (!host) {
        g_autoptr(GError) error = NULL;
        g_unsetenv("PCASTAB_PLUGIN_PATH");
        host = pcs_host_new((const char *[]){PCS_BUILD_DIR "/plugins", NULL}, &error);
        g_assert_no_error(error);
    }
    return host;
}

PcsResults *pcs_test_try(const char *folder, const char *text, GError **error)
{
    g_autofree char *name =
        g_build_filename(folder ? folder : PCS_SOURCE_DIR "/examples", "study.ini", NULL);
    PcsPipeline *pipeline = pcs_pipeline_from_text(pcs_test_host(), text, name, NULL, error);
    if (!pipeline)
        return NULL;
    /* The results borrow from it. */
    g_test_queue_destroy((GDestroyNotify)pcs_pipeline_free, pipeline);
    g_autoptr(PcsJob) job = pcs_job_new(2);
    return pcs_pipeline_run(pipeline, job, error);
}

PcsResults *pcs_test_run(const char *folder, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *text = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    g_autoptr(GError) error = NULL;
    PcsResults *results = pcs_test_try(folder, text, &error);
    g_assert_no_error(error);
    return results;
}
