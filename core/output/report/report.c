/* Hands the report's files to the sink. */
#include "output/report.h"

#include <string.h>

gboolean pcs_report_write(const PcsResults *results, PcsJob *job, PcsFileSink sink, gpointer data,
                          GError **error)
{
    g_autofree char *summary = pcs_results_summary(results);
    g_autofree char *page = g_markup_printf_escaped(
        "<!DOCTYPE html>\n<meta charset=\"utf-8\">\n<title>pcastab</title>\n<pre>%s</pre>\n",
        summary);
    return sink(data, "report.html", page, strlen(page), error);
}
